"""Keeping a compiled step rule to the family that it was written for.

A rule sizes its work arrays by that family's parameters, and assumes its members. So this
protects memory, where the table of hooks protects only results.
"""

from __future__ import annotations

import inspect
import sys
from typing import Any, NamedTuple

from combgen._contract.hooks import HOOKS, defines, fields_of, member, owner_of


class StepperCheck(NamedTuple):
    """Why a class may not use a step rule, or else what its objects must pass first."""

    refusal: str | None = None
    flaw: Any = None  # that of the family that the rule was written for


def drop_unfit_stepper(cls: Any) -> None:
    """Set a new class's `stepper` to None if the rule does not fit it."""
    owner, rule = owner_of(cls, "stepper"), member(cls, "stepper")
    is_rule = isinstance(rule, type) and defines(cls, owner, "stepper")
    if is_rule and check_stepper(cls, owner, rule).refusal:
        cls.stepper = None


def check_stepper(cls: type, named_in: type | None, rule: type | None) -> StepperCheck:
    if named_in is None or rule is None:
        return StepperCheck()
    family = _written_for(named_in, rule)
    if inspect.isabstract(family) or not hasattr(family, "flaw"):
        return StepperCheck()
    computed = [name for name in fields_of(family) if isinstance(member(cls, name), property)]
    own = [name for name in (*HOOKS, *computed) if member(cls, name) is not member(family, name)]
    for name in own:
        if name in ("width", "alphabet", "bounds", "weights", *computed) and hasattr(family, name):
            return StepperCheck(f"the `stepper` of {family.__name__} does not fit another `{name}`")
    return StepperCheck(flaw=member(family, "flaw") if set(own) - {"reuse_small_codes"} else None)


def _written_for(named_in: type, rule: type) -> type:
    """Return the family that a rule was written for: one in its package, or else `named_in`."""
    package = rule.__module__.partition(".")[0]
    if named_in.__module__.partition(".")[0] == package:
        return named_in
    families = list(getattr(sys.modules.get(package), "__dict__", {}).values())
    for each in (*families, *reversed(named_in.__mro__)):
        named = vars(each).get("stepper") if isinstance(each, type) else None
        if named is rule or isinstance(named, property):
            return each
    return named_in
