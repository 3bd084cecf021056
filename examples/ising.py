"""The exact density of states of a periodic Ising lattice at magnetisation +1 and -1.

With an odd number of spins these states are the middle levels, and a step flips one
spin, which changes the energy by its four bonds alone. Interrupt a run and start it
again: it goes on from its journal. Needs the `examples` extra.
"""

from __future__ import annotations

import argparse
import operator
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numba
import numpy as np
from matplotlib.figure import Figure

import combgen
from combgen import Array

# In a table of counts, row 0 is magnetisation -1 and row 1 is +1. Column b is for the
# states with b unequal bonds, whose energy is 2b less the number of bonds.


def lattice(rows: int, columns: int) -> Array:
    """Return each site's four neighbours: the two before it, then the two after."""
    sites = np.arange(rows * columns).reshape(rows, columns)
    shifted = [np.roll(sites, shift, axis) for shift in (1, -1) for axis in (0, 1)]
    return np.stack(shifted, axis=-1).reshape(-1, 4)


@numba.njit(nogil=True)
def tally(states: Array, neighbours: Array, counts: Array) -> int:
    """Count states from scratch, and return the last one's unequal bonds."""
    for spins in states:
        unequal = ups = 0
        for site, spin in enumerate(spins):
            unequal += (spin ^ spins[neighbours[site, 0]]) + (spin ^ spins[neighbours[site, 1]])
            ups += spin
        counts[ups - len(spins) // 2, unequal] += 1
    return unequal


@numba.njit(nogil=True)
def follow(changes: Array, neighbours: Array, spins: Array, unequal: int, counts: Array) -> int:
    for site in changes:
        spin = spins[site] = 1 - spins[site]
        for k in range(4):
            unequal += 2 * (spin ^ spins[neighbours[site, k]]) - 1
        counts[spin, unequal] += 1  # a spin that turns up leaves more up than down
    return unequal


def by_changes(neighbours: Array, segment: combgen.Segment) -> Array:
    counts = np.zeros((2, 2 * len(neighbours) + 1), np.int64)
    spins = np.array(segment.first, np.int8)
    unequal = tally(spins[None], neighbours, counts)
    for changes in segment.change_batches(1 << 16):
        unequal = follow(changes, neighbours, spins, unequal, counts)
    return counts


def from_scratch(neighbours: Array, segment: combgen.Segment) -> Array:
    counts = np.zeros((2, 2 * len(neighbours) + 1), np.int64)
    for states in segment.batches(1 << 14):
        tally(states, neighbours, counts)
    return counts


def draw(counts: Array, title: str, path: str) -> None:
    figure = Figure((7, 4), layout="constrained")
    axes = figure.add_subplot(title=title, xlabel="energy", ylabel="states", yscale="log")
    energies = 2 * np.arange(counts.shape[1]) - (counts.shape[1] - 1)
    for row, style, label in zip(counts, ("o-", "x"), ("M = -1", "M = +1"), strict=True):
        axes.plot(energies[row > 0], row[row > 0], style, label=label)
    axes.legend()
    figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(description="Count Ising states by energy.")
    parser.add_argument("--shape", type=int, nargs=2, default=(5, 5), choices=(3, 5, 7, 9))
    parser.add_argument("-o", default="ising.png", metavar="FILE")
    args = parser.parse_args()
    rows, columns = args.shape
    neighbours, journal = lattice(rows, columns), Path(f"ising-{rows}x{columns}.journal")
    code = combgen.get("middle_levels", n=len(neighbours) // 2)
    with ThreadPoolExecutor(os.cpu_count()) as executor:
        run = partial(combgen.map_reduce, code, combine=operator.add, executor=executor, parts=64)
        for way, log in ((by_changes, journal), (from_scratch, None)):
            way(lattice(3, 3), *combgen.split(combgen.get("middle_levels", n=4), 1))  # compile
            began = time.perf_counter()
            counts = run(partial(way, neighbours), journal=log, progress=sys.stderr.isatty())
            seconds = time.perf_counter() - began
            print(f"{way.__name__}: {counts.sum():,} states in {seconds:.2f} s")
            if log:
                print("  M = +1, by unequal bonds:", counts[1].tolist())
                draw(counts, f"{rows} x {columns} periodic Ising lattice", args.o)
    journal.unlink()


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command to go on.")
