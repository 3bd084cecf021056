"""Stopping at landmarks, for a family that has no faster way."""

from __future__ import annotations

from collections.abc import Set

from combgen._contract.family import Family
from combgen._protocols import Array, Object
from combgen._support.arrays import rows_per_block
from combgen._support.lazy_numpy import np


class LandmarkFinder:
    """Finds landmarks among rows: by a hash of each row, and then exactly."""

    def __init__(self, code: Family, landmarks: Set[Object]) -> None:
        self.code, self._landmarks = code, landmarks
        self._weights = np.random.default_rng(0).integers(1 << 62, size=code.width)
        self._hashes = np.sort(np.array(list(landmarks), code.dtype) @ self._weights)

    def first_in(self, rows: Array) -> int | None:
        hashes = rows @ self._weights
        nearest = self._hashes.take(self._hashes.searchsorted(hashes), mode="clip")
        suspects = np.flatnonzero(nearest == hashes).tolist()
        return next((i for i in suspects if tuple(rows[i].tolist()) in self._landmarks), None)


class WalkerUntil:
    """A walker that ends on the first landmark that it steps to."""

    def __init__(self, finder: LandmarkFinder, start: Object) -> None:
        self._finder, self._current = finder, start
        self._walker = finder.code.walker(start, False)
        self._slow = getattr(self._walker, "_slow", False)
        self._block = 16  # doubles, so that little is walked in vain
        self._ended = False

    def fill(self, out: Array) -> int:
        code, made = self._finder.code, 0
        while made < len(out) and not self._ended:
            part = out[made : made + self._block]
            rows = code.replay(self._current, part[: self._walker.fill(part)])
            found = self._finder.first_in(rows)
            count = len(rows) if found is None else found + 1
            self._ended = found is not None or count < len(part)
            if count:
                self._current = tuple(rows[count - 1].tolist())
            made += count
            self._block = min(2 * self._block, rows_per_block(code.width))
        return made

    def current(self) -> Object:
        return self._current
