"""The C route, compiled against the installed header."""

import ctypes
import gc
import os
import shlex
import shutil
import sysconfig
from importlib.util import module_from_spec, spec_from_file_location
from itertools import combinations, pairwise
from pathlib import Path

import attrs
import pytest

import combgen
from combgen_brgc import Brgc
from kinds import KINDS, random_walk, scripted
from pruning import CODES, pruned
from support import ROOT, python, run

pytestmark = [pytest.mark.native, pytest.mark.posix]

PROBE = """
#include <combgen.h>
int move(PyObject *capsule, int forwards, int64_t *change) {
    combgen_cursor *cursor = combgen_from_capsule(capsule);
    return forwards ? combgen_move_next(cursor, change) : combgen_move_prev(cursor, change);
}
int64_t entry(PyObject *capsule, int i) { return combgen_from_capsule(capsule)->view[i]; }
static int refuse(combgen_cursor *cursor, int direction, int64_t *change) {
    (void)cursor, (void)direction, (void)change;
    return 0;
}
int move_inline(PyObject *capsule, int forwards, int64_t *change) {
    combgen_cursor copy = *combgen_from_capsule(capsule);
    copy.move = refuse;
    return forwards ? combgen_move_next(&copy, change) : combgen_move_prev(&copy, change);
}
int prune(PyObject *capsule, int position, int64_t *changed) {
    return combgen_prune(combgen_from_capsule(capsule), position, changed);
}
int steps_after(PyObject *capsule, int k) {
    int64_t change[3], steps = -1;
    combgen_changes changes = combgen_begin(combgen_from_capsule(capsule), k);
    while (combgen_next(&changes, change) > 0) {}
    combgen_steps(changes.cursor, &steps);
    return (int)steps;
}
"""


def compiled(source, folder, *flags):
    library = folder / "library.so"
    includes = f"-I{combgen.get_include()}", f"-I{sysconfig.get_path('include')}"
    strict = "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"
    compiler = shlex.split(os.environ.get("CC", "cc"))
    result = run(*compiler, *strict, *includes, *flags, source, "-o", library)
    assert result.returncode == 0, result.stderr
    return library


@pytest.fixture(scope="module")
def least(tmp_path_factory):
    library = compiled(ROOT / "examples/c/lightest.c", tmp_path_factory.mktemp("example"), "-O3")
    return module_from_spec(spec_from_file_location("lightest", library)).least


@pytest.fixture(scope="module")
def probe(tmp_path_factory):
    source = tmp_path_factory.mktemp("probe") / "probe.c"
    source.write_text(PROBE)
    return ctypes.PyDLL(str(compiled(source, source.parent, "-std=c99")))


def test_the_example(least):
    weights = [i * i % 7 - 3 for i in range(15)]
    expected = min(sum(some) for k in (7, 8) for some in combinations(weights, k))
    code = combgen.get("middle_levels", n=7)
    walk, cursor = code.walk(), code.cursor()
    assert least(walk.capsule) == least(cursor.capsule) == expected
    assert (walk.steps, walk.current) == (12_869, code.last)
    assert (cursor.steps, cursor.current) == (12_870, code.first)
    assert combgen.map_reduce(code, lambda part: least(part.walk().capsule), min) == expected


@pytest.mark.skipif(not shutil.which("c++"), reason="needs a C++ compiler")
def test_the_header_is_cpp_too():
    Path("empty.cpp").write_text("#include <combgen.h>\n")
    assert compiled("empty.cpp", Path(), "-pedantic", "-fno-exceptions").exists()


