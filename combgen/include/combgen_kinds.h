/* The kinds of change. All of this is private to combgen.h and the cursor.
 *
 * Do not edit: `python tests/helpers/kinds_header.py` writes it from _cursor/stepping/kinds.py. */
#ifndef COMBGEN_KINDS_H
#define COMBGEN_KINDS_H

#include <stdint.h>

enum {
    COMBGEN_OTHER = 0,
    COMBGEN_FLIP = 1,
    COMBGEN_ADJACENT_SWAP = 2,
    COMBGEN_ADD = 3,
    COMBGEN_EXCHANGE = 4,
    COMBGEN_CLEAR_AND_SET = 5,
    COMBGEN_TRANSFER = 6,
    COMBGEN_SWAP = 7,
    COMBGEN_REPLACE = 8,
    COMBGEN_FLIPS = 9,
    COMBGEN_ADJACENT_SWAPS = 10,
    COMBGEN_SWAPS = 11,
};

typedef struct {
    int64_t *values, *hints;
    int64_t width, alphabet;
    int64_t low, high; /* they widen to take in each entry that is written */
} combgen_entries;

static inline void combgen_put(combgen_entries *x, int64_t i, int64_t entry)
{
    x->values[i] = entry;
    x->low = i < x->low ? i : x->low;
    x->high = i < x->high ? x->high : i + 1;
}

static inline int combgen_apply_flip(combgen_entries *x, int64_t i)
{
    combgen_put(x, i, x->values[i] ^ 1);
    return 1;
}

static inline int combgen_apply_adjacent_swap(combgen_entries *x, int64_t i)
{
    {
        int64_t value0 = x->values[i + 1];
        int64_t value1 = x->values[i];
        combgen_put(x, i, value0);
        combgen_put(x, i + 1, value1);
    }
    return 1;
}

static inline int combgen_apply_add(combgen_entries *x, int64_t i, int64_t amount)
{
    if (!((-x->values[i]) <= amount && amount < (x->alphabet - x->values[i]))) {
        return 0;
    }
    combgen_put(x, i, x->values[i] + amount);
    return 1;
}

static inline void combgen_invert_add(int64_t *out, int64_t i, int64_t amount)
{
    out[0] = i;
    out[1] = -amount;
}

static inline int combgen_apply_exchange(combgen_entries *x, int64_t removed, int64_t added)
{
    int64_t i, j, way;
    if ((added - removed) > 1) {
        i = removed;
        if ((i < x->width) && (x->values[i] == removed) && (x->values[i + 1] == (added - 1)) && (x->values[i + 2] > added)) {
            {
                int64_t value0 = added - 1;
                int64_t value1 = added;
                combgen_put(x, i, value0);
                combgen_put(x, i + 1, value1);
            }
            return 1;
        }
    } else {
        if ((removed - added) > 1) {
            i = added;
            if ((i < x->width) && (x->values[i + 1] == removed) && (x->values[i] == (removed - 1)) && (x->values[i - 1] < added)) {
                {
                    int64_t value0 = added;
                    int64_t value1 = removed - 1;
                    combgen_put(x, i, value0);
                    combgen_put(x, i + 1, value1);
                }
                return 1;
            }
        } else {
            if ((x->values[0] == removed) && (x->values[1] > added)) {
                combgen_put(x, 0, added);
                return 1;
            }
        }
    }
    i = x->hints[0];
    while (x->values[i] < removed) {
        i = i + 1;
    }
    while (x->values[i] > removed) {
        i = i - 1;
    }
    if (x->values[i] != removed) {
        return 0;
    }
    j = i;
    if (added > removed) {
        way = 1;
        while (x->values[j + 1] < added) {
            j = j + 1;
        }
    } else {
        way = -1;
        while (x->values[j - 1] > added) {
            j = j - 1;
        }
    }
    if (x->values[j + way] == added) {
        return 0;
    }
    while (i != j) {
        combgen_put(x, i, x->values[i + way]);
        i = i + way;
    }
    combgen_put(x, j, added);
    x->hints[0] = j;
    return 1;
}

static inline void combgen_invert_exchange(int64_t *out, int64_t removed, int64_t added)
{
    out[0] = added;
    out[1] = removed;
}

static inline int combgen_apply_clear_and_set(combgen_entries *x, int64_t i, int64_t j)
{
    if (((i >= 0) && (x->values[i] == 0)) || ((j >= 0) && (x->values[j] == (x->alphabet - 1)))) {
        return 0;
    }
    if (i >= 0) {
        combgen_put(x, i, x->values[i] - 1);
    }
    if (j >= 0) {
        combgen_put(x, j, x->values[j] + 1);
    }
    return 1;
}

static inline void combgen_invert_clear_and_set(int64_t *out, int64_t i, int64_t j)
{
    out[0] = j;
    out[1] = i;
}

static inline int combgen_apply_transfer(combgen_entries *x, int64_t i, int64_t j)
{
    if ((x->values[i] == 0) || (x->values[j] == (x->alphabet - 1))) {
        return 0;
    }
    combgen_put(x, i, x->values[i] - 1);
    combgen_put(x, j, x->values[j] + 1);
    return 1;
}

static inline void combgen_invert_transfer(int64_t *out, int64_t i, int64_t j)
{
    out[0] = j;
    out[1] = i;
}

