"""`ranker`: a code's ranks as a value that a Numba function can be given."""

from __future__ import annotations

from functools import cached_property
from importlib import import_module
from typing import Any

from combgen._protocols import Array, Generator, ObjectLike
from combgen._ranks.rows import rule_of
from combgen._support.errors import (
    OutOfRangeError,
    ParameterError,
    WrongTypeError,
    brief,
    needs_compiler,
)
from combgen._support.lazy_numpy import np
from combgen._support.parameters import integer
from combgen._support.pickles import PICKLE_FORMAT, check_format, loader


def ranker(code: Generator) -> Ranker:
    """Return a value with `rank(row)` and `unrank(i, out)`, for Python and for Numba.

    >>> import combgen
    >>> index, row = ranker(combgen.get("combinations", n=4, k=2)), np.empty(2, int)
    >>> index.unrank(3, row)
    >>> row.tolist(), index.rank(row)
    ([2, 3], 3)

    Cost: small tables, and none of the whole code. In Numba a call takes some nanoseconds if the
    family has a `rank_rule`, and else calls Python.

    Args:
        code: A ranked code of fewer than 2**63 objects.
    """
    if not hasattr(code, "_ruleset"):
        raise WrongTypeError(f"ranker needs a code of indexes, not {brief(code)}")
    return Ranker(code)


class Ranker:
    """What `combgen.ranker` returns. Threads may share it."""

    def __init__(self, code: Any) -> None:
        if not code._ruleset.is_ranked:
            raise WrongTypeError(f"{code} has no ranks: a combgen.RankIndex gives them in Python")
        self._code = code
        if code._ruleset.count_up_to(1 << 63) >= 1 << 63:
            raise ParameterError(f"{code} has too many objects for ranks of 63 bits: use its rank")

    def rank(self, row: ObjectLike) -> int:
        """Return the rank of an object, or raise ObjectError."""
        return int(self._code.rank(self._code.coerce(row)))

    def unrank(self, i: int, out: Array) -> None:
        """Write the object of a rank, from 0, to an array of `width` integers."""
        code, i = self._code, integer("the rank", i)
        if not 0 <= i < code.count:
            raise OutOfRangeError(f"the rank {brief(i)} is out of range: {code} has {code.count}")
        is_row = isinstance(out, np.ndarray) and out.shape == (code.width,) and out.flags.writeable
        if not (is_row and out.dtype.kind in "iu" and np.iinfo(out.dtype).max >= code.alphabet - 1):
            raise ParameterError(
                f"out must be a writable array of {code.width} ints that hold {code.alphabet - 1}"
            )
        out[:] = code.unrank(i)

    @cached_property
    def _entries(self) -> Any:
        with needs_compiler("a ranker in Numba"):
            entries = import_module("combgen._ranks.entries")
        return entries.Entries(Ranker(self._code), self._code, rule_of(self._code))

    @property
    def _numba_type_(self) -> object:
        self._entries  # noqa: B018 (it may raise)
        return import_module("combgen._ranks.numba_ranker").RANKER

    def __repr__(self) -> str:
        return f"<Ranker of {self._code}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return load_ranker, (PICKLE_FORMAT, self._code)


@loader
def load_ranker(version: int, code: Any) -> Ranker:
    check_format(version, PICKLE_FORMAT, "the pickled ranker")
    return Ranker(code)
