"""The source of randomness that a user's seed stands for."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import wraps
from random import Random
from typing import Any, TypeVar, cast

from combgen._protocols import Seed
from combgen._support.errors import WrongTypeError, brief
from combgen._support.lazy_numpy import np
from combgen._support.parameters import integer

_Hook = TypeVar("_Hook", bound=Callable[..., Any])

# Seeding takes longer than most draws. A forked process must not repeat its parent's.
_UNSEEDED = Random()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_UNSEEDED.seed)


def as_random(seed: Seed) -> Random:
    if isinstance(seed, Random):
        return seed
    if seed is None:
        return _UNSEEDED
    if hasattr(seed, "__index__"):
        return Random(integer("seed", seed))
    if isinstance(seed, np.random.Generator):
        return _FromNumpy(seed)
    raise WrongTypeError(
        f"seed must be an integer, a random.Random or a numpy.random.Generator, not {brief(seed)}"
    )


def requires_rng(sample: _Hook) -> _Hook:
    """Guard the hook `sample`, which users mistake for the one in `random`."""

    @wraps(sample)
    def guarded(code: object, rng: Any = None, *others: Any, **named: Any) -> Any:
        if not isinstance(rng, Random) and (rng is None or hasattr(rng, "__index__")):
            raise WrongTypeError(
                "sample is a hook for plugins, and takes a random.Random: "
                "for k different objects, use itertools.islice(combgen.shuffled(code), k), "
                "and for one, code.random()"
            )
        return sample(code, rng, *others, **named)

    return cast(_Hook, guarded)


class _FromNumpy(Random):
    """Takes every bit from NumPy. A mere seed from there would not reach all of a huge code."""

    def __new__(cls, source: np.random.Generator) -> _FromNumpy:
        return super().__new__(cls)  # Python 3.10 would take `source` for a seed

    def __init__(self, source: np.random.Generator) -> None:
        super().__init__(0)
        self._source, self._pool, self._size = source, 0, 0

    def getrandbits(self, k: int, /) -> int:
        if self._size < k:
            wanted = max(k // 8 + 1, 256)  # a call to NumPy costs more than these bytes do
            self._pool = int.from_bytes(self._source.bytes(wanted), "little")
            self._size = 8 * wanted
        bits = self._pool & ((1 << k) - 1)
        self._pool, self._size = self._pool >> k, self._size - k
        return bits

    def random(self) -> float:
        return self.getrandbits(53) / (1 << 53)
