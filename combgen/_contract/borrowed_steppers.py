"""Keeping a compiled step rule to the family that it was written for.

A rule sizes its work arrays by that family's parameters, and takes its objects for members. So
this protects memory, where the table of hooks protects only results.
"""

from __future__ import annotations

import inspect
import sys
from typing import Any, NamedTuple

from combgen._contract.hooks import HOOKS, fields_of, member, owner_of, states


class Terms(NamedTuple):
    """On which a class may use a rule."""

    refusal: str | None = None
    flaw: Any = None  # the home family's, which each object must pass before the rule rests on it


def confine_stepper(cls: Any) -> None:
    """Take from a new class a rule that does not fit it."""
    owner, rule = owner_of(cls, "stepper"), member(cls, "stepper")
    is_rule = isinstance(rule, type) and states(cls, owner, "stepper")
    if is_rule and terms_of_use(cls, owner, rule).refusal:
        cls.stepper = None


def terms_of_use(cls: type, named_in: type | None, rule: type | None) -> Terms:
    if named_in is None or rule is None:
        return Terms()
    home = _home(named_in, rule)
    if inspect.isabstract(home) or not hasattr(home, "flaw"):
        return Terms()
    computed = [name for name in fields_of(home) if isinstance(member(cls, name), property)]
    own = [name for name in (*HOOKS, *computed) if member(cls, name) is not member(home, name)]
    for name in own:
        if name in ("width", "alphabet", "bounds", "weights", *computed) and hasattr(home, name):
            return Terms(f"the `stepper` of {home.__name__} does not fit another `{name}`")
    return Terms(flaw=member(home, "flaw") if set(own) - {"reuse_small_codes"} else None)


def _home(named_in: type, rule: type) -> type:
    """Return the family in the rule's own package that may name it, or else the one that did."""
    package = rule.__module__.partition(".")[0]
    if named_in.__module__.partition(".")[0] == package:
        return named_in
    families = list(getattr(sys.modules.get(package), "__dict__", {}).values())
    for each in (*families, *reversed(named_in.__mro__)):
        named = vars(each).get("stepper") if isinstance(each, type) else None
        if named is rule or isinstance(named, property):
            return each
    return named_in
