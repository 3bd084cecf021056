"""Sending tasks and results between processes.

A pool or a cluster unpickles its messages where a failure breaks the pool, or ends the worker
without a word. So we give it bytes, and unpickle them where an error reaches the caller.
"""

from __future__ import annotations

import io
import pickle
from typing import Any

import attrs
import cloudpickle

from combgen._support.errors import CombgenError, WrongTypeError


def packed(task: object, pickler: Any = cloudpickle.Pickler) -> bytes:
    file = io.BytesIO()
    try:
        pickler(file).dump(task)
    except (pickle.PicklingError, TypeError, ValueError, RuntimeError) as error:
        raise WrongTypeError(
            f"for other processes, the code, work and all that work refers to must be picklable: "
            f"{error}"
        ) from error
    return file.getvalue()


def not_loaded(cause: str) -> CombgenError:
    return CombgenError(
        f"a worker cannot load its task ({cause}); it needs the same combgen, plugins and modules "
        "as the caller"
    )


def named(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


@attrs.frozen
class Parcel:
    """A result. It is pickled only if it leaves its process, and a failure waits for `open`."""

    result: object

    def open(self) -> Any:
        return self.result

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            return _Pickled, (cloudpickle.dumps(self.result),)
        except Exception as error:
            return Failure, (WrongTypeError(f"a result of work must be picklable: {error}"),)


@attrs.frozen
class _Pickled:
    data: bytes

    def open(self) -> Any:
        try:
            return pickle.loads(self.data)
        except Exception as error:
            raise CombgenError(f"a result of work cannot be unpickled: {named(error)}") from error


@attrs.frozen
class Failure:
    """In place of a parcel: what to raise in the caller."""

    error: BaseException

    def open(self) -> Any:
        raise self.error


class WorkerError(Exception):
    """The traceback in a worker, which pickling drops."""


@attrs.frozen
class Raised:
    """In place of a parcel: an exception of `work`, itself in a parcel."""

    error: Parcel
    traceback: str

    def open(self) -> Any:
        raise self.error.open() from WorkerError("\n" + self.traceback.rstrip())
