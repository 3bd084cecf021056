"""An exact permutation test within strata, such as the centres of a trial.

Treatment is shuffled inside each stratum alone, so the assignments are a product of combinations.
"""

from collections.abc import Sequence

import combgen


def p_value(strata: Sequence[tuple[Sequence[float], Sequence[float]]]) -> float:
    """Each stratum is (treated, controls). Return the chance of so high a sum among the treated."""
    code = combgen.product(
        *(combgen.get("combinations", n=len(a) + len(b), k=len(a)) for a, b in strata)
    )
    score = combgen.Score(code, [value for a, b in strata for value in (*a, *b)])
    return score.count(low=score(code.first)) / code.count  # the first treats those listed first


if __name__ == "__main__":
    # In each stratum the treated did best. That is 1 of 6 * 10 * 3 assignments.
    trial = [([5.1, 4.8], [4.2, 3.9]), ([7.4, 7.0, 6.6], [6.1, 5.8]), ([2.5], [2.2, 1.9])]
    print(f"p = {p_value(trial):.5f}")
