"""The native fingerprint against Python's integers."""

import numpy as np
import pytest

import combgen

_native = pytest.importorskip("combgen_middle_levels._native")

PRIME = 2**31 - 1


def by_hand(vertex, n, flips, tables):
    size, total = tables.shape[1], 0
    for flip in flips.tolist():
        if not 0 <= flip <= 2 * n:
            return None
        vertex ^= 1 << 2 * n - flip
        if vertex.bit_count() not in (n, n + 1):
            return None
        a, b, c = (int(row[vertex // size**k % size]) for k, row in enumerate(tables))
        total += a * b * c
    return total % PRIME, vertex


@pytest.mark.parametrize("largest", [False, True])
@pytest.mark.parametrize("n", [1, 2, 7, 15, 16, 17, 19, 23, 24])
def test_sums_and_illegal_steps(n, largest):
    code, random = combgen.get("middle_levels", n=n), np.random.default_rng(n)
    least = PRIME - 2 if largest else 0
    tables = random.integers(least, PRIME, (3, 1 << 2 * n // 3 + 1), np.uint32)
    for count in (*range(1, 26), 500):
        start = code.random(count)
        vertex, flips = int("".join(map(str, start)), 2), np.empty(count, np.int8)
        code.walker(start, False).fill(flips)
        assert _native.fingerprint(vertex, n, flips, tables) == by_hand(vertex, n, flips, tables)
        for wrong in (-128, -1, 2 * n + 1, 127, *random.integers(2 * n + 1, size=4)):
            bad = flips.copy()
            bad[random.integers(count)] = wrong
            assert _native.fingerprint(vertex, n, bad, tables) == by_hand(vertex, n, bad, tables)
