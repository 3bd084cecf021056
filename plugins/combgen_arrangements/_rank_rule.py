# cython: infer_types=True, cdivision=True
# mypy: warn-return-any=False
"""Ranks in 64-bit ints."""

from __future__ import annotations

from typing import Any

from combgen.rank_rule import RankRule


class LehmerRanks(RankRule):
    """An entry's digit is the number of smaller elements that no earlier entry has."""

    def __init__(self, code: Any) -> None:
        self.way = 1 if code.fastest == "last" else -1
        self.slow = 0 if self.way > 0 else code.k - 1
        RankRule.__init__(self, code.k, code.n)

    def rank(self, row: Any, scratch: Any) -> int:
        rank = 0
        for i in range(self.width):
            place = self.slow + self.way * i
            digit, radix = row[place], self.alphabet - place
            for earlier in range(place):
                if row[earlier] == row[place]:
                    return -1
                digit -= row[earlier] < row[place]
            rank = rank * radix + digit + (rank & 1) * (radix - 1 - 2 * digit)
        return rank

    def unrank(self, rank: int, out: Any, scratch: Any) -> None:
        for i in range(self.width - 1, -1, -1):
            place = self.slow + self.way * i
            radix = self.alphabet - place
            rank, turns = rank // radix, rank % radix
            out[place] = turns + (rank & 1) * (radix - 1 - 2 * turns)
        for place in range(self.width - 2, -1, -1):
            digit = out[place]
            for later in range(place + 1, self.width):
                out[later] += out[later] >= digit
