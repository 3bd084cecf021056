"""What Windows does in its own way: arguments, paths, line ends and consoles."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support import COMBGEN, in_a_terminal, invoke, press_ctrl_c, run

# It runs a command in its own console, which has the code page given, and prints the screen.
SCREEN = """
import ctypes, msvcrt, subprocess, sys
kernel = ctypes.windll.kernel32
assert kernel.SetConsoleOutputCP(int(sys.argv[1]))
with open("CONOUT$", "wb") as console:
    subprocess.run(sys.argv[2:], stdout=console, stderr=console)
screen = kernel.CreateFileW("CONOUT$", 0xC0000000, 3, None, 3, 0, None)
text, count = ctypes.create_unicode_buffer(999), ctypes.c_ulong()
assert kernel.ReadConsoleOutputCharacterW(screen, text, 998, 0, ctypes.byref(count))
sys.stdout.buffer.write(text.value.encode())
"""


@pytest.mark.parametrize("item", ["*", "?.txt", "~", "%PATH%", "$PATH", "dir\\"])
def test_an_argument_is_taken_as_it_is(item):
    Path("a.txt").touch()
    assert run(*COMBGEN, "list", "permutations", "--items", item).stdout == f"{item}\n"


def test_files_in_a_folder_and_with_crlf():
    folder = Path("my data", "née")
    folder.mkdir(parents=True)
    items, listing, journal = folder / "items.txt", folder / "new.txt", folder / "run.journal"
    items.write_bytes(b"a\r\nb\r\n")
    words = "permutations", "--items-file", items
    assert invoke("list", *words, "-o", listing.absolute()).exit_code == 0
    assert listing.read_bytes() == b"a b\nb a\n"
    listing.write_bytes(b"a b\r\nb a\r\n")
    assert invoke("verify", *words, "--input", listing).exit_code == 0
    assert invoke("verify", *words, "--journal", journal).exit_code == 0
    assert "came from the journal" in invoke("verify", *words, "--journal", journal).output


def test_pipes_carry_bytes_as_they_are():
    words = "mixed_radix", "--radices", "27"  # 10 is a line feed, and 26 once ended a file
    listing = run(*COMBGEN, "list", *words, "--format", "npy", text=False).stdout
    assert listing.endswith(bytes(range(27)))
    assert (
        run(*COMBGEN, "verify", *words, "--input", "-", input=listing, text=False).returncode == 0
    )


def test_the_null_device_is_not_replaced():
    assert invoke("list", "brgc", "-n", 3, "-o", os.devnull).exit_code == 0
    assert not os.listdir()


def test_ctrl_c_leaves_the_old_output():
    Path("kept").write_text("old")
    words = "list", "middle_levels", "-n", "40", "--engine", "paper", "-o", "kept"
    with in_a_terminal(*COMBGEN, *words, stderr=subprocess.DEVNULL) as process:
        while len(os.listdir()) < 2 and process.poll() is None:
            time.sleep(0.005)
        press_ctrl_c(process)
    assert (process.returncode, os.listdir(), Path("kept").read_text()) == (130, ["kept"], "old")


@pytest.mark.parametrize("encoding", ["cp437", "cp932", "cp1252"])
def test_a_listing_is_utf_8_and_help_is_printed_in_any_encoding(encoding):
    options = {"env": {**os.environ, "PYTHONIOENCODING": encoding}, "text": False}
    listing = run(*COMBGEN, "list", "permutations", "--items", "λ,é", **options).stdout
    assert listing.decode() == "λ é\né λ\n"
    for words in (["plugins"], ["list", "middle_levels", "--help"]):
        assert run(*COMBGEN, *words, **options).returncode == 0


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has code pages")
@pytest.mark.parametrize(
    ("command", "shown"), [("list permutations --items λ,ж", "λ ж ж λ"), ("count λж", "λж")]
)
def test_a_console_shows_any_item(command, shown):
    words = sys.executable, "-c", SCREEN, "437", *COMBGEN, *command.split()
    with in_a_terminal(*words, stdout=subprocess.PIPE) as process:
        assert shown in " ".join(process.stdout.read().decode().split())
