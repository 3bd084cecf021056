"""`code[array]` and `ranker`, against the listing."""

import numpy as np
import pytest

import combgen
from combgen import ObjectError, ParameterError, get, product
from combgen_brgc import Brgc
from support import SMALL_CODES, reflected


class Backwards(Brgc):
    """It loses the rule of ranks, as an outsider's family may have none."""

    def rank_of(self, obj):
        return self.count - 1 - super().rank_of(obj)

    def object_at(self, rank):
        return super().object_at(self.count - 1 - rank)


CODES = [get(name, **params) for name, params in SMALL_CODES.items()]
CODES = [code for code in CODES if isinstance(code, combgen.Ranked)]
CODES += [
    Backwards(3),
    get("brgc", n=0),
    get("permutations", n=1),
    get("subsets", n=600, largest=1),
    get("teams", sizes=[2, 2, 1, 1]),
    get("integer_partitions", n=14, parts=4),
    product(*(get("combinations", n=n, k=k) for n, k in [(4, 2), (2, 2), (3, 1)])),
]
each_code = pytest.mark.parametrize("code", CODES, ids=str)


def there_and_back(ranker, rows, out):
    ranks = np.empty(len(rows), np.int64)
    for i in range(len(rows)):
        ranks[i] = ranker.rank(rows[i])
        ranker.unrank(i, out[i])
    return ranks


def unrank(ranker, i, out):
    ranker.unrank(i, out)


@pytest.fixture(
    scope="module",
    params=["Python", pytest.param("Numba", marks=[pytest.mark.extras, pytest.mark.native])],
)
def calls(request):
    compiled = pytest.importorskip("numba").njit if request.param == "Numba" else lambda f: f
    return compiled(there_and_back), compiled(unrank)


@each_code
def test_an_array_of_indexes(code):
    rows, ranks = np.array(list(code), int), np.arange(-code.count, code.count)
    assert code[ranks].dtype == code.dtype
    assert np.array_equal(code[ranks], rows[ranks])
    assert np.array_equal(code[ranks.reshape(2, -1)], [rows, rows])
    assert np.array_equal(code[code.count // 2 :][[0, -1]], rows[[code.count // 2, -1]])
    assert code[[]].shape == (0, code.width)


def test_indexes_of_any_size_and_on_an_index():
    code = get("brgc", n=70)
    assert code[[2**70 - 1, 1]].tolist() == [[1] + [0] * 69, [0] * 69 + [1]]
    assert code[np.array([-1], np.int8)].tolist() == [[1] + [0] * 69]
    code = get("middle_levels", n=2)
    assert np.array_equal(combgen.RankIndex.build(code)[[3, 1]], np.array(code)[[3, 1]])


@pytest.mark.parametrize(
    ("indexes", "cause"),
    [
        (np.array([0, 8]), "index 8"),
        (np.array([-9]), "index -9"),
        (np.array([2**64 - 1], np.uint64), "index 18446744073709551615"),
        (np.array([1.0]), "integer"),
        (np.array([True]), "integer"),
        (np.ma.masked_equal([1, 2], 2), "masked"),
    ],
)
def test_bad_indexes(indexes, cause):
    with pytest.raises(ParameterError, match=cause):
        get("brgc", n=3)[indexes]


@each_code
def test_a_ranker(code, calls):
    rows = np.array(list(code), np.int8).reshape(code.count, code.width)
    ranks = calls[0](combgen.ranker(code), rows, out := np.empty_like(rows))
    assert (ranks.tolist(), out.tolist()) == (list(range(code.count)), rows.tolist())


@pytest.mark.parametrize("dtype", [np.uint8, np.int16, np.uint64])
def test_other_ints_and_strides(dtype, calls):
    rows = np.array([[0], [1], [200]], dtype).repeat(2, axis=1)[:, ::2]
    ranks = calls[0](combgen.ranker(get("mixed_radix", radices=[250])), rows, out := rows * 0)
    assert (ranks.tolist(), out.tolist()) == ([0, 1, 200], [[0], [1], [2]])
    rows = np.array(reflected(3), dtype, order="F")
    ranks = calls[0](combgen.ranker(get("brgc", n=3)), rows, out := np.empty_like(rows))
    assert (ranks.tolist(), out.tolist()) == (list(range(8)), rows.tolist())


def test_errors_name_the_row_or_the_rank(calls):
    for code in get("combinations", n=300, k=2), Backwards(2):
        ranker = combgen.ranker(code)
        for row in [9, 5], [-5, 1], [5, 0, 0]:
            with pytest.raises(ObjectError, match="5"):
                calls[0](ranker, np.array([row], np.int8), np.zeros((1, 2), np.int8))
        for i in -1, code.count:
            with pytest.raises(IndexError, match=f"rank {i} "):
                calls[1](ranker, i, np.zeros(2, np.int8))
    for length in 2, 3:  # 299 does not fit
        with pytest.raises(ParameterError, match="hold 299"):
            calls[1](combgen.ranker(get("combinations", n=300, k=2)), 0, np.zeros(length, np.int8))


@pytest.mark.extras
@pytest.mark.native
def test_compiled_code_can_catch_the_error():
    @pytest.importorskip("numba").njit
    def rank_or_less(ranker, row):
        try:
            return ranker.rank(row)
        except Exception:
            return -1

    ranker = combgen.ranker(get("permutations", n=2))
    assert [rank_or_less(ranker, np.array(row)) for row in ([1, 1], [1, 0])] == [-1, 1]


def test_an_error_in_a_hook_reaches_the_caller(calls):
    class Failing(Brgc):
        def object_at(self, rank):
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        calls[1](combgen.ranker(Failing(2)), 0, np.zeros(2, np.int8))


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (get("brgc", n=63), "63 bits"),
        (get("middle_levels", n=2), "no ranks"),
        (combgen.over("ab", "brgc"), "indexes"),
    ],
)
def test_codes_that_have_no_ranker(code, cause):
    with pytest.raises(ParameterError, match=cause):
        combgen.ranker(code)
