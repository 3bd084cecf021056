"""A user's numbers as arrays: copied, checked, and aligned with the items if they have labels."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from combgen._protocols import Array
from combgen._support.arrays import allocate
from combgen._support.errors import ObjectError, ParameterError, WrongTypeError, brief, one_of
from combgen.item_forms import ItemForm


class Axis(NamedTuple):
    length: int
    form: ItemForm | None = None  # if there is an item for each index


def read(name: str, given: Any, *shapes: Sequence[Axis]) -> Array:
    """Return finite real numbers in one of some shapes. Large ints stay exact, as objects."""
    numbers = _numbers(name, given)
    by_shape = {tuple(axis.length for axis in axes): axes for axes in shapes}
    if numbers.shape not in by_shape:
        wanted = one_of(map(str, by_shape))
        raise ParameterError(f"{name} must have the shape {wanted}, not {numbers.shape}")
    for i, labels in enumerate(getattr(given, "axes", ())):  # pandas
        numbers = numbers.take(_order(name, list(labels), by_shape[numbers.shape][i]), axis=i)
    if not is_finite(numbers).all():
        at = tuple(np.argwhere(~is_finite(numbers))[0].tolist())
        where = f" at {at}" if at else ""
        raise ParameterError(f"{name} must be finite, but has {numbers[at]}{where}")
    return numbers


def read_list(name: str, given: Any) -> Array:
    """Return one real number or a row of them. They may be infinite."""
    numbers = _numbers(name, given)
    if numbers.ndim > 1 or (numbers != numbers).any():
        raise ParameterError(f"{name} must be a number or a row of numbers, not {brief(given)}")
    return numbers


def is_finite(numbers: Array) -> Array:
    if numbers.dtype.kind != "O":
        return np.asarray(np.isfinite(numbers))
    return np.asarray((numbers == numbers) & (abs(numbers) != np.inf), bool)


def is_whole(numbers: Array) -> bool:
    if numbers.dtype.kind == "O":
        return all(number == int(number) for number in numbers.flat)
    return numbers.dtype.kind != "f" or bool((numbers == np.floor(numbers)).all())


def exactly(number: Any) -> Fraction:
    """Return a finite number of any type as a fraction."""
    is_float = isinstance(number, np.floating)
    return Fraction(*number.as_integer_ratio()) if is_float else Fraction(np.asarray(number).item())


def _numbers(name: str, given: Any) -> Array:
    if hasattr(given, "toarray"):  # SciPy's sparse matrices
        allocate(given.shape, given.dtype)
        given = given.toarray()
    if np.ma.is_masked(given):
        raise ParameterError(f"{name} has masked entries: fill them, as with .filled(0)")
    try:
        numbers = np.array(given)
    except ValueError:
        raise ParameterError(f"the rows of {name} differ in length") from None
    if numbers.dtype.kind == "f" and (abs(numbers.astype(float)) >= 2**53).any():
        numbers = np.array(given.astype(object) if hasattr(given, "axes") else given, object)
    if numbers.dtype.kind not in "biuf":
        strays = (x for x in numbers.flat if not isinstance(x, Real | Decimal | np.bool_))
        for stray in strays:
            raise WrongTypeError(f"{name} must hold real numbers, not {brief(stray)}")
    return numbers


def _order(name: str, labels: list[Any], axis: Axis) -> Array:
    """Return where each index of an axis stands among the labels. 0, 1, 2, ... is no labelling."""
    places = list(range(axis.length))
    try:
        found = axis.form.indexes(labels) if axis.form else []
    except ObjectError:
        found = []
    if sorted(found) == places:
        return np.argsort(found).astype(np.intp)
    if labels != places:
        cause = f"the items are {brief(axis.form.items)}" if axis.form else "no items to match them"
        raise ParameterError(
            f"{name} has the labels {brief(labels)}, but {'' if axis.form else 'there are '}{cause}"
            ": label it by the items of a code from combgen.over, or give its .to_numpy()"
        )
    return np.array(places, np.intp)
