"""The internal functions of Numba that cursors need to replace, for want of hooks.

They are replaced only while Numba compiles a function that has a cursor among its arguments, and
Numba compiles in one thread at a time. So no other function meets them.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from contextlib import ExitStack
from pkgutil import resolve_name
from typing import Any, NamedTuple

import numba
from numba.core import event

from combgen._cursor.numba import locks, prange
from combgen._cursor.numba.types import holds_cursors
from combgen._support.errors import MissingExtraError


class Patch(NamedTuple):
    owner: str  # a module or a class
    name: str
    parameters: str  # the first ones, on which the replacement relies
    replacement: Callable[..., Any]  # it takes the original, and then the original's arguments


_ALWAYS = [
    Patch("numba.core.callwrapper:_ArgManager", "add_arg", "self obj ty", locks.add_argument)
]
_IF_PARALLEL = [
    Patch(
        "numba.np.ufunc.parallel",
        "build_gufunc_kernel",
        "library ctx info sig inner_ndim",
        prange.build_kernel,
    ),
    Patch(
        "numba.parfors.parfor_lowering", "call_parallel_gufunc", "lowerer cres", prange.call_kernel
    ),
    Patch("numba.parfors.parfor_lowering", "hoist", "parfor_params", prange.hoist_nothing),
    Patch("numba.parfors.parfor:ParforFusionPass", "run", "self", prange.fuse_nothing),
]


class _Compilations(event.Listener):
    """Compiling one function may compile another, so they form a stack."""

    def __init__(self) -> None:
        self._stack: list[list[Patch]] = []
        self._undo = ExitStack()

    def on_start(self, compilation: Any) -> None:
        self._stack.append(patches := [])
        if holds_cursors(*compilation.data["args"]):
            is_parallel = compilation.data["dispatcher"].targetoptions.get("parallel")
            patches += _ALWAYS + _IF_PARALLEL if is_parallel else _ALWAYS
        self._apply()

    def on_end(self, compilation: Any) -> None:
        del self._stack[-1:]  # it may have started before this module was imported
        self._apply()

    def _apply(self) -> None:
        self._undo.close()
        for patch in self._stack[-1] if self._stack else ():
            owner, original = _find(patch)
            self._undo.callback(setattr, owner, patch.name, original)
            setattr(owner, patch.name, _bound(patch.replacement, original))


def _find(patch: Patch) -> tuple[Any, Any]:
    expected = patch.parameters.split()
    try:
        original = getattr(owner := resolve_name(patch.owner), patch.name)
        if list(inspect.signature(original).parameters)[: len(expected)] == expected:
            return owner, original
    except (ImportError, AttributeError):
        pass
    feature = "a cursor in Numba" if patch in _ALWAYS else "a cursor under parallel=True"
    raise MissingExtraError(
        f"{feature} relies on {patch.owner}.{patch.name}, which Numba {numba.__version__} has "
        "changed: upgrade combgen, or install an earlier Numba"
    )


def _bound(replacement: Callable[..., Any], original: Any) -> Callable[..., Any]:
    """Unlike a `partial`, this can be a method."""
    return lambda *args, **keywords: replacement(original, *args, **keywords)


event.register("numba:compile", _Compilations())
