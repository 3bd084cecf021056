"""The record of a code's rules: how it steps, ranks, prunes and counts, and why not if it cannot.

The cursor, the parallel runs and `verify` read this, and never look at a family's class. An
entry that may be slow is worked out when it is first read.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache, cached_property, lru_cache, partial
from typing import Any

from combgen._contract import hooks
from combgen._contract.borrowed_steppers import check_stepper


class ClassRules:
    """What follows from a family's class alone."""

    def __init__(self, cls: Any) -> None:
        owners = {name: hooks.owner_of(cls, name) for name in hooks.HOOKS if hasattr(cls, name)}
        self.hooks = {name for name, owner in owners.items() if hooks.defines(cls, owner, name)}
        bases = [vars(base) for base in cls.__mro__ if hooks.is_base(base)]
        # The hooks that the plugin gives, and does not leave to a base of combgen's.
        self.own = {n for n in self.hooks if all(b.get(n) is not vars(owners[n])[n] for b in bases)}
        self.is_ranked = all(getattr(cls, name, None) for name in ("rank", "unrank"))
        self.is_bits, self.is_closed = (hooks.has_base(cls, b) for b in ("BitCode", "ClosedCode"))
        # The nearest `change_kind`. A subclass that has lost it still gets its hooks from it.
        kinds = (vars(base).get("change_kind") for base in cls.__mro__)
        self.kind = next((kind for kind in kinds if isinstance(kind, str | property)), None)
        with_stepper = (base for base in cls.__mro__ if hooks.defines(cls, base, "stepper"))
        self.stepper_owner = owner = next(with_stepper, None)
        self.check_stepper = cache(partial(check_stepper, cls, owner))
        # A step rule may wrap round by itself, whatever a subclass says of `cyclic`.
        self.stepper_fits_cyclic = issubclass(owner or object, owners.get("cyclic", cls))
        default = [base["next_entries"] for base in bases if "next_entries" in base][-1]
        self.describes_set = "next_entries" in self.hooks and cls.next_entries is not default
        self.fields = hooks.fields_of(cls)
        self._constants = {n for n in self.hooks if not hasattr(hooks.member(cls, n), "__get__")}
        self.remedies: Mapping[str, str] = self.value(cls, "remedies", {})
        self.reuse_small_codes: bool = self.value(cls, "reuse_small_codes", False)

    def value(self, family: object, name: str, default: Any = None) -> Any:
        """Return the value of a hook whose name a family may use for something else."""
        if name not in self.hooks:
            return default
        value = getattr(family, name)
        return value if name in self._constants or hooks.has_hook_type(name, value) else default


class_rules = lru_cache(maxsize=256)(ClassRules)


class Rules:
    def __init__(self, code: Any) -> None:
        self._code = code
        self.of_class = of_class = class_rules(code.__class__)
        self.is_ranked, self.own = of_class.is_ranked, of_class.own
        self.check_stepper = of_class.check_stepper
        # The cursor applies `compiled_kind` by itself. `declared_kind` gives the default hooks.
        self.compiled_kind = kind = None if "change_kind" in of_class.fields else code.change_kind
        if not isinstance(kind, str):
            nearest = of_class.kind
            kind = nearest.__get__(code) if isinstance(nearest, property) else nearest
        self.declared_kind = kind if isinstance(kind, str) else None
        self.count_may_be_slow = of_class.value(code, "count_may_be_slow", False)

    # Stepping

    @cached_property
    def stepper(self) -> Any:
        """The compiled step rule, or None."""
        rule = self.of_class.value(self._code, "stepper")
        return None if rule is None or self.check_stepper(rule).refusal else rule

    @cached_property
    def inherited_stepper(self) -> Any:
        """The nearest step rule, even if the class has lost it; or None."""
        named = self.of_class.stepper_owner and vars(self.of_class.stepper_owner)["stepper"]
        rule = named.__get__(self._code) if isinstance(named, property) else named
        return rule if hooks.has_hook_type("stepper", rule) else None

    @property
    def searches_back(self) -> bool:
        """Whether `after` is the only rule, so that each step back is a search from `first`."""
        others = ("before", "steps", "walker", "object_at", "choices", "admits")
        return not self.stepper and self.own.isdisjoint(others)

    @property
    def is_sure_to_end(self) -> bool:
        """Whether a lap need not look out for its start, which would slow a compiled rule."""
        return bool(self.stepper) and self.of_class.stepper_fits_cyclic and not self._code.cyclic

    @property
    def order_hooks(self) -> str:
        """The family's own hooks that say what it lists, for a message."""
        names = "walker steps stepper changes_at after object_at first last count"
        return ", ".join(f"`{name}`" for name in names.split() if name in self.own)

    # Ranks

    @cached_property
    def rank_rule(self) -> Any:
        """The compiled rule of ranks, or None. The code must have 2 to 2**63 - 1 objects."""
        code = self._code
        if own := getattr(code, "_own_rank_rule", None):  # a product puts its factors' together
            return own()
        rule = (named := self.of_class.value(code, "rank_rule")) and named(code)
        return rule if rule and (rule.width, rule.alphabet) == (code.width, code.alphabet) else None

    # Pruning

    @cached_property
    def slow_end(self) -> str | None:
        end = self.of_class.value(self._code, "slow_end")
        return end if end in ("first", "last") else None

    @property
    def why_no_pruning(self) -> str:
        return "its order has no slow end. " + self.of_class.remedies.get(
            "prune",
            'A family that has one sets `slow_end` to "first" or "last", and a subclass that gives '
            "the order anew must say it again",
        )

    # Counting

    @cached_property
    def count_at_least(self) -> Any:
        return self.of_class.value(self._code, "count_at_least", 1)

    @cached_property
    def short_count(self) -> int | None:
        """`count`, if it is small, is quick to find and equals `count_at_least`; else None.

        A lap then has just so many objects, and need not look out for its start.
        """
        code = self._code
        if self.count_may_be_slow or code.width > 64 or (bound := self.count_at_least) >= 1 << 16:
            return None
        is_quick = (self.is_ranked or "count_at_least" in self.own) and code.count_is_quick
        return int(bound) if is_quick and bound == code.count else None

    def count_up_to(self, most: int) -> int:
        """Return `count`, or, if that is above `most`, some number above `most`."""
        code, bound = self._code, self.count_at_least
        if not self.count_may_be_slow:
            return int(bound if bound > most else code.count)
        if code.count_is_quick:
            return int(code.count)
        return most + 1 if bound > most else 1 + int(code.walk().advance(min(most, 1 << 62)))
