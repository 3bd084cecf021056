# cython: infer_types=True, cdivision=True
"""A plane tree with a root that moves round it, and the choice of its pull."""

from __future__ import annotations

from combgen.stepper import Stepper


class PlaneTree:
    """A Dyck word, read on a ring of `size` places from the place `root`.

    `span[i]` is how far on round the ring the partner of bracket i stands. That does not
    depend on the root, so rot(1u0v) = u1v0 only moves the root on by one place. The ring is
    stored twice over, so that a word is the `size` places from its root.

    The pull takes 110u0v to 101u0v. Each plane tree but the star has one rooting that is
    selected for it, and those pulls join all plane trees. Once they are `known`, that root is kept
    as `selected`, and the `centres` too, until the next pull.
    """

    def allot(self, owner: Stepper, size: int) -> int:
        """Take the work arrays from a walker, which must outlive the tree."""
        self.size, self.root = size, 0
        self.span = owner.ints(2 * size)
        self.scratch = owner.ints(2 * size)
        self.centres = self.pulled_centres = (0, 0)
        return 0

    def read(self, bits: list[int], start: int) -> None:
        """Become the Dyck word that begins at `start` in a ring of `size + 1` bits."""
        unclosed, depth = self.scratch, 0
        for i in range(self.size):
            if bits[start + i if start + i <= self.size else start + i - self.size - 1]:
                unclosed[depth] = i
                depth += 1
            else:
                depth -= 1
                self.pair(unclosed[depth], i - unclosed[depth])
        self.root, self.selected, self.known = 0, -1, False

    def bit(self, root: int, i: int) -> int:
        """Return bit i of the word at a root."""
        return (i + self.span[root + i] - self.size) >> 63 & 1  # without a branch

    def place(self, i: int) -> int:
        """Bring a place that is less than two laps on back into the first lap."""
        return i if i < self.size else i - self.size

    def rotate(self, places: int) -> None:
        """Apply rot from 0 to `size` times."""
        self.root = self.place(self.root + places)

    def pair(self, i: int, span: int) -> None:
        i, size = self.place(i), self.size
        partner = self.place(i + span)
        self.span[i] = self.span[i + size] = span
        self.span[partner] = self.span[partner + size] = size - span

    # Pulls

    def pull(self) -> None:
        """Turn 110u0v into 101u0v, or back. `has_pull` must just have been true."""
        self.move_leaf()
        self.known = self.span[self.root] > 1
        self.selected, self.centres = self.root if self.known else -1, self.pulled_centres

    def move_leaf(self) -> None:
        root = self.root
        if self.span[root] == 1:
            self.pair(root, self.span[root + 2] + 2)
            self.pair(root + 1, 1)
        else:
            self.pair(root + 2, self.span[root] - 2)
            self.pair(root, 1)

    def has_pull(self) -> bool:
        """Tell whether the word is 110u0v or 101u0v, where 110u0v is selected."""
        if self.span[self.root] > 1:
            if not self.known and self.is_broom(self.root):
                self.centres = self.find_centres()
                self.selected, self.known = self.select(self.centres), True
            return self.selected >= 0 and self.has_word_of(self.selected)
        if self.size == 2 or (self.known and not self.may_be_image()):
            return False
        self.move_leaf()
        selected = self.is_broom(self.root)
        if selected:
            self.pulled_centres = self.find_centres()
            selected = self.has_word_of(self.select(self.pulled_centres))
        self.move_leaf()
        return selected

    def has_word_of(self, root: int) -> bool:
        """Tell whether the word is that at a root, which in a symmetric tree may be another."""
        if self.span[root] != self.span[self.root]:
            return False
        return root == self.root or self.compare(root, self.root) == 0

    def may_be_image(self) -> bool:
        """Rule out most words 101u0v by what is known of their own tree.

        If u is not empty, the tree of 110u0v must have no word 1100w, and the pull makes at most
        two. If it is, that tree's centre is at most half an edge from this one's. So the root must
        have been at a centre since its last 1100w.
        """
        span, root, size = self.span, self.root, self.size
        if span[root + 2] > 1:
            edge = self.place(root + 2)
            is_new = self.selected == edge or self.selected == self.place(edge + span[edge])
            return is_new or span[self.selected] != 3
        i = root + size - min(self.since(self.centres[0]), self.since(self.centres[1]))
        while i < root + size and span[i] != 3:
            i += 1
        return i == root + size

    def since(self, place: int) -> int:
        """Return how many places ago the root was last at the vertex that a place is at."""
        ago = self.place(self.root + self.size - place)
        while ago > self.span[place]:
            ago -= self.span[place] + 1
            place = self.place(place + self.span[place] + 1)
        return ago

    def select(self, centres: tuple[int, int]) -> int:
        """Return the first root from the canonical one of a word 1100v, or else of a broom.

        The tree must have a broom, as all but the stars do.
        """
        first = self.canonical_root(centres[0], centres[1])
        for i in range(first, first + self.size):
            if self.span[i] == 3:
                return self.place(i)
        while not self.is_broom(first):
            first = self.place(first + 1)
        return first

    def is_broom(self, root: int) -> bool:
        """Tell whether a word is 1(10)^k 0v with k > 0, and v is no (10)^l with l < k.

        With n > 2, 1100v always is. Asked of every root, this takes O(n) in all.
        """
        span = self.span[root]
        if span == 1 or span == self.size - 1 or not self.holds_only_leaves(root):
            return False
        return 2 * span <= self.size or not self.holds_only_leaves(self.place(root + span))

    def holds_only_leaves(self, root: int) -> bool:
        i, end = root + 1, root + self.span[root]
        while i < end and self.span[i] == 1:
            i += 2
        return i == end

    # The canonical root

    def canonical_root(self, centre: int, other: int) -> int:
        """Choose among the roots at the centres."""
        if centre != other:
            return centre if self.compare(centre, other) <= 0 else other
        least, child = self.least_rotation(centre), 0
        while child + self.span[centre + child] < least:
            child += self.span[centre + child] + 1
        return self.place(centre + child)

    def find_centres(self) -> tuple[int, int]:
        """Return both places of the middle edge of a longest path, or one at its middle, twice."""
        # A path goes up from a vertex and down to a later one. Its length is at most `rest` more
        # than the depth of that one. Some longest path ends at the deepest vertex.
        depths = self.scratch
        depth = most = place = rest = length = 0
        for i in range(self.size):
            depths[i] = depth
            place = i if depth > most else place
            most = max(most, depth)
            rest = max(rest, most - 2 * depth)
            length = max(length, depth + rest)
            depth += 2 * self.bit(0, i) - 1
        while depths[place] > most - ((length + 1) >> 1):
            place -= 1
        return place, place + (length & 1) * self.span[place]

    def compare(self, a: int, b: int) -> int:
        """Return -1, 0 or 1 as the word at root a is below, equal to or above that at b."""
        for i in range(self.size):
            if self.bit(a, i) != self.bit(b, i):
                return self.bit(a, i) - self.bit(b, i)
        return 0

    def least_rotation(self, root: int) -> int:
        """Return the bit of a word at which its least rotation, as a string, begins."""
        bits, size = self.scratch, self.size
        for i in range(size):
            bits[i] = bits[i + size] = self.bit(root, i)
        # Two starts are left below `rival + 1`. The loser takes with it all that they agree on.
        best, rival, agreed = 0, 1, 0
        while rival < size and agreed < size:
            if bits[best + agreed] == bits[rival + agreed]:
                agreed += 1
            elif bits[best + agreed] < bits[rival + agreed]:
                rival, agreed = rival + agreed + 1, 0
            else:
                best = max(best + agreed + 1, rival)
                rival, agreed = best + 1, 0
        return best
