"""The NumPy type that a user asks a batch to have, if it can hold the values."""

from __future__ import annotations

from typing import Any

from combgen._contract.family import Family
from combgen._protocols import DType
from combgen._support.errors import WrongTypeError, brief
from combgen._support.lazy_numpy import np
from combgen._support.sizes import largest_in


def for_objects(code: Family, dtype: DType) -> Any:
    """Return the type for a batch of objects."""
    if dtype is None:
        return code.dtype
    return _holding(dtype, 0, max(code.alphabet - 1, 0), f"the entries of {code}")


def for_changes(code: Family, dtype: DType) -> Any:
    """Return the type for a batch of changes."""
    if dtype is None:
        return code.change_dtype
    least, most = code._change_form.extremes()
    return _holding(dtype, least, most, f"the changes of {code}")


def _holding(dtype: Any, least: int, most: int, what: str) -> Any:
    try:
        found = np.dtype(dtype)
    except (TypeError, ValueError, SyntaxError):
        raise WrongTypeError(f"dtype must be a NumPy type, not {brief(dtype)}") from None
    if found.kind == "O":  # Python's ints
        return found
    if found.kind not in "biufc":
        raise WrongTypeError(f"dtype must be a type of numbers, not {found}")
    high = largest_in(found)
    low = 0 if found.kind in "bu" else -high - (found.kind == "i")
    if least < low or most > high:
        raise WrongTypeError(f"dtype {found} cannot hold {what}, which go from {least} to {most}")
    return found
