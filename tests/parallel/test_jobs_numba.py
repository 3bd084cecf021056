"""Compiled functions as the work of processes and threads."""

import operator
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import combgen
from support import PATIENCE

numba = pytest.importorskip("numba")

pytestmark = pytest.mark.extras


@pytest.mark.slow
def test_jobs_takes_a_jitted_function():
    @numba.njit
    def flips_of_the_last_bit(changes):
        return (changes == 9).sum()

    def work(segment):
        return sum(map(flips_of_the_last_bit, segment.change_batches(64)))

    # Every second step flips it, and no step between two of these segments does.
    assert combgen.map_reduce(combgen.get("brgc", n=10), work, operator.add, jobs=2, parts=4) == 512


@pytest.mark.slow
@pytest.mark.parametrize("threads", [False, True], ids=["jobs", "threads"])
def test_an_exception_stops_a_compiled_walk(threads, monkeypatch):
    monkeypatch.setattr("combgen._parallel.runners.pool.SECONDS_TO_STOP", PATIENCE)

    @numba.njit(nogil=True)
    def total(walk):
        result = 0
        for i in walk.changes():
            result += i
        return result

    def work(segment):
        if segment.first == segment.code.first:
            while not Path("walking").exists():
                time.sleep(0.001)
            time.sleep(0.05)
            raise ZeroDivisionError
        total(combgen.get("brgc", n=2).walk())  # compile it
        try:
            Path("walking").touch()
            return total(segment.walk())
        finally:
            Path("stopped").touch()

    with ThreadPoolExecutor(2) as pool:
        options = {"executor": pool} if threads else {"jobs": 2}
        with pytest.raises(ZeroDivisionError):
            combgen.map_reduce(combgen.get("brgc", n=60), work, max, parts=2, **options)
    assert Path("stopped").exists()
