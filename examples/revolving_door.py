"""Split people into two rooms of nearly equal number and weight.

The plainest use of combgen: a for loop over `changes()`. In the middle levels code,
each step is one person going through a revolving door, out of the fuller room.
"""

from __future__ import annotations

import itertools
import time

import combgen

NAMES = "Ada Ben Cy Dee Eli Fay Gus Hal Ivy Jo Kim Lee Max Nia Oz Pia Quin Rae Sam Tia Uma"
GRAMS = [50_000 + pow(7, i + 9, 49_993) for i in range(21)]


def fairest(weights: list[int]) -> int:
    """Return the least difference in weight between the rooms. The number of people is odd."""
    cursor = combgen.get("middle_levels", n=len(weights) // 2).cursor()
    inside = list(cursor.current)
    difference = sum(w if here else -w for w, here in zip(weights, inside, strict=True))
    best = abs(difference)
    for person in cursor.changes():
        inside[person] ^= 1
        difference += 2 * weights[person] if inside[person] else -2 * weights[person]
        if abs(difference) < best:
            best = abs(difference)
    return best


def fairest_from_scratch(weights: list[int]) -> int:
    total, n = sum(weights), len(weights) // 2
    rooms = (room for k in (n, n + 1) for room in itertools.combinations(weights, k))
    return min(abs(total - 2 * sum(room)) for room in rooms)


def main() -> None:
    names = NAMES.split()
    cursor = combgen.get("middle_levels", n=len(names) // 2).cursor()
    for person in cursor.changes(4):
        print(names[person], "goes", "in" if cursor.current[person] else "out")
    for way in (fairest, fairest_from_scratch):
        began = time.perf_counter()
        print(f"{way.__name__}: {way(GRAMS)} g in {time.perf_counter() - began:.2f} s")


if __name__ == "__main__":
    main()
