"""A file of each format version must open in every later release. Never remake them."""

import json
import operator
import pickle
import re
import shutil
from importlib.util import find_spec
from itertools import combinations

import numpy as np
import pytest

import combgen
from combgen._parallel.journals import journal
from combgen._support import pickles
from support import DATA, ROOT, digits, python, reflected

STORED = DATA / "stored"
CODE = combgen.get("middle_levels", n=4)


@pytest.fixture
def lap(vectors):
    return [digits(x) for x in vectors["laps"]["4"].split()]


def test_checkpoint_1(lap):
    cursor = combgen.restore(json.loads((STORED / "checkpoint-1.json").read_text()))
    assert (cursor.code, cursor.steps, cursor.current, cursor.next()) == (CODE, 100, *lap[100:102])


def test_pickles_1(lap):
    code, cursor, segments, ranked, index = pickle.loads((STORED / "pickle-1.pickle").read_bytes())
    assert (code, cursor.steps, cursor.current) == (CODE, 100, lap[100])
    assert sorted(x for segment in segments for x in segment) == sorted(lap)
    assert [list(segment) for segment in ranked] == [[(0, 0), (0, 1)], [(1, 1), (1, 0)]]
    assert index.rank(lap[200]) == 200


def test_pickled_slices_1():
    slices = pickle.loads((STORED / "pickle-1-slices.pickle").read_bytes())
    assert list(map(list, slices)) == [reflected(3)[2:6], []]


def test_pickled_items_1():
    code, part, cursor, objects = pickle.loads((STORED / "pickle-1-items.pickle").read_bytes())
    pairs = [tuple(pair) for pair in ("ab", "bc", "ac", "cd", "bd", "ad")]
    assert (list(code), list(part), list(objects)) == (pairs, pairs[1:3], pairs[1:])
    assert (cursor.steps, cursor.current, cursor.move_next()) == (2, pairs[2], ("a", "d"))


def test_pickled_reports_1():
    good, bad = pickle.loads((STORED / "pickle-1-reports.pickle").read_bytes())
    assert good == combgen.Report(subject=str(CODE), method="exact", count=252)
    assert bad == combgen.Report(subject="a code", method="fingerprint", count=7, problem="a gap")
    assert (good.from_journal, str(good).splitlines()[-1]) == (0, "Check: exact.")


def test_pickled_scores_1():
    plain, named = pickle.loads((STORED / "pickle-1-scores.pickle").read_bytes())
    assert plain((1, 0, 1)) == 2**55 + (1 - 2 + 3) + 4 + 5
    assert named.lowest() == [(0.75, ("a", "c"))]


def test_journal_1_of_a_score():
    """It holds a result for each task, but was made with one of them raised by 1,000."""
    shutil.copyfile(STORED / "journal-1-score.sqlite", "log")
    score = combgen.Score(combgen.get("brgc", n=17), quadratic=np.ones((17, 17)))
    assert score.count(high=64, journal="log") == 2**16 + 1000


def test_rank_index_1(lap):
    index = combgen.RankIndex.load(STORED / "rank-index-1.bin")
    assert [index.rank(x) for x in lap] == list(range(252))


def test_journal_1(lap):
    """It holds the objects of two segments of three."""
    shutil.copyfile(STORED / "journal-1.sqlite", "log")
    calls = []

    def work(segment):
        calls.append(segment)
        return list(segment)

    assert sorted(combgen.map_reduce(CODE, work, operator.add, journal="log")) == sorted(lap)
    assert len(calls) == 1


def test_journal_1_takes_a_long_result(lap, monkeypatch):
    monkeypatch.setattr(journal, "PIECE", 100)
    shutil.copyfile(STORED / "journal-1.sqlite", "log")
    for work in (list, lambda _: []):
        assert sorted(combgen.map_reduce(CODE, work, operator.add, journal="log")) == sorted(lap)


def test_journal_2(lap):
    """It holds the objects of all three segments, in pieces of 1,000 bytes."""
    shutil.copyfile(STORED / "journal-2.sqlite", "log")
    stored = combgen.map_reduce(CODE, lambda _: [], operator.add, journal="log")
    assert sorted(stored) == sorted(lap)


def test_journal_1_of_a_slice():
    """It holds the objects of both segments."""
    shutil.copyfile(STORED / "journal-1-slice.sqlite", "log")
    part = combgen.get("brgc", n=3)[2:6]
    stored = combgen.map_reduce(part, lambda _: [], operator.add, parts=2, journal="log")
    assert stored == reflected(3)[2:6]


