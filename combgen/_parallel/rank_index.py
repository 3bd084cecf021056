"""Rank and unrank for any code. docs/formats.md describes the file."""

from __future__ import annotations

import hashlib
import json
import math
import os
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from typing import Any, SupportsIndex, overload

import numpy as np
from sortedcontainers import SortedDict

from combgen._codes.code import Code, as_code
from combgen._cursor.walking import walkers
from combgen._parallel import tasks
from combgen._parallel.runners.workers import runner_for
from combgen._parallel.split import checked_parts, landmarks_of, warn_if_uncut
from combgen._protocols import Array, DType, Generator, Object, ObjectLike, Segment
from combgen._ranks.rows import are_rows, rank_rows
from combgen._registry.identity import describe, rebuild
from combgen._segments import iterators
from combgen._segments.segment import Landmarks, item
from combgen._support.errors import FormatError, ObjectError, PluginError
from combgen._support.files import PathLike, replacing
from combgen._support.parameters import integer
from combgen._support.pickles import check_format, loader

FORMAT = 1
_MAGIC = b"combgen rank index\n"
_DIGEST_SIZE = 32
_TASKS = 128


class RankIndex:
    """Rank and unrank for any code, even one whose family has no ranks.

    >>> import combgen
    >>> index = RankIndex.build(combgen.get("middle_levels", n=2))
    >>> index.rank("01010"), index.unrank(2)
    (2, (0, 1, 0, 1, 0))

    It keeps the ranks of some random objects, the landmarks, and any other object is a short walk
    from one. Make an index with `build` or `load`. It pickles, and is a `combgen.Ranked`.
    """

    def __init__(self, code: Code, ranks: dict[Object, int]) -> None:
        self._code, self._ranks = code, ranks
        self._objects = SortedDict((rank, obj) for obj, rank in ranks.items())
        self._walker_from = code.walkers_until(ranks.keys())

    @property
    def code(self) -> Generator:
        """The code whose ranks these are. Cost: O(1)."""
        return self._code

    @classmethod
    def build(
        cls,
        code: Generator,
        executor: Any = None,
        *,
        jobs: int | None = None,
        landmarks: int | None = None,
        progress: bool = False,
    ) -> RankIndex:
        """Walk a code once, and return its index.

        Cost: `count` steps, and memory for `landmarks` objects.

        Args:
            code: A code of at most 2**56 objects.
            executor: A `concurrent.futures.Executor` or a Dask client to share the walk.
            jobs: Instead of `executor`, a number of local processes, or -1 for one on each core.
            landmarks: How many ranks to keep. By default about `sqrt(count) / 4`, up to 2**17.
            progress: Whether to show a bar on stderr.
        """
        code, runner = as_code(code), runner_for(executor, jobs)
        tasks.check_walkable(code)
        if landmarks is None:
            landmarks = min(math.isqrt(code.count) // 4 + 1, 1 << 17)
        landmarks = checked_parts(code, landmarks, "landmarks")
        marks = landmarks_of(code, landmarks)
        warn_if_uncut(code, landmarks, len(marks.objects))
        shares = [marks.objects[i::_TASKS] for i in range(min(_TASKS, len(marks.objects)))]
        links: dict[Object, tuple[int, Object]] = {}
        with (
            tasks.progress_bar(progress, len(marks.objects), " landmarks") as advance,
            closing(tasks.results(partial(_links, marks), shares, runner)) as results,
        ):
            for share in results:
                links.update(share)
                advance(len(share))
        ranks, here, rank = {}, code.first, 0
        while here in links:
            ranks[here] = rank
            steps, here = links.pop(here)
            rank += steps
        if links or rank != code.count - (not code.cyclic):
            raise PluginError(f"{code} does not list its {code.count:,} objects; run verify on it")
        return cls(code, ranks)

    @overload
    def rank(self, obj: Array) -> Any: ...
    @overload
    def rank(self, obj: ObjectLike) -> int: ...
    def rank(self, obj: ObjectLike) -> int | Array:
        """Return the number of steps from `first` to `obj`, or to each row of a 2-D array.

        Cost: as `unrank`, for each.
        """
        if are_rows(obj):
            return rank_rows(self._code, obj, self._rank_of)
        return self._rank_of(self._code.coerce(obj))

    def _rank_of(self, obj: Object) -> int:
        code = self._code
        if obj in self._ranks:
            return self._ranks[obj]
        walker = self._walker_from(obj)
        steps = walkers.skip(code, walker, code.count)
        # Short of a landmark, only the last object ends a walk.
        return (self._ranks.get(walker.current(), code.count - 1) - steps) % code.count

    def unrank(self, i: int) -> Object:
        """Return the object `i` steps after `first`.

        Cost: a seek, and about `count / landmarks` steps.
        """
        i = integer("the rank", i, 0, self._code.count - 1)
        rank, start = self._objects.peekitem(self._objects.bisect_right(i) - 1)
        walker = self._code.walker(start, False)
        walkers.skip(self._code, walker, i - rank)
        return walker.current()

    @overload
    def __getitem__(self, key: Array | list[int]) -> Array: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self, key: SupportsIndex) -> Object: ...
    @overload
    def __getitem__(self, key: slice) -> Segment: ...
    def __getitem__(self, key: Any) -> Array | Object | Segment:
        """Return the object of a rank, or a slice as a `Segment`, as a ranked code does.

        Cost: as `unrank`.
        """
        return item(self._code, self._code.count, self.unrank, key)

    def __len__(self) -> int:
        """Return the code's `count`. Cost: O(1)."""
        return self._code.count

    def __contains__(self, obj: object) -> bool:
        """Tell whether `obj` is an object of the code. Cost: O(width)."""
        return obj in self._code

    def __iter__(self) -> Iterator[Object]:
        """Yield each object of the code, in order of rank. Cost: a step and O(width) for each."""
        return iter(self._code)

    def __reversed__(self) -> Iterator[Object]:
        """Yield each object of the code, the last first. Cost: a step and O(width) for each."""
        return reversed(self[:])

    def __array__(self, dtype: DType = None, copy: bool | None = None) -> Array:
        """Return all objects as rows, as the code does. Cost: O(count * width)."""
        return iterators.as_array(self._code, self, lambda _: len(self), dtype, copy, self._code)

    def save(self, path: PathLike) -> None:
        """Write the index to the file `path`, all or nothing. Cost: O(landmarks * width)."""
        data = self._to_bytes()
        with replacing(path) as file:
            file.write(data)

    @classmethod
    def load(cls, path: PathLike) -> RankIndex:
        """Read the index that `save` wrote to `path`. It knows its code.

        Cost: O(landmarks * width).

        Raises:
            FormatError: The file is no index, is damaged, or is from a later release.
        """
        with open(path, "rb") as file:
            head = file.read(len(_MAGIC))
            return from_bytes(head + file.read() if head == _MAGIC else head, os.fspath(path))

    def __reduce__(self) -> tuple[Any, ...]:
        return from_bytes, (self._to_bytes(), "the pickle")

    def __repr__(self) -> str:
        return f"<RankIndex of {self._code} with {len(self._ranks):,} landmarks>"

    def _to_bytes(self) -> bytes:
        dtype = np.dtype(self._code.dtype).newbyteorder("<")
        header = {"format": FORMAT, **describe(self._code)}
        header |= {"landmarks": len(self._objects), "entry_bytes": dtype.itemsize}
        ranks = np.array(self._objects.keys(), "<i8")
        rows = np.array([self._objects[rank] for rank in self._objects], dtype)
        body = _MAGIC + json.dumps(header).encode() + b"\n" + ranks.tobytes() + rows.tobytes()
        return body + hashlib.sha256(body).digest()


