"""Machine code for what a cursor offers in Numba: view, steps, changes, the moves and prune."""

from __future__ import annotations

from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.imputils import (
    RefType,
    impl_ret_borrowed,
    impl_ret_new_ref,
    iternext_impl,
    lower_builtin,
    lower_getattr,
)
from numba.np.arrayobj import populate_array

from combgen._cursor.numba.fields import INT, POINTER, STATUS, Fields
from combgen._cursor.numba.steps import Step
from combgen._cursor.numba.types import VIEW, ChangesType, CursorType, MaybeChange
from combgen._support.errors import ParameterError

# A loop over `changes()` keeps these in registers. The first four are a combgen_changes. The
# rest say that, while the tape has that version and index, it may step up to `limit`, and that
# change i is i changes after `cells`.
_LOOP = ("cursor", "left", "lap", "dealt", "version", "index", "limit", "cells", "watched")


def _fields(context: Any, builder: Any, kind: CursorType, value: Any) -> Fields:
    return Fields(context, builder, context.make_helper(builder, kind, value).inside)


@lower_getattr(CursorType, "_view")
def view(context: Any, builder: Any, kind: CursorType, value: Any) -> Any:
    fields, array = _fields(context, builder, kind, value), context.make_array(VIEW)
    fields.call("watch")
    result = populate_array(
        array(context, builder),
        data=fields["inside.view"],
        shape=[fields["inside.width"]],
        strides=[INT(8)],
        itemsize=8,
        meminfo=context.make_helper(builder, kind, value).meminfo,
    )
    return impl_ret_borrowed(context, builder, VIEW, result._getvalue())


@lower_getattr(CursorType, "steps")
def steps(context: Any, builder: Any, kind: CursorType, value: Any) -> Any:
    result = cgutils.alloca_once(builder, INT)
    _fields(context, builder, kind, value).call("steps", result)
    return builder.load(result)


