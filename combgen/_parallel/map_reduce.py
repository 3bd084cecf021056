"""Running a function over a whole code."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from functools import reduce
from typing import Any, TypeVar

from combgen._parallel import tasks
from combgen._parallel.journals.journal import map_reduce_task
from combgen._parallel.runners.workers import runner_for
from combgen._parallel.split import as_code_or_segment, checked_parts, warn_if_uncut
from combgen._protocols import Generator, Segment
from combgen._support.errors import ParameterError, WrongTypeError, brief
from combgen._support.files import PathLike

_T = TypeVar("_T")


def map_reduce(
    code: Generator | Segment,
    work: Callable[[Segment], _T],
    combine: Callable[[_T, _T], _T],
    *,
    jobs: int | None = None,
    executor: Any = None,
    parts: int | None = None,
    journal: PathLike | None = None,
    task: str | None = None,
    inputs: object = None,
    progress: bool = False,
) -> _T:
    """Call `work` on each segment of a code, and fold the results with `combine`.

    >>> import operator, combgen
    >>> code = combgen.get("middle_levels", n=5)
    >>> map_reduce(code, lambda segment: sum(x[0] for x in segment), operator.add)
    462

    Results are folded in the order of `split`, whichever finishes first. Ctrl-C or an exception
    in `work` stops the rest, and is raised here.

    Cost: beyond the work itself, a seek for each segment, and with `jobs` starting the processes.

    Args:
        code: The code to cut up.
        work: A function from a `Segment` to its result.
        combine: A function that makes one result of two.
        jobs: A number of local processes, or -1 for one on each usable core.
        executor: Instead of `jobs`, a `concurrent.futures.Executor` or a Dask client. With
            neither, the calling thread does the work.
        parts: The most segments to cut. By default up to 1,024, by the size of the code alone.
        journal: A file that keeps each result. The run can then be killed at any moment, and
            the same call goes on where it stopped.
        task: A name for the computation. A journal knows the code, the split, this name and
            `inputs`, but not `work`, so change the name when you change that.
        inputs: The data that `work` depends on: numbers, text, arrays, and tuples, lists, sets or
            dicts of them. A journal that was made with other inputs is refused.
        progress: Whether to show a bar on stderr.
    """
    code, runner = as_code_or_segment(code), runner_for(executor, jobs)
    for name, function in (("work", work), ("combine", combine)):
        if not callable(function):
            raise WrongTypeError(f"{name} must be a function, not {brief(function)}")
    if not isinstance(task, str | None):
        raise WrongTypeError(f"task must be a string, not {brief(task)}")
    if task == "":
        raise ParameterError("task must not be empty")
    wants_parts = any(option is not None for option in (jobs, executor, parts, journal))
    parts = checked_parts(code, tasks.default_parts(code) if parts is None else parts)
    with tasks.open_run(code, parts, map_reduce_task(task), journal, inputs) as (segments, log, _):
        if wants_parts:
            warn_if_uncut(code, parts, len(segments))
        with (
            tasks.progress_bar(progress, len(segments), " segments") as advance,
            closing(tasks.results(work, segments, runner, log, lambda _: advance(1))) as results,
        ):
            return reduce(combine, results)
