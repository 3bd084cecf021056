"""Cursors and walks as arguments of Numba functions."""

import functools
from importlib import import_module
from typing import Any


@functools.cache
def init() -> None:
    """Numba calls this through its entry point, before it first compiles anything."""
    for name in "signatures", "escapes", "entries", "lowering", "locks", "prange":
        import_module(f"combgen._cursor.numba.{name}")


def type_of(cursor: Any) -> object:
    form = cursor.code._change_form
    return _type(form.kind, form.arity, form.size)


@functools.cache
def _type(kind: int, arity: int, size: int) -> object:
    init()
    return import_module("combgen._cursor.numba.types").CursorType(kind, arity, size)
