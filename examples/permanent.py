"""The permanent of a matrix by Ryser's formula, in exact integers.

The formula sums over all sets of columns. In the reflected Gray code one column comes
or goes at a time, so the row sums cost O(n) a set, not O(n^2).
"""

from __future__ import annotations

import argparse
import itertools
import math
import operator
import time

import combgen

Matrix = list[list[int]]


def permanent(matrix: Matrix) -> int:
    n, columns = len(matrix), list(zip(*matrix, strict=True))
    chosen, sums, sign = [False] * n, [0] * n, (-1) ** n
    total: int = sign * math.prod(sums)  # no columns: 0, or for the 0 x 0 matrix, 1
    for column in combgen.get("brgc", n=n).cursor().changes(2**n - 1):
        chosen[column] = not chosen[column]
        sums = list(map(operator.add if chosen[column] else operator.sub, sums, columns[column]))
        sign = -sign
        total += sign * math.prod(sums)
    return total


def permanent_from_scratch(matrix: Matrix) -> int:
    n, total = len(matrix), 0
    for chosen in itertools.product((0, 1), repeat=n):
        sums = (sum(itertools.compress(row, chosen)) for row in matrix)
        total += (-1) ** (n - sum(chosen)) * math.prod(sums)
    return total


def ones_less_identity(n: int) -> Matrix:
    """Its permanent is the number of derangements of n things."""
    return [[int(i != j) for j in range(n)] for i in range(n)]


def main() -> None:
    parser = argparse.ArgumentParser(description="Count derangements as a permanent.")
    parser.add_argument("-n", type=int, default=18, choices=range(31), metavar="N")
    matrix = ones_less_identity(parser.parse_args().n)
    for way in (permanent, permanent_from_scratch):
        began = time.perf_counter()
        print(f"{way.__name__}: {way(matrix)} in {time.perf_counter() - began:.2f} s")


if __name__ == "__main__":
    main()
