"""The lines above the edges, and which columns a heading gives to the ends."""

from __future__ import annotations

import re
from itertools import combinations

from combgen._pairs.files.labels import NUMBER, label
from combgen._pairs.files.row import Row

MOST_TITLES = 20

_END = re.compile(
    r"(source|target|from|to|src|dst|dest|tgt|origin|destination|head|tail)"
    r"[ _.]?(node|vertex)?[ _.]?(id|name)?|(node|vertex)[ _]?[12ab]",
    re.I,
)
_PAIRS = ["u v", "i j", "start end", "parent child", "sender receiver", "ego alter", "row col"]
_STEM = re.compile(r"(.+?)[ _.]?(?:[0-9]|(?<=[ _.a-z])[AB]|(?<=[ _.])[abxyij])")
_SIDE = re.compile(r"^(from|to|source|target|src|dst)|[ _.](from|to)$", re.I)
_NO_END = re.compile(
    r"|#|unnamed: 0|index|no\.?|(edge|link|row)[ _]?(id)?|id"
    r"|weights?|cost|length|dist(ance)?|capacity",
    re.I,
)
_COLUMN = re.compile(
    r"(name|node|vertex|person|friend|user|city|station|gene|protein|author|actor|character)s?",
    re.I,
)


def named_ends(names: list[str]) -> list[int]:
    """Return the two columns that are called `source` and `target`, or the like."""
    ends = [i for i, name in enumerate(names) if _END.fullmatch(name)]
    return ends if len(ends) == 2 else []


def is_target(name: str) -> bool:
    """Tell whether a column is named for the end that an arc leads to."""
    return bool(re.match(r"target|to(?![a-z])|to(node|vertex|id)|dst|dest|tgt", name, re.I))


def paired_ends(names: list[str]) -> list[int]:
    """Return the first two columns with names that belong together, as `city1` and `city2`."""
    lower = [name.lower() for name in names]
    for pair in map(str.split, _PAIRS):
        if set(pair) <= set(lower):
            return sorted(map(lower.index, pair))
    stems = [(i, match[1]) for i, name in enumerate(names[:20]) if (match := _STEM.fullmatch(name))]
    sided = [(i, _SIDE.sub("", name)) for i, name in enumerate(names[:20]) if _SIDE.search(name)]
    pairs = [*combinations(stems, 2), *combinations(sided, 2)]
    return min(([i, j] for (i, a), (j, b) in pairs if a == b), default=[])


def possible_ends(names: list[str]) -> list[int]:
    """Return the columns but for those that are called row names or weights."""
    columns = [i for i, name in enumerate(names) if not _NO_END.fullmatch(name)]
    return columns if len(columns) >= 2 else list(range(len(names)))


def count_titles(rows: list[Row]) -> int:
    """Return how many rows at the top are surely not edges. The last may be a heading."""
    for i, row in enumerate(rows[:MOST_TITLES]):
        if not _is_title(row, rows[i + 1 :]):
            return i
        last = rows[-1]
        is_heading = named_ends(row.cells) or (not row.cells[0] and all(row.cells[1:]))
        if is_heading and (len(row.cells), row.delimiter) == (len(last.cells), last.delimiter):
            return i + 1
    return min(len(rows), MOST_TITLES)


def stands_apart(row: Row, below: list[Row]) -> bool:
    labels = {label(cell) for each in below for cell in each.filled[:2]}
    return labels.isdisjoint(map(label, row.filled[:2]))


def _is_title(row: Row, below: list[Row]) -> bool:
    cells = row.filled
    if not below:
        return bool(named_ends(cells))
    if row.cells[:3] == ["", "0", "1"] and below[0].cells[0]:  # pandas, with no names given
        return True
    has_words = not all(map(NUMBER.fullmatch, cells[2:]))
    if named_ends(cells) and has_words:
        return True
    if not stands_apart(row, below):
        return False
    if NUMBER.fullmatch(cells[0]):  # pandas again, above labels that are words
        return cells[:2] == ["0", "1"] and not any(NUMBER.fullmatch(r.filled[0]) for r in below)
    if len(cells) < 2 or named_ends(cells) or not row.cells[0]:
        return True
    last = below[-1].filled
    if has_words and (len(cells) != len(last) or all(map(NUMBER.fullmatch, last[2:]))):
        return True
    return _look_like_names(cells, [cell for each in below for cell in each.filled[:2]])


def _look_like_names(cells: list[str], labels: list[str]) -> bool:
    """Tell whether the cells are column names, rather than two more labels."""
    if all(map(NUMBER.fullmatch, labels)):
        return True
    if ends := paired_ends(cells):
        stem = re.sub(r"[\d\W_]*.$", "", cells[ends[0]])
        if stem:
            return not any(re.fullmatch(rf"{re.escape(stem)}[\d\W_]*.", each) for each in labels)
        return not any(len(each) == 1 for each in labels)
    if any(map(_COLUMN.fullmatch, cells[:2])) and not any(map(_COLUMN.fullmatch, labels)):
        return True
    # Words in lower case above capitals or single letters.
    words = all(len(cell) > 2 and cell.islower() and cell.isascii() for cell in cells[:2])
    return words and not any(len(each) > 1 and each.islower() for each in labels)
