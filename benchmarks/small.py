"""Small codes and other fixed costs. The unit is B, unless a row names another."""

from __future__ import annotations

import itertools
import pickle
import sys
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import Any

import combgen
from peer import Peer
from timing import COMBGEN, Work, command, costs, loop

# B, from a run that is as short as the work that it is compared with.
UNIT = loop(lambda: itertools.islice(itertools.combinations(range(24), 12), 30_000), 30_000)
K4 = list(itertools.combinations(range(4), 2))

# For each family, a code of about 20 objects: its parameters; its items, and the other parameters.
SMALL: dict[str, tuple[dict[str, Any], Any, dict[str, Any]]] = {
    "arrangements": ({"n": 5, "k": 2}, "abcde", {"k": 2}),
    "binary_trees": ({"n": 4}, "abcd", {}),
    "brgc": ({"n": 4}, "abcd", {}),
    "combinations": ({"n": 6, "k": 3}, "abcdef", {"k": 3}),
    "compositions": ({"parts": 4, "total": 3}, "abcd", {"total": 3}),
    "middle_levels": ({"n": 2}, "abcde", {}),
    "middle_levels_pull": ({"n": 2}, "abcde", {}),
    "mixed_radix": ({"radices": (2, 3, 4)}, ["ab", "cde", "fghi"], {}),
    "multiset_permutations": ({"counts": (3, 3)}, "aaabbb", {}),
    "permutations": ({"n": 4}, "abcd", {}),
    "set_partitions": ({"n": 4}, "abcd", {}),
    "spanning_trees": ({"edges": K4}, K4, {}),
    "subsets": ({"n": 6, "largest": 2}, "abcdef", {"largest": 2}),
}


def often(call: Callable[[], object], times: int = 40) -> Work:
    def work() -> int:
        for _ in range(times):
            call()
        return times

    return work


def listing(make: Callable[[], Any]) -> Work:
    return often(lambda: list(make()))


def making() -> None:
    costs("get combinations", often(lambda: combgen.get("combinations", n=6, k=3)), UNIT, 100)
    sizes = itertools.cycle(range(3, 10_000))
    anew = often(lambda: combgen.get("combinations", n=next(sizes), k=3))
    costs("get combinations, with new parameters each time", anew, UNIT, None)
    costs(
        "over combinations", often(lambda: combgen.over("abcdef", "combinations", k=3)), UNIT, None
    )
    for name, (params, items, others) in SMALL.items():
        costs(f"get and list {name}", listing(partial(combgen.get, name, **params)), UNIT, 400)
        over = partial(combgen.over, items, name, **others)
        costs(f"over and list {name}", listing(over), UNIT, 500)
    for name, (params, _, _) in SMALL.items():
        family = type(combgen.get(name, **params))  # called itself, it never gives a kept code
        costs(f"list {name}, made anew", listing(partial(family, **params)), UNIT, None)
    theirs = often(loop(partial(itertools.combinations, range(14), 7), 1))
    for title, make in [
        ("get", partial(combgen.get, "combinations", n=14, k=7)),
        ("over", partial(combgen.over, range(14), "combinations", k=7)),
    ]:
        name = f"{title} and loop over 3,432 combinations: times itertools"
        costs(name, often(loop(make, 1)), theirs, 1.5)


def using(code: Any) -> None:
    cursor, obj = code.cursor(), code.random(0)
    calls: dict[str, Callable[[], object]] = {
        "walk": code.walk,
        "seek and step": lambda: (cursor.seek(obj), cursor.move_next()),
        "split in 4": partial(combgen.split, code, 4),
        "restore": partial(combgen.restore, cursor.checkpoint()),
        "pickle a cursor": partial(pickle.dumps, cursor),
        "unpickle a cursor": partial(pickle.loads, pickle.dumps(cursor)),
        "random": code.random,
    }
    if isinstance(code, combgen.Ranked):
        calls["code[i]"] = lambda: code[7]
    for title, call in calls.items():
        costs(f"{title}, {code.name}", often(call), UNIT, None)


def through_numba() -> None:
    import numba

    @numba.njit
    def total(walk: Any) -> int:
        found = 0
        for change in walk.changes():
            found += change
        return found

    code = combgen.get("brgc", n=4)
    total(code.walk())
    costs("a new walk of 16 objects, through Numba", often(lambda: total(code.walk())), UNIT, 250)


def run(peer: Peer) -> None:
    making()
    if find_spec("numba"):
        through_numba()
    for name in ("combinations", "middle_levels"):
        using(combgen.get(name, **SMALL[name][0]))
    ours, python = (
        command(1, *COMBGEN, "count", "brgc", "--n", 4),
        command(1, sys.executable, "-c", ""),
    )
    costs("combgen count: times the start of Python", ours, python, None, repeat=3)
