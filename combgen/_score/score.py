"""`Score`: it reads a user's arguments, chooses a way for each call, and words the results."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager
from functools import cached_property
from itertools import pairwise
from random import Random
from typing import Any

import numpy as np

from combgen._codes.code import as_code
from combgen._codes.subsets import SubsetCode
from combgen._items.item_code import ItemPart
from combgen._parallel import tasks
from combgen._parallel.journals.inputs_digest import digest
from combgen._parallel.split import as_code_or_segment
from combgen._protocols import Array
from combgen._ranks.rows import are_rows, check_rows
from combgen._score import bounded, boxes
from combgen._score.arguments import Axis, read, read_list
from combgen._score.diagram import Diagram, diagram_of
from combgen._score.halves import Halves, pays
from combgen._score.run import Run, refuse_above, running
from combgen._score.stream import Stream
from combgen._score.terms import MOST_FEATURES, Terms
from combgen._score.weights import Weights
from combgen._segments.iterators import SharedIterator
from combgen._segments.segment import Segment
from combgen._support.arrays import allocate
from combgen._support.errors import ParameterError, brief
from combgen._support.files import PathLike
from combgen._support.parameters import integer
from combgen._support.pickles import PICKLE_FORMAT, check_format, loader

FEW = 1 << 12  # so many objects are followed sooner than a diagram is made
# More objects than these take years: to follow, to score in blocks, and to search with bounds.
MOST_FOLLOWED, MOST_SCORED, MOST_SEARCHED = 1 << 52, 1 << 58, 1 << 80
# A journal holds this in place of a number of parts. Raise it with any change to how a call is cut
# into tasks, or to what they return.
TASK_LAYOUT = 1


class Score:
    """A linear or quadratic function on a code's objects, and searches through them all.

    >>> import combgen
    >>> score = Score(combgen.get("combinations", n=5, k=2), [3, -1, 4, -1, 5])
    >>> score.lowest(2), score.count(low=4), score((0, 2))
    ([(-2, (1, 3)), (2, (0, 1))], 5, 7)

    An object x has w entries, each below the alphabet a. A `SubsetCode`'s objects are scored as
    bits, so there w is the number of elements and a is 2. The entry s stands for the number v(s).

    If every number given is whole, scores are exact ints. Otherwise they are floats, and one within
    `tolerance` of a bound or an edge counts as equal to it.

    The calls that search, but `between`, take `jobs`, `executor`, `journal` and `progress` as
    `map_reduce` does, except that `jobs` are threads. docs/scores.md says what each call costs.

    Args:
        code: A code, a slice or a segment, plain or over items. Objects go in and come out in its
            own form.
        linear: Of shape (w,), for the sum of `linear[i] * v(x[i])`; or (w, a), for that of
            `linear[i, x[i]]`.
        quadratic: Of shape (w, w), for the sum over all i and j of
            `quadratic[i, j] * v(x[i]) * v(x[j])`.
        pairs: Of shape (a, a). `pairs[x[i], x[j]]` then takes the place of `v(x[i]) * v(x[j])`.
        values: Of shape (a,): v(s) is `values[s]`. By default it is s.
        constant: A number that is added to every score.

    Raises:
        ParameterError: A shape is wrong, a number is not finite, labels do not match the items, or
            a score may overflow.
    """

    def __init__(
        self,
        code: Any,
        linear: Any = None,
        quadratic: Any = None,
        *,
        pairs: Any = None,
        values: Any = None,
        constant: Any = 0,
    ) -> None:
        self._listing = code
        self._translation = code._translation if isinstance(code, ItemPart) else None
        part = code._inner if self._translation else code
        self._code = as_code(part.code if isinstance(part, Segment) else part)
        if pairs is not None and quadratic is None:
            raise ParameterError("pairs goes with quadratic, which gives each two places a weight")
        w, a = self._axes()
        given = [("linear", linear, [[w], [w, a]]), ("quadratic", quadratic, [[w, w]])]
        given += [("pairs", pairs, [[a, a]]), ("values", values, [[a]])]
        self._given = {name: read(name, x, *shapes) for name, x, shapes in given if x is not None}
        self._given["constant"] = read("constant", constant, [])
        self._terms = Terms(w.length, a.length, isinstance(self._code, SubsetCode), self._given)
        self._stream = Stream(part, self._terms)

    def _axes(self) -> tuple[Axis, Axis]:
        code, form = self._code, self._translation and self._translation.form
        places, entries = (
            form if form and form.items_are == x else None for x in ("places", "entries")
        )
        if isinstance(code, SubsetCode):
            return Axis(code.alphabet, entries), Axis(2)
        return Axis(code.width, places), Axis(code.alphabet, entries)

    @property
    def tolerance(self) -> float:
        """A bound on the rounding error of a score, or 0 for whole numbers. Cost: O(1)."""
        return self._terms.tolerance or 0

    def __call__(self, obj: Any) -> Any:
        """Return the score of an object, or an array of them for a 2-D array with one in each row.

        Cost: O(w) for each, or O(w²) if the score is quadratic.
        """
        code, translation = self._code, self._translation
        member = translation.read if translation else code.coerce
        if not are_rows(obj) or (translation and any(map(np.ndim, translation.items[:1]))):
            rows = np.array([member(obj)], code.dtype)
            return self._terms.scores(self._terms.of_rows(rows)).tolist()[0]
        if translation:
            obj = np.array(list(map(member, obj.tolist()))).reshape(len(obj), code.width)
        else:
            check_rows(code, obj)
        return self._terms.scores(self._terms.of_rows(obj.astype(code.dtype)))

    # The best objects

    def lowest(
        self,
        k: int = 1,
        *,
        jobs: int | None = None,
        executor: Any = None,
        journal: PathLike | None = None,
        progress: bool = False,
    ) -> list[tuple[Any, Any]]:
        """Return up to `k` pairs (value, object), the least value first.

        Among equal values the lesser object comes first, compared as indexes.

        Cost: far below one operation an object, where bounds help.
        """
        return self._best(k, 1, jobs, executor, journal, progress)

    def highest(
        self,
        k: int = 1,
        *,
        jobs: int | None = None,
        executor: Any = None,
        journal: PathLike | None = None,
        progress: bool = False,
    ) -> list[tuple[Any, Any]]:
        """As `lowest`, with the greatest value first. Cost: the same."""
        return self._best(k, -1, jobs, executor, journal, progress)

    def _best(self, k: int, sign: int, *options: Any) -> list[tuple[Any, Any]]:
        k, diagram = integer("k", k, 0), self._diagram
        self._refuse_above(None if self._terms.is_linear else MOST_SEARCHED)
        with self._running("lowest" if sign > 0 else "highest", k, *options) as run:
            if not k:
                return []
            if not diagram:
                units, rows = self._stream.best(k, sign, run)
                return self._pairs(sign * units, rows)
            k = min(k, diagram.counts[0])
            allocate((k, diagram.width + 8), "int64")  # which refuses too many
            plan = self._plan if sign > 0 else self._plan.negated
            units, entries = plan.find_least(run).best(k, run)
        return self._pairs(sign * units + self._terms.constant, self._terms.as_objects(entries))

    def _pairs(self, units: Array, rows: Array) -> list[tuple[Any, Any]]:
        objects: Any = map(tuple, rows.tolist())
        if self._translation:
            objects = [self._translation.write(obj) for obj in objects]
        return list(zip(self._terms.scores(units).tolist(), objects, strict=True))

    # Counts

    def count(
        self,
        low: Any = -math.inf,
        high: Any = math.inf,
        *,
        jobs: int | None = None,
        executor: Any = None,
        journal: PathLike | None = None,
        progress: bool = False,
    ) -> int:
        """Return how many objects have a value from `low` to `high`, both included.

        Cost: as `lowest` for a tail, and else a fraction of a nanosecond an object.
        """
        low, high = self._range(low, high)
        self._refuse_range(low, high)
        with self._running("count", (low, high), jobs, executor, journal, progress) as run:
            if low > high:
                return 0
            if self._diagram and not self._halves:
                constant = self._terms.constant
                return self._plan.find_both_bounds(run).count(low - constant, high - constant, run)
            below, up_to = self._counts_below([low, high + 1], run)
        return up_to - below

    def between(self, low: Any = -math.inf, high: Any = math.inf) -> Iterator[tuple[Any, Any]]:
        """Return a lazy iterator over the pairs (value, object) with a value from `low` to `high`.

        Their order is the same each time, but is not the code's.

        Cost: as `count`, and O(w) for each pair.
        """
        low, high = self._range(low, high)
        if not self._terms.is_linear:
            self._refuse_above(MOST_SEARCHED if self._diagram else None)
        blocks = self._between(low, high) if low <= high else ()
        pairs = (pair for block in blocks for pair in self._pairs(*block))
        return SharedIterator(pairs, "this iterator cannot be pickled: call between again")

    def _between(self, low: int, high: int) -> Iterator[tuple[Array, Array]]:
        if not self._diagram:
            yield from self._stream.between(low, high)
            return
        with running(dict) as run:
            plan = self._plan.find_both_bounds(run)
        constant, halves = self._terms.constant, self._halves
        low, high = bounded.within_reach(low - constant, high - constant)
        prefixes: Any = [[]]
        if halves and halves.layer <= plan.first_leaf_layer:
            prefixes = halves.prefixes_of(low, high)
        for units, entries in plan.between(low, high, prefixes):
            yield units + constant, self._terms.as_objects(entries)

    def levels(
        self,
        *,
        jobs: int | None = None,
        executor: Any = None,
        journal: PathLike | None = None,
        progress: bool = False,
    ) -> tuple[Array, Array]:
        """Return each value that occurs, ascending, and how often. The numbers must be whole.

        Cost: below a nanosecond an object, if the values span at most four million.
        """
        if not self._terms.is_whole:
            raise ParameterError("levels needs whole numbers: scale them, or use histogram(edges)")
        if self._halves and not self._halves.layer:
            with self._running("levels", None, jobs, executor, journal, progress):
                units, counts = self._halves.sums[0]
                return units + self._terms.constant, counts.copy()
        self._refuse_above(MOST_SCORED)
        with self._running("levels", None, jobs, executor, journal, progress) as run:
            if self._diagram:
                least, most = self._extremes(run)
                if most - least < bounded.MOST_LEVELS:
                    counts = self._plan.tally(least, most, None, run)
                    return counts.nonzero()[0] + least + self._terms.constant, counts[counts > 0]
            return self._stream.levels(run)

    def histogram(
        self,
        edges: Any,
        *,
        jobs: int | None = None,
        executor: Any = None,
        journal: PathLike | None = None,
        progress: bool = False,
    ) -> Array:
        """Return the counts that `numpy.histogram` gives for these edges, which may be infinite.

        Cost: about a nanosecond an object.
        """
        edges = read_list("edges", edges)
        if edges.size < 2 or (edges[1:] < edges[:-1]).any():
            raise ParameterError(f"edges must be two or more, ascending, not {brief(edges)}")
        cuts = [*map(self._terms.least_unit, edges[:-1]), self._terms.greatest_unit(edges[-1]) + 1]
        if not self._halves:
            self._refuse_above(MOST_SCORED)
        with self._running("histogram", cuts, jobs, executor, journal, progress) as run:
            counts = [b - a for a, b in pairwise(self._counts_below(cuts, run))]
        return np.array(counts, np.int64 if sum(counts) < 1 << 63 else object)

    def _counts_below(self, cuts: list[int], run: Run) -> list[int]:
        if not self._diagram:
            return self._stream.counts_below(cuts, run)
        cuts = [bounded.within_reach(cut - self._terms.constant, 0)[0] for cut in cuts]
        if self._halves:
            return self._halves.counts_below(cuts, run)
        least, most = self._extremes(run)
        shifted = np.array([*cuts, most + 1], np.int64).clip(least, most + 1) - least
        if most - least < 1 << 12:  # it is quicker to count each level
            below = np.append(0, self._plan.tally(least, most, None, run).cumsum())[shifted]
        else:
            below = self._plan.tally(least, most, shifted, run).cumsum()
        return list(below[:-1].tolist())

    def _range(self, low: Any, high: Any) -> tuple[int, int]:
        ends = read_list("low", low), read_list("high", high)
        if ends[0].ndim or ends[1].ndim:
            raise ParameterError(f"low and high must be numbers, not {brief((low, high))}")
        return self._terms.least_unit(ends[0][()]), self._terms.greatest_unit(ends[1][()])

    def _extremes(self, run: Run) -> tuple[int, int]:
        """Return the least score and the greatest, without the constant."""
        plan = self._plan.find_both_bounds(run)
        least, negated = (int(each.best(1, run.aside())[0][0]) for each in (plan, plan.negated))
        return least, -negated

    # Weights

    def log_partition(
        self,
        beta: Any,
        *,
        jobs: int | None = None,
        executor: Any = None,
        journal: PathLike | None = None,
        progress: bool = False,
    ) -> Any:
        """Return the log of the sum of `exp(-beta * value)`; an array for a row of betas.

        Cost: for each beta, a fraction of a nanosecond an object.
        """
        betas = read_list("beta", beta).astype(float)
        found = self._weights(betas.ravel(), False, jobs, executor, journal, progress)
        logs = [
            math.log(sums[0, 0]) - each * float(self._terms.scores(reference))
            for each, (reference, sums) in zip(betas.ravel().tolist(), found, strict=True)
        ]
        return np.array(logs) if betas.ndim else logs[0]

    def moments(
        self,
        beta: Any,
        *,
        jobs: int | None = None,
        executor: Any = None,
        journal: PathLike | None = None,
        progress: bool = False,
    ) -> tuple[Array, Array]:
        """Return the means of `v(x[i])` and of `v(x[i]) * v(x[j])`, under the weights of `beta`.

        They have the shapes (w,) and (w, w), and a weight is `exp(-beta * value)`.

        Cost: two or three times that of `log_partition`.
        """
        betas = read("beta", beta, []).astype(float)[None]
        ((_, sums),) = self._weights(betas, True, jobs, executor, journal, progress)
        return sums[0, 1:] / sums[0, 0], (sums + sums.T)[1:, 1:] / (2 * sums[0, 0])

    def _weights(self, betas: Array, moments: bool, *options: Any) -> list[Weights]:
        if not np.isfinite(betas).all():
            raise ParameterError("beta must be finite: lowest and highest give its limits")
        if not self._stream.part:
            raise ParameterError(f"{self._listing} has no objects to weigh")
        self._refuse_above(MOST_SCORED)
        with np.errstate(over="ignore"):  # a rate is beta for one unit
            rates = np.ldexp(betas, self._terms.exponent).clip(-1e300, 1e300).tolist()
        diagram, terms = self._diagram, self._terms
        fits = diagram and terms.bound < 1 << 52 and len(diagram.place) <= MOST_FEATURES
        cuts = boxes.cuts_for(diagram) if diagram and fits else None
        with self._running("moments" if moments else "log_partition", betas, *options) as run:
            if not (diagram and cuts):
                return self._stream.sums(rates, moments, run) if rates else []
            least, most = self._extremes(run)
            bests = [least if rate >= 0 else most for rate in rates]
            found = boxes.Boxes(diagram, terms, cuts).sums(rates, bests, moments, run)
        return [Weights(reference + terms.constant, sums) for reference, sums in found]

    # The ways to go through the code

    @cached_property
    def _diagram(self) -> Diagram | None:
        code, terms = self._code, self._terms
        if self._stream.part is not code or terms.bound >= bounded.MOST_UNITS:
            return None
        if code.count_is_quick and code._ruleset.count_up_to(FEW) <= FEW:
            return None
        diagram = diagram_of(code, terms.width, terms.alphabet, terms.of_subsets)
        if not diagram or diagram.counts[0] == 1:
            return None
        # With up to four ones among hundreds of bits, stepping through the code is quicker.
        is_thick = diagram.width**4 <= max(diagram.counts[0], 1 << 28)
        if terms.is_linear:
            return diagram if is_thick or diagram.counts[0] > 1 << 30 else None
        return diagram if is_thick and len(diagram.place) <= MOST_FEATURES else None

    @cached_property
    def _plan(self) -> bounded.Plan:
        assert self._diagram
        return bounded.Plan(self._diagram, self._terms)

    @cached_property
    def _halves(self) -> Halves | None:
        if not (self._terms.is_linear and (diagram := self._diagram)):
            return None
        if self._terms.bound > 1 << 16 and diagram.counts[0] < MOST_SCORED and not pays(diagram):
            return None
        halves = Halves(diagram, self._terms.tables(diagram.place, diagram.entry)[0])
        return halves if halves.earlier_paths <= 1 << 36 else None

    def _refuse_above(self, most: int | None) -> None:
        part, rules = self._stream.part, self._code._ruleset
        if self._diagram:
            refuse_above(most or self._diagram.counts[0], self._diagram.counts[0], part)
        elif part is not self._code:
            refuse_above(MOST_FOLLOWED, part._extent if isinstance(part._extent, int) else 0, part)
        else:
            slow = rules.count_may_be_slow
            count = rules.count_at_least if slow else rules.count_up_to(MOST_FOLLOWED)
            refuse_above(MOST_FOLLOWED, count, part)

    def _refuse_range(self, low: int, high: int) -> None:
        """Bounds help only if the range ends in a tail: beyond all of some random objects."""
        if self._halves:
            return
        self._refuse_above(None if self._terms.is_linear else MOST_SEARCHED)
        if self._diagram and self._diagram.counts[0] > MOST_SCORED:
            rng = Random(0)
            units = self._terms.of_rows(np.array([self._code.random(rng) for _ in range(200)]))
            if any(units.min() < cut <= units.max() for cut in (low, high + 1)):
                self._refuse_above(MOST_SCORED)

    def _running(self, call: str, arguments: object, *options: Any) -> AbstractContextManager[Run]:
        def identity() -> dict[str, Any]:
            part, given = as_code_or_segment(self._stream.part), self._terms.numbers
            run = tasks.identity(part, f"Score.{call}", TASK_LAYOUT)
            return {**run, "inputs": digest((given, self.tolerance, arguments))}

        return running(identity, *options)

    def __repr__(self) -> str:
        return f"<Score on {self._listing}>"

    def __reduce__(self) -> tuple[Any, ...]:
        given = {key: (x.ravel().tolist(), x.dtype.str, x.shape) for key, x in self._given.items()}
        return load_score, (PICKLE_FORMAT, self._listing, given)


@loader
def load_score(version: int, code: Any, given: dict[str, Any]) -> Score:
    check_format(version, PICKLE_FORMAT, "the pickled score")
    arrays = {key: np.array(x, dtype).reshape(shape) for key, (x, dtype, shape) in given.items()}
    return Score(code, **arrays)
