"""The ways of installing that the other environments do not use: they take the sdist.

Each makes a virtual environment. Compiling is the dear part, so one test tries all of an install.
"""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from building import copy_checkout
from readme import INSTALL_AND_LIST, LISTING

FIRST_TWO = ("-m", "combgen", "list", "middle_levels", "-n", 1, "--limit", 2)
WHERE = """
import combgen.stepper

def stepper_file(_):
    import combgen.stepper
    return [combgen.stepper.__file__]

print(combgen.__file__, *stepper_file(None), sep="\\n")
print(*combgen.map_reduce(combgen.get("brgc", n=4), stepper_file, list.__add__, jobs=2), sep="\\n")
"""


def succeed(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result


@pytest.fixture
def checkout(tmp_path):
    return copy_checkout(tmp_path)


@pytest.fixture
def interpreter(tmp_path):
    succeed(sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv")
    return tmp_path / "venv" / "bin" / "python"


def pip_install(interpreter, *args, **variables):
    environment = {**os.environ, **variables}
    pip = (sys.executable, "-m", "pip", "--python", interpreter)
    succeed(*pip, "install", "--no-compile", *args, env=environment)


def engine(interpreter, cwd):
    assert succeed(interpreter, *FIRST_TWO, cwd=cwd).stdout == "100\n110\n"
    printed = succeed(interpreter, "-m", "combgen", "plugins", cwd=cwd).stdout
    assert "BROKEN" not in printed
    return printed.partition("engine: ")[2].split()[0].strip(",;")


def assert_compiled_from(package, interpreter, cwd):
    """A command, a program and its workers, started in `cwd`, all use the package given."""
    assert engine(interpreter, cwd) == "native"
    (cwd / "where.py").write_text(WHERE)
    for program in (["-c", WHERE], ["where.py"], ["-m", "where"]):
        init, *steppers = map(Path, succeed(interpreter, *program, cwd=cwd).stdout.splitlines())
        assert init == package / "__init__.py"
        assert {(path.parent, path.suffix) for path in steppers} == {(package, ".so")}


def test_the_readmes_line_and_then_python_in_the_clone(checkout):
    printed = succeed("sh", "-c", INSTALL_AND_LIST, cwd=checkout).stdout
    assert printed.splitlines()[-len(LISTING) :] == LISTING
    (installed,) = checkout.glob(".venv/lib/*/site-packages/combgen")
    assert_compiled_from(installed, checkout / ".venv" / "bin" / "python", cwd=checkout)


def test_an_editable_install_with_an_outside_plugin(checkout, interpreter):
    pip_install(interpreter, "-e", checkout, checkout / "examples" / "plugin", "pytest")
    for cwd in (checkout, interpreter.parent):
        assert_compiled_from(checkout / "combgen", interpreter, cwd)
    ask = "import combgen_brgc; print(combgen_brgc.__file__)"
    where = succeed(interpreter, "-I", "-c", ask).stdout
    assert checkout in Path(where).parents
    # Each .so lies beside its source, where Python prefers it.
    for package in [checkout / "combgen", *checkout.glob("plugins/combgen_*")]:
        declared = (path.with_suffix(".py") for path in package.rglob("*.pxd"))
        for source in filter(Path.exists, [*package.rglob("*.pyx"), *declared]):
            assert list(source.parent.glob(f"{source.stem}.*.so")), source

    def combgen(words):
        return succeed(interpreter.with_name("combgen"), *words.split()).stdout

    assert "reflected  -n\n    The reflected Gray code" in combgen("plugins")
    assert "The number of bits. From 1 to 1,000." in combgen("list reflected --help")
    assert combgen("list reflected -n 3 --start 011 --reverse --limit 3") == "011\n001\n000\n"
    assert combgen("verify reflected -n 10 --jobs 2").startswith("OK")
    # The conformance suite covers the cursor and checkpoints.
    tests = checkout / "examples" / "plugin"
    assert "3 passed" in succeed(interpreter, "-I", "-m", "pytest", cwd=tests).stdout


def test_from_a_git_url_with_no_compiler(checkout, interpreter):
    git = ("git", "-C", checkout, "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for command in (["init"], ["add", "."], ["commit", "-m", "Test"]):
        succeed(*git, *command)
    no_compiler = {"CC": "/no/such/compiler", "COMBGEN_REQUIRE_NATIVE": ""}
    pip_install(interpreter, f"git+{checkout.as_uri()}", **no_compiler)
    assert engine(interpreter, cwd=interpreter.parent) == "python"
    warning = succeed(interpreter, *FIRST_TWO, cwd=interpreter.parent).stderr
    assert warning.count("Warning") == 1
    assert "pip install --force-reinstall --no-deps --no-cache-dir ." in warning
