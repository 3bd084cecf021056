"""`loopless` gives the cycle, and no step does more than a constant amount of work."""

import gc
import sys
import tracemalloc
from itertools import islice
from random import Random

import numpy as np
import pytest

import combgen
from combgen_middle_levels import MiddleLevels, loopless, paper
from combgen_middle_levels._python import loopless as module
from combgen_middle_levels._python.brackets import h, matching

pytestmark = pytest.mark.plain

# The same for every n. A step is a flip and 6 turns, each of about 10 lines.
MOST_LINES = 90


def take(flips, k):
    return list(islice(flips, k))


def changes(n, start, k, engine="python"):
    return MiddleLevels(n, engine).cursor(start).take_changes(k).tolist()


def dyck_words(n):
    if n == 0:
        yield ""
    for k in range(n):
        yield from (f"1{u}0{v}" for u in dyck_words(k) for v in dyck_words(n - 1 - k))


def flipped_trees(n):
    """For each kind of flipped round, a tree whose rootings tie for long, and its detour's mark."""

    def repeated(unit, edges):
        times, left_over = divmod(edges, len(unit) // 2)
        return unit * times, "10" * left_over

    units, leaves = repeated("110010", n - 3)
    rest = "10" + leaves + units
    yield "1100" + rest, 0, [2, 0]
    yield "1010" + rest, 0, [3, 0, 1, 2, 0, 1]
    units, leaves = repeated("110100", n - 9)
    head = f"1{units}{leaves}111"
    c = 2 * n - 5
    yield f"{head}110000010" + "01010", 2 * c - 7, [c - 4, c - 2, c - 3, c - 4]
    yield f"{head}111000000" + "01010", 2 * c - 2, [c - 3]


def nearly_symmetric_trees(n):
    for stem in ("", "1100", "1010", "11100100", "11110000"):
        for unit in ("10", "1100", "110100", "11100100"):
            times, left_over = divmod(n - len(stem) // 2, len(unit) // 2)
            yield stem + unit * times + "10" * left_over


def round_before(tree):
    """Return the vertex one round before a tree's, so that the steps from it test that tree."""
    n = len(tree) // 2
    cursor = MiddleLevels(n, "python").cursor(h(tree) + "0")
    cursor.advance(-(4 * n + 2))
    return cursor.current


def traced(flips, k):
    """Return k flips, and the most lines that the interpreter ran for one."""
    lines, most, made = 0, 0, []

    def trace(frame, event, arg):
        nonlocal lines
        lines += event == "line"
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        for position in islice(flips, k):
            made.append(position)
            most, lines = max(most, lines), 0
    finally:
        sys.settrace(before)
    return made, most


# The cycle


@pytest.mark.parametrize("n", range(1, 7))
def test_it_goes_round_the_papers_cycle_and_on(n):
    code = MiddleLevels(n)
    lap = changes(n, None, code.count, "paper")
    assert take(loopless(n), 2 * len(lap) + 1) == [*lap, *lap, lap[0]]


@pytest.mark.parametrize("n", range(1, 5))
def test_it_starts_from_every_vertex(n):
    code, k = MiddleLevels(n, "paper"), 12 * n + 7
    ring = changes(n, None, code.count + k, "paper")
    for i, start in enumerate(code):
        assert take(loopless(n, start), k) == ring[i : i + k]


@pytest.mark.parametrize("n", [7, 19, 64])
def test_it_equals_the_papers_engine_from_random_starts(n):
    for seed in range(3):
        start, k = MiddleLevels(n).random(seed), 12 * n + 7
        assert take(loopless(n, start), k) == changes(n, start, k, "paper")


def check_plan(tree):
    """Compare with the paper's IsFlipVertex, hold the job to 24n turns, and tell if it flips."""
    n, planner = len(tree) // 2, module.Planner(tree)
    turns = sum(1 for _ in planner.plan(matching(tree)[0], [0] * (2 * n)))
    assert turns <= 24 * n < module.TURNS * (4 * n + 2)
    assert planner.flipped == paper.is_flip_vertex(n, paper.h(tree))
    return planner.flipped


@pytest.mark.parametrize("n", [*range(1, 9), pytest.param(10, marks=pytest.mark.slow)])
def test_every_tree_is_planned_rightly_and_in_time(n):
    for tree in dyck_words(n):
        check_plan(tree)


@pytest.mark.parametrize(
    ("units", "stem"),
    [(["1100", "110010", "11100100"], ""), (["110100", "11010100", "1110100100"], "11100100")],
)
def test_nearly_symmetric_trees_are_planned_rightly_and_in_time(units, stem):
    rng, flips = Random(1), 0
    for _ in range(20):
        children = [rng.choice(units)] * rng.randrange(2, 6)
        children.insert(rng.randrange(len(children)), rng.choice(["", "10", *units]))
        tree = stem + "".join(children)
        for _ in range(len(tree)):
            tree = "".join(map(str, paper.rot(tree)))
            flips += check_plan(tree)
    assert flips >= 20


def test_a_late_plan_is_an_error_and_no_wrong_flip(monkeypatch):
    monkeypatch.setattr(module, "TURNS", 1)
    with pytest.raises(AssertionError, match="not planned in time"):
        take(loopless(10), 43)


# The work of a step

SIZES = [10, 100, pytest.param(10_000, marks=pytest.mark.slow)]


def check_work(n, start):
    """Check two rounds and a step, and return their flips."""
    k = 2 * (4 * n + 2) + 1
    made, most = traced(loopless(n, start), k)
    assert made == changes(n, start, k)
    assert 0 < most <= MOST_LINES
    return made


@pytest.mark.parametrize("n", SIZES)
def test_steps_are_short_from_random_starts(n):
    for seed in range(1 if n > 100 else 20):
        check_work(n, MiddleLevels(n).random(seed))


@pytest.mark.parametrize("n", SIZES)
def test_steps_are_short_on_nearly_symmetric_trees(n):
    trees = list(nearly_symmetric_trees(n))
    for tree in trees[5:6] if n > 100 else trees:
        check_work(n, round_before(tree))


@pytest.mark.parametrize("n", SIZES)
@pytest.mark.parametrize("kind", range(4))
def test_steps_are_short_through_flipped_rounds(n, kind):
    tree, at, detour = list(flipped_trees(n))[kind]
    second_round = check_work(n, round_before(tree))[4 * n + 2 :]
    assert second_round[at : at + len(detour)] == detour


@pytest.mark.parametrize("kind", range(4))
def test_steps_call_no_built_in_that_searches(kind):
    flips, called = loopless(30, round_before(list(flipped_trees(30))[kind][0])), set()

    def profile(frame, event, arg):
        if event == "c_call" and frame.f_globals["__name__"].startswith("combgen"):
            called.add(arg.__name__)

    before = sys.getprofile()
    sys.setprofile(profile)
    try:
        take(flips, 500)
    finally:
        sys.setprofile(before)
    assert {"startswith"} <= called <= {"len", "startswith", "get", "from_iterable"}


@pytest.mark.parametrize("kind", range(4))
def test_no_step_allocates_or_frees_a_long_object(kind):
    n = 2000  # so a copy of a word, at a byte a bit, would show
    start = round_before(list(flipped_trees(n))[kind][0])
    tracemalloc.start()
    try:
        flips, most = loopless(n, start), 0
        for _ in range(2 * (4 * n + 2) + 1):
            tracemalloc.reset_peak()
            before, _ = tracemalloc.get_traced_memory()
            next(flips)
            after, peak = tracemalloc.get_traced_memory()
            most = max(most, peak - before, peak - after)
    finally:
        tracemalloc.stop()
    assert most < 2 * n


def test_it_holds_nothing_long_for_the_garbage_collector_to_walk():
    flips = loopless(1000, MiddleLevels(1000).random(0))
    seen, waiting, references = set(), [flips], 0
    while waiting:
        held = waiting.pop()
        is_shared = callable(held) or held is vars(module)
        if id(held) not in seen and not is_shared:
            seen.add(id(held))
            waiting += (referents := gc.get_referents(held))
            references += len(referents)
    assert 10 < references < 500


def test_it_leaves_no_garbage_while_the_collector_is_off():
    flips = loopless(6)
    gc.collect()
    gc.disable()
    try:
        take(flips, MiddleLevels(6).count)
        assert gc.collect() < 100  # the lap has 132 rounds; another thread may leave some
    finally:
        gc.enable()


# The call


@pytest.mark.parametrize(
    "start",
    ["01101", "0 1 1 0 1", "{1, 2, 4}", [0, 1, 1, 0, 1], {1, 2, 4}, np.array([0, 1, 1, 0, 1])],
    ids=repr,
)
def test_a_start_may_have_any_accepted_form(start):
    assert take(loopless(np.int64(2), start), 30) == changes(2, (0, 1, 1, 0, 1), 30, "paper")


@pytest.mark.parametrize("n", [0, -1, 100_001, 2.5, "two", None])
def test_the_call_refuses_a_bad_n(n):
    with pytest.raises(combgen.ParameterError, match=r"\bn\b"):
        loopless(n)


@pytest.mark.parametrize("start", ["", (), "110", "00001", (1, 1, 2, 0, 0), 0, 24])
def test_the_call_refuses_a_bad_start(start):
    with pytest.raises(combgen.ObjectError):
        loopless(2, start)
