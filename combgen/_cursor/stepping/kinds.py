"""The kinds of change that the cursor applies by itself: all that it knows of each.

These functions run as they are where nothing is compiled, Numba compiles them into a user's loop,
and `kinds_header.py` turns them into C, for the compiled cursor and for combgen.h. So they keep to
ints, `if`, `while` and assignments. After an edit, run `python tests/helpers/kinds_header.py`.

A kind's number is its place in this file, and users' compiled C has it: add new kinds at the end.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol


class Entries(Protocol):
    """An object's entries. Before the first stands -1, and after the last the largest int64."""

    width: int
    alphabet: int
    hints: Any  # ints that a kind keeps from one change to the next: see `Kind.tracks_places`

    def __getitem__(self, i: int) -> int: ...
    def __setitem__(self, i: int, entry: int) -> None: ...


class Operand(NamedTuple):
    """One number of a change."""

    bounds: Callable[[int, int], tuple[int, int]]  # the least and most, by width and alphabet
    names: str | None = None  # it is given as an item where the items are these
    signed: bool = False  # it may be negative


PLACE = Operand(lambda width, alphabet: (0, width - 1), "places")
PLACE_OR_NONE = Operand(lambda width, alphabet: (-1, width - 1), "places", signed=True)
GAP = Operand(lambda width, alphabet: (0, width - 2))
GAP_OR_NONE = Operand(lambda width, alphabet: (-1, width - 2), signed=True)
ENTRY = Operand(lambda width, alphabet: (0, alphabet - 1), "entries")
AMOUNT = Operand(lambda width, alphabet: (1 - alphabet, alphabet - 1), signed=True)

Apply = Callable[..., bool]
Inverse = Callable[..., tuple[int, ...]]


class Kind(NamedTuple):
    number: int  # from 1, since 0 stands for a change of no known kind
    parts: tuple[Operand, ...]  # at most three
    # Takes the entries and the parts, which are within their bounds. If the change does not fit
    # the entries, it leaves them as they are and returns False.
    apply: Apply
    inverse: Inverse | None  # None if a change undoes itself
    # If so, `hints[entry]` starts as the place of each entry there is. Else there is one hint, 0.
    tracks_places: bool


KINDS: dict[str, Kind] = {}  # by `change_kind`
BY_NUMBER: dict[int, Kind] = {}


def kind(
    name: str, *parts: Operand, inverse: Inverse | None = None, tracks_places: bool = False
) -> Callable[[Apply], Apply]:
    def define(apply: Apply) -> Apply:
        number = len(KINDS) + 1
        KINDS[name] = BY_NUMBER[number] = Kind(number, parts, apply, inverse, tracks_places)
        if inverse is not None:  # Numba's linker tells functions apart by name
            inverse.__qualname__ = f"inverse_of_{apply.__name__}"
        return apply

    return define


@kind("flip", PLACE)
def flip(x: Entries, i: int) -> bool:
    x[i] ^= 1
    return True


@kind("adjacent swap", GAP)
def adjacent_swap(x: Entries, i: int) -> bool:
    x[i], x[i + 1] = x[i + 1], x[i]
    return True


@kind("add", PLACE, AMOUNT, inverse=lambda i, amount: (i, -amount))
def add(x: Entries, i: int, amount: int) -> bool:
    if not -x[i] <= amount < x.alphabet - x[i]:
        return False
    x[i] += amount
    return True


@kind("exchange", ENTRY, ENTRY, inverse=lambda removed, added: (added, removed))
def exchange(x: Entries, removed: int, added: int) -> bool:
    """The entries are in ascending order, and stay so."""
    # A revolving door's step needs no search. It moves the first entry by one, or else the lesser
    # number is also the place of the two entries that change.
    if added - removed > 1:
        i = removed
        if i < x.width and x[i] == removed and x[i + 1] == added - 1 and x[i + 2] > added:
            x[i], x[i + 1] = added - 1, added
            return True
    elif removed - added > 1:
        i = added
        if i < x.width and x[i + 1] == removed and x[i] == removed - 1 and x[i - 1] < added:
            x[i], x[i + 1] = added, removed - 1
            return True
    elif x[0] == removed and x[1] > added:
        x[0] = added
        return True
    i = x.hints[0]  # where the last search ended; the next is seldom far off
    while x[i] < removed:
        i += 1
    while x[i] > removed:
        i -= 1
    if x[i] != removed:
        return False
    j = i
    if added > removed:
        way = 1
        while x[j + 1] < added:
            j += 1
    else:
        way = -1
        while x[j - 1] > added:
            j -= 1
    if x[j + way] == added:
        return False
    while i != j:
        x[i] = x[i + way]
        i += way
    x[j] = added
    x.hints[0] = j
    return True


@kind("clear and set", PLACE_OR_NONE, PLACE_OR_NONE, inverse=lambda i, j: (j, i))
def clear_and_set(x: Entries, i: int, j: int) -> bool:
    if (i >= 0 and x[i] == 0) or (j >= 0 and x[j] == x.alphabet - 1):
        return False
    if i >= 0:
        x[i] -= 1
    if j >= 0:
        x[j] += 1
    return True


@kind("transfer", PLACE, PLACE, inverse=lambda i, j: (j, i))
def transfer(x: Entries, i: int, j: int) -> bool:
    if x[i] == 0 or x[j] == x.alphabet - 1:
        return False
    x[i] -= 1
    x[j] += 1
    return True


@kind("swap", PLACE, PLACE)
def swap(x: Entries, i: int, j: int) -> bool:
    x[i], x[j] = x[j], x[i]
    return True


@kind(
    "replace",
    PLACE,
    ENTRY,
    ENTRY,
    inverse=lambda i, removed, added: (i, added, removed),
    tracks_places=True,
)
def replace(x: Entries, i: int, removed: int, added: int) -> bool:
    if x[i] != removed:
        return False
    other = x.hints[added]  # where it was last put
    if x[other] == added:
        x[other] = removed
        x.hints[removed] = other
    x[i] = added
    x.hints[added] = i
    return True


@kind("flips", PLACE, PLACE_OR_NONE, PLACE_OR_NONE)
def flips(x: Entries, i: int, j: int, k: int) -> bool:
    x[i] ^= 1
    if j >= 0:
        x[j] ^= 1
    if k >= 0:
        x[k] ^= 1
    return True


@kind(
    "adjacent swaps",
    GAP,
    GAP_OR_NONE,
    inverse=lambda i, j: (j + (j < 0) * (i - j), i + (j < 0) * (j - i)),  # (j, i), if there is a j
)
def adjacent_swaps(x: Entries, i: int, j: int) -> bool:
    x[i], x[i + 1] = x[i + 1], x[i]
    if j >= 0:
        x[j], x[j + 1] = x[j + 1], x[j]
    return True


@kind(
    "swaps",
    PLACE,
    PLACE,
    PLACE_OR_NONE,
    inverse=lambda i, j, k: (
        k + (k < 0) * (i - k),
        j,
        i + (k < 0) * (k - i),
    ),  # (k, j, i), or as is
)
def swaps(x: Entries, i: int, j: int, k: int) -> bool:
    x[i], x[j] = x[j], x[i]
    if k >= 0:
        x[j], x[k] = x[k], x[j]
    return True
