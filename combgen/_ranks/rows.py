"""From an array of objects, one in each row, to their ranks, and back."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeGuard

from combgen._protocols import Array, Object
from combgen._ranks.loops import Constant, rank_block, unrank_block
from combgen._support.arrays import allocate
from combgen._support.errors import ObjectError
from combgen._support.lazy_numpy import np

_MOST_ENTRIES = 1 << 15  # in a block, so that it stays in cache


def are_rows(obj: object) -> TypeGuard[Array]:
    return getattr(obj, "ndim", None) == 2 and isinstance(obj, np.ndarray)


def rule_of(code: Any) -> Any:
    """Return a code's `RankRule`, or None if it has none that fits."""
    rules = code._ruleset
    if not rules.is_ranked or rules.count_up_to(1 << 63) >= 1 << 63:
        return None
    return Constant(code) if code.count == 1 else rules.rank_rule


def rank_rows(code: Any, rows: Array, rank_of: Callable[[Object], int]) -> Array:
    """Return each row's rank: by blocks if there is a rule, else one by one."""
    fits = code.count < 1 << 63
    return _ranks(code, rows, rank_of, np.empty(len(rows), np.int64 if fits else object))


def check_rows(code: Any, rows: Array) -> None:
    """Raise an ObjectError unless each row is a member."""
    _ranks(code, rows, lambda obj: 0, np.empty(len(rows), np.int64))


def _ranks(code: Any, rows: Array, rank_of: Callable[[Object], int], ranks: Array) -> Array:
    if rows.shape[1] != code.width:
        raise ObjectError(
            f"the rows have the shape {rows.shape}; {code} needs {code.width} columns"
        )
    if rows.size and rows.dtype.kind not in "biuO":
        raise ObjectError(f"the rows have the dtype {rows.dtype}; {code} needs integers")
    is_plain = rows.size and rows.dtype.kind in "biu" and not np.any(getattr(rows, "mask", False))
    rule, size = rule_of(code) if is_plain else None, 8 * _block_size(code)
    dtype = f"i{rows.itemsize}" if rows.dtype.kind == "i" else "i2" if rows.itemsize == 1 else "i8"
    for start in range(0, len(rows), size):
        block, out = rows[start : start + size], ranks[start : start + size]
        if rule and rank_block(rule, np.require(block, dtype, ("C", "A", "E")), out):
            continue
        for i, row in enumerate(block.tolist(), start):
            try:
                obj = code.coerce(row)
            except ObjectError as error:
                raise ObjectError(f"row {i}: {error}") from None
            ranks[i] = rank_of(obj)
    return ranks


def rows_at(code: Any, ranks: Array, unrank: Callable[[int], Object], offset: int = 0) -> Array:
    """Return the objects that `unrank` gives, which are the code's from the rank `offset` on."""
    rows = allocate((ranks.size, code.width), code.dtype)
    rule, size, flat = rule_of(code), _block_size(code), ranks.ravel()
    block = np.empty((min(size, len(flat)), code.width), np.int64)
    for start in range(0, len(flat) if code.width else 0, size):
        part = flat[start : start + size]
        if rule:
            unrank_block(rule, part.astype(np.int64) + offset, block)
        rows[start : start + size] = block[: len(part)] if rule else [*map(unrank, part.tolist())]
    return rows.reshape(*ranks.shape, code.width)


def _block_size(code: Any) -> int:
    return max(1, _MOST_ENTRIES // max(int(code.width), 1))