@lower_builtin("combgen.move_next", CursorType)
def move_next(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return _move(context, builder, signature.args[0], args[0], 1)


@lower_builtin("combgen.move_prev", CursorType)
def move_prev(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return _move(context, builder, signature.args[0], args[0], -1)


def _move(context: Any, builder: Any, kind: CursorType, value: Any, direction: int) -> Any:
    fields = _fields(context, builder, kind, value)
    step, index = Step(fields, kind, direction), fields["tape.index"]
    result = context.make_helper(builder, MaybeChange(kind.change))
    end = fields["tape.high" if direction > 0 else "tape.low"]
    with builder.if_else(builder.icmp_signed("!=", index, end), likely=True) as (ready, otherwise):
        with ready:
            at = builder.and_(
                builder.sub(index, INT(1 if direction < 0 else 0)), fields["tape.mask"]
            )
            watched = cgutils.is_not_null(builder, fields["tape.watched"])
            step.inline(index, _change_at(builder, kind, fields["tape.cells"], at), watched)
            result.valid = cgutils.true_bit
        with otherwise:
            result.valid = step.by_call()
    result.data = step.change()
    return result._getvalue()


@lower_builtin("combgen.prune", CursorType, types.int64)
def prune(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    changed = cgutils.alloca_once_value(builder, INT(0))
    result = context.make_helper(builder, signature.return_type)
    fields = _fields(context, builder, signature.args[0], args[0])
    result.valid = fields.call("prune", args[1], changed)
    result.data = builder.load(changed)
    return result._getvalue()


def _change_at(builder: Any, kind: CursorType, cells: Any, at: Any) -> Any:
    return builder.gep(cells, [builder.mul(at, INT(kind.arity * kind.size))])


class _Loop:
    def __init__(self, builder: Any, memory: Any) -> None:
        self.builder, self.memory = builder, memory

    def __getitem__(self, name: str) -> Any:
        return self.builder.load(self._address(name))

    def __setitem__(self, name: str, value: Any) -> None:
        self.builder.store(value, self._address(name))

    def _address(self, name: str) -> Any:
        return cgutils.gep_inbounds(self.builder, self.memory, 0, _LOOP.index(name))


@lower_builtin("combgen.changes", CursorType)
@lower_builtin("combgen.changes", CursorType, types.Optional)
def changes(context: Any, builder: Any, signature: Any, args: Any, local: bool = False) -> Any:
    result = context.make_helper(builder, signature.return_type)
    state = result.loop.type.pointee
    if local:
        result.loop = cgutils.alloca_once(builder, state)
    else:
        size = cgutils.intp_t(context.get_abi_sizeof(state))
        result.meminfo = context.nrt.meminfo_alloc(builder, size)
        data = context.nrt.meminfo_data(builder, result.meminfo)
        result.loop = builder.bitcast(data, result.loop.type)
    builder.store(state(None), result.loop)
    result.cursor = args[0]
    loop = _Loop(builder, result.loop)
    inside = _fields(context, builder, signature.args[0], args[0])
    loop["cursor"], loop["lap"] = builder.ptrtoint(inside.inside, INT), INT(-1)
    if len(args) > 1:
        k = context.make_helper(builder, signature.args[1], args[1])
        with builder.if_then(cgutils.as_bool_bit(builder, k.valid)):
            with cgutils.if_unlikely(builder, cgutils.is_neg_int(builder, k.data)):
                message = ("k must be at least 0",)
                context.call_conv.return_user_exc(builder, ParameterError, message)
            loop["left"], loop["lap"] = k.data, INT(0)
    context.nrt.incref(builder, signature.args[0], args[0])
    loop["index"] = loop["limit"] = inside["tape.index"]  # an empty stretch
    loop["version"] = inside["tape.version"]
    return impl_ret_new_ref(context, builder, signature.return_type, result._getvalue())


@lower_builtin("combgen._local_changes", CursorType)
@lower_builtin("combgen._local_changes", CursorType, types.Optional)
def local_changes(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return changes(context, builder, signature, args, local=True)


@lower_builtin("iternext", ChangesType)
@iternext_impl(RefType.UNTRACKED)
def next_change(context: Any, builder: Any, signature: Any, args: Any, result: Any) -> None:
    kind, iterator = signature.args[0].cursor, context.make_helper(builder, *signature.args, *args)
    fields, loop = _fields(context, builder, kind, iterator.cursor), _Loop(builder, iterator.loop)
    step = Step(fields, kind, 1)
    stale, ready, done = map(builder.append_basic_block, ("stale", "ready", "done"))
    # The last two hold if the loop's body has used the cursor. Where LLVM sees that it cannot
    # have, it drops them, provided that the loads come before any branch.
    for is_stale in [
        builder.icmp_signed("==", loop["index"], loop["limit"]),
        builder.icmp_signed("!=", loop["index"], fields["tape.index"]),
        builder.icmp_signed("!=", loop["version"], fields["tape.version"]),
    ]:
        with cgutils.if_unlikely(builder, is_stale):
            builder.branch(stale)
    builder.branch(ready)

    builder.position_at_end(stale)
    with builder.if_then(builder.not_(_renew(fields, loop))):
        loop["left"] = loop["lap"] = INT(0)
        result.set_exhausted()
        builder.branch(done)
    _take_a_stretch(fields, loop, kind)
    builder.branch(ready)

    builder.position_at_end(ready)
    index, cells = loop["index"], builder.inttoptr(loop["cells"], POINTER)
    watched = cgutils.is_not_null(builder, loop["watched"])
    step.inline(index, _change_at(builder, kind, cells, index), watched)
    loop["index"] = builder.add(index, INT(1))
    result.set_valid(True)
    result.yield_(step.change())
    builder.branch(done)
    builder.position_at_end(done)


def _renew(fields: Fields, loop: _Loop) -> Any:
    """Take back the rest of the loop's stretch. Return whether it has a next step."""
    builder = fields.builder
    loop["left"] = builder.add(loop["left"], builder.sub(loop["limit"], loop["index"]))
    loop["limit"] = loop["index"]
    with builder.if_then(cgutils.is_null(builder, loop["left"])):
        # A copy, since what a function can reach cannot live in a register.
        shared = _Loop(builder, cgutils.alloca_once(builder, loop.memory.type.pointee))
        for name in _LOOP[:4]:
            shared[name] = loop[name]
        fields.call("renew", first=shared.memory)
        for name in _LOOP[:4]:
            loop[name] = shared[name]
    goes_on = cgutils.alloca_once_value(builder, cgutils.false_bit)
    with builder.if_then(cgutils.is_not_null(builder, loop["left"])):
        builder.store(fields.call("reach", STATUS(1)), goes_on)
    return builder.load(goes_on)


def _take_a_stretch(fields: Fields, loop: _Loop, kind: CursorType) -> None:
    """Take the steps up to the end of the tape, of its ring or of the loop."""
    builder, index, mask = fields.builder, fields["tape.index"], fields["tape.mask"]
    at, count = builder.and_(index, mask), loop["left"]
    for room in builder.sub(fields["tape.high"], index), builder.sub(builder.add(mask, INT(1)), at):
        count = builder.select(builder.icmp_signed("<", room, count), room, count)
    loop["left"] = builder.sub(loop["left"], count)
    loop["index"], loop["limit"] = index, builder.add(index, count)
    loop["version"] = fields["tape.version"]
    loop["watched"] = builder.zext(fields["tape.watched"], INT)
    cells = _change_at(builder, kind, fields["tape.cells"], builder.sub(at, index))
    loop["cells"] = builder.ptrtoint(cells, INT)
