import numpy as np
import pytest

import combgen
from support import read_only

CODE = combgen.get("middle_levels", n=3)


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"n": 0}, "n must be at least 1, not 0"),
        ({"n": 2.5}, "n must be an integer, not 2.5"),
        ({"n": 3.0}, "n must be an integer"),
        ({"n": True}, "n must be an integer"),
        ({"n": np.True_}, "n must be an integer"),
        ({"n": "3"}, "n must be an integer"),
        ({"n": 10**12}, "n must be at most 100000, not 1000000000000"),
        ({"n": 1 << 100_000}, r"not about 10\*\*30103"),
        ({}, "needs the parameter n"),
        ({"n": 3, "k": 1}, "no parameter 'k'; it takes n or engine"),
        ({"n": 3, "engine": "c"}, "'auto', 'native', 'python' or 'paper', not 'c'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_parameters(params, message):
    with pytest.raises(combgen.ParameterError, match=message) as caught:
        combgen.get("middle_levels", **params)
    assert isinstance(caught.value, ValueError)


@pytest.mark.parametrize(
    ("call", "args", "message"),
    [
        ("seek", ["110"], r"^110 has 3 bits; middle_levels\(n=3\) needs 7$"),
        ("seek", ["1100000"], "has weight 2, not 3 or 4"),
        ("seek", ["1120000"], "holds 2; .* allows only 0 to 1"),
        ("seek", ["11x0000"], "holds 'x'"),
        ("seek", [(1, 1, 1, 1, -1, 0, 0)], "holds -1"),
        ("seek", [(1.0, 1, 1, 0, 0, 0, 0)], "no sequence of integers"),
        ("seek", [np.ones((7, 1), int)], "no sequence of integers"),
        ("seek", [range(10**30)], "no sequence of integers"),
        ("seek", [None], "no sequence of integers"),
        ("take", [10**15], "too large"),
        ("take_changes", [10**30], "too large"),
        ("take_packed", [10**15], "too large"),
        ("take", [-1], "k must be at least 0"),
        ("advance", [1.5], "k must be an integer"),
        ("changes", [-1], "k must be at least 0"),
        ("objects", ["3"], "k must be an integer"),
        ("take_changes", [4, [0] * 4], "NumPy array, not list"),
        ("take_changes", [4, np.empty(4)], "dtype float64"),
        ("take_changes", [4, np.empty(4, bool)], "dtype bool"),
        ("take_changes", [4, np.empty(3, np.int8)], r"shape \(3,\); it must have shape \(4,\)"),
        ("take_changes", [4, np.empty((4, 1), np.int8)], "shape"),
        ("take_changes", [4, read_only(np.empty(4, np.int8))], "read-only"),
    ],
)
def test_the_cursor_does_not_move(call, args, message):
    cursor = CODE.cursor()
    changes = cursor.changes()
    assert [next(changes), next(changes)] == [5, 0]
    with pytest.raises(combgen.CombgenError, match=message) as caught:
        getattr(cursor, call)(*args)
    assert isinstance(caught.value, ValueError)
    assert (CODE.format(cursor.current), cursor.steps, next(changes)) == ("0110010", 2, 4)


def test_limits_of_batch_types():
    cursor = combgen.get("middle_levels", n=64).cursor()
    with pytest.raises(combgen.ParameterError, match="at most 64 bits"):
        cursor.take_packed(1)
    with pytest.raises(TypeError, match="needs int16"):
        cursor.take_changes(1, np.empty(1, np.int8))


@pytest.mark.parametrize("change", [7, -1, 0, 1.0, (5,), None])
def test_apply_refuses_what_is_no_step(change):
    assert CODE.apply("1110000", np.int8(5)) == (1, 1, 1, 0, 0, 1, 0)
    with pytest.raises(combgen.ObjectError, match="is not a step"):
        CODE.apply("1110000", change)


@pytest.mark.parametrize(
    "form",
    [
        " 1110000\r\n",
        "1 1 1 0 0 0 0",
        "(1, 1, 1, 0, 0, 0, 0)",
        np.arange(7) < 3,
        [1, 1, 1] + [0] * 4,
    ],
)
def test_every_form_of_an_object(form):
    assert form in CODE
    assert CODE.cursor(form).current == (1, 1, 1, 0, 0, 0, 0)


@pytest.mark.parametrize("value", ["", 7, None, {1, 0}, (1,) * 7, [[1]] * 7, np.array(3)])
def test_membership_never_raises(value):
    assert value not in CODE
