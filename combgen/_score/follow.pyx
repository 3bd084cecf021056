# cython: boundscheck=False, wraparound=False
"""The score after each of a block of changes, from a table of the terms of each two features."""

from libc.stdint cimport int64_t, uint64_t

from combgen._cursor.stepping.changes cimport Changes
from combgen._cursor.stepping.entries cimport Entries, apply
from combgen._cursor.stepping.state cimport State

cdef struct Tables:
    int64_t *features
    const uint64_t *single
    const uint64_t *double
    Py_ssize_t width, stride


def follow(
    State state not None, Changes changes not None, int64_t step, int64_t[::1] features,
    const uint64_t[::1] single, const uint64_t[:, ::1] double, int64_t score, int64_t[::1] out,
):
    """Make the changes, write each score to `out`, and return how many of them were legal.

    `features` has a number for each of the object's places: `place * step + entry`. For a subset,
    whose step is 0, their order does not matter. A linear score has no rows in `double`. Sums may
    wrap round on the way, so they are unsigned.
    """
    cdef Entries *x = state.entries
    cdef uint64_t total = score
    cdef Py_ssize_t made = 0, place
    cdef Tables tables = Tables(&features[0], &single[0], NULL, len(features), double.shape[1])
    if double.shape[0]:
        tables.double = &double[0, 0]
    with nogil:
        while made < out.shape[0]:
            changes.read(made, False)
            x.low, x.high = x.width, 0
            if not apply(changes.kind, x, changes.parts):
                break
            if step:
                for place in range(x.low, x.high):
                    total += _put(&tables, place, place * step + x.values[place])
            else:
                place = 0
                while features[place] != changes.parts[0]:
                    place += 1
                total += _put(&tables, place, changes.parts[1])
            out[made] = <int64_t>total
            made += 1
    x.low, x.high = 0, x.width
    return made


cdef inline uint64_t _put(Tables *t, Py_ssize_t place, int64_t new) noexcept nogil:
    """Put a feature at a place, and return by how much the score changes."""
    cdef int64_t old = t.features[place]
    cdef Py_ssize_t i
    if new == old:
        return 0
    cdef uint64_t change = t.single[new] - t.single[old]
    if t.double:
        change -= t.double[new * t.stride + old]  # which the loop adds
        for i in range(t.width):
            change += t.double[new * t.stride + t.features[i]]
            change -= t.double[old * t.stride + t.features[i]]
    t.features[place] = new
    return change
