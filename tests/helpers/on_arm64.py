"""Cross-build combgen for arm64 Linux in a folder, and run pytest on it under qemu."""

import os
import shlex
import sys
from pathlib import Path

from foreign import create, install_combgen, need, run

VERSION = "3.13"
GCC = "aarch64-linux-gnu-gcc"
# Not qemu's default, which has SME: there NumPy's own matrix products are wrong under qemu 7.2.
CPU = "neoverse-n1"


def set_up(folder):
    """Return a program that runs the emulated Python."""
    need(["qemu-aarch64", "aarch64-linux-gnu-g++"], "qemu-user and g++-aarch64-linux-gnu")
    prefix = folder / "python"
    site = prefix / "lib" / f"python{VERSION}" / "site-packages"
    create(prefix, "linux-aarch64", VERSION, site, extras=["examples"], more=["pandas"])
    variables = {
        "COMBGEN_REQUIRE_NATIVE": "1",
        "CC": GCC,
        "CFLAGS": f"-DNDEBUG -I{shlex.quote(str(prefix))}/include/python{VERSION}",
        "LDSHARED": f"{GCC} -shared",
        "SETUPTOOLS_EXT_SUFFIX": ".so",
    }
    install_combgen(site, folder / "wheelhouse", variables)
    # Python takes the script for its own program, so the processes that it starts are emulated too.
    python, real = prefix / "bin" / "emulated-python", prefix / "bin" / f"python{VERSION}"
    qemu = ["qemu-aarch64", "-cpu", CPU, "-L", "/usr/aarch64-linux-gnu", "-0", python, real]
    python.write_text(f'#!/bin/sh\nexec {shlex.join(map(str, qemu))} "$@"\n')
    python.chmod(0o755)
    os.environ["CC"] = GCC  # for the tests of the C header
    # Emulated, Python is slow to compile its modules, so it is to do that once.
    os.environ.update(PYTHONDONTWRITEBYTECODE="", PYTHONPYCACHEPREFIX=str(folder / "pycache"))
    return python


if __name__ == "__main__":
    python = set_up(Path(sys.argv[1]).resolve())
    run(python, "helpers/check_build.py", "compiled")
    run(python, "-m", "pytest", *sys.argv[2:])
