"""The functions of cells.pxd, for when nothing is compiled. Cells are then a memoryview."""

from __future__ import annotations

from combgen._protocols import Array


def cells_of(array: Array) -> memoryview:
    return array.reshape(-1).data


int64s_of = cells_of


def fetch(cells: memoryview, size: int, i: int) -> int:
    return cells[i]


def store(cells: memoryview, size: int, i: int, value: int) -> None:
    cells[i] = value


def copy(
    target: memoryview, to: int, source: memoryview, start: int, count: int, size: int
) -> None:
    target[to : to + count] = source[start : start + count]


def within(
    cells: memoryview, size: int, start: int, stop: int, arity: int,
    least: list[int], most: list[int],
) -> bool:  # fmt: skip
    return all(
        least[i] <= value <= most[i]
        for i in range(arity)
        for value in set(cells[start + i : stop : arity])
    )
