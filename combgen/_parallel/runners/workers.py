"""Who does a run's tasks: the calling thread, local processes, an executor or a cluster."""

from __future__ import annotations

from collections.abc import Callable, Generator
from concurrent.futures import BrokenExecutor, Future
from contextlib import closing, suppress
from functools import partial
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from combgen._parallel.runners import stop_signal
from combgen._support.errors import ParameterError, WrongTypeError, brief
from combgen._support.parameters import integer

Task = Callable[[Any], Any]
Completed = Generator[tuple[int, Any], None, None]
# Given a task, its inputs by key and a window, it yields each key with its result as they come. At
# most `window` tasks are under way at once. An exception, or closing the generator, stops the rest.
Runner = Callable[[Task, dict[int, Any], int], Completed]


def runner_for(executor: Any, jobs: int | None = None) -> Runner:
    """Check a call's `executor` and `jobs`. Nothing is started yet."""
    if jobs is not None:
        if executor is not None:
            raise ParameterError("give jobs or executor, not both")
        jobs = integer("jobs", jobs)
        if jobs < 1 and jobs != -1:
            raise ParameterError(f"jobs must be at least 1, or -1 for all cores, not {brief(jobs)}")
        return partial(_in_processes, jobs)
    if executor is None:
        return _in_this_thread
    if hasattr(executor, "get_executor"):
        return partial(_on_cluster, executor, {})
    if type(executor).__module__ == "distributed.cfexecutor":  # from `client.get_executor()`
        return partial(_on_cluster, executor._client, executor._kwargs)
    if not hasattr(executor, "submit"):
        raise WrongTypeError(
            f"executor must be an Executor or a Dask client, not {brief(executor)}"
        )
    return partial(_on_executor, executor)


def _in_this_thread(task: Task, inputs: dict[int, Any], window: int) -> Completed:
    for key, item in inputs.items():
        yield key, task(item)


def _in_processes(jobs: int, task: Task, inputs: dict[int, Any], window: int) -> Completed:
    from combgen._parallel.runners import cores, pool

    size = cores.usable() if jobs == -1 else jobs
    if size == 1 or not inputs:
        yield from _in_this_thread(task, inputs, window)
        return
    signal, size = stop_signal.new_signal(), min(size, len(inputs))
    with pool.processes(size, partial(stop_signal.stoppable, signal, task), inputs) as submit:
        # Nothing is cancelled, so only a few may wait in line.
        window = min(window, 4 * size)
        stop = partial(stop_signal.send, signal)
        with closing(_as_completed(submit, inputs, window, stop)) as completed:
            for key, outcome in completed:
                yield key, outcome.get()


def _on_executor(executor: Any, task: Task, inputs: dict[int, Any], window: int) -> Completed:
    signal = stop_signal.new_signal()
    task = partial(stop_signal.stoppable, signal, task)
    unfinished: list[Future[Any]] = []
    try:
        yield from _as_completed(
            lambda key: executor.submit(task, inputs[key]), inputs, window, unfinished.extend
        )
    except BrokenExecutor:
        # It fails them itself, and before Python 3.12 trips on a cancelled one.
        stop_signal.send(signal, unfinished)
        raise
    except BaseException as error:
        if unfinished or not isinstance(error, GeneratorExit):  # else the run is complete
            stop_signal.send(signal, [future for future in unfinished if not future.cancel()])
        raise


def _on_cluster(
    client: Any, options: dict[str, Any], task: Task, inputs: dict[int, Any], window: int
) -> Completed:
    """Use a Dask client's own futures, with `options` for its `submit`. If a result is lost with
    its worker, they wait for it to be made again. Those of `get_executor()` can fail instead."""
    from combgen._parallel.runners import dask_runner

    signal, monitor = stop_signal.new_signal(), dask_runner.Monitor(client)
    call_for = dask_runner.wrap(partial(stop_signal.stoppable, signal, task))

    def submit(key: int) -> Any:
        return client.submit(*call_for(inputs[key]), **{**options, "pure": False})

    stop = partial(dask_runner.stop, client, signal)
    try:
        with closing(_as_completed(submit, inputs, window, stop, monitor.poll)) as completed:
            for key, outcome in completed:
                yield key, dask_runner.unwrap(outcome)
    except dask_runner.TaskError as error:
        error.args[0].get()
    except Exception:
        monitor.check()  # Dask fails in many ways when its scheduler goes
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
