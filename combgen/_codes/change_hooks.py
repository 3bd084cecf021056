"""The hooks that a `change_kind` gives: `mutate`, `invert`, `change_shape`, `change_between`."""

from __future__ import annotations

from bisect import insort
from collections.abc import Callable

from combgen._cursor.stepping.kinds import KINDS
from combgen._protocols import Array, Change, Object
from combgen._support.lazy_numpy import np


class ChangeHooks:
    def __init__(self, name: str) -> None:
        kind, self._candidates = KINDS[name], _CANDIDATES[name]
        self.shape = () if len(kind.parts) == 1 else (len(kind.parts),)
        self._inverse, apply = kind.inverse, kind.apply
        self.mutate: Callable[[list[int], Change], object] = _MUTATE.get(name) or (
            (lambda state, change: apply(state, *change)) if self.shape else apply
        )

    def invert(self, changes: Array) -> Array:
        return changes if self._inverse is None else np.stack(self._inverse(*changes.T), axis=-1)

    def between(self, a: Object, b: Object) -> Change | None:
        places = [i for i in range(len(a)) if a[i] != b[i]]
        for change in self._candidates(a, b, places) if places else ():
            self.mutate(state := list(a), change)
            if state == list(b):
                return change
        return None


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


# The functions of these kinds need more than a list: a width, an alphabet or hints.
_MUTATE = {"add": _add, "exchange": _exchange, "replace": _replace}
_MUTATE["transfer"] = _MUTATE["clear and set"] = _transfer


def _either_way(i: int, j: int) -> list[Change]:
    return [(i, j), (j, i)]


def _adjacent_swaps(a: Object, b: Object, at: list[int]) -> list[Change]:
    """Swaps that commute come in the order that makes the step back the inverse."""
    i, j = at[0], at[-1] - 1
    return [(i, -1), *[(i, j), (j, i)][:: 1 if a < b else -1]] if i <= j else []


# Given two objects and the places `at` which they differ, each lists the changes that may fit.
_CANDIDATES: dict[str, Callable[[Object, Object, list[int]], list[Change]]] = {
    "flip": lambda a, b, at: [at[0]],
    "adjacent swap": lambda a, b, at: [at[0]] if len(at) == 2 else [],
    "add": lambda a, b, at: [(at[0], b[at[0]] - a[at[0]])],
    "exchange": lambda a, b, at: [(a[at[0]], b[at[-1]]) if a < b else (a[at[-1]], b[at[0]])],
    "clear and set": lambda a, b, at: _either_way(*(*at, -1)[:2]),
    "transfer": lambda a, b, at: _either_way(at[0], at[-1]),
    "swap": lambda a, b, at: [(at[0], at[-1])],
    "replace": lambda a, b, at: [(at[0], a[at[0]], b[at[0]])],
    "flips": lambda a, b, at: [(*at, -1, -1)[:3]],
    "adjacent swaps": _adjacent_swaps,
    "swaps": lambda a, b, at: [(*at, -1)[:3], tuple(at[2::-1])][: len(at) - 1],
}
CHANGE_HOOKS = {name: ChangeHooks(name) for name in KINDS}
