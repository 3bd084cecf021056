# cython: infer_types=True, cdivision=True
"""A graph and a spanning tree of it, with some edges contracted and some deleted."""

from __future__ import annotations

from types import SimpleNamespace

from combgen import Object
from combgen.stepper import Stepper

try:
    import cython
except ImportError:
    globals()["cython"] = SimpleNamespace(compiled=False)

if cython.compiled:
    from cython.cimports.libc.math import ilogb  # type: ignore


class Minor:
    """The *branches* are the tree's edges, and the *chords* are the others.

    Each chord closes a cycle, which is a set of edges: `words` entries of `cycles`, from
    `at[chord]`. The branches not contracted are the set `branches`. The chords not deleted are
    a list, ascending from `after[end]` to `end`. Only their cycles are kept up to date, so
    whatever was done since a deletion must be undone before it is.
    """

    def allot(self, owner: Stepper, edges: int, chords: int) -> int:
        """Take the work arrays from a walker, which must outlive the minor."""
        self.end, self.words = edges, edges // _word_bits() + 1
        self.branches = owner.ints(self.words)
        self.cycles = owner.ints(self.words * chords)
        self.at = owner.ints(edges)
        self.before = owner.ints(edges + 1)
        self.after = owner.ints(edges + 1)
        self.deleted = owner.ints(edges)
        self.deletions = 0
        return 0

    def read(self, tree: Object, chords: Object, outline: Object) -> int:
        """Start as a whole graph, given the `Graph.outline` of a tree."""
        self.before[self.end] = self.after[self.end] = self.end
        for edge in tree:
            self.at[edge] = -1
        for i, edge in enumerate(chords):
            self.at[edge] = i * self.words
            self.insert(edge, self.end)
        for edge in outline:  # meanwhile, the branches are the path from the root
            if self.at[edge] < 0:
                self.toggle(edge)
            else:
                _add(self.cycles, self.at[edge], self.branches, 0, self.words)
        for edge in tree:
            self.toggle(edge)
        for edge in chords:
            self.cycles[self.at[edge] + edge // _word_bits()] |= _bit(edge)
        return 0

    # The cycles

    def meets(self, chord: int, edge: int) -> bool:
        """Tell whether an edge is on a chord's cycle."""
        return self.cycles[self.at[chord] + edge // _word_bits()] & _bit(edge) != 0

    def lowest(self, chord: int) -> int:
        """Return the lowest branch on a chord's cycle, or -1 if the chord has become a loop."""
        at = self.at[chord]
        for w in range(self.words):
            word = self.cycles[at + w] & self.branches[w]
            if word:
                return _lowest(word, w)
        return -1

    def lowest_apart(self, chord: int, other: int) -> int:
        """Return the lowest branch on a chord's cycle that is not on another's, or -1."""
        at, other_at = self.at[chord], self.at[other]
        for w in range(self.words):
            word = self.cycles[at + w] & self.branches[w] & ~self.cycles[other_at + w]
            if word:
                return _lowest(word, w)
        return -1

    def list_branches(self, chord: int, out: list[int], i: int) -> int:
        """Write the branches on a chord's cycle from `out[i]` on, and return where they end."""
        at = self.at[chord]
        for w in range(self.words):
            word = self.cycles[at + w] & self.branches[w]
            while word:
                out[i] = _lowest(word, w)
                word &= word - 1
                i += 1
        return i

    # The changes

    def toggle(self, branch: int) -> None:
        """Contract a branch, or undo that."""
        self.branches[branch // _word_bits()] ^= _bit(branch)

    def exchange(self, branch: int, chord: int) -> None:
        """Take a branch out of the tree, and put a chord in."""
        self.unlink(chord)
        cycle, g, above = self.at[chord], self.before[self.end], self.end
        w, bit = branch // _word_bits(), _bit(branch)
        while g != self.end:
            if self.cycles[self.at[g] + w] & bit:
                _add(self.cycles, self.at[g], self.cycles, cycle, self.words)
            if g > branch:
                above = g
            g = self.before[g]
        self.at[branch] = cycle
        self.insert(branch, above)
        self.toggle(branch)
        self.toggle(chord)

    def delete(self, chord: int) -> None:
        self.unlink(chord)
        self.deleted[self.deletions] = chord
        self.deletions += 1

    def delete_loops(self) -> None:
        g = self.after[self.end]
        while g != self.end:
            if self.lowest(g) < 0:
                self.delete(g)
            g = self.after[g]

    def restore(self, deletions: int) -> None:
        """Undo the latest deletions, until so many are left."""
        while self.deletions > deletions:
            self.deletions -= 1
            chord = self.deleted[self.deletions]
            self.insert(chord, self.after[chord])

    def insert(self, chord: int, above: int) -> None:
        below = self.before[above]
        self.before[chord], self.after[chord] = below, above
        self.after[below] = self.before[above] = chord

    def unlink(self, chord: int) -> None:
        """Take a chord out of the list. Its own links stay, and tell where it stood."""
        below, above = self.before[chord], self.after[chord]
        self.after[below], self.before[above] = above, below


# Sets of edges, as bits


def _word_bits() -> int:
    """In C the sign bit stays clear. In Python one int holds a whole set."""
    return 63 if cython.compiled else 1 << 14


def _bit(edge: int) -> int:
    one = 1  # typed, since a literal has only 32 bits in C
    return one << edge % _word_bits()


def _lowest(word: int, w: int) -> int:
    """Return the lowest edge in word `w` of a set."""
    if cython.compiled:
        return w * _word_bits() + ilogb(word & -word)  # type: ignore
    else:  # noqa: RET505 (Cython must drop this branch)
        return w * _word_bits() + (word & -word).bit_length() - 1


def _add(sets: list[int], at: int, others: list[int], other_at: int, words: int) -> None:
    """Add one set to another, modulo 2."""
    for w in range(words):
        sets[at + w] ^= others[other_at + w]
