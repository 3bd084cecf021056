"""The hash by which a journal knows the `inputs` of `map_reduce`. docs/formats.md defines it."""

from __future__ import annotations

from collections.abc import Mapping, Set
from hashlib import sha256
from numbers import Number
from typing import Any

from combgen._support.errors import WrongTypeError, brief
from combgen._support.lazy_numpy import np


def digest(inputs: object) -> str:
    try:
        return _hash(inputs).hex()
    except RecursionError:
        raise WrongTypeError("inputs is nested too deeply, or contains itself") from None


def _hash(value: Any) -> bytes:
    tag, content = _describe(value)
    return sha256(tag.encode() + b":" + sha256(content).digest()).digest()


def _describe(value: Any) -> tuple[str, Any]:
    """Return a tag and some bytes, which are the same in any process and on any machine."""
    if isinstance(value, np.generic) and value.dtype.kind in "biufcSU":
        value = value.item()
    if isinstance(value, int):
        return "int", hex(value).encode()
    if isinstance(value, str):
        return "str", value.encode(errors="surrogatepass")
    if isinstance(value, bytes):
        return "bytes", value
    if value is None or isinstance(value, Number):
        return type(value).__name__, str(value).encode()
    if isinstance(value, tuple | list | range):
        return "list", b"".join(map(_hash, value))
    if isinstance(value, Set):
        return "set", b"".join(sorted(map(_hash, value)))
    if isinstance(value, Mapping):
        return "dict", b"".join(sorted(map(_hash, value.items())))
    if isinstance(value, np.ndarray):
        # Any other has pointers, padding or a mask, so its bytes do not give its entries.
        if value.dtype.char in "gGOVT" or hasattr(value, "mask"):
            return f"entries {value.shape}", _hash(value.tolist())
        plain = np.ascontiguousarray(value, value.dtype.newbyteorder("<"))
        return f"array {plain.dtype.str} {value.shape}", plain.reshape(-1).view(np.uint8)
    raise WrongTypeError(
        f"inputs cannot hold {brief(value)}, a {type(value).__name__}; give numbers, text or "
        "NumPy arrays, alone or in tuples, lists, sets or dicts"
    )
