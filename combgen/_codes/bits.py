"""The base class of families of bitstrings."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from functools import cached_property
from random import Random
from typing import Any, ClassVar

from combgen._codes.code import Code
from combgen._protocols import Array, Object
from combgen._support.errors import ObjectError, brief
from combgen._support.lazy_numpy import np
from combgen._support.text import in_braces, parse_set
from combgen.item_forms import Counts, ItemForm


class BitCode(Code):
    """Bitstrings. A step flips one bit, and its change is that bit's position.

    A subclass defines `name`, `width`, `first` and the order, and `weights` if the number of ones
    is limited.
    """

    change_kind = "flip"
    item_form: ClassVar[type[ItemForm]] = Counts
    _entry_noun = ("bit", "bits")

    @cached_property
    def alphabet(self) -> int:
        return 2

    @property
    def weights(self) -> range:
        """The numbers of ones that an object may have. By default, any."""
        return range(self.width + 1)

    @cached_property
    def count(self) -> int:
        if len(self.weights) > self.width:
            return 1 << self.width
        return sum(math.comb(self.width, weight) for weight in self.weights)

    def flaw(self, obj: Object) -> str | None:
        weights = self.weights
        if sum(obj) in weights:
            return None
        allowed = f"{weights[0]} {'or' if len(weights) == 2 else 'to'} {weights[-1]}"
        return f"has weight {sum(obj)}, not {allowed}"

    def sample(self, rng: Random) -> Object | None:
        # Draw bitstrings until one is a member; give up if members are rare.
        width, weights = self.width, self.weights
        for _ in range(10_000):
            number = rng.getrandbits(width)
            if number.bit_count() in weights and not self.flaw(obj := self.unpack(number)):
                return obj
        return None

    def next_entries(self, place: int, state: Any) -> Iterable[tuple[int, Any]]:
        ones, later, weights = state or 0, self.width - 1 - place, self.weights
        if len(weights) > self.width:
            return (0, None), (1, None)
        allowed = range(weights[0] - later, weights[-1] + 1) if later else weights
        return [(bit, ones + bit) for bit in (0, 1) if ones + bit in allowed]

    def screen(self, rows: Array) -> Array:
        ones = np.einsum("ij->i", rows, dtype=np.int32)
        allowed = np.zeros(self.width + 1, bool)
        allowed[self.weights] = True
        good: Array = allowed[ones]
        good[1:] &= np.einsum("ij->i", rows[1:] ^ rows[:-1], dtype=np.int32) == 1
        return good

    @property
    def key_count(self) -> int | None:
        return 1 << self.width if self.width < 63 else None

    def keys(self, rows: Array) -> Array:
        if self.key_count is None:
            return super().keys(rows)
        keys: Array = rows @ (1 << np.arange(self.width, dtype=np.int64)[::-1])
        return keys

    def fingerprint(
        self, start: Object, changes: Array, tables: Array
    ) -> tuple[int, Object] | None:
        if self.width > 62 or changes.dtype != np.int8:
            return None
        try:
            from combgen._codes.flip_sums import sum_of_flips
        except ImportError:  # nothing is compiled
            return None
        found = sum_of_flips(self.pack(start), self.width, self.weights, changes, tables)
        return found and (found[0], self.unpack(found[1]))

    def replay_packed(self, start: int, changes: Array, out: Array) -> None:
        """Write to `out` the object after each change, as one uint64. `start` is packed too."""
        masks = np.array([*(1 << i for i in reversed(range(self.width))), 0], np.uint64)  # -1 is 0
        if self._ruleset.compiled_kind not in ("flip", "flips", "clear and set"):
            out[:] = self.replay(self.unpack(start), changes).astype(np.uint64) @ masks[:-1]
            return
        first, *others = changes.reshape(len(changes), -1 if len(changes) else 1).T
        masks.take(first, out=out, mode="wrap")
        for positions in others:
            out ^= masks.take(positions)
        out[:1] ^= np.uint64(start)
        np.bitwise_xor.accumulate(out, out=out)

    def pack(self, obj: Object) -> int:
        """Return a bitstring as a number, with position 0 as its highest bit. Cost: O(width)."""
        return int(b"0" + bytes(obj).translate(_TO_DIGITS), 2)

    def unpack(self, number: int) -> Object:
        """Return the bitstring that `pack` makes this number of. Cost: O(width)."""
        return tuple(bin(number | 1 << self.width)[3:].encode().translate(_TO_BITS))

    def _entries_of_set(self, elements: Object) -> Object:
        """A set holds the positions of the ones."""
        bits = [0] * self.width
        for position in elements:
            if not 0 <= position < self.width:
                raise ObjectError(
                    f"the set {brief(set(elements))} holds {brief(position)}, "
                    f"which is none of the {self.width} positions of {self}"
                )
            bits[position] = 1
        return tuple(bits)

    def _entries_in(self, text: str) -> Object:
        """Braces hold the positions of the ones, or else, as in C, all the bits."""
        if in_braces(text):
            try:
                return parse_set(text, self.width)
            except ObjectError:
                if re.search("[2-9]", text) or len(super()._entries_in(text)) != self.width:
                    raise
        return super()._entries_in(text)


_TO_DIGITS = bytes.maketrans(b"\0\1", b"01")
_TO_BITS = bytes.maketrans(b"01", b"\0\1")
