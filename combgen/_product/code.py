"""A product of codes, as a family: its objects, its changes and its ranks."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import accumulate, pairwise
from random import Random
from typing import Any, ClassVar

import attrs

from combgen._codes.bits import BitCode
from combgen._codes.code import Code, as_code
from combgen._codes.ranked import RankedCode
from combgen._codes.subsets import SubsetCode
from combgen._cursor.stepping.kinds import ENTRY, KINDS
from combgen._product import places, walkers
from combgen._product.items import Factors
from combgen._protocols import Array, Change, Object, Walker
from combgen._ranks.loops import Pair
from combgen._ranks.rows import rule_of
from combgen._support.errors import ParameterError, one_of, shorten
from combgen._support.lazy_numpy import np
from combgen._support.pickles import PICKLE_FORMAT, check_format, loader

_NEST = "nest their loops instead, as docs/products.md shows"


def product_of(codes: Iterable[object]) -> Any:
    factors = tuple(map(as_code, codes))
    if not factors:
        raise ParameterError("a product needs at least one code")
    kinds = dict.fromkeys(map(_kind_of, factors))
    if None in kinds:
        code = next(code for code in factors if not _kind_of(code))
        raise ParameterError(f"{code} has no `change_kind` that a product could shift: {_NEST}")
    if len(kinds) > 1:
        shown = one_of(map(repr, kinds)).replace(" or ", " and ")
        raise ParameterError(f"the factors have the kinds of change {shown}, not one: {_NEST}")
    base = BitCode if all(isinstance(code, BitCode) for code in factors) else Code
    is_ranked = all(code._ruleset.is_ranked for code in factors)
    return _class(is_ranked, SubsetCode if "exchange" in kinds else base)(factors)


def _kind_of(code: Any) -> str | None:
    return code._kind if isinstance(code, Product) else code._ruleset.compiled_kind


@cache
def _class(is_ranked: bool, base: type) -> type:
    bases = (RankedProduct if is_ranked else Product, *([] if base is Code else [base]))
    return type("Product", bases, {"__module__": __name__, "__doc__": Product.__doc__})


@loader
def load_product(version: int, factors: tuple[Any, ...]) -> Any:
    check_format(version, PICKLE_FORMAT, "the pickled product")
    return product_of(factors)


@attrs.frozen(slots=False, repr=False)
class Product(Code):
    """What `combgen.product` returns: a code whose object is one object of each of `factors`."""

    name = "product"
    remedies: ClassVar = {
        "prune": 'Each factor needs the slow end "first": use "subsets" for "combinations"'
    }

    factors: tuple[Any, ...]

    def __str__(self) -> str:
        return f"product({shorten(', '.join(map(str, self.factors)))})"

    __repr__ = __str__

    def __reduce__(self) -> tuple[Any, ...]:
        return load_product, (PICKLE_FORMAT, self.factors)

    def _own_item_form(self, items: tuple[Any, ...]) -> Factors:
        return Factors(self, items)

    # The objects

    @cached_property
    def _starts(self) -> list[int]:
        """The position at which each factor begins, and then the width."""
        return list(accumulate((code.width for code in self.factors), initial=0))

    @cached_property
    def _shifts(self) -> list[int]:
        """What is added to each factor's entries, and one more."""
        sizes = (code.alphabet * (self._kind == "exchange") for code in self.factors)
        return list(accumulate(sizes, initial=0))

    def _parts(self, obj: Sequence[int]) -> Iterator[Object]:
        for (start, stop), shift in zip(pairwise(self._starts), self._shifts, strict=False):
            yield (
                tuple(entry - shift for entry in obj[start:stop])
                if shift
                else tuple(obj[start:stop])
            )

    def _joined(self, parts: Iterable[Object]) -> Object:
        pairs = zip(parts, self._shifts, strict=False)
        return tuple([entry + shift for part, shift in pairs for entry in part])

    def _columns(self, rows: Array) -> Iterator[tuple[Any, Array]]:
        for i, code in enumerate(self.factors):
            yield code, rows[:, self._starts[i] : self._starts[i + 1]] - self._shifts[i]

    @property
    def width(self) -> int:
        return self._starts[-1]

    @cached_property
    def alphabet(self) -> int:
        return int(self._shifts[-1] or max(code.alphabet for code in self.factors))

    @cached_property
    def count(self) -> int:
        return math.prod(code.count for code in self.factors)

    @cached_property
    def count_at_least(self) -> int:
        return math.prod(int(code._ruleset.count_at_least) for code in self.factors)

    @property
    def count_is_quick(self) -> bool:
        return all(code.count_is_quick for code in self.factors)

    @property
    def count_may_be_slow(self) -> bool:  # type: ignore[override]
        return any(code._ruleset.count_may_be_slow for code in self.factors)

    def flaw(self, obj: Object) -> str | None:
        for i, (code, part) in enumerate(zip(self.factors, self._parts(obj), strict=True)):
            if not all(0 <= entry < code.alphabet for entry in part):
                return f"has an entry that does not belong to factor {i}, {code}"
            if flaw := code.flaw(part):
                return f"has {code._show(part)} for factor {i}, which {flaw}"
        return None

    def sample(self, rng: Random) -> Object:
        return self._joined([code.random(rng) for code in self.factors])

    def landmark(self, rng: Random) -> Object:
        return self._joined([code.landmark(rng) or code.first for code in self.factors])

    def next_entries(self, place: int, state: Any) -> Iterable[tuple[int, Any]]:
        if not self._describes_set:
            return ()
        starts = self._shifts if self._kind == "exchange" else self._starts
        i = bisect_right(starts, place) - 1
        found = self.factors[i].next_entries(place - starts[i], state)
        return ((entry, None) for entry, _ in found) if place + 1 == starts[i + 1] else found

    @cached_property
    def _describes_set(self) -> bool:
        """A factor that exchanges elements describes them as bits only if it is a `SubsetCode`."""
        return all(
            getattr(code, "_describes_set", code._ruleset.of_class.describes_set)
            and isinstance(code, SubsetCode) == (self._kind == "exchange")
            for code in self.factors
        )

    # The changes

    @cached_property
    def _kind(self) -> str:
        return str(_kind_of(self.factors[0]))

    @property
    def change_kind(self) -> str | None:  # type: ignore[override]
        """The factors' kind. But "replace" would reach from one factor into another."""
        return None if self._kind == "replace" and self.factors[1:] else self._kind

    @cached_property
    def change_shape(self) -> tuple[int, ...]:
        return tuple(self.factors[0].change_shape)

    def _offsets(self, i: int) -> list[int]:
        """Return what is added to each number of a change of factor i, unless that is negative."""
        parts = KINDS[self._kind].parts
        if self._kind == "add":
            return [self._starts[i], 0]
        return [self._shifts[i] if part is ENTRY else self._starts[i] for part in parts]

    def mutate(self, state: list[int], change: Change) -> None:
        if self.change_kind:
            self._change_hooks.mutate(state, change)
            return
        i = bisect_right(self._starts, change[0]) - 1
        part = state[(where := slice(*self._starts[i : i + 2]))]
        self.factors[i].mutate(part, (change[0] - where.start, *change[1:]))
        state[where] = part

    def invert(self, changes: Array) -> Array:
        return np.asarray(self.factors[0].invert(changes))

    def change_between(self, a: Object, b: Object) -> Change | None:
        pairs = enumerate(zip(self._parts(a), self._parts(b), strict=True))
        moved = [(i, x, y) for i, (x, y) in pairs if x != y]
        if len(moved) != 1:
            return None
        ((i, x, y),) = moved
        if (change := self.factors[i].change_between(x, y)) is None:
            return None
        numbers = zip(change if self.change_shape else [change], self._offsets(i), strict=True)
        shifted = tuple(number + offset * (number >= 0) for number, offset in numbers)
        return shifted if self.change_shape else shifted[0]

    # The order

    @cached_property
    def first(self) -> Object:
        return self._joined(code.first for code in self.factors)

    @cached_property
    def last(self) -> Object:
        ends, is_even = [], False  # whether the earlier factors have an even number of objects
        for i, code in enumerate(self.factors):
            is_even = is_even or (i > 0 and places.has_even_count(self.factors[i - 1]))
            ends.append(code.first if is_even else code.last)
        return self._joined(ends)

    @cached_property
    def cyclic(self) -> bool:
        return self.change_between(self.last, self.first) is not None

    @cached_property
    def slow_end(self) -> str | None:
        ends = {code._ruleset.slow_end for code in self.factors}
        return ends.pop() if ends == {"first"} or not self.factors[1:] else None

    def walker(self, start: Object, backward: bool) -> Walker:
        return walkers.Laps(self, start, backward)

    @cached_property
    def _nesting(self) -> walkers.Nesting:
        return walkers.Nesting(self, product_of)

    # Verifying

    def screen(self, rows: Array) -> Array:
        good, moves = np.ones(len(rows), bool), np.zeros(len(rows), np.intp)
        for code, part in self._columns(rows):
            moved = np.append(True, (part[1:] != part[:-1]).any(axis=1))
            inside = part[moved].clip(0, max(code.alphabet - 1, 0))
            is_inside = (inside == part[moved]).all(axis=1)
            good[moved] &= code.screen(inside.astype(code.dtype)) & is_inside
            moves += moved
        good[1:] &= moves[1:] == 1
        return good

    @cached_property
    def key_count(self) -> int | None:
        count = math.prod(code.key_count or 1 << 62 for code in self.factors)
        return count if count < 1 << 62 else None

    def keys(self, rows: Array) -> Array:
        if self.key_count is None:
            return Code.keys(self, rows)
        keys = np.zeros(len(rows), np.int64)
        for code, part in self._columns(rows):
            keys = keys * code.key_count + code.keys(part.astype(code.dtype))
        return keys

    def fingerprint(self, start: Object, changes: Array, tables: Array) -> None:
        return None  # a base's would go by its own keys


class RankedProduct(Product, RankedCode):
    def rank_of(self, obj: Object) -> int:
        rank = 0
        for code, part in zip(self.factors, self._parts(obj), strict=True):
            steps = code.rank(part)
            rank = rank * code.count + (code.count - 1 - steps if rank & 1 else steps)
        return rank

    def object_at(self, rank: int) -> Object:
        parts = []
        for code in reversed(self.factors):
            rank, steps = divmod(rank, code.count)
            parts.append(code.unrank(code.count - 1 - steps if rank & 1 else steps))
        return self._joined(reversed(parts))

    def walker(self, start: Object, backward: bool) -> Walker:
        return walkers.RankedLaps(self, start, backward)

    def _own_rank_rule(self) -> Any:
        rules = list(map(rule_of, self.factors))

        def joined(start: int, stop: int) -> Any:
            if stop - start == 1:
                return rules[start]
            middle = (start + stop) // 2
            count = math.prod(code.count for code in self.factors[middle:stop])
            shift = self._shifts[middle] - self._shifts[start]
            return Pair(joined(start, middle), joined(middle, stop), count, shift)

        return joined(0, len(rules)) if all(rules) else None
