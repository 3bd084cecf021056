"""The family as a whole: the files beside this one test its engines."""

import pytest

import combgen
from family_checks import assert_command_line, assert_conforms


@pytest.mark.parametrize(("n", "engine"), [(1, "auto"), (6, "auto"), (3, "python"), (3, "paper")])
@pytest.mark.conformance
def test_conformance(n, engine):
    assert_conforms(combgen.get("middle_levels", n=n, engine=engine))


@pytest.mark.cli
def test_the_command_line():
    assert_command_line("middle_levels -n 2")
