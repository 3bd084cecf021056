"""From arrays to Python values, as cheaply as it can be done."""

from __future__ import annotations

import functools
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, cast

from combgen._numpy import np
from combgen._protocols import Array, Change

_FEW = 2048


def as_values(array: Array) -> Sequence[Change]:
    """Return the items of an array as ints, or its rows of two as tuples."""
    small = array.dtype == np.int8
    if array.ndim == 1:
        if small and (octets := array.tobytes()).isascii():  # none is negative
            return octets
    elif small and len(array) > _FEW:
        array = _every_pair().take(np.ascontiguousarray(array).view(np.uint16)[:, 0])
    else:
        return list(zip(*array.T.tolist(), strict=True))
    values: list[Change] = array.tolist()
    return values


@functools.cache
def _every_pair() -> Array:
    """Return each tuple of two bytes. To look one up is far cheaper than to make it."""
    entries = np.arange(1 << 16, dtype=np.uint16).view(np.int8).tolist()
    return np.fromiter(in_tuples(entries, 2), object)


def in_tuples(values: Iterable[int], width: int) -> Iterator[Any]:
    """Group values into tuples, with no Python code for each."""
    return zip(*[iter(values)] * width, strict=False)


def tuples_must_be_ready() -> bool:
    """Tell whether an iterator given to `flatten` must not make tuples as it goes.

    Before Python 3.12, making one can start the garbage collector and so let in another
    thread, which can finish the iterator; a chain then frees it under the first thread.
    """
    return sys.version_info < (3, 12) and threading.active_count() > 1


class _Chain(chain):  # type: ignore[type-arg]
    __slots__ = ("kept",)
    kept: object


def flatten(source: Iterator[Iterable[Any]]) -> Iterator[Any]:
    """Chain iterables, with no Python code for each item, so that threads may share it.

    A plain chain frees what it is done with, even while another thread runs inside. This
    one keeps its source, and the last iterator that made tuples as it went.
    """
    last_lazy: list[object] = []

    def note(items: Iterable[Any]) -> Iterable[Any]:
        if isinstance(items, zip):
            last_lazy[:] = [items]
        return items

    noted = map(note, source)
    flat = cast(_Chain, _Chain.from_iterable(noted))
    flat.kept = noted
    return flat
