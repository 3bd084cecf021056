"""Telling whether a function or a value is still what it was, with all that it refers to."""

from __future__ import annotations

import hashlib
import importlib
import sys
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType, FunctionType, SimpleNamespace
from typing import Any
from uuid import uuid4
from weakref import WeakKeyDictionary

import cloudpickle

from combgen._parallel import modules

_class_ids: WeakKeyDictionary[type, str] = WeakKeyDictionary()


def digest(value: object) -> str:
    """Return a hash that holds in this process only. What cannot be read gets a new one."""
    result = hashlib.sha256()
    try:
        _Reader(SimpleNamespace(write=result.update)).dump(value)
    except Exception:
        return uuid4().hex
    return result.hexdigest()


class JitPickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Names each Numba function by its digest.

    A process that has unpickled a function of that name uses it again, machine code and all.
    Numba's own name for it would survive a change to a global, and not a rerun of the same cell.
    """

    def reducer_override(self, obj: Any) -> Any:
        if not _is_jitted(obj):
            return super().reducer_override(obj)
        states = {**obj._reduce_states(), "uuid": digest(obj)}
        return _jitted, (type(obj), states)


def unpickled_jitted() -> list[Any]:
    """Return the Numba functions that this process would use again."""
    numba = sys.modules.get("numba.core.dispatcher")
    return list(numba.Dispatcher._memo.values()) if numba else []


def _jitted(cls: Any, states: dict[str, Any]) -> Any:
    with suppress(Exception):  # Numba imports it to compile, which would count against the task
        importlib.import_module(states["py_func"].__module__)
    return cls._rebuild(**states)


def _is_jitted(obj: object) -> bool:
    return isinstance(obj, getattr(sys.modules.get("numba.core.dispatcher"), "Dispatcher", ()))


class _Reader(cloudpickle.Pickler):  # type: ignore[misc]
    """Writes what nobody loads: the user's functions and classes by content, without their place
    in a file or a notebook."""

    def reducer_override(self, obj: Any) -> Any:
        if (content := _content(obj)) is not None:
            return object, (), content  # as a state, it may refer back to the object
        if isinstance(obj, type | FunctionType):
            return super().reducer_override(obj)
        try:
            reducer = self.dispatch_table.get(type(obj))
            return reducer(obj) if reducer else obj.__reduce_ex__(4)
        except Exception:  # such as a lock
            return int, (id(obj),)


def _content(obj: Any) -> object:
    if _is_jitted(obj):
        states = obj._reduce_states()
        return type(obj), {**states, "uuid": None, "sigs": repr(states["sigs"])}
    if isinstance(obj, CodeType):
        arguments = obj.co_argcount, obj.co_kwonlyargcount, obj.co_flags, obj.co_varnames
        handlers = getattr(obj, "co_exceptiontable", None)
        return obj.co_name, obj.co_code, obj.co_consts, obj.co_names, arguments, handlers
    if isinstance(obj, FunctionType) and not modules.is_library(obj.__module__):
        scope = obj.__globals__
        read = {name: scope[name] for name in _names(obj.__code__) if name in scope}
        return obj.__code__, read, obj.__closure__, obj.__defaults__, obj.__kwdefaults__, vars(obj)
    if isinstance(obj, type) and not modules.is_library(obj.__module__):
        members = {
            name: member
            for name, member in vars(obj).items()
            if callable(member) or not name.startswith(("__", "_abc_"))
        }
        return _class_ids.setdefault(obj, uuid4().hex), obj.__bases__, members
    if hasattr(type(obj), "cache_info"):  # from functools.cache
        with suppress(AttributeError):
            if not modules.is_library(obj.__module__):
                return obj.__wrapped__, obj.cache_info().misses
    return None


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
