"""The locks of a call's cursors: other threads that use them wait until the function returns.

Numba cleans up after an argument, but not after what is in a list, nor in a tuple that it took
only in part. So the locks are an argument of their own, slipped in before the first cursor.
"""

from __future__ import annotations

from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import NativeValue, models, register_model, unbox

from combgen._cursor.numba.fields import call_python
from combgen._cursor.numba.types import holds_cursors


class LocksType(types.Opaque):
    pass


register_model(LocksType)(models.OpaqueModel)


@unbox(LocksType)
def take_locks(kind: LocksType, arguments: Any, c: Any) -> Any:
    from combgen._cursor.c_api import handle

    locks = call_python(c.pyapi, handle.Locks, arguments)
    failed = cgutils.is_null(c.builder, locks)
    return NativeValue(locks, is_error=failed, cleanup=lambda: c.pyapi.decref(locks))


def add_argument(original: Any, manager: Any, obj: Any, kind: Any) -> Any:
    if holds_cursors(kind) and not hasattr(manager, "combgen_locks"):
        arguments = manager.builder.function.args[1]
        manager.combgen_locks = original(manager, arguments, LocksType("combgen.Locks"))
    return original(manager, obj, kind)
