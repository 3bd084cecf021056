"""Stateful cursors over combinatorial Gray codes.

>>> import combgen
>>> cursor = combgen.get("middle_levels", n=3).cursor("1110000")
>>> cursor.move_next(), cursor.current
(5, (1, 1, 1, 0, 0, 1, 0))
"""

from importlib import import_module
from typing import TYPE_CHECKING

from combgen._checkout import load_installed

# These are imported on first use, so that a short program starts quickly.
_ON_DEMAND = {
    "RankIndex": "_parallel.rank_index",
    "Report": "_verify.report",
    "Score": "_score.score",
    "index_pairs": "_pairs.indexes",
    "map_reduce": "_parallel.map_reduce",
    "plot": "_tools.picture",
    "product": "_product.product",
    "ranker": "_ranks.ranker",
    "read_pairs": "_pairs.read",
    "shuffled": "_tools.shuffled",
    "split": "_parallel.split",
    "verify": "_verify.code_check",
}

if TYPE_CHECKING:
    from combgen._pairs.indexes import index_pairs
    from combgen._pairs.read import read_pairs
    from combgen._parallel.map_reduce import map_reduce
    from combgen._parallel.rank_index import RankIndex
    from combgen._parallel.split import split
    from combgen._product.product import product
    from combgen._ranks.ranker import ranker
    from combgen._score.score import Score
    from combgen._tools.picture import plot
    from combgen._tools.shuffled import shuffled
    from combgen._verify.code_check import verify
    from combgen._verify.report import Report

    __version__: str
else:

    def __getattr__(name: str) -> object:
        if name == "__version__":  # it is written in pyproject.toml alone
            return import_module("importlib.metadata").version("combgen")
        if name not in _ON_DEMAND:
            raise AttributeError(f"module 'combgen' has no attribute {name!r}")
        found = globals()[name] = getattr(import_module(f"combgen.{_ON_DEMAND[name]}"), name)
        return found

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


__all__ = [
    "ArrangementCode",
    "Array",
    "BitCode",
    "ClosedCode",
    "Code",
    "CombgenError",
    "Cursor",
    "DigitCode",
    "FormatError",
    "Generator",
    "ItemCode",
    "ItemCursor",
    "ItemSegment",
    "Object",
    "ObjectError",
    "ObjectLike",
    "ParameterError",
    "PluginError",
    "PrefixCode",
    "RankIndex",
    "Ranked",
    "RankedCode",
    "Report",
    "Score",
    "Segment",
    "SubsetCode",
    "UnknownNameError",
    "Walker",
    "available",
    "choice",
    "get",
    "get_include",
    "index_pairs",
    "integer",
    "integers",
    "map_reduce",
    "over",
    "plot",
    "product",
    "ranker",
    "read_lines",
    "read_pairs",
    "register",
    "restore",
    "shuffled",
    "size",
    "split",
    "tile",
    "verify",
]

# This comes last, so that the installed package's names replace all of the above.
if not load_installed():
    from combgen._codes.arrangements import ArrangementCode
    from combgen._codes.bits import BitCode
    from combgen._codes.closed import ClosedCode
    from combgen._codes.code import Code
    from combgen._codes.digits import DigitCode
    from combgen._codes.prefixes import PrefixCode
    from combgen._codes.ranked import RankedCode
    from combgen._codes.subsets import SubsetCode
    from combgen._cursor.c_api.header import get_include
    from combgen._items.item_code import ItemCode, ItemSegment
    from combgen._items.item_cursor import ItemCursor
    from combgen._items.over import over
    from combgen._protocols import Array, Cursor, Generator, Object, ObjectLike, Ranked, Walker
    from combgen._registry.families import available, get, register
    from combgen._restore import restore
    from combgen._support.arrays import tile
    from combgen._support.errors import (
        CombgenError,
        FormatError,
        ObjectError,
        ParameterError,
        PluginError,
        UnknownNameError,
    )
    from combgen._support.lines import read_lines
    from combgen._support.parameters import choice, integer, integers, size

    if TYPE_CHECKING:  # a slice of a `Generator` is typed by this protocol
        from combgen._protocols import Segment
    else:
        from combgen._segments.segment import Segment
