"""Who does a run's tasks: the calling thread, local processes, an executor or a cluster."""

from __future__ import annotations

from collections.abc import Callable, Generator
from concurrent.futures import BrokenExecutor, Future
from contextlib import closing, suppress
from functools import partial
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any, Protocol

import attrs

from combgen._parallel.runners import stop_signal
from combgen._support.errors import ParameterError, WrongTypeError, brief
from combgen._support.parameters import integer

Task = Callable[[Any], Any]
Completed = Generator[tuple[int, Any], None, None]


class Workers(Protocol):
    def run(self, task: Task, inputs: dict[int, Any], window: int) -> Completed:
        """Yield each key with its result, as they come, with at most `window` under way.

        An exception, or closing the generator, stops the rest.
        """


def workers_for(executor: Any, jobs: int | None = None) -> Workers:
    """Check a call's `executor` and `jobs`. Nothing is started yet."""
    if jobs is not None:
        if executor is not None:
            raise ParameterError("give jobs or executor, not both")
        jobs = integer("jobs", jobs)
        if jobs < 1 and jobs != -1:
            raise ParameterError(f"jobs must be at least 1, or -1 for all cores, not {brief(jobs)}")
        return _Processes(jobs)
    if executor is None:
        return _Caller()
    if hasattr(executor, "get_executor"):
        return _Cluster(executor)
    if type(executor).__module__ == "distributed.cfexecutor":  # from `client.get_executor()`
        return _Cluster(executor._client, executor._kwargs)
    if not hasattr(executor, "submit"):
        raise WrongTypeError(
            f"executor must be an Executor or a Dask client, not {brief(executor)}"
        )
    return _Executor(executor)


class _Caller:
    def run(self, task: Task, inputs: dict[int, Any], window: int) -> Completed:
        for key, item in inputs.items():
            yield key, task(item)


@attrs.frozen
class _Processes:
    jobs: int

    def run(self, task: Task, inputs: dict[int, Any], window: int) -> Completed:
        from combgen._parallel.runners import cores, pool

        size = cores.usable() if self.jobs == -1 else self.jobs
        if size == 1 or not inputs:
            yield from _Caller().run(task, inputs, window)
            return
        signal, size = stop_signal.new_signal(), min(size, len(inputs))
        with pool.processes(size, partial(stop_signal.stoppable, signal, task), inputs) as submit:
            # Nothing is cancelled, so only a few may wait in line.
            window = min(window, 4 * size)
            stop = partial(stop_signal.send, signal)
            with closing(_as_completed(submit, inputs, window, stop)) as completed:
                for key, outcome in completed:
                    yield key, outcome.get()


@attrs.frozen
class _Executor:
    executor: Any

    def run(self, task: Task, inputs: dict[int, Any], window: int) -> Completed:
        signal = stop_signal.new_signal()
        task = partial(stop_signal.stoppable, signal, task)
        unfinished: list[Future[Any]] = []
        try:
            yield from _as_completed(
                lambda key: self.executor.submit(task, inputs[key]),
                inputs,
                window,
                unfinished.extend,
            )
        except BrokenExecutor:
            # It fails them itself, and before Python 3.12 trips on a cancelled one.
            stop_signal.send(signal, unfinished)
            raise
        except BaseException as error:
            if unfinished or not isinstance(error, GeneratorExit):  # else the run is complete
                stop_signal.send(signal, [future for future in unfinished if not future.cancel()])
            raise


@attrs.frozen
class _Cluster:
    """A Dask client. Its own futures wait for a result that was lost with its worker to be
    made again. Those of its `get_executor()` can fail instead."""

    client: Any
    options: dict[str, Any] = attrs.Factory(dict)  # for `submit`

    def run(self, task: Task, inputs: dict[int, Any], window: int) -> Completed:
        from combgen._parallel.runners import dask_runner

        signal, watch = stop_signal.new_signal(), dask_runner.Watch(self.client)
        call_for = dask_runner.wrap(partial(stop_signal.stoppable, signal, task))

        def submit(key: int) -> Any:
            return self.client.submit(*call_for(inputs[key]), **{**self.options, "pure": False})

        stop = partial(dask_runner.stop, self.client, signal)
        try:
            with closing(_as_completed(submit, inputs, window, stop, watch.look)) as completed:
                for key, outcome in completed:
                    yield key, dask_runner.unwrap(outcome)
        except dask_runner.TaskError as error:
            error.args[0].get()
        except Exception:
            watch.check()  # Dask fails in many ways when its scheduler goes
            raise


def _as_completed(
    submit: Callable[[int], Future[Any]],
    inputs: dict[int, Any],
    window: int,
    stop: Callable[[list[Future[Any]]], object],
    while_waiting: Callable[[], None] = lambda: None,
) -> Completed:
    unsent = iter(inputs)
    running: dict[Future[Any], int] = {}
    done: SimpleQueue[Future[Any]] = SimpleQueue()
    try:
        while True:
            for key in islice(unsent, window - len(running)):
                future = submit(key)
                running[future] = key
                future.add_done_callback(done.put)
                if not done.empty():  # it may have failed, or be due for the journal
                    break
            if not running:
                return
            future = _next_of(done, while_waiting)
            yield running.pop(future), future.result()
    finally:
        if running:
            stop(list(running))


def _next_of(done: SimpleQueue[Future[Any]], while_waiting: Callable[[], None]) -> Future[Any]:
    while True:
        with suppress(Empty):
            return done.get(timeout=0.1)  # on Windows, Ctrl-C does not end a wait
        while_waiting()
