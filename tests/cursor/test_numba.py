"""Each function runs as plain Python and under Numba, and both must agree."""

import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import combinations
from pathlib import Path

import attrs
import numpy as np
import pytest

import combgen
from combgen_brgc import Brgc
from combgen_permutations import Permutations
from kinds import KINDS, random_walk, scripted
from support import PATIENCE, Thermometer, python, reflected, run

pytest.importorskip("numba")

import numba

from combgen._cursor.numba import types

pytestmark = [pytest.mark.extras, pytest.mark.native]

jit = cache(numba.njit(nogil=True))


@attrs.frozen
class OwnMutate(Permutations):
    def mutate(self, state, change):
        state.insert(change, state.pop(change + 1))


CODES = [
    combgen.get("middle_levels", n=4),
    combgen.get("brgc", n=0),
    combgen.get("brgc", n=11),
    combgen.get("mixed_radix", radices=(3, 300, 2)),
    combgen.get("combinations", n=9, k=4),
    combgen.get("permutations", n=6),
    combgen.get("binary_trees", n=6),
    combgen.get("spanning_trees", edges=list(combinations(range(5), 2))),
    Thermometer(9),
    OwnMutate(6),
]


def record(cursor):
    x = cursor.view
    return [(change, cursor.steps, x.copy()) for change in cursor.changes()]


def plain(records):
    return [(change, steps, x.tolist()) for change, steps, x in records]


def wander(cursor, k):
    """A loop whose body moves the cursor, and which is left early."""
    x, trail = cursor.view, 0
    for _ in cursor.changes(k=k):
        if cursor.steps % 7 == 0:
            for _ in range(3):
                trail += cursor.move_prev() is None
            for _ in cursor.changes(4):
                trail += 1
        for entry in x:
            trail = (31 * trail + entry) % 1_000_003
        if cursor.steps > 700:
            break
    while cursor.steps > -600 and cursor.move_prev() is not None:
        for entry in x:
            trail = (31 * trail + entry) % 1_000_003
    return trail


@pytest.mark.sampled(3)
@pytest.mark.parametrize("code", CODES, ids=lambda code: f"{type(code).__name__} {code.width}")
@pytest.mark.search
def test_every_family(code):
    listing = list(code)
    for make in (code.walk, code.cursor, combgen.split(code, 3)[-1].walk):
        ours, theirs = make(), make()
        records = plain(jit(record)(ours))
        assert records == plain(record(theirs))
        assert (ours.current, ours.steps) == (theirs.current, theirs.steps)
        if make == code.walk:
            assert [tuple(x) for _, _, x in records] == listing[1:]
        ours, theirs = make(), make()
        assert jit(wander)(ours, 900) == wander(theirs, 900)
        assert (ours.current, ours.steps) == (theirs.current, theirs.steps)
        assert ours.next() == theirs.next()


def there_and_back(cursor, watch):
    out = [np.zeros(1, np.int64)][:0]
    for forwards in (True, False):
        for _ in range(150):
            change = cursor.move_next() if forwards else cursor.move_prev()
            if change is None:
                break
            out.append(cursor.view.copy() if watch else np.array([cursor.steps]))
    return out


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_change(kind):
    changes, objects = random_walk(kind, 150)
    code = scripted(kind, changes, objects)
    assert plain(jit(record)(code.walk())) == plain(record(code.walk()))
    rows = jit(there_and_back)(code.cursor(), True)
    assert [tuple(x.tolist()) for x in rows] == objects[1:] + objects[-2::-1]


def count_until(cursor, position):
    for i in cursor.changes():
        if i == position:
            return cursor.steps
    return -1


def test_a_loop_that_never_asks_for_the_view_leaves_the_cursor_in_place():
    cursor = combgen.get("brgc", n=30).cursor()
    assert jit(count_until)(cursor, 10) == cursor.steps == 1 << 19
    assert cursor.code.format(cursor.current) == f"{3 << 18:030b}"


def test_a_change_indexes_arrays_and_unpacks():
    @numba.njit
    def use(bits, pairs, w):
        i, (leaves, joins) = bits.move_next(), pairs.move_next()
        w[i, 0] += 100
        return w[i][i] + w[leaves, joins], w[bits.move_prev(), 0]

    w, pairs = np.arange(9).reshape(3, 3), combgen.get("combinations", n=3, k=1)
    assert use(Brgc(3).cursor(), pairs.cursor(), w) == (8 + 1, 106)
    with pytest.raises(TypeError):
        use(Brgc(0).cursor(), pairs.cursor(), w)