def test_named_journal_1():
    """It holds the sizes of all three segments."""
    shutil.copyfile(STORED / "journal-1-named.sqlite", "log")
    assert combgen.map_reduce(CODE, lambda _: 0, operator.add, journal="log", task="sizes") == 252


def test_journal_1_with_inputs():
    """It holds the sizes of all three segments."""
    shutil.copyfile(STORED / "journal-1-inputs.sqlite", "log")
    inputs = {"w": np.arange(6, dtype="int32").reshape(2, 3), "x": [0.1, -7, "é", b"b", None, {2}]}
    assert combgen.map_reduce(CODE, lambda _: 0, operator.add, journal="log", inputs=inputs) == 252


@pytest.mark.parametrize("method", ["exact", "fingerprint"])
def test_verify_journal_1(method):
    """It holds one segment of three."""
    shutil.copyfile(STORED / f"journal-1-verify-{method}.sqlite", "log")
    report = combgen.verify(CODE, exact=method == "exact", journal="log")
    assert (report.ok, report.count, report.from_journal) == (True, 252, 1)


@pytest.mark.parametrize("platform", ["arm64", "windows"])
def test_files_from_other_platforms(platform, lap):
    """The rest are from Linux on x86-64. The first journal holds two segments of three."""
    cursor = combgen.restore(json.loads((STORED / f"checkpoint-1-{platform}.json").read_text()))
    assert (cursor.steps, cursor.current) == (100, lap[100])
    index = combgen.RankIndex.load(STORED / f"rank-index-1-{platform}.bin")
    assert [index.rank(x) for x in lap] == list(range(252))

    log = shutil.copyfile(STORED / f"journal-1-{platform}.sqlite", "log")
    options = {"journal": log, "inputs": ["é", 0.1, 2**40]}
    *stored, third = combgen.map_reduce(CODE, lambda s: [list(s)], operator.add, **options)
    assert [type(rows) for rows in stored] == [np.ndarray] * 2
    assert sorted([*map(tuple, np.concatenate(stored).tolist()), *third]) == sorted(lap)

    log = shutil.copyfile(STORED / f"journal-1-{platform}-score.sqlite", "log")
    q = np.arange(16 * 16).reshape(16, 16) * 37 % 101 - 50
    score = combgen.Score(combgen.get("combinations", n=16, k=8), quadratic=q)
    every = sorted((q[np.ix_(x, x)].sum(), x) for x in combinations(range(16), 8))
    assert score.lowest(2, journal=log) == every[:2]


def test_each_name_that_pickles_know_leads_somewhere():
    for module, entry in pickles.MODULES.items():
        assert not list((ROOT / "combgen").glob(f"{module.replace('.', '/')}.*"))
        if "numba" not in module or find_spec("numba"):
            for name in entry.names.split():
                assert pickle.loads(f"ccombgen.{module}\n{name}\n.".encode()).__name__ == name


def test_a_pickle_names_only_what_is_in_the_table():
    pairs = combgen.over("abcd", "combinations", k=2)
    values = [CODE.cursor(), CODE.walk(), combgen.split(CODE, 2), combgen.RankIndex.build(CODE)]
    values += [pairs, pairs.cursor(), iter(pairs), combgen.verify(CODE), combgen.Score(CODE)]
    values += [combgen.product(CODE), combgen.ranker(pairs.code)]
    named = re.findall(rb"ccombgen\.(\S+)\n", pickle.dumps(values, 0))
    assert {name.decode() for name in named} == set(pickles.MODULES) - {
        "_errors",
        "_parameters",
        "_numba.ranker",
        "_numba.types",
    }


def test_a_pickle_opens_before_combgen_is_imported():
    path = STORED / "pickle-1-reports.pickle"
    assert (
        python(f"import pickle; print(pickle.load(open({str(path)!r}, 'rb'))[0].count)") == "252\n"
    )


def test_a_pruned_walk_and_a_report_by_its_loader():
    """The walk is that of ranks 1 to 10, pruned at position 1 and stepped once."""
    walk, report = pickle.loads((STORED / "pickle-1-pruned.pickle").read_bytes())
    assert [walk.current, *walk.objects()] == reflected(4)[5:11]
    assert report == combgen.Report(subject="a code", method="exact", count=7)
