from itertools import product
from random import Random

import attrs
import numpy as np
import pytest

import combgen
from combgen import get
from combgen_teams import Teams

ENDS = ("first", "last")
SMALL = [
    *(get("brgc", n=n, fastest=end) for n in (0, 1, 5) for end in ENDS),
    *(get("mixed_radix", radices=r, fastest=e) for r in [(3, 1, 2, 4), (128,), ()] for e in ENDS),
    *(get("combinations", n=5, k=k) for k in range(6)),
    *(get("subsets", n=5, smallest=a, largest=b) for b in range(6) for a in range(b + 1)),
    *(get("permutations", n=n) for n in range(5)),
    *(get("arrangements", n=4, k=k, fastest=end) for k in range(5) for end in ENDS),
    *(get("compositions", total=t, parts=4, largest=(2, 0, 3, 1)) for t in range(7)),
    *(get("compositions", total=4, parts=parts) for parts in (1, 2, 4)),
    *(get("multiset_permutations", counts=c) for c in [(2, 2), (0, 2, 0, 1, 1), (1, 2, 2), (3,)]),
    *(get("set_partitions", n=n) for n in range(5)),
    *(get("set_partitions", n=5, blocks=blocks) for blocks in (1, 2, 3)),
    *(get("integer_partitions", n=5, **more) for more in ({}, {"parts": 2}, {"most_parts": 3})),
    *map(Teams, [(), (2, 2), (2, 1, 2), (1, 3), (1, 1, 3), (2, 2, 2)]),
]
LARGE = [
    *(get("brgc", n=n, fastest=end) for n in (62, 63, 64) for end in ENDS),
    *(get("mixed_radix", radices=r) for r in [(2**31, 2**31 - 1, 2), (3,) * 39, (1, 7) * 22]),
    *(get("combinations", n=n, k=k) for n, k in [(66, 33), (67, 33), (10**5, 3), (300, 295)]),
    get("subsets", n=66, smallest=33, largest=33),
    get("subsets", n=63, smallest=1),
    get("subsets", n=300, largest=7),
    get("subsets", n=301, smallest=295, largest=299),
    *(get("permutations", n=n) for n in (20, 21)),
    *(
        get("arrangements", n=n, k=k, fastest=end)
        for n, k in [(20, 20), (128, 9), (10_000, 4)]
        for end in ENDS
    ),
    get("compositions", total=33, parts=34),
    get("compositions", total=100_000, parts=4),
    get("compositions", total=295, parts=100, largest=3),
    get("compositions", total=90, parts=20, largest=9),
    *(
        get("multiset_permutations", counts=counts)
        for counts in [(33, 33), (1,) * 20, (3, 300, 2), (300, 4), (5, 4, 6, 3, 7)]
    ),
    get("set_partitions", n=25),
    *(get("set_partitions", n=n, blocks=k) for n, k in [(64, 2), (200, 197), (25, 9)]),
    *(get("integer_partitions", n=n, largest=m) for n, m in [(400, None), (1000, 7)]),
    get("integer_partitions", n=10_000, parts=6),
    *map(Teams, [(33, 33), (2,) * 17, (4, 300, 1), (300, 2, 2), (4, 5, 4, 4, 3), (1, 9, 1, 1)]),
]


@pytest.mark.parametrize("code", SMALL, ids=str)
@pytest.mark.plain
def test_members_get_their_places_and_all_else_is_refused(code):
    members = list(code)
    assert code.rank(np.array(code)).tolist() == list(range(len(members)))
    assert code[np.arange(len(members))].tolist() == list(map(list, members))
    for row in set(product(range(code.alphabet), repeat=code.width)).difference(members):
        with pytest.raises(combgen.ObjectError, match=r"^row 1: "):
            code.rank(np.array([members[-1], row, members[0]]))


@pytest.mark.parametrize("code", LARGE, ids=str)
@pytest.mark.plain
def test_ranks_at_the_edge_of_63_bits(code):
    rng = Random(0)
    ranks = [0, code.count - 1, *(rng.randrange(code.count) for _ in range(30))]
    found = code.rank(np.array([code.unrank(rank) for rank in ranks]))
    assert found.dtype == (np.int64 if code.count < 2**63 else object)
    assert found.tolist() == ranks
    assert code[found].tolist() == [list(code.unrank(rank)) for rank in ranks]


@pytest.mark.parametrize("code", [code for code in LARGE if code.count < 2**63], ids=str)
def test_members_are_not_ranked_one_by_one(code, monkeypatch):
    rows = next(code.batches(50))
    monkeypatch.setattr(type(code), "rank_of", None)
    assert code.rank(rows).tolist() == list(range(50))


@pytest.mark.parametrize("code", [get("multiset_permutations", counts=(2, 2)), Teams((2, 2))])
def test_faults_that_cancel_between_rows_are_found(code):
    with pytest.raises(combgen.ObjectError, match=r"^row 0: "):
        code.rank(np.array([[0, 1, 1, 1], [0, 0, 0, 1]]))


@pytest.mark.parametrize("dtype", [bool, "u1", "i2", ">i4", "u8", object])
@pytest.mark.parametrize("code", [get("brgc", n=4), get("subsets", n=5, smallest=3)], ids=str)
def test_any_integer_dtype_and_layout(code, dtype):
    rows, ranks = np.array(code).astype(dtype), list(range(code.count))
    rows.flags.writeable = False
    assert code.rank(rows).tolist() == ranks
    assert code.rank(np.asfortranarray(rows)[::-2]).tolist() == ranks[::-2]
    assert (code.rank(rows[:0]).shape, code.rank(rows[:0]).dtype) == ((0,), np.int64)
    assert (code.rank(rows[3]), type(code.rank(rows[3]))) == (3, int)


@pytest.mark.parametrize("entry", [-1, 2, 256, -(2**63)])
def test_a_stray_entry_in_a_later_block(entry):
    code = get("brgc", n=14)
    rows = np.array(code, np.int64)
    assert np.array_equal(code.rank(rows), np.arange(2**14))
    rows[[8200, 9000], 3] = entry
    with pytest.raises(combgen.ObjectError, match=f"^row 8200: .* holds {entry};"):
        code.rank(rows)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (np.zeros((2, 4), int), "needs 3 columns"),
        (np.zeros((0, 4), int), "needs 3 columns"),
        (np.zeros((2, 3)), "dtype float64"),
        (np.zeros((1, 2, 3), int), "no sequence of integers"),
        (np.ma.masked_equal([[0, 0, 0], [0, 1, 0]], 1), "row 1"),
    ],
)
def test_other_arrays_are_refused(rows, cause):
    with pytest.raises(combgen.ObjectError, match=cause):
        get("brgc", n=3).rank(rows)


def test_a_subclass_is_ranked_in_its_own_order():
    @attrs.frozen
    class Backwards(type(get("permutations", n=3))):
        def rank_of(self, obj):
            return self.count - 1 - super().rank_of(obj)

        def object_at(self, rank):
            return super().object_at(self.count - 1 - rank)

    assert Backwards(3).rank(np.array(get("permutations", n=3))).tolist() == [5, 4, 3, 2, 1, 0]


def test_a_rank_index():
    code = get("middle_levels", n=3)
    index = combgen.RankIndex.build(code)
    assert index.rank(np.array(code)).tolist() == list(range(70))
    with pytest.raises(combgen.ObjectError, match=r"^row 0: .* weight 0"):
        index.rank(np.zeros((1, 7), int))
