"""Set up Wine and a Python for Windows in a folder, and run pytest there.

With `uncompiled`: no compiler or extras, and NumPy 1, whose default int has 32 bits.
With `compiled`: the modules cross-built with MinGW, all extras, and NumPy 2.
"""

import os
import shlex
import subprocess
import sys
from pathlib import Path

from foreign import create, install_combgen, need, run

GCC = "x86_64-w64-mingw32-gcc"
SETUPS = {
    "uncompiled": ("3.11", [], ["numpy<2"]),
    "compiled": ("3.13", ["dask", "examples", "graphs", "plot"], ["pandas"]),
}
FOR_WINE = """# These call what Wine 8 lacks, and Python can do without them.
import _winapi, sys
sys.modules["_wmi"] = None
vars(_winapi).pop("CopyFile2", None)
"""


def start_wine(folder):
    os.environ.update(
        WINEPREFIX=str(folder / "wine"),
        WINEDEBUG="-all",
        MPLBACKEND="agg",  # there may be no display
        PYTHONDONTWRITEBYTECODE="",
        PYTHONPYCACHEPREFIX=f"Z:{folder / 'pycache'}",  # those in the checkout hold other paths
        # NumPy needs functions that Wine's C library lacks. A crash is to start no debugger.
        WINEDLLOVERRIDES="ucrtbase=n,b;mscoree,mshtml,winedbg.exe=",
    )
    run("wine", "winecfg", "-v", "win10")


def mingw_settings(prefix, version):
    """Return the variables with which setuptools cross-builds."""
    specs = prefix / "ucrt.specs"  # link with Python's own C library
    specs.write_text(
        subprocess.check_output([GCC, "-dumpspecs"], text=True).replace("-lmsvcrt", "-lucrt")
    )
    library = prefix / f"python{version.replace('.', '')}.dll"
    return {
        "COMBGEN_REQUIRE_NATIVE": "1",
        "CC": GCC,
        "CFLAGS": shlex.join(["-DNDEBUG", "-DMS_WIN64", "-D_UCRT", f"-I{prefix / 'include'}"]),
        "LDSHARED": shlex.join([GCC, "-shared", "-static-libgcc", f"-specs={specs}", str(library)]),
        "SETUPTOOLS_EXT_SUFFIX": ".pyd",
    }


def set_up(folder, build):
    """Return the command that runs Python."""
    need(["wine", GCC, "clang"], "wine, wine64, gcc-mingw-w64-x86-64-win32 and clang")
    version, extras, more = SETUPS[build]
    prefix = folder / build
    site = prefix / "Lib" / "site-packages"
    create(prefix, "win-64", version, site, extras, more)
    (site / "sitecustomize.py").write_text(FOR_WINE)
    no_compiler = {"CC": "/no/such/compiler", "COMBGEN_REQUIRE_NATIVE": ""}
    variables = mingw_settings(prefix, version) if build == "compiled" else no_compiler
    install_combgen(site, folder / f"{build}-wheelhouse", variables)
    start_wine(folder)
    os.environ["WINEPATH"] = f"Z:{prefix / 'Library' / 'bin'}"
    return ["wine", prefix / "python.exe"]


if __name__ == "__main__":
    folder, build, *options = sys.argv[1:]
    python = set_up(Path(folder).resolve(), build)
    run(*python, "helpers/check_build.py", build)
    run(*python, "-m", "pytest", *options)
