"""A code's ranks as two C functions, for Numba.

A row has a `length` and a `stride`. `size` is that of its ints in bytes, negative if unsigned. On
any error a function returns -1, and keeps the exception for `Failure`.
"""

cimport cython
from libc.stdint cimport (
    int8_t, int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t, uintptr_t,
)
from libc.stdlib cimport free, malloc

from combgen.rank_rule cimport Int, RankRule

import sys
from threading import get_ident

import numpy as np

cdef extern from "Python.h":
    void *PyEval_GetFrame()

cdef enum:
    SMALL = 512  # so many ints are on the stack

ctypedef fused cell:
    int8_t
    int16_t
    int32_t
    int64_t
    uint8_t
    uint16_t
    uint32_t

cdef dict errors = {}  # the last of each thread, and under None the last of all


class Failure(Exception):
    """What compiled code raises. It turns into the error that was kept."""

    def __new__(cls, *unused):
        return errors.get(get_ident(), errors[None])


@cython.final
cdef class Entries:
    cdef object ranker
    cdef RankRule rule  # or None
    cdef Int width, top, count, room
    cdef readonly tuple fields  # as numba_ranker.py reads them

    def __init__(self, ranker, code, RankRule rule):
        self.ranker, self.rule, self.count = ranker, rule, code.count
        self.width, self.top = code.width, code.alphabet - 1
        self.room = self.width + (0 if rule is None else rule.scratch)
        self.fields = <uintptr_t><void *>self, <uintptr_t>rank_entry, <uintptr_t>unrank_entry

    cdef Int rank(self, char *data, Int stride, Int size, Int *row) noexcept nogil:
        cdef Int width = self.width, top = self.top
        cdef bint fits
        if size == 1:
            fits = widened(<int8_t *>data, stride, width, top, row)
        elif size == 8 or size == -8:
            fits = widened(<int64_t *>data, stride, width, top, row)
        elif size == 2:
            fits = widened(<int16_t *>data, stride, width, top, row)
        elif size == 4:
            fits = widened(<int32_t *>data, stride, width, top, row)
        elif size == -1:
            fits = widened(<uint8_t *>data, stride, width, top, row)
        elif size == -2:
            fits = widened(<uint16_t *>data, stride, width, top, row)
        else:
            fits = widened(<uint32_t *>data, stride, width, top, row)
        return self.rule.rank(row, row + width) if fits else -1

    cdef void unrank(self, Int rank, char *data, Int stride, Int size, Int *row) noexcept nogil:
        cdef Int i
        self.rule.unrank(rank, row, row + self.width)
        for i in range(self.width):
            if size == 1 or size == -1:
                (<uint8_t *>(data + i * stride))[0] = <uint8_t>row[i]
            elif size == 2 or size == -2:
                (<uint16_t *>(data + i * stride))[0] = <uint16_t>row[i]
            elif size == 4 or size == -4:
                (<uint32_t *>(data + i * stride))[0] = <uint32_t>row[i]
            else:
                (<int64_t *>(data + i * stride))[0] = row[i]

    cdef Int by_rule(self, Int rank, char *data, Int length, Int stride, Int size) noexcept nogil:
        """Unrank, or rank if `rank` is -1. Return -1 if Python must do it, or say what is wrong."""
        cdef Int[SMALL] stack
        cdef Int *row = stack
        if self.rule is None or length != self.width:
            return -1
        if self.room > SMALL:
            row = <Int *>malloc(8 * self.room)
            if not row:
                return -1
        if rank < 0:
            rank = self.rank(data, stride, size, row)
        else:
            self.unrank(rank, data, stride, size, row)
        if self.room > SMALL:
            free(row)
        return rank

    cdef Int in_python(
        self, bint ranks, Int rank, char *data, Int length, Int stride, Int size
    ) noexcept with gil:
        cdef Int i
        try:
            row = np.empty(length, f"{'i' if size > 0 else 'u'}{abs(size)}")
            if ranks:
                cells = [(data + i * stride)[: abs(size)] for i in range(length)]
                return self.ranker.rank(np.frombuffer(b"".join(cells), row.dtype))
            self.ranker.unrank(rank, row)
            written = row.tobytes()
            for i in range(len(written)):
                data[i // abs(size) * stride + i % abs(size)] = <char><int>written[i]
            return 0
        except BaseException as error:
            errors[None] = errors[get_ident()] = error
            if not PyEval_GetFrame():  # a thread of prange, whose errors Numba loses
                print(f"Error in a parallel loop: {error}", file=sys.stderr)
            return -1


cdef inline bint widened(cell *data, Int stride, Int width, Int top, Int *row) noexcept nogil:
    """Copy the entries, and tell whether they are from 0 to `top`."""
    cdef Int i, stray = 0
    for i in range(width):
        row[i] = (<cell *>(<char *>data + i * stride))[0]
        stray |= row[i] | <Int>(<uint64_t>top - <uint64_t>row[i])
    return stray >= 0


cdef Int rank_entry(
    void *entries, Int unused, char *data, Int length, Int stride, Int size
) noexcept nogil:
    cdef Int rank = (<Entries>entries).by_rule(-1, data, length, stride, size)
    return rank if rank >= 0 else (<Entries>entries).in_python(True, 0, data, length, stride, size)


cdef Int unrank_entry(
    void *entries, Int rank, char *data, Int length, Int stride, Int size
) noexcept nogil:
    cdef Int bits = min(8 * size - 1 if size > 0 else -8 * size, 63)
    if 0 <= rank < (<Entries>entries).count and (<Entries>entries).top >> bits == 0:
        if (<Entries>entries).by_rule(rank, data, length, stride, size) >= 0:
            return 0
    return (<Entries>entries).in_python(False, rank, data, length, stride, size)
