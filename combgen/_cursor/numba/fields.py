"""Machine code that reads and writes a cursor's fields, and calls its functions."""

from __future__ import annotations

import functools
from typing import Any

from llvmlite import ir
from numba.core import cgutils

from combgen._support.errors import needs_compiler

INT, STATUS, POINTER = ir.IntType(64), ir.IntType(32), cgutils.voidptr_t
_TYPES = {
    "inside.view": INT.as_pointer(),
    "inside.hints": INT.as_pointer(),
    "inside.tape": POINTER,
    "inside.state": POINTER,
    "tape.cells": POINTER,
    "tape.watched": STATUS,
}


@functools.cache
def offsets() -> dict[str, int]:
    with needs_compiler("a cursor in Numba"):
        from combgen._cursor.c_api import handle
    return handle.offsets()


def pass_exception_on(context: Any, builder: Any) -> None:
    """Leave the function with the Python exception that is set."""
    # Numba drops reference counting from a loop only if it knows each way out that raises,
    # and it knows those by this mark on a store to the function's second argument.
    error = builder.function.args[1]
    store = builder.store(error.type.pointee(None), error)
    store.set_metadata("numba_exception_output", builder.module.add_metadata([cgutils.true_bit]))
    context.call_conv.return_exc(builder)


def mark_no_alias(access: Any, name: str) -> Any:
    """Tell LLVM that a load or store never overlaps one that has another name.

    It can then leave a field in a register until there is a call, or a store of the user's.
    """
    node = access.module.add_metadata
    kind = node([name, node(["combgen"]), INT(0)])
    access.set_metadata("tbaa", node([kind, kind, INT(0)]))
    return access


def call_python(api: Any, function: object, *args: Any) -> Any:
    """Return a call's result, or NULL. The function is found by name, so the code can be cached."""
    result = cgutils.alloca_once_value(api.builder, api.get_null_object())
    found = api.unserialize(api.serialize_object(function))
    with cgutils.if_likely(api.builder, cgutils.is_not_null(api.builder, found)):
        api.builder.store(api.call_function_objargs(found, args), result)
        api.decref(found)
    return api.builder.load(result)


class Fields:
    """The fields that `handle.offsets` names. Those not in _TYPES are 64-bit integers."""

    def __init__(self, context: Any, builder: Any, inside: Any) -> None:
        self.context, self.builder, self.inside = context, builder, inside

    def __getitem__(self, name: str) -> Any:
        value = self.builder.load(self._address(name, _TYPES.get(name, INT)))
        if name.startswith("inside."):  # so LLVM may keep it in a register
            value.set_metadata("invariant.load", self.builder.module.add_metadata([]))
        return mark_no_alias(value, name)

    def __setitem__(self, name: str, value: Any) -> None:
        mark_no_alias(self.builder.store(value, self._address(name, value.type)), name)

    def call(self, name: str, *args: Any, first: Any = None) -> Any:
        """Return whether the function's status is 1. If it is -1, pass its exception on."""
        builder, args = self.builder, (self.inside if first is None else first, *args)
        function = ir.FunctionType(STATUS, [arg.type for arg in args]).as_pointer()
        status = builder.call(builder.load(self._address(f"inside.{name}", function)), args)
        with cgutils.if_unlikely(builder, builder.icmp_signed("<", status, STATUS(0))):
            pass_exception_on(self.context, builder)
        return builder.icmp_signed(">", status, STATUS(0))

    def _address(self, name: str, kind: Any) -> Any:
        owner = name.partition(".")[0]
        base = self.inside if owner == "inside" else self[f"inside.{owner}"]
        return self.builder.bitcast(
            self.builder.gep(base, [INT(offsets()[name])]), kind.as_pointer()
        )
