import pickle
from pathlib import Path

import attrs
import numpy as np
import pytest

import combgen
from support import COMBGEN, Thermometer, python, run

OUTSIDER = """
    import attrs, combgen_brgc

    @attrs.frozen
    class Family(combgen_brgc.Brgc):
        name = {name!r}
"""


def test_counting_does_not_import_numpy():
    program = (
        "import sys, combgen._cli; print(combgen.get('brgc', n=3).count, 'numpy' in sys.modules)"
    )
    assert python(program) == "8 False\n"


def test_using_one_plugin_imports_no_other():
    printed = python("""
        import sys, combgen
        loaded = lambda: sorted({m.split(".")[0] for m in sys.modules if m.startswith("combgen_")})
        assert {"brgc", "middle_levels"} <= set(combgen.available())
        print(loaded())
        list(combgen.get("brgc", n=2))
        print(loaded())
    """)
    assert printed == "[]\n['combgen_brgc']\n"


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("raise RuntimeError('no licence')", "RuntimeError: no licence"),
        ("import sys; sys.exit(3)", "SystemExit: 3"),
        ("Family = 5", "must be a subclass of combgen.Code"),
        (OUTSIDER.format(name="other"), "calls itself 'other'"),
        ("import attrs, combgen\n@attrs.frozen\nclass Family(combgen.BitCode): ...", "width"),
    ],
)
def test_a_broken_plugin_is_named_and_harms_no_other(install, source, cause):
    install("faulty_module", "faulty", source)
    result = run(*COMBGEN, "count", "faulty")
    assert result.returncode == 2
    assert "'faulty'" in result.stderr
    assert cause in result.stderr
    listing = run(*COMBGEN, "plugins")
    assert listing.returncode == 0
    assert listing.stdout.count("BROKEN") == 1
    assert "middle_levels  -n --engine" in listing.stdout


def test_two_plugins_of_one_name_are_reported(install):
    install("rival", "brgc", OUTSIDER.format(name="brgc"))
    result = run(*COMBGEN, "count", "brgc", "-n", 2)
    assert result.returncode == 2
    assert "rival:Family from rival" in result.stderr
    assert "combgen_brgc:Brgc from combgen" in result.stderr


def test_an_unknown_name_suggests_the_nearest():
    with pytest.raises(LookupError, match="did you mean middle_levels") as caught:
        combgen.get("middle_level", n=3)
    assert isinstance(caught.value, combgen.CombgenError)
    with pytest.raises(combgen.UnknownNameError, match=r"installed: .*brgc"):
        combgen.get(["brgc"])


def test_register():
    assert combgen.register(Thermometer) is Thermometer
    assert "thermometer" in combgen.available()
    assert list(combgen.get("thermometer", n=np.int64(2))) == [(0, 0), (1, 0), (1, 1)]
    with pytest.raises(combgen.ParameterError, match="n must be an integer"):
        combgen.get("thermometer", n=True)


def test_register_replaces_only_a_redefinition():
    def define(taken):
        @attrs.frozen
        class Cell(Thermometer):
            name = taken

        return Cell

    combgen.register(define("cell"))
    again = combgen.register(define("cell"))
    assert type(combgen.get("cell", n=1)) is again
    combgen.register(Thermometer)
    for name in ("brgc", "thermometer"):
        with pytest.raises(combgen.PluginError, match="is taken"):
            combgen.register(define(name))


def test_a_code_is_a_value():
    code = combgen.get("middle_levels", n=np.int32(3))
    assert code.params == {"n": 3, "engine": "auto"}
    assert {code, combgen.get(code.name, **code.params), pickle.loads(pickle.dumps(code))} == {code}
    assert code != combgen.get("middle_levels", n=4)
    assert isinstance(code, combgen.Generator)
    assert isinstance(code.cursor(), combgen.Cursor)
    assert not isinstance(code, combgen.Ranked)
    with pytest.raises(AttributeError):
        code.n = 4


@pytest.mark.parametrize("group", ["console_scripts", "combgen.generators"])
def test_a_malformed_entry_points_file_hides_only_its_own_package(install, group):
    install("broken", "broken", "")
    (path,) = Path("site").glob("broken-*/entry_points.txt")
    path.write_text(f"[{group}]\nno equals sign\n")
    result = run(*COMBGEN, "count", "brgc", "-n", 3)
    assert (result.returncode, result.stdout) == (0, "8\n")
    assert ("broken has a malformed" in result.stderr) == (group == "combgen.generators")
