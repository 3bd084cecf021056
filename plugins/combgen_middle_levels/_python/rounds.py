"""The cycle as a chain of rounds, each of 4n + 2 flips from one Dyck word and a 0 to the next."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from combgen_middle_levels._python.brackets import h, h_inverse, matching, pi
from combgen_middle_levels._python.partners import partner_tree

Block = tuple[int, ...]  # two or four flips
_joined = chain.from_iterable


class Junction(NamedTuple):
    """Where one round ends and the next starts: a Dyck word, its matching, and h^-1 of it."""

    word: str
    match: list[int]
    tree: str

    @staticmethod
    def at(word: str) -> Junction:
        return Junction(word, matching(word), h_inverse(word))

    def rotated(self) -> Junction:
        """Take 1 u 0 v to pi(u) 1 pi(v) 0, which takes the tree to rot of it (Lemma 9)."""
        x, match, tree = self
        c = match[0]
        z = f"{pi(x[1:c])}1{pi(x[c + 1 :])}0"
        return Junction(z, matching(z), f"{tree[1:c]}1{tree[c + 1 :]}0")

    def rotated_back(self) -> Junction:
        z, match, tree = self
        p = match[-1]
        x = f"1{pi(z[:p])}0{pi(z[p + 1 : -1])}"
        return Junction(x, matching(x), f"1{tree[:p]}0{tree[p + 1 : -1]}")

    def partner(self) -> Junction:
        """Return the partner of a flip vertex. Any other word stands for itself."""
        tree = partner_tree(self.tree, self.match[0])
        if tree is None:
            return self
        word = h(tree)
        return Junction(word, matching(word), tree)


def round_after(start: Junction) -> tuple[list[int], Junction]:
    """The round rule: return the flips of the round from `start`, and its end."""
    partner = start.partner()
    end = partner.rotated()
    return list(round_flips(start.match, end.match, flipped=partner is not start)), end


def round_before(end: Junction) -> tuple[list[int], Junction]:
    """The back rule: return the flips that undo the round to `end`, and its start."""
    partner = end.rotated_back()
    start = partner.partner()
    return list(round_flips(start.match, end.match, flipped=partner is not start))[::-1], start


def round_flips(start: Sequence[int], end: Sequence[int], flipped: bool) -> Iterator[int]:
    """Return a round's flips, each in O(1), from the matchings of its first and last word.

    A matching shows its word: the bit at i is 1 just if match[i] > i.
    """
    lower = _detour(start) if flipped else _joined(_lower_path(start))
    last_bit = [len(start)]
    return chain(lower, last_bit, _joined(_upper_path(end)), last_bit)


def _lower_path(match: Sequence[int]) -> Iterator[Block]:
    """The lower rule: the flips from x = 1 u 0 v to pi(u) 01 v."""
    c = match[0]
    yield c, 0
    for i in range(1, c, 2):
        j = i + 1
        if match[j] > j:
            yield match[i], j, match[j], i
        else:
            yield match[i], i, match[j] - 2 if match[j] > 1 else 0, j


def _upper_path(match: Sequence[int]) -> Iterator[Block]:
    """The upper rule: the flips from a 01 pi(b) to z = a 1 b 0."""
    last = len(match) - 1
    p = match[last]
    for i in range(p + 1, last, 2):
        j = i + 1
        if match[i] < i:
            yield j, match[i], i, match[j]
        else:
            yield i, match[i] + 2 if match[i] < last - 1 else last, j, match[j]
    yield last, p


def _detour(match: Sequence[int]) -> Iterable[int]:
    """The flips from a flip vertex to where its partner's lower path ends (Lemmas 10 and 11)."""
    c = match[0]
    if c == 3:  # a tau_1 preimage, 1100 v
        return 2, 0
    if c == 1:  # a tau_1 image, 1010 v
        return 3, 0, 1, 2, 0, 1
    if match[c - 1] == c - 4:  # a tau_2 preimage, 1 a 1100 0 v
        changed = dict(enumerate([c - 4, c - 2, c - 3, c - 4], 2 * c - 7))
    else:  # a tau_2 image, 1 a 1010 0 v
        changed = {2 * c - 2: c - 3}
    return (changed.get(step, flip) for step, flip in enumerate(_joined(_lower_path(match))))
