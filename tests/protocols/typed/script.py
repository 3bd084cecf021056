"""A user's script, for mypy to check."""

import random
from collections.abc import Iterator

import numpy as np
from typing_extensions import assert_type

import combgen
from combgen import Array, Object, Segment


def types_of(code: combgen.Generator) -> tuple[str, str, tuple[int, ...]]:
    return code.dtype, code.change_dtype, code.change_shape


def ones(part: combgen.Generator | Segment) -> int:
    return sum(int(batch.sum()) for batch in part.batches(100, dtype=np.int64))


def add(a: int, b: int) -> int:
    return a + b


def total(walk: combgen.Cursor, weights: Array) -> float:
    x, result = walk.view, 0.0
    for i in walk.changes():
        result += weights[i] if x[i] else -weights[i]
    return result


code = combgen.get("brgc", n=4)
types_of(code)
assert_type(combgen.__version__, str)
assert_type(code.rank({0, 2}), int)
assert_type(code.unrank(len(code) - 1), Object)
assert_type(code[np.int64(-1)], Object)
assert_type(code[2:9][1:], Segment)
assert_type(next(reversed(code)), Object)
assert_type(code.random(np.random.default_rng(0)), Object)
assert_type(code.random(random.Random(0)), Object)
assert_type(code.change_batches(8, dtype="int64"), Iterator[Array])
assert_type(combgen.map_reduce(code[2:9], ones, add), int)
rows = np.array(code)

cursor = code.cursor(rows[3])
assert_type(cursor.take_changes(3, dtype=int), Array)
assert_type(cursor.take(2, dtype=float), Array)
assert_type(next(cursor), Object)
for position in cursor.changes(2):
    print(cursor.view[position])

index = combgen.RankIndex.build(combgen.get("middle_levels", n=2))
assert_type(index[3], Object)
assert_type(combgen.split(index[3:], 2), list[Segment])
print(combgen.get("binary_trees", n=2).tree((0, 0)))  # a call of this family alone
