"""A product's objects in items: a tuple of its factors' objects."""

from __future__ import annotations

from collections.abc import Iterable, Set
from itertools import chain, islice
from typing import Any

from combgen._protocols import Object
from combgen._support.errors import ObjectError
from combgen.item_forms import ItemForm, _form_over


class Factors(ItemForm):
    """It is given each factor's items. Its own are all those in a row, as changes name them."""

    def __init__(self, code: Any, items: tuple[Any, ...]) -> None:
        self._code, self._forms = code, list(map(_form_over, code.factors, items))
        super().__init__(tuple(chain.from_iterable(form.items for form in self._forms)))
        named = {form.items_are for form in self._forms}
        self.items_are = named.pop() if len(named) == 1 else None  # type: ignore[misc]

    def write(self, obj: Object) -> tuple[Any, ...]:
        pairs = zip(self._forms, self._code._parts(obj), strict=True)
        return tuple(form.write(part) for form, part in pairs)

    def read(self, value: Any) -> Object:
        is_ordered = isinstance(value, Iterable) and not isinstance(value, Set)
        parts = tuple(islice(value, len(self._forms) + 1)) if is_ordered else ()
        if len(parts) != len(self._forms):
            raise ObjectError(f"it needs an object for each of {len(self._forms)} factors")
        factors = zip(self._code.factors, self._forms, parts, strict=True)
        return tuple(self._code._joined(code.coerce(form.read(x)) for code, form, x in factors))
