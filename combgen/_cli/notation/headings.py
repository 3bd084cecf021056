"""Telling the lines around a listing from rows with a slip in them, which must be reported."""

from __future__ import annotations

import re
from statistics import multimode

from combgen._cli.notation.layouts import Row, is_number
from combgen._codes.code import Code

_RULE = re.compile(r"[-=+|:_*~.\s─-╿]{3,}|[\[({]+|[\])}]+[,;]?|\\(hline|\w+rule|end\{\w+\})")
_NUMBERS = re.compile(r"[(\[{][-\d\s,.]*[)\]}]")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}")


def is_rule(text: str) -> bool:
    """Tell whether a line only draws a table, or opens or closes a list."""
    return bool(_RULE.fullmatch(text))


def kinds(row: Row) -> list[bool]:
    """Tell for each column whether it holds numbers and nothing else."""
    return [is_number(word) or bool(_NUMBERS.fullmatch(word)) for word in row.words]


def typical_row(rows: list[Row]) -> Row:
    """Return a row with the commonest kinds of column; of equals, with the fewest words."""
    shapes = [tuple(kinds(row)) for row in rows]
    commonest = min(multimode(shapes), key=lambda shape: shape.count(False), default=None)
    return Row("") if commonest is None else rows[shapes.index(commonest)]


def is_heading(code: Code, row: Row, typical: Row | None = None) -> bool:
    """Judge a line above or below the objects, which holds none."""
    if _DATE.search(row.raw) or states_count(code, row.raw) or numbers_columns(code, row):
        return True
    mine, theirs = kinds(row), kinds(typical) if typical else []
    if len(mine) == len(theirs) and any(mine):
        alike = sum(a == b for a, b in zip(mine, theirs, strict=True))
        if 2 * alike > len(mine):
            return False
    if 2 * sum(mine) > len(mine) and sum(mine) == sum(theirs) - 1 > 1:  # one cell is lost
        return False
    bare = re.sub(r"[\s,;()\[\]{}\"']|\.\d*[eE][+-]\d+", "", row.raw)
    digits, letters = sum(map(str.isdigit, bare)), sum(map(str.isalpha, bare))
    return letters >= 2 or digits <= len(bare) - digits > 0


def numbers_columns(code: Code, row: Row) -> bool:
    """Tell whether a line is 0, 1, 2 and so on, as pandas names columns."""
    if code.width < 2 and not row.raw.startswith(","):
        return False
    return len(row.words) == code.width and row.words == list(map(str, range(code.width)))


def states_count(code: Code, text: str) -> bool:
    """Tell whether the first number on a line is that of the objects, as in "Total: 20"."""
    found = re.search(r"[1-9][0-9]{0,2}(,[0-9]{3}){1,6}\b|[0-9]{1,19}", text)
    if not found or found[0].startswith("0") or int(found[0].replace(",", "")) != code.count:
        return False
    return found[0] == text or bool(re.match(r"\W*([0-9,]+\s+)?[^\W\d]{2}", text))


def ends_in_count(code: Code, row: Row) -> bool:
    """Tell whether a line works out the number of objects, as "C(4, 2) = 6" does."""
    return not all(kinds(row)) and states_count(code, row.words[-1])


def is_worded_count(code: Code, row: Row, other: Row) -> bool:
    """Tell whether a line states the count, in words that a row of objects does not have."""
    return states_count(code, row.raw) and not all(kinds(row)) and kinds(row) != kinds(other)
