import numpy as np
import pytest

import combgen
from family_checks import assert_command_line, assert_conforms
from support import reflected
from walker_checks import assert_walks, assert_walks_by_rank


@pytest.mark.parametrize("n", range(9))
@pytest.mark.parametrize("fastest", ["last", "first"])
@pytest.mark.plain
def test_order_and_ranks(n, fastest):
    expected = [x if fastest == "last" else x[::-1] for x in reflected(n)]
    code = combgen.get("brgc", n=n, fastest=fastest)
    assert isinstance(code, combgen.Ranked)
    assert list(code) == expected
    assert [tuple(row) for batch in code.batches(7) for row in batch.tolist()] == expected
    assert [code.rank(x) for x in expected] == list(range(2**n))
    assert [code.unrank(i) for i in range(2**n)] == expected
    assert code.cyclic == (n > 0)


def test_the_largest_size():
    n = 100_000
    code = combgen.get("brgc", n=n)
    cursor = code.cursor()
    assert cursor.advance(2 ** (n - 1) - 2) == 2 ** (n - 1) - 2
    assert cursor.take_changes(4).tolist() == [n - 1, 0, n - 1, n - 2]
    assert code.rank(cursor.current) == 2 ** (n - 1) + 2
    assert code.predecessor(code.first) == (1,) + (0,) * (n - 1)


def test_all_64_bits_pack():
    code = combgen.get("brgc", n=64)
    ranks = range(2**63 - 2, 2**63 + 3)
    packed = code.cursor(code.unrank(ranks[0] - 1)).take_packed(5)
    assert packed.dtype == np.uint64
    assert packed.tolist() == [r ^ r >> 1 for r in ranks]


@pytest.mark.parametrize("rank", [-1, 8, 1.0])
def test_a_rank_out_of_range(rank):
    with pytest.raises(combgen.ParameterError, match="the rank must be"):
        combgen.get("brgc", n=3).unrank(rank)


@pytest.mark.parametrize("n", [*range(7), 15])
@pytest.mark.parametrize("fastest", ["last", "first"])
def test_the_walker(n, fastest):
    listing = [x if fastest == "last" else x[::-1] for x in reflected(n)]
    starts = None if n < 7 else range(0, 2**n, 2731)
    assert_walks(combgen.get("brgc", n=n, fastest=fastest), listing, starts)


@pytest.mark.parametrize(("n", "fastest"), [(40, "first"), (300, "last"), (33_000, "last")])
def test_the_walker_on_wide_strings(n, fastest):
    assert_walks_by_rank(combgen.get("brgc", n=n, fastest=fastest), 2 ** (n - 1) - 99, (5, 3001))


@pytest.mark.parametrize(("n", "fastest"), [(0, "last"), (1, "last"), (9, "first")])
@pytest.mark.conformance
def test_conformance(n, fastest):
    assert_conforms(combgen.get("brgc", n=n, fastest=fastest))


@pytest.mark.cli
def test_the_command_line():
    assert_command_line("brgc -n 3")
