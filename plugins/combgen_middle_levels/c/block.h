/* A table of all blocks of eight pairs of bits, by which the general path matches 11 with 00. */
#ifndef COMBGEN_BLOCK_H
#define COMBGEN_BLOCK_H

#include <stdint.h>

enum { BLOCK = 8, BLOCKS = 6561 }; /* a pair has no, one or two ones, so there are 3^8 */

/* What is known of a block by itself. Places count from its start. */
typedef struct {
    /* Each low byte is a pair's mate, if that is in the block. The high bytes list the pairs 11
     * that it leaves open. Together they are one vector of cells. */
    uint16_t places[BLOCK];
    uint8_t closers[BLOCK]; /* the pairs 00 that close an earlier one, and then BLOCK */
    int32_t opens, closes;  /* how many there are of each */
} Block;

extern Block blocks[BLOCKS];
extern uint16_t in_base_3[1 << BLOCK]; /* the number with a byte's bits for its digits */

void blocks_prepare(void);

/* Copy out the blocks of up to 64 pairs, given their first and second bits. The table is larger
 * than the first cache, and these loads, unlike those of the matching, need not wait in turn. */
static inline void blocks_look_up(Block *restrict out, uint64_t firsts, uint64_t seconds,
                                  int32_t pairs)
{
    for (int32_t k = 0; k < 64 && k < pairs; k += BLOCK)
        *out++ = blocks[in_base_3[(uint8_t)(firsts >> k)] + in_base_3[(uint8_t)(seconds >> k)]];
}

#endif
