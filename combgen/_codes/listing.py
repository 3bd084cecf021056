"""Reading a stretch of a code in batches."""

from __future__ import annotations

from collections.abc import Iterator

from combgen._arrays import allocate, rows_per_block
from combgen._cursor import walking
from combgen._cursor.values import as_values, flatten, in_tuples, tuples_must_be_ready
from combgen._protocols import Array, Family, Object, Walker


def change_batches(code: Family, walker: Walker, size: int, steps: int) -> Iterator[Array]:
    """Yield at most `steps` changes, each batch in an array of its own."""
    while steps:
        out = allocate((min(size, steps), *code.change_shape), code.change_dtype)
        made = walking.fill(walker, out)
        if made:
            yield out[:made]
        steps = steps - made if made == len(out) else 0


def batches(code: Family, start: Object, walker: Walker, size: int, count: int) -> Iterator[Array]:
    """Yield at most `count` objects, `start` first, each batch in an array of its own."""
    block = rows_per_block(code.width)
    made = 1
    while count:
        out = allocate((min(size, count), code.width), code.dtype)
        out[:made] = start
        for changes in walking.blocks(code, walker, block, len(out) - made):
            out[made : made + len(changes)] = code.replay(start, changes)
            made += len(changes)
            start = tuple(out[made - 1].tolist())
        if made:
            yield out[:made]
        count = count - made if made == len(out) else 0
        made = 0


def objects(width: int, batches: Iterator[Array]) -> Iterator[Object]:
    """Yield the rows of the batches as tuples."""
    if not width:
        return (() for batch in batches for _ in batch)
    blocks = (in_tuples(as_values(batch.reshape(-1)), width) for batch in batches)
    return flatten(list(block) if tuples_must_be_ready() else block for block in blocks)
