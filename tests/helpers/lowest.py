"""Install the lowest versions that pyproject.toml allows.

With `package`: the build requirements and the dependencies, and combgen built with them.
With `extras`: the extras too, which may need more of a dependency than combgen does.
"""

import sys
from tempfile import TemporaryDirectory

from packaging.requirements import Requirement

from building import ROOT, build_wheel, run_module

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PROJECT = SETTINGS["project"]


def pinned(requirements):
    for text in requirements:
        if ">=" not in str(Requirement(text).specifier):
            sys.exit(f"{text} has no lowest version in pyproject.toml")
        yield text.replace(">=", "==", 1)


def install(*words):
    run_module("pip", "install", "--quiet", "--no-compile", *words)


def package():
    install(*pinned([*SETTINGS["build-system"]["requires"], *PROJECT["dependencies"]]))
    with TemporaryDirectory() as scratch:
        install("--no-deps", build_wheel(scratch, "--no-isolation"))


def extras():
    install(*pinned(text for extra in PROJECT["optional-dependencies"].values() for text in extra))


if __name__ == "__main__":
    {"package": package, "extras": extras}[sys.argv[1]]()
