"""Steps lent to a built-in iterator, so that taking one runs no Python code."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import length_hint
from typing import Any

from combgen._cursor.tape import Tape
from combgen._cursor.values import as_values, in_tuples, tuples_must_be_ready


class Loan:
    """The steps up to the place `stop` of a tape, as `stride` values each.

    The borrower reports nothing: what is left in the iterator tells where it is.
    """

    __slots__ = ("_source", "_stop", "_stride", "items", "size", "unused")

    def __init__(self, values: Sequence[Any], stop: int, stride: int | None = None) -> None:
        if stride and tuples_must_be_ready():
            values, stride = list(in_tuples(values, stride)), None
        self._source = iter(values)
        self._stop = stop
        self._stride = stride or 1
        self.size = len(values) // self._stride
        self.unused = 0
        self.items: Iterator[Any] = in_tuples(self._source, stride) if stride else self._source

    @property
    def place(self) -> int:
        """The place after the last step that was taken."""
        return self._stop - self.unused - length_hint(self._source) // self._stride

    def recall(self) -> None:
        """Take back the steps that are left.

        They are drained in one call, so no other thread can slip in and take one.
        """
        self.unused += len(list(self._source)) // self._stride


def lend_changes(tape: Tape, size: int) -> Loan:
    """Lend at most `size` of the changes that lie ready."""
    stop = tape.index + min(size, tape.ahead)
    changes = tape.changes[tape.index : stop]
    if changes.ndim > 1 and changes.itemsize > 1:  # make each tuple only when it is taken
        return Loan(as_values(changes.reshape(-1)), stop, 2)
    return Loan(as_values(changes), stop)


def lend_objects(tape: Tape, size: int) -> Loan:
    """Lend the objects after at most `size` of the changes that lie ready."""
    stop = tape.index + min(size, tape.ahead)
    rows = tape.code.replay(tape.object_at(tape.index), tape.changes[tape.index : stop])
    tape.mark = stop, tuple(rows[-1].tolist())
    return Loan(as_values(rows.reshape(-1)), stop, tape.code.width)
