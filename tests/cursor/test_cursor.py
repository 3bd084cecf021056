import signal
import tracemalloc
from collections import deque
from contextlib import suppress
from random import Random

import attrs
import numpy as np
import pytest

import combgen
from combgen_brgc import Brgc
from support import Thermometer


@attrs.frozen
class Metered(Brgc):
    """Counts the seeks and the steps that the cursor asks for."""

    work: dict = attrs.field(factory=lambda: {"seeks": 0, "steps": 0}, eq=False)

    def walker(self, start, backward):
        self.work["seeks"] += 1
        return super().walker(start, backward)

    def changes_at(self, rank, out):
        self.work["steps"] += len(out)
        if self.work.get("fail"):
            raise self.work.pop("fail")
        super().changes_at(rank, out)


def test_a_seek_and_one_step_reads_one_step():
    code = Metered(40)
    cursor = code.cursor()
    deque(cursor.changes(200_000), maxlen=0)
    code.work.update(seeks=0, steps=0)
    cursor.seek(code.random(1))
    cursor.move_next()
    assert code.work == {"seeks": 1, "steps": 1}


@pytest.mark.parametrize("swing", [1, 7, 100])
def test_stepping_back_and_forth_reads_nothing_twice(swing):
    code = Metered(40)
    cursor = code.cursor(code.random(1))
    cursor.take_changes(5000)
    code.work.update(seeks=0, steps=0)
    for _ in range(50):
        for move in (cursor.move_prev, cursor.move_next, cursor.move_next, cursor.move_prev):
            for _ in range(swing):
                move()
    assert code.work["seeks"] <= 2
    assert code.work["steps"] <= 6 * swing


@pytest.mark.parametrize("call", ["take", "take_changes", "take_packed"])
def test_an_error_in_a_bulk_call_leaves_the_cursor(call):
    code = Metered(20)
    cursor = code.cursor()
    deque(cursor.changes(10), maxlen=0)
    code.work["fail"] = KeyboardInterrupt
    with pytest.raises(KeyboardInterrupt):
        getattr(cursor, call)(100_000)
    assert cursor.steps == 10
    assert code.format(cursor.next()) == f"{11 ^ 5:020b}"


@pytest.mark.native
@pytest.mark.posix
def test_ctrl_c_stops_a_native_call():
    cursor = combgen.get("middle_levels", n=30, engine="native").cursor()
    before = cursor.next()
    handler = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):  # noqa: PT012
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            cursor.advance(10**16)
    finally:
        signal.signal(signal.SIGALRM, handler)
    assert (cursor.current, cursor.steps) == (before, 1)
    assert cursor.prev() == (1,) * 30 + (0,) * 31


def test_advance_does_not_walk_whole_laps():
    cursor = combgen.get("middle_levels", n=1).cursor()
    assert cursor.advance(-(6 * 10**30 + 1)) == 6 * 10**30 + 1
    assert (cursor.current, cursor.steps) == ((1, 0, 1), -(6 * 10**30 + 1))


def test_a_batch_stops_at_the_end():
    assert Thermometer(3).cursor().take_changes(10**18).tolist() == [0, 1, 2]
    out = np.full(5, -1, np.int8)
    assert Thermometer(3).cursor().take_changes(5, out).base is out
    assert out.tolist() == [0, 1, 2, -1, -1]


def test_a_cursor_is_not_iterable():
    with pytest.raises(TypeError):
        list(combgen.get("brgc", n=60).cursor())


@pytest.mark.slow
@pytest.mark.parametrize("call", ["changes", "objects"])
def test_streaming_keeps_nothing_behind(call):
    cursor = combgen.get("brgc", n=39).cursor()
    tracemalloc.start()
    try:
        deque(getattr(cursor, call)(40_000), maxlen=0)
        held = tracemalloc.get_traced_memory()[0]
        deque(getattr(cursor, call)(160_000), maxlen=0)
        assert tracemalloc.get_traced_memory()[0] < held + 80_000
    finally:
        tracemalloc.stop()


def test_the_view_cannot_be_written_and_outlives_its_cursor():
    cursor = combgen.get("brgc", n=3).cursor("011")
    view = cursor.view
    with pytest.raises(ValueError, match="read-only"):
        view[0] = 1
    with pytest.raises(ValueError, match="WRITEABLE"):
        view.flags.writeable = True
    del cursor
    assert (view.tolist(), view.dtype) == ([0, 1, 1], np.int64)


def gray(rank):
    return tuple(map(int, f"{rank ^ rank >> 1:030b}"))


@pytest.mark.parametrize("watched", [False, True])
def test_long_strides_in_both_directions(watched):
    """Far enough for the tape to grow, to wrap round, and to be passed by."""
    rng, rank = Random(0), 1 << 20
    cursor = combgen.get("brgc", n=30).cursor(gray(rank))
    view = cursor.view if watched else None
    for _ in range(25):
        k, call = rng.choice([1, 300, 5000, 16_383, 16_384, 40_000]), rng.randrange(5)
        flips = [30 - (r & -r).bit_length() for r in range(rank + 1, rank + k + 1)]
        if call == 0:
            assert cursor.take_changes(k).tolist() == flips
        elif call == 1:
            assert list(cursor.changes(k)) == flips
        elif call == 2:
            assert tuple(cursor.take(k)[-1].tolist()) == gray(rank + k)
        elif call == 3:
            back = [30 - (r & -r).bit_length() for r in range(rank, rank - k, -1)]
            assert [cursor.move_prev() for _ in range(k)] == back
        else:
            cursor.advance(-k)
        rank += k if call < 3 else -k
        assert view is None or tuple(view.tolist()) == gray(rank)
        assert (cursor.current, cursor.steps) == (gray(rank), rank - (1 << 20))


@pytest.mark.posix
def test_ctrl_c_at_any_moment_leaves_an_exact_cursor():
    code, rng = combgen.get("combinations", n=30, k=12), Random(0)
    cursor = code.cursor(code.unrank(10**6))
    view = cursor.view
    calls = [cursor.move_next, cursor.prev, cursor.peek_next, lambda: cursor.advance(-300)]
    calls += [lambda: cursor.take(40), lambda: cursor.take_changes(300), cursor.changes().__next__]
    handler = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        for _ in range(300):
            with suppress(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-5, 2e-3))
                while True:
                    rng.choice(calls)()
            expected = code.unrank(10**6 + cursor.steps)
            assert tuple(view.tolist()) == expected == cursor.current
    finally:
        signal.signal(signal.SIGALRM, handler)


def test_a_signal_handler_may_read_a_busy_cursor_but_not_move_it():
    seen = []

    @attrs.frozen
    class Interrupted(Brgc):
        def changes_at(self, rank, out):
            seen.append(cursor.checkpoint()["steps"])
            with pytest.raises(combgen.CombgenError, match="inside one of its own calls"):
                cursor.seek(self.first)
            super().changes_at(rank, out)

    cursor = Interrupted(30).cursor()
    cursor.take_changes(100_000)
    assert (seen, cursor.current) == ([0], gray(100_000))


def test_many_small_batches_and_a_turn():
    """Enough of them for the longest reads, which wrap round the tape."""
    rank = 1 << 20
    cursor = combgen.get("brgc", n=30).cursor(gray(rank))
    for _ in range(2):
        flips = [p for _ in range(40) for p in cursor.take_changes(4099).tolist()]
        assert flips == [30 - (r & -r).bit_length() for r in range(rank + 1, rank + 40 * 4099 + 1)]
        cursor.advance(-5000)
        rank += 40 * 4099 - 5000
        assert cursor.current == gray(rank)
