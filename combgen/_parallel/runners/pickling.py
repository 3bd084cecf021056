"""Pickling tasks and results for another process: cloudpickle, with four corrections."""

from __future__ import annotations

import functools
import io
import os
import pickle
import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any
from weakref import WeakKeyDictionary

import cloudpickle

from combgen._support.errors import WrongTypeError

_CACHED_FUNCTION = type(functools.cache(len))
_TOKEN = os.urandom(16)  # with the process id, it tells processes apart across machines

# For each class that has come by value, the processes that it has passed through.
_senders: WeakKeyDictionary[type, frozenset[object]] = WeakKeyDictionary()


def dumps(value: object) -> bytes:
    file = io.BytesIO()
    _Pickler(file).dump(value)
    return file.getvalue()


def dump_task(task: object) -> bytes:
    try:
        return dumps(task)
    except (pickle.PicklingError, TypeError, ValueError, RuntimeError) as error:
        raise WrongTypeError(
            f"for other processes, the code, work and all that work refers to must be picklable: "
            f"{error}"
        ) from error


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, obj: Any) -> Any:
        # Pickle would send it by a name that a worker cannot import.
        if type(obj) is _CACHED_FUNCTION and not _is_importable(obj):
            return _cached, (obj.__wrapped__, obj.cache_parameters()), vars(obj)
        # Its name stands for another file.
        if type(obj) is ModuleType and _is_shadowed(obj):
            members = {name: each for name, each in vars(obj).items() if name != "__builtins__"}
            return ModuleType, (obj.__name__,), members
        # Numba's own pickle drops `cache=True`.
        numba = sys.modules.get("numba.core.dispatcher")
        if numba and isinstance(obj, numba.Dispatcher) and obj.stats.cache_path:
            return _with_disk_cache, obj.__reduce__()
        reduced = super().reducer_override(obj)
        # cloudpickle finds a class that comes back, and would overwrite its members with copies.
        if isinstance(obj, type) and reduced is not NotImplemented and len(reduced) == 6:
            make, arguments, state, _, _, set_state = reduced
            senders = _senders.get(obj, frozenset()) | {(_TOKEN, os.getpid())}
            return make, arguments, (senders, set_state, state), None, None, _set_class_state
        return reduced


def _set_class_state(cls: type, sent: tuple[frozenset[object], Callable[..., Any], Any]) -> None:
    senders, set_state, state = sent
    if (_TOKEN, os.getpid()) not in senders:
        _senders[cls] = senders
        set_state(cls, state)


def _is_importable(function: Any) -> bool:
    module = getattr(function, "__module__", "")
    found = sys.modules.get(module)
    for name in function.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is function and module != "__main__"


def _is_shadowed(module: ModuleType) -> bool:
    file = getattr(module, "__file__", None)
    return file is not None and getattr(sys.modules.get(module.__name__), "__file__", file) != file


def _cached(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    return functools.lru_cache(**options)(function)


def _with_disk_cache(rebuild: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    function = rebuild(*arguments)
    if os.path.exists(function.py_func.__code__.co_filename):  # on another machine, it may not
        function.enable_caching()
    return function
