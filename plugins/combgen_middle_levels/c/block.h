/* A table of all blocks of brackets, by which the general path matches a word. */
#ifndef COMBGEN_BLOCK_H
#define COMBGEN_BLOCK_H

#include <stdint.h>
#include <string.h>

enum { BLOCK = 8 };

/* What is known of a block by itself. Positions count from its start. */
typedef struct {
    _Alignas(64) int16_t match[BLOCK]; /* right for the pairs that lie within it */
    int16_t openers[BLOCK];            /* the brackets that it leaves open */
    uint8_t closers[BLOCK]; /* those that close an earlier one, and then BLOCK for the rest */
    int32_t opens, closes;  /* how many there are of each */
} Block;

extern Block blocks[1 << BLOCK];

void blocks_prepare(void);

static inline Block *block_at(const uint8_t *x)
{
    uint64_t bytes;
    memcpy(&bytes, x, BLOCK);
    return &blocks[bytes * UINT64_C(0x0102040810204080) >> 56]; /* one bit from each byte */
}

#endif
