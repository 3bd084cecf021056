"""What a cursor offers in Numba, and the type of each."""

from __future__ import annotations

import functools
import operator
from typing import Any

from numba import types
from numba.core.rewrites import Rewrite, register_rewrite
from numba.core.typing.templates import (
    AbstractTemplate,
    AttributeTemplate,
    infer_getattr,
    infer_global,
)
from numba.core.typing.templates import signature as typed
from numba.core.utils import pysignature

from combgen._cursor.numba.advice import refuse_attribute
from combgen._cursor.numba.types import VIEW, ChangesType, CursorType, MaybeChange


class _Move(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        if not args and not keywords:
            return typed(MaybeChange(self.this.change), recvr=self.this)
        return None


class _Changes(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        given = [types.unliteral(each) for each in (*args, *keywords.values())]
        if len(given) > 1 or keywords.keys() - {"k"}:
            return None
        if given and isinstance(given[0], types.Omitted):
            given = [types.none if given[0].value is None else types.int64]
        if given and given != [types.none]:
            inner = given[0].type if isinstance(given[0], types.Optional) else given[0]
            if not isinstance(inner, types.Integer):
                return None
        signature = typed(ChangesType(self.this), *[types.Optional(types.int64)] * len(given))
        python = pysignature(lambda k: None) if given else pysignature(lambda: None)
        return signature.replace(recvr=self.this, pysig=python)


class _Prune(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        given = [*args, *keywords.values()]
        if len(given) != 1 or keywords.keys() - {"position"}:
            return None
        if not isinstance(given[0], types.Integer):  # Numba tries again with what an Optional holds
            return None
        signature = typed(MaybeChange(types.int64), types.int64, recvr=self.this)
        return signature.replace(pysig=pysignature(lambda position: None))


_METHODS = {
    "changes": _Changes,
    "_local_changes": _Changes,
    "move_next": _Move,
    "move_prev": _Move,
    "prune": _Prune,
}
_FIELDS = {"view": VIEW, "_view": VIEW, "steps": types.int64}


@infer_getattr
class CursorAttributes(AttributeTemplate):
    key = CursorType

    def generic_resolve(self, cursor: CursorType, name: str) -> Any:
        if name in _METHODS:
            return method(cursor, name)
        if name not in _FIELDS:
            refuse_attribute(name)
        return _FIELDS[name]


def method(cursor: CursorType, name: str) -> Any:
    return types.BoundFunction(_template(name), cursor)


@functools.cache
def _template(name: str) -> type:
    return type(name, (_METHODS[name],), {"key": f"combgen.{name}"})


@register_rewrite("after-inference")
class RenameView(Rewrite):
    """Numba refuses `.view` on anything but arrays and numbers, so it gets another name."""

    def match(self, function: Any, block: Any, types_of: Any, calls: Any) -> bool:
        self.block, self.found = block, []
        for expression in block.find_exprs("getattr"):
            if expression.attr == "view" and isinstance(
                types_of[expression.value.name], CursorType
            ):
                self.found.append(expression)
        return bool(self.found)

    def apply(self) -> Any:
        for expression in self.found:
            expression.attr = "_view"
        return self.block


class _IndexByChange(AbstractTemplate):
    """Let `weights[cursor.move_next()]` compile. As in Python, None is then a TypeError."""

    def generic(self, args: Any, keywords: Any) -> Any:
        array, index, *value = args
        parts = list(index) if isinstance(index, types.BaseTuple) else [index]
        if not any(isinstance(part, MaybeChange) for part in parts):
            return None
        parts = [part.type if isinstance(part, MaybeChange) else part for part in parts]
        index = types.Tuple(parts) if isinstance(index, types.BaseTuple) else parts[0]
        return self.context.resolve_function_type(self.key, (array, index, *value), keywords)


for _operator in (operator.getitem, operator.setitem):
    infer_global(_operator)(type(_operator.__name__, (_IndexByChange,), {}))
