"""Making and checking the arrays that batches live in."""

from __future__ import annotations

import math

from combgen._protocols import Array, Change, Generator
from combgen._support.errors import ParameterError, TooLargeError, WrongTypeError, brief
from combgen._support.lazy_numpy import np
from combgen._support.memory import physical_memory

_MODEST = 1 << 24


def dtype_for(largest: int) -> str:
    """Return the narrowest signed type that holds `largest`.

    Signed, so that `2 * bits - 1` and differences come out right.
    """
    if largest < 1 << 7:
        return "int8"
    return next(f"int{bits}" for bits in (16, 32, 64) if largest < 1 << (bits - 1))


def rows_per_block(width: int) -> int:
    """Return how many objects to work on at once, so that they stay in cache."""
    return max(1, min(1 << 15, (1 << 16) // max(width, 1)))


def is_modest(k: int, row: tuple[int, ...]) -> bool:
    """Tell whether `k` rows are few enough to allocate without a thought."""
    return k * ((row[0] or 1) if row else 1) <= _MODEST


def allocate(shape: tuple[int, ...], dtype: str) -> Array:
    """Return an empty array if it fits in memory.

    The check comes first because systems promise memory that they do not have.
    """
    size = math.prod(max(length, 1) for length in shape) * np.dtype(dtype).itemsize
    try:
        if size <= _MODEST or size <= physical_memory():
            return np.empty(shape, dtype)
    except MemoryError:
        pass
    raise TooLargeError(f"a batch of shape {brief(shape)} needs {brief(size)} bytes: too large")


def empty_changes(code: Generator, k: int) -> Array:
    """Return scratch space for `k` changes."""
    return np.empty((k, *code.change_shape), code.change_dtype)


def as_values(changes: Array) -> list[Change]:
    """Return an array of changes as ints or tuples."""
    values: list[Change] = changes.tolist()
    return values if changes.ndim == 1 else list(map(tuple, values))


def tile(out: Array, period: int) -> Array:
    """Fill an array, which may be strided, with repeats of its first `period` items.

    >>> tile(np.arange(7), 3).tolist()
    [0, 1, 2, 0, 1, 2, 0]

    It returns `out`. Cost: O(len(out)), in logarithmically many copies of a slice.
    """
    while 0 < period < len(out):
        out[period : 2 * period] = out[: min(period, len(out) - period)]
        period *= 2
    return out


def check_out(code: Generator, k: int, out: object) -> None:
    """Raise unless `out` can take exactly `k` changes of this code."""
    if not isinstance(out, np.ndarray):
        raise WrongTypeError(f"out must be a NumPy array, not {type(out).__name__}")
    shape = (k, *code.change_shape)
    if out.shape != shape:
        raise ParameterError(f"out has shape {out.shape}; it must have shape {brief(shape)}")
    if not out.flags.writeable:
        raise ParameterError("out is read-only")
    wide_enough = out.dtype.itemsize >= np.dtype(code.change_dtype).itemsize
    # A pair may hold a negative number; a single position never is one.
    if not (wide_enough and out.dtype.kind in ("i" if code.change_shape else "iu")):
        raise WrongTypeError(
            f"out has dtype {out.dtype}; {code} needs {code.change_dtype} or a wider integer type"
        )
