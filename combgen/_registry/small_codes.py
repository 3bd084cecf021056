"""Small codes, kept so that a loop which asks for one again finds it ready to walk."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from combgen._protocols import AnyCode

# These keep what is held small, whatever tables a code goes on to make.
_MOST_CODES = 256
_LARGEST = 64  # an int, or the length of a text or a sequence

_kept: dict[tuple[type, str], AnyCode] = {}


def kept_or_made(
    cls: type, params: dict[str, Any], make: Callable[[type, dict[str, Any]], AnyCode]
) -> AnyCode:
    """Return the code of a family whose codes depend on nothing but their parameters."""
    if not _are_small(params.values(), 2):
        return make(cls, params)
    key = cls, repr(params)  # unlike the values, it tells a list from a tuple, and cannot change
    code = _kept.get(key)
    if code is None:
        if len(_kept) >= _MOST_CODES:
            _kept.clear()
        code = _kept[key] = make(cls, params)
    return code


def _are_small(values: Iterable[Any], depth: int) -> bool:
    """Tell whether these are small, and of types whose `repr` says all there is to say."""
    for value in values:
        kind = type(value)
        if kind is int:
            small = 0 <= value <= _LARGEST
        elif kind is tuple or kind is list:
            small = depth > 0 and len(value) <= _LARGEST and _are_small(value, depth - 1)
        else:
            small = value is None or (kind is str and len(value) <= _LARGEST)
        if not small:
            return False
    return True
