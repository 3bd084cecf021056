"""Pairs on the command line: written out, as in a-b,b-c, or in a file."""

from __future__ import annotations

import os
import re
import sys
from html import unescape
from itertools import chain
from typing import NamedTuple

from combgen._support.errors import ParameterError, brief

_SIGNS = ("<", "-+>|→", "--", "-")  # the first that is there parts the labels


class Words(NamedTuple):
    """Labels as text. They are the items if there are any, and else the numbers of elements."""

    labels: tuple[str, ...]  # as they first appear
    pairs: tuple[tuple[str, ...], ...]
    least: int  # the number of the first element


def read_words(
    text: str,
    *,
    option: str,
    directed: bool,
    has_items: bool,
    one_based: bool,
    format: str | None = None,
    columns: str | None = None,
) -> Words:
    least = int(one_based)
    if text == "-" or os.path.exists(text):
        return _in_file(text, option, directed, least, format, columns)
    pairs = _written_out(text)
    is_like_a_path = not re.search("[,<>→]", text) and re.search(r"[/\\]|\.\w+$", text)
    if pairs is None or format or columns or (is_like_a_path and not has_items):
        raise ParameterError(
            f"{option} must be a file, or pairs like 0-1,1-2 or 'a->b,b->c', and there is no file "
            f"{brief(text)}"
        )
    return Words(tuple(dict.fromkeys(chain.from_iterable(pairs))), pairs, least)


def _written_out(text: str) -> tuple[tuple[str, ...], ...] | None:
    """Return the pairs, or None unless each label is plainly whole.

    >>> _written_out("x-ray -> scan, scan -> report"), _written_out("a-b,b-c;")
    ((('x-ray', 'scan'), ('scan', 'report')), None)
    """
    cells = text.split(",") if text.strip() else []
    sign = next((sign for sign in _SIGNS if re.search(sign, text)), "-")
    pairs = tuple(tuple(word.strip() for word in re.split(sign, cell)) for cell in cells)
    if re.search(r"<(=|-+\D|<)|>[>=]", text):
        return None
    is_whole = all(len(pair) == 2 and all(map(_is_whole, pair)) for pair in pairs)
    return pairs if is_whole else None


def _is_whole(label: str) -> bool:
    is_balanced = all(label.count(a) == label.count(b) for a, b in ("()", "[]", "{}"))
    return bool(label) and is_balanced and not unescape(label).endswith(";")


def _in_file(
    path: str, option: str, directed: bool, least: int, format: str | None, columns: str | None
) -> Words:
    # `index_pairs` needs this module, and none of these.
    from combgen._pairs.files import notes
    from combgen._pairs.files.formats import read_as_declared_or_tsort
    from combgen._pairs.read import read_file

    how = {"directed": directed, "option": option, "any_length": True}
    source, graph = read_file(path, format, columns, read_as_declared_or_tsort, **how)
    names = {label: source.spellings.get(label, str(label)) for label in graph.labels}
    if source.undecoded and any("\\x" in name for name in names.values()):
        raise source.error("this is not text in UTF-8: save it as UTF-8", min(source.undecoded))
    if len(set(names.values())) < len(names):
        raise source.error("one label stands both as a number and as text")
    if graph.form != "pairs for tsort":
        doubts = (f"Warning: {doubt}" for doubt in notes.doubts_of_labels(source, graph))
        print(notes.summary(source, graph), *doubts, sep="\n", file=sys.stderr)
    least = graph.vertices.start if isinstance(graph.vertices, range) else least
    return Words(tuple(names.values()), tuple((names[u], names[v]) for u, v in graph.edges), least)
