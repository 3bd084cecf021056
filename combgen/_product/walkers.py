"""Walking a product: the inner factors sweep to and fro, with an outer step after each sweep."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

from combgen._cursor.stepping.replay import last_after, steps_to
from combgen._cursor.walking import walkers
from combgen._cursor.walking.landmarks import until_object
from combgen._product import places
from combgen._protocols import Array, Object, Walker
from combgen._support.arrays import empty_changes, tile

try:
    from combgen._product.shifts import shift
except ImportError:  # nothing is compiled

    def shift(numbers: Any, stride: int, amount: int) -> None:
        numbers[::stride] += amount * (numbers[::stride] >= 0)


# The most objects of inner factors whose changes are kept; fewer, if Python makes each step.
MOST_KEPT, MOST_KEPT_IF_SLOW = 1 << 18, 1 << 8
_BLOCK = 1 << 15


class Nesting:
    """A product of two or more factors, cut into an `outer` code and an `inner` one."""

    def __init__(self, code: Any, product_of: Callable[[Any], Any]) -> None:
        factors, self.code = code.factors, code
        self.cut, count = len(factors), 1
        while (
            self.cut > 1 and (count := count * _count_to_keep(factors[self.cut - 1])) <= MOST_KEPT
        ):
            self.cut -= 1
        self.is_kept, self.cut = self.cut < len(factors), min(self.cut, len(factors) - 1)
        sides = factors[: self.cut], factors[self.cut :]
        self.outer, self.inner = (side[0] if len(side) == 1 else product_of(side) for side in sides)
        self.width, self.shift = code._starts[self.cut], code._shifts[self.cut]
        first, *others = code._offsets(self.cut)  # the others are the same, or else 0
        self._shifting = 1 if all(others) else 1 + len(others), first

    def shifted(self, changes: Array) -> Array:
        """Turn changes of the inner code into the product's, in place."""
        if len(changes):
            shift(changes.reshape(-1), *self._shifting)
        return changes

    @cached_property
    def forward(self) -> Array:
        """The changes of the inner code, if they are kept."""
        changes = empty_changes(self.inner, self.inner.count - 1)
        _fill(self.inner, _sweep(self.inner, self.inner.first, False), changes)
        return changes

    @cached_property
    def pattern(self) -> Array:
        """Many sweeps, forwards and backwards in turn, each with a gap for the outer step."""
        size, forward = self.inner.count, self.shifted(self.forward.astype(self.code.change_dtype))
        pattern = empty_changes(self.code, 2 * size * (1 + -(-_BLOCK // (2 * size))))
        pattern[: size - 1], pattern[size : 2 * size - 1] = forward, self.code.invert(forward[::-1])
        return tile(pattern, 2 * size)


def _count_to_keep(code: Any) -> int:
    is_slow = getattr(code.walker(code.first, False), "_slow", False)
    most = MOST_KEPT_IF_SLOW if is_slow else MOST_KEPT
    return count if (count := int(code._ruleset.count_up_to(most))) <= most else MOST_KEPT + 1


def _sweep(code: Any, start: Object, backward: bool) -> Walker:
    """Return a walker that stops at an end, even of a cyclic code."""
    while hasattr(type(code), "_nesting"):
        if code.factors[1:]:
            nesting = code._nesting
            return (_Kept if nesting.is_kept else _Walked)(nesting, start, backward)
        (code,) = code.factors
    walker: Walker = code.walker(start, backward)
    if not code.cyclic and code._ruleset.of_class.stepper_fits_cyclic:
        return walker
    near, far = (code.last, code.first) if backward else (code.first, code.last)
    if code._ruleset.is_ranked:
        rank = code.rank(start) if start != near else (code.count - 1) * backward
        return walkers.Limited(code, walker, rank if backward else code.count - 1 - rank)
    if start == near and code.count_is_quick:
        return walkers.Limited(code, walker, code.count - 1)
    return until_object(code, start, far, backward)


def _fill(code: Any, walker: Walker, out: Array) -> int:
    """A factor's walker gets an array of its own type."""
    if out.dtype == code.change_dtype and out.flags.c_contiguous:
        return walkers.fill(code, walker, out)
    made = walkers.fill(code, walker, own := empty_changes(code, len(out)))
    out[:made] = own[:made]
    return made


class _Nested:
    def __init__(self, nesting: Nesting, start: Object, backward: bool) -> None:
        self._nesting, self._backward = nesting, backward
        self._outer_start = start[: nesting.width]
        self._inner_start = tuple(entry - nesting.shift for entry in start[nesting.width :])
        self._is_back = places.is_odd([nesting.outer], [self._outer_start]) != backward

    @cached_property
    def _outer(self) -> Walker:
        """It is made late, so that many factors need no deep recursion."""
        return _sweep(self._nesting.outer, self._outer_start, self._backward)

    def _joined(self, inner: Object) -> Object:
        outer = self._outer.current() if "_outer" in vars(self) else self._outer_start
        return (*outer, *(entry + self._nesting.shift for entry in inner))


class _Walked(_Nested):
    """The inner code is large, and has a new walker for each sweep."""

    def __init__(self, nesting: Nesting, start: Object, backward: bool) -> None:
        super().__init__(nesting, start, backward)
        self._inner = _sweep(nesting.inner, self._inner_start, self._is_back)

    def fill(self, out: Array) -> int:
        nesting, made = self._nesting, 0
        while True:
            count = _fill(nesting.inner, self._inner, out[made:])
            made += len(nesting.shifted(out[made : made + count]))
            if made == len(out) or not _fill(nesting.outer, self._outer, out[made : made + 1]):
                return made
            self._is_back, made = not self._is_back, made + 1
            self._inner = _sweep(nesting.inner, tuple(self._inner.current()), self._is_back)

    def current(self) -> Object:
        return self._joined(self._inner.current())


class _Kept(_Nested):
    """The inner code is small, and its changes are copied from the nesting's pattern."""

    def __init__(self, nesting: Nesting, start: Object, backward: bool) -> None:
        super().__init__(nesting, start, backward)
        inner, obj = nesting.inner, self._inner_start
        if inner._ruleset.is_ranked or obj == inner.first:
            rank = places.rank_of(inner, obj)
        else:
            rank = steps_to(inner, inner.first, nesting.forward, obj) or places.rank_of(inner, obj)
        self._size: int = inner.count
        self._at = 2 * self._size - 1 - rank if self._is_back else rank

    def fill(self, out: Array) -> int:
        nesting, size, made = self._nesting, self._size, len(out)
        first = size - 1 - self._at % size  # the steps before the next outer one
        steps = empty_changes(nesting.code, len(range(first, made, size)))
        if len(steps) and (count := _fill(nesting.outer, self._outer, steps)) < len(steps):
            made, steps = first + count * size, steps[:count]
        span = len(nesting.pattern) - 2 * size
        for start in range(0, made, span):
            stop = min(start + span, made)
            out[start:stop] = nesting.pattern[self._at : self._at + stop - start]
        if len(steps):
            _as_items(out)[first:made:size] = _as_items(steps)
        self._at = (self._at + made) % (2 * size)
        return made

    def current(self) -> Object:
        inner, rank = self._nesting.inner, min(self._at, 2 * self._size - 1 - self._at)
        if inner._ruleset.is_ranked:
            return self._joined(inner.unrank(rank))
        return self._joined(last_after(inner, inner.first, self._nesting.forward[:rank]))


def _as_items(changes: Array) -> Array:
    """View each change as one item, which NumPy copies far sooner than a short row."""
    return changes if changes.ndim == 1 else changes.view(f"V{changes[:1].nbytes}")[:, 0]


class Laps:
    """A product's walker, which goes round and round if that is cyclic."""

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        self._code, self._backward = code, backward
        self._walker = _sweep(code, start, backward)

    def fill(self, out: Array) -> int:
        code, wrapped = self._code, 0
        if out.dtype != code.change_dtype or not out.flags.c_contiguous:
            return _fill(code, self, out)
        own = code if code.factors[1:] else code.factors[0]
        made = _fill(own, self._walker, out)
        while made < len(out) and code.cyclic:
            near, far = (code.first, code.last) if self._backward else (code.last, code.first)
            out[made], made = code.change_between(near, far), made + 1
            self._walker = _sweep(code, far, self._backward)
            if wrapped:  # whole laps are copies
                lap = made - wrapped
                made = wrapped + len(tile(out[wrapped : len(out) - (len(out) - made) % lap], lap))
            wrapped = made
            made += _fill(own, self._walker, out[made:])
        return made

    def current(self) -> Object:
        return self._walker.current()

    def end_run(self, position: int) -> bool:
        code, parts = self._code, list(self._code._parts(self.current()))
        is_back = False  # whether the factor sweeps backwards
        for i, (factor, start) in enumerate(zip(code.factors, code._starts, strict=False)):
            if i:
                is_back ^= places.is_odd(code.factors[i - 1 : i], parts[i - 1 : i])
            if position < start:
                parts[i] = factor.first if is_back else factor.last
            elif position < start + factor.width:
                parts[i] = places.end_of_run(factor, parts[i], position - start, is_back)
        self._walker = _sweep(code, code._joined(parts), False)
        return True


class RankedLaps(Laps):
    def skip(self, k: int) -> int:
        code = self._code
        rank = code.rank_of(self.current())
        if not code.cyclic:
            k = min(k, rank if self._backward else code.count - 1 - rank)
        start = code.object_at((rank + (-k if self._backward else k)) % code.count)
        self._walker = _sweep(code, start, self._backward)
        return k

    def end_run(self, position: int) -> bool:
        return False  # the framework finds it by ranks
