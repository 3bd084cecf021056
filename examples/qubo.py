"""The least energy x Q x of a QUBO, over all vectors of bits."""

import numpy as np

import combgen
from combgen import Array


def solve(q: Array) -> tuple[float, Array]:
    """Return the least energy, and bits that have it."""
    [(energy, x)] = combgen.Score(combgen.get("brgc", n=len(q)), quadratic=q).lowest()
    return energy, np.array(x)


if __name__ == "__main__":
    # The energy is minus the edges that x cuts in a complete graph: at best 13 * 13.
    energy, x = solve(np.ones((26, 26)) - 26 * np.eye(26))
    print(f"energy {energy:g} at", *x)
