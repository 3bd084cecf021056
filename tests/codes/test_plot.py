import sys
from pathlib import Path

import numpy as np
import pytest

import combgen
from support import Thermometer, invoke

pytestmark = pytest.mark.extras


def test_the_strip_shows_the_objects_and_marks_the_changes():
    figure = combgen.plot(combgen.get("brgc", n=2))
    strip, wheel = figure.axes
    cells, dots = strip.collections
    assert np.reshape(cells.get_array(), (2, 4)).tolist() == [[0, 0, 1, 1], [0, 1, 1, 0]]
    assert sorted(dots.get_offsets().tolist()) == [[0, 0], [1, 1], [2, 0], [3, 1]]
    assert wheel.name == "polar"
    assert figure.texts[0].get_text() == "brgc(n=2): all 4 objects"


def test_a_long_or_wide_code_says_what_is_left_out():
    figure = combgen.plot(combgen.get("middle_levels", n=19), limit=50)
    assert "a window of 50 of 137,846,528,820 objects" in figure.texts[0].get_text()
    assert len(figure.axes) == 1
    wide = combgen.plot(combgen.get("brgc", n=100_000)).texts[0].get_text()
    assert "128 busiest of 100,000 positions" in wide


@pytest.mark.parametrize(
    ("name", "params", "marks"),
    [
        ("permutations", {"n": 3}, 2 * 6),
        ("combinations", {"n": 5, "k": 3}, 2 * 10),
        ("mixed_radix", {"radices": (3, 11)}, 32),
        ("binary_trees", {"n": 4}, 13),
        ("spanning_trees", {"edges": [(0, 1)] * 3}, 2 * 3),
    ],
)
def test_any_family(name, params, marks):
    figure = combgen.plot(combgen.get(name, **params))
    assert len(figure.axes[0].collections[1].get_offsets()) == marks


def test_a_notebook_can_show_it_and_pyplot_does_not_show_it_again():
    from matplotlib import pyplot

    figure = combgen.plot(combgen.get("brgc", n=1), kind="strip")
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert pyplot.get_fignums() == []


def test_only_a_cycle_has_a_wheel():
    assert len(combgen.plot(Thermometer(4)).axes) == 1
    with pytest.raises(combgen.ParameterError, match="not cyclic"):
        combgen.plot(Thermometer(4), kind="wheel")


@pytest.mark.parametrize(("name", "magic"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml")])
@pytest.mark.parametrize("options", ["-n 0", "-n 9 --kind wheel --start 100000000"])
def test_the_command(name, magic, options):
    assert invoke("plot", "brgc", *options.split(), "-o", name).exit_code == 0
    assert Path(name).read_bytes().startswith(magic)


def test_errors(monkeypatch):
    assert "must end in .png or .svg" in invoke("plot", "brgc", "-n", 2, "-o", "a.txt").stderr
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    result = invoke("plot", "brgc", "-n", 2, "-o", "a.png")
    assert result.exit_code == 2
    assert 'pip install "combgen[plot]"' in result.stderr
    assert not list(Path().iterdir())
