"""What several test modules share: small families, checks, and ways to run programs."""

import os
import signal
import subprocess
import sys
import textwrap
import time
from collections import Counter
from pathlib import Path

import attrs
from click.testing import CliRunner

import combgen
from combgen._cli import cli

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "tests" / "data"
COMBGEN = [sys.executable, "-m", "combgen"]
PATIENCE = 600  # seconds: the limit on any wait, there only to end a test that hangs

SMALL_CODES = {
    "arrangements": {"n": 5, "k": 3},
    "binary_trees": {"n": 5},
    "brgc": {"n": 5},
    "combinations": {"n": 7, "k": 3},
    "compositions": {"total": 4, "parts": 3},
    "middle_levels": {"n": 3},
    "middle_levels_pull": {"n": 3},
    "mixed_radix": {"radices": (2, 4, 3)},
    "multiset_permutations": {"counts": (2, 1, 2)},
    "permutations": {"n": 4},
    "set_partitions": {"n": 5},
    "spanning_trees": {"edges": ((0, 1), (1, 2), (2, 3), (3, 0), (0, 2))},
    "subsets": {"n": 5},
    "teams": {"sizes": (2, 1, 2)},
    "integer_partitions": {"n": 6},
    "linear_extensions": {"n": 4, "before": [(0, 2)]},
    "necklaces": {"n": 6},
    "constrained_subsets": {"n": 5, "conflicts": [(0, 1)]},
}


@attrs.frozen
class Thermometer(combgen.BitCode):
    """Some ones, then zeros. It has two ends, and nothing but a successor rule."""

    name = "thermometer"
    n: int

    @property
    def width(self):
        return self.n

    @property
    def count(self):
        return self.n + 1

    @property
    def first(self):
        return (0,) * self.n

    def flaw(self, obj):
        return None if list(obj) == sorted(obj, reverse=True) else "has a one after a zero"

    def after(self, obj):
        return None if all(obj) else (1, *obj[:-1])


def reflected(n):
    """The reflected Gray code, by its definition."""
    if n == 0:
        return [()]
    rest = reflected(n - 1)
    return [(0, *x) for x in rest] + [(1, *x) for x in reversed(rest)]


def revolving_door(n, k):
    """The revolving door order, by its definition."""
    if k in (0, n):
        return [tuple(range(k))]
    return revolving_door(n - 1, k) + [(*x, n - 1) for x in reversed(revolving_door(n - 1, k - 1))]


def rotation_order(n):
    """Binary trees, by putting the last node at each place of each smaller tree's spine."""
    if n == 0:
        return [()]
    listing = []
    for rank, sizes in enumerate(rotation_order(n - 1)):
        places = [0]
        while places[-1] < n - 1:
            places.append(places[-1] + sizes[n - 2 - places[-1]] + 1)
        listing += [(*sizes, size) for size in sorted(places, reverse=rank % 2 == 1)]
    return listing


def digits(text):
    return tuple(map(int, text))


def read_only(array):
    array.flags.writeable = False
    return array


def assert_uniform(code, objects):
    counts = Counter(code.random(seed) for seed in range(200 * objects))
    assert len(counts) == objects, counts
    assert all(140 < count < 260 for count in counts.values()), counts


def long_walk(segment):
    """Work for another process, which could not import it from a test module."""
    Path(f"walking-{hash(segment.first)}").touch()
    return segment.walk().advance(segment.code.count)


def fail_beside_a_long_walk(segment):
    """The first segment fails once another is under way, which would take years."""
    if segment.first == segment.code.first:
        while not Path("walking").exists():
            time.sleep(0.001)
        raise ZeroDivisionError("in work")
    try:
        for _ in segment.change_batches(1000):
            Path("walking").touch()
    finally:
        Path("stopped").touch()


class Unloadable:
    """Work, or a result, that can be pickled but not unpickled."""

    def __call__(self, segment):
        return self

    def __reduce__(self):
        return int, ("no number",)


def die_when_told(_):
    while not Path("told").exists():
        time.sleep(0.001)
    os._exit(1)


def invoke(*args, stdin=None):
    """Run the command line in this process."""
    return CliRunner().invoke(cli, list(map(str, args)), input=stdin, catch_exceptions=False)


def run(*command, **options):
    options = {"capture_output": True, "text": True, "timeout": PATIENCE, **options}
    return subprocess.run(list(map(str, command)), **options)


def in_a_terminal(*command, **options):
    """Start a program for `press_ctrl_c`: in a session of its own, or on Windows a console."""
    if sys.platform == "win32":
        return subprocess.Popen(command, creationflags=subprocess.CREATE_NO_WINDOW, **options)
    return subprocess.Popen(command, start_new_session=True, **options)


def press_ctrl_c(process):
    """Interrupt a program and all that it has started, as its terminal would."""
    if sys.platform != "win32":
        os.killpg(process.pid, signal.SIGINT)
        return
    python(f"""
        from ctypes import windll
        windll.kernel32.FreeConsole()
        assert windll.kernel32.AttachConsole({process.pid})
        assert windll.kernel32.SetConsoleCtrlHandler(None, True)  # this process is to ignore it
        assert windll.kernel32.GenerateConsoleCtrlEvent(0, 0)
    """)


def python(source):
    """Run a program in a new interpreter, and return what it prints."""
    result = run(sys.executable, "-c", textwrap.dedent(source))
    assert result.returncode == 0, result.stderr
    return result.stdout
