import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import attrs
import pytest

import combgen
from support import Thermometer, digits

CODE = combgen.get("middle_levels", n=4)


@pytest.mark.parametrize(
    "engine", [pytest.param("native", marks=pytest.mark.native), "python", "paper"]
)
@pytest.mark.parametrize("landmarks", [None, 1000])
def test_every_rank(vectors, engine, landmarks):
    lap = [digits(x) for x in vectors["laps"]["4"].split()]
    index = combgen.RankIndex.build(
        combgen.get("middle_levels", n=4, engine=engine), landmarks=landmarks
    )
    index.save("index")
    assert isinstance(index, combgen.Ranked)
    for each in (index, combgen.RankIndex.load(Path("index")), pickle.loads(pickle.dumps(index))):
        assert [each.rank(x) for x in lap] == list(range(252))
        assert [each.unrank(i) for i in range(252)] == lap


@pytest.mark.parametrize("landmarks", [1, 3, 7])
def test_a_code_with_ends(landmarks):
    index = combgen.RankIndex.build(Thermometer(6), landmarks=landmarks)
    for k in range(7):
        assert index.unrank(k) == (1,) * k + (0,) * (6 - k)
        assert index.rank(index.unrank(k)) == k


@pytest.mark.native
def test_a_long_code_on_threads():
    code = combgen.get("middle_levels", n=14)
    with ThreadPoolExecutor(2) as executor:
        index = combgen.RankIndex.build(code, executor)
    cursor = code.cursor()
    for _ in range(5):
        cursor.advance(30_000_001)
        assert (index.rank(cursor.current), index.unrank(cursor.steps)) == (
            cursor.steps,
            cursor.current,
        )


def test_bad_input():
    index = combgen.RankIndex.build(CODE)
    with pytest.raises(combgen.ParameterError, match="at most 251"):
        index.unrank(252)
    with pytest.raises(combgen.ObjectError):
        index.rank("111")

    @attrs.frozen
    class Miscounted(Thermometer):
        count = 9

    with pytest.raises(combgen.PluginError, match="does not list its 9 objects"):
        combgen.RankIndex.build(Miscounted(4))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: b"", "not a combgen rank index"),
        (lambda data: pickle.dumps(data), "not a combgen rank index"),
        (lambda data: data[:40], "damaged"),
        (lambda data: data[:-1], "damaged"),
        (lambda data: data.replace(b'"n": 4', b'"n": 5'), "checksum"),
        (lambda data: data.replace(b'"format": 1', b'"format": 2'), "format 2, newer"),
    ],
)
def test_a_damaged_or_foreign_file(spoil, message):
    combgen.RankIndex.build(CODE).save("index")
    Path("index").write_bytes(spoil(Path("index").read_bytes()))
    with pytest.raises(combgen.FormatError, match=message):
        combgen.RankIndex.load("index")


def test_a_failed_save_keeps_the_old_file(monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    Path("index").write_text("old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(OSError, match="index"):
        combgen.RankIndex.build(CODE).save("index")
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("index", "old")]
