"""The examples, beside the tools that their users have now, on one core."""

from __future__ import annotations

import math
import runpy
import subprocess
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any
from unittest import mock

import networkx as nx
import numpy as np

import combgen
from peer import Peer
from timing import Work, costs, faster

ROOT = Path(__file__).parents[1]
BY_HAND = "a957d91"  # a commit whose examples have their own loops over change_batches


def example(name: str, function: str) -> Callable[..., Any]:
    return runpy.run_path(str(ROOT / "examples" / f"{name}.py"))[function]


def installed(name: str) -> ModuleType | None:
    try:
        return import_module(name)
    except ImportError:
        return None


def by_hand(name: str) -> ModuleType | None:
    """Return that commit's example, if git has it."""
    words = ["git", "-C", str(ROOT), "show", f"{BY_HAND}:examples/{name}.py"]
    try:
        source = subprocess.run(words, check=True, capture_output=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return None
    module = ModuleType(name)
    exec(source, vars(module))
    return module


def agreeing(steps: int, ours: Callable[[], Any], theirs: Callable[[], Any]) -> tuple[Work, Work]:
    """Run both once, which compiles them, and check that their answers are the same."""
    np.testing.assert_allclose(ours(), theirs(), rtol=1e-6)

    def work(compute: Callable[[], Any]) -> int:
        compute()
        return steps

    return lambda: work(ours), lambda: work(theirs)


def qubo(qubolite: ModuleType) -> None:
    solve, q = example("qubo", "solve"), np.triu(np.random.default_rng(1).normal(size=(26, 26)))
    works = agreeing(
        2**26,
        lambda: solve(q)[0],
        lambda: qubolite.solving.brute_force(qubolite.qubo(q), max_threads=1).energy,
    )
    faster("QUBO, 26 variables: times qubolite", *works, 3, repeat=3)


def permutation_test(stats: ModuleType) -> None:
    p_value = example("permutation_test", "p_value")
    samples = np.random.default_rng(1).normal(size=(2, 11))

    def difference(a: combgen.Array, b: combgen.Array, axis: int) -> combgen.Array:
        return a.mean(axis) - b.mean(axis)

    works = agreeing(
        math.comb(22, 11),
        lambda: p_value(*samples),
        lambda: stats.permutation_test(samples, difference, n_resamples=np.inf).pvalue,
    )
    faster("permutation test, 11 and 11: times SciPy", *works, 1000, repeat=2)


def permanent(thewalrus: ModuleType) -> None:
    ours, matrix = example("permanent", "permanent"), np.random.default_rng(1).random((22, 22))
    works = agreeing(2**21, lambda: ours(matrix), lambda: thewalrus.perm(matrix))
    faster("permanent, 22 x 22: times thewalrus", *works, 1.5, repeat=9)


def bisection(old: ModuleType) -> None:
    bisect, graph = example("bisection", "bisect"), nx.karate_club_graph().subgraph(range(30))
    masks = old.neighbour_masks(graph)
    with mock.patch("os.cpu_count", return_value=1):
        works = agreeing(math.comb(30, 15), lambda: bisect(graph)[0], lambda: old.bisect(masks)[0])
        costs("bisection, 30 nodes: of a loop over change_batches", *works, 1.5, repeat=3)


def ising(old: ModuleType) -> None:
    density, code = example("ising", "density"), combgen.get("middle_levels", n=12)
    lattice = old.lattice(5, 5)
    works = agreeing(
        code.count,
        lambda: density(5, 5),
        lambda: combgen.map_reduce(code, lambda s: old.by_changes(lattice, s), np.add, parts=64),
    )
    costs("Ising, 5 x 5: of a loop over change_batches", *works, 1.5)


def run(peer: Peer) -> None:
    for measure, other in (
        (qubo, installed("qubolite")),
        (permutation_test, installed("scipy.stats")),
        (permanent, installed("thewalrus")),
        (bisection, by_hand("bisection")),
        (ising, by_hand("ising")),
    ):
        if other:
            measure(other)
