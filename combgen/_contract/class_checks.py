"""Mistakes that show in a family's class: a forgotten @property, a parameter named like a hook.

One that leaves the family unable to list its objects is an error. Any other is a warning,
since the family's users may never need that hook.
"""

from __future__ import annotations

import functools
import inspect
import re
from typing import Any

import attrs

from combgen._contract.hooks import HOOKS, fields_of, is_base
from combgen._contract.rules import class_rules
from combgen._support.errors import PluginError
from combgen._support.parameters import type_name

# With the abstract hooks, these are what a listing needs.
_NEEDED = {"after", "steps", "walker", "change_shape", "change_dtype", "dtype", "weights"}
# Only the default of the hook on the right uses the hook on the left.
_USED_ONLY_BY = {"after": "steps", "before": "steps", "steps": "walker", "weights": "count"}
_SHARED_NAMES = {name for name, hook in HOOKS.items() if hook.shares_name}
_CATEGORIES = {
    **dict.fromkeys(("int", "bool"), "integer"),
    **dict.fromkeys(("tuple", "Tuple", "list", "range", "Object"), "sequence"),
    "str": "text",
    "float": "float",
}


def check_class(cls: type, what: object) -> list[str]:
    """Raise a PluginError for a fatal mistake in a family's class, and return the others."""
    fatal, others = _mistakes(cls)
    if fatal:
        raise PluginError(f"{what}: {'; '.join(fatal)}")
    return [f"{what}: {text}" for text in others] if others else []


def hidden_hooks(cls: type) -> list[str]:
    """Return the hooks and calls that a parameter of the same name replaces."""
    return [name for name in fields_of(cls) if name in _hooks(cls) and name not in _SHARED_NAMES]


@functools.lru_cache(maxsize=256)
def _mistakes(cls: type) -> tuple[list[str], list[str]]:
    fatal, others, fields = list[str](), list[str](), fields_of(cls)
    needed = _NEEDED.union(*(getattr(base, "__abstractmethods__", ()) for base in _bases(cls)))
    missing = {"mutate", "change_between"} - class_rules(cls).own
    if missing and not (class_rules(cls).kind or "change_kind" in class_rules(cls).own):
        fatal.append(f"it needs change_kind, or {' and '.join(sorted(missing))}")
    for name, hook in _hooks(cls).items():
        if name in fields:
            text = None if name in _SHARED_NAMES else _parameter_mistake(fields[name], hook)
        elif name in ("slow_end", "next_entries"):  # it may have its own use
            continue
        else:
            text = _definition_mistake(name, inspect.getattr_static(cls, name), hook)
        if text and not _is_unused(cls, name):
            (fatal if name in needed else others).append(text)
        elif text and name == "weights":  # `flaw` and `sample` read it too
            others.append(text)
    return fatal, others


def _definition_mistake(name: str, own: object, hook: object) -> str | None:
    if _getter(hook) and inspect.isfunction(own):
        return f"`{name}` is a method, but is read as a value: put @property above it"
    if inspect.isfunction(hook) and _getter(own):
        return f"`{name}` is a property, but is called as a method: take its @property away"
    if isinstance(hook, classmethod) and (inspect.isfunction(own) or _getter(own)):
        return f"`{name}` is called on the class: make it a @classmethod"
    return None


def _parameter_mistake(field: attrs.Attribute[Any], hook: object) -> str | None:
    """A parameter may well supply a property, as `width: int` does, if its type fits."""
    name, given, getter = field.name, type_name(field), _getter(hook)
    if not getter:
        return None if "Callable" in given else _hides(name, "method of that name")
    if _getter(field.default):  # attrs has taken the property for the parameter's default
        return f"`{name}` is both a parameter and a property: rename the parameter"
    wanted = str(getter.__annotations__.get("return", given))
    if _category(given) in (None, _category(wanted)):
        return None
    return _hides(name, f"property of that name, whose type is {wanted}, not {given}")


def _hides(name: str, kind: str) -> str:
    return f"the parameter `{name}` hides combgen's {kind}: rename the parameter"


def _category(annotation: str) -> str | None:
    """Return the category of an annotation's type, or None if it is not a simple one."""
    word = re.split(r"[\[ ]", annotation)[0].rpartition(".")[2]
    return _CATEGORIES.get(word)


def _getter(member: object) -> Any:
    if isinstance(member, functools.cached_property):
        return member.func
    return member.fget if isinstance(member, property) else None


def _bases(cls: type) -> list[type]:
    """Return a family's bases in combgen, the most distant first."""
    return [base for base in reversed(cls.__mro__) if is_base(base)]


def _hooks(cls: type) -> dict[str, object]:
    """Return the public members of a family's bases in combgen, as they define them."""
    members = (member for base in _bases(cls) for member in vars(base).items())
    return {name: hook for name, hook in members if not name.startswith("_")}


def _is_unused(cls: type, name: str) -> bool:
    if name not in _USED_ONLY_BY:
        return False
    user, origin = _USED_ONLY_BY[name], next(base for base in _bases(cls) if name in vars(base))
    return inspect.getattr_static(cls, user) is not vars(origin).get(user) or _is_unused(cls, user)
