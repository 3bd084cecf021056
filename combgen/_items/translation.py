"""From a code's objects to objects made of items, and back."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

from combgen._codes.calls import Calls
from combgen._contract.family import Family
from combgen._cursor.stepping.changes import Form
from combgen._cursor.stepping.kinds import KINDS, PLACE_OR_NONE
from combgen._cursor.tape_cursor import Steps
from combgen._protocols import Object
from combgen._segments import iterators
from combgen._support.errors import ObjectError, brief, shorten
from combgen._support.finder import AmbiguousError, guessing
from combgen.item_forms import ItemForm, _form_over


class Translation:
    """What a code over items shares with its segments and cursors."""

    def __init__(self, code: Family, items: tuple[Any, ...], form: ItemForm | None = None) -> None:
        self.code, self.items = code, items
        self.form = _form_over(code, items) if form is None else form
        self._cursor_form: Form | None = None

    def __str__(self) -> str:
        return f"{self.code} over {shorten(brief(self.items))}"

    # Going out

    def write(self, obj: Object | None) -> Any:
        return None if obj is None else self.form.write(obj)

    def objects(self, part: Any) -> Iterator[Any]:
        """Iterate a code or a segment, in items."""
        if type(part).__iter__ is Calls.__iter__:
            return iterators.objects(part, part, self.cursor_form)
        return self.write_all(iter(part))

    def write_all(self, objects: Iterator[Object]) -> Iterator[Any]:
        if isinstance(objects, Steps):
            return objects._in_form(self.cursor_form)
        written = (self.form.write(obj) for obj in objects)  # a StopIteration would end a `map`
        return iterators.SharedIterator(written, "this iterator cannot be pickled or copied")

    @property
    def cursor_form(self) -> Form:
        if self._cursor_form is None:  # quicker, the first time, than a cached_property
            self._cursor_form = self.code._change_form.over(self.items, self.form)
        return self._cursor_form

    @cached_property
    def none_in_changes(self) -> bool:
        """Whether a None in a change could be an item, and could mean none."""
        kind = KINDS.get(self.code._ruleset.compiled_kind or "")
        return kind is not None and PLACE_OR_NONE in kind.parts and self._names_none

    @cached_property
    def none_in_moves(self) -> bool:
        """As `none_in_changes`, or whether a whole change could be taken for an end."""
        return self.none_in_changes or (not self.code.change_shape and self._names_none)

    @property
    def _names_none(self) -> bool:
        return bool(self.cursor_form.named) and any(item is None for item in self.form.items)

    # Coming in

    def read(self, obj: object) -> Object:
        try:
            entries = self.form.read(obj)
        except AmbiguousError as error:
            raise AmbiguousError(f"{error}. Give indexes to .code instead") from None
        except ObjectError as error:
            raise ObjectError(f"{brief(obj)} is not in {self}: {error}") from None
        try:
            return self.code.coerce(entries)
        except ObjectError as error:
            raise ObjectError(f"{brief(obj)} is not in {self}: in indexes, {error}") from None

    def is_in(self, obj: object, part: Any) -> bool:
        """Tell whether a code or segment has an object. Raise if equal items leave it in doubt."""
        with suppress(ObjectError), guessing():
            if self.read(obj) in part:
                return True
        try:
            self.read(obj)
        except AmbiguousError:
            raise
        except ObjectError:
            pass
        return False
