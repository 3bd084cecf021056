"""Labels in pairs with white space between them, as tsort reads them."""

from __future__ import annotations

import re
from collections import Counter
from itertools import takewhile

from combgen._pairs.files.labels import NUMBER
from combgen._pairs.files.listed_graph import ListedGraph, Pair
from combgen._pairs.files.row import ATTRIBUTES, gap_in
from combgen._pairs.files.source import Source
from combgen._support.errors import brief

_CONTROL = re.compile(r"[\0-\x1f\x7f-\x9f]")
# No pairs that were meant for tsort have such a word.
_STRAY = re.compile(r'.*[,;]|"[^"]*|-+>?|<-+>?|[<>→%]|//')


def read_tsort(source: Source) -> ListedGraph:
    """Unless the user has named this format, refuse a file that plainly has another."""
    rows = {i: words for i, line in enumerate(source.lines, 1) if (words := _words(line))}
    if not rows:
        raise source.error("it holds no pairs")
    if not source.format and (other := _other_format(source, rows)):
        raise source.error(f"it looks like {other}; --format tsort reads every two words as a pair")
    pairs: list[Pair] = []
    for number, words in rows.items():
        text = " ".join(words)
        if _CONTROL.search(text) or (number in source.undecoded and "\\x" in text):
            raise source.error("this is not text in UTF-8: save it as UTF-8", number)
        if len(words) % 2 or (not source.format and any(map(_STRAY.fullmatch, words))):
            raise source.error(
                "expected pairs of labels, with only spaces or tabs between them, not "
                f"{brief(source.lines[number - 1])}; --format names another format, such as csv",
                number,
            )
        pairs += zip(words[::2], words[1::2], strict=True)
    labels = list(dict.fromkeys(word for words in rows.values() for word in words))
    return ListedGraph("pairs for tsort", [(u, v) for u, v in pairs if u != v], labels)


def _words(line: str) -> list[str]:
    words = line.split() if line.isascii() else map(str.strip, re.split(gap_in(line), line))
    return list(takewhile("#".__ne__, filter(None, words)))


def _other_format(source: Source, rows: dict[int, list[str]]) -> str | None:
    """Return what else the rows are, and how to say so."""
    lines, (first, *rest) = [source.lines[i - 1].strip() for i in rows], rows.values()
    times = Counter(word for words in rows.values() for word in words)
    below = {word for words in rest for word in words}
    numbers = [int(word) for word in below if word.isdecimal() and len(word) < 20]
    if len(first) == 2 and all(word.isdecimal() and len(word) < 20 for word in first):
        order, size = map(int, first)
        fits = len(below) <= order and max(numbers, default=0) < order + (0 not in numbers)
        if fits and size == len(rest) > 0 and all(len(words) == 2 for words in rest):
            return "pairs below the numbers of labels and pairs, which --format counted reads"
    is_square = len(rows) > 2 and all(len(words) == len(rows) for words in rows.values())
    if is_square and all(map(NUMBER.fullmatch, times)):
        zeros = sum(count for word, count in times.items() if not word.strip("0.,e+"))
        diagonal = "".join(words[i] for i, words in enumerate(rows.values()))
        if zeros >= len(rows) and not diagonal.strip("01.,e+"):
            return "an adjacency matrix, which --format matrix reads"
    if len(rest) > 1 and len(numbers) == len(below) and not any(map(NUMBER.fullmatch, first)):
        return "a table with a heading, which --format headed reads"
    if any(len(words) > 2 for words in rows.values()) and all(x.count("\t") == 1 for x in lines):
        return "a table with tabs, which --format tsv reads"
    if any(all(line.count(mark) == 1 for line in lines) for mark in ",;"):
        return "CSV, which --format csv reads"
    if any(map(ATTRIBUTES.search, lines)):
        return "an edge list with data, which --format edgelist reads"
    if first[0].endswith(":") and sum(x.endswith(":") for x in first) == times[first[0]] == 1:
        return "lines `a: b c`, which --format adjlist reads as the pairs a b and a c"
    for number, words in rows.items():
        mark = re.match(r"(#+|%+|//)(?=[^\W\d])|##", words[0])
        stands_apart = all(times[word] == 1 for word in words) and not words[-1].startswith("#")
        if mark and times[words[0]] == 1 and (stands_apart or words[0][mark.end() :] in times):
            return f"it has a comment on line {number}, which needs a # and then a space"
    return None
