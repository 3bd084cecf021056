"""How objects are written in items that are words."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from combgen.item_forms import Choices, ItemForm

NONE = "."  # no subtree, or no item in a change
BARE = r"""[^\s,;"'()\[\]{}]+"""  # a word that needs no quotes

_FORMULA = re.compile(r"[-+=@\uff0d\uff0b\uff1d\uff20].")  # also in full width
_SIGNED_NUMBER = re.compile(r"[-+]([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


def words_of(form: ItemForm) -> set[str]:
    return set().union(*form.items) if isinstance(form, Choices) else set(form.items)


def quoted(word: str) -> str:
    """Return a word as it stands in text."""
    bare = re.fullmatch(BARE, word) and word != NONE and not word.startswith(("#", "\ufeff"))
    return word if bare else '"' + word.replace('"', '""') + '"'


def as_cell(word: str, words: set[str]) -> str:
    """Return what a spreadsheet will not run as a formula, and no other of the words is.

    >>> as_cell("=A1", set()), as_cell("=A1", {"'=A1"}), as_cell("-1", set())
    ("'=A1", "''=A1", '-1')
    """
    if _FORMULA.match(word) and not _SIGNED_NUMBER.fullmatch(word):
        word = "'" + word
        while word in words:
            word = "'" + word
    return word


def hides_a_formula(word: str) -> bool:
    """Tell whether a formula would begin within a word, if its line were cut into cells."""
    return any(as_cell(part, set()) != part for part in re.split(r'[,;]["\s]*', word)[1:])


def writer(
    words: Callable[[str], str], separator: str, brackets: str, none: str
) -> Callable[[Any], str]:
    """Return a function that writes tuples of words, however deeply nested, in brackets."""

    def write(value: Any) -> str:
        pieces, stack = [], [iter((value,))]
        while stack:
            part: Any = next(stack[-1], stack)
            if part is stack:
                stack.pop()
                pieces.append(brackets[1] if stack else "")
                continue
            if pieces and pieces[-1] != brackets[0]:
                pieces.append(separator)
            if isinstance(part, tuple):
                pieces.append(brackets[0])
                stack.append(iter(part))
            else:
                pieces.append(none if part is None else words(part))
        return "".join(pieces)

    return write


def is_flat(value: Any) -> bool:
    return isinstance(value, tuple) and all(isinstance(part, str) for part in value)


def as_text(value: Any) -> str:
    """Return an object as `list` writes it by default.

    >>> as_text(("a", "b c")), as_text((None, "a", (None, "b", None)))
    ('a "b c"', '(. a (. b .))')
    """
    return (
        " ".join(map(quoted, value)) if is_flat(value) else writer(quoted, " ", "()", NONE)(value)
    )
