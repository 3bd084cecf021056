#include "round.h"

#include <stdlib.h>
#include <string.h>

enum { LINE = 64 }; /* the bytes in a line of the cache */

static size_t whole_lines(size_t bytes)
{
    return (bytes + LINE - 1) / LINE * LINE;
}

bool round_init(Round *round, int32_t n)
{
    const size_t positions = 2 * (size_t)n + ROUND_SLACK, ints = (size_t)n / 64 + 2;
    const bool narrow = positions <= INT16_MAX;
    const size_t row = whole_lines(positions / 2 * (narrow ? sizeof(int16_t) : sizeof(int32_t)));
    const size_t head = ints * (2 * sizeof(uint64_t) + 64 / BLOCK * sizeof(Block));
    /* A deep stack pays while it fits the cache, and not where the word path does the work. */
    const uint32_t depth = n > WORD_MAX_N && n <= 512 ? MAX_DEPTH_KEPT : 8;
    const size_t before_stack = head + LINE + 7 * row, all = before_stack + 2 * depth * row;
    uint64_t *bits = malloc(all);
    if (!bits)
        return false;
    /* The stack's cells past the word may hold anything, if no sum of them can overflow an int. */
    memset(bits, 0, narrow ? before_stack : all);
    uint8_t *rows = (uint8_t *)bits + head;
    rows += -(uintptr_t)rows % LINE;
    round->paths = narrow ? &paths_16 : &paths_32;
    round->size = 2 * n;
    round->even_bits = bits;
    round->odd_bits = bits + ints;
    round->blocks = (void *)(bits + 2 * ints);
    round->x = rows;
    round->mates = rows + row;
    round->open = rows + 2 * row;
    round->flips = rows + 3 * row;
    round->stack.top = 0;
    round->stack.mask = depth - 1;
    round->stack.time = 0;
    rows += 7 * row;
    for (uint32_t i = 0; i < depth; i++, rows += 2 * row)
        round->stack.ring[i] = (Matching){rows, rows + row, 0};
    return true;
}

void round_free(Round *round)
{
    free(round->even_bits);
}

/* Gather the lowest bits of the even bytes. */
static inline uint64_t four_bits(uint64_t bytes)
{
    return (bytes & UINT64_C(0x0001000100010001)) * UINT64_C(0x0001000200040008) >> 48;
}

void round_pack(Round *round)
{
    const uint8_t *x = round->x;
    for (int32_t w = 0, n = round->size / 2; 64 * w < n; w++) {
        uint64_t even = 0, odd = 0;
        for (int32_t k = 0; k < 64 && 64 * w + k < n; k += 4, x += 8) {
            const uint64_t bytes = x[0] | x[1] << 8 | x[2] << 16 | x[3] << 24 |
                                   (uint64_t)(x[4] | x[5] << 8 | x[6] << 16 | x[7] << 24) << 32;
            even |= four_bits(bytes) << k;
            odd |= four_bits(bytes >> 8) << k;
        }
        round->even_bits[w] = even;
        round->odd_bits[w] = odd;
    }
}

void round_look_up(Round *round, bool odd)
{
    const uint64_t *even = round->even_bits;
    for (int32_t w = 0, n = round->size / 2; 64 * w < n; w++)
        blocks_look_up(round->blocks + w * (64 / BLOCK), round->odd_bits[w],
                       odd ? even[w] >> 1 | even[w + 1] << 63 : even[w], n - 64 * w);
}
