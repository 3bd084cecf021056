# cython: boundscheck=False, wraparound=False
"""Arrays of changes, and the form that a code's changes have."""

from __future__ import annotations

from typing import Any

from combgen._contract.family import Family
from combgen._cursor.stepping.kinds import KINDS, Operand
from combgen._protocols import Array, Change
from combgen._support.arrays import as_values
from combgen._support.errors import PluginError, brief, one_of
from combgen._support.lazy_numpy import np
from combgen._support.sizes import check_dtype, largest_in, layout_of
from combgen.item_forms import Choices, Counts, Indexes, ItemForm, _form_over

try:
    import cython
except ImportError:
    from combgen._support import plain_cython as cython

if not cython.compiled:
    from combgen._cursor.stepping.plain_cells import cells_of, copy, fetch, within
    from combgen._cursor.stepping.plain_entries import OTHER, invert

    INTS, TABLES, REPEATS, WRITTEN = range(4)

# To look an int or a pair up is cheaper than to make it.
NUMBERS = tuple(range(-256, 1 << 14))
RECENT_PAIRS = [(0, 0)] * (1 << 13)


class Form:
    """What a code's objects and changes look like: as ints, or in a user's `items`.

    Walkers and users have changes as `dtype`. Compiled code has them as `cell_dtype`, which is
    the same unless that is unsigned.
    """

    def __init__(self, code: Family) -> None:
        self.code = code
        self.width, self.alphabet, self.shape, self.dtype = layout_of(code)
        check_dtype(code, self.alphabet)
        self.cell_dtype = self.dtype
        if self.dtype.kind == "u":
            self.cell_dtype = np.dtype(f"i{min(2 * self.dtype.itemsize, 8)}")
        self.size, self.arity = self.cell_dtype.itemsize, self.shape[0] if self.shape else 1
        self.array_type, self.kind, self.tracks_places = np.ndarray, OTHER, False
        kind = code._ruleset.compiled_kind
        self.parts = () if kind is None else self._set_kind(kind)
        # `named` has a bit for each part of a change that is given as one of the `names`.
        self.items: tuple[Any, ...] | None = None
        self.layout, self.named = INTS, 0
        self.names: tuple[Any, ...] = ()
        self.tables: tuple[Any, ...] = ()  # for each place, the item of each entry

    def _set_kind(self, name: str) -> tuple[Operand, ...]:
        """Set the fields that follow from a `change_kind`, and return its operands."""
        if not isinstance(name, str) or name not in KINDS:
            kinds = one_of(map(repr, KINDS))
            raise PluginError(f"{self.code} has the change_kind {brief(name)}, not {kinds}")
        kind = KINDS[name]
        self.kind, self.tracks_places, parts = kind.number, kind.tracks_places, kind.parts
        if self.shape != (() if len(parts) == 1 else (len(parts),)):
            raise PluginError(f"{self.code} has a change_shape that does not fit {name!r}")
        largest = int(largest_in(self.dtype))
        bounds = ([part.bounds(self.width, self.alphabet) for part in parts] * 3)[:3]
        self.least = [max(least, -largest) for least, _ in bounds]
        self.most = [min(most, largest) for _, most in bounds]
        return parts

    def over(self, items: tuple[Any, ...], item_form: ItemForm | None = None) -> Form:
        """Return this form in a user's items. A caller who has their `item_form` may give it."""
        form = Form.__new__(Form)
        form.code, form.width, form.alphabet = self.code, self.width, self.alphabet
        form.shape, form.arity, form.size = self.shape, self.arity, self.size
        form.dtype, form.cell_dtype, form.array_type = self.dtype, self.cell_dtype, self.array_type
        form.kind, form.parts, form.tracks_places = self.kind, self.parts, self.tracks_places
        if self.kind != OTHER:
            form.least, form.most = self.least, self.most
        form.items, form.named, form.tables = items, 0, ()
        form._set_items(_form_over(self.code, items) if item_form is None else item_form)
        return form

    def _set_items(self, form: ItemForm) -> None:
        """Choose how `State` makes an object: by itself if it knows what `write` does."""
        write, width = type(form).write, self.width
        is_short = self.alphabet < (1 << 56) // (width + 1)  # or a row's bytes could overflow
        self.write, self.layout, self.names = form.write, WRITTEN, tuple(form.items)
        if write is Indexes.write:
            self.layout, self.tables = TABLES, (self.names,) * width
        elif write is Choices.write and len(self.names) == width:
            self.layout, self.tables = TABLES, tuple(map(tuple, self.names))
        elif write is Counts.write and len(self.names) == width and is_short:
            self.layout = REPEATS
        if form.items_are is not None:
            named = "entries" if form.items_are == "entries" else "places"
            for i, part in enumerate(self.parts):
                self.named |= (part.names == named) << i

    def number(self, value: int) -> int:
        return NUMBERS[value + 256] if -256 <= value < 1 << 14 else value

    def part(self, i: int, value: int) -> Any:
        """Return part i of a change, as an int or an item. The -1 for none is None."""
        if not self.named >> i & 1:
            return self.number(value)
        return self.names[value] if 0 <= value < len(self.names) else None

    def extremes(self) -> tuple[int, int]:
        """Return bounds on the numbers in a change."""
        if self.kind == OTHER:  # a pair may hold a negative number; a position never is one
            limits = np.iinfo(self.dtype)
            return int(limits.min) if self.shape else 0, int(limits.max)
        return min(list(self.least)), max(0, *list(self.most))

    def empty(self, k: int) -> Array:
        """Return scratch space for `k` changes, as cells."""
        return np.empty((k, self.arity) if self.shape else (k,), self.cell_dtype)

    def as_cells(self, changes: Array) -> Array:
        """Return what a walker has written as cells."""
        if self.cell_dtype is self.dtype:
            return changes
        cells = changes.astype(self.cell_dtype)
        if (cells < 0).any():
            raise PluginError(f"{self.code} put out an illegal step: a change must be below 2**63")
        return cells

    def inverses(self, changes: Array) -> Array:
        """Return what `invert` makes of some cells, in an array that the plugin has never seen."""
        cells, found = self.empty(len(changes)), self.code.invert(changes)
        try:
            cells[:] = found
        except (TypeError, ValueError, OverflowError) as error:
            raise PluginError(f"the invert of {self.code} returned no changes: {error}") from error
        return cells

    def fits(self, out: Any, k: int) -> bool:
        """Tell whether a walker could write `k` changes to `out`, and just so many."""
        return (
            type(out) is self.array_type
            and type(k) is int
            and (out.dtype is self.dtype or out.dtype == self.dtype)
            and out.shape == ((k, self.arity) if self.shape else (k,))
            and out.flags.carray
        )


