"""A candidate for the notation of a listing, and how well it fits the first lines."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from combgen._cli.notation.headings import (
    is_heading,
    is_worded_count,
    kinds,
    numbers_columns,
    typical_row,
)
from combgen._cli.notation.layouts import Layout, Row
from combgen._cli.notation.spellings import Spelling, Unpadded
from combgen._protocols import Object
from combgen._verify.listing import SAMPLE


def most(part: int, whole: int) -> bool:
    return 2 * part > whole


def counts_up(words: Sequence[str], base: int = 10) -> bool:
    """Tell whether a column numbers the rows, but for a few slips."""
    found = [re.fullmatch(rf"\W*([0-{base - 1}]{{1,64}})(\.0*)?\W*", word) for word in words]
    values = [int(match[1], base) if match else -2 for match in found]
    if len(values) == 1:
        return values[0] in (0, 1)
    return most(len({b for a, b in pairwise(values) if b - a == 1}), len(values) - 1)


class Candidate:
    """What the first lines hold if each has one object, after `skip` columns."""

    flows = False

    def __init__(self, sample: list[Row], spelling: Spelling, skip: int, sure: bool = False):
        self.spelling, self.code = spelling, spelling.code
        self.layout = Layout(skip, True)
        self.headings = self._count_headings(sample)
        self.rows = sample[self.headings :]
        followed = sum(row.goes_on(self.layout.stop(row, spelling)) for row in self.rows)
        self.layout = Layout(skip, sure or 2 * followed >= len(self.rows) > 0)

    @cached_property
    def texts(self) -> list[str]:
        return [self.layout.cut(row, self.spelling) for row in self.rows]

    @cached_property
    def objects(self) -> list[Object | None]:
        return list(map(self.spelling.try_read, self.texts))

    @property
    def members(self) -> int:
        return len(self.objects) - self.objects.count(None)

    @property
    def fits(self) -> bool:
        """Whether most rows hold an object."""
        if isinstance(self.spelling, Unpadded):  # any stray 0 or 1 is one of its objects
            return self.varied and max(map(len, self.texts)) > 1
        return most(self.members, len(self.objects))

    @property
    def varied(self) -> bool:
        """Whether nearly all rows hold an object of their own."""
        return 3 * len(set(self.objects) - {None}) >= 2 * len(self.objects) > 0

    @cached_property
    def sound(self) -> int:
        """The number of objects that are new, and come by a legal step."""
        seen: set[Object | None] = {None}
        total = 0
        for before, obj in pairwise([None, *self.objects]):
            if obj is not None and obj not in seen:
                total += before is None or self.code.change_between(before, obj) is not None
            seen.add(obj)
        return total

    @property
    def flawless(self) -> bool:
        """Whether these rows could begin a right listing."""
        lap = self.objects[: self.code.count]
        once = len(set(lap) - {None}) == len(lap) >= len(self.objects) - 2  # the first, a total
        return self.fits and once and self.sound == len(lap)

    @property
    def score(self) -> tuple[int, int]:
        return self.sound, len(set(self.objects) - {None})

    def column(self, index: int) -> list[str]:
        return [row.words[index] for row in self.rows if 0 <= index < len(row.words)]

    @cached_property
    def stop(self) -> int:
        """The column after a typical object."""
        return self.layout.stop(self.rows[len(self.rows) // 2], self.spelling)

    @property
    def counts_rows(self) -> bool:
        """Whether these objects may be no more than the rows' numbers, decimal or binary."""
        words = self.column(self.layout.skip)
        return self.stop == self.layout.skip + 1 and (counts_up(words) or counts_up(words, 2))

    @cached_property
    def cuts_entries(self) -> bool:
        """Whether a column beside the object looks just like one more entry."""
        skip, stop, row = self.layout.skip, self.stop, self.rows[len(self.rows) // 2]
        if stop - skip < 2 or stop > len(row.words):
            return False
        before = skip and row.gap(skip) == row.gap(skip + 1) and self._is_entry(skip - 1)
        after = self.layout.numbers_follow and stop < len(row.words)
        return bool(
            before or (after and row.gap(stop) == row.gap(stop - 1) and self._is_entry(stop))
        )

    def _is_entry(self, index: int) -> bool:
        words = self.column(index)
        found = [re.fullmatch(r"([0-9]{1,19})(\.0*(e\+00)?)?", word) for word in words]
        small = all(match and int(match[1]) < self.spelling.alphabet for match in found)
        return small and not counts_up(words)

    def _count_headings(self, sample: list[Row]) -> int:
        skip = self.layout.skip
        typical = typical_row(sample)
        for i, row in enumerate(sample):
            if row.raw.startswith(",") and numbers_columns(self.code, row):
                continue
            if is_worded_count(self.code, row, typical):
                continue
            same_start = kinds(row)[:skip] == kinds(typical)[:skip]
            text = self.layout.cut(row, self.spelling)
            if same_start and self.spelling.try_read(text) is not None:
                return i
            if not is_heading(self.code, row, None if row is typical else typical):
                return i
        return len(sample)


class Flow(Candidate):
    """What the first lines hold if every column is an object."""

    flows = True

    def __init__(self, sample: list[Row], spelling: Spelling) -> None:
        self.spelling, self.code, self.layout = spelling, spelling.code, Layout()
        self.headings = 0
        for row in sample:
            if any(spelling.try_read(piece) is not None for piece in row.pieces()[:1]):
                break
            if not is_heading(self.code, row):
                break
            self.headings += 1
        pieces = [piece for row in sample[self.headings :] for piece in row.pieces()[:SAMPLE]]
        self.rows = list(map(Row, pieces[:SAMPLE]))
        self.is_several = len(pieces) > len(sample) - self.headings
