"""Endless iterators that do not fall silent after Ctrl-C."""

from collections.abc import Iterator
from itertools import chain
from typing import NoReturn, TypeVar

import combgen

_T = TypeVar("_T")


def endless(generator: Iterator[_T]) -> Iterator[_T]:
    """Only an exception ends the generator. It would be empty from then on: raise instead."""
    return chain(generator, iter(_interrupted, None))


def _interrupted() -> NoReturn:
    raise combgen.CombgenError("this iterator was interrupted, and cannot go on: make another")
