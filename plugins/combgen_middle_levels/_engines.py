"""Choosing the engine, and the native engine's instruction set."""

from __future__ import annotations

import functools
import importlib
import warnings

from combgen import ParameterError

try:
    importlib.import_module("combgen_middle_levels._native")
except ImportError as error:
    _missing = (
        f"the native engine is not built ({error}). Install a C compiler and Python's "
        "headers (python3-dev or python3-devel), or on Windows Microsoft's C++ Build Tools, "
        "then in a checkout: pip install --force-reinstall --no-deps --no-cache-dir ."
    )
else:
    from combgen_middle_levels import _native as native

    _missing = ""


def is_native(engine: str) -> bool:
    """Tell whether an `engine` parameter means the native engine here."""
    if engine in ("python", "paper"):
        return False
    if not _missing:
        return True
    if engine == "native":
        raise ParameterError(f"engine='native' cannot be used: {_missing}")
    _warn_once()
    return False


@functools.cache
def _warn_once() -> None:
    message = f"middle_levels uses its Python engine, which is slower: {_missing}"
    warnings.warn(message, RuntimeWarning, stacklevel=2)


def status() -> str:
    if _missing:
        return f"engine: python; {_missing}"
    return f"engine: native, instruction set: {native.instruction_set()}"


__all__ = ["is_native", "native", "status"]
