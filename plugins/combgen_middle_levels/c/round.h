/* Writing out one round of any size: the general path.
 *
 * A round starts at x 0, for a Dyck word x = 1 u 0 v whose 0 is at `close`. Its 4n + 2
 * flips are the lower path, read off the matching of x; the last bit; the upper path, read
 * off the matching of the next word pi(u) 1 pi(v) 0; and the last bit again.
 */
#ifndef COMBGEN_ROUND_H
#define COMBGEN_ROUND_H

#include <stddef.h>

#include "word.h"

/* The loops work in whole blocks and may pass the end of the word, so each array has this many
 * more cells. */
enum { ROUND_SLACK = 64 };

typedef struct Paths Paths;

typedef struct {
    const Paths *paths; /* the loops for the narrowest cells that hold a position */
    int32_t size;       /* 2n */
    uint8_t *x;         /* the word that the next round starts at */
    void *match;        /* cells: the bracket that matches each position of x */
    void *open;         /* cells: scratch */
    void *flips;        /* cells: the round that was written last */
} Round;

struct Paths {
    /* Match the brackets of `round->x`. O(n). */
    void (*match)(Round *round);
    /* Write the round into `round->flips`, and move on to the next word. O(n). */
    void (*write)(Round *round, int32_t close, Flip flip);
    int32_t (*flip_at)(const Round *round, size_t i);
    /* Copy `round->flips`, narrowing each flip. If `backward`, first reverse them in place. */
    void (*copy)(Round *round, bool backward, void *restrict out);
    /* Write and copy all the rounds of a plan. */
    void (*write_rounds)(Round *round, const Plan *plan, bool backward, Isa isa, char *out);
};

extern const Paths paths_16, paths_32;

bool round_init(Round *round, int32_t n);
void round_free(Round *round);

/* The bytes in a narrowed flip, for a word of `size` bits. */
static inline size_t flip_size_for(int32_t size)
{
    return size <= INT8_MAX ? 1 : size <= INT16_MAX ? 2 : 4;
}

/* The few flips in which a flipped lower path differs from the plain one. */
typedef struct {
    int32_t at, count, flips[6];
} Detour;

static inline Detour detour_of(Flip flip, int32_t c)
{
    switch (flip) {
    case TAU1_PREIMAGE: return (Detour){0, 2, {2, 0}};
    case TAU1_IMAGE: return (Detour){0, 6, {3, 0, 1, 2, 0, 1}};
    case TAU2_PREIMAGE: return (Detour){2 * c - 7, 4, {c - 4, c - 2, c - 3, c - 4}};
    case TAU2_IMAGE: return (Detour){2 * c - 2, 1, {c - 3}};
    default: return (Detour){0, 0, {0}};
    }
}

#endif
