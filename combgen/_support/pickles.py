"""The names by which pickles know combgen's functions and classes. They never change.

None of these modules exists as a file. Each is a stand-in that finds its names where they now
live, so code may move: only its home in this table changes.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Any, NamedTuple, TypeVar

from combgen._support.errors import FormatError, brief

PICKLE_FORMAT = 1

_Loader = TypeVar("_Loader", bound=Callable[..., Any])


class Stored(NamedTuple):
    home: str
    names: str


MODULES = {
    "_checkpoints": Stored("_registry.checkpoints", "load_code"),
    "_cursor.cursor": Stored(
        "_cursor.tape_cursor", "load_cursor load_walk load_in_items load_steps"
    ),
    "_items.codes": Stored("_items.item_code", "load_over"),
    "_items.cursors": Stored("_items.item_cursor", "load_item_cursor"),
    "_whole.rank_index": Stored("_parallel.rank_index", "from_bytes"),
    "_whole.product": Stored("_product.code", "load_product"),
    "_whole.ranker": Stored("_ranks.ranker", "load_ranker"),
    "_whole.report": Stored("_verify.report", "Report load_report"),
    "_whole.score": Stored("_score.score", "load_score"),
    "_whole.split": Stored("_segments.segment", "load_segment load_landmarks"),
    # Errors, a family that cloudpickle has stored by value, and the index of a Numba cache.
    "_errors": Stored(
        "_support.errors",
        "CombgenError FormatError MissingExtraError ObjectError OutOfRangeError ParameterError "
        "PluginError PluginWarning TooLargeError UnknownNameError WrongTypeError brief one_of",
    ),
    "_parameters": Stored("_support.parameters", "integer"),
    "_numba.ranker": Stored("_ranks.numba_ranker", "Failure RankerType"),
    "_numba.types": Stored("_cursor.numba.types", "ChangesType CursorType MaybeChange"),
}


def check_format(found: object, newest: int, what: str) -> None:
    """Raise unless this release can read the format number."""
    if type(found) is not int or found < 1:
        raise FormatError(f"{what} is damaged: its format number is {brief(found)}")
    if found > newest:
        raise FormatError(
            f"{what} has format {brief(found)}, newer than the {newest} that this release reads; "
            "upgrade combgen"
        )


def loader(function: _Loader) -> _Loader:
    """Have pickles call a function by its name in the table."""
    (module,) = (key for key, entry in MODULES.items() if function.__name__ in entry.names.split())
    function.__module__ = f"combgen.{module}"
    return function


class _StandIn(ModuleType):
    def __getattr__(self, name: str) -> Any:
        entry = MODULES.get(self.__name__.removeprefix("combgen."))
        if entry is None or name not in entry.names.split():
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        found = vars(self)[name] = getattr(import_module(f"combgen.{entry.home}"), name)
        return found


for _name in (*MODULES, "_numba", "_whole"):
    sys.modules[f"combgen.{_name}"] = _StandIn(f"combgen.{_name}")
