"""Sums of the weights exp(-beta * score), kept relative to the heaviest so that none overflows."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

import numpy as np

from combgen._protocols import Array

Pair: TypeAlias = "tuple[int, Array]"  # `Weights` as a journal keeps them


class Weights(NamedTuple):
    """For one beta."""

    reference: int  # the score, in units, whose weight counts as 1
    # The sum of the weights. For moments, a matrix: the weighted sums of the products of each two
    # of (1, v(x0), v(x1), ...).
    sums: Array


def relative(rate: float, units: Array) -> Array:
    """Return exp(-rate * units). A weight too small to matter is 0, never a slow subnormal."""
    with np.errstate(over="ignore"):
        exponents = units * -rate
    exponents[exponents < -320] = -np.inf
    weights: Array = np.exp(exponents, out=exponents)
    return weights


def with_ones(values: Array) -> Array:
    return np.column_stack((np.ones(len(values)), values))


def added(rates: list[float], parts: Iterable[Iterable[Pair]]) -> list[Weights]:
    """Add up the sums of some parts of a code, each with one for each rate: beta for a unit."""
    total: list[Weights] = []
    for part in parts:
        total = list(map(_sum, rates, total, part)) if total else [Weights(*each) for each in part]
    return total


def _sum(rate: float, a: Pair, b: Pair) -> Weights:
    heavy, light = sorted([Weights(*a), Weights(*b)], key=lambda w: w.reference, reverse=rate < 0)
    scale = relative(rate, np.array([float(light.reference - heavy.reference)]))[0]
    return Weights(heavy.reference, heavy.sums + scale * light.sums)
