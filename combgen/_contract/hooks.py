"""The table of hooks, and the one rule by which a subclass inherits them.

A subclass that overrides a hook loses each inherited hook that depends on that one, and gets the
default in its place. It keeps the rest. docs/plugin-hooks.md has the same table, for authors.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from numbers import Real
from types import MemberDescriptorType
from typing import Any, NamedTuple


class Hook(NamedTuple):
    type: Any
    depends_on: str = ""
    default: str = ""  # the bases whose version uses only other hooks, and so is never lost
    if_ranked: str = ""  # what else it depends on in a `RankedCode`
    if_unranked: str = ""
    # A family may have a parameter of this name, or a value of another type. That is no hook.
    shares_name: bool = False


_METHOD: Any = Callable
_PREFIXES = "empty_prefix choices extend completions"
_RANKS = f"rank_of object_at {_PREFIXES}"
_TEST = "admits mirrored lists_empty"
_ORDER = f"{_RANKS} {_TEST}"
_OBJECTS = "width alphabet bounds weights flaw count"
_STEPS = "after stepper steps"
_BASES_WITH_KEYS = "Speedups BitCode DigitCode SubsetCode ArrangementCode"
_ANY_SUBCLASS = "__module__"  # every class sets it, so a hook that depends on it is always lost

# A hook comes after all that it depends on, so that a loss is passed on.
HOOKS = {
    # The objects
    **dict.fromkeys(["width", "alphabet"], Hook(int)),
    **dict.fromkeys(["bounds", "weights"], Hook(tuple)),
    **dict.fromkeys(["mirrored", "lists_empty"], Hook(bool)),
    "admits": Hook(_METHOD),
    "flaw": Hook(_METHOD, _TEST, "ClosedCode"),
    "count": Hook(int, _TEST, "ClosedCode"),
    # The changes
    **dict.fromkeys(["mutate", "invert", "change_between", "is_step"], Hook(_METHOD)),
    "change_shape": Hook(tuple),
    "change_kind": Hook(str, "mutate invert change_shape", "Code", shares_name=True),
    **dict.fromkeys(["dtype", "change_dtype"], Hook(str)),
    # The order
    **dict.fromkeys([*_RANKS.split(), "after"], Hook(_METHOD)),
    "before": Hook(_METHOD, "after", "Code"),
    "changes_at": Hook(_METHOD, _RANKS, "RankedCode"),
    "stepper": Hook(type, _ORDER, "Code", "changes_at count", "after", shares_name=True),
    "steps": Hook(_METHOD, _ORDER, "Code ClosedCode", "", "after stepper"),
    "walker": Hook(_METHOD, _ORDER, "Code RankedCode ClosedCode", "changes_at stepper", _STEPS),
    "first": Hook(tuple, _ORDER, "RankedCode ClosedCode"),
    "last": Hook(tuple, _ORDER, "Speedups RankedCode ClosedCode", "count", "first after"),
    "cyclic": Hook(bool, _ORDER, "RankedCode ClosedCode", "count"),
    "slow_end": Hook(
        str, "rank_of object_at", "Code ClosedCode", "", f"{_STEPS} walker", shares_name=True
    ),
    "_after_run": Hook(_METHOD, "rank_of object_at", "Code"),
    # Speed-ups
    "count_at_least": Hook(int | Real, "count weights", "Speedups", shares_name=True),
    "count_is_quick": Hook(bool, "count", "Speedups"),
    "count_may_be_slow": Hook(bool, shares_name=True),
    "reuse_small_codes": Hook(bool, _ANY_SUBCLASS, "Speedups", shares_name=True),
    "rank_rule": Hook(type, f"{_RANKS} {_OBJECTS}", "RankedCode", shares_name=True),
    **dict.fromkeys(
        ["successor", "predecessor"], Hook(_METHOD, f"{_STEPS} before walker flaw", "Calls")
    ),
    "replay": Hook(_METHOD, "mutate change_kind", "Speedups"),
    "replay_packed": Hook(_METHOD, "mutate change_kind", "BitCode"),
    "sample": Hook(_METHOD, "flaw", "Speedups BitCode RankedCode ClosedCode"),
    "landmark": Hook(_METHOD, "width alphabet weights flaw", "Speedups ClosedCode"),
    "walkers_until": Hook(_METHOD, f"{_STEPS} walker first landmark", "Speedups ClosedCode"),
    "next_entries": Hook(_METHOD, "flaw", "Speedups", shares_name=True),
    "members_among": Hook(_METHOD, "flaw", "ClosedCode"),
    "screen": Hook(_METHOD, "flaw change_kind change_between is_step", "Speedups ClosedCode"),
    "key_count": Hook(int, "count", _BASES_WITH_KEYS),
    "keys": Hook(_METHOD, "count", _BASES_WITH_KEYS),
    "fingerprint": Hook(_METHOD, "flaw change_kind change_between keys", "Speedups"),
    # For users
    "item_form": Hook(type, shares_name=True),
    "remedies": Hook(Mapping, shares_name=True),
    "status": Hook(_METHOD),
}


def apply_inheritance(cls: type) -> None:
    """Give a new class the default of each hook that it has lost."""
    is_ranked = has_base(cls, "RankedCode")
    declared = {*fields_of(cls), *vars(cls).get("__annotations__", ())}
    bases = [base for base in cls.__mro__ if is_base(base)]
    for name, hook in HOOKS.items():
        defaults = [base for base in bases if base.__name__ in hook.default.split()]
        if not defaults or name in declared:
            continue
        owner = owner_of(cls, name)
        if owner is cls or owner in defaults or not defines(cls, owner, name):
            continue
        also = hook.if_ranked if is_ranked else hook.if_unranked
        if any(_overrides(cls, owner, other) for other in f"{hook.depends_on} {also}".split()):
            setattr(cls, name, _default(defaults[0], name))


def _overrides(cls: type, owner: type, name: str) -> bool:
    """Tell whether `cls` has replaced a hook that its base `owner` had."""
    if not any(defines(cls, base, name) for base in cls.__mro__[: cls.__mro__.index(owner)]):
        return False
    is_hook_here = any(name in vars(base) for base in cls.__mro__ if is_base(base))
    theirs = member(owner, name, missing := object())
    return is_hook_here and not (
        theirs is missing or getattr(theirs, "__isabstractmethod__", False)
    )


def defines(cls: type, base: type, name: str) -> bool:
    """Tell whether `base` defines a hook for `cls`, and not something else of that name."""
    if name not in vars(base):
        return False
    if name not in HOOKS or not HOOKS[name].shares_name:
        return True
    value = vars(base)[name]
    is_computed = isinstance(value, property | cached_property | MemberDescriptorType)
    return name not in fields_of(cls) and (is_computed or has_hook_type(name, value))


def has_hook_type(name: str, value: Any) -> bool:
    """Tell whether a value has a hook's type."""
    is_of_type = isinstance(value, HOOKS[name].type)
    base = {"stepper": "Stepper", "rank_rule": "RankRule"}.get(name)
    return is_of_type and (base is None or has_base(value, base))


def owner_of(cls: type, name: str) -> type:
    return next(base for base in cls.__mro__ if name in vars(base))


def member(cls: type, name: str, default: object = None) -> Any:
    """Return a class attribute as it was defined, without calling its `__get__`."""
    return next((vars(base)[name] for base in cls.__mro__ if name in vars(base)), default)


def fields_of(cls: object) -> dict[str, Any]:
    return {field.name: field for field in getattr(cls, "__attrs_attrs__", ())}


def is_base(cls: type) -> bool:
    """Tell whether a class is one of combgen's own. A product is a family like a plugin's."""
    return cls.__module__.startswith("combgen.") and "._product." not in cls.__module__


def has_base(cls: type, name: str) -> bool:
    return any(base.__name__ == name and is_base(base) for base in cls.__mro__)


def _default(base: type, name: str) -> Any:
    """Return a base's version of a hook, in a form that lets a subclass be pickled by value."""
    hook = vars(base)[name]
    if type(hook) is not cached_property:  # before Python 3.12, that holds a lock
        return hook
    return property(lambda code: getattr(base, name).__get__(code), doc=hook.__doc__)
