"""Keeping a compiled step rule to what it was written for, when another package uses it.

A rule sizes its work arrays by its own family's parameters, and takes its objects for members.
"""

from __future__ import annotations

import inspect
import sys
from typing import Any

_SIZES = ("width", "alphabet", "bounds", "weights")


def confine_stepper(cls: Any) -> None:
    """Take a borrowed rule from a family with sizes of its own. Else have its objects checked."""
    cls._rule_flaw, stepper = None, getattr(cls, "stepper", None)
    if not isinstance(stepper, type):
        return
    home = _home(stepper, cls)
    if _package(home) == _package(cls) or inspect.isabstract(home):
        return
    parameters = [field.name for field in getattr(home, "__attrs_attrs__", ())]
    computed = [name for name in parameters if isinstance(_member(cls, name), property)]
    sizes = [name for name in (*_SIZES, *computed) if _member(home, name) is not None]
    if any(_member(cls, name) is not _member(home, name) for name in sizes):
        cls.stepper = None
    else:
        cls._rule_flaw = _member(home, "flaw")


def _home(stepper: type, cls: type) -> type:
    """Return the family in the rule's own package that names it, or else the first that did."""
    package = getattr(sys.modules.get(_package(stepper)), "__dict__", {})
    classes = [each for each in list(package.values()) if isinstance(each, type)]
    classes += reversed(cls.__mro__)
    return next((each for each in classes if _member(each, "stepper") is stepper), cls)


def _member(cls: type, name: str) -> object:
    return next((vars(base)[name] for base in cls.__mro__ if name in vars(base)), None)


def _package(cls: type) -> str:
    return cls.__module__.partition(".")[0]
