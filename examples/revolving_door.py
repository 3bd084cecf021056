"""Split people into two rooms of nearly equal number and weight.

With -1 and +1 for the rooms, the square of the difference in weight is a quadratic score.
"""

from math import isqrt

import numpy as np

import combgen

GRAMS = [50_000 + pow(7, i + 9, 49_993) for i in range(21)]


def fairest(weights: list[int]) -> int:
    """Return the least difference in weight between the rooms. The number of people is odd."""
    code = combgen.get("middle_levels", n=len(weights) // 2)
    [(square, _)] = combgen.Score(code, None, np.outer(weights, weights), values=(-1, 1)).lowest()
    return isqrt(square)


if __name__ == "__main__":
    print(f"The rooms differ by {fairest(GRAMS)} g.")
