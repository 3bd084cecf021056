"""Streaming never asks for `count`."""

from itertools import chain, islice, pairwise
from random import Random

import attrs
import numpy as np
import pytest

import combgen
from combgen._cursor.walking import laps
from combgen_spanning_trees import SpanningTrees
from support import Thermometer, invoke, reflected

LAP = reflected(7)


def never(self):
    raise AssertionError("count was asked for")


@attrs.frozen
class Ring(combgen.BitCode):
    name, width, first, cyclic, count = "ring", 7, LAP[0], True, property(never)

    def after(self, obj):
        return LAP[(LAP.index(obj) + 1) % 128]

    def before(self, obj):
        return LAP[LAP.index(obj) - 1]


@attrs.frozen
class Line(Thermometer):
    count = property(never)


@pytest.mark.parametrize("bound", [1, 2, 100, 127, 128])
def test_a_lap_ends_where_it_began(bound):
    code = attrs.frozen(type("Bounded", (Ring,), {"count_at_least": bound}))()
    assert list(code) == LAP
    assert list(code.cursor(LAP[5]).objects()) == LAP[6:] + LAP[:6]
    assert len(list(code.cursor().changes())) == 128
    for size in (1, 5, 127, 128, 10**6):
        assert list(map(tuple, np.concatenate(list(code.batches(size))).tolist())) == LAP
        changes = [code.change_between(*pair) for pair in pairwise(LAP)]
        assert list(chain(*code.change_batches(size))) == changes


def test_a_lap_looks_at_no_more_changes_than_the_first_did(monkeypatch):
    looked_at, steps_to = [], laps.steps_to

    def counting(code, start, changes, goal):
        looked_at.append(len(changes))
        return steps_to(code, start, changes, goal)

    monkeypatch.setattr(laps, "steps_to", counting)
    cursor = Ring().cursor()
    assert {len(list(cursor.changes())) for _ in range(20)} == {128}
    assert max(looked_at) <= 128


def test_a_code_with_ends():
    assert len(list(Line(9))) == 1 + len(list(Line(9).cursor().changes())) == 10
    assert len(Line(9).cursor().take_changes(10**6)) == 9


@pytest.mark.parametrize("form", ["text", "changes", "npy"])
@pytest.mark.parametrize("options", [["--limit", 5], ["--limit", 500, "--reverse"]])
def test_list(form, options):
    combgen.register(Ring)
    assert invoke("list", "ring", "--format", form, "-o", "out", *options).exit_code == 0
    with open("out", "rb") as file:
        lines = len(np.load(file) if form == "npy" else file.readlines())
    assert lines == min(options[1], 128 - (form == "changes"))


def test_a_graph_that_takes_minutes_to_count(monkeypatch):
    monkeypatch.setattr(SpanningTrees, "count", property(never))
    rng = Random(0)
    ring = [(i, (i + 1) % 9000) for i in range(9000)]
    code = SpanningTrees([*ring, *(rng.sample(range(9000), 2) for _ in range(990))])
    trees = list(islice(code, 5))
    assert len(set(trees)) == 5
    assert trees[1:] == list(islice(code.cursor().objects(), 4))
