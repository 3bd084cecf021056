"""The stored forms of a code and of a place in it. docs/formats.md describes them.

They hold a name, parameters and an object, and nothing of an engine, so that they
outlive any rewrite.
"""

from __future__ import annotations

import json
import zlib
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, cast

from combgen._contract.family import Family
from combgen._protocols import Generator, Object
from combgen._registry import families
from combgen._registry.identity import (
    describe,
    from_json,
    rebuild,
    to_json,
    tuning_of,
    without_tuning,
)
from combgen._support.errors import CombgenError, FormatError, ObjectError, ParameterError, brief
from combgen._support.pickles import PICKLE_FORMAT, check_format, loader

FORMAT = 2  # which adds items; a checkpoint without them has format 1
_FIELDS = ("format", "name", "params", "object", "steps")
_WHAT = "the checkpoint"


def write(code: Generator, obj: Object, steps: int) -> dict[str, Any]:
    # Many readers of JSON round an integer of more than 53 bits.
    stored_steps = steps if abs(steps) < 1 << 53 else hex(steps)
    fields = {"format": 1, **describe(code), "object": list(obj), "steps": stored_steps}
    return {**fields, "checksum": _checksum(fields)}


def with_items(checkpoint: dict[str, Any], items: tuple[Any, ...]) -> dict[str, Any]:
    try:
        fields = {**checkpoint, "format": 2, "items": to_json("items", _plain(items))}
    except ParameterError as error:
        raise ParameterError(f"{error}. Pickle the cursor instead") from None
    return {**fields, "checksum": _checksum(fields)}


def _plain(item: Any) -> Any:
    """Return NumPy's numbers and strings as Python's."""
    if isinstance(item, tuple):
        return tuple(map(_plain, item))
    return item.item() if getattr(item, "ndim", None) == 0 else item


def items_of(checkpoint: Mapping[str, Any]) -> Any:
    """Return the items of a checkpoint that has been read, or None."""
    return from_json(checkpoint["items"]) if checkpoint["format"] == 2 else None


def read(checkpoint: object, tuning: dict[str, Any]) -> tuple[Generator, Object, int]:
    """Return a checkpoint's code, with these tuning parameters, its object and its steps."""
    if not isinstance(checkpoint, Mapping):
        raise FormatError(f"a checkpoint is a dict, not {brief(checkpoint)}")
    check_format(checkpoint.get("format"), FORMAT, _WHAT)
    if missing := [key for key in (*_keys(checkpoint), "checksum") if key not in checkpoint]:
        raise FormatError(f"{_WHAT} is damaged: it has no {missing[0]!r}")
    code = rebuild(checkpoint["name"], checkpoint["params"], _WHAT)
    steps = checkpoint["steps"]
    try:
        obj = cast(Family, code).coerce(tuple(checkpoint["object"]))
        steps = steps if type(steps) is int else int(steps, 16)
        if checkpoint["checksum"] != _checksum(checkpoint):
            raise ObjectError("its checksum is wrong")
    except (ValueError, TypeError) as error:
        raise FormatError(f"{_WHAT} is damaged: {error}") from None
    if strays := tuning.keys() - tuning_of(type(code)):
        raise ParameterError(f"restore cannot set {min(strays)}: it is no tuning of {code.name}")
    return families.get(code.name, **{**code.params, **tuning}) if tuning else code, obj, steps


def _keys(fields: Mapping[str, Any]) -> tuple[str, ...]:
    return (*_FIELDS, "items") if fields["format"] == 2 else _FIELDS


def _checksum(fields: Mapping[str, Any]) -> int:
    return zlib.crc32(json.dumps([fields[key] for key in _keys(fields)], sort_keys=True).encode())


def reduce_code(code: Generator) -> tuple[Any, ...]:
    """Pickle an installed family by its name, and any other by its class."""
    family = code.name if families.is_installed(type(code)) else type(code)
    return load_code, (PICKLE_FORMAT, family, code.params)


@loader
def load_code(version: int, family: str | type, params: dict[str, Any]) -> Generator:
    check_format(version, PICKLE_FORMAT, "the pickled code")
    cls = families.load(family) if isinstance(family, str) else family
    with suppress(CombgenError):  # the engine that it asks for may not be here
        return families.make(cls, params)
    return families.make(cls, without_tuning(cls, params))
