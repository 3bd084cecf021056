"""The base class of families that rank by counting the completions of each prefix."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from combgen._codes.ranked import RankedCode
from combgen._protocols import Object


class PrefixCode(RankedCode):
    """A ranked family in which the objects that begin alike come together.

    Its hooks give `count`, `rank_of` and `object_at`. They pass round a *prefix*: any value
    that sums up the first entries of an object. It may carry large numbers, so that each is
    found from the one before. No hook may alter it.
    """

    @abstractmethod
    def empty_prefix(self) -> Any:
        """Return the prefix of no entries."""

    @abstractmethod
    def choices(self, prefix: Any) -> Sequence[int]:
        """Return the entries that follow a prefix in some object, in the order that they come."""

    @abstractmethod
    def extend(self, prefix: Any, entry: int) -> Any:
        """Return the prefix that has this entry more. It is not called for an object's last."""

    @abstractmethod
    def completions(self, prefix: Any, k: int) -> int:
        """Count the objects in which one of the first `k` choices follows a prefix.

        `k` is from 1 to the number of choices. A rank asks at most once for each entry. An
        unrank asks O(log d) times, for an entry that is d from the nearer end of its choices.
        """

    @property
    def slow_end(self) -> str | None:
        """It is "first", unless a subclass has its own `rank_of` or `object_at`."""
        return "first"

    @cached_property
    def count(self) -> int:
        if not self.width:
            return 1
        prefix = self.empty_prefix()
        return self.completions(prefix, len(self.choices(prefix)))

    def rank_of(self, obj: Object) -> int:
        rank, prefix = 0, self.empty_prefix()
        for i, entry in enumerate(obj):
            if i:
                prefix = self.extend(prefix, obj[i - 1])
            if k := self.choices(prefix).index(entry):
                rank += self.completions(prefix, k)
        return rank

    def object_at(self, rank: int) -> Object:
        entries: list[int] = []
        prefix = self.empty_prefix()
        for _ in range(self.width):
            if entries:
                prefix = self.extend(prefix, entries[-1])
            choices = self.choices(prefix)
            k, passed = self._search(prefix, len(choices), rank)
            entries.append(choices[k])
            rank -= passed
        return tuple(entries)

    def _after_run(self, obj: Object, position: int) -> Object | None:
        """Take the next choice at the last place that has one, and then the first choices."""
        if self._ruleset.slow_end != "first":
            return super()._after_run(obj, position)
        prefix, turn = self.empty_prefix(), None
        for i in range(position + 1):
            if i:
                prefix = self.extend(prefix, obj[i - 1])
            choices = self.choices(prefix)
            if obj[i] != choices[-1]:
                turn = i, prefix, choices[choices.index(obj[i]) + 1]
        if turn is None:
            return None
        place, prefix, entry = turn
        entries = [*obj[:place], entry]
        while len(entries) < self.width:
            prefix = self.extend(prefix, entries[-1])
            entries.append(self.choices(prefix)[0])
        return tuple(entries)

    def _search(self, prefix: Any, size: int, rank: int) -> tuple[int, int]:
        """Return which of `size` choices holds a rank, and the completions of those before it.

        It bisects, but tries near each end first: counts are often cheapest to find there.
        """
        low, high, passed = 0, size, 0  # low <= the answer < high
        while high - low > 1:
            middle = (low + high) // 2
            from_start, from_end = min(2 * low + 1, middle), max(2 * high - size - 1, middle)
            k = from_start if low <= size - high else from_end
            before = self.completions(prefix, k)
            if before <= rank:
                low, passed = k, before
            else:
                high = k
        return low, passed
