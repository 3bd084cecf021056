"""The attrs fields in which a plugin declares its parameters."""

from __future__ import annotations

import functools
import operator
import re
from collections.abc import Callable, Iterable, Mapping, Set
from itertools import islice
from typing import Any

import attrs

from combgen._support.errors import ParameterError, WrongTypeError, brief, one_of
from combgen._support.labelled import check_positional


def integer(name: str, value: Any, minimum: int | None = None, maximum: int | None = None) -> int:
    """Return `value` as an int within bounds, or raise a ParameterError about `name`. Cost: O(1).

    >>> integer("n", 2.5)
    Traceback (most recent call last):
    combgen._support.errors.WrongTypeError: n must be an integer, not 2.5

    Args:
        name: What a message calls the value.
        value: An integer of any type, but no bool.
        minimum: The least value allowed, if there is one.
        maximum: The greatest value allowed, if there is one.
    """
    if (
        type(value) is int
        and (minimum is None or value >= minimum)
        and (maximum is None or value <= maximum)
    ):
        return value
    try:
        number = None if type(value).__name__ in ("bool", "bool_") else operator.index(value)
    except TypeError:
        number = None
    if number is None:
        raise WrongTypeError(f"{name} must be an integer, not {brief(value)}")
    if minimum is not None and number < minimum:
        raise ParameterError(f"{name} must be at least {brief(minimum)}, not {brief(number)}")
    if maximum is not None and number > maximum:
        raise ParameterError(f"{name} must be at most {brief(maximum)}, not {brief(number)}")
    return number


def integers(
    name: str, values: Any, minimum: int | None = None, maximum: int | None = None, *, most: int
) -> tuple[int, ...]:
    """Return a sequence as a tuple of ints, or raise a ParameterError. Cost: O(`most`) at worst.

    Args:
        name: What a message calls the sequence.
        values: Integers in order: no set, mapping, table or text.
        minimum: The least value allowed, if there is one.
        maximum: The greatest value allowed, if there is one.
        most: How many there may be.
    """
    if isinstance(values, str | Mapping | Set) or not isinstance(values, Iterable):
        raise WrongTypeError(f"{name} must be a sequence of integers, not {brief(values)}")
    check_positional(name, values)
    found = tuple(islice(values, most + 1))
    if len(found) > most:
        raise ParameterError(f"there must be at most {most:,} {name}")
    return tuple([integer(f"each of {name}", value, minimum, maximum) for value in found])


def size(help: str, *, minimum: int = 0, maximum: int | None = None) -> Any:
    """Return the attrs field of a family's integer parameter, which has no default. Cost: O(1).

    Args:
        help: A sentence for `--help`. The limits are added to it.
        minimum: The least value allowed.
        maximum: The greatest value allowed, if there is one.
    """
    limits = f"At least {minimum:,}." if maximum is None else f"From {minimum:,} to {maximum:,}."
    return _field(
        lambda name, value: integer(name, value, minimum, maximum), help=f"{help} {limits}"
    )


def choice(help: str, *choices: str, tuning: bool = False) -> Any:
    """Return the attrs field of a family's parameter that is one of some words. Cost: O(1).

    Args:
        help: A sentence for `--help`.
        *choices: The words. The first is the default.
        tuning: Whether every word gives the same listing, so that a checkpoint, a journal or a
            rank index can leave the parameter out.
    """

    def check(name: str, value: object) -> str:
        if not isinstance(value, str) or value not in choices:
            raise ParameterError(f"{name} must be {one_of(map(repr, choices))}, not {brief(value)}")
        return str(value)

    return _field(check, default=choices[0], help=help, choices=choices, tuning=tuning)


def _field(check: Callable[[str, Any], Any], default: Any = attrs.NOTHING, **metadata: Any) -> Any:
    def convert(value: Any, field: attrs.Attribute[Any]) -> Any:
        return check(field.name, value)

    converter = attrs.Converter(convert, takes_field=True)
    return attrs.field(default=default, converter=converter, metadata=metadata)


@functools.lru_cache(maxsize=256)
def parameters_of(cls: type) -> Mapping[str, attrs.Attribute[Any]]:
    """Return a family's parameters by the names that `combgen.get` takes."""
    return {field.alias: field for field in attrs.fields(cls) if field.init}


def holds_pairs(field: attrs.Attribute[Any]) -> bool:
    return field.metadata.get("pairs") in ("directed", "undirected")


def tuples(value: Any) -> Any:
    """Return lists, ranges and arrays, however nested, as tuples, and all else as it is."""
    if hasattr(value, "__array__") and hasattr(value, "tolist"):
        value = value.tolist()
    return tuple(map(tuples, value)) if type(value) in (list, tuple, range) else value


def is_tuple(field: attrs.Attribute[Any]) -> bool:
    """Tell whether a field is declared to hold tuples, and no lists or arrays."""
    words = set(re.findall(r"\w+", type_name(field).lower()))
    return "tuple" in words and not words & {"list", "range", "ndarray"}


def type_name(field: attrs.Attribute[Any]) -> str:
    """Return a field's annotation as text, whether or not it was evaluated."""
    plain = type(field.type) is type
    return field.type.__name__ if plain and field.type else str(field.type)
