"""The examples, beside the tools that their users have now, on one core."""

from __future__ import annotations

import math
import runpy
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

import combgen
from peer import Peer
from timing import Work, faster

ROOT = Path(__file__).parents[1]


def example(name: str, function: str) -> Callable[..., Any]:
    return runpy.run_path(str(ROOT / "examples" / f"{name}.py"))[function]


def installed(name: str) -> ModuleType | None:
    try:
        return import_module(name)
    except ImportError:
        return None


def agreeing(steps: int, ours: Callable[[], Any], theirs: Callable[[], Any]) -> tuple[Work, Work]:
    """Run both once, which compiles them, and check that their answers are the same."""
    np.testing.assert_allclose(ours(), theirs(), rtol=1e-6)

    def work(compute: Callable[[], Any]) -> int:
        compute()
        return steps

    return lambda: work(ours), lambda: work(theirs)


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
    faster("permutation test, 11 and 11: times SciPy", *works, None, repeat=2)


def permanent(thewalrus: ModuleType) -> None:
    ours, matrix = example("permanent", "permanent"), np.random.default_rng(1).random((22, 22))
    works = agreeing(2**21, lambda: ours(matrix), lambda: thewalrus.perm(matrix))
    faster("permanent, 22 x 22: times thewalrus", *works, 1.5, repeat=9)


def run(peer: Peer) -> None:
    for measure, name in (permutation_test, "scipy.stats"), (permanent, "thewalrus"):
        if other := installed(name):
            measure(other)
