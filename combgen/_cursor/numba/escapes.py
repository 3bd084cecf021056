"""Which iterators from `changes()` may keep their state on the stack, and so in registers.

The stack has one place for each call site. That will do unless an iterator can outlive its
function, or the next call at its site.
"""

from __future__ import annotations

from collections import Counter
from typing import Any

from numba import types
from numba.core import ir
from numba.core.rewrites import Rewrite, register_rewrite

from combgen._cursor.numba.signatures import method
from combgen._cursor.numba.types import CursorType


@register_rewrite("after-inference")
class KeepLocal(Rewrite):
    """Rename `changes` to `_local_changes` where its iterator does not escape."""

    def match(self, function: Any, block: Any, types_of: Any, calls: Any) -> bool:
        self.block, self.types_of = block, types_of
        self.found = [
            each
            for each in block.find_insts(ir.Assign)
            if getattr(each.value, "op", None) == "getattr"
            and each.value.attr == "changes"
            and isinstance(types_of[each.value.value.name], CursorType)
            and not _escapes(each.target.name, function, types_of)
        ]
        return bool(self.found)

    def apply(self) -> Any:
        for each in self.found:
            each.value.attr = "_local_changes"
            cursor = self.types_of.pop(each.target.name).this
            self.types_of[each.target.name] = method(cursor, "_local_changes")
        return self.block


def _escapes(bound_method: str, function: Any, types_of: Any) -> bool:
    """Follow the method's results. A variable that is assigned twice may hold an older one."""
    if function.func_id.is_generator:
        return True
    statements = [each for block in function.blocks.values() for each in block.body]
    assigned = Counter(each.target.name for each in statements if isinstance(each, ir.Assign))
    names = [bound_method]
    for name in names:
        if assigned[name] != 1:
            return True
        for each in statements:
            if all(variable.name != name for variable in each.list_vars()):
                continue
            if not isinstance(each, ir.Assign):
                return True
            if each.target.name == name:
                continue
            use = _use(each.value, types_of)
            if name == bound_method:
                if getattr(each.value, "op", None) != "call" or each.value.func.name != name:
                    return True
            elif use in ("iternext", next):
                continue
            elif use not in ("copy", "getiter", iter, enumerate, zip):
                return True
            if each.target.name not in names:
                names.append(each.target.name)
    return False


def _use(value: Any, types_of: Any) -> object:
    """Return the function that an expression calls, or else the name of its operation."""
    if isinstance(value, ir.Var):
        return "copy"
    operation = getattr(value, "op", None)
    if operation == "call" and isinstance(types_of[value.func.name], types.Function):
        return types_of[value.func.name].typing_key
    return operation