class Changes:
    """An array of a code's changes: C-contiguous, and of its form's `cell_dtype` and shape.

    A `ring` has a length that is a power of 2, and indexes wrap round it.
    """

    def __init__(self, form: Form, array: Array, ring: bool = False) -> None:
        self.form, self.array, self.cells = form, array, cells_of(array)
        self.kind, self.arity, self.size = self.form.kind, self.form.arity, self.form.size
        self.mask = len(array) - 1 if ring else -1
        if not cython.compiled:
            self.parts = [0] * min(self.arity, 3)

    def read(self, at: int, undo: bool) -> None:
        """Set `parts` to those of a change, or of the one that undoes it."""
        cells, size, arity = self.cells, self.size, self.arity
        at = (at & self.mask) * arity
        if size == 1 and arity == 2:  # with a constant size, a fetch is one instruction
            self.parts[0], self.parts[1] = fetch(cells, 1, at), fetch(cells, 1, at + 1)
        else:
            self.parts[0] = fetch(cells, size, at)
            if arity > 1:
                self.parts[1] = fetch(cells, size, at + 1)
                if arity > 2:
                    self.parts[2] = fetch(cells, size, at + 2)
        if undo:
            invert(self.kind, self.parts)

    def value(self, at: int, undo: bool) -> Change:
        """Return a change, or the one that undoes it, as a user gets it."""
        if self.kind == OTHER and (undo or self.arity > 3):
            return self.other_value(at, undo)
        self.read(at, undo)
        if self.form.named:
            return self.named_value()
        if self.arity == 1:
            return self.form.number(self.parts[0])
        if self.arity == 2:
            return self.pair(self.parts[0], self.parts[1])
        form = self.form
        return form.number(self.parts[0]), form.number(self.parts[1]), form.number(self.parts[2])

    def pair(self, a: int, b: int) -> tuple[int, int]:
        first, second = self.form.number(a), self.form.number(b)
        slot = (67 * (a & 8191) + (b & 8191)) & 8191
        recent = RECENT_PAIRS[slot]
        if recent[0] is not first or recent[1] is not second:
            RECENT_PAIRS[slot] = recent = first, second
        return recent

    def named_value(self) -> Change:
        form = self.form
        if self.arity == 1:
            return form.part(0, self.parts[0])
        if self.arity == 2:
            return form.part(0, self.parts[0]), form.part(1, self.parts[1])
        return form.part(0, self.parts[0]), form.part(1, self.parts[1]), form.part(2, self.parts[2])

    def other_value(self, at: int, undo: bool) -> Change:
        one = self.array[at & self.mask :][:1].copy()
        (change,) = (self.form.code.invert(one) if undo else one).tolist()
        return tuple(change) if self.form.shape else change

    def check(self, start: int, stop: int) -> int:
        """Raise a PluginError if one of these changes, which do not wrap, is out of range."""
        form, arity = self.form, self.arity
        if self.kind == OTHER or within(
            self.cells, self.size, start * arity, stop * arity, arity, form.least, form.most
        ):
            return 0
        if stop - start > 1:  # halve it until one bad change is left
            self.check(start, (start + stop) // 2)
            self.check((start + stop) // 2, stop)
        (change,) = as_values(self.array[start:stop])
        raise PluginError(f"{form.code} put out an illegal step: {change} is out of range")

    def write(self, at: int, count: int, block: Array) -> int:
        """Copy in `count` changes, which do not wrap, and check them."""
        if block.nbytes != count * self.arity * self.size:
            raise PluginError(f"{self.form.code} has reshaped the array that it was to fill")
        copy(self.cells, at * self.arity, cells_of(block), 0, count * self.arity, self.size)
        return self.check(at, at + count)

    def copy_to(self, out: Array, start: int, count: int) -> int:
        """Copy `count` changes of this ring to the beginning of `out`."""
        cells, at, arity = cells_of(out), start & self.mask, self.arity
        first = min(count, self.mask + 1 - at)
        copy(cells, 0, self.cells, at * arity, first * arity, self.size)
        copy(cells, first * arity, self.cells, 0, (count - first) * arity, self.size)
        return 0
