"""What to say of a call that exists only for indexes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from combgen._support.errors import CombgenError, refuse_in_numba


class NeedsIndexesError(CombgenError, TypeError):
    """Items were given where only indexes will do. Numba would swallow a ValueError."""


class OverItems:
    # What stands for a code, a segment or a cursor of indexes, but lacks its arrays.

    _inner: Any
    _instead = ".code, the code of indexes"

    def _advice(self, what: str) -> str:
        return f"{what} is for indexes, not for items: use {self._instead}"

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            refuse_in_numba(self, name, f"items: use {self._instead}", NeedsIndexesError)
            if not name.startswith("_") and hasattr(type(self._inner), name):
                raise AttributeError(self._advice(name))
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
