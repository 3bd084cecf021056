"""Paths: the disjoint paths that cover two adjacent levels of a cube of even dimension."""

from __future__ import annotations

from typing import Literal

from combgen import Object, ObjectError, ParameterError, integer
from combgen_middle_levels.paper._lattice import LatticePath, Window
from combgen_middle_levels.paper._words import Bits, show, text, vertex

_P2 = (("10", "11", "01"),)
_FLIPPED_P4 = (("1100", "1110", "0110"), ("1010", "1011", "0011", "0111", "0101", "1101", "1001"))


def paths(
    n: int, k: int, x: Bits, direction: Literal["next", "prev"], flip: bool = False
) -> Object:
    """Return the neighbour of x on its path in Q_2n(k, k + 1). O(n).

    >>> paths(3, 3, "111000", "next")
    (1, 1, 1, 0, 0, 1)
    """
    n = integer("n", n, 1)
    k = integer("k", k, n, 2 * n - 1)
    x = vertex(x, 2 * n, k)
    if direction not in ("next", "prev"):
        raise ParameterError(f"direction must be 'next' or 'prev', not {direction!r}")

    def neighbour(y: Object, forward: bool) -> Object:
        i = position_to_flip(n, k, Window(LatticePath(y)), forward, flip)
        return (*y[:i], 1 - y[i], *y[i + 1 :])

    # Off the end of a path the recursion is undefined; a true edge also leads back.
    try:
        y = neighbour(x, direction == "next")
        if y.count(1) in (k, k + 1) and neighbour(y, direction != "next") == x:
            return y
    except ObjectError:
        pass
    raise ObjectError(f"{show(x)} has no {direction} vertex on a path in Q_{2 * n}({k}, {k + 1})")


def position_to_flip(n: int, k: int, x: Window, forward: bool, flip: bool) -> int:
    """Run Paths, and return the position in which its result differs from x.

    Every recursive call of the pseudocode is a tail call, so here it is one more turn
    of the loop. After `x.pop()`, x is the paper's x^-, and `last_two` its x^+.
    """
    while n > 1:
        if n == k == 2 and flip:
            last_two = x.pop()
            return _on_base_path(_FLIPPED_P4, x, x.ends() + last_two, forward)
        second_last, last = x.pop()
        match x.bit(second_last), x.bit(last):
            case a, b if k > n:
                k -= a + b
            case 1, 0:
                k = n - 1
            case 0, 0:
                if x.is_second():
                    return last
            case 0, 1:
                if x.is_first() or (forward and x.is_last()):
                    return second_last
                if not forward and x.is_second():
                    return last
                k, flip = n - 1, False
            case _:
                if x.is_first() if forward else x.is_last():
                    return second_last
                x.pi()
                x.rev()
                k, forward = n - 1, not forward
        n -= 1
    return _on_base_path(_P2, x, x.ends(), forward)


def _on_base_path(
    base: tuple[tuple[str, ...], ...], x: Window, positions: tuple[int, ...], forward: bool
) -> int:
    here = text(tuple(map(x.bit, positions)))
    for path in base:
        ordered = path if forward else path[::-1]
        if here in ordered[:-1]:
            there = ordered[ordered.index(here) + 1]
            return next(i for i, a, b in zip(positions, here, there, strict=True) if a != b)
    raise ObjectError("the path ends here")
