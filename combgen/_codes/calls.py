"""What users call on a code, built on its family's hooks."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Set
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, SupportsIndex, overload

from combgen._codes import long_walks
from combgen._contract.class_checks import check_class
from combgen._contract.family import FamilyMixin
from combgen._cursor.stepping.changes import Form
from combgen._cursor.stepping.state import is_plain
from combgen._cursor.tape_cursor import TapeCursor
from combgen._cursor.walking.laps import OneLap
from combgen._cursor.walking.walkers import Limited
from combgen._protocols import (
    Array,
    Change,
    Cursor,
    DType,
    Generator,
    Object,
    ObjectLike,
    Ranked,
    Seed,
    Segment,
    Walker,
)
from combgen._protocols.docstrings import document
from combgen._registry.checkpoints import reduce_code
from combgen._segments import indexes, iterators, segment
from combgen._support.arrays import dtype_for, empty_changes
from combgen._support.errors import (
    ObjectError,
    PluginWarning,
    WrongTypeError,
    brief,
    refuse_in_numba,
    shorten,
)
from combgen._support.parameters import integer, parameters_of
from combgen._support.seeds import as_random
from combgen._support.text import as_entries, format_entries, parse_entries

_USE_AN_INDEX = "combgen.RankIndex.build(code) walks it once, and then has ranks and indexes"


class Calls(FamilyMixin):
    """The part of `Code` that is the same for every family. `combgen.Generator` documents it."""

    if not TYPE_CHECKING:  # a family's signature is that of its __init__

        def __new__(cls, *args, **kwargs):
            for mistake in check_class(cls, cls.__name__):
                warnings.warn(mistake, PluginWarning, stacklevel=2)
            return super().__new__(cls)

        def __getattr__(self, name):
            refuse_in_numba(self, name, "a code: pass its .walk() as an argument")
            if name in ("rank", "unrank") and not hasattr(type(self), name):
                raise AttributeError(f"{type(self).__name__} has no {name}: {_USE_AN_INDEX}")
            return object.__getattribute__(self, name)  # for its own error, or a property's

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        document(cls, Generator, Ranked, *cls.__mro__)

    @property
    def params(self) -> dict[str, Any]:
        return {key: getattr(self, field.name) for key, field in parameters_of(type(self)).items()}

    @cached_property
    def dtype(self) -> str:
        return dtype_for(self.alphabet - 1)

    @cached_property
    def change_dtype(self) -> str:
        return dtype_for(max(self.width, self.alphabet) - 1)

    @cached_property
    def _change_form(self) -> Form:
        return Form(self)

    def coerce(self, obj: ObjectLike) -> Object:
        """Return an object in any accepted form as a tuple, or raise ObjectError."""
        if type(obj) is tuple and is_plain(obj, self.width, self.alphabet) and not self.flaw(obj):
            return obj
        if isinstance(obj, str):
            return self.parse(obj)
        entries = as_entries(obj)
        if entries is None and isinstance(obj, Set):
            entries = as_entries(list(obj))
            entries = None if entries is None else self._entries_of_set(tuple(sorted(entries)))
        if entries is None:
            raise ObjectError(f"{brief(obj)} is no sequence of integers, so it is not in {self}")
        return self._member(entries)

    def parse(self, text: str) -> Object:
        if not isinstance(text, str):
            raise ObjectError(f"parse needs a str, not {brief(text)}")
        return self._member(self._entries_in(text))

    def format(self, obj: ObjectLike) -> str:
        return format_entries(self.coerce(obj), self.alphabet)

    def __contains__(self, obj: Any) -> bool:
        try:
            self.coerce(obj)
        except ObjectError:
            return False
        return True

    def cursor(self, start: ObjectLike | None = None) -> Cursor:
        return TapeCursor(self, self.first if start is None else self.coerce(start))

    def walk(self) -> Cursor:
        return TapeCursor(self, self.first, 0, self)

    def __iter__(self) -> Iterator[Object]:
        return iterators.objects(self, self)

    def __reversed__(self) -> Iterator[Object]:
        if self._ruleset.searches_back:
            return iterators.backwards_in_blocks(self.walk())
        last = self.last

        def back(obj: Object, steps: int) -> Walker:
            return OneLap(self, self.walker(obj, True), last, steps)

        return iterators.objects(self, iterators.Backwards(last, back))

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> int:
        if count := self._ruleset.short_count:
            return count
        indexes.as_length(self, self._ruleset.count_at_least)
        if not self.count_is_quick:
            raise WrongTypeError(
                f"{self} may be slow to count, so it has no len(): use .count, "
                "or set `count_is_quick = True` in its class"
            )
        return indexes.as_length(self, self.count)

    @overload
    def __getitem__(self, key: Array | list[int]) -> Array: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self, key: SupportsIndex) -> Object: ...
    @overload
    def __getitem__(self, key: slice) -> Segment: ...
    def __getitem__(self, key: Any) -> Array | Object | Segment:
        if not hasattr(self, "unrank"):
            raise WrongTypeError(f"{self} has no ranks, so it takes no index: {_USE_AN_INDEX}")
        return segment.item(self, self.count, self.unrank, key)

    def __array__(self, dtype: DType = None, copy: bool | None = None) -> Array:
        return iterators.as_array(self, self, self._ruleset.count_up_to, dtype, copy)

    def batches(self, size: int, *, dtype: DType = None) -> Iterator[Array]:
        size = integer("size", size, 1)
        return iterators.batches(self, self.first, self._onward(self.first, 0), size, dtype)

    def change_batches(self, size: int, *, dtype: DType = None) -> Iterator[Array]:
        size = integer("size", size, 1)
        return iterators.change_batches(self, self._onward(self.first, 0), size, dtype)

    def _onward(self, obj: Object, steps: int) -> Walker:
        if count := self._ruleset.short_count:
            return Limited(self, self.walker(obj, False), count - 1 - steps)
        return OneLap(self, self.walker(obj, False), self.first, steps)

    def successor(self, obj: ObjectLike) -> Object | None:
        return self._neighbour(obj, backward=False)

    def predecessor(self, obj: ObjectLike) -> Object | None:
        return self._neighbour(obj, backward=True)

    def apply(self, obj: ObjectLike, change: Change) -> Object:
        start = self.coerce(obj)
        parts = as_entries(change if self.change_shape else [change])
        if parts and len(parts) == (self.change_shape or (1,))[0]:
            change, state = parts if self.change_shape else parts[0], list(start)
            try:
                self.mutate(state, change)
            except (LookupError, ValueError):
                pass
            else:
                result = tuple(state)
                if result in self and self.change_between(start, result) == change:
                    return result
        raise ObjectError(f"{brief(change)} is not a step of {self} from {self._show(start)}")

    def random(self, seed: Seed = None) -> Object:
        rng = as_random(seed)
        obj = self.sample(rng)
        if obj is None:
            least = self._ruleset.count_at_least
            count = least if least > long_walks.MOST_STEPS else self.count
            return tuple(long_walks.walk(self, "random", count, rng.randrange(count)).current)
        return obj

    def __reduce__(self) -> tuple[Any, ...]:
        return reduce_code(self)

    def __str__(self) -> str:
        fields = parameters_of(type(self))
        given = (item for item in self.params.items() if item[1] != fields[item[0]].default)
        return f"{self.name}({', '.join(f'{key}={shorten(brief(value))}' for key, value in given)})"

    _entry_noun: ClassVar[tuple[str, str]] = ("entry", "entries")

    def _entries_in(self, text: str) -> Object:
        return parse_entries(text, self.width, self.alphabet)

    def _entries_of_set(self, elements: Object) -> Object:
        """Return the object that a set stands for, given its elements in ascending order."""
        raise ObjectError(
            f"{brief(set(elements))} is a set, but order matters in {self}: give a tuple or a list"
        )

    def _member(self, obj: Object) -> Object:
        if len(obj) != self.width:
            noun = self._entry_noun[len(obj) != 1]
            raise ObjectError(f"{self._show(obj)} has {len(obj)} {noun}; {self} needs {self.width}")
        entries = set(obj)
        if entries and not 0 <= min(entries) <= max(entries) < self.alphabet:
            stray = next(entry for entry in obj if not 0 <= entry < self.alphabet)
            raise ObjectError(
                f"{self._show(obj)} holds {brief(stray)}; "
                f"{self} allows only 0 to {self.alphabet - 1}"
            )
        if flaw := self.flaw(obj):
            raise ObjectError(f"{self._show(obj)} {flaw}, so it is not in {self}")
        return obj

    def _show(self, obj: Object) -> str:
        """Return the text form of any tuple of ints, cut to fit a message."""
        if obj and min(obj) >= 0 and max(obj) < max(self.alphabet, 10):
            return shorten(format_entries(obj, self.alphabet))
        return brief(obj)

    def _neighbour(self, obj: ObjectLike, *, backward: bool) -> Object | None:
        walker = self.walker(self.coerce(obj), backward)
        return walker.current() if walker.fill(empty_changes(self, 1)) else None


document(Calls, Generator)