def _links(landmarks: Landmarks, starts: list[Object]) -> dict[Object, tuple[int, Object]]:
    """Return how far it is from each start to the next landmark, and which that is."""
    code, links = landmarks.code, {}
    for start in starts:
        walker = landmarks.walker_from(start)
        links[start] = walkers.skip(code, walker, code.count), walker.current()
    return links


@loader
def from_bytes(data: bytes, source: str) -> RankIndex:
    """Read an index."""
    if not data.startswith(_MAGIC):
        raise FormatError(f"{source} is not a combgen rank index")
    what = f"the rank index in {source}"
    line, _, arrays = data[len(_MAGIC) : -_DIGEST_SIZE].partition(b"\n")
    try:
        header = dict(json.loads(line))
    except (ValueError, TypeError, RecursionError):
        raise FormatError(f"{what} is damaged: its header cannot be read") from None
    check_format(header.get("format"), FORMAT, what)
    if hashlib.sha256(data[:-_DIGEST_SIZE]).digest() != data[-_DIGEST_SIZE:]:
        raise FormatError(f"{what} is damaged: its checksum is wrong")
    code = as_code(rebuild(header.get("name"), header.get("params"), what))
    try:
        count = integer("landmarks", header.get("landmarks"), 1, len(arrays) // 8)
        entry = np.dtype(f"<i{integer('entry_bytes', header.get('entry_bytes'), 1, 8)}")
        ranks = np.frombuffer(arrays, "<i8", count).tolist()
        rows = np.frombuffer(arrays[8 * count :], entry).reshape(count, code.width)
        table = dict(zip(map(code.coerce, rows), ranks, strict=True))
        in_order = ranks == sorted(set(ranks)) and ranks[0] == 0 and ranks[-1] < code.count
        if not in_order or len(table) < count or table.get(code.first) != 0:
            raise ObjectError("its ranks are out of order")
    except (ValueError, TypeError) as error:
        raise FormatError(f"{what} is damaged: {error}") from None
    return RankIndex(code, table)
