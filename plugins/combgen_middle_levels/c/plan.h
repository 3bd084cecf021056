/* Planning rounds: the only part of the cycle that must be worked out in order. */
#ifndef COMBGEN_PLAN_H
#define COMBGEN_PLAN_H

#include "tree.h"

/* Whether a round takes a flipped path, and on which side of which mapping T lies. */
typedef enum { NO_FLIP, TAU1_PREIMAGE, TAU1_IMAGE, TAU2_PREIMAGE, TAU2_IMAGE } Flip;

/* With the word that follows them, this many rounds fill whole vectors. */
enum { PLAN_ROUNDS = 255 };

/* A run of rounds, in the order of the cycle. A flipped round goes on as if it had begun
 * at its partner, so `close` is the position of the 0 in the partner's 1 u 0 v. */
typedef struct {
    int32_t count;
    int32_t close[PLAN_ROUNDS];
    uint8_t flip[PLAN_ROUNDS];
    int32_t flips;                /* how many rounds are flipped, */
    uint8_t flipped[PLAN_ROUNDS]; /* and which */
} Plan;

/* Plan the `count` rounds that follow the tree, and move it past them. O(n) a round. */
void plan_forward(Plan *plan, Tree *tree, int32_t count);
/* The same, where a word fits in 64 bits: from `words[0]`, also write the word after each round. */
void plan_with_words(Plan *plan, Tree *tree, int32_t count, uint64_t *words);
/* Plan the `count` rounds that lead to the tree, and move it to their start. */
void plan_backward(Plan *plan, Tree *tree, int32_t count);

/* Keep only the first `count` rounds of a forward plan, and move the tree back to match. */
void plan_shorten(Plan *plan, Tree *tree, int32_t count);

/* A flip vertex and its partner differ at this position and the next. */
static inline int32_t partner_differs_at(Flip flip, int32_t close)
{
    return flip <= TAU1_IMAGE ? 1 : close - 3;
}

/* Those two positions as bits, or none. */
static inline uint64_t partner_bits(Flip flip, int32_t close)
{
    return (uint64_t)(flip ? 3 : 0) << partner_differs_at(flip, close);
}

/* The word after the round of x, with position i in bit i. As round_move_bits in round.h. */
static inline uint64_t word_after(uint64_t x, int32_t close, int32_t size)
{
    const uint64_t before = UINT64_C(1) << (close - 1), but_last = (UINT64_C(1) << (size - 1)) - 1;
    const uint64_t moved = UINT64_C(0xAAAAAAAAAAAAAAAA) ^ -before;
    return (x & ~moved) | (3 * before & but_last) | (x >> 2 & moved);
}

#endif
