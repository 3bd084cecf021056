"""What combgen does to Numba: nothing to other code, and only what a cursor needs."""

import numpy as np
import pytest

import combgen
from support import python

numba = pytest.importorskip("numba")

pytestmark = [pytest.mark.extras, pytest.mark.native]


def test_a_program_without_combgen_loads_none_of_it():
    program = """
        import sys, numba
        numba.njit(lambda: 1)()
        print([name for name in sys.modules if name.startswith("combgen")])
    """
    assert python(program) == "[]\n"


def test_numba_is_as_it_was_outside_a_cursors_function():
    from numba.core.callwrapper import _ArgManager

    seen = []

    def helper():
        pass

    @numba.extending.overload(helper)
    def compile_another():
        numba.njit(lambda: 1)()
        seen.append(_ArgManager.add_arg.__module__)
        return lambda: None

    assert numba.njit(lambda walk: (helper(), walk.steps)[1])(combgen.get("brgc", n=3).walk()) == 0
    assert set(seen) == {"combgen._cursor.numba.patches"}
    assert _ArgManager.add_arg.__module__ == "numba.core.callwrapper"


def test_a_changed_internal_costs_only_its_feature(monkeypatch):
    from numba.parfors import parfor_lowering

    hoist, walk = parfor_lowering.hoist, combgen.get("brgc", n=3).walk()
    monkeypatch.setattr(parfor_lowering, "hoist", lambda *changed: hoist(*changed))
    with pytest.raises(combgen.CombgenError, match=r"parallel=True relies on .*hoist"):
        numba.njit(lambda walk: walk.steps + np.ones(9).sum(), parallel=True)(walk)
    assert numba.njit(lambda walk: walk.steps)(walk) == 0
    assert numba.njit(lambda: np.ones(9).sum(), parallel=True)() == 9


def reads(walk, given_view, other):
    out, x = np.zeros((1, 7), np.int64), walk.view
    tail = x[1:]
    for j in numba.prange(1):
        for _ in walk.changes(11):
            out[j, 0] += x[0]
            out[j, 1] += tail[0]
            out[j, 2] += given_view[0]
        out[j, 3] = walk.steps
    for _ in numba.prange(1):
        other.move_next()
        walk.move_next()
    steps, last = walk.steps, x[1]
    for j in numba.prange(1):
        out[j, 4] = other.steps
    out[0, 5], out[0, 6] = steps, last
    return out


@pytest.mark.slow
def test_parallel_code_reads_steps_and_views_where_it_says():
    code = combgen.get("brgc", n=4)
    walk = code.walk()
    # Objects 1 to 11 of the reflected code, and then object 12, which is 1010.
    found = numba.njit(reads, parallel=True)(walk, walk.view, code.walk())
    assert found.tolist() == [[4, 8, 4, 11, 1, 12, 0]]
