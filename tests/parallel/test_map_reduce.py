import multiprocessing
import operator
import pickle
import threading
import time
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import attrs
import pytest

import combgen
from support import PATIENCE, Thermometer

CODE = combgen.get("middle_levels", n=5)


def test_the_result_does_not_depend_on_the_executor():
    expected = [x for segment in combgen.split(CODE, 9) for x in segment]
    processes = ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))
    with ThreadPoolExecutor(3) as threads, processes:
        for executor in (None, threads, processes):
            assert (
                combgen.map_reduce(CODE, list, operator.add, executor=executor, parts=9) == expected
            )


def test_nor_on_the_order_in_which_work_finishes():
    code = combgen.get("brgc", n=2)
    done = [threading.Event() for _ in range(5)]
    done[4].set()

    def last_first(segment):
        rank = code.rank(segment.first)
        assert done[rank + 1].wait(PATIENCE)
        done[rank].set()
        return str(rank)

    with ThreadPoolExecutor(4) as executor:
        assert (
            combgen.map_reduce(code, last_first, operator.add, executor=executor, parts=4) == "0123"
        )


@pytest.mark.parametrize("threads", [0, 2])
def test_an_exception_reaches_the_caller_and_cancels_the_rest(threads):
    calls, returned = [], threading.Event()

    def work(segment):
        calls.append(segment)
        if segment.first == CODE.first:
            time.sleep(0.05)
            raise ZeroDivisionError("in work")
        returned.wait(PATIENCE)

    with ThreadPoolExecutor(2) as pool:
        with pytest.raises(ZeroDivisionError, match="in work"):
            combgen.map_reduce(CODE, work, max, executor=pool if threads else None, parts=30)
        returned.set()
    assert len(calls) <= threads + 1


def test_stop_iteration_in_work_is_no_early_end():
    firsts = iter([1, 2])
    with pytest.raises(RuntimeError):
        combgen.map_reduce(CODE, lambda segment: next(firsts), operator.add, parts=5)


def test_a_segment_outlives_its_run():
    kept = []

    def keep_or_fail(segment):
        kept.append(segment)
        if len(kept) == 2:
            raise ZeroDivisionError

    with ThreadPoolExecutor(1) as pool, pytest.raises(ZeroDivisionError):
        combgen.map_reduce(CODE, keep_or_fail, max, executor=pool, parts=9)
    plain = combgen.split(CODE, 9)[0]
    assert (kept[0], list(kept[0])) == (plain, list(plain))
    assert pickle.dumps(kept[0]) == pickle.dumps(plain)


@pytest.mark.parametrize(("name", "n"), [("brgc", 60), ("middle_levels", 7)])
def test_a_walk_in_a_worker_skips_as_any_other(name, n):
    code = combgen.get(name, n=n)

    def last(segment):
        walk = segment.walk()
        walk.advance(code.count)
        return [(walk.steps, walk.current)]

    with ThreadPoolExecutor(1) as pool:
        ends = combgen.map_reduce(code, last, operator.add, executor=pool, parts=2)
    assert sum(steps + 1 for steps, _ in ends) == code.count
    assert {code.successor(obj) for _, obj in ends} == {s.first for s in combgen.split(code, 2)}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"jobs": 0}, "at least 1, or -1"),
        ({"jobs": -2}, "at least 1, or -1"),
        ({"jobs": True}, "jobs must be an integer"),
        ({"jobs": 2.0}, "jobs must be an integer"),
        ({"jobs": 1, "executor": ThreadPoolExecutor()}, "not both"),
        ({"task": 3}, "task must be a string"),
        ({"task": ""}, "task must not be empty"),
    ],
)
def test_bad_options_start_no_journal(options, message):
    with pytest.raises(combgen.ParameterError, match=message):
        combgen.map_reduce(CODE, list, max, journal="log", **options)
    assert not Path("log").exists()


def test_a_code_that_cannot_be_cut_says_so_where_it_matters():
    @attrs.frozen
    class Uncut(Thermometer):
        def sample(self, rng):
            return None

    for call in (
        lambda code: combgen.split(code, 8),
        lambda code: combgen.map_reduce(code, list, max, parts=8),
        lambda code: combgen.map_reduce(code, list, max, jobs=1),
        lambda code: combgen.verify(code, journal="log"),
        combgen.RankIndex.build,
    ):
        with pytest.warns(UserWarning, match="cannot be cut.*`sample`") as caught:
            call(Uncut(200))
        assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert combgen.verify(Uncut(200)).ok
        assert len(combgen.split(Uncut(200), 1)) == 1


def test_progress_goes_to_stderr(capsys):
    assert (
        combgen.map_reduce(CODE, lambda s: len(list(s)), operator.add, parts=4, progress=True)
        == 924
    )
    out, err = capsys.readouterr()
    assert not out
    assert "4/4" in err


@pytest.mark.parametrize(
    ("args", "options"),
    [(("brgc", list, max), {}), ((CODE, None, max), {}), ((CODE, list, max), {"executor": 2})],
)
def test_bad_arguments(args, options):
    with pytest.raises(combgen.ParameterError):
        combgen.map_reduce(*args, **options)
