import json

import numpy as np
import pytest

import combgen
from support import DATA


@pytest.mark.parametrize(
    ("items", "name"),
    [
        (["Ann", 2, (0.5, None)], "permutations"),
        (np.array(["a", "b", "c"]), "brgc"),
        (["ab", "xyz"], "mixed_radix"),
        ("abb", "multiset_permutations"),
    ],
)
def test_a_cursor_over_items_keeps_its_place_and_steps(items, name):
    code = combgen.over(items, name)
    cursor = code.cursor()
    cursor.advance(2)
    again = combgen.restore(json.loads(json.dumps(cursor.checkpoint())))
    assert (again.steps, again.current, again.prev()) == (2, code[2], code[1])


def test_checkpoint_2():
    checkpoint = json.loads((DATA / "stored/checkpoint-2.json").read_text())
    cursor = combgen.restore(checkpoint)
    assert (cursor.steps, cursor.current, cursor.move_next()) == (2, ("a", "c"), ("a", "d"))
    with pytest.raises(combgen.FormatError, match="checksum"):
        combgen.restore({**checkpoint, "items": list("dcba")})


def test_a_users_own_key_named_items_is_still_ignored():
    checkpoint = combgen.get("brgc", n=2).cursor().checkpoint()
    assert combgen.restore({**checkpoint, "items": ["a", "b"]}).current == (0, 0)


def test_items_that_json_would_alter_are_refused():
    with pytest.raises(combgen.ParameterError, match="Pickle"):
        combgen.over([[1], [2]], "brgc").cursor().checkpoint()
