"""Score, on one core, beside NumPy, an exact solver and loops in Numba."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from functools import partial
from operator import methodcaller
from typing import Any

import numba
import numpy as np
from dimod import BQM, ExactSolver
from pytoulbar2 import CFN
from qubolite import qubo
from qubolite.solving import brute_force
from threadpoolctl import threadpool_info, threadpool_limits

import combgen
from combgen import Array, Cursor, Score
from peer import Peer
from timing import Work, costs, faster, row

RNG = np.random.default_rng(0)
BRGC, lowest = combgen.get("brgc", n=30), Score.lowest


def bits(n: int) -> Any:
    return combgen.get("brgc", n=n)


def gaussian(n: int) -> Array:
    return RNG.normal(size=(n, n))


def spin_glass(n: int) -> Array:
    return np.triu(RNG.choice([-1, 1], (n, n)), 1)


def ours(call: Callable[[Score], Any], code: Any, q: Array | None = None, **more: Any) -> Work:
    """The whole job: making the score, and one call. It counts by objects."""

    def work() -> int:
        call(Score(code, quadratic=q, **more))
        return code.count

    return work


def in_blocks(q: Array, reduce: Callable[[Array], Any] = np.min, tail: int = 12) -> Work:
    """NumPy scores 32 x 4,096 strings by one matrix product. Its time an object suits any code."""

    def strings(m: int) -> Array:
        return (np.arange(1 << m)[:, None] >> np.arange(m) & 1).astype(float)

    def work() -> int:
        heads, tails = strings(len(q) - tail), strings(tail)
        a = (heads @ q[tail:, tail:] * heads).sum(1)
        b = (tails @ q[:tail, :tail] * tails).sum(1)
        left = np.c_[heads @ (q + q.T)[tail:, :tail], a, np.ones(len(a))]
        right = np.c_[tails, np.ones(len(b)), b].T.copy()
        for i in range(0, len(left), 32):
            reduce(left[i : i + 32] @ right)
        return 1 << len(q)

    return work


def toulbar2(q: Array, values: tuple[int, int] = (0, 1), decimals: int = 6) -> int:
    problem, v = CFN(resolution=decimals), np.array(values)
    for i in range(len(q)):
        problem.AddVariable(f"x{i}", range(2))
        problem.AddFunction([i], (q[i, i] * v * v).tolist())
    for i, j in np.argwhere(np.triu(q, 1)).tolist():
        problem.AddFunction([i, j], (q[i, j] * np.outer(v, v)).ravel().tolist())
    problem.Solve()
    return 1 << len(q)


def qubolite(q: Array) -> int:
    brute_force(qubo(q), max_threads=1)
    return 1 << len(q)


def dimod(q: Array) -> int:
    ExactSolver().sample(BQM(q, "BINARY"))
    return 1 << len(q)


@numba.njit
def least_assignment(walk: Cursor, flow: Array, distance: Array) -> float:
    """Both matrices are symmetric, with zero diagonals."""
    p, total, best = walk.view, 0.0, 0.0
    for i in walk.changes(1 << 24):
        a, b, change = p[i], p[i + 1], 0.0
        for k in range(len(p)):
            change += (flow[i, k] - flow[i + 1, k]) * (distance[a, p[k]] - distance[b, p[k]])
        total += 2 * (change + 2 * flow[i, i + 1] * distance[a, b])
        best = min(best, total)
    return best


@numba.njit
def least_tree(walk: Cursor, q: Array) -> float:
    """q is symmetric, with a zero diagonal."""
    tree, total, best = walk.view, 0.0, 0.0
    for removed, added in walk.changes():
        for edge in tree:
            total += 2 * (q[added, edge] - q[removed, edge])
        total += 2 * q[removed, added]
        best = min(best, total)
    return best


def symmetric(n: int) -> Array:
    upper = np.triu(gaussian(n), 1)
    return upper + upper.T


def against_numpy() -> None:
    q, q100, spins = gaussian(30), gaussian(100), {"values": (-1, 1)}
    median, edges = np.trace(q) / 4 + q.sum() / 4, np.linspace(-60, 60, 101)
    ones, squares = np.ones((30, 30)), np.outer(*[RNG.random(30)] * 2)
    half, few = (combgen.get("combinations", n=n, k=k) for n, k in [(40, 20), (100, 5)])
    middle, digits = (
        combgen.get("middle_levels", n=19),
        combgen.get("mixed_radix", radices=[3] * 20),
    )
    hundred, negative = methodcaller("lowest", 100), methodcaller("count", high=0)
    for name, work, target in [
        ("lowest, brgc, n = 30", ours(lowest, BRGC, q), 150),
        ("highest", ours(Score.highest, BRGC, q), 150),
        ("lowest(100)", ours(hundred, BRGC, q), None),
        ("lowest, whole numbers", ours(lowest, BRGC, np.rint(100 * q)), 150),
        ("lowest, a ±1 spin glass", ours(lowest, BRGC, spin_glass(30), **spins), 150),
        ("lowest(100), 155 million tied", ours(hundred, BRGC, ones, **spins), None),
        ("lowest, number partitioning", ours(lowest, BRGC, squares, **spins), None),
        ("lowest, middle_levels, n = 19", ours(lowest, middle, gaussian(39)), 150),
        ("lowest, 3 values in 20 places", ours(lowest, digits, gaussian(20)), 50),
        ("the same, with pairs", ours(lowest, digits, gaussian(20), pairs=gaussian(3)), 50),
        ("lowest, 5 of 100", ours(lowest, few, q100), None),
        ("count below the median, 5 of 100", ours(negative, few, q100), None),
        ("count below the median, n = 30", ours(negative, BRGC, q, constant=-median), 10),
        ("histogram, 100 bins", ours(methodcaller("histogram", edges), BRGC, q), None),
        ("log_partition", ours(methodcaller("log_partition", 1), BRGC, q), 10),
        ("log_partition, beta = 100", ours(methodcaller("log_partition", 100), BRGC, q), 10),
        ("moments", ours(methodcaller("moments", 1), BRGC, q), 4),
        ("count of a linear score, 20 of 40", ours(negative, half, linear=q100[0, :40]), 200),
    ]:
        faster(f"{name}: against NumPy", work, in_blocks(q), target, repeat=3)
    glass = spin_glass(28)
    as_bits = 4 * glass - 2 * np.diag(glass.sum(0) + glass.sum(1))
    counted = in_blocks(as_bits.astype(float), lambda e: np.bincount((e.ravel() + 999).astype(int)))
    levels = ours(Score.levels, bits(28), glass, **spins)
    faster("levels of a ±1 spin glass, n = 28: against NumPy with bincount", levels, counted, 5, 3)


def against_solvers() -> None:
    def dense(n: int) -> Array:
        return np.triu(gaussian(n))

    def sparse(n: int) -> Array:
        return dense(n) * (RNG.random((n, n)) < 4 / n + np.eye(n))

    for solver, draw, n, target in [
        (toulbar2, dense, 40, 10),
        (toulbar2, dense, 50, None),
        (toulbar2, sparse, 30, None),
        (toulbar2, sparse, 40, None),
        (toulbar2, sparse, 60, None),
        (qubolite, dense, 28, None),
        (dimod, dense, 20, None),
    ]:
        q, name = draw(n), f"lowest, {draw.__name__}, n = {n}: against {solver.__name__}"
        faster(name, ours(lowest, bits(n), q), partial(solver, q), target, 1 if n == 50 else 3)
    glass = spin_glass(36)
    works = ours(lowest, bits(36), glass, values=(-1, 1)), partial(toulbar2, glass, (-1, 1), 0)
    faster("a ±1 spin glass, n = 36: against toulbar2", *works, 500, 1)


def against_numba() -> None:
    orders, flow, distance = combgen.get("permutations", n=12), symmetric(12), symmetric(12)
    trees = combgen.get("spanning_trees", edges=list(itertools.combinations(range(9), 2)))
    q = symmetric(36)

    def assignments() -> int:
        least_assignment(orders.walk(), flow, distance)
        return 1 << 24

    def all_trees() -> int:
        least_tree(trees.walk(), q)
        return trees.count

    work = ours(lowest, orders, flow, pairs=distance)
    faster("quadratic assignment, n = 12: against Numba", work, assignments, 30)
    faster("the spanning trees of K9: against Numba", ours(lowest, trees, q), all_trees, 1)


def fixed_costs_and_cores() -> None:
    q = gaussian(10)
    costs(
        "lowest of 1,024 objects: of NumPy", ours(lowest, bits(10), q), in_blocks(q, tail=5), None
    )
    for call, n, arguments in ("lowest", 60, ()), ("count", 35, (0,)), ("log_partition", 35, (1,)):
        q = np.random.default_rng(1).normal(size=(n, n))  # with this, each takes a few seconds
        one, two = (ours(methodcaller(call, *arguments, jobs=j), bits(n), q) for j in (1, 2))
        faster(f"{call}, n = {n}: two cores against one", two, one, 1.7, 2)


def run(peer: Peer) -> None:
    kernels = {each.get("architecture") for each in threadpool_info() if each["user_api"] == "blas"}
    row(f"threads of BLAS, whose kernel is {', '.join(map(str, kernels))}", 1, "at most", None, "")
    with threadpool_limits(1):
        against_numpy()
        against_numba()
        fixed_costs_and_cores()
        against_solvers()
