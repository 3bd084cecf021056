"""What gets compiled. The rest of the build is in pyproject.toml.

A .py file with a .pxd beside it is compiled by Cython, and runs as it is where there is no
compiler. A .pyx file exists only compiled, and is linked with the C in a folder `c` beside it.
"""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

PACKAGES = [Path("combgen"), *sorted(Path("plugins").glob("combgen_*"))]
JOBS = min(os.cpu_count() or 1, 8)
# Cython's own support code, which it would otherwise copy into every module. It has no source.
SHARED = "combgen._support.cython_shared"

# No -march: the vector code is chosen at run time, so one wheel serves every CPU.
FLAGS = ["-std=c11", "-fno-wrapv", "-fvisibility=hidden"]
if sys.platform == "linux":
    FLAGS += ["-fno-plt"]
# Many environments put -O2 in CFLAGS by default. Only a debugging level is taken as meant.
DEBUGGING = not {"-O0", "-O1", "-Og"}.isdisjoint(os.environ.get("CFLAGS", "").split())
# Cython marks the code that runs once, at import. Only GCC heeds the attribute, and "O0" there
# would alter the code of the other functions too.
QUICK_INIT = ['-DCYTHON_SMALL_CODE=__attribute__((cold, optimize("O1")))', "-Wno-attributes"]

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # annotations are for mypy; the C types are in the .pxd
    "auto_pickle": False,
    # The cursor's quickest calls take no lock: the GIL makes them atomic. On a free-threaded
    # Python, this turns the GIL on when combgen is imported.
    "freethreading_compatible": False,
}


def flags(level: str) -> list[str]:
    if os.name == "nt":
        return ["/std:c11"]
    return FLAGS if DEBUGGING else [*FLAGS, level, "-g0", *QUICK_INIT]


def extension(source: Path, root: Path) -> Extension:
    c = sorted(source.parent.glob("c/*")) if source.suffix == ".pyx" else []
    return Extension(
        ".".join(source.relative_to(root).with_suffix("").parts),
        sources=[path.as_posix() for path in (source, *c) if path.suffix != ".h"],
        depends=[path.as_posix() for path in c if path.suffix == ".h"],
        include_dirs=[
            "combgen/include",
            "combgen/_cursor/stepping",
            *sorted({path.parent.as_posix() for path in c}),
        ],
        extra_compile_args=flags("-O3"),
    )


def is_compiled(source: Path) -> bool:
    return source.suffix == ".pyx" or (
        source.suffix == ".py" and source.with_suffix(".pxd").exists()
    )


def size(module: Extension) -> int:
    return sum(map(os.path.getsize, module.sources))


def translated(module: Extension) -> Extension:
    (in_c,) = cythonize(
        [module],
        build_dir="build",
        include_path=[".", "plugins"],
        compiler_directives=DIRECTIVES,
        shared_utility_qualified_name=SHARED,
    )
    module.sources, module.depends = in_c.sources, in_c.depends
    return module


class AllOrNothing(build_ext):
    """Compiled modules know each other's layout, so none may be mixed with a plain one."""

    def run(self) -> None:
        try:
            super().run()
        except (CCompilerError, ExecError, PlatformError, OSError) as error:
            if os.environ.get("COMBGEN_REQUIRE_NATIVE"):
                raise
            self.warn(f"nothing is compiled, so combgen will be slow: {error}")
            for each in self.extensions:
                Path(self.build_lib, self.get_ext_filename(each.name)).unlink(missing_ok=True)
            self.extensions = []

    def build_extensions(self) -> None:
        self.try_the_compiler()
        # Cython works in this thread, while the C compilers take what it has finished.
        with ThreadPoolExecutor(self.parallel or JOBS) as pool:
            jobs = [pool.submit(self.build_extension, translated(each)) for each in self.extensions]
        for job in jobs:
            job.result()

    def try_the_compiler(self) -> None:
        """Fail before Cython's long work if there is no compiler, or no Python.h."""
        probe = Path(self.build_temp, "probe.c")
        probe.parent.mkdir(parents=True, exist_ok=True)
        probe.write_text("#include <Python.h>\n")
        self.compiler.compile([str(probe)], output_dir=self.build_temp)


modules = [
    extension(source, package.parent)
    for package in PACKAGES
    for source in sorted(filter(is_compiled, package.rglob("*")))
]
setup(
    ext_modules=[
        Extension(SHARED, sources=[], extra_compile_args=flags("-O1")),
        *sorted(modules, key=size, reverse=True),  # so that no long job is left to run alone
    ],
    cmdclass={"build_ext": AllOrNothing},
)
