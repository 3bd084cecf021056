"""A family's parameter that holds pairs of its elements."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set, Sized
from functools import partial
from itertools import islice
from typing import Any

from combgen._pairs.words import Words
from combgen._support.errors import ObjectError, ParameterError, brief
from combgen._support.parameters import integer
from combgen.item_forms import ItemForm

_MOST_REPEATS = 1 << 20  # in an iterator, which is then taken to be endless


class Texts(tuple[Words, ...]):
    """What the command line passes for such a parameter: one value for each use of the option."""


def index_pairs(
    name: str, given: Any, among: int | ItemForm, *, directed: bool
) -> tuple[tuple[int, int], ...]:
    """Return pairs as indexes, in order and each once, or raise a ParameterError.

    >>> index_pairs("conflicts", [(2, 0), (0, 2), (1, 0)], 3, directed=False)
    ((0, 1), (0, 2))

    Cost: one pass over the pairs, and a sort.

    Args:
        name: What a message calls the pairs.
        given: Pairs, a networkx graph, or what the command line passes for a field with `pairs` in
            its metadata.
        among: The number of elements, or the form whose items the pairs name.
        directed: Whether (a, b) differs from (b, a). If not, the lesser index comes first.
    """
    found: set[tuple[int, int]] = set()
    for part in given if isinstance(given, Texts) else [given]:
        least = part.least if isinstance(part, Words) else None
        if isinstance(among, ItemForm):
            index = partial(_item, name, among)
        else:
            index = partial(_element, name, among, least)
        labels, pairs = _labels_and_pairs(name, part, directed)
        for label in labels:
            index(label)
        for count, pair in enumerate(pairs):
            a, b = map(index, _pair(name, pair, directed))
            found.add((a, b) if directed or a < b else (b, a))
            if count > 2 * len(found) + _MOST_REPEATS and not isinstance(pairs, Sized):
                raise ParameterError(f"{name} seems to be endless; if it is not, give a list")
    return tuple(sorted(found))


def _labels_and_pairs(name: str, given: Any, directed: bool) -> tuple[Iterable[Any], Iterable[Any]]:
    if isinstance(given, Words):
        return given.labels, given.pairs
    if hasattr(given, "is_directed"):
        if directed and not given.is_directed():
            raise ParameterError("an undirected graph does not say what is first: give a DiGraph")
        return given, given.edges()
    is_table = isinstance(given, dict) or hasattr(given, "columns") or hasattr(given, "nnz")
    if is_table or not _is_collection(given):
        graph = "DiGraph" if directed else "graph"
        raise ParameterError(f"{name} must be pairs or a {graph}, not {brief(given)}")
    return (), given


def _pair(name: str, given: Any, directed: bool) -> tuple[Any, ...]:
    """Without a direction, a set or two letters will do."""
    is_loose = isinstance(given, Set | Mapping | str)
    fits = not directed if is_loose else _is_collection(given)
    if not fits or len(pair := tuple(islice(given, 3))) != 2:
        raise ParameterError(f"{name} must hold pairs (a, b), not {brief(given)}")
    return pair


def _is_collection(value: Any) -> bool:
    is_scalar = isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar


def _item(name: str, form: ItemForm, value: Any) -> int:
    try:
        return form.indexes([value])[0]
    except ObjectError as error:
        raise ParameterError(f"{name} must name items: {error}") from None


def _element(name: str, n: int, least: int | None, value: Any) -> int:
    """`least` is None in Python, and on the command line the number of the first element."""
    if least is not None and not (value.isdecimal() and len(value) <= 20):
        raise ParameterError(
            f"{name} names {brief(value)}, but with -n the elements are numbers: leave out -n"
        )
    number = integer(f"an element of {name}", value) if least is None else int(value)
    if not 0 <= (index := number - (least or 0)) < n:
        advice = "; --one-based numbers them from 1" if least == 0 and number == n else ""
        raise ParameterError(
            f"{name} names {number}, but the {n:,} elements are numbered from {least or 0}{advice}"
        )
    return index
