"""A cursor's entries in Numba, as the functions of kinds.py take them."""

from __future__ import annotations

import operator
from typing import Any

from numba import types
from numba.core.compiler import Flags
from numba.core.imputils import lower_builtin, lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import models, register_model, type_callable

from combgen._cursor.numba.fields import Fields, mark_no_alias


class EntriesType(types.Opaque):
    """The entries, or their hints. Its value is the address of the cursor's `Inside`."""

    def __init__(self, field: str) -> None:
        self.field = field
        super().__init__(f"combgen.Entries({field})")


ENTRIES, HINTS = EntriesType("inside.view"), EntriesType("inside.hints")
_ATTRIBUTES = {"width": types.int64, "alphabet": types.int64, "hints": HINTS}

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
    return inside if name == "hints" else Fields(context, builder, inside)[f"inside.{name}"]


@type_callable(operator.getitem)
def type_of_entry(context: Any) -> Any:
    return lambda x, i: types.int64 if isinstance(x, EntriesType) else None


@type_callable(operator.setitem)
def type_of_put(context: Any) -> Any:
    return lambda x, i, entry: types.none if isinstance(x, EntriesType) else None


@lower_builtin(operator.getitem, EntriesType, types.Integer)
def entry(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    kind = signature.args[0]
    return mark_no_alias(builder.load(_address(context, builder, kind, *args)), kind.name)


@lower_builtin(operator.setitem, EntriesType, types.Integer, types.Integer)
def put(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    kind = signature.args[0]
    address = _address(context, builder, kind, *args[:2])
    # A plain store of `x[i] ^ 1` is narrowed to one byte, and the next load must wait for that.
    mark_no_alias(builder.store_atomic(args[2], address, "unordered", 8), kind.name)
    return context.get_dummy_value()


def _address(context: Any, builder: Any, kind: EntriesType, inside: Any, i: Any) -> Any:
    return builder.gep(Fields(context, builder, inside)[kind.field], [i])
