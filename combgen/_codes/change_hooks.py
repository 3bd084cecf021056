"""The hooks that a `change_kind` gives: `mutate`, `invert`, `change_shape`, `change_between`."""

from __future__ import annotations

from bisect import insort
from collections.abc import Callable
from typing import Any, NamedTuple

from combgen._cursor.stepping.kinds import KINDS, Kind
from combgen._protocols import Array, Change, Object
from combgen._support.lazy_numpy import np

_Mutate = Callable[[list[int], Change], object]
# Given two objects and the places at which they differ, it lists the changes that may be the step.
_Guess = Callable[[Object, Object, list[int]], list[Change]]


class ChangeHooks(NamedTuple):
    kind: Kind
    mutate: _Mutate
    candidates: _Guess

    @property
    def shape(self) -> tuple[int, ...]:
        return () if len(self.kind.parts) == 1 else (len(self.kind.parts),)

    def invert(self, changes: Array) -> Array:
        inverse = self.kind.inverse
        return changes if inverse is None else np.stack(inverse(*changes.T), axis=-1)

    def between(self, a: Object, b: Object) -> Change | None:
        places = [i for i, entry in enumerate(a) if entry != b[i]]
        for change in self.candidates(a, b, places) if places else ():
            state = list(a)
            self.mutate(state, change)
            if state == list(b):
                return change
        return None


# The kinds' own functions need more than a list for these.


def _add(state: list[int], change: Change) -> None:
    state[change[0]] += change[1]


def _exchange(state: list[int], change: Change) -> None:
    state.remove(change[0])
    insort(state, change[1])


def _transfer(state: list[int], change: Change) -> None:
    source, target = change
    if source >= 0:
        state[source] -= 1
    if target >= 0:
        state[target] += 1


def _replace(state: list[int], change: Change) -> None:
    place, old, new = change
    if new in state:
        state[state.index(new)] = old
    state[place] = new


def _adjacent_swaps(a: Object, b: Object, at: list[int]) -> list[Change]:
    """Swaps that commute come in the order that makes the step back the inverse."""
    i, j = at[0], at[-1] - 1
    return [(i, -1), *[(i, j), (j, i)][:: 1 if a < b else -1]] if i <= j else []


def _hooks(name: str, candidates: _Guess, mutate: _Mutate | None = None) -> tuple[str, ChangeHooks]:
    kind = KINDS[name]
    apply: Any = kind.apply
    spread = apply if len(kind.parts) == 1 else lambda state, change: apply(state, *change)
    return name, ChangeHooks(kind, mutate or spread, candidates)


def _either_way(i: int, j: int) -> list[Change]:
    return [(i, j), (j, i)]


CHANGE_HOOKS = dict(
    [
        _hooks("flip", lambda a, b, at: at[:1]),
        _hooks("adjacent swap", lambda a, b, at: at[:-1][:1]),
        _hooks("add", lambda a, b, at: [(at[0], b[at[0]] - a[at[0]])], _add),
        _hooks("exchange", lambda a, b, at: [*zip({*a} - {*b}, {*b} - {*a})][:1], _exchange),  # noqa: B905
        _hooks("clear and set", lambda a, b, at: _either_way(*(*at, -1)[:2]), _transfer),
        _hooks("transfer", lambda a, b, at: _either_way(at[0], at[-1]), _transfer),
        _hooks("swap", lambda a, b, at: [(at[0], at[-1])]),
        _hooks("replace", lambda a, b, at: [(at[0], a[at[0]], b[at[0]])], _replace),
        _hooks("flips", lambda a, b, at: [(*at, -1, -1)[:3]]),
        _hooks("adjacent swaps", _adjacent_swaps),
    ]
)
