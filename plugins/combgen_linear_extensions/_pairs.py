"""Taking the pairs from the user, and refusing a cycle."""

from __future__ import annotations

import reprlib
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any, TypeAlias

import combgen
from combgen import ParameterError

Pairs: TypeAlias = tuple[tuple[int, int], ...]


def as_before(given: Any, code: Any) -> Pairs:
    """Return pairs, or a networkx DiGraph, as pairs in order, each once."""
    pairs = combgen.index_pairs("before", given, code.n, directed=True)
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
