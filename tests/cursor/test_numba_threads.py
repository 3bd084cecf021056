"""Cursors in Numba among threads: the locks of a call, and the errors of a `prange`."""

import contextlib
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from combgen_brgc import Brgc
from support import PATIENCE, run

numba = pytest.importorskip("numba")

pytestmark = [pytest.mark.extras, pytest.mark.native]

PRANGE = """
import _thread, itertools, signal, sys, warnings
from concurrent.futures import ThreadPoolExecutor
import attrs, numba, numpy as np, pytest
import combgen
from combgen_brgc import Brgc

warnings.simplefilter("ignore")
numba.config.THREADING_LAYER = sys.argv[1]
try:
    numba.get_num_threads()
except ValueError:
    sys.exit(print("no such layer"))
signal.signal(signal.SIGINT, signal.default_int_handler)


def acting(n, act):
    # A walk that acts once, a little way in.
    acts = [act]

    @attrs.frozen
    class Acting(Brgc):
        def changes_at(self, rank, out):
            if rank + len(out) > 100 and acts:
                acts.pop()()
            super().changes_at(rank, out)

    return Acting(n).walk()


@numba.njit(parallel=True, cache=True)
def count(walks, k, afterwards):
    total = 0
    for j in numba.prange(len(walks)):
        for _ in walks[j].changes(k):
            total += 1
    afterwards[0] = total


def steps(*walks, k=1 << 62):
    afterwards = np.array([-1])
    try:
        count(numba.typed.List(walks), k, afterwards)
    except BaseException:
        assert afterwards[0] == -1
        raise
    return afterwards[0]


def plugin_errors():
    for place in range(3):
        walks = [Brgc(9).walk(), Brgc(9).walk()]
        walks.insert(place, acting(9, lambda: 1 / 0))
        with pytest.raises(ZeroDivisionError):
            steps(*walks)
        assert steps(*walks) > 0 and [walk.steps for walk in walks] == [511] * 3


plugin_errors()
with ThreadPoolExecutor(1) as pool:
    pool.submit(plugin_errors).result()
with pytest.raises(combgen.ParameterError, match="k must be at least 0"):
    steps(Brgc(3).walk(), Brgc(3).walk(), k=-1)

# A walk of 62 bits ends only if it is stopped.
for (error, act), n, order in itertools.product(
    [(ZeroDivisionError, lambda: 1 / 0), (KeyboardInterrupt, _thread.interrupt_main)],
    [2, 62],
    [1, -1],
):
    with pytest.raises(error):
        steps(*[acting(62, act), Brgc(n).walk()][::order])

heard = []
signal.signal(signal.SIGINT, lambda *_: heard.append(1))
assert steps(Brgc(12).walk(), acting(12, _thread.interrupt_main)) == 2 * 4095
print(len(heard), sum(count.stats.cache_hits.values()))
"""


@pytest.mark.parametrize("layer", ["workqueue", "omp", "tbb"])
@pytest.mark.slow
def test_errors_and_ctrl_c_stop_a_prange_and_reach_its_caller(layer, monkeypatch, tmp_path_factory):
    monkeypatch.setenv("NUMBA_NUM_THREADS", "2")
    script = tmp_path_factory.getbasetemp() / "prange.py"  # so that later layers use the cache
    if not script.exists():
        script.write_text(PRANGE)
    cached = any(Path(script.parent, "__pycache__").glob("prange.*.nbc"))
    result = run(sys.executable, str(script), layer)
    if result.stdout == "no such layer\n":
        pytest.skip(f"Numba has no {layer} here")
    assert result.stdout == f"1 {cached:d}\n", result.stderr


def is_free(walk):
    """Tell whether another thread gets the walk's lock. If not, that thread is left behind."""
    got = []
    thread = threading.Thread(target=lambda: got.append(walk.copy()), daemon=True)
    thread.start()
    thread.join(PATIENCE)
    return bool(got)


@numba.njit(nogil=True)
def take(walks, more, fail):
    if fail:
        raise KeyError


@pytest.mark.filterwarnings("ignore::numba.NumbaPendingDeprecationWarning")
@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        (lambda a, b: ([a, b, a], 0, False), None),
        (lambda a, b: ([a, b], 0, True), KeyError),
        (lambda a, b: ([(a, 1), (b, 2)], ([a], b), False), None),
        (lambda a, b: (numba.typed.List([a, b]), a, True), KeyError),
        (lambda a, b: ([a, b, 1], 0, False), TypeError),
        (lambda a, b: ((a, b, [1, "2"]), 0, False), TypeError),
        (lambda a, b: ([a, b], [1, "2"], False), TypeError),
    ],
)
def test_every_lock_is_released(arguments, error):
    walks = Brgc(3).walk(), Brgc(3).walk()
    with pytest.raises(error) if error else contextlib.nullcontext():
        take(*arguments(*walks))
    assert all(map(is_free, walks))


@pytest.mark.filterwarnings("ignore::numba.NumbaPendingDeprecationWarning")
def test_threads_that_share_lists_of_cursors_take_turns_in_any_order():
    @numba.njit(nogil=True)
    def flip(cursors):
        for cursor in cursors:
            for _ in cursor.changes(300_000):
                pass

    a, b = Brgc(40).cursor(), Brgc(40).cursor()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(flip, [[a, b], [b, a], [a, b], [b, a]] * 5))
    assert a.steps == b.steps == 6_000_000
