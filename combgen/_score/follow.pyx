# cython: boundscheck=False, wraparound=False
"""The score after each of a block of changes, from a table of the terms of each two features."""

import numpy as np

from libc.stdint cimport int64_t, uint64_t

from combgen._cursor.stepping.changes cimport Changes
from combgen._cursor.stepping.entries cimport Entries, apply
from combgen._cursor.stepping.state cimport State

cdef struct Tables:
    const uint64_t *single
    const uint64_t *double
    Py_ssize_t width, stride


def follow(
    State state not None, Changes changes not None, int64_t step, int64_t[::1] features,
    const uint64_t[::1] single, const uint64_t[:, ::1] double, int64_t score, int64_t[::1] out,
):
    """Make the changes, write each score to `out`, and return how many of them were legal.

    `features` has a number for each of the object's places: `place * step + entry`. For a subset
    the step is 0, their order does not matter, and `state` stays as it is. A linear score has no
    rows in `double`. Sums may wrap round on the way, so they are unsigned.
    """
    cdef Entries *x = state.entries
    cdef uint64_t total = score
    cdef Py_ssize_t made = 0, place
    cdef int64_t old, new
    cdef int64_t[::1] places = np.full(0 if step else x.alphabet, -1, np.int64)
    for place in range(0 if step else len(features)):
        places[features[place]] = place
    cdef Tables tables = Tables(&single[0], NULL, len(features), double.shape[1])
    if double.shape[0]:
        tables.double = &double[0, 0]
    with nogil:
        while made < out.shape[0]:
            changes.read(made, False)
            if step:
                x.low, x.high = x.width, 0
                if not apply(changes.kind, x, changes.parts):
                    break
                for place in range(x.low, x.high):
                    old, features[place] = features[place], place * step + x.values[place]
                    total += _change(&tables, &features[0], old, features[place])
            else:
                old, new = changes.parts[0], changes.parts[1]
                place = places[old]
                if place < 0 or places[new] >= 0:
                    break
                places[old], places[new], features[place] = -1, place, new
                total += _change(&tables, &features[0], old, new)
            out[made] = <int64_t>total
            made += 1
    x.low, x.high = 0, x.width
    return made


cdef inline uint64_t _change(Tables *t, int64_t *features, int64_t old, int64_t new) noexcept nogil:
    """Return by how much the score has changed, now that one feature has taken another's place."""
    cdef uint64_t change = t.single[new] - t.single[old]
    cdef Py_ssize_t i
    if t.double and new != old:
        change += t.double[old * t.stride + new]  # which the loop takes away
        for i in range(t.width):
            change += t.double[new * t.stride + features[i]] - t.double[old * t.stride + features[i]]
    return change
