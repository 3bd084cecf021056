"""Ctrl-C, a fork and a hook's StopIteration: none may lose steps in silence, or hang."""

import _thread
import operator
import signal
from contextlib import contextmanager

import attrs
import pytest

import combgen
import combgen_middle_levels.paper
from combgen._items.translation import Translation
from combgen.item_forms import Counts
from combgen_brgc import Brgc
from support import PATIENCE, python, reflected

pytestmark = pytest.mark.plain

LONG_CALLS = {
    "take_changes": lambda cursor: cursor.take_changes(10**9),
    "dtype": lambda cursor: cursor.take_changes(10**9, dtype="int16"),
    "take": lambda cursor: cursor.take(10**7),
    "take_packed": lambda cursor: cursor.take_packed(10**8),
    "advance": lambda cursor: cursor.advance(10**12),
}


@contextmanager
def ctrl_c_soon(look=lambda: None):
    def handler(*_):
        look()
        raise KeyboardInterrupt

    before = signal.signal(signal.SIGALRM, handler)
    try:
        with pytest.raises(KeyboardInterrupt):  # noqa: PT012
            signal.setitimer(signal.ITIMER_REAL, 0.02)
            yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


@pytest.mark.posix
@pytest.mark.parametrize("call", LONG_CALLS)
@pytest.mark.parametrize("name", ["necklaces", "middle_levels"])
def test_a_long_call_stops_with_the_cursor_where_it_began(name, call):
    cursor, seen = combgen.get(name, n=50 if name == "necklaces" else 30).cursor(), []
    cursor.advance(7)
    twin, view = cursor.copy(), cursor.view
    with ctrl_c_soon(lambda: seen.extend([cursor.checkpoint(), cursor.current, cursor.steps])):
        LONG_CALLS[call](cursor)
    assert seen == [twin.checkpoint(), twin.current, 7]
    assert (cursor.steps, tuple(view)) == (7, twin.current)
    assert list(cursor.objects(100)) == list(twin.objects(100))


@pytest.mark.native
@pytest.mark.parametrize("k", [1, 300, 100_000])
@pytest.mark.parametrize("call", ["take_changes", "take", "take_packed", "advance"])
def test_so_does_one_that_runs_no_python_after_the_signal(call, k):
    @attrs.frozen
    class Interrupted(combgen.BitCode):
        name, width, first = "interrupted", 30, (0,) * 30

        def walker(self, start, backward):
            walker = Brgc(30).walker(start, backward)

            class Walker:
                fill = walker.fill
                # Being all C, this leaves the signal pending.
                both = zip(iter(walker.current, None), iter(_thread.interrupt_main, 0), strict=True)
                current = map(operator.itemgetter(0), both).__next__

            return Walker

    cursor = Interrupted().cursor()
    with pytest.raises(KeyboardInterrupt):
        getattr(cursor, call)(k)
    assert cursor.steps == 0


@pytest.mark.posix
def test_a_loop_in_c_stops_too():
    cursor = combgen.get("brgc", n=60).cursor()
    with ctrl_c_soon():
        max(cursor.changes())
    assert cursor.current == cursor.code[cursor.steps]


@pytest.mark.posix
@pytest.mark.parametrize(
    "make",
    [
        lambda: combgen.shuffled(combgen.get("permutations", n=200), 1),
        lambda: combgen.shuffled(combgen.over(range(200), "permutations"), 1),
        lambda: combgen.get("brgc", n=60).batches(10**5),
        lambda: combgen.get("brgc", n=60).change_batches(10**7),
        lambda: combgen_middle_levels.loopless(50),
        lambda: combgen_middle_levels.paper.ham_cycle(50, (1,) * 50 + (0,) * 51, 10**12),
    ],
)
def test_an_iterator_goes_on_or_says_that_it_cannot(make):
    iterator = make()
    with ctrl_c_soon():
        for _ in iterator:
            pass
    try:
        outcome = "goes on" if next(iterator, None) is not None else "is silently empty"
    except combgen.CombgenError as error:
        outcome = str(error)
    assert outcome == "goes on" or "was interrupted" in outcome


def leaking(hook):
    """Return the reflected code, with a hook that raises StopIteration on its fourth object."""

    def leak(obj):
        if tuple(obj) == (0, 1, 0):
            next(iter([]))

    class Form(Counts):
        def write(self, obj):
            if hook == "write":
                leak(obj)
            return super().write(obj)

    @attrs.frozen
    class Leaky(combgen.BitCode, combgen.RankedCode):
        name, width, item_form = "leaky", 3, Form

        def rank_of(self, obj):
            return reflected(3).index(obj)

        def object_at(self, rank):
            if hook == "object_at":
                leak(reflected(3)[rank])
            return reflected(3)[rank]

        def mutate(self, state, change):
            state[change] ^= 1
            if hook == "mutate":
                leak(state)

    return combgen.ItemCode(Translation(Leaky(), tuple("abc")), Leaky())


@pytest.mark.parametrize("hook", ["mutate", "object_at", "write"])
@pytest.mark.parametrize(
    "iterate",
    [
        iter,
        reversed,
        lambda code: iter(code.cursor().__next__, None),
        lambda code: code[:],
    ],
)
def test_a_hooks_stop_iteration_ends_no_listing(hook, iterate):
    with pytest.raises((combgen.PluginError, RuntimeError), match="raised StopIteration"):
        list(iterate(leaking(hook)))


@pytest.mark.posix
@pytest.mark.parametrize("call", ["advance(10**6)", "take(10**5)", "take_changes(10**6)"])
def test_a_fork_does_not_wait_for_a_thread_that_it_lacks(call):
    program = f"""
        import os, signal, threading, attrs, combgen
        from combgen_brgc import Brgc
        inside, parent = threading.Semaphore(0), os.getpid()

        @attrs.frozen
        class Stalling(combgen.BitCode):
            name, width, first = "stalling", 30, (0,) * 30
            def steps(self, start, backward):
                for i, change in enumerate(Brgc(30).cursor(start).changes()):
                    if i == 5000 and os.getpid() == parent:
                        inside.release()
                        threading.Event().wait()
                    yield change

        cursor, batches = Stalling().cursor(), Stalling().change_batches(10**4)
        for work in (lambda: cursor.{call}, lambda: next(batches)):
            threading.Thread(target=work, daemon=True).start()
            inside.acquire()
        if not os.fork():
            signal.alarm({PATIENCE})
            print(cursor.steps, cursor.take_changes(4).tolist())
            try:
                next(batches)
            except combgen.CombgenError:
                print("refused", flush=True)
            os._exit(0)
        os.wait()
    """
    assert python(program) == "0 [29, 28, 29, 27]\nrefused\n"
