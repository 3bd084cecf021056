"""The forms that an object comes in: sequences, arrays and text."""

from __future__ import annotations

import operator
import re
from collections.abc import Sequence

from combgen._protocols import Object
from combgen._support.errors import ObjectError, brief
from combgen._support.lazy_numpy import np

_BRACKETS = ("()", "[]", "{}")
_SEPARATORS = re.compile(r"[\s,;]+")
# Spreadsheets and numpy.savetxt write whole numbers with a point or an exponent.
_NUMBER = re.compile(r"-?[0-9]{1,19}(\.[0-9]{0,30})?([eE][+-]?[0-9]{1,2})?")


def as_entries(value: object) -> Object | None:
    """Return a sequence or an array of integers as a tuple of ints; else None."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if not isinstance(value, (tuple, list, Sequence)):
        return None
    try:
        if len(value) > 1 << 24:  # a huge range, say: too long for any object
            return None
        if set(map(type, value)) <= {int}:
            return tuple(value)
        return tuple(int(x if isinstance(x, np.bool_) else operator.index(x)) for x in value)
    except (TypeError, OverflowError):
        return None


def is_compact(alphabet: int) -> bool:
    """Tell whether each entry is one digit, so that none needs a separator."""
    return alphabet <= 10


def format_entries(obj: Object, alphabet: int) -> str:
    return ("" if is_compact(alphabet) else " ").join(map(str, obj))


def parse_entries(text: str, width: int, alphabet: int) -> Object:
    """Read integers, separated or as a run of digits, perhaps in brackets.

    >>> parse_entries("(1, 0, 2)", 3, 3) == parse_entries("102", 3, 3) == (1, 0, 2)
    True
    """
    words = _words(text, width)
    if len(words) == 1 and (is_compact(alphabet) or len(words[0]) == width):
        words = list(words[0]) if width != 1 or words[0].isdigit() else words
    values = {word: _whole_number(word, text) for word in dict.fromkeys(words)}
    return tuple(map(values.__getitem__, words))


def parse_set(text: str, size: int, least: int = 0) -> Object:
    """Read a set of the `size` integers from `least` on, as a bit for each.

    >>> parse_set("{2, 0}", 4), parse_set("{1}", 2, least=1)
    ((1, 0, 1, 0), (1, 0))
    """
    bits = [0] * size
    for word in _words(text, size):
        element = _whole_number(word, text)
        if not least <= element < least + size:
            allowed = f"elements go from {least} to {least + size - 1}" if size else "none fits"
            raise ObjectError(f"the set {brief(text)} holds {brief(element)}, but {allowed}")
        if bits[element - least] or re.match("0[0-9]", word):
            raise ObjectError(f"{brief(text)} is no set of different numbers")
        bits[element - least] = 1
    return tuple(bits)


def in_braces(text: str) -> bool:
    return text.lstrip().startswith("{") and text.rstrip().endswith("}")


def _words(text: str, width: int) -> list[str]:
    inner = text.strip()
    if len(inner) > 64 * width + 1024:
        raise ObjectError(f"{brief(text)} is far too long for {width} entries")
    if inner[:1] + inner[-1:] in _BRACKETS:
        inner = inner[1:-1]
    words = [word.strip("\"'") for word in _SEPARATORS.split(inner)]
    return [word for word in words if word]


def _whole_number(word: str, text: str) -> int:
    if word.isascii() and word.isdigit() and len(word) < 20:
        return int(word)
    from fractions import Fraction

    if not _NUMBER.fullmatch(word) or Fraction(word).denominator != 1:
        raise ObjectError(f"{brief(text)} holds {brief(word)} where an integer belongs")
    return int(Fraction(word))
