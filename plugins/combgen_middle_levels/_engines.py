"""Choosing the engine, and the native engine's instruction set."""

from __future__ import annotations

import functools
import importlib
import os
import warnings

from combgen import ParameterError

try:
    importlib.import_module("combgen_middle_levels._native")
except ImportError as error:
    _missing = f"the native engine is not built ({error}); reinstall combgen with a C compiler"
else:
    from combgen_middle_levels import _native as native

    _missing = ""


def is_native(engine: str) -> bool:
    """Tell whether an `engine` parameter means the native engine here."""
    if not _missing or engine == "paper":
        return engine != "paper"
    if engine == "native":
        raise ParameterError(f"engine='native' cannot be used: {_missing}")
    _warn_once()
    return False


@functools.cache
def _warn_once() -> None:
    message = f"middle_levels uses the paper's engine, which is far slower: {_missing}"
    warnings.warn(message, RuntimeWarning, stacklevel=2)


def instruction_set() -> str:
    """Return the best instruction set that the CPU has and COMBGEN_NO_SIMD allows.

    "avx512" rules out just that set; any other value but 0 leaves only the portable code.
    """
    sets = native.instruction_sets()
    ban = os.environ.get("COMBGEN_NO_SIMD", "")
    if ban in ("", "0"):
        return sets[-1]
    return sets[:2][-1] if ban == "avx512" else sets[0]


def status() -> str:
    if _missing:
        return f"engine: paper; {_missing}"
    return f"engine: native, instruction set: {instruction_set()}"


__all__ = ["instruction_set", "is_native", "native", "status"]
