"""The terms of a score, as integers.

Unless all the numbers are whole, each term is rounded once, to a grid so coarse that any sum of
terms is exact as a float. So a score is the same in any order of adding, and on any machine.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from combgen._protocols import Array
from combgen._score.arguments import exactly, is_finite, is_whole
from combgen._support.errors import ParameterError

LIMIT = 1 << 62  # every score, in units of the grid, is nearer to 0 than this
MOST_FEATURES = 2500  # in a table of all their pairs


class Terms:
    """A *feature* is an entry at a place. A score has a term for each feature and each two.

    A subset is scored as bits, one for each element.
    """

    def __init__(
        self, width: int, alphabet: int, of_subsets: bool, given: dict[str, Array]
    ) -> None:
        self.width, self.alphabet, self.of_subsets = width, alphabet, of_subsets
        self.is_whole = all(map(is_whole, given.values()))
        try:
            floats = {name: numbers.astype(float) for name, numbers in given.items()}
            bound, terms = self._sizes(floats)
        except OverflowError:
            bound = math.inf
        largest = max(abs(each).max(initial=0) for each in floats.values()) if bound < LIMIT else 0
        if not max(bound, largest) < (LIMIT * (1 - 1e-9) if self.is_whole else 1e307):
            cause = "whole numbers are exact, below 2**62" if self.is_whole else "it is a float"
            raise ParameterError(f"a score may overflow, as {cause}: scale the numbers down")
        self.exponent, self.tolerance = 0, 0.0
        if not self.is_whole:
            self.exponent = max(math.frexp(bound)[1] - 52, -1074)
            # Two scores that tie in decimals each have the grid's error, and that of the numbers.
            short = sum(float(np.finfo(x.dtype).eps) for x in given.values() if _is_short_float(x))
            self.tolerance = math.ldexp(2 * terms + 4, self.exponent) + 3 * bound * short
        self.bound = math.ldexp(bound, -self.exponent)
        dtype = np.int64 if self.is_whole else float
        own = self.numbers = {name: each.astype(dtype) for name, each in given.items()}
        self._linear, self._values, self._pairs = map(own.get, ("linear", "values", "pairs"))
        self._quadratic = own["quadratic"] if np.any(own.get("quadratic", 0)) else None
        self.is_linear = self._quadratic is None
        self.constant = int(self._rounded(own["constant"]))

    def _sizes(self, given: dict[str, Array]) -> tuple[float, int]:
        """Return a bound on the sum of the terms' sizes, and how many terms can be rounded."""
        value = abs(given["values"]).max(initial=0) if "values" in given else self.alphabet - 1.0
        linear, quadratic = (abs(given.get(name, np.zeros(0))) for name in ("linear", "quadratic"))
        with np.errstate(over="ignore", invalid="ignore"):
            linear = linear.max(axis=1, initial=0) if linear.ndim == 2 else linear * value
            pair = abs(given["pairs"]).max(initial=0) if "pairs" in given else value * value
            bound = abs(given["constant"]) + linear.sum() + (quadratic * pair).sum()
        return float(bound), 1 + int(np.count_nonzero(linear) + np.count_nonzero(quadratic))

    # From integers to scores, and back

    def scores(self, units: Any) -> Any:
        return units if self.is_whole else np.ldexp(units, self.exponent)

    def least_unit(self, low: Any) -> int:
        """Return the least integer that counts as at least `low`."""
        if not is_finite(np.asarray(low)):
            return LIMIT if low > 0 else -LIMIT
        units = (exactly(low) - Fraction(self.tolerance)) / Fraction(2) ** self.exponent
        return max(-LIMIT, min(math.ceil(units), LIMIT))

    def greatest_unit(self, high: Any) -> int:
        return -self.least_unit(-exactly(high) if is_finite(np.asarray(high)) else -high)

    # The terms

    def value_of(self, entries: Array) -> Array:
        return entries.astype(np.int64) if self._values is None else self._values[entries]

    def _rounded(self, terms: Any) -> Any:
        return terms if self.is_whole else np.rint(np.ldexp(terms, -self.exponent)).astype(np.int64)

    def _linear_terms(self, places: Array, entries: Array) -> Any:
        if self._linear is None:
            return np.zeros(np.broadcast(places, entries).shape, np.int64)
        if self._linear.ndim == 2:
            return self._rounded(self._linear[places, entries])
        return self._rounded(self._linear[places] * self.value_of(entries))

    def _factor(self, s: Array, t: Array) -> Any:
        if self._pairs is not None:
            return self._pairs[s, t]
        values = self.value_of(s)
        return (values if self.is_whole else values.astype(float)) * self.value_of(t)

    def _quadratic_terms(self, i: Array, s: Array, j: Array, t: Array) -> Any:
        assert self._quadratic is not None
        return self._rounded(self._quadratic[i, j] * self._factor(s, t))

    def tables(self, places: Array, entries: Array) -> tuple[Array, Array | None]:
        """Return the terms of some features, and those of each two at different places."""
        single = self._linear_terms(places, entries)
        if self.is_linear:
            return single, None
        double = self._quadratic_terms(places[:, None], entries[:, None], places, entries)
        single = single + double.diagonal()
        double[places[:, None] == places] = 0
        return single, double + double.T

    def gains(self) -> tuple[Array, Array | None]:
        """For subsets, return what each element adds to the empty set, and each two beyond that."""
        i, no, yes = np.arange(self.width), np.array(0), np.array(1)
        single = self._linear_terms(i, yes) - self._linear_terms(i, no)
        if self.is_linear:
            return single, None
        double = np.zeros((self.width,) * 2, np.int64)
        for row in range(self.width):  # one at a time, to save memory
            neither, other, own, both = (
                self._quadratic_terms(i[row], s, i, t) for s in (no, yes) for t in (no, yes)
            )
            own[row], other[row] = both[row], neither[row]
            single[row] += (own - neither).sum()
            single += other - neither
            double[row] = both - own - other + neither
        return single, double + double.T

    def as_entries(self, rows: Array) -> Array:
        """Return objects as they are scored."""
        if not self.of_subsets:
            return rows
        bits = np.zeros((len(rows), self.width), np.int8)
        bits[np.arange(len(rows))[:, None], rows] = 1
        return bits

    def as_objects(self, entries: Array) -> Array:
        if self.of_subsets and len(entries):
            return entries.nonzero()[1].reshape(len(entries), -1 if entries.any() else 0)
        return entries

    def of_rows(self, rows: Array) -> Array:
        """Return the score of each object, in units."""
        is_sparse = self.of_subsets and (
            self.is_linear or not self._factor(np.array([0, 0, 1]), np.array([0, 1, 0])).any()
        )
        size = max(1, (1 << 18) // max(rows.shape[1] if is_sparse else self.width, 1))
        score = self._of_elements if is_sparse else self._of_entries
        blocks = (score(rows[at : at + size]) for at in range(0, len(rows), size))
        return np.concatenate([np.zeros(0, np.int64), *blocks])

    def _of_elements(self, rows: Array) -> Any:
        """Score subsets whose elements alone have quadratic terms."""
        absent = self._linear_terms(np.arange(self.width), np.array(0))
        return self._sum(rows, np.ones_like(rows)) + (absent.sum() - absent[rows].sum(axis=1))

    def _of_entries(self, rows: Array) -> Any:
        return self._sum(np.arange(self.width)[None], self.as_entries(rows))

    def _sum(self, places: Array, entries: Array) -> Any:
        units = self.constant + self._linear_terms(places, entries).sum(axis=1)
        for i in range(0 if self.is_linear else places.shape[1]):
            one = places[:, i, None], entries[:, i, None]
            units += self._quadratic_terms(*one, places, entries).sum(axis=1)
        return units


def _is_short_float(numbers: Array) -> bool:
    return numbers.dtype.kind == "f" and numbers.dtype.itemsize < 8 and not is_whole(numbers)
