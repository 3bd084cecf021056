"""Write this checkout's include/combgen_kinds.h, which is its _cursor/stepping/kinds.py in C."""

from __future__ import annotations

import ast
import runpy
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2] / "combgen"
SOURCE, PATH = PACKAGE / "_cursor/stepping/kinds.py", PACKAGE / "include" / "combgen_kinds.h"

_FRAME = """\
/* The kinds of change. All of this is private to combgen.h and the cursor.
 *
 * Do not edit: `python tests/helpers/kinds_header.py` writes it from _cursor/stepping/kinds.py. */
#ifndef COMBGEN_KINDS_H
#define COMBGEN_KINDS_H

#include <stdint.h>

enum {{
{numbers}
}};

typedef struct {{
    int64_t *values, *hints;
    int64_t width, alphabet;
    int64_t low, high; /* they widen to take in each entry that is written */
}} combgen_entries;

static inline void combgen_put(combgen_entries *x, int64_t i, int64_t entry)
{{
    x->values[i] = entry;
    x->low = i < x->low ? i : x->low;
    x->high = i < x->high ? x->high : i + 1;
}}

{functions}
/* Return 0, and change nothing, if the change does not fit or its kind is unknown. */
static inline int combgen_apply(int kind, combgen_entries *x, const int64_t *parts)
{{
    switch (kind) {{
{applied}
    }}
    return 0;
}}

/* Turn a change into the one that undoes it. */
static inline void combgen_invert(int kind, int64_t *parts)
{{
    switch (kind) {{
{inverted}
    }}
}}

#endif
"""

# Only those that mean the same in both languages, which // and % do not.
_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.BitAnd: "&", ast.BitOr: "|", ast.BitXor: "^",
    ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=",
    ast.And: "&&", ast.Or: "||", ast.Not: "!", ast.USub: "-",
}  # fmt: skip


def text() -> str:
    tree = ast.parse(SOURCE.read_text())
    sources = {node.name: node for node in tree.body if isinstance(node, ast.FunctionDef)}
    numbers, functions, applied, inverted = ["COMBGEN_OTHER = 0,"], [], [], []
    for kind in runpy.run_path(str(SOURCE))["KINDS"].values():
        source = sources[kind.apply.__name__]
        name, label = source.name, f"COMBGEN_{source.name.upper()}"
        parts = ", ".join(f"parts[{i}]" for i in range(len(kind.parts)))
        numbers.append(f"{label} = {kind.number},")
        functions += _apply(source)
        applied.append(f"case {label}: return combgen_apply_{name}(x, {parts});")
        if kind.inverse is not None:
            functions += _invert(source)
            inverted.append(f"case {label}: combgen_invert_{name}(parts, {parts}); break;")
    return _FRAME.format(
        numbers="\n".join(_indented(numbers)),
        functions="\n".join(functions),
        applied="\n".join(_indented(applied)),
        inverted="\n".join(_indented(inverted)),
    )


def _apply(source: ast.FunctionDef) -> list[str]:
    parts = [argument.arg for argument in source.args.args[1:]]
    names = (node for node in ast.walk(source) if isinstance(node, ast.Name))
    variables = sorted({name.id for name in names if isinstance(name.ctx, ast.Store)} - {*parts})
    body = [f"int64_t {', '.join(variables)};"] if variables else []
    body += _statements(source.body[ast.get_docstring(source) is not None :])
    return _function(f"int combgen_apply_{source.name}(combgen_entries *x", parts, body)


def _invert(source: ast.FunctionDef) -> list[str]:
    (inverse,) = (node for node in ast.walk(source) if isinstance(node, ast.Lambda))
    parts = [argument.arg for argument in inverse.args.args]
    return _function(f"void combgen_invert_{source.name}(int64_t *out", parts, _out(inverse.body))


def _out(node: ast.expr) -> list[str]:
    match node:
        case ast.Tuple(parts):
            return [f"out[{i}] = {_expression(part)};" for i, part in enumerate(parts)]
        case ast.IfExp(test, body, otherwise):
            return _block(f"if ({_expression(test)})", _out(body), _out(otherwise))
    raise _untranslatable(node)


def _function(start: str, parts: list[str], body: list[str]) -> list[str]:
    parameters = "".join(f", int64_t {part}" for part in parts)
    return [f"static inline {start}{parameters})", "{", *_indented(body), "}", ""]


def _statements(nodes: list[ast.stmt]) -> list[str]:
    return [line for node in nodes for line in _statement(node)]


def _statement(node: ast.stmt) -> list[str]:
    match node:
        case ast.Return(ast.expr() as value):
            return [f"return {_expression(value)};"]
        case ast.If(test, body, otherwise):
            return _block(f"if ({_expression(test)})", _statements(body), _statements(otherwise))
        case ast.While(test, body, []):
            return _block(f"while ({_expression(test)})", _statements(body))
        case ast.AugAssign(target, operator, value):
            return [_assignment(target, _expression(ast.BinOp(target, operator, value)))]
        case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)):
            read = [f"int64_t value{i} = {_expression(each)};" for i, each in enumerate(values)]
            written = [_assignment(each, f"value{i}") for i, each in enumerate(targets)]
            return ["{", *_indented(read + written), "}"]
        case ast.Assign([target], value):
            return [_assignment(target, _expression(value))]
    raise _untranslatable(node)


def _assignment(target: ast.expr, value: str) -> str:
    match target:
        case ast.Subscript(ast.Name("x"), index):
            return f"combgen_put(x, {_expression(index)}, {value});"
    return f"{_expression(target)} = {value};"


def _expression(node: ast.expr) -> str:
    match node:
        case ast.Constant(int(value)):
            return str(int(value))
        case ast.Name(name):
            return "x->values" if name == "x" else name
        case ast.Attribute(ast.Name("x"), name):
            return f"x->{name}"
        case ast.Subscript(array, index):
            return f"{_expression(array)}[{_expression(index)}]"
        case ast.UnaryOp(operator, operand):
            return _symbol(operator) + _operand(operand)
        case ast.BinOp(left, operator, right):
            return f"{_operand(left)} {_symbol(operator)} {_operand(right)}"
        case ast.BoolOp(operator, values):
            return f" {_symbol(operator)} ".join(map(_operand, values))
        case ast.Compare(first, operators, others):
            pairs = zip(operators, pairwise(map(_operand, [first, *others])), strict=True)
            return " && ".join(f"{a} {_symbol(each)} {b}" for each, (a, b) in pairs)
    raise _untranslatable(node)


def _operand(node: ast.expr) -> str:
    compound = isinstance(node, (ast.UnaryOp, ast.BinOp, ast.BoolOp, ast.Compare))
    return f"({_expression(node)})" if compound else _expression(node)


def _symbol(operator: ast.AST) -> str:
    if type(operator) not in _OPERATORS:
        raise _untranslatable(operator)
    return _OPERATORS[type(operator)]


def _block(head: str, body: list[str], otherwise: Sequence[str] = ()) -> list[str]:
    rest = ["} else {", *_indented(otherwise)] if otherwise else []
    return [f"{head} {{", *_indented(body), *rest, "}"]


def _indented(lines: Sequence[str]) -> list[str]:
    return [f"    {line}" for line in lines]


def _untranslatable(node: ast.AST) -> SyntaxError:
    return SyntaxError(f"a kind of change cannot use this: {ast.unparse(node) or ast.dump(node)}")


if __name__ == "__main__":
    PATH.write_text(text())
