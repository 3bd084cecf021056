"""The exact record of which objects have been visited."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from combgen._codes.code import Code
from combgen._protocols import Array
from combgen._support.memory import physical_memory

_BYTES_IN_A_SET = 120  # for each key, besides the key's own


class Seen:
    """A set of a code's keys: a bitmap where that is the smaller, else a Python set."""

    def __init__(self, code: Code) -> None:
        self._keys: set[object] = set()
        self._bitmap: Array | None = None
        self.full_size = code.count * (_BYTES_IN_A_SET + code.width)  # in bytes
        self.fits = self.full_size < physical_memory()
        if code.key_count is not None and code.key_count // 8 < self.full_size:
            self.full_size = code.key_count // 8 + 1
            with suppress(MemoryError):
                if self.full_size < physical_memory():
                    self._bitmap = np.zeros(self.full_size, np.uint8)
            self.fits = self._bitmap is not None

    def add(self, keys: Array) -> int | None:
        """Add keys, and return the index of the first that came before, if any did."""
        if self._bitmap is None:
            for i, key in enumerate(keys.tolist()):
                if key in self._keys:
                    return i
                self._keys.add(key)
            return None
        ordered = np.sort(keys)
        where, bits = _locate(ordered)
        if (self._bitmap[where] & bits).any() or (ordered[1:] == ordered[:-1]).any():
            where, bits = _locate(keys)
            fresh = np.zeros(len(keys), bool)
            fresh[np.unique(keys, return_index=True)[1]] = True
            return int(np.argmin(fresh & (self._bitmap[where] & bits == 0)))
        np.add.at(self._bitmap, where, bits)  # no bit is set twice, so this is an OR
        return None


def _locate(keys: Array) -> tuple[Array, Array]:
    keys = keys.astype(np.int64)
    return keys >> 3, np.uint8(1) << (keys & 7).astype(np.uint8)
