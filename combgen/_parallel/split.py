"""Cutting a code into segments: by rank where there is one, else at landmarks."""

from __future__ import annotations

import warnings
from itertools import pairwise
from random import Random
from typing import Any

from combgen._codes.code import Code, as_code
from combgen._protocols import Generator, interface
from combgen._segments.segment import Landmarks, Segment
from combgen._support.arrays import is_modest
from combgen._support.errors import ParameterError, PluginWarning, TooLargeError, brief
from combgen._support.lazy_numpy import np
from combgen._support.memory import physical_memory
from combgen._support.parameters import integer

MOST_PARTS = 1 << 20


def split(code: Generator | interface.Segment, parts: int) -> list[interface.Segment]:
    """Cut a code into at most `parts` segments, none empty, without walking it.

    >>> import combgen
    >>> [len(list(segment)) for segment in split(combgen.get("brgc", n=3), 3)]
    [2, 3, 3]

    A ranked code is cut evenly and in order. A `ClosedCode` is cut in order, and about evenly.
    Any other is cut at random landmarks, the same ones each time: the lengths vary widely, and
    only the first segment is known to be in its place.

    A segment can be cut again, evenly and in order. If its code has no ranks, that walks it.

    Cost: an unrank or a random object for each part.

    Args:
        code: The code or segment to cut.
        parts: The most segments wanted, up to 2**20.
    """
    whole = as_code_or_segment(code)
    parts = checked_parts(whole, parts)
    segments = cut(whole, parts)
    warn_if_uncut(whole, parts, len(segments))
    return [*segments]


def warn_if_uncut(code: Code | Segment, wanted: int, got: int) -> None:
    """Tell the user of a public call that a code could not be shared out."""
    if got == 1 < wanted and as_code(code).landmark(Random(0)) is None:
        warnings.warn(
            f"{code} cannot be cut, so it is one segment: give its family ranks, or a `sample` or "
            "`landmark` that finds objects",
            PluginWarning,
            stacklevel=3,
        )


def as_code_or_segment(code: object) -> Code | Segment:
    """Return a user's argument. A segment that runs to a landmark gets its length."""
    if isinstance(code, Segment):
        return Segment(code._code, code._first, code.count, code._check)
    return as_code(code)


def count_for_cutting(code: Code | Segment, most: int) -> int:
    """Return `count`, or, if that may be slow and is above `most`, some number above it."""
    if isinstance(code, Code) and code._ruleset.count_may_be_slow:
        return code._ruleset.count_up_to(most)
    return code.count


def checked_parts(code: Code | Segment, parts: int, name: str = "parts") -> int:
    parts = integer(name, parts, 1)
    parts = min(parts, count_for_cutting(code, min(parts, MOST_PARTS)))
    if parts > MOST_PARTS:
        raise ParameterError(f"{name} must be at most {MOST_PARTS:,}, not {brief(parts)}")
    if not is_modest(32 * parts, (code.width,)) and parts * code.width * 32 > physical_memory():
        raise TooLargeError(f"{parts:,} {name} of {code} are too large to hold")
    return parts


def cut(code: Any, parts: int) -> list[Segment]:
    """Cut a code or a segment. `parts` must have come from `checked_parts`."""
    if not isinstance(code, Segment) and not code._ruleset.is_ranked:
        return at_landmarks(landmarks_of(code, parts))
    ranks = pairwise(code.count * i // max(parts, 1) for i in range(parts + 1))
    if not isinstance(code, Segment):
        return [Segment(code, code.unrank(start), stop - start) for start, stop in ranks]
    found, rest = [], code
    for start, stop in ranks:
        # Each is found from the one before, so that a code without ranks is walked just once.
        found.append(rest[: stop - start])
        rest = rest[stop - start :]
    return found


def landmarks_of(code: Code, parts: int) -> Landmarks:
    return Landmarks(code, np.array(code._cut_objects(parts), code.dtype))


def at_landmarks(landmarks: Landmarks) -> list[Segment]:
    return [Segment(landmarks.code, first, landmarks) for first in landmarks.objects]