def test_a_cursor_and_its_view_come_back_out():
    cursor = Brgc(3).cursor("011")
    references = sys.getrefcount(cursor)
    same, view = numba.njit(lambda cursor: (cursor, cursor.view))(cursor)
    assert same is cursor
    assert (view.tolist(), view.flags.writeable) == ([0, 1, 1], False)
    del same, view
    assert sys.getrefcount(cursor) == references


def test_a_negative_k():
    with pytest.raises(combgen.ParameterError, match="k must be at least 0"):
        jit(wander)(Brgc(3).cursor(), -1)


def test_a_plugins_error_comes_out_and_leaves_the_cursor_to_other_threads():
    @attrs.frozen
    class Failing(Brgc):
        def changes_at(self, rank, out):
            if rank + len(out) > 100:
                raise ZeroDivisionError("from the plugin")
            super().changes_at(rank, out)

    cursor = Failing(9).cursor()
    with pytest.raises(ZeroDivisionError, match="from the plugin"):
        jit(record)(cursor)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(cursor.next).result(PATIENCE) == reflected(9)[cursor.steps]
    assert 0 < cursor.steps <= 100


@pytest.mark.parametrize(
    ("kind", "change"), [("flip", (9,)), ("add", (0, -1)), ("exchange", (7, 8))]
)
def test_an_illegal_step(kind, change):
    start = KINDS[kind][1]
    cursor = scripted(kind, [change], [start, start]).walk()
    with pytest.raises(combgen.PluginError, match="illegal step"):
        jit(record)(cursor)
    assert (cursor.current, cursor.steps) == (start, 0)


@pytest.mark.posix
def test_ctrl_c():
    cursor = Brgc(62).cursor()
    jit(count_until)(cursor, 61)
    handler = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        while cursor.steps <= 1:  # on a busy machine, the signal may come before the loop
            with pytest.raises(KeyboardInterrupt):  # noqa: PT012
                signal.setitimer(signal.ITIMER_REAL, 0.1)
                jit(count_until)(cursor, 0)
    finally:
        signal.signal(signal.SIGALRM, handler)
    assert int(cursor.code.format(cursor.current), 2) == cursor.steps ^ cursor.steps >> 1 > 1


def test_threads_that_share_a_cursor_take_turns():
    @numba.njit(nogil=True)
    def flip(cursor):
        x, flips = cursor.view, 0
        for i in cursor.changes(2_000_000):
            flips += 2 * x[i] - 1
        return flips

    cursor = Brgc(40).cursor()
    with ThreadPoolExecutor(4) as pool:
        ones = sum(pool.map(flip, [cursor] * 4))
    assert (cursor.steps, ones) == (8_000_000, (8_000_000 ^ 4_000_000).bit_count())


@pytest.mark.slow
def test_the_cache_serves_a_new_process():
    Path("cached.py").write_text(
        "import combgen, numba\n"
        "@numba.njit(cache=True)\n"
        "def ones(walk):\n"
        "    x, total = walk.view, 0\n"
        "    for _ in walk.changes():\n"
        "        total += x.sum()\n"
        "    return total\n"
        "print(ones(combgen.get('brgc', n=8).walk()), sum(ones.stats.cache_hits.values()))\n"
    )
    assert [run(sys.executable, "cached.py").stdout for _ in range(2)] == ["1024 0\n", "1024 1\n"]


@pytest.mark.parametrize("source", ["kinds.py", "steps.py"])
def test_an_edited_source_gives_a_type_that_no_cache_has(source, monkeypatch):
    before, read = types.CursorType(1, 1, 1), Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda path: read(path) + b"#" * (path.name == source))
    monkeypatch.setattr(types, "_revision", types._revision.__wrapped__)
    assert types.CursorType(1, 1, 1) != before


def test_combgen_does_not_import_numba():
    program = (
        "import sys, combgen; combgen.get('brgc', n=3).walk().view; print('numba' in sys.modules)"
    )
    assert python(program) == "False\n"


