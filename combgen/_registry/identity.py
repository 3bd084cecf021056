"""A code's identity in stored state: its name and the parameters that fix its listing."""

from __future__ import annotations

from importlib import import_module
from typing import Any, cast

from combgen._protocols import Generator
from combgen._registry import families
from combgen._support.errors import FormatError, ParameterError, brief
from combgen._support.parameters import parameters_of

_PRODUCT = "combgen.product"  # which no plugin is called


def describe(code: Generator) -> dict[str, Any]:
    """Return the identity as JSON-ready values."""
    if hasattr(type(code), "_nesting"):
        return {
            "name": _PRODUCT,
            "params": {"factors": list(map(describe, code.params["factors"]))},
        }
    params = without_tuning(type(code), code.params)
    return {"name": code.name, "params": {k: to_json(k, v) for k, v in params.items()}}


def tuning_of(cls: type) -> set[str]:
    """Return the names of the parameters that do not affect the listing."""
    return {key for key, field in parameters_of(cls).items() if field.metadata.get("tuning")}


def without_tuning(cls: type, params: dict[str, Any]) -> dict[str, Any]:
    tuning = tuning_of(cls)
    return {key: value for key, value in params.items() if key not in tuning}


def rebuild(name: object, params: object, what: str) -> Generator:
    """Return the code with this identity, which was read from `what`."""
    if not isinstance(name, str) or not isinstance(params, dict):
        raise FormatError(f"{what} is damaged: it names no generator and parameters")
    try:
        if name == _PRODUCT:
            return _rebuild_product(params.get("factors"), what)
        return families.get(name, **{str(k): from_json(v) for k, v in params.items()})
    except (ParameterError, RecursionError) as error:
        raise FormatError(f"{what} has parameters that do not fit: {error}") from error


def _rebuild_product(factors: object, what: str) -> Generator:
    if not isinstance(factors, list) or not all(isinstance(each, dict) for each in factors):
        raise FormatError(f"{what} is damaged: its product has no factors")
    codes = [rebuild(each.get("name"), each.get("params"), what) for each in factors]
    return cast(Generator, import_module("combgen").product(*codes))


def to_json(key: str, value: object) -> Any:
    if isinstance(value, tuple):
        return [to_json(key, item) for item in value]
    if value is None or isinstance(value, int | float | str):
        return value
    raise ParameterError(
        f"{key} holds {brief(value)}, which cannot be stored: only numbers, strings and tuples can"
    )


def from_json(value: object) -> object:
    return tuple(map(from_json, value)) if isinstance(value, list) else value
