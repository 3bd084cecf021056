"""The functions of rows.h, for when nothing is compiled. A row is then a list."""

from __future__ import annotations

from itertools import chain, repeat
from typing import Any

ROW_SPARES = 0


def row_new(length: int) -> list[Any]:
    return [None] * length


def row_lend(row: list[Any], i: int, item: Any) -> None:
    row[i] = item


def row_look_up(row: list[Any], tables: Any, entries: memoryview, low: int, high: int) -> None:
    for i in range(low, high):
        row[i] = tables[i][entries[i]]


def row_repeat(
    row: list[Any], items: Any, entries: memoryview, low: int, high: int, starts: memoryview
) -> int:
    row[:] = chain.from_iterable(map(repeat, items, entries))
    return len(row)


def row_tuple(row: list[Any], length: int, spares: object) -> tuple[Any, ...]:
    return tuple(row)
