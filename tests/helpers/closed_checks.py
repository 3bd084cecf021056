"""`prune` on a `ClosedCode` and on its segments, against a search of the expected listing."""

from random import Random

import combgen


def assert_prunes(code, expected, slow_end="first"):
    rng, way, done = Random(0), 1 if slow_end == "first" else -1, 0
    _search(code.walk(), expected, way, rng)
    for part in combgen.split(code, 3):
        _search(part.walk(), expected[done : done + part.count], way, rng)
        done += part.count


def _search(walk, listing, way, rng):
    """Prune at random positions, with a step now and then, until the listing is over."""
    positions, at = range(len(listing[0]))[::way], 0
    while True:
        if rng.random() < 0.3 and at + 1 < len(listing):
            at += 1
            assert walk.next() == listing[at]
        here, kept = listing[at], positions[: 1 + max(rng.choices(range(len(positions)), k=3))]
        while at < len(listing) and all(listing[at][i] == here[i] for i in kept):
            at += 1
        changed = walk.prune(kept[-1])
        if at == len(listing):
            assert (changed, walk.current) == (None, here)
            return
        assert walk.current == listing[at]
        assert changed == next(i for i in kept if listing[at][i] != here[i])
