"""Codes that take each way of pruning, and what a prune does to a list."""

import attrs

import combgen
from combgen_constrained_subsets import ConstrainedSubsets
from support import reflected


def pruned(listing, at, position, slow_end):
    """Return what `prune` gives at a place of a listing, and the place that it leads to."""
    width = len(listing[at])
    key = range(position + 1) if slow_end == "first" else range(width - 1, position - 1, -1)
    for later in range(at + 1, len(listing)):
        for i in key:
            if listing[later][i] != listing[at][i]:
                return i, later
    return None, at


@attrs.frozen
class Bits(combgen.BitCode):
    name = "bits"
    n: int = combgen.size("The number of bits.", maximum=200)

    @property
    def width(self):
        return self.n


@attrs.frozen
class ByRanks(combgen.RankedCode, Bits):
    """The reflected code, written from right to left."""

    slow_end = "last"

    def rank_of(self, obj):
        rank = 0
        for bit in reversed(obj):
            rank = 2 * rank + (bit ^ rank & 1)
        return rank

    def object_at(self, rank):
        return self.unpack(rank ^ rank >> 1)[::-1]


@attrs.frozen
class ByPrefixes(combgen.PrefixCode, Bits):
    def empty_prefix(self):
        return self.n, 0

    def choices(self, prefix):
        return (1, 0) if prefix[1] else (0, 1)

    def extend(self, prefix, entry):
        return prefix[0] - 1, prefix[1] ^ entry

    def completions(self, prefix, k):
        return k * 2 ** (prefix[0] - 1)


class ListWalker:
    def __init__(self, code, start, backward):
        self.code, self.listing, self.way = code, reflected(code.n), -1 if backward else 1
        self.at = self.listing.index(start)

    def fill(self, out):
        for i in range(len(out)):
            before, self.at = self.current(), (self.at + self.way) % len(self.listing)
            out[i] = self.code.change_between(before, self.current())
        return len(out)

    def end_run(self, position):
        self.at |= 2 ** (self.code.n - 1 - position) - 1
        return True

    def current(self):
        return self.listing[self.at]


@attrs.frozen
class ByWalker(Bits):
    """The reflected code without ranks, so its segments end at landmarks."""

    slow_end, cyclic = "first", True

    @property
    def first(self):
        return (0,) * self.n

    def walker(self, start, backward):
        return ListWalker(self, start, backward)


CODES = {
    "brgc": combgen.get("brgc", n=10),
    "combinations": combgen.get("combinations", n=11, k=5),
    "arrangements": combgen.get("arrangements", n=6, k=4, fastest="last"),
    "mixed_radix": combgen.get("mixed_radix", radices=(3, 200, 3), fastest="first"),
    "constrained_subsets": ConstrainedSubsets(n=12, weights=range(12), limit=20),
    "by ranks": ByRanks(7),
    "by prefixes": ByPrefixes(7),
    "by a walker": ByWalker(7),
}
