"""Machine code for one step that is on the tape.

The simplest kinds of change are applied inline, as in `State.apply`. For the others, and for
whatever is wrong, the code calls `move` in handle.pyx.
"""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba.core import cgutils

from combgen._cursor.changes import KINDS
from combgen._cursor.numba.fields import INT, STATUS, Fields
from combgen._cursor.numba.types import CursorType

_NAMES = {number: name for name, (number, _) in KINDS.items()}


class Step:
    """A step in a direction. Afterwards `change()` is what it made."""

    def __init__(self, fields: Fields, cursor: CursorType, direction: int) -> None:
        self.fields, self.builder = fields, fields.builder
        self.cursor, self.direction, self.kind = cursor, direction, _NAMES.get(cursor.kind)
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
        builder, self_inverse = self.builder, self.kind in ("flip", "adjacent swap", "swap")
        if self.direction < 0 and not self_inverse:
            self.by_call()
            return
        cells = builder.bitcast(cells, ir.IntType(8 * self.cursor.size).as_pointer())
        parts = [builder.load(builder.gep(cells, [INT(i)])) for i in range(len(self.parts))]
        # A place is never negative, and saying so spares the user's arrays a test.
        places = {"flip": 1, "adjacent swap": 1, "add": 1, "clear and set": 0, None: 0}
        for i, part in enumerate(self.parts):
            widen = builder.zext if i < places.get(self.kind, 3) else builder.sext
            parts[i] = parts[i] if parts[i].type == INT else widen(parts[i], INT)
            builder.store(parts[i], part)
        place = builder.add(index, INT(self.direction))
        done, by_call = builder.append_basic_block("done"), builder.append_basic_block("by_call")
        with builder.if_then(watched):
            if self_inverse or self.kind == "add":
                self._apply(parts, by_call)
                self.fields["state.place"] = place
            else:
                builder.branch(by_call)
        self.fields["tape.index"] = place
        builder.branch(done)
        builder.position_at_end(by_call)
        self.by_call()
        builder.branch(done)
        builder.position_at_end(done)

    def _apply(self, parts: list[Any], by_call: Any) -> None:
        builder, view = self.builder, self.fields["inside.view"]
        here = builder.gep(view, parts[:1])
        entry = builder.load(here)
        if self.kind == "flip":
            # An XOR would become a store of one byte, and the next load would wait for it.
            builder.store(builder.sub(INT(1), entry), here)
        elif self.kind == "add":
            entry = builder.add(entry, parts[1])
            stray = builder.icmp_unsigned(">=", entry, self.fields["state.alphabet"])
            with cgutils.if_unlikely(builder, stray):
                builder.branch(by_call)
            builder.store(entry, here)
        else:
            other = parts[1] if self.kind == "swap" else builder.add(parts[0], INT(1))
            there = builder.gep(view, [other])
            builder.store(builder.load(there), here)
            builder.store(entry, there)
