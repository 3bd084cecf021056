"""The native engine of middle_levels. The rest of the build is in pyproject.toml."""

import os
from pathlib import Path

from setuptools import Extension, setup

PLUGIN = Path("plugins/combgen_middle_levels")
C = PLUGIN / "c"

# No -march: the vector code is chosen at run time, so one wheel serves every CPU.
FLAGS = ["-std=c11", "-fno-wrapv", "-fvisibility=hidden"]
# Many environments put -O2 in CFLAGS by default. Only a debugging level is taken as meant.
if {"-O0", "-O1", "-Og"}.isdisjoint(os.environ.get("CFLAGS", "").split()):
    FLAGS.append("-O3")

setup(
    ext_modules=[
        Extension(
            "combgen_middle_levels._native",
            sources=[path.as_posix() for path in (PLUGIN / "_native.pyx", *sorted(C.glob("*.c")))],
            depends=[path.as_posix() for path in sorted(C.glob("*.h"))],
            include_dirs=[C.as_posix()],
            extra_compile_args=["/std:c11"] if os.name == "nt" else FLAGS,
            # Without a compiler, the paper's engine takes over.
            optional=not os.environ.get("COMBGEN_REQUIRE_NATIVE"),
        )
    ]
)
