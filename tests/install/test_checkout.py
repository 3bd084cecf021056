"""In a checkout's root, the plain sources must not hide the installed, compiled ones."""

import subprocess
import sys

import pytest

from packages import ROOT


@pytest.mark.native
def test_the_checkout_hides_no_plugin_and_no_engine():
    command = [sys.executable, "-m", "combgen", "plugins"]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert "BROKEN" not in printed
    assert "engine: native" in printed
