"""Results as JSON, so that reading a journal runs no code.

Each value is a list: a tag, then its parts. Only exact types are taken, and only what is
seen to read back, so that a result comes back from a journal just as it went in.
"""

from __future__ import annotations

import base64
import io
import json
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from combgen._support.errors import WrongTypeError, brief

_COLLECTIONS = {kind.__name__: kind for kind in (list, tuple, set, frozenset)}
_MAPPINGS = {"dict": dict, "Counter": Counter}
# For each type: how to take it apart into JSON, and how to put it together.
_ATOMS: dict[type, tuple[Callable[[Any], list[Any]], Callable[..., Any]]] = {
    type(None): (lambda _: [], lambda: None),
    bool: (lambda x: [x], bool),
    str: (lambda x: [x], str),
    int: (lambda x: [hex(x)], lambda x: int(x, 16)),  # decimal has a limit on length
    float: (lambda x: [x.hex()], float.fromhex),
    complex: (lambda x: [repr(x)], complex),
    Decimal: (lambda x: [str(x)], Decimal),
    Fraction: (
        lambda x: [hex(x.numerator), hex(x.denominator)],
        lambda a, b: Fraction(int(a, 16), int(b, 16)),
    ),
    bytes: (lambda x: [base64.b64encode(x).decode()], base64.b64decode),
}
_BUILDERS = {kind.__name__: build for kind, (_, build) in _ATOMS.items()}
_NUMPY = {np.ndarray, *np.sctypeDict.values()}
_SURROGATE_PAIR = re.compile("[\ud800-\udbff][\udc00-\udfff]")


def dumps(value: object) -> bytes:
    try:
        data = json.dumps(_encode(value), separators=(",", ":")).encode()
        if data.count(b"[") > 100:  # it may be deep, and reading can take more stack than writing
            loads(data)
    except RecursionError:
        raise _refusal(value, "it is nested too deeply, or contains itself") from None
    return data


def loads(data: bytes) -> Any:
    return _decode(json.loads(data))


def _encode(value: Any) -> list[Any]:
    kind = type(value)
    if kind is str and _SURROGATE_PAIR.search(value):
        raise _refusal(value, "JSON would join its two surrogates into one character")
    if kind in _ATOMS:
        return [kind.__name__, *_ATOMS[kind][0](value)]
    if kind in _COLLECTIONS.values():
        return [kind.__name__, *map(_encode, value)]
    if kind in _MAPPINGS.values():
        return [kind.__name__, *([_encode(k), _encode(v)] for k, v in value.items())]
    if kind in _NUMPY and not value.dtype.hasobject:
        return ["array" if kind is np.ndarray else "scalar", _encode(_to_npy(value))]
    raise WrongTypeError(
        f"a journal cannot store {brief(value)}, a {kind.__name__}; return numbers, strings, "
        "bytes or NumPy arrays, alone or in plain lists, tuples, sets, dicts or Counters"
    )


def _decode(item: list[Any]) -> Any:
    tag, *parts = item
    if tag in _COLLECTIONS:
        return _COLLECTIONS[tag](map(_decode, parts))
    if tag in _MAPPINGS:
        return _MAPPINGS[tag]({_decode(k): _decode(v) for k, v in parts})
    if tag in ("array", "scalar"):
        array = _from_npy(_decode(parts[0]))
        return array if tag == "array" else array[()]
    return _BUILDERS[tag](*parts)


def _to_npy(value: Any) -> bytes:
    if isinstance(value, str | bytes) and len(value) != len(np.asarray(value)[()]):
        raise _refusal(value, "NumPy would drop the NUL at its end")
    array, file = np.asarray(value), io.BytesIO()
    with suppress(ValueError):
        np.lib.format.write_array(file, array, (3, 0), allow_pickle=False)  # takes any field names
        data = file.getvalue()
        if array.dtype.kind in "biufc" or _from_npy(data).dtype == array.dtype:
            return data
    raise _refusal(value, f"NumPy's file format cannot hold its {brief(array.dtype)}")


def _from_npy(data: bytes) -> Any:
    # The header lists every field, and by default NumPy stops at a few hundred.
    return np.load(io.BytesIO(data), allow_pickle=False, max_header_size=len(data))


def _refusal(value: object, cause: str) -> WrongTypeError:
    return WrongTypeError(f"a journal cannot store {brief(value)}: {cause}")
