"""The sizes and types that a family declares, checked once so that compiled code can trust them."""

from __future__ import annotations

import operator
from typing import Any, NamedTuple

from combgen._protocols import Generator
from combgen._support.errors import PluginError, brief
from combgen._support.lazy_numpy import np

_LONGEST = 1 << 48  # more than any memory holds, and far from overflowing a count of bytes


class Layout(NamedTuple):
    """A code's `width`, `alphabet`, `change_shape` and `change_dtype`."""

    width: int
    alphabet: int
    shape: tuple[int, ...]
    dtype: Any


def layout_of(code: Generator) -> Layout:
    """Read each value once. Raise a PluginError for one that no code can have."""
    width = _size(code, "width", code.width, 0, _LONGEST)
    alphabet = _size(code, "alphabet", code.alphabet, 0, (1 << 63) - 1)
    shape = code.change_shape
    if not isinstance(shape, (tuple, list)) or len(shape) > 1:
        raise PluginError(f"{code} has the change_shape {brief(shape)}, not () or one like (2,)")
    shape = (_size(code, "length in change_shape", shape[0], 1, _LONGEST),) if shape else ()
    dtype = _dtype(code, "change_dtype", code.change_dtype)
    if dtype.kind not in "iu" or not dtype.isnative:
        raise PluginError(f"{code} has the change_dtype {dtype}, not a native type of integers")
    return Layout(width, alphabet, shape, dtype)


def check_dtype(code: Generator, alphabet: int) -> None:
    """Raise a PluginError unless the code's `dtype` holds every entry."""
    dtype = _dtype(code, "dtype", code.dtype)
    if dtype.kind not in "biufO" or alphabet - 1 > largest_in(dtype):
        raise PluginError(f"{code} has the dtype {dtype}, which cannot hold {alphabet - 1}")


def largest_in(dtype: Any) -> float:
    """Return how far a type of numbers counts without rounding."""
    if dtype.kind in "iu":
        return int((1 << (8 * dtype.itemsize - (dtype.kind == "i"))) - 1)
    if dtype.kind in "fc":
        return int(2 << np.finfo(dtype.type).nmant)
    return 1 if dtype.kind == "b" else float("inf")


def _size(code: Generator, name: str, value: Any, least: int, most: int) -> int:
    if hasattr(value, "__index__") and least <= (size := operator.index(value)) <= most:
        return size
    raise PluginError(f"{code} has the {name} {brief(value)}, not an int from {least} to {most}")


def _dtype(code: Generator, name: str, value: Any) -> Any:
    try:
        return np.dtype(value)
    except (TypeError, ValueError, SyntaxError):
        raise PluginError(f"{code} has the {name} {brief(value)}, which is no NumPy type") from None
