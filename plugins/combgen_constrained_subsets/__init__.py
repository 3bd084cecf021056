"""Subsets under limits on their weight, and without conflicts."""

from __future__ import annotations

from functools import cached_property
from itertools import compress
from random import Random
from types import MappingProxyType

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen_constrained_subsets import _counting, _parameters
from combgen_constrained_subsets._constraints import Constraints
from combgen_constrained_subsets._items import ConflictingItems
from combgen_constrained_subsets._sampling import Sampler
from combgen_constrained_subsets._stepper import ConstraintStepper

__all__ = ["ConstrainedSubsets"]

_OTHER_BOUNDS = "least low lower minimum total sum target exact"  # parameters that users try


@attrs.frozen
class ConstrainedSubsets(combgen.ClosedCode):
    """The subsets that keep within limits on their weight and hold no pair in conflict, as bits.

    >>> code = ConstrainedSubsets(n=4, weights=[2, 3, 4, 5], limit=7)
    >>> " ".join(map(code.format, code))
    '0000 0001 0010 0110 0100 1100 1010 1001 1000'

    The order is that of `brgc` without the other strings. A change is three positions to flip,
    ascending, and padded at the end with -1.

    It has no ranks.

    Cost: a step takes at worst O(n) for each limit, and a seek O(n) and the conflicts of the
    chosen. `count` and `random` may have to walk the code, so `len` refuses.

    Args:
        n: The number of elements, from 0 to 10,000.
        weights: n numbers of 0 or more, or several such rows. Decimals are taken as written.
        limit: The most that the chosen may weigh, or such a limit for each row.
        conflicts: Pairs of elements that may not both be chosen, or a networkx graph on 0 to n-1.
    """

    name = "constrained_subsets"
    reuse_small_codes = True
    stepper = ConstraintStepper
    item_form = ConflictingItems
    remedies = MappingProxyType(dict.fromkeys(_OTHER_BOUNDS.split(), _parameters.USE_A_SCORE))

    n: int = combgen.size("The number of elements.", maximum=_parameters.MOST_ELEMENTS)
    weights: _parameters.Weights = attrs.field(  # type: ignore[assignment]
        default=(),
        converter=_parameters.as_weights,
        metadata={
            "help": "Each element's weight. Several rows go like 2,3,4/1,1,1.",
            "metavar": "W,W,...",
            "from_text": _parameters.read_weights,
        },
    )
    limit: tuple[float, ...] | float = attrs.field(
        default=(),
        converter=_parameters.as_limit,
        metadata={
            "help": "The most that the chosen may weigh, for each row of weights.",
            "metavar": "L,...",
            "flags": ["--family-limit"],  # some commands have a --limit of their own
            "from_text": _parameters.read_limit,
        },
    )
    conflicts: _parameters.Pairs = attrs.field(
        default=(),
        converter=attrs.Converter(_parameters.as_conflicts, takes_self=True),  # type: ignore[misc]
        metadata={
            "help": "Pairs of elements, or of items, that may not both be chosen, or a file of "
            "them; - is stdin. Without -n, they are the items.",
            "pairs": "undirected",
        },
    )

    def __attrs_post_init__(self) -> None:
        _parameters.paired(self.n, self.weights, self.limit)

    @cached_property
    def _rows(self) -> list[tuple[tuple[int, ...], int, int]]:
        return _parameters.paired(self.n, self.weights, self.limit)

    @cached_property
    def _constraints(self) -> Constraints:
        return Constraints(self.n, self._rows, self.conflicts)

    @cached_property
    def _sampler(self) -> Sampler:
        return Sampler(self._constraints)

    @cached_property
    def _pairs(self) -> frozenset[tuple[int, int]]:
        return frozenset(self.conflicts)

    @property
    def width(self) -> int:
        return self.n

    def admits(self, chosen: tuple[int, ...], element: int) -> bool:
        for weights, limit, _ in self._rows:
            if sum(map(weights.__getitem__, chosen)) + weights[element] > limit:
                return False
        return self._pairs.isdisjoint((each, element) for each in chosen)

    @cached_property
    def count(self) -> int:
        return _counting.count(self._constraints) or super().count

    @cached_property
    def count_at_least(self) -> int:
        return 1 << len(self._constraints.large_set())

    def flaw(self, obj: Object) -> str | None:
        for i, (weights, limit, scale) in enumerate(self._rows):
            if (total := sum(compress(weights, obj))) > limit:
                row = f" in row {i}" if len(self._rows) > 1 else ""
                shown = (total, limit) if scale == 1 else (total / scale, limit / scale)
                return f"weighs {shown[0]}{row}, more than {shown[1]}"
        for a, b in self.conflicts:
            if obj[a] and obj[b]:
                return f"holds both {a} and {b}, which are in conflict"
        return None

    def members_among(self, rows: Array) -> Array:
        good, columns = np.ones(len(rows), bool), np.ascontiguousarray(rows.T, bool)
        for weights, limit, _ in self._rows:
            good &= rows @ np.array(weights, object if sum(weights) >> 63 else np.int64) <= limit
        for a, b in self.conflicts:
            good &= ~(columns[a] & columns[b])
        return good

    def sample(self, rng: Random) -> Object | None:
        return self._sampler.draw(rng)

    def landmark(self, rng: Random) -> Object | None:
        return self._sampler.draw_cheaply(rng)
