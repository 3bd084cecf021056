"""The calls of a `Score` on any code or segment, which is followed step by step."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from itertools import starmap
from typing import Any, TypeAlias

import numpy as np

from combgen._cursor.stepping.replay import checked
from combgen._cursor.stepping.state import State
from combgen._parallel import tasks
from combgen._parallel.split import as_code_or_segment
from combgen._protocols import Array
from combgen._score.bounded import least_of
from combgen._score.halves import merged
from combgen._score.run import Run
from combgen._score.terms import MOST_FEATURES, Terms
from combgen._score.weights import Pair, Weights, added, relative, with_ones
from combgen._segments.segment import Segment
from combgen._support.arrays import rows_per_block

follow: Any = None  # if nothing is compiled
with suppress(ImportError):
    from combgen._score.follow import follow

# Some consecutive scores, in units, and a function that returns their objects as rows.
Block: TypeAlias = "tuple[Array, Callable[[], Array]]"


class Stream:
    def __init__(self, part: Any, terms: Terms) -> None:
        self.part, self.terms = part, terms
        self.code: Any = part.code if isinstance(part, Segment) else part

    def blocks(self, part: Any) -> Iterator[Block]:
        code, size = self.code, 4 * rows_per_block(self.code.width)
        if self._tables is None:
            for rows in part.batches(size):
                yield self.terms.of_rows(rows), partial(np.asarray, rows)
        elif part:
            rows = np.array([part.first], code.dtype)
            scores, state = self.terms.of_rows(rows), State(code._change_form)
            yield scores, partial(np.asarray, rows)
            state.load(part.first, 0)
            step = 0 if self.terms.of_subsets else code.alphabet
            features = np.arange(code.width, dtype=np.int64) * step + rows[0]
            for changes in part.change_batches(size):
                start = tuple((np.sort(features) % code.alphabet).tolist())
                score, scores = scores[-1], np.empty(len(changes), np.int64)
                steps = checked(code, changes)
                if follow(state, steps, step, features, *self._tables, score, scores) < len(scores):
                    code.replay(start, changes)  # which says what is wrong
                yield scores, partial(code.replay, start, changes)

    @cached_property
    def _tables(self) -> tuple[Array, Array] | None:
        """The terms that `follow` reads, if it can serve."""
        terms, kind = self.terms, self.code._ruleset.compiled_kind
        count = terms.width * (1 if terms.of_subsets else terms.alphabet)
        is_small = 0 < count <= (1 << 22 if terms.is_linear else MOST_FEATURES)
        if not (follow and kind and is_small) or (terms.of_subsets and kind != "exchange"):
            return None
        features = np.divmod(np.arange(count), terms.alphabet)
        single, double = terms.gains() if terms.of_subsets else terms.tables(*features)
        double = np.zeros((0, 1), np.int64) if double is None else np.ascontiguousarray(double)
        return single.view(np.uint64), double.view(np.uint64)

    def _map(self, work: Callable[[Any], Any], run: Run) -> Iterator[Any]:
        if not run.is_shared:
            return iter([work(self.part)])
        part = as_code_or_segment(self.part)
        parts = min(tasks.default_parts(part), 256)
        return run.map(work, tasks.segments_of(part, parts, run.journal))

    # The calls. Each has a part for one segment.

    def best(self, k: int, sign: int, run: Run) -> tuple[Array, Array]:
        found = self._nothing()
        for more in self._map(partial(self._best_in, k, sign), run):
            found = least_of(k, found, more)
        return found

    def _best_in(self, k: int, sign: int, part: Any) -> tuple[Array, Array]:
        found, waiting, bound = self._nothing(), [], 1 << 62
        for scores, rows in self.blocks(part):
            if (wanted := np.flatnonzero(sign * scores <= bound)).size:
                values = sign * scores[wanted]
                if len(values) > k:
                    wanted = wanted[values <= np.partition(values, k - 1)[k - 1]]
                waiting.append((sign * scores[wanted], rows()[wanted]))
                if sum(len(values) for values, _ in waiting) >= k:
                    found, waiting = least_of(k, found, *waiting), []
                    bound = found[0][-1]
        return least_of(k, found, *waiting)

    def _nothing(self) -> tuple[Array, Array]:
        return np.zeros(0, np.int64), np.zeros((0, self.code.width), np.int64)

    def between(self, low: int, high: int) -> Iterator[tuple[Array, Array]]:
        for scores, rows in self.blocks(self.part):
            if (wanted := (scores >= low) & (scores <= high)).any():
                yield scores[wanted], rows()[wanted]

    def counts_below(self, cuts: list[int], run: Run) -> list[int]:
        found = self._map(partial(self._below_in, cuts), run)
        return [int(sum(counts)) for counts in zip(*found, strict=True)]

    def _below_in(self, cuts: list[int], part: Any) -> Array:
        counts = np.zeros(len(cuts), np.int64)
        for scores, _ in self.blocks(part):
            if len(cuts) <= 8:
                counts += [np.count_nonzero(scores < cut) for cut in cuts]
            else:
                counts += np.sort(scores).searchsorted(cuts)
        return counts

    def levels(self, run: Run) -> tuple[Array, Array]:
        return _all_merged(self._map(self._levels_in, run))

    def _levels_in(self, part: Any) -> tuple[Array, Array]:
        return _all_merged(np.unique(scores, return_counts=True) for scores, _ in self.blocks(part))

    def sums(self, rates: list[float], moments: bool, run: Run) -> list[Weights]:
        return added(rates, self._map(partial(self._sums_in, rates, moments), run))

    def _sums_in(self, rates: list[float], moments: bool, part: Any) -> list[Pair]:
        def of_block(scores: Array, rows: Callable[[], Array]) -> Iterator[Weights]:
            if moments:
                values = with_ones(self.terms.value_of(self.terms.as_entries(rows())))
            for rate in rates:
                best = int(scores.min() if rate >= 0 else scores.max())
                weights = relative(rate, (scores - best).astype(float))
                sums = values.T * weights @ values if moments else weights.sum()[None, None]
                yield Weights(best, sums)

        return [(best, sums) for best, sums in added(rates, starmap(of_block, self.blocks(part)))]


def _all_merged(parts: Iterator[tuple[Array, Array]]) -> tuple[Array, Array]:
    """Merge values and their counts, whenever as many wait as are merged already."""
    found, waiting = [(np.zeros(0, np.int64),) * 2], 0
    for part in parts:
        found.append(part)
        if (waiting := waiting + len(part[0])) > len(found[0][0]):
            found, waiting = [merged(*map(np.concatenate, zip(*found, strict=True)))], 0
    return merged(*map(np.concatenate, zip(*found, strict=True)))
