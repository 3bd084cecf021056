"""One object, written in items."""

from __future__ import annotations

from contextlib import suppress
from itertools import chain

import attrs
import numpy as np

from combgen._cli.notation.item_splitters import Brackets, Cells, Names, Splitter, splitters
from combgen._cli.notation.item_writing import as_cell, as_text, words_of
from combgen._cli.notation.spellings import Spelling
from combgen._codes.code import Code
from combgen._protocols import Array, Object
from combgen._support.errors import ObjectError, brief
from combgen._support.finder import AmbiguousError
from combgen.item_forms import Choices, Counts, Indexes, ItemForm, Subset


@attrs.frozen(kw_only=True)
class InItems(Spelling):
    """The items of an object, split by the first of the `splitters` that finds only items."""

    form: ItemForm
    names: Names
    splitters: list[Splitter]

    @classmethod
    def like(cls, code: Code, form: ItemForm, texts: list[str]) -> InItems:
        """Return the spelling that makes the most objects of some lines."""
        spelling = cls(code=code, form=form, names=_names(form), splitters=[])

        def objects(splitter: Splitter) -> int:
            found = set()
            for text in texts:
                with suppress(ObjectError):
                    found.add(code._member(spelling._split(splitter, text)))
            return len(found)

        return attrs.evolve(spelling, splitters=sorted(splitters(texts), key=objects, reverse=True))

    def entries(self, text: str) -> Object:
        for splitter in self.splitters:
            try:
                return self._split(splitter, text)
            except AmbiguousError:
                raise
            except ObjectError:
                continue
        raise ObjectError(f"{brief(text)} is no object in these items: {self._why_not(text)}")

    def write(self, obj: Object) -> str:
        return as_text(self.form.write(obj)) or "()"

    def skim(self, texts: list[str]) -> Array | None:
        """Return the entries of many lines, if the first splitter does for them all."""
        splitter = self.splitters[0]
        with suppress(ObjectError, KeyError):
            if isinstance(splitter, Cells) and (rows := self._look_up(splitter, texts)) is not None:
                return rows
        with suppress(ObjectError):
            objects = [self._split(splitter, text) for text in texts]
            if set(map(len, objects)) == {self.code.width}:
                return np.array(objects, np.int64)
        return None

    def _split(self, splitter: Splitter, text: str) -> Object:
        return self.form.read(splitter.split(text, self.names))

    def _why_not(self, text: str) -> ObjectError | None:
        """Return the complaint of the splitter that the line seems meant for."""
        for splitter in self.splitters:
            if isinstance(splitter, Brackets):
                try:
                    self._split(splitter, text)
                except ObjectError as error:
                    return error
        return None

    def _look_up(self, cells: Cells, texts: list[str]) -> Array | None:
        """Do as the built-in forms' `read`, for many lines at once."""
        form, width, read = self.form, self.code.width, type(self.form).read
        if read not in (Indexes.read, Subset.read, Counts.read, Choices.read):
            return None
        rows = cells.rows(texts)
        sizes = np.fromiter(map(len, rows), np.intp, len(rows))
        if read is not Counts.read and (sizes != width).any():
            return None
        if read is Choices.read:
            columns = zip(form.items, zip(*rows, strict=True), strict=True)
            return np.stack([self._indexes(*column) for column in columns], axis=1)
        indexes = self._indexes(form.items, tuple(chain.from_iterable(rows)))
        if read is Counts.read:
            places = np.repeat(np.arange(len(rows)) * width, sizes) + indexes
            return np.bincount(places, minlength=len(rows) * width).reshape(len(rows), width)
        indexes = indexes.reshape(len(rows), width)
        return np.sort(indexes) if read is Subset.read else indexes

    def _indexes(self, items: tuple[str, ...], words: tuple[str, ...]) -> Array:
        places = {item: i for i, item in enumerate(items)}
        if len(places) < len(items):
            raise AmbiguousError("some items are equal")
        table = {word: places[self.names[word]] for word in set(words)}
        return np.fromiter(map(table.__getitem__, words), np.int64, len(words))


def _names(form: ItemForm) -> Names:
    """Map each way that an item may stand in a file to the item."""
    words = words_of(form)
    return {written: word for word in sorted(words) for written in (word, as_cell(word, words))}
