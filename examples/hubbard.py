"""The ground state of a Hubbard ring, by exact diagonalisation. Needs Numba and SciPy.

A basis state has a bit for each site and spin: the product of two codes, one for each spin.
`ranker` finds the index of the state that a hop leads to, with no table of the basis.
"""

from typing import Any

import numba
import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.linalg import eigsh

import combgen


@numba.njit
def entries(index: Any, count: int, sites: int, u: float) -> list[tuple[float, int, int]]:
    """List the Hamiltonian as (value, row, column). A hop has the amplitude -1."""
    found, x = [], np.empty(2 * sites, np.int8)
    for i in range(count):
        index.unrank(i, x)
        found.append((u * (x[:sites] & x[sites:]).sum(), i, i))
        for a in range(2 * sites):
            b = a - a % sites + (a + 1) % sites
            if x[a] != x[b]:
                passed = x[min(a, b) + 1 : max(a, b)].sum()  # each electron passed gives a sign
                x[a], x[b] = x[b], x[a]
                found.append((1.0 if passed & 1 else -1.0, index.rank(x), i))
                x[a], x[b] = x[b], x[a]
    return found


def ground_energy(sites: int, ups: int, downs: int, u: float) -> float:
    spins = (combgen.get("subsets", n=sites, smallest=k, largest=k) for k in (ups, downs))
    basis = combgen.product(*spins)
    values, *where = zip(*entries(combgen.ranker(basis), basis.count, sites, float(u)), strict=True)
    return float(eigsh(coo_array((values, where)).tocsr(), 1, which="SA")[0][0])


if __name__ == "__main__":
    # Six sites at half filling, with U = 4: Lieb and Wu's equations give -3.6687.
    print(f"energy {ground_energy(6, 3, 3, 4):.4f}")
