"""Fail if the project's own C needs more than MSVC has. Give the folder of Windows' Python.h.

In its MSVC mode, clang takes the branches that MSVC would. It would still accept GCC's extensions,
so they are forbidden here. The headers of the C library are MinGW's.
"""

import re
import subprocess
import sys

from packages import FOLDERS, ROOT

FILES = [path for top in (*FOLDERS.values(), ROOT / "examples") for path in top.rglob("*.[ch]")]
CLANG = [
    *("clang", "--target=x86_64-pc-windows-msvc", "-std=c11", "-fsyntax-only"),
    *("-pedantic-errors", "-Werror", "-Wvla", "-U__SIZEOF_INT128__"),
    *("-idirafter", "/usr/x86_64-w64-mingw32/include"),
    f"-I{ROOT / 'combgen' / 'include'}",
]
# MinGW has these two where MSVC's syntax does not allow them.
HEAD = """#include <_mingw.h>
#undef __MINGW_ATTRIB_NORETURN
#undef __MINGW_ATTRIB_DEPRECATED
#define __MINGW_ATTRIB_NORETURN
#define __MINGW_ATTRIB_DEPRECATED
#include <Python.h>
#undef __attribute__
"""
EXTENSION = re.compile(r"\b(?:__(?:attribute|extension|typeof|asm)__|__builtin_\w+|__int128)\b")


def units():
    """Return the C files, and the headers that only Cython's C includes."""
    texts = {path: path.read_text("utf-8") for path in FILES}
    included = {name for text in texts.values() for name in re.findall(r'#include "(.+)"', text)}
    extensions = {name for text in texts.values() for name in EXTENSION.findall(text)}
    return [path for path in FILES if path.name not in included], sorted(extensions)


def check(python_headers):
    paths, extensions = units()
    head = f"{HEAD}#pragma GCC poison {' '.join(extensions)}\n"
    for path in paths:
        command = [*CLANG, "-isystem", python_headers, "-x", "c", "-"]
        if subprocess.run(command, input=f'{head}#include "{path}"\n', text=True).returncode:
            yield f"{path.relative_to(ROOT)} is not for MSVC"


if __name__ == "__main__":
    sys.exit("\n".join(check(sys.argv[1])) or 0)
