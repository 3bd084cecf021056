"""The ranks of many set partitions at once."""

from __future__ import annotations

from typing import Any

import numpy as np

from combgen import Array


def ranks_of_rows(code: Any, rows: Array) -> Array | None:
    """Follow every row's recipe, and sum what each choice passes in its list."""
    entries = rows.T.astype(np.int16, order="C")
    blocks = entries + 1  # among the elements up to each
    for i in range(1, len(blocks)):
        np.maximum(blocks[i - 1], blocks[i], out=blocks[i])
    alone, totals = np.diff(blocks, axis=0), blocks[-1]
    if entries[0].any() or alone.max() > 1 or totals.min() < code._block_counts[0]:
        return None
    entries, blocks, stirling = entries[1:], blocks[1:], code._stirling_array
    joins = 1 - alone
    forward = _directions(entries + alone, joins)
    # Forwards the element is alone first, and then joins each block from the highest down.
    joined = abs(entries + alone - forward * (blocks - joins))
    cells = blocks + np.arange(1, len(blocks) + 1)[:, None] * stirling.shape[1]
    passed = joined * stirling.take(cells) + (forward & joins) * stirling.take(cells - 1)
    ranks: Array = passed.sum(axis=0) + (stirling[-1].cumsum() - stirling[-1]).take(totals)
    return ranks


def _directions(choices: Array, joins: Array) -> Array:
    """Return 1 where the list in which a choice is made runs forwards, as `extend` finds it."""
    forward, kind = np.ones_like(choices), np.zeros_like(choices[0])
    for i in range(len(choices) - 1, 0, -1):
        odd = (choices[i] + kind) & 1
        forward[i - 1] = forward[i] ^ (joins[i] & ~odd)
        kind = odd | joins[i]
    return forward
