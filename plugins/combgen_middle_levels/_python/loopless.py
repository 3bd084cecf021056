"""The cycle in O(1) a step in the worst case.

A round's flips come one by one from the matchings of its first and last word. Meanwhile a job finds
the matching at the end of the next round. The job is a generator that pauses in every turn of every
loop, and each step gives it `TURNS` turns. That is always enough, as its loops take at most:

    finding 1100, and the next 1        2n + 2n
    matching the tree                   2n
    the thin leaves                     2n
    the distance to the twins           2n
    the leaves, and which are rivals    2n + n      a tree has at most n leaves
    comparing the rootings              n + 4n      see `is_least_in_turns`
    rot, h and the word's matching      2n + 2n + 2n

The sum is 24n, and a round has 4n + 2 steps.

A turn is O(1): no built-in gets more than four bits, and generators nest at most five deep. All
that grows with n is in flat arrays, made once. So no step allocates, copies or frees O(n) memory,
and the garbage collector has nothing in them to walk through. It does track the generators, so a
collection of the caller's objects can start inside a step, unless the caller has disabled it.
"""

from __future__ import annotations

from array import array
from collections.abc import Generator, Iterator
from itertools import islice, pairwise
from typing import TypeAlias

from combgen_middle_levels._python.origins import locate
from combgen_middle_levels._python.partners import is_least_in_turns
from combgen_middle_levels._python.rounds import round_flips

Numbers: TypeAlias = "array[int]"

TURNS = 6
ONE, ZERO = b"10"
THIN_LEAF, TWIN_LEAVES = b"1100", b"1010"


def flips_from(vertex: str) -> Iterator[int]:
    """Return the flips from a vertex on. All the O(n) work is done before this returns."""
    junction, steps = locate(vertex)
    planner = Planner(junction.tree)
    start, end, spare = (array("i", junction.match) for _ in range(3))
    for _ in planner.plan(start[0], end):
        pass
    flips = _rounds(planner, start, end, spare)
    for _ in range(steps):
        next(flips)
    return flips


def _rounds(planner: Planner, start: Numbers, end: Numbers, spare: Numbers) -> Iterator[int]:
    while True:
        flips = round_flips(start, end, planner.flipped)
        job = planner.plan(end[0], spare)
        for position in flips:
            for _ in islice(job, TURNS):
                pass
            yield position
        for _ in job:
            raise AssertionError("the next round was not planned in time")
        start, end, spare = end, spare, start


class Planner:
    """Takes the tree h^-1(x) from the start of one round to the next, in place and in turns.

    The flip test is that of `partners`, which explains it.
    """

    def __init__(self, tree: str) -> None:
        self.flipped = False  # whether the round planned last makes a detour
        self._size = size = len(tree)
        self._tree, self._word = bytearray(tree, "ascii"), bytearray(size)
        self._opened, self._match, self._span, self._places, self._rivals, self._common = (
            array("i", [0]) * size for _ in range(6)
        )

    def plan(self, c: int, end: Numbers) -> Iterator[None]:
        """Plan a round, and write the matching of its last word. Position c matches position 0."""
        self.flipped = yield from self._become_partner(c)
        if self.flipped and c <= 3:
            c = 4 - c  # tau_1 exchanges 1100 and 1010
        yield from self._rot(c)
        yield from self._h()
        yield from self._matching(self._word, end)

    def _become_partner(self, c: int) -> Generator[None, None, bool]:
        """If h(tree) is a flip vertex, go to its partner's tree. Each tau exchanges two bits."""
        tree = self._tree
        if self._size <= 4:
            return False
        if tree.startswith((THIN_LEAF, TWIN_LEAVES)):
            is_image, i, j = c == 1, 1, 2
            test = self._is_flip_tree_1()
        elif found := (yield from self._find_tau_2(c)):
            is_image, thin_leaf = found
            i, j = thin_leaf + 2, c - 2
            test = self._is_flip_tree_2(thin_leaf, c)
        else:
            return False
        if is_image:  # the test is of the preimage
            tree[i], tree[j] = tree[j], tree[i]
        flipped = yield from test
        if flipped != is_image:
            tree[i], tree[j] = tree[j], tree[i]
        return flipped

    def _find_tau_2(self, c: int) -> Generator[None, None, tuple[bool, int] | None]:
        """If tau_2 may flip the tree, tell if it is the image, and where the preimage has 1100."""
        tree, at = self._tree, None
        for i in range(self._size):
            yield
            if tree.startswith(THIN_LEAF, i):
                if at is not None:
                    return None
                at = i
        if at is None:
            return None
        next_one = at + 4
        while next_one <= c and tree[next_one] == ZERO:
            yield
            next_one += 1
        if next_one == c - 2 and tree[c - 1] == ZERO:  # 1100 0^k 100
            return False, at
        if tree[at - 1] == ONE and at + 5 <= c < next_one:  # 111000 0^k 0
            return True, at - 1
        return None

    def _is_flip_tree_1(self) -> Generator[None, None, bool]:
        yield from self._matching(self._tree, self._match)
        thin_leaves = yield from self._find_spans(3, root=0)
        rivals = islice(self._places, 1, thin_leaves)
        return (yield from is_least_in_turns(self._span, rivals, 4, self._common))

    def _is_flip_tree_2(self, twins: int, c: int) -> Generator[None, None, bool]:
        size, match, span = self._size, self._match, self._span
        if c == size - 1 and twins == size // 2 - 3:  # 1^(n-1) 0^(n-2) 100
            return False
        yield from self._matching(self._tree, match)
        if (yield from self._find_spans(3, root=0)) != 1:
            return False
        for leaf in (twins, twins + 2):  # in place of the thin leaf
            match[leaf], match[leaf + 1] = leaf + 1, leaf
        distance = 1
        while match[twins - distance] != (twins - distance + 1) % size:
            yield
            distance += 1
        leaves = yield from self._find_spans(1, root=twins - distance + 1)
        ties = 0
        for leaf, following in pairwise(islice(self._places, leaves)):
            yield
            if span[(following + 2) % size] == 1:
                if following - leaf > distance:
                    return False
                if following - leaf == distance:
                    self._rivals[ties] = leaf + 1
                    ties += 1
        rivals = islice(self._rivals, ties)
        return (yield from is_least_in_turns(span, rivals, distance + 3, self._common))

    def _find_spans(self, wanted: int, root: int) -> Generator[None, None, int]:
        """Write the spans from a root on, and the places of the wanted ones. Return how many."""
        size, found = self._size, 0
        for i in range(size):
            yield
            place = (root + i) % size
            self._span[i] = span = (self._match[place] - place) % size
            if span == wanted:
                self._places[found] = i
                found += 1
        return found

    def _rot(self, c: int) -> Iterator[None]:
        """Take the tree 1 u 0 v to u 1 v 0."""
        tree = self._tree
        for i in range(1, self._size):
            yield
            tree[i - 1] = tree[i]
        tree[c - 1], tree[-1] = ONE, ZERO

    def _h(self) -> Iterator[None]:
        """Write the word: the bit before each 0 and the bit after each 1, in turn (Lemma 7)."""
        word, even, odd = self._word, 0, 1
        for a, b in pairwise(self._tree):
            yield
            if b == ZERO:
                word[even] = a
                even += 2
            if a == ONE:
                word[odd] = b
                odd += 2

    def _matching(self, word: bytearray, match: Numbers) -> Iterator[None]:
        opened, depth = self._opened, 0
        for i, bit in enumerate(word):
            yield
            if bit == ONE:
                opened[depth] = i
                depth += 1
            else:
                depth -= 1
                match[i] = j = opened[depth]
                match[j] = i
