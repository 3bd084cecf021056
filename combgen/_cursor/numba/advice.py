"""What to say of a call that Numba lacks."""

from __future__ import annotations

from typing import Any, NoReturn

from numba.core.errors import TypingError
from numba.core.typing.templates import AbstractTemplate, infer, infer_global

from combgen._cursor.numba.types import CursorType

_LOOP = "loop over .changes() and read .view, which holds the first object before the loop"
_INSTEAD = {
    "current": "read .view, or keep .view.copy()",
    "code": "pass what you need of the code as arguments",
    "advance": "step with a loop over .changes(k), or advance it in Python",
    "seek": "seek in Python, before the call",
    "copy": "copy it in Python, and pass both",
    "next": "call .move_next() and read .view",
    "prev": "call .move_prev() and read .view",
    "peek_next": "call .move_next(), read .view, and call .move_prev()",
    "peek_prev": "call .move_prev(), read .view, and call .move_next()",
    **dict.fromkeys(("objects", "take", "take_changes", "take_packed"), _LOOP),
}


def refuse_attribute(name: str) -> NoReturn:
    offered = "view, steps, changes(), move_next(), move_prev() and prune()"
    instead = _INSTEAD.get(name, f"it has only {offered}, so do the rest in Python")
    raise TypingError(f"a cursor or walk has no .{name} in Numba: {instead}")


class _Iterate(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> None:
        if any(isinstance(each, CursorType) for each in args):
            raise TypingError(f"a cursor or walk is not an iterator in Numba: {_LOOP}")


infer(type("getiter", (_Iterate,), {"key": "getiter"}))
for _function in (iter, next, enumerate, zip, list):
    infer_global(_function)(type(_function.__name__, (_Iterate,), {}))
