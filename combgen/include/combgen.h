/* Stepping a combgen cursor or walk from C, C++ or Cython. There is nothing to link.
 *
 *     combgen_cursor *walk = combgen_from_capsule(capsule);    // walk.capsule in Python
 *     combgen_changes changes = combgen_begin(walk, COMBGEN_LAP);
 *     int64_t i;
 *     int status;
 *     while ((status = combgen_next(&changes, &i)) > 0)
 *         total += walk->view[i] ? weights[i] : -weights[i];
 *     if (status < 0)
 *         return NULL;
 *
 * Only combgen_from_capsule needs the GIL; the rest take it when they must read ahead. A status
 * is 1 for done, 0 at an end, and -1 with a Python exception set on the calling thread. Either
 * way the Python cursor is where the C code left it. One thread at a time may use a cursor. */
#ifndef COMBGEN_H
#define COMBGEN_H

#include <Python.h>
#include <stdint.h>

#define COMBGEN_CAPSULE_NAME "combgen.cursor"
#define COMBGEN_LAP (-1)

typedef struct combgen_cursor combgen_cursor;

typedef struct {
    combgen_cursor *cursor;
    int64_t left, lap, dealt; /* private */
} combgen_changes;

/* Later releases will only add fields at the end. */
struct combgen_cursor {
    const int64_t *view; /* the object, always up to date */
    int64_t width;       /* the entries in it */
    int64_t arity;       /* the integers in a change */

    void *state; /* private, from here on */
    int (*move)(combgen_cursor *cursor, int direction, int64_t *change);
    int (*steps)(combgen_cursor *cursor, int64_t *steps);
    int (*renew)(combgen_changes *changes);
    /* Unless NULL, a ring of one-byte flips, of which those from *index to *end lie ready. */
    int8_t *const *flips;
    const Py_ssize_t *mask, *end;
    Py_ssize_t *index, *view_index;
};

/* Return NULL, with an exception set, if this is no cursor's capsule. The result is valid while
 * the capsule or its cursor lives. */
static inline combgen_cursor *combgen_from_capsule(PyObject *capsule)
{
    return (combgen_cursor *)PyCapsule_GetPointer(capsule, COMBGEN_CAPSULE_NAME);
}

/* Step, write the `arity` integers of the change, and return a status. */
static inline int combgen_move_next(combgen_cursor *cursor, int64_t *change)
{
    if (!cursor->flips || *cursor->index == *cursor->end)
        return cursor->move(cursor, 1, change);
    Py_ssize_t index = *cursor->index;
    int64_t i = (*cursor->flips)[index & *cursor->mask];
    ((int64_t *)cursor->view)[i] = 1 - cursor->view[i];
    *cursor->index = *cursor->view_index = index + 1;
    *change = i;
    return 1;
}

static inline int combgen_move_prev(combgen_cursor *cursor, int64_t *change)
{
    return cursor->move(cursor, -1, change);
}

/* Write the steps forwards less the steps backwards. It fails only if they do not fit. */
static inline int combgen_steps(combgen_cursor *cursor, int64_t *steps)
{
    return cursor->steps(cursor, steps);
}

/* Begin a loop over `k` steps, or with COMBGEN_LAP over one lap or to the end. It needs no
 * cleaning up. */
static inline combgen_changes combgen_begin(combgen_cursor *cursor, int64_t k)
{
    combgen_changes changes = {cursor, k < 0 ? 0 : k, k < 0 ? -1 : 0, 0};
    return changes;
}

/* As combgen_move_next, but the status is also 0 once the loop has made its steps. */
static inline int combgen_next(combgen_changes *changes, int64_t *change)
{
    int status = changes->left ? 1 : changes->cursor->renew(changes);
    if (status > 0)
        status = combgen_move_next(changes->cursor, change);
    changes->left -= status > 0;
    return status;
}

#endif
