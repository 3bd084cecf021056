"""The other families, beside their peers."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import islice

import networkx as nx
from more_itertools import gray_product
from sympy.combinatorics.graycode import GrayCode
from sympy.utilities.iterables import generate_bell

import combgen
from peer import Peer
from timing import Work, faster, loop


def objects(code: combgen.Generator) -> Work:
    return loop(lambda: code, code.count)


def run(peer: Peer) -> None:
    brgc = combgen.get("brgc", n=20)
    permutations = combgen.get("permutations", n=10)
    mixed_radix = combgen.get("mixed_radix", radices=(3, 4, 5, 6, 7, 8, 9, 10), fastest="first")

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
    k7 = nx.complete_graph(7)
    ours, theirs = combgen.get("spanning_trees", edges=k7), lambda: nx.SpanningTreeIterator(k7)
    faster("tuples, K7: times networkx", objects(ours), loop(theirs, 7**5), 20, repeat=2)
