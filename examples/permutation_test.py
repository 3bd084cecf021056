"""An exact two-sample permutation test of the means.

The difference of the means rises with the sum of the first group, which is a linear score.
"""

from collections.abc import Sequence

import combgen


def p_value(a: Sequence[float], b: Sequence[float]) -> float:
    """Two-sided: twice the smaller tail."""
    code = combgen.get("combinations", n=len(a) + len(b), k=len(a))
    score = combgen.Score(code, [*a, *b])
    seen = score(range(len(a)))
    return min(1.0, 2 * min(score.count(high=seen), score.count(low=seen)) / code.count)


if __name__ == "__main__":
    # Of the 705,432 splits only this one, and the one that parts the groups, are so extreme.
    low, high = [*range(1, 11), 12], [11, *range(13, 23)]
    print(f"p = {p_value(low, high):.4g}")
