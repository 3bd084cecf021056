"""The options of a family's parameter that holds pairs, or a graph from a file."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

import attrs

from combgen._pairs.files import notes
from combgen._pairs.files.formats import FORMATS
from combgen._pairs.indexes import Texts
from combgen._pairs.read import read_file
from combgen._pairs.words import read_words
from combgen._support.parameters import holds_pairs


def with_pair_options(field: attrs.Attribute[Any]) -> attrs.Attribute[Any]:
    """Spell out `pairs` or `from_graph` in a field's metadata as `from_text` and its like."""
    key, given = str(field.alias), field.metadata
    flag = "--" + key.replace("_", "-")
    options = {
        "format": {
            "name": f"{key}_format",
            "choices": list(FORMATS),
            "metavar": "FORMAT",
            "help": f"The file's format, where it does not show: {', '.join(FORMATS)}.",
        },
        "columns": {
            "name": f"{key}_columns",
            "metavar": "A,B",
            "help": "The two columns that hold a pair, by heading or by number from 1.",
        },
    }
    more: dict[str, Any]
    if holds_pairs(field):
        read = partial(_pairs, option=flag, directed=given["pairs"] == "directed")
        more = {"metavar": "A-B,...|FILE", "from_text": read, "items_in": _labels}
    else:
        options["simple"] = {"help": "Merge parallel edges, and drop loops."}
        more = {"metavar": "FILE", "from_text": partial(_graph, flag, given["from_graph"])}
    return field.evolve(metadata={**more, "text_options": options, **given})


def _pairs(texts: tuple[str, ...], **how: Any) -> Texts:
    return Texts(read_words(text, **how) for text in texts)


def _labels(texts: Texts) -> list[str]:
    return list(dict.fromkeys(chain.from_iterable(words.labels for words in texts)))


def _graph(
    flag: str,
    convert: Callable[..., Any],
    path: str,
    format: str | None = None,
    simple: bool = False,
    columns: str | None = None,
) -> Any:
    """Say on stderr what was read."""
    source, graph = read_file(path, format, columns, option=flag)
    graph.settle(source, simple)
    doubts = (f"Warning: {doubt}" for doubt in notes.doubts(source, graph))
    print(notes.summary(source, graph), *doubts, sep="\n", file=sys.stderr)
    return convert(*graph.in_indexes())
