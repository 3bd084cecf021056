"""Cursors under `parallel=True`: what `patches.py` puts in place of Numba's functions.

Numba drops an exception in a parallel loop, so a loop that is given a cursor runs through
`c_api/regions.pyx`. And Numba cannot see that a step changes `steps` and the view, so it must
move no statement out of a loop or past one.
"""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba.core import cgutils

from combgen._cursor.numba.fields import POINTER, call_python, pass_exception_on
from combgen._cursor.numba.types import holds_cursors


def hoist_nothing(original: Any, *args: Any, **keywords: Any) -> tuple[list[Any], list[Any]]:
    return [], []


def fuse_nothing(original: Any, fusion_pass: Any) -> None:
    fusion_pass.options.fusion = False
    original(fusion_pass)


def build_kernel(
    original: Any, library: Any, context: Any, share: Any, signature: Any, dimensions: int
) -> Any:
    """Return the function that deals a loop out to the threads. It may leave an exception set."""
    if not holds_cursors(*signature.args):
        return original(library, context, share, signature, dimensions)
    from combgen._cursor.c_api import regions

    ours = context.codegen().create_library("combgen.kernel")
    module, word = ours.create_ir_module("combgen.kernel"), cgutils.intp_t
    kind = ir.FunctionType(
        ir.VoidType(), [POINTER.as_pointer(), word.as_pointer(), word.as_pointer(), POINTER]
    )
    kernel = ir.Function(module, kind, f".kernel.{id(share.env)}_{share.name}")
    builder = ir.IRBuilder(kernel.append_basic_block())
    deal = ir.FunctionType(ir.VoidType(), [POINTER] * 5 + [word] * 3)
    addresses = (
        ir.Function(module, deal, "numba_parallel_for"),
        ir.Function(module, kind, share.name),
        *kernel.args[:3],
    )
    threads = builder.call(ir.Function(module, ir.FunctionType(word, []), "get_num_threads"), [])
    words = [builder.ptrtoint(address, word) for address in addresses]
    words += [word(dimensions), word(len(signature.args)), threads]

    api = context.get_python_api(builder)
    gil = api.gil_ensure()
    numbers = [api.long_from_ulonglong(each) for each in words]
    for each in call_python(api, regions.run, *numbers), *numbers:
        api.decref(each)
    api.gil_release(gil)
    builder.ret_void()

    ours.add_ir_module(module)
    ours.add_linking_library(share.library)
    ours.add_linking_library(library)
    return share._replace(library=ours, name=kernel.name)


def call_kernel(original: Any, lowerer: Any, body: Any, *args: Any, **keywords: Any) -> None:
    original(lowerer, body, *args, **keywords)
    if holds_cursors(*body.signature.args):
        builder, api = lowerer.builder, lowerer.context.get_python_api(lowerer.builder)
        gil = api.gil_ensure()
        failed = cgutils.is_not_null(builder, api.err_occurred())
        api.gil_release(gil)
        with cgutils.if_unlikely(builder, failed):
            pass_exception_on(lowerer.context, builder)