def test_errors(least):
    @attrs.frozen
    class Failing(Brgc):
        def changes_at(self, rank, out):
            raise ZeroDivisionError("from the plugin")

    walk = Failing(3).walk()
    with pytest.raises(ZeroDivisionError, match="from the plugin"):
        least(walk.capsule)
    assert (walk.current, walk.steps) == ((0, 0, 0), 0)
    with pytest.raises(ValueError, match="PyCapsule"):
        least(walk)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_both_ways(kind, probe):
    changes, objects = random_walk(kind, 50)
    capsule = ctypes.py_object(scripted(kind, changes, objects).cursor().capsule)
    gc.collect()  # the capsule alone keeps all that it needs
    change = (ctypes.c_int64 * len(changes[0]))()
    for expected, obj in zip(changes, objects[1:], strict=True):
        assert (probe.move(capsule, 1, change), tuple(change)) == (1, expected)
        assert tuple(probe.entry(capsule, i) for i in range(5)) == obj
    assert probe.move(capsule, 1, change) == 0
    for obj in objects[-2::-1]:
        assert probe.move(capsule, 0, change) == 1
        assert tuple(probe.entry(capsule, i) for i in range(5)) == obj


@pytest.mark.parametrize("kind", KINDS)
def test_a_step_that_lies_ready_needs_no_call(kind, probe):
    changes, objects = random_walk(kind, 50)
    cursor = scripted(kind, changes, objects).cursor()
    capsule, change = ctypes.py_object(cursor.capsule), (ctypes.c_int64 * len(changes[0]))()
    cursor.advance(50)
    for after, before in pairwise(objects[::-1]):
        state = list(after)
        assert probe.move_inline(capsule, 0, change) == 1
        KINDS[kind][0](state, *change)
        assert cursor.current == before == tuple(state)
    assert probe.move_inline(capsule, 0, change) == 0
    for expected in zip(changes, objects[1:], strict=True):
        assert probe.move_inline(capsule, 1, change) == 1
        assert (tuple(change), cursor.current) == expected


def test_an_illegal_step_that_lies_ready(probe):
    objects = [KINDS["add"][1], (1, 1, 2, 3, 4)]
    cursor = scripted("add", [(0, 1), (0, -1), (0, -1)], objects * 2).cursor()
    capsule, change = ctypes.py_object(cursor.capsule), (ctypes.c_int64 * 2)()
    assert probe.move(capsule, 1, change) == probe.move(capsule, 1, change) == 1
    with pytest.raises(combgen.PluginError, match="illegal step"):
        probe.move(capsule, 1, change)
    assert (cursor.current, cursor.steps) == (objects[0], 2)


def test_python_and_c_take_turns(probe):
    cursor = Brgc(20).cursor()
    capsule = ctypes.py_object(cursor.capsule)
    assert probe.steps_after(capsule, 5) == 5
    cursor.advance(100_000)
    assert probe.steps_after(capsule, 0) == 100_005
    cursor.seek("1" + "0" * 19)
    assert (probe.steps_after(capsule, 2), cursor.current) == (2, (0,) * 19 + (1,))


def test_without_a_compiler_it_says_so():
    printed = python("""
        import sys, combgen
        sys.modules["combgen._cursor.c_api.handle"] = None
        try:
            combgen.get("brgc", n=3).walk().capsule
        except combgen.CombgenError as error:
            print(error)
    """)
    assert "capsule needs combgen's compiled modules" in printed


@pytest.mark.parametrize("name", CODES)
def test_prune(name, probe):
    code = CODES[name]
    segment = combgen.split(code, 2)[0]
    walk, listing, at = segment.walk(), list(segment), 0
    capsule, changed = ctypes.py_object(walk.capsule), ctypes.c_int64(-1)
    position = code.width // 2
    while True:
        expected, at = pruned(listing, at, position, code.slow_end)
        status = probe.prune(capsule, position, ctypes.byref(changed))
        assert (status, walk.current) == (expected is not None, listing[at])
        if expected is None:
            break
        made = min(2, len(listing) - 1 - at)
        assert (changed.value, probe.steps_after(capsule, 2)) == (expected, made)
        at += made
    with pytest.raises(combgen.ParameterError, match="no position -1"):
        probe.prune(capsule, -1, ctypes.byref(changed))