@pytest.mark.slow
def test_threads_may_make_the_first_call():
    printed = python("""
        import combgen, numba, operator
        from concurrent.futures import ThreadPoolExecutor
        count = numba.njit(lambda walk: 1 + len([0 for _ in walk.changes()]), nogil=True)
        code, work = combgen.get("brgc", n=12), lambda part: count(part.walk())
        print(combgen.map_reduce(code, work, operator.add, executor=ThreadPoolExecutor(4)))
    """)
    assert printed == "4096\n"


def test_a_cursor_over_items_points_to_the_code_of_indexes():
    with pytest.raises(TypeError, match=r"use a cursor of \.code"):
        numba.njit(lambda walk: walk.move_next())(combgen.over("abc", "brgc").walk())


def test_a_code_over_items_points_to_the_code_of_indexes():
    with pytest.raises(TypeError, match=r"use \.code"):
        numba.njit(lambda code: 0)(combgen.over("abc", "brgc"))


def test_looking_for_a_numba_type_in_items_raises_nothing():
    # Numba's dispatcher looks in C, where from Python 3.13 on an exception is a warning.
    assert not hasattr(combgen.over("abc", "brgc").walk(), "_numba_type_")


def kept_from_the_round_before(a, b):
    old, out = a.changes(0), [0][:0]
    for k in range(1, 5):
        new = (a if k % 2 else b).changes(k)
        for change in old:
            out.append(change)
        old = new
    return out


def kept_in_a_list(a, b):
    iterators = [cursor.changes(3) for cursor in (a, b, a)]
    return [next(iterators[0])] + [change for each in iterators + iterators for change in each]


@numba.extending.register_jitable
def some(cursor, k):
    return cursor.changes(k)


def returned(a, b):
    return [10 * i + j for i, j in zip(some(a, 9), some(b, 5))]  # noqa: B905


@numba.extending.register_jitable
def doubled(cursor, k):
    for change in cursor.changes(k):
        yield 2 * change


def in_generators(a, b):
    return [10 * i + j for i, j in zip(doubled(a, 9), doubled(b, 5))]  # noqa: B905


@pytest.mark.parametrize(
    "function", [kept_from_the_round_before, kept_in_a_list, returned, in_generators]
)
def test_iterators_from_one_call_site_are_separate(function):
    ours, theirs = ([Brgc(5).walk(), Brgc(7).walk()] for _ in range(2))
    assert jit(function)(*ours) == function(*theirs)
    assert [walk.steps for walk in ours] == [walk.steps for walk in theirs]


def test_an_iterator_that_stays_in_its_loop_is_not_allocated():
    def total(cursor):
        changes, result = cursor.changes(5), 0
        for i, change in enumerate(changes):
            result += i * change
        return result

    assert jit(total)(Brgc(3).walk()) == 0 * 2 + 1 * 1 + 2 * 2 + 3 * 0 + 4 * 2
    assert "@NRT_MemInfo_alloc" not in str(jit(total).inspect_llvm())


@pytest.mark.parametrize(
    ("function", "remedy"),
    [
        (lambda walk: walk.current, r"no \.current in Numba: read \.view"),
        (lambda walk: walk.seek(3), "seek in Python"),
        (lambda walk: walk.checkpoint(), "it has only view, steps"),
        (lambda walk: [0 for _ in walk], r"loop over \.changes\(\)"),
        (lambda walk: [0 for _ in enumerate(walk)], r"loop over \.changes\(\)"),
        (lambda walk: [0 for _ in walk.objects()], r"loop over \.changes\(\)"),
        (lambda walk: next(walk), r"loop over \.changes\(\)"),
    ],
)
def test_a_call_that_numba_lacks_names_its_remedy(function, remedy):
    with pytest.raises(numba.TypingError, match=remedy):
        numba.njit(function)(Brgc(3).walk())


@pytest.mark.parametrize(
    ("argument", "remedy"),
    [
        (Brgc(3), r"pass its \.walk\(\)"),
        (combgen.split(Brgc(3), 2)[0], r"pass its \.walk\(\)"),
        (Brgc(3).walk().changes(), "pass the cursor"),
    ],
)
def test_an_argument_that_numba_lacks_names_its_remedy(argument, remedy):
    with pytest.raises(numba.TypingError, match=remedy):
        numba.njit(lambda argument: 0)(argument)


def test_object_mode_still_takes_a_code():
    assert numba.jit(forceobj=True)(lambda code: code.count)(Brgc(3)) == 8
