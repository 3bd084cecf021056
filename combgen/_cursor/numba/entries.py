"""A cursor's entries in Numba, as the functions of kinds.py take them."""

from __future__ import annotations

import operator
from typing import Any

from numba import types
from numba.core.compiler import Flags
from numba.core.imputils import lower_builtin, lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import models, register_model, type_callable

from combgen._cursor.numba.fields import Fields


class EntriesType(types.Opaque):
    """Its value is the address of the cursor's `Inside`."""


ENTRIES = EntriesType("combgen.Entries")
_ATTRIBUTES = {"alphabet": types.int64, "hints": types.CPointer(types.int64)}

register_model(EntriesType)(models.OpaqueModel)


def call_inline(fields: Fields, function: Any, signature: Any, args: list[Any]) -> Any:
    """Compile a function of kinds.py into the code that is being built. None of them raises."""
    context, builder, flags = fields.context, fields.builder, Flags()
    flags.forceinline = True
    compiled = context.compile_subroutine(builder, function, signature, flags=flags)
    return context.call_internal_no_propagate(builder, compiled.fndesc, signature, args)[1]


@infer_getattr
class _Attributes(AttributeTemplate):
    key = EntriesType

    def generic_resolve(self, entries: EntriesType, name: str) -> Any:
        return _ATTRIBUTES.get(name)


@lower_getattr_generic(EntriesType)
def attribute(context: Any, builder: Any, kind: EntriesType, inside: Any, name: str) -> Any:
    return Fields(context, builder, inside)[f"inside.{name}"]


@type_callable(operator.getitem)
def type_of_entry(context: Any) -> Any:
    return lambda x, i: types.int64 if x == ENTRIES else None


@type_callable(operator.setitem)
def type_of_put(context: Any) -> Any:
    return lambda x, i, entry: types.none if x == ENTRIES else None


@lower_builtin(operator.getitem, EntriesType, types.int64)
def entry(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return builder.load(_address(context, builder, *args))


@lower_builtin(operator.setitem, EntriesType, types.int64, types.int64)
def put(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    # A plain store of `x[i] ^ 1` is narrowed to one byte, and the next load must wait for that.
    builder.store_atomic(args[2], _address(context, builder, *args[:2]), "unordered", 8)
    return context.get_dummy_value()


def _address(context: Any, builder: Any, inside: Any, i: Any) -> Any:
    return builder.gep(Fields(context, builder, inside)["inside.view"], [i])
