"""A user's items in teams."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import Any

from combgen import Object, ObjectError, ParameterError
from combgen.item_forms import ItemForm


class Members(ItemForm):
    """A tuple of teams, in the order of `sizes`. Going in, those of one size may change places."""

    def fits(self, code: Any) -> bool:
        if code.width != len(self.items):
            raise ParameterError(
                f"the sizes must add up to the number of items, {len(self.items):,}, "
                f"not {code.width:,}"
            )
        return True

    def write(self, obj: Object) -> tuple[tuple[Any, ...], ...]:
        teams: list[list[Any]] = [[] for _ in range(max(obj, default=-1) + 1)]
        for item, team in zip(self.items, obj, strict=True):
            teams[team].append(item)
        return tuple(map(tuple, teams))

    def read(self, value: Any) -> Object:
        teams = list(map(_parts, _parts(value)))
        if not all(teams):
            raise ObjectError("a team is empty")
        elements = self.indexes(chain.from_iterable(teams))
        if sorted(elements) != list(range(len(self.items))):
            raise ObjectError("each item must be in just one team")
        unused: dict[int, list[int]] = {}  # for each size, its teams' numbers
        for number, team in enumerate(teams):
            unused.setdefault(len(team), []).append(number)
        given = (number for number, team in enumerate(teams) for _ in team)
        homes = [home for _, home in sorted(zip(elements, given, strict=True))]
        numbers = {home: unused[len(teams[home])].pop(0) for home in dict.fromkeys(homes)}
        return tuple(map(numbers.__getitem__, homes))


def _parts(value: Any) -> tuple[Any, ...]:
    if not isinstance(value, Iterable):
        raise ObjectError("it is no sequence of teams")
    return tuple(value)
