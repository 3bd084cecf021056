import pickle
from itertools import chain

import numpy as np
import pytest

import combgen
from support import Thermometer, python

CODES = [
    combgen.get("middle_levels", n=1),
    combgen.get("middle_levels", n=5),
    combgen.get("middle_levels", n=4, engine="paper"),
    combgen.get("brgc", n=0),
    combgen.get("brgc", n=7),
    Thermometer(6),
]


@pytest.mark.parametrize("parts", [1, 2, 7, 10**9])
@pytest.mark.parametrize("code", CODES, ids=str)
@pytest.mark.cursor
def test_every_object_lies_in_exactly_one_segment(code, parts):
    listing = list(code)
    segments = pickle.loads(pickle.dumps(combgen.split(code, parts)))
    assert segments == combgen.split(code, parts)
    assert 1 <= len(segments) <= parts
    in_order = sorted(segments, key=lambda segment: listing.index(segment.first))
    assert list(chain(*in_order)) == listing
    for segment in segments[:8]:
        objects = list(segment)
        for size in (1, 5, len(objects), max(len(objects) - 1, 1)):
            batches = list(segment.batches(size))
            assert all(0 < len(batch) <= size for batch in batches)
            assert list(map(tuple, np.concatenate(batches).tolist())) == objects
            replayed = [segment.first]
            for change in chain(*segment.change_batches(size)):
                replayed.append(code.apply(replayed[-1], change))
            assert replayed == objects


@pytest.mark.parametrize("n", [3, 8, 11])
def test_long_segments_end_at_their_landmarks(n):
    code = combgen.get("middle_levels", n=n)
    lengths = [1 + sum(map(len, s.change_batches(150_000))) for s in combgen.split(code, 5)]
    assert (len(lengths), sum(lengths)) == (5, code.count)


@pytest.mark.parametrize(
    ("name", "n"), [("middle_levels", 30), ("middle_levels", 500), ("brgc", 99)]
)
def test_a_code_too_long_to_walk(name, n):
    code = combgen.get(name, n=n)
    segments = combgen.split(code, 20)
    assert len(segments) == 20
    expected = code.cursor(segments[3].first).take_changes(500)
    assert np.array_equal(next(segments[3].change_batches(500)), expected)


def test_every_process_and_engine_makes_the_same_segments():
    program = """
        import combgen
        code = combgen.get("middle_levels", n=9, engine="paper")
        print([s.first for s in combgen.split(code, 5)])
    """
    firsts = [s.first for s in combgen.split(combgen.get("middle_levels", n=9), 5)]
    assert python(program) == f"{firsts}\n"


@pytest.mark.parametrize("parts", [0, 1.5, True, 10**9])
def test_bad_parts(parts):
    with pytest.raises(combgen.ParameterError, match="parts must be"):
        combgen.split(combgen.get("brgc", n=50), parts)
