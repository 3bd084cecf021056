"""A fingerprint of a multiset of keys, in constant memory.

A key is cut into three fields, each field looks up a random residue, and the product
is summed over the keys. The sum is a polynomial of degree 3 in the residues, another
one for each multiset, so by Schwartz and Zippel a wrong multiset gives the right sum
with probability at most 3 / PRIME.
"""

from __future__ import annotations

import functools
import hashlib
import math
from typing import Any

import numpy as np

from combgen._codes.code import Code
from combgen._protocols import Array
from combgen._verify.report import PRIME


def is_possible(code: Any) -> bool:
    """Tell whether the right sum can be had without listing the code."""
    if code.key_count is None or code.key_count > 1 << 60:
        return False
    if code.key_count == code.count:
        return True
    if (rules := code._ruleset.of_class).is_closed or not rules.is_bits:  # `weights` do not say
        return False
    return bool(code.count == sum(math.comb(code.width, weight) for weight in code.weights))


@functools.lru_cache(maxsize=1)
def tables(seed: bytes, key_count: int) -> Array:
    """Return the residues of the three fields, lowest first, as rows."""
    size = 1 << -(-key_count.bit_length() // 3)
    draws = np.frombuffer(hashlib.shake_128(seed).digest(3 * size * 8), "<u8")
    return np.array(draws % np.uint64(PRIME), np.uint32).reshape(3, size)


def of_keys(keys: Array, tables: Array) -> int:
    size = tables.shape[1]
    keys, product = keys.astype(np.int64), np.ones(len(keys), np.int64)
    for table in tables:
        product = product * table.take(keys & (size - 1)) % PRIME
        keys >>= size.bit_length() - 1
    return int(product.sum()) % PRIME


def expected(code: Code, tables: Array) -> int:
    """Return the fingerprint of the code's objects, each once, from the tables alone."""
    if code.key_count != code.count:
        return _of_weights(code, tables)
    return _of_range(code.count, tables)


def _of_range(stop: int, tables: Array) -> int:
    # `below` sums the keys whose fields so far are less than those of `stop`; `every`, all.
    below, every = 0, 1
    for table in tables.astype(np.int64):
        stop, digit = divmod(stop, len(table))
        below = every * int(table[:digit].sum()) + below * int(table[digit])
        every *= int(table.sum())
    return below % PRIME


def _of_weights(code: Any, tables: Array) -> int:
    sums, keys = np.ones(1, object), 1 << code.width  # by weight, over the fields so far
    for row in tables.astype(np.int64):
        table, keys = row[:keys], max(keys // len(row), 1)  # the last field may be short
        ones = np.array([field.bit_count() for field in range(len(table))])
        by_weight = [int(table[ones == weight].sum()) for weight in range(ones[-1] + 1)]
        sums = np.convolve(sums, np.array(by_weight, object))
    return int(sum(sums[weight] for weight in code.weights)) % PRIME
