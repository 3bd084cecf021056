"""Machine code for one step that is on the tape.

A change of a known kind is applied inline, by its function in kinds.py. For the others, and for
whatever is wrong, the code calls `move` in handle.pyx.
"""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from combgen._cursor.kinds import BY_NUMBER
from combgen._cursor.numba.entries import ENTRIES, call_inline
from combgen._cursor.numba.fields import INT, STATUS, Fields
from combgen._cursor.numba.types import CursorType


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
        place = builder.add(index, INT(self.direction))
        done, by_call = builder.append_basic_block("done"), builder.append_basic_block("by_call")
        with builder.if_then(watched):
            if kind is None:
                builder.branch(by_call)
            else:
                signature, args = types.boolean(ENTRIES, *ints), [self.fields.inside, *parts]
                applied = call_inline(self.fields, kind.apply, signature, args)
                with cgutils.if_unlikely(builder, builder.not_(applied)):
                    builder.branch(by_call)
                self.fields["state.place"] = place
        self.fields["tape.index"] = place
        builder.branch(done)
        builder.position_at_end(by_call)
        self.by_call()
        builder.branch(done)
        builder.position_at_end(done)

    def _read(self, cells: Any) -> list[Any]:
        builder, parts = self.builder, []
        cells = builder.bitcast(cells, ir.IntType(8 * self.cursor.size).as_pointer())
        for i in range(len(self.parts)):
            part = builder.load(builder.gep(cells, [INT(i)]))
            # To say that a part is never negative spares the user's arrays a test.
            widen = builder.sext if self.kind is None or self.kind.parts[i].signed else builder.zext
            parts.append(part if part.type == INT else widen(part, INT))
        return parts
