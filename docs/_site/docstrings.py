"""Griffe extensions that fit the sources to the reference."""

from __future__ import annotations

import re
from typing import Any

import griffe

_DOCTEST = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)


class FencedExamples(griffe.Extension):
    """Fences each doctest, which Markdown would take for a quotation."""

    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        if obj.docstring:
            obj.docstring.value = _DOCTEST.sub(r"```pycon\n\g<0>\n```", obj.docstring.value)


class FamilySignatures(griffe.Extension):
    """Gives each family the `__init__` that attrs will, and so checks its documented arguments."""

    def on_class_members(self, *, cls: griffe.Class, **_: Any) -> None:
        is_attrs = any(each.callable_path == "attrs.frozen" for each in cls.decorators)
        if is_attrs and "name" in cls.members:
            fields = [
                griffe.Parameter(
                    str(_keyword(field.value, "alias") or name).strip("'\""),
                    annotation=field.annotation,
                    kind=griffe.ParameterKind.positional_or_keyword,
                    default=_default(field.value),
                )
                for name, field in cls.members.items()
                if _is_parameter(field)
            ]
            parameters = griffe.Parameters(griffe.Parameter("self"), *fields)
            cls.set_member("__init__", griffe.Function("__init__", parameters=parameters))


def _is_parameter(member: griffe.Object | griffe.Alias) -> bool:
    is_field = isinstance(member, griffe.Attribute) and "property" not in member.labels
    return is_field and bool(member.annotation) and not member.is_private


def _default(value: str | griffe.Expr | None) -> str | griffe.Expr | None:
    if not isinstance(value, griffe.ExprCall):
        return value
    if value.canonical_path == "combgen.choice":
        return value.arguments[1]
    return _keyword(value, "default")


def _keyword(call: str | griffe.Expr | None, name: str) -> str | griffe.Expr | None:
    arguments = call.arguments if isinstance(call, griffe.ExprCall) else ()
    keywords = (each for each in arguments if isinstance(each, griffe.ExprKeyword))
    return next((each.value for each in keywords if each.name == name), None)
