"""Running tasks through a Dask client, without harming its workers or waiting in silence."""

from __future__ import annotations

import asyncio
import pickle
import sys
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from time import monotonic
from typing import Any

from combgen._parallel.runners import outcomes, pickling, stop_signal
from combgen._support.errors import CombgenError

SECONDS_BETWEEN_POLLS = 1.0
SECONDS_TO_ANSWER = 10.0
SECONDS_TO_STOP = 3.0


def wrap(task: Callable[[Any], Any]) -> Callable[[Any], tuple[Any, ...]]:
    """Return a function that turns an input into the arguments of `submit`."""

    def combgen_task(*pickles: bytes) -> Any:
        # Being local, this travels by value, so it runs even on a worker without combgen.
        try:
            run, item = map(pickle.loads, pickles)
        except (Exception, SystemExit) as error:
            return f"{type(error).__name__}: {error}"
        return run(item)

    run = pickling.dump_task(partial(_run, task))
    return lambda item: (combgen_task, run, pickling.dump_task(item))


class TaskError(Exception):
    """Carries a `Failure`. Dask may then retry the task, and sees no SystemExit to obey."""


def _run(task: Callable[[Any], Any], item: Any) -> outcomes.Result:
    outcome = outcomes.result_of(task, item)
    if isinstance(outcome, outcomes.Failure):
        raise TaskError(outcome)
    return outcome


def unwrap(outcome: Any) -> Any:
    """Return the result of a task from `wrap`, or raise."""
    if isinstance(outcome, str):
        raise outcomes.not_loaded(outcome)
    return outcome.get()


def stop(client: Any, signal: str, futures: list[Future[Any]]) -> None:
    if client.status == "running":
        with suppress(Exception):  # a lost cluster must not hide why the run ended
            client.cancel(futures)
            run = partial(
                client.run, stop_signal.flag, signal, on_error="ignore", asynchronous=True
            )
            client.sync(run, callback_timeout=SECONDS_TO_STOP)


class Monitor:
    """Polls the cluster while the caller waits, and never blocks."""

    def __init__(self, client: Any) -> None:
        if client.scheduler is None:
            raise CombgenError("the Dask client is closed")
        self._client = client
        self._where = f"the Dask scheduler at {client.scheduler.address}"
        self._question: Future[Any] | None = None
        self._asked = monotonic()
        self._said = ""

    def check(self) -> None:
        """Raise if the scheduler is gone. Dask may leave its futures pending for ever."""
        if self._client.status != "running":
            raise CombgenError(f"the connection to {self._where} was lost")

    def poll(self) -> None:
        """Check, and say on stderr if there is nobody to do the work."""
        self.check()
        waited = monotonic() - self._asked
        if self._question is None:
            if waited >= SECONDS_BETWEEN_POLLS:
                loop = self._client.loop.asyncio_loop
                self._question = asyncio.run_coroutine_threadsafe(self._problem(), loop)
                self._asked = monotonic()
        elif self._question.done():
            self._say(self._question.result())
            self._question = None
        elif waited >= SECONDS_TO_ANSWER:
            self._say("does not answer")

    async def _problem(self) -> str:
        try:
            workers = await self._client.scheduler.ncores()
        except Exception:
            return "does not answer"
        return "" if workers else "has no workers; start one with `dask worker ADDRESS`"

    def _say(self, problem: str) -> None:
        if problem and problem != self._said:
            print(f"Waiting: {self._where} {problem}.", file=sys.stderr)
        self._said = problem
