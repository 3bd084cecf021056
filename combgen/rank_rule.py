# cython: infer_types=True, cdivision=True
"""The base of rules for ranks that are plain Python which Cython compiles."""

from __future__ import annotations

from typing import Any

from combgen._support.errors import PluginError
from combgen._support.lazy_numpy import np

try:
    import cython
except ImportError:
    from combgen._support import plain_cython as cython

__all__ = ["RankRule"]


class RankRule:
    """A family's `rank_of` and `object_at` in 64-bit ints. A code names the class as `rank_rule`.

    It serves `rank` of an array, `code[array]` and `combgen.ranker`, for a code of 2 to 2**63 - 1
    objects. Its `__init__` gets the code, makes tables with `ints`, and calls this class's. Threads
    share a rule, so its methods may write only to their arguments. It is compiled like a `Stepper`:

        from combgen.rank_rule cimport Int, RankRule

        cdef class Digits(RankRule):
            cdef Int* radices
            cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
            cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil

    Args:
        width: The length of the rows that it reads and writes.
        alphabet: The bound on entries that its tables allow for. Unless both are the code's, the
            rule is not used.
        scratch: How many ints of scratch space its methods need.
    """

    def __cinit__(self) -> None:
        if hasattr(self, "rank"):  # Python cannot see a C function
            raise PluginError(f"{type(self).__name__} must be compiled, as combgen is")

    def __init__(self, width: int, alphabet: int, scratch: int = 0) -> None:
        self.width, self.alphabet, self.scratch = width, alphabet, scratch

    if not cython.compiled:
        _arrays: list[bytearray] | None = None

    def rank(self, row: Any, scratch: Any) -> int:
        """Return the rank of `width` entries of the alphabet, or -1 if they are no member."""
        return -1

    def unrank(self, rank: int, out: Any, scratch: Any) -> None:
        """Write the object of a rank below `count`."""

    def ints(self, values: Any) -> Any:
        """Return a copy of some ints, however nested, as a flat table that lasts with the rule."""
        table = np.asarray(values, np.int64)
        if cython.compiled:
            memory = bytearray(table.tobytes() + bytes(8))
            self._arrays = [*(self._arrays or ()), memory]
            return cython.cast(cython.p_longlong, cython.cast(cython.p_char, memory))
        else:  # noqa: RET505 (Cython must drop this branch)
            return table.ravel().tolist()
