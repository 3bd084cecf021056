"""The ranks of many partitions at once."""

from __future__ import annotations

from typing import Any

import numpy as np

from combgen import Array
from combgen_integer_partitions._stepper import PartitionStepper


class RowRanks:
    """Each row takes its own path through the lists, so the step rule's loops do the work."""

    def __init__(self, code: Any) -> None:
        self._code, self._ways = code, np.array(code._ranks.ways, np.int64).tobytes()

    def __call__(self, rows: Array) -> Array | None:
        code = self._code
        if not code._are_members(rows).all():
            return None
        ranks = PartitionStepper(code, code.first, False).ranks(
            rows.astype(np.int64).tobytes(), self._ways
        )
        return np.frombuffer(ranks, np.int64)
