"""The README's two commands. tests/install runs the whole of the first."""

from readme import INSTALL_AND_LIST, LISTING, RUN_THE_TESTS
from support import ROOT, invoke


def test_the_first_command_prints_what_is_shown():
    _, _, words = INSTALL_AND_LIST.rpartition("&& combgen ")
    assert invoke(*words.split()).stdout.splitlines() == LISTING


def test_ci_runs_the_second():
    _, _, command = RUN_THE_TESTS.rpartition("&& ")
    assert command in (ROOT / ".ci" / "run").read_text().splitlines()
