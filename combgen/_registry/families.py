"""Finding generators by name. A plugin is imported only when it is asked for."""

from __future__ import annotations

import functools
import inspect
import sys
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib.metadata import EntryPoint, distributions, entry_points
from typing import Any, NoReturn, TypeVar

import attrs

from combgen._contract.class_checks import check_class
from combgen._contract.rules import class_rules
from combgen._protocols import AnyCode
from combgen._registry.small_codes import kept_or_made
from combgen._support.errors import (
    CombgenError,
    ParameterError,
    PluginError,
    PluginWarning,
    UnknownNameError,
    WrongTypeError,
    brief,
    one_of,
)
from combgen._support.labelled import check_positional, is_series
from combgen._support.parameters import integer, is_tuple, parameters_of, tuples, type_name

GROUP = "combgen.generators"
_USE_OVER = ". For items of your own, use combgen.over(items, name, ...)"

_Class = TypeVar("_Class", bound=type)
_registered: dict[str, type] = {}
_loaded: dict[str, tuple[type, str, str]] = {}  # each class, its module and its name there


def available() -> list[str]:
    """Return the names of all families, sorted, without importing any.

    >>> "middle_levels" in available()
    True

    Cost: the first call reads the entry points of every installed package.
    """
    return sorted({*_installed(), *_registered})


def get(name: str, /, *stray: NoReturn, **params: Any) -> AnyCode:
    """Return the code of a family with these parameters.

    >>> get("middle_levels", n=3).count
    70

    Cost: importing the family, once, and checking the parameters. Nothing is listed. A small
    code of a built-in family may be the very object that an earlier call returned.

    Args:
        name: The family, one of `available()`.
        *stray: Nothing: parameters go by name, and items of your own go to `over`.
        **params: Its parameters. `help(code)` describes them, as does `combgen list NAME --help`.

    Raises:
        UnknownNameError: No family has this name.
        ParameterError: A parameter is missing, unknown or past its limit.
        PluginError: The family does not load.
    """
    if stray:
        raise WrongTypeError(f"get takes parameters by name, as in n=4{_USE_OVER}")
    cls = load(name)
    try:
        return make(cls, params)
    except ParameterError as error:
        fields = parameters_of(cls)
        if any(_holds_items(key, fields.get(key), value) for key, value in params.items()):
            raise type(error)(f"{error}{_USE_OVER}") from None
        raise


def _holds_items(key: str, field: attrs.Attribute[Any] | None, value: object) -> bool:
    """Tell whether an argument seems to be a user's own items, where numbers belong."""
    if field is None:
        return key in ("items", "iterable")
    if not isinstance(value, Iterable) or (
        isinstance(value, str) and not any(map(str.isalpha, value))
    ):
        return False
    if type_name(field).startswith("tuple[int") and isinstance(value, str | list | tuple):
        return any(isinstance(each, Iterable) for each in value)
    return type_name(field) == "int"


def make(cls: Any, params: dict[str, Any]) -> AnyCode:
    """Call a family's class, and turn every mistake into a ParameterError."""
    if class_rules(cls).reuse_small_codes:
        return kept_or_made(cls, params, _make)
    return _make(cls, params)


def _make(cls: Any, given: dict[str, Any]) -> AnyCode:
    name, readers, params = cls.name, _readers(cls), {}
    for key, value in given.items():
        if key not in readers:
            takes = one_of(readers) if readers else "none"
            text = f"{name} has no parameter {brief(key)}; it takes {takes}"
            remedy = class_rules(cls).remedies.get(key)
            raise ParameterError(f"{text}. {remedy}" if remedy else text)
        if is_series(value):
            check_positional(key, value)
        read = readers[key]
        params[key] = read(value) if read else value
    if len(params) < len(readers):
        for key, field in parameters_of(cls).items():
            if key not in params and field.default is attrs.NOTHING:
                raise ParameterError(f"{name} needs the parameter {key}")
    try:
        code: AnyCode = cls(**params)
    except CombgenError:
        raise
    except (TypeError, ValueError) as error:  # from a plugin's own validators
        raise ParameterError(f"{name}: {error.args[0] if error.args else error}") from error
    return code


@functools.lru_cache(maxsize=256)
def _readers(cls: type) -> dict[str, Callable[[Any], Any] | None]:
    """Return for each parameter what converts its value, unless the family sees to that."""
    readers: dict[str, Callable[[Any], Any] | None] = dict.fromkeys(parameters_of(cls))
    for key, field in parameters_of(cls).items():
        if field.converter is None and type_name(field) == "int":
            readers[key] = functools.partial(integer, key)
        elif field.converter is None and is_tuple(field):
            readers[key] = functools.partial(_as_tuples, key)
    return readers


