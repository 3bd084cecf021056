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

#include "combgen_kinds.h"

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
    /* That ring for any kind of change. A part takes `size` bytes, and those from *start to
     * *index lie ready to be undone. */
    int kind, size;
    void *const *cells;
    const Py_ssize_t *start;
    int64_t *hints;
    int64_t alphabet;
    int (*prune)(combgen_cursor *cursor, int64_t position, int64_t *changed);
};

/* Return NULL, with an exception set, if this is no cursor's capsule. The result is valid while
 * the capsule or its cursor lives. */
static inline combgen_cursor *combgen_from_capsule(PyObject *capsule)
{
    return (combgen_cursor *)PyCapsule_GetPointer(capsule, COMBGEN_CAPSULE_NAME);
}

/* Private: read one of an array of integers of `size` bytes. */
static inline int64_t combgen_cell(const void *cells, int size, int64_t i)
{
    if (size == 1)
        return ((const int8_t *)cells)[i];
    if (size == 2)
        return ((const int16_t *)cells)[i];
    return size == 4 ? ((const int32_t *)cells)[i] : ((const int64_t *)cells)[i];
}

/* Private: make a step inline, and return 1. Return 0, having changed nothing, unless the step lies
 * ready, is of a kind that this header knows, and is legal. */
static inline int combgen_inline_step(
    combgen_cursor *cursor, int direction, int kind, int size, int64_t arity, int64_t *change)
{
    Py_ssize_t index = *cursor->index;
    if (kind == COMBGEN_OTHER || index == (direction > 0 ? *cursor->end : *cursor->start))
        return 0;
    const void *cells = *cursor->cells;
    int64_t at = ((index - (direction < 0)) & *cursor->mask) * arity;
    int64_t parts[3] = {
        combgen_cell(cells, size, at),
        arity > 1 ? combgen_cell(cells, size, at + 1) : 0,
        arity > 2 ? combgen_cell(cells, size, at + 2) : 0,
    };
    if (direction < 0)
        combgen_invert(kind, parts);
    combgen_entries x = {
        (int64_t *)cursor->view, cursor->hints, cursor->width, cursor->alphabet, 0, 0};
    if (!combgen_apply(kind, &x, parts))
        return 0;
    *cursor->index = *cursor->view_index = index + direction;
    /* No constant index but 0, or compilers would warn a caller who has room for one part. */
    change[arity - 1] = parts[2];
    change[arity / 2] = parts[1];
    change[0] = parts[0];
    return 1;
}

/* Private: step in a direction, 1 or -1. The commonest case gets code of its own. */
static inline int combgen_move(combgen_cursor *cursor, int direction, int64_t *change)
{
    int done = cursor->flips
        ? combgen_inline_step(cursor, direction, COMBGEN_FLIP, 1, 1, change)
        : combgen_inline_step(cursor, direction, cursor->kind, cursor->size, cursor->arity, change);
    return done ? 1 : cursor->move(cursor, direction, change);
}

/* Step, write the `arity` integers of the change, and return a status. */
static inline int combgen_move_next(combgen_cursor *cursor, int64_t *change)
{
    return combgen_move(cursor, 1, change);
}

static inline int combgen_move_prev(combgen_cursor *cursor, int64_t *change)
{
    return combgen_move(cursor, -1, change);
}

/* Pass over the later objects that agree with this one from the code's slow end through
 * `position`. If another follows, rest on it, and write the position nearest that end that has
 * changed. Return a status. */
static inline int combgen_prune(combgen_cursor *cursor, int64_t position, int64_t *changed)
{
    return cursor->prune(cursor, position, changed);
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
