/* Writing out one round of any size: the general path.
 *
 * A round starts at x 0, for a Dyck word x = 1 u 0 v whose 0 is at `close`. Its 4n + 2
 * flips are the lower path, read off the matching of x; the last bit; the upper path, read
 * off the matching of the next word pi(u) 1 pi(v) 0; and the last bit again.
 */
#ifndef COMBGEN_ROUND_H
#define COMBGEN_ROUND_H

#include <stddef.h>

#include "block.h"
#include "word.h"

/* The loops work in whole blocks and may pass the end of the word, so each array has room for
 * this many more positions. */
enum { ROUND_SLACK = 64 };

typedef struct Paths Paths;

/* The cells of a word's even and odd pairs, which matching.h explains. */
typedef struct {
    void *even, *odd;
    uint64_t return_time; /* when the root is next at the vertex that it has for this word */
} Matching;

/* The matchings of the words at the last few vertices on the path to the tree's root. It is a
 * stack in a ring, so a new one may push the oldest out. Time is counted in rounds. */
enum { MAX_DEPTH_KEPT = 64 };
typedef struct {
    uint32_t top, mask;
    uint64_t time;
    void *memory; /* of all but two */
    Matching ring[MAX_DEPTH_KEPT];
} Stack;

typedef struct {
    const Paths *paths; /* the loops for the narrowest cells that hold a position */
    int32_t size;       /* 2n */
    uint8_t *x;         /* a word to be matched, which zeros follow */
    /* The even and the odd positions of the word that the next round starts at, 64 to an int. */
    uint64_t *even_bits, *odd_bits;
    void *flips;        /* cells: the round that was written last */
    void *mates, *open; /* cells: scratch */
    Block *blocks;      /* scratch */
    Stack stack;        /* that word's matching is on top */
} Round;

struct Paths {
    /* Start the next round at `round->x`. O(n). */
    void (*match)(Round *round);
    /* Write the word that the next round starts at. O(n). */
    void (*read)(const Round *round, uint8_t *restrict x);
    /* Write the round into cells, and move on to the next word. O(n). */
    void (*write)(Round *round, int32_t close, Flip flip, void *flips);
    /* Make `round->flips` on a vector with `ones` ones, until it is 0. Return how many it took. */
    size_t (*follow)(const Round *round, uint8_t *restrict vector, int32_t ones);
    /* Copy `round->flips`, narrowing each flip. If `backward`, reverse them, perhaps in place. */
    void (*copy)(Round *round, bool backward, void *restrict out);
    /* Write and copy all the rounds of a plan. */
    void (*write_rounds)(Round *round, const Plan *plan, bool backward, Isa isa, char *out);
};

extern const Paths paths_16, paths_32;

/* The round must be all zeros. Its stack holds two matchings, which is enough for a seek. */
bool round_init(Round *round, int32_t n);
/* Make room for more, if that is still to do and there is the memory. */
void round_deepen(Round *round);
void round_free(Round *round);

/* Set the bits from `round->x`. */
void round_pack(Round *round);
/* Look up the blocks of the even or of the odd pairs. */
void round_look_up(Round *round, bool odd);

/* 1 u 0 v becomes pi(u) 1 pi(v) 0: the odd positions of u and the even ones of v move two to the
 * left, and the others stay. u has `length` pairs. If asked, look up the blocks of pi(u) pi(v). */
static inline void round_move_bits(Round *round, int32_t length, bool look_up)
{
    uint64_t *restrict even = round->even_bits, *restrict odd = round->odd_bits;
    const int32_t n = round->size / 2;
    for (int32_t w = 0; 64 * w < n; w++) {
        const int32_t ahead = length - 64 * w;
        const uint64_t one = (uint64_t)((uint32_t)ahead < 64) << (ahead & 63);
        const uint64_t in_u = ahead < 0 ? 0 : one - 1, starts_v = length + 1 < n ? one : 0;
        const uint64_t e = even[w], e1 = e >> 1 | even[w + 1] << 63;
        const uint64_t e2 = e >> 2 | even[w + 1] << 62;
        const uint64_t o = odd[w] | starts_v, o1 = odd[w] >> 1 | odd[w + 1] << 63;
        even[w] = (e & in_u) | (e1 & ~in_u) | one;
        odd[w] = (o1 & in_u) | (o & ~in_u);
        if (look_up)
            blocks_look_up(round->blocks + w * (64 / BLOCK), (e & in_u) | (o & ~in_u),
                           (o1 & in_u) | (e2 & ~in_u), n - 64 * w);
    }
}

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
