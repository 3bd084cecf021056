"""`over`, and finding the parameters that the items give."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal, TypeVar, overload

from combgen._items.item_code import ItemCode
from combgen._items.translation import Translation
from combgen._registry import families
from combgen._support.errors import ParameterError, WrongTypeError, brief
from combgen._support.labelled import aligned
from combgen._support.parameters import holds_pairs, parameters_of, type_name
from combgen.item_forms import Choices, Counts, ItemForm, _form_of

T = TypeVar("T")


@overload
def over(
    items: Iterable[Iterable[T]], name: Literal["mixed_radix"], **params: Any
) -> ItemCode[tuple[T, ...]]: ...
@overload
def over(
    items: Iterable[T], name: Literal["set_partitions", "teams"], **params: Any
) -> ItemCode[tuple[tuple[T, ...], ...]]: ...
@overload
def over(
    items: Iterable[Any], name: Literal["binary_trees", "spanning_trees"], **params: Any
) -> ItemCode[Any]: ...
@overload
def over(items: Iterable[T], name: str, **params: Any) -> ItemCode[tuple[T, ...]]: ...
def over(items: Iterable[Any], name: str, **params: Any) -> ItemCode[Any]:
    """Return a family's code over items of your own, which give its size.

    >>> list(over(["Ann", "Bo", "Cy"], "combinations", k=2))
    [('Ann', 'Bo'), ('Bo', 'Cy'), ('Ann', 'Cy')]

    Cost: one pass over the items, and a `get`. It lists nothing.

    Args:
        items: Any finite iterable. A set is sorted, if it can be. `mixed_radix` takes a
            sequence for each place, and `spanning_trees` edges or a networkx graph.
            To `constrained_subsets` a graph gives its vertices, and its edges as conflicts;
            to `linear_extensions` a DiGraph does, with its edges as `before`.
        name: The family, one of `available()`.
        **params: Its other parameters, as for `get`. A pandas Series that is labelled by the items
            is put in their order.

    Raises:
        ParameterError: A parameter contradicts the items, or the family takes no items.
    """
    if not isinstance(name, str):
        raise WrongTypeError(f"over takes the items and then a family's name, not {brief(name)}")
    translation = translate(families.load(name), items, params)
    return ItemCode(translation, translation.code)


def translate(family: type, items: Any, params: dict[str, Any]) -> Translation:
    kind = _form_of(family)
    gathered = kind.gather(items)
    form, params = kind(gathered), dict(params)
    for key, field in parameters_of(family).items():
        if key in params and type(params[key]) is not int and not holds_pairs(field):
            params[key] = aligned(key, params[key], items, gathered)
    return Translation(_code_for(family, form, form.in_indexes(items, params)), gathered, form)


def _code_for(family: Any, form: ItemForm, params: dict[str, Any]) -> Any:
    fields, size = parameters_of(family), form.size()
    key = form.size_parameter or ("n" if "n" in fields else next(iter(fields), None))
    if key is None or key in params:
        code = families.make(family, params)
        if not form.fits(code):
            advice = f": leave out {key}" if key else ""
            raise ParameterError(f"{code} does not fit {_describe(form)}{advice}")
        return code
    misfits: list[Any] = []  # codes and errors
    for value in _sizes(form, fields[key]) if size is None else [size]:
        try:
            code = families.make(family, {**params, key: value})
        except ParameterError as error:
            misfits.append(error)
        else:
            if form.fits(code):
                return code
            misfits.append(code)
    raise _no_fit(family, form, key, misfits)


def _no_fit(family: Any, form: ItemForm, key: str, misfits: list[Any]) -> ParameterError:
    widths = {each.width for each in misfits if not isinstance(each, ParameterError)}
    least = min(widths, default=0)
    if type(form) is Counts and least + 2 in widths and len({w % 2 for w in widths}) == 1:
        return ParameterError(
            f"{family.name} does not fit {_describe(form)}: it needs an "
            f"{'odd' if least % 2 else 'even'} number of items, such as {least:,}"
        )
    if isinstance(first := misfits[0], ParameterError):
        return type(first)(f"{first} (over {_describe(form)})")
    return ParameterError(f"{first} does not fit {_describe(form)}: give {key}")


def _sizes(form: ItemForm, field: Any) -> list[Any]:
    """Return what a size parameter is likely to be: there are often n, 2n, 2n+1 or n±1 items."""
    if isinstance(form, Choices) and not type_name(field).startswith("int"):
        return [tuple(map(len, form.items))]
    n = len(form.items)
    return [n, n // 2, n - 1, n + 1]


def _describe(form: ItemForm) -> str:
    if isinstance(form, Choices):
        return f"sequences of the lengths {brief(tuple(map(len, form.items)))}"
    return f"the {len(form.items):,} item{'s' * (len(form.items) != 1)}"
