"""The edges of the C. `tox -e sanitize` runs this where any stray access is fatal."""

from array import array
from contextlib import suppress
from itertools import product
from random import Random

import numpy as np
import pytest

import combgen
from support import read_only

_native = pytest.importorskip("combgen_middle_levels._native")


@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize("n", [1, 3, 4, 5, 19, 31, 32, 64])
def test_buffers_that_end_anywhere(n, backward, isa):
    code, length = combgen.get("middle_levels", n=n), 4 * n + 2
    start = code.random(n)
    widest = -(-100_000 // length // 255) * 255 + 255  # rounds: whole plans of a long run
    rounds = [base + r for base in (0, widest) for r in (0, 1, 15, 16, 17, 31, 32, 63, 64, 65, 255)]
    expected = np.empty((max(rounds) + 2) * length, code.change_dtype)
    walker = code.walker(start, backward)
    for at in range(0, len(expected), length - 1):  # less than a round: the general path
        walker.fill(expected[at : at + length - 1])
    for count, extra in product(rounds, (0, 1, length // 2, length - 1)):
        size = count * length + extra
        exact = np.empty(size, code.change_dtype)  # for the sanitizer
        guarded = np.full(size + 128, -1, code.change_dtype)  # for any other build
        for out in (exact, guarded[64:-64]):
            assert code.walker(start, backward).fill(out) == size
            assert np.array_equal(out, expected[:size])
        assert (guarded[:64] == -1).all()
        assert (guarded[-64:] == -1).all()


@pytest.mark.parametrize("n", [19, 64])
def test_out_may_be_strided_unaligned_or_swapped(n, isa):
    code, k = combgen.get("middle_levels", n=n), 150_001
    expected = code.cursor().take_changes(k)
    spaced = np.full(2 * k, -1, code.change_dtype)
    unaligned = np.zeros(2 * k + 1, np.int8)[1:].view(np.int16)
    for out in (spaced[::2], np.empty_like(expected)[::-1], unaligned, np.empty(k, ">i2")):
        assert code.cursor().take_changes(k, out) is out
        assert np.array_equal(out, expected)
    assert (spaced[1::2] == -1).all()


VERTEX = bytes([1, 1, 0, 0, 0])
FLIPS, WORDS, TABLES = np.zeros(4, np.int8), np.zeros(4, np.uint64), np.ones((3, 4), np.uint32)


@pytest.mark.parametrize(
    ("function", "args"),
    [
        *(
            (_native.Walk, (bad, False, "portable"))
            for bad in (b"", b"\1", b"\1\1\0\0", b"\2\0\0", None)
        ),
        (_native.Walk, (bytes(5), False, "portable")),
        (_native.Walk, (b"\1" * 100_001 + bytes(100_002), False, "portable")),
        (_native.Walk, (VERTEX, False, "avx9")),
        (_native.Walk, (VERTEX, True, "portable", _native.Stops([3]))),
        (_native.Walk, (b"\1" * 32 + bytes(33), False, "portable", _native.Stops([3]))),
        (_native.Walk.__new__, (_native.Walk,)),
        (_native.Stops, ([-1],)),
        *(
            (_native.Walk(VERTEX, False, "portable").fill, (out,))
            for out in (None, b"abc", WORDS, FLIPS[::2], FLIPS[None], read_only(FLIPS.copy()))
        ),
        (_native.replay_packed, (0, 65, FLIPS, WORDS)),
        (_native.replay_packed, (0, 0, FLIPS, WORDS)),
        (_native.replay_packed, (0, 5, FLIPS, WORDS[:3])),
        (_native.fingerprint, (3, 32, FLIPS, TABLES)),
        (_native.fingerprint, (32, 2, FLIPS, TABLES)),
        (_native.fingerprint, (3, 3, FLIPS, TABLES)),
        (_native.fingerprint, (3, 2, FLIPS, TABLES[:2])),
        (_native.fingerprint, (3, 2, FLIPS, np.ones((3, 5), np.uint32))),
        (_native.fingerprint, (3, 2, FLIPS, np.ones((3, 0), np.uint32))),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_the_binding_refuses_what_the_c_cannot_take(function, args):
    with pytest.raises((TypeError, ValueError, OverflowError, BufferError)):
        function(*args)


def test_no_arguments_crash_the_binding():
    rng = Random(0)
    noise = np.arange(-128, 128, dtype=np.int8)
    values = [
        *(None, -1, 0, 1, 2, 31, 64, 2**31, 2**64 - 1, 2.5, "portable", [], [0, 3], array("b")),
        *(VERTEX, tuple(VERTEX), (1, 1, 0, 0, None), _native.Stops([])),
        *(noise, FLIPS[:0], np.zeros(256, np.uint64), WORDS[:0], TABLES, ~TABLES),
    ]
    walk = _native.Walk(VERTEX, False, "portable", _native.Stops([3]))
    calls = {_native.Walk: 3, _native.Stops: 1, walk.fill: 1, walk.skip: 1, _native.neighbour: 3}
    calls |= {_native.replay_packed: 4, _native.fingerprint: 4}
    for function, count in calls.items():
        for _ in range(8**count * 3):
            with suppress(TypeError, ValueError, OverflowError, BufferError):
                function(*rng.choices(values, k=count))
    noise = np.arange(-128, 128, dtype=np.int8)
    assert _native.fingerprint(3, 2, noise, TABLES) is None
    _native.replay_packed(3, 5, noise, out := np.zeros(256, np.uint64))
    assert out.max() < 32
    assert walk.current() == tuple(VERTEX)
