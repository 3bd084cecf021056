"""The ranks of an array of objects, one in each row."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeGuard

from combgen._contract.family import Family
from combgen._protocols import Array, Object
from combgen._support.errors import ObjectError
from combgen._support.lazy_numpy import np

_MOST_ROWS, _MOST_ENTRIES = 1 << 13, 1 << 17  # in a block, so that it stays in cache


def are_rows(obj: object) -> TypeGuard[Array]:
    return getattr(obj, "ndim", None) == 2 and isinstance(obj, np.ndarray)


def rank_rows(
    code: Family,
    rows: Array,
    rank_of: Callable[[Object], int],
    in_bulk: Callable[[Array], Array | None] | None = None,
) -> Array:
    """Return each row's rank: by blocks if there is a way, else one by one."""
    if rows.shape[1] != code.width:
        raise ObjectError(
            f"the rows have the shape {rows.shape}; {code} needs {code.width} columns"
        )
    if rows.size and rows.dtype.kind not in "biuO":
        raise ObjectError(f"the rows have the dtype {rows.dtype}; {code} needs integers")
    fits = code.count < 1 << 63
    ranks = np.empty(len(rows), np.int64 if fits else object)
    is_plain = rows.dtype.kind in "biu" and not np.any(getattr(rows, "mask", False))
    ranker = in_bulk if fits and is_plain and rows.size and code.count > 1 else None
    size = max(1, min(_MOST_ROWS, _MOST_ENTRIES // max(code.width, 1)))
    for start in range(0, len(rows), size):
        block, found = rows[start : start + size], None
        if ranker and block.min() >= 0 and int(block.max()) < code.alphabet:
            found = ranker(np.ascontiguousarray(block, code.dtype))
        if found is not None:
            ranks[start : start + size] = found
            continue
        for i, row in enumerate(block.tolist(), start):
            try:
                obj = code.coerce(row)
            except ObjectError as error:
                raise ObjectError(f"row {i}: {error}") from None
            ranks[i] = rank_of(obj)
    return ranks


def check_rows(code: Any, rows: Array) -> None:
    """Raise an ObjectError unless each row is a member."""
    in_bulk = code.ranks_of_rows if "ranks_of_rows" in code._ruleset.own else None
    rank_rows(code, rows, lambda obj: 0, in_bulk)
