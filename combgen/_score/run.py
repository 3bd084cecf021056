"""One call of a `Score`: who does its tasks, and where their results are kept."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from typing import Any, NamedTuple, TypeVar

from combgen._parallel import tasks
from combgen._parallel.journals.journal import Journal, open_journal
from combgen._parallel.runners import cores
from combgen._parallel.runners.workers import Runner, runner_for
from combgen._support.errors import ParameterError, brief
from combgen._support.files import PathLike

_T = TypeVar("_T")


class Run(NamedTuple):
    runner: Runner
    journal: Journal | None = None
    progress: bool = False
    is_shared: bool = False  # whether there is any reason to cut the work into tasks

    def map(self, work: Callable[[Any], _T], inputs: Sequence[Any]) -> Iterator[_T]:
        """Yield the result of each of the call's main tasks, in order."""
        with (
            tasks.progress_bar(self.progress, len(inputs), " tasks") as advance,
            closing(
                tasks.results(work, inputs, self.runner, self.journal, lambda _: advance(1), 64)
            ) as results,
        ):
            yield from results

    def aside(self) -> Run:
        """Return the run for work that comes before the main tasks."""
        return self._replace(journal=None, progress=False)

    def remember(self, key: str, make: Callable[[], _T]) -> _T:
        return make() if self.journal is None else self.journal.get_or_put(key, make)


@contextmanager
def running(
    identity: Callable[[], dict[str, Any]],
    jobs: int | None = None,
    executor: Any = None,
    journal: PathLike | None = None,
    progress: bool = False,
) -> Iterator[Run]:
    """The inner loops release the GIL, so `jobs` are threads."""
    runner, log = runner_for(executor, jobs), None
    with ExitStack() as stack:
        threads = cores.usable() if jobs == -1 else jobs or 1
        if threads > 1:
            runner = runner_for(stack.enter_context(ThreadPoolExecutor(threads)))
        if journal is not None:
            log = stack.enter_context(open_journal(journal, identity()))
        is_shared = threads > 1 or executor is not None or journal is not None or progress
        yield Run(runner, log, progress, is_shared)


def refuse_above(most: int, count: int, what: object) -> None:
    if count > most:
        raise ParameterError(
            f"{what} has {brief(count)} objects or more, so this would take years: "
            "docs/scores.md says what to use instead"
        )
