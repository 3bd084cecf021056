"""A field's from_text, and the options that say how it reads."""

from pathlib import Path

import attrs
import pytest

import combgen
from support import Thermometer, invoke


def read(number, unit="one", doubled=False):
    assert isinstance(number, int)  # the field's type is applied first
    return number * {"one": 1, "pair": 2, "dozen": 12}[unit] * (1 + doubled)


@attrs.frozen
class Written(Thermometer):
    name = "written"
    n: int = attrs.field(
        default=1,
        metadata={
            "from_text": read,
            "text_options": {
                "unit": {"name": "n_unit", "choices": ["pair", "dozen"]},
                "doubled": {},
            },
        },
    )


@pytest.fixture(autouse=True)
def _registered():
    combgen.register(Written)


@pytest.mark.parametrize(
    ("words", "n"), [("", 1), ("-n 11", 11), ("-n 1 --n-unit dozen", 12), ("--doubled -n 3", 6)]
)
def test_the_options_reach_from_text_on_every_command(words, n):
    assert invoke("count", "written", *words.split()).stdout == f"{n + 1}\n"
    assert invoke("list", "written", *words.split()).stdout.startswith("0" * n + "\n")
    assert f": {n + 1} objects" in invoke("verify", "written", *words.split()).stdout


def test_they_need_a_text():
    result = invoke("count", "written", "--doubled")
    assert result.exit_code == 2
    assert "-n is missing" in result.stderr


@pytest.mark.parametrize(
    ("metadata", "is_file"),
    [
        ({}, False),
        ({"from_text": str.lower, "metavar": "WORD"}, False),
        ({"metavar": "FILE"}, True),
        ({"from_text": lambda path: Path(path).read_text()}, True),
    ],
)
def test_only_a_parameter_that_names_a_file_is_kept_from_the_output(metadata, is_file):
    @attrs.frozen
    class Titled(Thermometer):
        name = "titled"
        title: str = attrs.field(default="", metadata=metadata)

    combgen.register(Titled)
    Path("out").write_text("old")
    result = invoke("list", "titled", "-n", 1, "--title", "out", "-o", "out")
    assert (result.exit_code, Path("out").read_text()) == ((2, "old") if is_file else (0, "0\n1\n"))
