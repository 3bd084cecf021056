"""Checking that a generator's own output is a complete Gray code."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np

from combgen._codes.code import Code, as_code
from combgen._cursor.stepping.replay import checked
from combgen._cursor.walking import walkers
from combgen._parallel import tasks
from combgen._parallel.runners.workers import runner_for
from combgen._parallel.split import checked_parts, warn_if_uncut
from combgen._protocols import Array, Generator, Object
from combgen._segments.segment import Segment, walk_through
from combgen._support.arrays import rows_per_block
from combgen._support.errors import ObjectError, ParameterError, PluginError, TooLargeError
from combgen._support.files import PathLike
from combgen._verify import fingerprint
from combgen._verify.faults import first_fault
from combgen._verify.report import PRIME, Report
from combgen._verify.seen import Seen

SMALL = 1 << 24  # up to this many objects, the check is exact unless told otherwise


def verify(
    code: Generator,
    *,
    jobs: int | None = None,
    executor: Any = None,
    journal: PathLike | None = None,
    progress: bool = False,
    exact: bool | None = None,
    parts: int | None = None,
) -> Report:
    """Walk a whole code, and check that it visits each object once by legal steps.

    >>> import combgen
    >>> report = verify(combgen.get("middle_levels", n=5))
    >>> report.ok, report.count, report.method
    (True, 924, 'exact')

    The objects are worked out from the changes that the family puts out. A fault in the code is
    reported, not raised.

    Cost: `count` steps, and at most O(width) for each.

    Args:
        code: A code of at most 2**56 objects.
        jobs: As for `map_reduce`.
        executor: As for `map_reduce`.
        journal: As for `map_reduce`.
        progress: As for `map_reduce`.
        exact: True keeps a record of every object. False keeps a random checksum, the
            fingerprint, in constant memory. By default the check is exact up to 2**24 objects,
            and for a family that has no fingerprint.
        parts: The most segments to cut. By default it follows from the size and the method.
    """
    code, runner = as_code(code), runner_for(executor, jobs)
    seen = _record_for(code, exact)
    method: Literal["exact", "fingerprint"] = "exact" if seen else "fingerprint"
    wants_parts = any(option is not None for option in (jobs, executor, parts, journal))
    if parts is None:  # an exact check sends each segment's keys home, so they must be short
        parts = max(tasks.default_parts(code), min(code.count >> 21, 1 << 15) if seen else 1)
    parts = checked_parts(code, parts)
    with (
        tasks.open_run(code, parts, f"verify {method}", journal) as (segments, log, from_journal),
        tasks.progress_bar(progress, code.count - (not code.cyclic), " steps") as advance,
    ):
        if wants_parts:
            warn_if_uncut(code, parts, len(segments))
        seed = log.get_or_put("seed", partial(os.urandom, 16)) if log else os.urandom(16)
        tallies = tasks.results(
            partial(_tally, None if seen else seed),
            segments,
            runner,
            log,
            on_result=lambda tally: advance(tally[0]),
            window=16 if seen else None,
        )
        with closing(tallies):
            count, problem = _judge(code, segments, map(_Tally._make, tallies), seen, seed)
    return Report(
        subject=str(code),
        method=method,
        count=count,
        problem=problem,
        segments=len(segments),
        from_journal=from_journal,
    )


def _record_for(code: Code, exact: bool | None) -> Seen | None:
    tasks.check_walkable(code)
    possible = fingerprint.is_possible(code)
    if exact is None:
        exact = code.count <= SMALL or not possible
    if not exact:
        if not possible:
            raise ParameterError(f"{code} has no fingerprint; only an exact check is possible")
        return None
    seen = Seen(code)
    if not seen.fits:
        raise TooLargeError(f"an exact check of {code} needs {seen.full_size:,} bytes: too large")
    return seen


class _Tally(NamedTuple):
    """One segment's steps, the last of which leads to the next segment."""

    steps: int
    end: Object
    visits: Any  # the keys of the objects stepped to, or their fingerprint
    problem: str | None


def _tally(seed: bytes | None, segment: Segment) -> tuple[Any, ...]:
    """Walk a segment. The result is a plain tuple, which a journal can store."""
    code = as_code(segment.code)
    tables = fingerprint.tables(seed, code.key_count) if seed and code.key_count else None
    steps, obj, total, keys = 0, segment.first, 0, []
    try:
        walker, most = walk_through(segment)
        size = 1 << 17 if getattr(walker, "_slow", False) else 1 << 19  # a stop waits for a block
        for changes in walkers.blocks(code, walker, size, most):
            quick = None if tables is None else code.fingerprint(obj, changes, tables)
            if quick:
                steps, total, obj = steps + len(changes), total + quick[0], quick[1]
                continue
            for rows in _checked_objects(code, obj, changes):
                steps, obj = steps + len(rows), tuple(rows[-1].tolist())
                if tables is None:
                    keys.append(_compact(code, code.keys(rows)))
                else:
                    total += fingerprint.of_keys(code.keys(rows), tables)
    except (ObjectError, PluginError) as error:
        return steps, obj, None, str(error)
    return steps, obj, np.concatenate(keys) if keys else total, None


def _checked_objects(code: Code, start: Object, changes: Array) -> Iterator[Array]:
    """Yield the objects that the changes lead to, or raise ObjectError at a fault."""
    block = rows_per_block(code.width)
    for at in range(0, len(changes), block):
        part = changes[at : at + block]
        try:
            checked(code, part)  # a plugin's own replay may not
            rows = code.replay(start, part)
        except (LookupError, ValueError, OverflowError) as error:
            raise ObjectError(f"after {code._show(start)} comes an illegal step: {error}") from None
        if fault := first_fault(code, np.vstack((np.array(start, rows.dtype), rows))):
            raise ObjectError(fault[1])
        yield rows
        start = tuple(rows[-1].tolist())


def _compact(code: Code, keys: Array) -> Array:
    return keys.astype(np.uint32) if code.key_count and code.key_count <= 1 << 32 else keys


def _judge(
    code: Code, segments: list[Segment], tallies: Iterator[_Tally], seen: Seen | None, seed: bytes
) -> tuple[int, str | None]:
    """Return the number of objects visited, and the first problem if there is one."""
    # No step leads to the first object of a code that is not cyclic.
    unreached = code.keys(np.array([code.first], code.dtype))[: 0 if code.cyclic else 1]
    count, total, links = len(unreached), 0, {}
    if seen:
        seen.add(unreached)
    for segment, tally in zip(segments, tallies, strict=True):
        count += tally.steps
        if tally.problem:
            return count, tally.problem
        links[segment.first] = tally.end if tally.steps else None
        if not seen:
            total += tally.visits
        elif tally.steps and (repeat := seen.add(tally.visits)) is not None:
            obj = _object_after(segment, repeat + 1)
            cause = "; should `cyclic` be true?" if obj == code.first and not code.cyclic else ""
            return count, f"{code._show(obj)} is repeated{cause}"
    if problem := _broken_link(code, links):
        return count, problem
    if count < code.count and code.cyclic:
        return count, (
            f"the cycle of the first object has {count:,} objects, but the count is "
            f"{code.count:,}: some are skipped, so there are several cycles or the count is wrong"
        )
    if count != code.count:
        cause = "some are skipped" if count < code.count else "some are repeated"
        return count, f"the walk visits {count:,} objects, but the count is {code.count:,}: {cause}"
    if not seen and code.key_count:
        tables = fingerprint.tables(seed, code.key_count)
        total += fingerprint.of_keys(unreached, tables)
        if total % PRIME != fingerprint.expected(code, tables):
            return count, "the fingerprint is wrong: an object is repeated, and another skipped"
    return count, None


def _object_after(segment: Segment, steps: int) -> Object:
    code, obj = as_code(segment.code), segment.first
    walker, _ = walk_through(segment)
    for changes in walkers.blocks(code, walker, rows_per_block(code.width), steps):
        obj = tuple(code.replay(obj, changes)[-1].tolist())
    return obj


def _broken_link(code: Code, links: dict[Object, Object | None]) -> str | None:
    """Follow the segments from the first, and say how they fail to make one listing."""
    here: Object | None = code.first
    unvisited = dict(links)
    while here is not None and here in unvisited:
        here = unvisited.pop(here)
    if here in links and (here != code.first or not code.cyclic):
        return f"{code._show(here or ())} is repeated"
    if unvisited:
        skipped = code._show(next(iter(unvisited)))
        if code.cyclic and set(links.values()) == set(links):
            return f"there are several cycles: from the first object, {skipped} is skipped"
        return f"the walk is not in one piece: from the first object, {skipped} is skipped"
    if code.cyclic and here != code.first:
        return "the walk does not return to the first object"
    return None
