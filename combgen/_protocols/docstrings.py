"""Letting `help` show a docstring on each class that implements the member, written just once."""

from __future__ import annotations

from functools import cached_property
from inspect import isroutine


def document(cls: type, *sources: type) -> None:
    """Give each member that has no docstring that of its namesake in the first source with one."""
    for name, member in vars(cls).items():
        if _takes_docstring(member) and not member.__doc__:
            namesakes = (vars(source).get(name) for source in sources if source is not object)
            texts = (each.__doc__ for each in namesakes if _takes_docstring(each))
            if text := next(filter(None, texts), None):
                member.__doc__ = text


def _takes_docstring(member: object) -> bool:
    """Functions, compiled or not, have a `__dict__`. Slots and built-in methods have none."""
    return isinstance(member, property | cached_property) or (
        isroutine(member) and hasattr(member, "__dict__")
    )
