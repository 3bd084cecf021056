"""A scripted code for each kind of change that the cursor applies itself."""

from random import Random

import attrs
import numpy as np

import combgen


def flip(x, i):
    x[i] ^= 1


def adjacent_swap(x, i):
    x[i : i + 2] = x[i + 1], x[i]


def add(x, i, amount):
    x[i] += amount


def exchange(x, removed, added):
    x[:] = sorted({*x, added} - {removed})


def clear_and_set(x, cleared, set_):
    x[:] = [(bit and i != cleared) or i == set_ for i, bit in enumerate(x)]


def transfer(x, i, j):
    x[i], x[j] = x[i] - 1, x[j] + 1


def swap(x, i, j):
    x[i], x[j] = x[j], x[i]


def replace(x, place, old, new):
    x[:] = [new if i == place else old if entry == new else entry for i, entry in enumerate(x)]


def flips(x, i, j, k):
    x[:] = [bit ^ (place in (i, j, k)) for place, bit in enumerate(x)]


def adjacent_swaps(x, i, j):
    for place in (i, j)[: 1 + (j >= 0)]:
        adjacent_swap(x, place)


def swaps(x, i, j, k):
    swap(x, i, j)
    swap(x, j, j if k < 0 else k)


def any_two_swaps(rng, x):
    i, j, k = sorted(rng.sample(range(5), 3))
    return rng.choice([(i, j, k), (k, j, i), (i, k, -1)])


def any_swaps(rng, x):
    i = rng.randrange(4)
    return i, rng.choice([j for j in range(-1, 4) if j != i])


def any_flips(rng, x):
    return (*sorted(rng.sample(range(5), rng.randint(1, 3))), -1, -1)[:3]


def places(x, value):
    return [-1, *(i for i, entry in enumerate(x) if entry == value)]


def any_transfer(rng, x):
    i = rng.choice([i for i in range(5) if x[i]])
    return i, rng.choice([j for j in range(5) if j != i])


def any_addition(rng, x):
    i = rng.randrange(5)
    return i, rng.randrange(70_000) - x[i]


def any_replacement(rng, x):
    i = rng.randrange(5)
    return i, x[i], rng.choice([e for e in range(7) if e != x[i]])


def any_exchange(rng, x):
    return rng.choice(x), rng.choice([e for e in range(300) if e not in x])


# For each kind: its meaning, a start, the alphabet, and a random change from an object.
KINDS = {
    "flip": (flip, (0, 1, 0, 0, 1), 2, lambda rng, x: (rng.randrange(5),)),
    "adjacent swap": (adjacent_swap, (0, 1, 2, 3, 4), 5, lambda rng, x: (rng.randrange(4),)),
    "add": (add, (0, 1, 2, 3, 4), 70_000, any_addition),
    "exchange": (exchange, (0, 1, 2, 3, 4), 300, any_exchange),
    "clear and set": (
        clear_and_set,
        (0, 1, 0, 0, 1),
        2,
        lambda rng, x: (rng.choice(places(x, 1)), rng.choice(places(x, 0))),
    ),
    "transfer": (transfer, (0, 1, 2, 3, 4), 11, any_transfer),
    "swap": (swap, (0, 1, 1, 3, 4), 5, lambda rng, x: tuple(rng.sample(range(5), 2))),
    "replace": (replace, (0, 1, 2, 3, 4), 7, any_replacement),
    "flips": (flips, (0, 1, 0, 0, 1), 2, any_flips),
    "adjacent swaps": (adjacent_swaps, (0, 1, 2, 3, 4), 5, any_swaps),
    "swaps": (swaps, (0, 1, 2, 3, 4), 5, any_two_swaps),
}


def scripted(kind, changes, objects):
    """Return a code that puts out these changes and objects, forwards from its first."""
    meaning, start, size, _ = KINDS[kind]
    arity = meaning.__code__.co_argcount - 1

    class Script:
        def __init__(self, at):
            self.at = at

        def fill(self, out):
            part = changes[self.at : self.at + len(out)]
            out[: len(part)] = np.reshape(part, out[: len(part)].shape)
            self.at += len(part)
            return len(part)

        def current(self):
            return objects[self.at]

    @attrs.frozen
    class Scripted(combgen.Code):
        name, width, alphabet, count, first = "scripted", 5, size, len(objects), start
        change_kind, change_shape = kind, (arity,) * (arity > 1)
        count_at_least = count  # a random walk may come by its start
        mutate = change_between = None  # the cursor must do without them

        def flaw(self, obj):
            return None

        def walker(self, start, backward):
            return Script(objects.index(start))

    return Scripted()


def random_walk(kind, steps):
    meaning, start, _, draw = KINDS[kind]
    rng, changes, objects = Random(0), [], [start]
    for _ in range(steps):
        state = list(objects[-1])
        changes.append(draw(rng, state))
        meaning(state, *changes[-1])
        objects.append(tuple(map(int, state)))
    return changes, objects
