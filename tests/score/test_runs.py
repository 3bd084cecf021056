"""Results are the same however a call is run: on any CPU, on any workers, and resumed."""

import math
import signal
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import cache
from multiprocessing import get_context

import numpy as np
import pytest

import combgen
from combgen import Score
from combgen._parallel.journals.journal import Journal

CODES = {
    "bits": combgen.get("brgc", n=18),
    "half": combgen.get("middle_levels", n=9),
    "slice": combgen.get("brgc", n=15)[3:],
}
CALLS = {
    "lowest": lambda s, **how: s.lowest(30, **how),
    "highest": lambda s, **how: s.highest(**how),
    "count": lambda s, **how: s.count(-20, 3, **how),
    "histogram": lambda s, **how: s.histogram([-math.inf, -9, 0, 4], **how).tolist(),
    "log_partition": lambda s, **how: s.log_partition(0.5, **how),
}
each_problem = pytest.mark.parametrize("unit", [1, 8, 2**31 + 1])
each_code = pytest.mark.parametrize("name", CODES)


@cache
def problem(name, unit):
    """The terms are multiples of 1 / unit, or near them, and floats hold the sums well enough."""
    rows = np.array(sorted(CODES[name]))
    q = np.random.default_rng(1).integers(-unit, unit + 1, (rows.shape[1],) * 2) / unit
    values = (rows @ q * rows).sum(axis=1).round(11)

    def first(k, sign):
        order = np.argsort(sign * values, kind="stable")[:k]
        return [(pytest.approx(values[i]), tuple(rows[i])) for i in order]

    return q, {
        "lowest": first(30, 1),
        "highest": first(1, -1),
        "count": ((values >= -20) & (values <= 3)).sum(),
        "histogram": np.histogram(values, [-math.inf, -9, 0, 4])[0].tolist(),
        "log_partition": pytest.approx(np.log(np.exp(-0.5 * values).sum())),
    }


def assert_right(name, unit, **how):
    q, expected = problem(name, unit)
    score = Score(CODES[name], quadratic=q)
    assert {key: call(score, **how) for key, call in CALLS.items()} == expected


@pytest.mark.native
@pytest.mark.sampled(4)
@each_code
@each_problem
@pytest.mark.parametrize("ban", ["0", "avx512", "1"])
def test_each_instruction_set(name, unit, ban, monkeypatch):
    monkeypatch.setenv("COMBGEN_NO_SIMD", ban)
    assert_right(name, unit)


@pytest.mark.sampled(4)
@each_code
@each_problem
def test_threads(name, unit):
    assert_right(name, unit, jobs=2)


@pytest.mark.sampled(3)
@each_code
def test_processes(name):
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert_right(name, 8, executor=pool)


@pytest.mark.native
@pytest.mark.parametrize("values", [(0, 1), (-1, 1)])
def test_threads_share_a_bound_among_many_ties(values):
    """This is large enough for a search to be cut up. Each of its three parts is a separate one."""
    rng, q, parts = np.random.default_rng(2), np.zeros((42, 42), int), []
    rows = np.array(sorted(combgen.get("brgc", n=14)))
    for start in range(3):
        block = q[start::3, start::3] = rng.integers(-1, 2, (14, 14))
        v = np.take(values, rows)
        scores = (v @ block * v).sum(axis=1)
        parts.append([(scores[i], rows[i]) for i in np.argsort(scores, kind="stable")[:20]])
    expected = sorted(
        (a + b + c, tuple(np.column_stack((x, y, z)).ravel()))
        for a, x in parts[0]
        for b, y in parts[1]
        for c, z in parts[2]
    )[:20]
    for jobs in None, 2:
        score = Score(combgen.get("brgc", n=42), quadratic=q, values=values)
        assert score.lowest(20, jobs=jobs) == expected


@pytest.mark.sampled(4)
@each_code
@pytest.mark.parametrize("key", CALLS)
def test_a_journal_resumes(name, key, monkeypatch):
    (q, expected), put, keys = problem(name, 8), Journal.put, []

    def put_then_stop(self, key, value):
        put(self, key, value)
        keys.append(key)
        if key == "segment 0":
            raise KeyboardInterrupt

    monkeypatch.setattr(Journal, "put", put_then_stop)
    with pytest.raises(KeyboardInterrupt):
        CALLS[key](Score(CODES[name], quadratic=q), journal="log")
    assert CALLS[key](Score(CODES[name], quadratic=q), journal="log") == expected[key]
    assert len(keys) == len(set(keys))


def test_a_journal_of_another_score_or_call_is_refused():
    code, q = CODES["bits"], problem("bits", 1)[0]
    Score(code, quadratic=q).lowest(journal="log")
    for call in [
        lambda: Score(code, quadratic=q).highest(journal="log"),
        lambda: Score(code, quadratic=q).lowest(2, journal="log"),
        lambda: Score(code, quadratic=-q).lowest(journal="log"),
        lambda: Score(code, quadratic=q, constant=1).lowest(journal="log"),
        lambda: Score(code[1:], quadratic=q).lowest(journal="log"),
        lambda: combgen.map_reduce(code, len, max, journal="log"),
    ]:
        with pytest.raises(combgen.CombgenError, match="log"):
            call()


def test_one_score_in_several_threads():
    (q, expected), keys = problem("half", 8), list(CALLS) * 2
    score = Score(CODES["half"], quadratic=q)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda key: CALLS[key](score), keys)) == [expected[k] for k in keys]


@pytest.mark.parametrize("jobs", [None, 2])
@pytest.mark.parametrize("start", [0, 1], ids=["whole", "slice"])
@pytest.mark.parametrize("key", ["lowest", "count", "log_partition"])
def test_ctrl_c_stops_a_search_of_hours(key, start, jobs):
    code, weights = combgen.get("brgc", n=50), np.random.default_rng(1).random(50)
    score = Score(code[1:] if start else code, None, np.outer(weights, weights), values=(-1, 1))
    with pytest.raises(KeyboardInterrupt):  # noqa: PT012
        threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
        CALLS[key](score, jobs=jobs)
