"""Each family's own way to the end of a run, against its listing."""

from random import Random

import pytest

import combgen

RADICES = [(1,), (3,), (1, 1), (2, 3, 4), (3, 3, 3), (4, 2, 5), (1, 3, 1, 1, 2, 1), (2, 1, 5, 3)]
COMPOSITIONS = [
    *((total, parts, None) for total in range(5) for parts in (1, 2, 3, 5)),
    *((total, 5, 2) for total in (1, 5, 9, 10)),
    *((total, 6, (0, 3, 0, 1, 2, 0)) for total in range(7)),
    (6, 4, (4, 1, 3, 2)),
    (0, 3, 0),
]
ENDS = ("first", "last")
SMALL = [
    *(("brgc", {"n": n, "fastest": end}) for n in (1, 2, 3, 6) for end in ENDS),
    *(("mixed_radix", {"radices": each, "fastest": end}) for each in RADICES for end in ENDS),
    *(
        ("subsets", {"n": n, "smallest": smallest, "largest": largest})
        for n in (1, 2, 5, 6)
        for smallest in range(n + 1)
        for largest in range(smallest, n + 1)
    ),
    *(("compositions", {"total": t, "parts": p, "largest": most}) for t, p, most in COMPOSITIONS),
    *(("combinations", {"n": n, "k": k}) for n in (1, 2, 3, 6, 7) for k in range(1, n + 1)),
    *(
        ("arrangements", {"n": n, "k": k, "fastest": "last"})
        for n in range(1, 6)
        for k in range(1, n + 1)
    ),
]
MEDIUM = [
    *(("brgc", {"n": 12, "fastest": end}) for end in ENDS),
    *(("mixed_radix", {"radices": (3, 4, 1, 2, 9, 5, 3), "fastest": end}) for end in ENDS),
    ("subsets", {"n": 13, "smallest": 3, "largest": 6}),
    ("compositions", {"total": 9, "parts": 8, "largest": (3, 0, 4, 2, 5, 1, 3, 4)}),
    ("compositions", {"total": 2, "parts": 50}),
    ("compositions", {"total": 48, "parts": 50, "largest": 1}),
    ("combinations", {"n": 15, "k": 6}),
    ("combinations", {"n": 15, "k": 11}),
    ("arrangements", {"n": 7, "k": 7, "fastest": "last"}),
    ("arrangements", {"n": 8, "k": 5, "fastest": "last"}),
]
LARGE = [
    *(("brgc", {"n": 150, "fastest": end}) for end in ENDS),
    *(("mixed_radix", {"radices": (2**31, 1, 7, 2) * 9, "fastest": end}) for end in ENDS),
    ("subsets", {"n": 150, "smallest": 70, "largest": 80}),
    ("compositions", {"total": 200, "parts": 40, "largest": 9}),
    ("combinations", {"n": 300, "k": 140}),
    ("arrangements", {"n": 40, "k": 40, "fastest": "last"}),
    ("arrangements", {"n": 1000, "k": 30, "fastest": "last"}),
]


def each_code(shapes):
    return pytest.mark.parametrize("code", [combgen.get(name, **p) for name, p in shapes], ids=str)


def kept(code, position):
    """Return the positions from the slow end through this one."""
    if code.slow_end == "first":
        return range(position + 1)
    return range(code.width - 1, position - 1, -1)


def differing(code, a, b, position):
    return next((i for i in kept(code, position) if a[i] != b[i]), None)


def assert_prunes(cursor, code, listing, rank, position):
    """Prune a cursor that is at this rank, and return its new rank."""
    for later in range(rank + 1, len(listing)):
        if (changed := differing(code, listing[rank], listing[later], position)) is not None:
            break
    else:
        later, changed = rank, None
    assert (cursor.prune(position), cursor.current) == (changed, listing[later])
    return later


@each_code(SMALL)
@pytest.mark.plain
def test_every_object_and_position(code):
    listing = list(map(code.unrank, range(code.count)))
    for position in range(code.width):
        runs = [tuple(x[i] for i in kept(code, position)) for x in listing]
        assert runs == sorted(runs, key=runs.index)  # the end is slow
        for rank, obj in enumerate(listing):
            cursor = code.cursor(obj)
            later = assert_prunes(cursor, code, listing, rank, position)
            assert [cursor.next() for _ in listing[later + 1 :]] == listing[later + 1 :]


@each_code(SMALL + MEDIUM)
def test_prunes_in_a_row_and_between_steps(code):
    listing, rng = list(code), Random(1)
    for _ in range(20):
        rank = rng.randrange(len(listing))
        cursor = code.cursor(listing[rank])
        for _ in range(min(len(listing), 30)):
            if rng.random() < 0.3:
                steps = min(rng.choice([1, 2, 5, 70, 700]), len(listing) - 1 - rank)
                rank += len(cursor.take_changes(steps))
            rank = assert_prunes(cursor, code, listing, rank, rng.randrange(code.width))


@each_code(LARGE)
def test_codes_too_long_to_list(code):
    cursor, rng = code.cursor(), Random(1)
    for _ in range(10):
        cursor.seek(code.random(rng))
        for _ in range(10):
            start, position = cursor.current, rng.randrange(code.width)
            changed = cursor.prune(position)
            passed = code.last if changed is None else code.unrank(code.rank(cursor.current) - 1)
            assert differing(code, start, passed, position) is None
            assert differing(code, start, cursor.current, position) == changed


@pytest.mark.parametrize(
    ("name", "params", "advice", "twin"),
    [
        ("permutations", {"n": 4}, "arrangements", {"n": 4, "k": 4, "fastest": "last"}),
        ("arrangements", {"n": 4, "k": 2}, "arrangements", {"n": 4, "k": 2, "fastest": "last"}),
        ("middle_levels", {"n": 2}, "subsets", {"n": 5, "smallest": 2, "largest": 3}),
        ("middle_levels_pull", {"n": 2}, "subsets", {"n": 5, "smallest": 2, "largest": 3}),
        (
            "multiset_permutations",
            {"counts": (3, 2)},
            "subsets",
            {"n": 5, "smallest": 2, "largest": 2},
        ),
    ],
)
def test_a_refusal_names_a_code_of_the_same_objects(name, params, advice, twin):
    code, other = combgen.get(name, **params), combgen.get(advice, **twin)
    with pytest.raises(combgen.CombgenError, match=f'"{advice}"'):
        code.cursor().prune(0)
    assert sorted(other) == sorted(code)
    assert other.cursor().prune(0) == 0
