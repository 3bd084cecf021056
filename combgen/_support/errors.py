"""The errors, and how their messages show a value."""

import math
import reprlib
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class CombgenError(Exception):
    """The base of combgen's errors. A file that cannot be opened gives the usual `OSError`."""


class UnknownNameError(CombgenError, LookupError):
    """No family has this name. `available()` lists those that exist."""


class PluginError(CombgenError, ImportError):
    """A plugin does not load, shares its name, or breaks the plugin contract."""


class ParameterError(CombgenError, ValueError):
    """A family's parameter or a call's argument is not allowed.

    It is also a `TypeError` if the type is wrong, and a `MemoryError` if the result would not fit.
    """


class ObjectError(CombgenError, ValueError):
    """A value is no object of the code, or no change that applies to one."""


class FormatError(CombgenError, ValueError):
    """A checkpoint or a file is damaged, foreign, or from a later release."""


class MissingExtraError(CombgenError, ImportError):
    """An optional dependency is not installed."""


class WrongTypeError(ParameterError, TypeError):
    """An argument has the wrong type."""


class OutOfRangeError(ParameterError, IndexError):
    """No object has this index."""


class TooLargeError(ParameterError, MemoryError):
    """The result would not fit in memory."""


class PluginWarning(UserWarning):
    """A plugin breaks the contract, but may still do what is asked of it."""


def leaked_stop(code: object) -> PluginError:
    """Return what an iterator raises in place of a hook's StopIteration, which would end it."""
    return PluginError(f"a hook of {code} raised StopIteration")


def refuse_in_numba(
    value: object, attribute: str, what: str, error: type[Exception] = ValueError
) -> None:
    """For `__getattr__`: if Numba is asking for a value's type, give it an error to raise next.

    Numba quotes a ValueError in an error of its own, and its object mode still takes the value.
    """
    if attribute == "_numba_type_" and (numba := sys.modules.get("numba.extending")):

        def refuse(value: object, context: object) -> None:
            raise error(f"Numba cannot take {what}")

        numba.typeof_impl.register(type(value), refuse)


@contextmanager
def needs_extra(extra: str, feature: str) -> Iterator[None]:
    """Around an import: turn its failure into advice on how to install the extra."""
    try:
        yield
    except ImportError as error:
        raise MissingExtraError(
            f"{feature} needs the {extra} extra ({error}). Install it with: pip install "
            f'"combgen[{extra}]", or in a checkout: pip install ".[{extra}]"'
        ) from error


@contextmanager
def needs_compiler(feature: str) -> Iterator[None]:
    """Around the import of a module that exists only compiled."""
    try:
        yield
    except ImportError as error:
        raise MissingExtraError(
            f"{feature} needs combgen's compiled modules. Install a C compiler and Python's "
            "headers (python3-dev or python3-devel), or on Windows Microsoft's C++ Build Tools, "
            "then in a checkout: pip install --force-reinstall --no-deps --no-cache-dir ."
        ) from error


class _Brief(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        # repr() refuses an int of some thousand digits.
        if abs(x) < 10**30:
            return repr(x)
        return f"about {'-' if x < 0 else ''}10**{round(math.log10(abs(x)))}"


_brief = _Brief()
_brief.maxstring = _brief.maxother = 80
_brief.maxtuple = _brief.maxlist = 12


def brief(value: object) -> str:
    """Return a repr that fits in a message, however large the value."""
    return _brief.repr(value)


def shorten(text: str) -> str:
    """Cut the middle out of a text that is too long for a message."""
    return text if len(text) <= 80 else f"{text[:50]}...{text[-20:]}"


def one_of(choices: Iterable[str]) -> str:
    """Join choices as in "a, b or c"."""
    *others, last = choices
    return f"{', '.join(others)} or {last}" if others else last
