"""What a task sends back from another process: a result or an error, which `get` hands over.

A pool or a cluster unpickles its messages where a failure breaks the pool, or ends the worker
without a word. So we give it bytes, and unpickle them where an error reaches the caller.
"""

from __future__ import annotations

import pickle
import traceback
from collections.abc import Callable
from typing import Any

import attrs

from combgen._parallel.runners import pickling
from combgen._support.errors import CombgenError, WrongTypeError


@attrs.frozen
class Result:
    """It is pickled only if it leaves its process, and a failure to do so waits for `get`."""

    value: object

    def get(self) -> Any:
        return self.value

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            return _Pickled, (pickling.dumps(self.value),)
        except Exception as error:
            problem = WrongTypeError(f"a result of work must be picklable: {error}")
            return Failure, (_Pickled(pickle.dumps(problem)),)


@attrs.frozen
class _Pickled:
    data: bytes

    def get(self) -> Any:
        try:
            return pickle.loads(self.data)
        except Exception as error:
            raise CombgenError(f"a result of work cannot be unpickled: {summary(error)}") from error


class WorkerError(Exception):
    """The traceback in a worker, which pickling drops."""


@attrs.frozen
class Failure:
    """An exception to raise in the caller."""

    error: Result
    traceback: str = ""

    def get(self) -> Any:
        cause = WorkerError("\n" + self.traceback.rstrip()) if self.traceback else None
        raise self.error.get() from cause


def result_of(task: Callable[..., Any], *arguments: object) -> Result | Failure:
    """Run a task. Whatever it raises is for the caller, even SystemExit."""
    try:
        return Result(task(*arguments))
    except BaseException as error:
        return Failure(Result(_picklable(error)), traceback.format_exc())


def _picklable(error: BaseException) -> BaseException:
    try:
        pickle.loads(pickling.dumps(error))
    except Exception:
        return CombgenError(f"work raised an exception that cannot be pickled: {summary(error)}")
    return error


def not_loaded(cause: str) -> CombgenError:
    remedy = "it needs the same combgen, plugins and modules as the caller"
    if "__main__" in cause:
        remedy = "that object is pickled by name, so move it from the script into a module"
    return CombgenError(f"a worker cannot load its task ({cause}); {remedy}")


def summary(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"
