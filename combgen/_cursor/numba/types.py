"""A cursor's type in Numba, and how one gets in and out of a compiled function."""

from __future__ import annotations

import functools
import zlib
from pathlib import Path
from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import NativeValue, box, models, register_model, unbox

from combgen._cursor.numba.fields import offsets

VIEW = types.Array(types.int64, 1, "C", readonly=True)


@functools.cache
def _revision() -> int:
    """Return a checksum of all that decides the machine code, so that no cache outlives it."""
    folder = Path(__file__).parent
    sources = sorted([*folder.glob("*.py"), *folder.parent.glob("stepping/kinds.py")])
    return zlib.crc32(repr(offsets()).encode() + b"".join(map(Path.read_bytes, sources)))


class CursorType(types.Type):
    """Cursors with the same kind, arity and size of change share their compiled code."""

    def __init__(self, kind: int, arity: int, size: int) -> None:
        self.kind, self.arity, self.size = kind, arity, size
        self.change = types.int64 if arity == 1 else types.UniTuple(types.int64, arity)
        super().__init__(f"combgen.Cursor({kind}, {arity}, {size}, {_revision():x})")


def holds_cursors(*kinds: Any) -> bool:
    """Tell whether any is a cursor or has one inside. Each container's name has its contents'."""
    return any("combgen.Cursor(" in str(kind) for kind in kinds)


class ChangesType(types.SimpleIteratorType):
    def __init__(self, cursor: CursorType) -> None:
        self.cursor = cursor
        super().__init__(f"changes({cursor})", cursor.change)


class MaybeChange(types.Optional):
    """A change or a position, or None at an end."""

    def unify(self, context: Any, other: Any) -> Any:
        """A variable that is sometimes a plain int keeps this type, and so can be an index."""
        unified = super().unify(context, other)
        return unified and MaybeChange(unified.type)


register_model(MaybeChange)(models.OptionalModel)


@register_model(CursorType)
class CursorModel(models.StructModel):
    def __init__(self, manager: Any, kind: CursorType) -> None:
        members = [
            ("meminfo", types.MemInfoPointer(types.voidptr)),  # keeps `parent` alive
            ("parent", types.pyobject),
            ("inside", types.voidptr),
        ]
        super().__init__(manager, kind, members)


@register_model(ChangesType)
class ChangesModel(models.StructModel):
    def __init__(self, manager: Any, kind: ChangesType) -> None:
        members = [
            ("cursor", kind.cursor),
            ("meminfo", types.MemInfoPointer(types.voidptr)),  # NULL if `loop` is on the stack
            ("loop", types.CPointer(types.UniTuple(types.int64, 9))),
        ]
        super().__init__(manager, kind, members)


@unbox(CursorType)
def unbox_cursor(kind: CursorType, obj: Any, c: Any) -> Any:
    cursor = cgutils.create_struct_proxy(kind)(c.context, c.builder)
    address = c.pyapi.call_method(obj, "_address")
    failed = cgutils.is_null(c.builder, address)
    with c.builder.if_then(c.builder.not_(failed)):
        cursor.inside = c.pyapi.long_as_voidptr(address)
        cursor.meminfo = c.pyapi.nrt_meminfo_new_from_pyobject(cursor.inside, obj)
        cursor.parent = obj
        c.pyapi.decref(address)
    return NativeValue(cursor._getvalue(), is_error=failed)


@box(CursorType)
def box_cursor(kind: CursorType, value: Any, c: Any) -> Any:
    parent = cgutils.create_struct_proxy(kind)(c.context, c.builder, value).parent
    c.pyapi.incref(parent)
    c.context.nrt.decref(c.builder, kind, value)
    return parent
