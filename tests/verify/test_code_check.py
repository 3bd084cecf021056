import os
import signal
import subprocess
from contextlib import suppress
from itertools import pairwise
from math import comb

import attrs
import pytest

import combgen
from combgen_brgc import Brgc
from combgen_middle_levels import MiddleLevels, paper
from support import COMBGEN, Thermometer, digits, invoke

BOTH = pytest.mark.parametrize("exact", [True, False], ids=["exact", "fingerprint"])


class Script:
    """A walker that puts out the given changes, right or wrong."""

    def __init__(self, changes):
        self.changes = list(changes)

    def fill(self, out):
        made, self.changes = self.changes[: len(out)], self.changes[len(out) :]
        out[: len(made)] = made
        return len(made)


def scripted(family, changes):
    @attrs.frozen
    class Scripted(family):
        def walker(self, start, backward):
            return Script(changes)

        def walkers_until(self, landmarks):
            return lambda start: Script(changes)

    return Scripted


def flips(lap):
    return [next(i for i in range(len(a)) if a[i] != b[i]) for a, b in pairwise([*lap, lap[0]])]


@BOTH
@pytest.mark.parametrize("parts", [1, 6])
@pytest.mark.parametrize(
    ("code", "count"),
    [(MiddleLevels(n), 2 * comb(2 * n + 1, n)) for n in range(1, 9)]
    + [(MiddleLevels(4, "paper"), 252), (Brgc(0), 1), (Brgc(1), 2), (Brgc(9), 512)],
    ids=str,
)
def test_right_codes_pass(code, count, exact, parts):
    report = combgen.verify(code, exact=exact, parts=parts)
    assert (report.ok, bool(report), report.count) == (True, True, count)
    assert f"Check: {'exact' if exact else 'fingerprint'}" in str(report)


@pytest.mark.native
def test_the_method_goes_by_size_and_family():
    assert combgen.verify(MiddleLevels(13)).method == "fingerprint"
    assert combgen.verify(Thermometer(8), parts=9).method == "exact"
    with pytest.raises(combgen.ParameterError, match="has no fingerprint"):
        combgen.verify(Thermometer(8), exact=False)
    with pytest.raises(combgen.ParameterError, match="too many to walk"):
        combgen.verify(MiddleLevels(100))
    with pytest.raises(MemoryError, match="too large"):
        combgen.verify(MiddleLevels(25), exact=True)


@BOTH
@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda lap: [lap[0], lap[0]] * 35, "repeated"),  # the right length, and closed
        (lambda lap: [*lap[:5], lap[5], lap[5], *lap[5:]], "repeated|does not return"),
        (lambda lap: lap[:-2], "does not return"),
        (lambda lap: [5, 0, 4, 5, 0, 4], "skipped"),  # a hexagon
        (lambda lap: [0, *lap[1:]], "0110000 has weight 2"),
        (lambda lap: [*lap[:9], 7, *lap[10:]], "illegal step"),
        (lambda lap: [*lap[:9], -1, *lap[10:]], "illegal step"),
    ],
)
def test_a_wrong_engine_fails(vectors, spoil, message, exact):
    lap = flips(vectors["laps"]["3"].split())
    assert combgen.verify(scripted(MiddleLevels, lap)(3), exact=exact, parts=1).ok
    report = combgen.verify(scripted(MiddleLevels, spoil(lap))(3), exact=exact, parts=1)
    assert not report
    assert any(word in report.problem for word in message.split("|"))


@BOTH
def test_a_wrong_ranked_code_fails(exact):
    assert "repeated" in combgen.verify(scripted(Brgc, [0] * 8)(3), exact=exact).problem


@BOTH
@pytest.mark.parametrize("parts", [1, 3, 14])
def test_the_two_factor_fails(exact, parts):
    following = {a: b for cycle in paper.two_factor(4) for a, b in pairwise([*cycle, cycle[0]])}

    @attrs.frozen
    class TwoFactor(MiddleLevels):
        steps, walker, after = combgen.Code.steps, combgen.Code.walker, following.get

    assert "several cycles" in combgen.verify(TwoFactor(4), exact=exact, parts=parts).problem


def test_a_wrong_successor_rule_fails_on_the_command_line():
    @combgen.register
    @attrs.frozen
    class Leaping(Thermometer):
        def after(self, obj):
            return digits("111") if obj == digits("100") else super().after(obj)

    result = invoke("verify", "thermometer", "-n", 3)
    assert result.exit_code == 1
    assert "goes from 100 to 111, which is not a legal step" in result.stdout


@pytest.mark.native
def test_a_terminal_gets_a_progress_bar_and_ctrl_c_is_quiet():
    termios = pytest.importorskip("termios")
    fcntl = pytest.importorskip("fcntl")
    screen, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, b"\x18\0\x64\0\0\0\0\0")
    command = [*COMBGEN, "verify", "middle_levels", "-n", "18", "--jobs", "2"]
    with subprocess.Popen(command, stderr=terminal, start_new_session=True) as process:
        os.close(terminal)
        shown = b""
        while b"steps/s]" not in shown.replace(b"? steps/s]", b""):
            shown += os.read(screen, 4096)
        os.killpg(process.pid, signal.SIGINT)
        with suppress(OSError):
            while data := os.read(screen, 4096):
                shown += data
    os.close(screen)
    assert process.returncode == 130
    assert b"%|" in shown
    assert shown.endswith(b"Interrupted.\r\n")
    assert b"Traceback" not in shown