def _as_tuples(name: str, value: Any) -> Any:
    check_positional(name, value)
    return tuples(value)


def register(cls: _Class) -> _Class:
    """Make a family available under `cls.name` in this process, and return it.

    Defining a class again, as a notebook cell does, replaces it.

    Cost: a look at the class. No code is made.

    Args:
        cls: A subclass of `Code` under `@attrs.frozen`.

    Raises:
        PluginError: The class is incomplete, or another family has its name.
    """
    name = _checked_name(cls, brief(cls))
    if is_installed(cls):
        return cls
    rivals = [entry.value for entry in _installed().get(name, [])]
    if name in _registered and _path(_registered[name]) != _path(cls):
        rivals.append(_path(_registered[name]))
    if rivals:
        raise PluginError(f"cannot register {_path(cls)}: {name!r} is taken by {rivals[0]}")
    _registered[name] = cls
    return cls


def load(name: str) -> type:
    """Return the class of a family, importing its plugin if need be."""
    if not isinstance(name, str) or not (name in _registered or name in _installed()):
        raise _unknown(name)
    if name in _registered:
        return _registered[name]
    if name in _loaded:
        cls, module, attribute = _loaded[name]
        current: object = getattr(sys.modules.get(module), attribute, None)
        if current is cls:  # it was not reloaded
            return cls
    return _load_entry(name)


def _load_entry(name: str) -> type:
    entry, *rivals = _installed()[name]
    if rivals:
        sources = " and ".join(_source(each) for each in (entry, *rivals))
        raise PluginError(f"{name!r} is claimed by {sources}; uninstall all but one")
    plugin = _Plugin(entry)
    try:
        cls: type = entry.load()
    except (Exception, SystemExit) as error:
        raise PluginError(f"{plugin} failed to load: {type(error).__name__}: {error}") from error
    if (own_name := _checked_name(cls, plugin)) != name:
        raise PluginError(f"{plugin} calls itself {own_name!r}; the two names must agree")
    _loaded[name] = cls, entry.module, entry.attr or ""
    return cls


def is_installed(cls: Any) -> bool:
    """Tell whether this class is the one that an entry point gives for its name."""
    try:
        return cls.name in _installed() and load(cls.name) is cls
    except PluginError:
        return False


@functools.cache
def _installed() -> dict[str, list[EntryPoint]]:
    found: dict[str, list[EntryPoint]] = {}
    for entry in _entry_points():
        claims = found.setdefault(entry.name, [])
        if all(entry.value != other.value for other in claims):
            claims.append(entry)
    return found


def _entry_points() -> list[EntryPoint]:
    """Python gives none at all if any package's are malformed. Then read them one by one."""
    with suppress(TypeError, ValueError):
        return list(entry_points(group=GROUP))
    found: list[EntryPoint] = []
    for package in distributions():
        try:
            found += package.entry_points.select(group=GROUP)
        except (TypeError, ValueError) as error:
            if isinstance(error, TypeError) and GROUP in str(package.read_text("entry_points.txt")):
                message = f"{package.name} has a malformed entry_points.txt, so it is not loaded"
                warnings.warn(message, PluginWarning, stacklevel=2)
    return found


class _Plugin:
    """What a message calls a plugin. Only a message pays for parsing its package's metadata."""

    def __init__(self, entry: EntryPoint) -> None:
        self.entry = entry

    def __str__(self) -> str:
        return f"plugin {self.entry.name!r} ({_source(self.entry)})"


def _checked_name(cls: object, what: object) -> str:
    if not (isinstance(cls, type) and hasattr(cls, "walker") and attrs.has(cls)):
        raise PluginError(f"{what} must be a subclass of combgen.Code under @attrs.frozen")
    if inspect.isabstract(cls):
        missing = sorted(getattr(cls, "__abstractmethods__", ()))
        raise PluginError(f"{what} does not define {', '.join(missing)}")
    name = getattr(cls, "name", None)
    if not isinstance(name, str) or not name:
        annotated = "name" in attrs.fields_dict(cls)
        cause = "; with an annotation, it is a parameter" if annotated else ""
        raise PluginError(f"{what} needs a class attribute `name` that is a string{cause}")
    check_class(cls, what)
    return name


def _unknown(name: object) -> UnknownNameError:
    from difflib import get_close_matches

    names = available()
    near = get_close_matches(name, names) if isinstance(name, str) else []
    hint = f"did you mean {one_of(near)}?" if near else f"installed: {', '.join(names) or 'none'}"
    return UnknownNameError(f"no generator is named {brief(name)}; {hint}")


def _path(cls: type) -> str:
    return f"{cls.__module__}:{cls.__qualname__}"


def _source(entry: EntryPoint) -> str:
    return f"{entry.value} from {entry.dist.name}" if entry.dist else entry.value
