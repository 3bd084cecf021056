"""The exact density of states of a periodic Ising lattice, at a fixed number of up spins.

Interrupt a run and start it again: it goes on from its journal.
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np

import combgen


def density(rows: int, columns: int, ups: int, **options: Any) -> dict[int, int]:
    """Return the number of states at each energy. Options go to `levels`."""
    sites, bonds = np.arange(rows * columns).reshape(rows, columns), np.zeros((rows * columns,) * 2)
    for axis in 0, 1:
        bonds[sites, np.roll(sites, 1, axis)] -= 1
    code = combgen.get("combinations", n=sites.size, k=ups)
    energies, counts = combgen.Score(code, quadratic=bonds, values=(-1, 1)).levels(**options)
    return dict(zip(energies.tolist(), counts.tolist(), strict=True))


if __name__ == "__main__":
    # Half of 6 x 6 is best two stripes, at the energy -72 + 24. There are 12 ways to place them.
    rows, columns = map(int, sys.argv[1:] or (6, 6))
    journal, ups = Path(f"ising-{rows}x{columns}.journal"), (rows * columns + 1) // 2
    found = density(rows, columns, ups, jobs=-1, journal=journal, progress=sys.stderr.isatty())
    for energy, count in found.items():
        print(f"energy {energy:4}: {count:,} states with {ups} spins up")
    journal.unlink()
