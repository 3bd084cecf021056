"""The other families, beside their peers."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import islice

import networkx as nx
import numpy as np
from more_itertools import gray_product
from sympy.combinatorics.graycode import GrayCode
from sympy.utilities.iterables import generate_bell

import combgen
from timing import B, Peer, Work, costs, faster, loop


def changes(code: combgen.Generator) -> Work:
    return loop(lambda: code.cursor().changes(code.count - 1), code.count - 1)


def take_changes(code: combgen.Generator) -> Work:
    out = np.empty_like(code.cursor().take_changes(code.count - 1))
    return lambda: len(code.cursor().take_changes(len(out), out))


def objects(code: combgen.Generator) -> Work:
    return loop(lambda: code, code.count)


def run(peer: Peer) -> None:
    brgc = combgen.get("brgc", n=20)
    combinations = combgen.get("combinations", n=24, k=12)
    permutations = combgen.get("permutations", n=10)
    mixed_radix = combgen.get("mixed_radix", radices=(3, 4, 5, 6, 7, 8, 9, 10), fastest="first")
    for code in (combinations, permutations, mixed_radix):
        costs(f"changes(), {code.name}: in B", changes(code), B, 0.5)
    for code in (combinations, permutations, mixed_radix, brgc):
        costs(f"take_changes, {code.name}: in B", take_changes(code), B, 0.1)

    def sympy_gray() -> Iterable[str]:
        return GrayCode(20).generate_gray()

    def first(items: int, make: Callable[[], Iterable[object]]) -> Work:
        return loop(lambda: islice(make(), items), items)

    as_tuples = first(200_000, lambda: (tuple(map(int, text)) for text in sympy_gray()))
    faster("tuples, brgc: times GrayCode's as tuples", objects(brgc), as_tuples, 10)
    faster("tuples, brgc: times GrayCode's strings", objects(brgc), first(500_000, sympy_gray), 10)
    bell = first(500_000, lambda: generate_bell(10))
    faster("tuples, permutations: times generate_bell", objects(permutations), bell, 10)
    product = first(500_000, lambda: gray_product(*map(range, mixed_radix.params["radices"])))
    faster("tuples, mixed_radix: times gray_product", objects(mixed_radix), product, 10)
    costs("changes(), binary_trees: in B", changes(combgen.get("binary_trees", n=12)), B, 20)
    k7 = nx.complete_graph(7)
    ours, theirs = combgen.get("spanning_trees", edges=k7), lambda: nx.SpanningTreeIterator(k7)
    faster("tuples, K7: times networkx", objects(ours), loop(theirs, 7**5), 20, repeat=2)
