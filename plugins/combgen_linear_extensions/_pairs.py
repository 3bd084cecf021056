"""Taking the pairs from the user, and refusing a cycle."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from graphlib import CycleError, TopologicalSorter
from typing import Any, TypeAlias

import combgen
from combgen import ParameterError
from combgen_linear_extensions._words import Words

Pairs: TypeAlias = tuple[tuple[int, int], ...]


def as_before(given: Any, code: Any) -> Pairs:
    """Return pairs, or a networkx DiGraph, as pairs in order, each once."""

    def element(value: Any) -> int:
        if isinstance(given, Words):
            if not value.isdecimal() or len(value) > 20:
                raise ParameterError(
                    f"before names {reprlib.repr(value)}, but with -n the elements are numbers "
                    "from 0: leave out -n"
                )
            value = int(value)
        number = combgen.integer("an element of before", value)
        if not 0 <= number < code.n:
            raise ParameterError(
                f"before names {number}, but the {code.n:,} elements are numbered from 0"
            )
        return number

    for vertex in vertices_in(given):
        element(vertex)
    pairs = tuple(sorted({(element(a), element(b)) for a, b in pairs_in(given)}))
    refuse_a_cycle(pairs, range(code.n))
    return pairs


def refuse_a_cycle(pairs: Pairs, names: Sequence[Any]) -> None:
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for a, b in pairs:
        sorter.add(b, a)
    try:
        sorter.prepare()
    except CycleError as error:
        cycle = [reprlib.repr(names[i]) for i in error.args[1]]
        shown = " before ".join(cycle if len(cycle) <= 21 else [*cycle[:18], "...", *cycle[-2:]])
        raise ParameterError(f"no order is possible, since there is a cycle: {shown}") from None


def is_graph(given: Any) -> bool:
    return hasattr(given, "is_directed")


def vertices_in(given: Any) -> Iterable[Any]:
    """Return what a graph or a file names, even outside its pairs."""
    if isinstance(given, Words):
        return given.labels
    return tuple(given) if is_graph(given) else ()


def pairs_in(given: Any) -> Iterator[tuple[Any, ...]]:
    """Yield the pairs of a graph or of a collection, whatever their ends are."""
    if isinstance(given, Words):
        given = given.pairs
    elif is_graph(given):
        if not given.is_directed():
            raise ParameterError("an undirected graph does not say what is first: give a DiGraph")
        given = given.edges()
    elif not _is_collection(given) or isinstance(given, dict) or hasattr(given, "columns"):
        raise ParameterError(f"before must be pairs or a DiGraph, not {reprlib.repr(given)}")
    for each in given:
        is_ordered = _is_collection(each) and not isinstance(each, Set | Mapping)
        pair = tuple(each) if is_ordered else ()
        if len(pair) != 2:
            raise ParameterError(f"before must hold pairs (a, b), not {reprlib.repr(each)}")
        yield pair


def _is_collection(value: Any) -> bool:
    is_scalar = isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar
