"""Running a task on many inputs, with any executor and perhaps a journal."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, TypeVar

from combgen._codes.code import Code
from combgen._parallel.journals.inputs_digest import digest
from combgen._parallel.journals.journal import Journal, open_journal, resumed
from combgen._parallel.runners.workers import Runner
from combgen._parallel.split import at_landmarks, count_for_cutting, cut, landmarks_of
from combgen._registry.identity import describe
from combgen._segments.segment import Landmarks, Segment
from combgen._support.errors import ParameterError, brief
from combgen._support.files import PathLike

MOST_OBJECTS = 1 << 56

_In = TypeVar("_In")
_Out = TypeVar("_Out")


def check_walkable(code: Code) -> None:
    if (least := code._ruleset.count_at_least) > MOST_OBJECTS:  # `count` may be slow
        raise ParameterError(f"{code} has {brief(least)} objects or more: too many to walk")
    if code.count > MOST_OBJECTS:
        raise ParameterError(f"{code} has {brief(code.count)} objects: too many to walk")


def default_parts(code: Code | Segment) -> int:
    """Return many more parts than workers. It must depend on the code alone: results
    are folded part by part, and a journal holds the number."""
    count = count_for_cutting(code, 256 << 6)
    return max(1, min(count >> 6, 256), min(count >> 26, 1024))


@contextmanager
def open_run(
    code: Code | Segment, parts: int, task: str, path: PathLike | None, inputs: object = None
) -> Iterator[tuple[list[Segment], Journal | None, int]]:
    """Yield the segments, the journal if any, and how many are done, which goes to stderr too."""
    if path is None:
        yield segments_of(code, parts, None), None, 0
        return
    run = identity(code, task, parts)
    if inputs is not None:
        run["inputs"] = digest(inputs)
    with open_journal(path, run) as journal:
        segments = segments_of(code, parts, journal)
        done = sum(_key(i) in journal for i in range(len(segments)))
        if done:
            print(f"Resuming {os.fspath(path)}: {resumed(done, len(segments))}.", file=sys.stderr)
        yield segments, journal, done


def identity(code: Code | Segment, task: str, parts: int) -> dict[str, Any]:
    """Describe a run. A segment's ends go under "parts", a key that every release compares."""
    if isinstance(code, Segment):
        ends = {"parts": parts, "first": list(code._first), "count": code.count}
        return {**describe(code.code), "task": task, "parts": ends}
    return {**describe(code), "task": task, "parts": parts}


def segments_of(code: Code | Segment, parts: int, journal: Journal | None) -> list[Segment]:
    if isinstance(code, Segment):
        return cut(code, parts) or [code]  # only `work` knows the result for no objects
    if journal is None or code._ruleset.is_ranked:
        return cut(code, parts)
    rows = journal.get_or_put("landmarks", lambda: landmarks_of(code, parts).rows)
    return at_landmarks(Landmarks(code, rows))


def _key(i: int) -> str:
    return f"segment {i}"


def results(
    task: Callable[[_In], _Out],
    inputs: Sequence[_In],
    runner: Runner,
    journal: Journal | None = None,
    on_result: Callable[[_Out], object] = lambda result: None,
    window: int | None = None,
) -> Generator[_Out, None, None]:
    """Yield the result for each input, in the inputs' order.

    A result goes to the journal and to `on_result` as soon as it is there. At most
    `window` tasks are under way at once. Closing the generator stops the rest.
    """
    keys = [_key(i) for i in range(len(inputs))]
    todo = {i: item for i, item in enumerate(inputs) if journal is None or keys[i] not in journal}
    waiting: dict[int, _Out] = {}
    with closing(runner(task, todo, window or len(todo))) as completed:
        for turn, key in enumerate(keys):
            if journal is not None and turn not in todo:
                waiting[turn] = journal.get(key)
                on_result(waiting[turn])
            while turn not in waiting:
                i, waiting[i] = next(completed)
                if journal is not None:
                    journal.put(keys[i], waiting[i])
                on_result(waiting[i])
            yield waiting.pop(turn)
        if todo:
            next(completed, None)  # the run has ended well, which closing it would not say


@contextmanager
def progress_bar(shown: bool, total: int, unit: str) -> Iterator[Callable[[int], object]]:
    """Yield a function that moves the bar on."""
    if not shown:
        yield lambda amount: None
        return
    from tqdm.std import TqdmDefaultWriteLock, tqdm  # type: ignore[attr-defined]

    class Bar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0  # or a thread would outlive the run

    Bar.set_lock(TqdmDefaultWriteLock.th_lock)  # its whole lock would fix the start method
    # Segments differ widely in length, so the time left goes by the overall rate.
    with Bar(total=total, unit=unit, smoothing=0, miniters=1, unit_scale=total > 9999) as bar:
        yield bar.update
