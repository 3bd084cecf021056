"""A cursor whose objects and changes are made of a user's items."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

from combgen._items.advice import OverItems
from combgen._items.translation import Translation
from combgen._protocols import AnyCode, Change
from combgen._registry import checkpoints
from combgen._support.errors import ParameterError, brief, shorten
from combgen._support.pickles import PICKLE_FORMAT, check_format, loader

Obj = TypeVar("Obj", covariant=True)


class ItemCursor(OverItems, Generic[Obj]):
    """A place in a code over items. It moves as a `combgen.Cursor` does, at the same costs.

    Where a change names an element it gives the item, and None for none. A place stays an int.
    """

    _instead = "a cursor of .code, the code of indexes"

    def __init__(self, translation: Translation, cursor: Any) -> None:
        self._translation, self._inner = translation, cursor._in_form(translation.cursor_form)
        self._cursor: ItemCursor[Obj] = self._inner  # the same, typed: its steps give items

    @property
    def code(self) -> AnyCode:
        """The code of indexes. Cost: O(1)."""
        return cast(AnyCode, self._translation.code)

    @property
    def current(self) -> Obj:
        """The object under the cursor. Cost: O(width)."""
        return self._cursor.current

    @property
    def steps(self) -> int:
        """Steps forwards less steps backwards since the last seek or prune. Cost: O(1)."""
        return self._cursor.steps

    def seek(self, obj: object) -> None:
        """Move to `obj`. Cost: `to_indexes`; the first step pays for the family's seek."""
        self._inner.seek(self._translation.read(obj))

    def prune(self, position: int) -> int | None:
        """Pass over the later objects that agree with this one from the slow end to `position`.

        It is `combgen.Cursor.prune`, so `position` and the result count the entries of the code of
        indexes: for a subset or a multiset, the items. Cost: a step and O(width).
        """
        return self._cursor.prune(position)

    def move_next(self) -> Change | None:
        """Step forwards and return the change made, or None at an end. Cost: O(1)."""
        if self._translation.none_in_moves:
            raise _none_is_an_item()
        return self._inner.move_next()

    def move_prev(self) -> Change | None:
        """Step backwards and return the change made, or None at an end. Cost: O(1)."""
        if self._translation.none_in_moves:
            raise _none_is_an_item()
        return self._inner.move_prev()

    def next(self) -> Obj | None:
        """Step forwards and return the new object, or None at an end. Cost: O(width)."""
        return self._cursor.next()

    def __next__(self) -> Obj:
        """As `next`, but raise StopIteration at an end. Cost: O(width)."""
        return next(self._cursor)

    if not TYPE_CHECKING:

        def __iter__(self):
            """Raise a TypeError that says what to iterate instead. Cost: O(1)."""
            return iter(self._inner)

    def prev(self) -> Obj | None:
        """Step backwards and return the new object, or None at an end. Cost: O(width)."""
        return self._cursor.prev()

    def peek_next(self) -> Obj | None:
        """Return the next object without stepping, or None at an end. Cost: O(width)."""
        obj: Obj | None = self._translation.write(self._inner.peek_next())
        return obj

    def peek_prev(self) -> Obj | None:
        """Return the previous object without stepping, or None at an end. Cost: O(width)."""
        obj: Obj | None = self._translation.write(self._inner.peek_prev())
        return obj

    def advance(self, k: int) -> int:
        """Make `k` steps, backwards if negative, and return how many were made.

        Cost: O(|k|), or an unrank where the code is ranked.
        """
        return self._cursor.advance(k)

    def objects(self, k: int | None = None) -> Iterator[Obj]:
        """Step `k` times, yielding each new object. Cost: O(width) a step.

        None is one lap of a cyclic code, or the way to the end of any other.
        """
        return self._cursor.objects(k)

    def changes(self, k: int | None = None) -> Iterator[Change]:
        """Step as `objects` does, yielding each change. Cost: O(1) a step."""
        if self._translation.none_in_changes:
            raise _none_is_an_item()
        return self._cursor.changes(k)

    def copy(self) -> ItemCursor[Obj]:
        """Return an independent cursor at the same place, over the same items. Cost: O(width)."""
        return ItemCursor(self._translation, self._inner)

    def checkpoint(self) -> dict[str, Any]:
        """Return the place, the steps and the items as JSON-ready values, for `combgen.restore`.

        The items must be numbers, strings, None, or tuples of those. Cost: O(items).
        """
        in_indexes = self._inner._in_form(None).checkpoint()
        return checkpoints.with_items(in_indexes, self._translation.items)

    def __copy__(self) -> ItemCursor[Obj]:
        return self.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        in_indexes = self._inner._in_form(None)
        return load_item_cursor, (PICKLE_FORMAT, in_indexes, self._translation.items)

    def __repr__(self) -> str:
        return f"<Cursor of {self._translation} at {shorten(brief(self.current))}>"


def _none_is_an_item() -> ParameterError:
    return ParameterError(
        "None is one of the items, so in a change it could not mean none: "
        "put another value in its place, or use a cursor of .code"
    )


@loader
def load_item_cursor(version: int, cursor: Any, items: tuple[Any, ...]) -> ItemCursor[Any]:
    check_format(version, PICKLE_FORMAT, "the pickled cursor")
    return ItemCursor(Translation(cursor.code, items), cursor)
