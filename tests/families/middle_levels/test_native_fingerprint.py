"""The native fingerprint against Python's integers."""

import numpy as np
import pytest

import combgen

_native = pytest.importorskip("combgen_middle_levels._native")

PRIME = 2**31 - 1


def by_hand(vertex, n, flips, tables):
    size, seen = tables.shape[1], []
    for flip in flips.tolist():
        if not 0 <= flip <= 2 * n:
            return None
        vertex ^= 1 << 2 * n - flip
        if vertex.bit_count() not in (n, n + 1):
            return None
        seen.append(vertex)
    a, b, c = (row[np.array(seen) // size**k % size].astype(object) for k, row in enumerate(tables))
    return sum(a * b * c) % PRIME, vertex


@pytest.mark.parametrize("largest", [False, True])
@pytest.mark.parametrize("n", [1, 2, 7, 15, 16, 17, 19, 23, 24])
def test_sums_and_illegal_steps(n, largest, isa):
    code, random = combgen.get("middle_levels", n=n), np.random.default_rng(n)
    least = PRIME - 2 if largest else 0
    tables = random.integers(least, PRIME, (3, 1 << 2 * n // 3 + 1), np.uint32)
    for count in (*range(1, 12), 1024, 1025, 1026, 2100):
        start = code.random(count)
        vertex, flips = int("".join(map(str, start)), 2), np.empty(count, np.int8)
        code.walker(start, False).fill(flips)
        assert _native.fingerprint(vertex, n, flips, tables) == by_hand(vertex, n, flips, tables)
        for wrong in (-128, -1, 2 * n + 1, 127, *random.integers(2 * n + 1, size=4)):
            bad = flips.copy()
            bad[random.integers(count)] = wrong
            assert _native.fingerprint(vertex, n, bad, tables) == by_hand(vertex, n, bad, tables)


@pytest.mark.parametrize("lead", [0, 1], ids=["from below", "from above"])
def test_every_step_of_every_lane_is_checked(lead, isa):
    n, tables = 17, np.ones((3, 1 << 12), np.uint32)
    code, flips = combgen.get("middle_levels", n=n), np.empty(1030, np.int8)
    start = code.successor(code.first) if lead else code.first
    code.walker(start, False).fill(flips)
    vertex = code.pack(start)
    assert _native.fingerprint(vertex, n, flips, tables)[0] == len(flips)
    for i, flip in enumerate(flips.tolist()):
        # Exchanged with the next, a step leaves the levels for just one vertex.
        if i + 1 < len(flips) and flips[i + 1] != flip:
            swapped = flips.copy()
            swapped[i : i + 2] = flips[i + 1], flip
            assert _native.fingerprint(vertex, n, swapped, tables) is None
        for no_position in (-1, 2 * n + 1, 64 + flip):
            bad = flips.copy()
            bad[i] = no_position
            assert _native.fingerprint(vertex, n, bad, tables) is None


@pytest.mark.parametrize(("n", "field_bits"), [(1, 1), (2, 9), (19, 13), (31, 21)])
def test_a_long_run_with_the_largest_residues(n, field_bits, isa):
    code, flips = combgen.get("middle_levels", n=n), np.empty(100_001, np.int8)
    walker = code.walker(code.first, False)
    walker.fill(flips)
    tables = np.full((3, 1 << field_bits), PRIME - 1, np.uint32)  # each product is -1
    found = _native.fingerprint(code.pack(code.first), n, flips, tables)
    assert found == (-len(flips) % PRIME, code.pack(walker.current()))
