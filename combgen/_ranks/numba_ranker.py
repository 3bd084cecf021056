"""A ranker as an argument of a Numba function.

Its methods are inlined, and raise `Failure` with no values: only then does Numba drop the reference
counts round a call, which would double its time.
"""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import (
    NativeValue,
    intrinsic,
    make_attribute_wrapper,
    models,
    overload_method,
    register_model,
    unbox,
)

from combgen._ranks.entries import Failure

_FIELDS = "entries", "rank_entry", "unrank_entry"
_INT = ir.IntType(64)


class RankerType(types.Type):
    def __init__(self) -> None:
        super().__init__("combgen.Ranker(1)")  # users' caches go by this: raise it with any change


RankerType.__module__ = Failure.__module__ = "combgen._numba.ranker"  # as those caches name them
RANKER = RankerType()


@register_model(RankerType)
class _Model(models.StructModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        owner = "owner", types.MemInfoPointer(types.voidptr)  # it keeps the `Entries` alive
        super().__init__(manager, kind, [owner, *((name, types.int64) for name in _FIELDS)])


for _name in _FIELDS[1:]:
    make_attribute_wrapper(RankerType, _name, f"_{_name}")


@unbox(RankerType)
def _unbox(kind: Any, obj: Any, c: Any) -> Any:
    api, value = c.pyapi, cgutils.create_struct_proxy(kind)(c.context, c.builder)
    entries = api.object_getattr_string(obj, "_entries")
    fields = api.object_getattr_string(entries, "fields")
    for i, name in enumerate(_FIELDS):
        setattr(value, name, api.long_as_longlong(api.tuple_getitem(fields, i)))
    value.owner = api.nrt_meminfo_new_from_pyobject(
        cgutils.get_null_value(cgutils.voidptr_t), entries
    )
    api.decref(fields)
    api.decref(entries)
    return NativeValue(value._getvalue())


@intrinsic
def _call(context: Any, ranker: Any, address: Any, rank: Any, row: Any) -> Any:
    """Call a function of entries.pyx. A `raise` in Python would keep a `prange` serial."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        value = cgutils.create_struct_proxy(ranker)(context, builder, value=args[0])
        array, pointer = context.make_array(row)(context, builder, args[3]), cgutils.voidptr_t
        sign = 1 if getattr(row.dtype, "signed", False) else -1
        size = _INT(sign * getattr(row.dtype, "bitwidth", 8) // 8)
        length, stride = (builder.extract_value(each, 0) for each in (array.shape, array.strides))
        function = ir.FunctionType(_INT, [pointer, _INT, pointer, _INT, _INT, _INT]).as_pointer()
        data = builder.bitcast(array.data, pointer)
        arguments = builder.inttoptr(value.entries, pointer), args[2], data, length, stride, size
        found = builder.call(builder.inttoptr(args[1], function), arguments)
        with cgutils.if_unlikely(builder, builder.icmp_signed("<", found, _INT(0))):
            context.call_conv.return_user_exc(builder, Failure, ())
        return found

    return types.int64(ranker, types.int64, types.int64, row), generate


def _is_row(kind: Any, *dtypes: Any) -> bool:
    return isinstance(kind, types.Array) and kind.ndim == 1 and isinstance(kind.dtype, dtypes)


@overload_method(RankerType, "rank", inline="always")
def _rank(ranker: Any, row: Any) -> Any:
    def rank(ranker: Any, row: Any) -> Any:
        return _call(ranker, ranker._rank_entry, 0, row)

    return rank if _is_row(row, types.Integer, types.Boolean) else None


@overload_method(RankerType, "unrank", inline="always")
def _unrank(ranker: Any, i: Any, out: Any) -> Any:
    def unrank(ranker: Any, i: Any, out: Any) -> Any:
        _call(ranker, ranker._unrank_entry, i, out)

    fits = isinstance(i, types.Integer) and _is_row(out, types.Integer) and out.mutable
    return unrank if fits else None
