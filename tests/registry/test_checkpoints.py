import json
import pickle
from pathlib import Path

import pytest

import combgen
from support import Thermometer, python


def checkpoint():
    cursor = combgen.get("middle_levels", n=2, engine="python").cursor()
    cursor.advance(-3)
    return cursor.checkpoint()


def test_a_checkpoint_holds_nothing_of_the_engine():
    stored = checkpoint()
    del stored["checksum"]
    expected = {"name": "middle_levels", "params": {"n": 2}, "object": [0, 1, 0, 1, 1], "steps": -3}
    assert stored == {"format": 1, **expected}


@pytest.mark.native
def test_across_processes_and_engines():
    cursor = combgen.get("middle_levels", n=2, engine="native").cursor()
    for _ in zip(range(7), cursor.changes(), strict=False):
        pass
    Path("pickle").write_bytes(pickle.dumps(cursor))
    Path("json").write_text(json.dumps({**cursor.checkpoint(), "my own": "state"}))
    printed = python("""
        import json, pickle, sys
        sys.modules["combgen_middle_levels._native"] = None
        import combgen
        for cursor in pickle.load(open("pickle", "rb")), combgen.restore(json.load(open("json"))):
            print(cursor.steps, *cursor.next())
    """)
    assert printed == "7 1 0 0 0 1\n" * 2


def test_restore_takes_only_tuning():
    assert combgen.restore(checkpoint(), engine="paper").code.params == {"n": 2, "engine": "paper"}
    with pytest.raises(combgen.ParameterError, match="cannot set n"):
        combgen.restore(checkpoint(), n=3)


def test_a_step_count_of_any_size():
    cursor = combgen.get("brgc", n=20_000).cursor()
    cursor.advance(-(2**19_000))
    assert combgen.restore(json.loads(json.dumps(cursor.checkpoint()))).steps == -(2**19_000)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ({"format": 3}, "format 3, newer than the 2"),
        ({"format": "1"}, "format number is '1'"),
        ({"steps": -4}, "checksum is wrong"),
        ({"steps": None}, "damaged"),
        ({"object": [1, 1, 0, 0, 0]}, "checksum is wrong"),
        ({"object": [1, 1, 0]}, "has 3 bits"),
        ({"object": None}, "damaged"),
        ({"params": {"n": 0}}, "n must be at least 1"),
        ({"params": 2}, "names no generator"),
    ],
)
def test_a_damaged_checkpoint(damage, message):
    with pytest.raises(combgen.FormatError, match=message):
        combgen.restore({**checkpoint(), **damage})


@pytest.mark.parametrize("key", ["format", "name", "params", "object", "steps", "checksum"])
def test_a_missing_field(key):
    with pytest.raises(combgen.FormatError, match=key):
        combgen.restore({k: v for k, v in checkpoint().items() if k != key})


def test_a_missing_plugin():
    stored = Thermometer(3).cursor("110").checkpoint()
    with pytest.raises(combgen.UnknownNameError, match="'thermometer'"):
        combgen.restore(stored)
    combgen.register(Thermometer)
    assert combgen.restore(stored).next() == (1, 1, 1)


def test_a_pickle_of_a_later_release():
    function, (_, *rest) = combgen.get("brgc", n=2).cursor().__reduce__()
    with pytest.raises(combgen.FormatError, match="upgrade combgen"):
        function(2, *rest)
