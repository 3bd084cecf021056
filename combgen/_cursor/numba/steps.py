"""Machine code for one step that is on the tape.

A change of a known kind is applied inline, by its function in kinds.py. For the others, and for
whatever is wrong, the code calls `move` in handle.pyx.
"""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from combgen._cursor.numba.entries import ENTRIES, call_inline
from combgen._cursor.numba.fields import INT, STATUS, Fields, pass_exception_on
from combgen._cursor.numba.types import CursorType
from combgen._cursor.stepping.kinds import BY_NUMBER, Kind


class Step:
    """A step in a direction. Afterwards `change()` is what it made."""

    def __init__(self, fields: Fields, cursor: CursorType, direction: int) -> None:
        self.fields, self.builder = fields, fields.builder
        self.cursor, self.direction, self.kind = cursor, direction, BY_NUMBER.get(cursor.kind)
        self.parts = [cgutils.alloca_once(self.builder, INT) for _ in range(cursor.arity)]

    def change(self) -> Any:
        parts = [self.builder.load(part) for part in self.parts]
        return parts[0] if len(parts) == 1 else cgutils.pack_array(self.builder, parts)

    def by_call(self) -> Any:
        """Make any step, and return whether there was one."""
        builder = self.builder
        change = cgutils.alloca_once(builder, INT, size=len(self.parts))
        moved = self.fields.call("move", STATUS(self.direction), change)
        for i, part in enumerate(self.parts):
            builder.store(builder.load(builder.gep(change, [INT(i)])), part)
        return moved

    def inline(self, index: Any, cells: Any, watched: Any) -> None:
        """Make the step from `index`. `cells` points to its change."""
        builder, kind = self.builder, self.kind
        if kind is None and self.direction < 0:
            self.by_call()
            return
        parts, ints = self._read(cells), [types.int64] * len(self.parts)
        if kind is not None and kind.inverse is not None and self.direction < 0:
            signature = types.UniTuple(types.int64, len(parts))(*ints)
            inverse = call_inline(self.fields, kind.inverse, signature, parts)
            parts = cgutils.unpack_tuple(builder, inverse)
        for part, variable in zip(parts, self.parts, strict=True):
            builder.store(part, variable)
        with builder.if_else(watched) as (with_view, without):
            with with_view:
                if kind is None:
                    self.by_call()
                else:
                    self._apply(kind, index, parts)
            with without:
                self.fields["tape.index"] = builder.add(index, INT(self.direction))

    def _apply(self, kind: Kind, index: Any, parts: list[Any]) -> None:
        builder, fields = self.builder, self.fields
        # The entries are stored last, so that the user's code gets them from registers.
        fields["tape.index"] = fields["state.place"] = builder.add(index, INT(self.direction))
        signature = types.boolean(ENTRIES, *[types.int64] * len(parts))
        applied = call_inline(fields, kind.apply, signature, [fields.inside, *parts])
        with cgutils.if_unlikely(builder, builder.not_(applied)):
            fields["tape.index"] = fields["state.place"] = index
            self.by_call()  # which words the error
            pass_exception_on(fields.context, builder)

    def _read(self, cells: Any) -> list[Any]:
        builder, parts = self.builder, []
        cells = builder.bitcast(cells, ir.IntType(8 * self.cursor.size).as_pointer())
        for i in range(len(self.parts)):
            part = builder.load(builder.gep(cells, [INT(i)]))
            # To say that a part is never negative spares the user's arrays a test.
            widen = builder.sext if self.kind is None or self.kind.parts[i].signed else builder.zext
            parts.append(part if part.type == INT else widen(part, INT))
        return parts