static inline int combgen_apply_swap(combgen_entries *x, int64_t i, int64_t j)
{
    {
        int64_t value0 = x->values[j];
        int64_t value1 = x->values[i];
        combgen_put(x, i, value0);
        combgen_put(x, j, value1);
    }
    return 1;
}

static inline int combgen_apply_replace(combgen_entries *x, int64_t i, int64_t removed, int64_t added)
{
    int64_t other;
    if (x->values[i] != removed) {
        return 0;
    }
    other = x->hints[added];
    if (x->values[other] == added) {
        combgen_put(x, other, removed);
        x->hints[removed] = other;
    }
    combgen_put(x, i, added);
    x->hints[added] = i;
    return 1;
}

static inline void combgen_invert_replace(int64_t *out, int64_t i, int64_t removed, int64_t added)
{
    out[0] = i;
    out[1] = added;
    out[2] = removed;
}

static inline int combgen_apply_flips(combgen_entries *x, int64_t i, int64_t j, int64_t k)
{
    combgen_put(x, i, x->values[i] ^ 1);
    if (j >= 0) {
        combgen_put(x, j, x->values[j] ^ 1);
    }
    if (k >= 0) {
        combgen_put(x, k, x->values[k] ^ 1);
    }
    return 1;
}

static inline int combgen_apply_adjacent_swaps(combgen_entries *x, int64_t i, int64_t j)
{
    {
        int64_t value0 = x->values[i + 1];
        int64_t value1 = x->values[i];
        combgen_put(x, i, value0);
        combgen_put(x, i + 1, value1);
    }
    if (j >= 0) {
        {
            int64_t value0 = x->values[j + 1];
            int64_t value1 = x->values[j];
            combgen_put(x, j, value0);
            combgen_put(x, j + 1, value1);
        }
    }
    return 1;
}

static inline void combgen_invert_adjacent_swaps(int64_t *out, int64_t i, int64_t j)
{
    out[0] = j + ((j < 0) * (i - j));
    out[1] = i + ((j < 0) * (j - i));
}

static inline int combgen_apply_swaps(combgen_entries *x, int64_t i, int64_t j, int64_t k)
{
    {
        int64_t value0 = x->values[j];
        int64_t value1 = x->values[i];
        combgen_put(x, i, value0);
        combgen_put(x, j, value1);
    }
    if (k >= 0) {
        {
            int64_t value0 = x->values[k];
            int64_t value1 = x->values[j];
            combgen_put(x, j, value0);
            combgen_put(x, k, value1);
        }
    }
    return 1;
}

static inline void combgen_invert_swaps(int64_t *out, int64_t i, int64_t j, int64_t k)
{
    out[0] = k + ((k < 0) * (i - k));
    out[1] = j;
    out[2] = i + ((k < 0) * (k - i));
}

/* Return 0, and change nothing, if the change does not fit or its kind is unknown. */
static inline int combgen_apply(int kind, combgen_entries *x, const int64_t *parts)
{
    switch (kind) {
    case COMBGEN_FLIP: return combgen_apply_flip(x, parts[0]);
    case COMBGEN_ADJACENT_SWAP: return combgen_apply_adjacent_swap(x, parts[0]);
    case COMBGEN_ADD: return combgen_apply_add(x, parts[0], parts[1]);
    case COMBGEN_EXCHANGE: return combgen_apply_exchange(x, parts[0], parts[1]);
    case COMBGEN_CLEAR_AND_SET: return combgen_apply_clear_and_set(x, parts[0], parts[1]);
    case COMBGEN_TRANSFER: return combgen_apply_transfer(x, parts[0], parts[1]);
    case COMBGEN_SWAP: return combgen_apply_swap(x, parts[0], parts[1]);
    case COMBGEN_REPLACE: return combgen_apply_replace(x, parts[0], parts[1], parts[2]);
    case COMBGEN_FLIPS: return combgen_apply_flips(x, parts[0], parts[1], parts[2]);
    case COMBGEN_ADJACENT_SWAPS: return combgen_apply_adjacent_swaps(x, parts[0], parts[1]);
    case COMBGEN_SWAPS: return combgen_apply_swaps(x, parts[0], parts[1], parts[2]);
    }
    return 0;
}

/* Turn a change into the one that undoes it. */
static inline void combgen_invert(int kind, int64_t *parts)
{
    switch (kind) {
    case COMBGEN_ADD: combgen_invert_add(parts, parts[0], parts[1]); break;
    case COMBGEN_EXCHANGE: combgen_invert_exchange(parts, parts[0], parts[1]); break;
    case COMBGEN_CLEAR_AND_SET: combgen_invert_clear_and_set(parts, parts[0], parts[1]); break;
    case COMBGEN_TRANSFER: combgen_invert_transfer(parts, parts[0], parts[1]); break;
    case COMBGEN_REPLACE: combgen_invert_replace(parts, parts[0], parts[1], parts[2]); break;
    case COMBGEN_ADJACENT_SWAPS: combgen_invert_adjacent_swaps(parts, parts[0], parts[1]); break;
    case COMBGEN_SWAPS: combgen_invert_swaps(parts, parts[0], parts[1], parts[2]); break;
    }
}

#endif
