"""The functions of kernels.h in NumPy, for when nothing is compiled. Arrays are memoryviews.

A block has the score `a[i] + c[j] + table[i * columns + j]` in row i and column j.
"""

from __future__ import annotations

from typing import Any

import numpy as np


def best_isa() -> int:
    return 0


def tail(cells: Any, start: int) -> Any:
    """Return an array from some index on."""
    return cells[start:]


def add_rows(isa: int, out: Any, a: Any, b: Any, count: int) -> None:
    np.add(a[:count], b[:count], out=np.asarray(out[:count]))


def run_copies(isa: int, sums: Any, copies: Any, count: int, field: Any) -> None:
    """A copy is four ints: where to, where from, how many, and the feature whose field it adds."""
    sums = np.asarray(sums)
    for to, start, length, feature in np.reshape(copies[: 4 * count], (count, 4)).tolist():
        sums[to : to + length] = sums[start : start + length] + field[feature]


def count_within(
    isa: int, table: Any, a: Any, c: Any, rows: int, columns: int, low: int, span: int
) -> int:
    """Count a block's scores from `low` to `low + span`."""
    scores = _scores(table, a, c, rows, columns)
    return int(np.count_nonzero((scores >= low) & (scores <= low + span)))


def count_below(
    isa: int, rounded: Any, start: int, a: Any, c: Any, rows: int, columns: int, cut: int,
    shift: int, scratch: Any,
) -> int:  # fmt: skip
    """Count a block's scores below a cut, in lanes of 32 bits. Return -1 if that leaves any doubt.

    Its table, shifted right, is in `rounded` from `start` on. The rows are a multiple of four.
    """
    short_a, short_c = np.subtract(a[:rows], cut) >> shift, np.right_shift(c[:columns], shift)
    differences = _scores(rounded[start:], short_a, short_c, rows, columns).astype(np.int32)
    below = differences[differences < 0]
    return -1 if shift and (below >= -2).any() else len(below)


def tally_levels(
    table: Any, a: Any, c: Any, rows: int, columns: int, offset: int, bins: Any, stride: int
) -> None:
    """Count each score plus `offset` in its bin, of one of four copies that are `stride` apart."""
    np.add.at(np.asarray(bins), _scores(table, a, c, rows, columns) + offset, 1)


def tally_bins(
    table: Any, a: Any, c: Any, rows: int, columns: int, offset: int, bins: Any, cuts: Any,
    first_bins: Any, shift: int,
) -> None:  # fmt: skip
    """Count each score plus `offset` in the bin of the first cut above it.

    `first_bins[score >> shift]` is no later than that, and spares a search.
    """
    found = np.searchsorted(cuts, _scores(table, a, c, rows, columns) + offset, "right")
    np.add.at(np.asarray(bins), found, 1)


def _scores(table: Any, a: Any, c: Any, rows: int, columns: int) -> Any:
    return np.add.outer(a[:rows], c[:columns]).ravel() + table[: rows * columns]
