"""The base class of every family."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Set
from functools import cached_property, partial
from random import Random
from typing import Any, ClassVar

from combgen._arrays import dtype_for, empty_changes, rows_per_block
from combgen._checkpoints import reduce_code
from combgen._codes import listing
from combgen._codes.forms import as_entries, format_entries, parse_entries
from combgen._codes.landmarks import LandmarkFinder, WalkerUntil
from combgen._codes.stepping import StepWalker
from combgen._cursor.cursor import TapeCursor
from combgen._cursor.values import as_values
from combgen._errors import ObjectError, PluginError, brief, shorten
from combgen._numpy import np
from combgen._parameters import integer, parameters_of
from combgen._protocols import Array, Change, Cursor, Object, ObjectLike, Walker

# Each fast hook, and the rules that it stands in for. A class that changes one of the rules
# does not inherit the hook, which knows nothing of the change.
_SHORTCUTS = {
    "replay": {"mutate"},
    "screen": {"flaw", "change_between", "is_step"},
    "fingerprint": {"flaw", "change_between", "keys"},
    "walkers_until": {"walker", "landmark"},
    "successor": {"walker", "flaw"},
    "predecessor": {"walker", "flaw"},
}


class Code(ABC):
    """A `combgen.Generator`, built from the rules that a subclass supplies.

    A subclass is an `attrs.frozen` class whose fields are its parameters. It says
    which objects exist, what a change is, and in which order the objects come. Its
    hooks get only members, as tuples of ints: the framework checks users' input.
    """

    name: ClassVar[str]

    # Hooks: the objects

    @property
    @abstractmethod
    def width(self) -> int:
        """The number of entries in an object."""

    @property
    @abstractmethod
    def alphabet(self) -> int:
        """One more than the largest entry that an object can have."""

    @property
    @abstractmethod
    def count(self) -> int:
        """The exact number of objects."""

    @property
    @abstractmethod
    def first(self) -> Object:
        """The object that the listing starts with."""

    @property
    def last(self) -> Object:
        """The object that the listing ends with. By default it is found by a cursor."""
        cursor = self.cursor()
        cursor.advance(-1 if self.cyclic else self.count)
        return cursor.current

    @property
    def cyclic(self) -> bool:
        """Whether one more step leads from the last object to the first."""
        return False

    @abstractmethod
    def flaw(self, obj: Object) -> str | None:
        """Say why `width` entries of the alphabet are no member, or return None.

        The answer follows the object in a message: "has 2 ones, not 3 or 4".
        """

    def sample(self, rng: Random) -> Object | None:
        """Return a uniformly random object, or None if only a walk can find one."""
        return None

    # Hooks: the changes

    @property
    def change_shape(self) -> tuple[int, ...]:
        """() if a change is an int, (2,) if it is a pair."""
        return ()

    @abstractmethod
    def mutate(self, state: list[int], change: Change) -> None:
        """Make a change to an object in place."""

    @abstractmethod
    def change_between(self, a: Object, b: Object) -> Change | None:
        """Return the change that makes `b` of `a`, or None if no one step does."""

    def invert(self, changes: Array) -> Array:
        """Return the change that undoes each of these. By default it is the same."""
        return changes

    def replay(self, start: Object, changes: Array) -> Array:
        """Return the object after each change, as rows. Override it for speed."""
        state, rows = list(start), []
        for change in as_values(changes):
            self.mutate(state, change)
            rows.append(state.copy())
        return np.array(rows, self.dtype).reshape(len(changes), self.width)

    # Hooks: the order. Each is built on the one before; override any one.

    def after(self, obj: Object) -> Object | None:
        """Return the next object, or None at the end of a code that is not cyclic."""
        raise PluginError(f"{self.name} must define after, steps or walker")

    def before(self, obj: Object) -> Object | None:
        """Return the previous object. By default this searches from `first`."""
        if obj == self.first and not self.cyclic:
            return None
        previous = self.first
        for _ in range(self.count):
            following = self.after(previous)
            if following == obj:
                return previous
            previous = following or previous
        raise PluginError(f"{self} never reaches {self._show(obj)}")

    def steps(self, start: Object, backward: bool) -> Iterator[Change]:
        """Yield the changes from `start` to an end, or round and round a cyclic code."""
        rule = self.before if backward else self.after
        while self.width and (following := rule(start)) is not None:
            change = self.change_between(start, following)
            if change is None:
                raise PluginError(
                    f"{self} goes from {self._show(start)} to {self._show(following)}, "
                    "which is not a legal step"
                )
            yield change
            start = following

    def walker(self, start: Object, backward: bool) -> Walker:
        """Return a walker that rests on `start`."""
        return StepWalker(self, start, self.steps(start, backward))

    # Hooks: faster ways to split and verify. All have defaults.

    def landmark(self, rng: Random) -> Object | None:
        """Return a random object at which to cut a code that has no ranks."""
        return self.sample(rng)

    def walkers_until(self, landmarks: Set[Object]) -> Callable[[Object], Walker]:
        """Return a maker of forward walkers that end on the first landmark they step to."""
        return partial(WalkerUntil, LandmarkFinder(self, landmarks))

    def screen(self, rows: Array) -> Array:
        """Tell for each row whether it is a member, one legal step from the row before.

        There is at least one row, and all entries are in the alphabet.
        """
        objects = list(map(tuple, rows.tolist()))
        good = np.zeros(len(objects), bool)
        for i, obj in enumerate(objects):
            if self.flaw(obj) or (i and self.change_between(objects[i - 1], obj) is None):
                break
            good[i] = True
        return good

    @property
    def key_count(self) -> int | None:
        """A bound on `keys`, if they are integers. If it is `count`, there is a fingerprint."""
        return None

    def keys(self, rows: Array) -> Array:
        """Return a key for each member, different for different members."""
        padded = np.zeros((len(rows), self.width + 1), self.dtype)  # never of size 0
        padded[:, :-1] = rows
        return padded.view(f"V{padded.strides[0]}")[:, 0]

    def fingerprint(
        self, start: Object, changes: Array, tables: Array
    ) -> tuple[int, Object] | None:
        """Check some steps in a compiled loop; return their fingerprint and the last object.

        Each key is cut into three fields, lowest first, that index the rows of `tables`.
        The fingerprint sums the product of the three entries modulo 2**31 - 1. None leaves
        the steps to the framework, and is the answer if one of them is illegal.
        """
        return None

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        for shortcut, rules in _SHORTCUTS.items():
            if shortcut not in vars(cls) and vars(cls).keys() & rules:
                setattr(cls, shortcut, getattr(Code, shortcut))

    @classmethod
    def status(cls) -> str:
        """Return what `combgen plugins` should add about this installation."""
        return ""

    # Built on the hooks. `combgen.Generator` documents most of these.

    @property
    def params(self) -> dict[str, Any]:
        return {key: getattr(self, field.name) for key, field in parameters_of(type(self)).items()}

    @cached_property
    def dtype(self) -> str:
        """The NumPy type of a batch of objects."""
        return dtype_for(self.alphabet - 1)

    @cached_property
    def change_dtype(self) -> str:
        """The NumPy type of a batch of changes."""
        return dtype_for(max(self.width, self.alphabet) - 1)

    def coerce(self, obj: ObjectLike) -> Object:
        """Return an object in any accepted form as a tuple, or raise ObjectError."""
        if isinstance(obj, str):
            return self.parse(obj)
        entries = as_entries(obj)
        if entries is None:
            raise ObjectError(f"{brief(obj)} is no sequence of integers, so it is not in {self}")
        return self._member(entries)

    def parse(self, text: str) -> Object:
        if not isinstance(text, str):
            raise ObjectError(f"parse needs a str, not {brief(text)}")
        return self._member(parse_entries(text, self.width, self.alphabet))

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

    def __iter__(self) -> Iterator[Object]:
        return listing.objects(self.width, self.batches(rows_per_block(self.width)))

    def batches(self, size: int) -> Iterator[Array]:
        size, walker = integer("size", size, 1), self.walker(self.first, False)
        return listing.batches(self, self.first, walker, size, self.count)

    def change_batches(self, size: int) -> Iterator[Array]:
        size, walker = integer("size", size, 1), self.walker(self.first, False)
        return listing.change_batches(self, walker, size, self.count - 1)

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

    def random(self, seed: int | None = None) -> Object:
        rng = Random(None if seed is None else integer("seed", seed))
        obj = self.sample(rng)
        if obj is None:
            cursor = self.cursor()
            cursor.advance(rng.randrange(self.count))
            return cursor.current
        return obj

    def __reduce__(self) -> tuple[Any, ...]:
        return reduce_code(self)

    def __str__(self) -> str:
        fields = parameters_of(type(self))
        given = (item for item in self.params.items() if item[1] != fields[item[0]].default)
        return f"{self.name}({', '.join(f'{key}={shorten(brief(value))}' for key, value in given)})"

    _entry_noun: ClassVar[tuple[str, str]] = ("entry", "entries")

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
