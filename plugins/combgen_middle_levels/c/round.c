#include "round.h"

#include <stdlib.h>

bool round_init(Round *round, int32_t n)
{
    const size_t positions = 2 * (size_t)n + ROUND_SLACK, ints = (size_t)n / 64 + 2;
    const bool narrow = positions <= INT16_MAX;
    const size_t row = positions / 2 * (narrow ? sizeof(int16_t) : sizeof(int32_t));
    const size_t head = ints * (2 * sizeof(uint64_t) + 64 / BLOCK * sizeof(Block));
    uint64_t *bits = calloc(1, head + 8 * row + positions);
    if (!bits)
        return false;
    uint8_t *rows = (uint8_t *)bits + head;
    *round = (Round){
        .paths = narrow ? &paths_16 : &paths_32,
        .size = 2 * n,
        .even_bits = bits,
        .odd_bits = bits + ints,
        .blocks = (void *)(bits + 2 * ints),
        .even = rows,
        .odd = rows + row,
        .mates = rows + 2 * row,
        .open = rows + 3 * row,
        .flips = rows + 4 * row,
        .x = rows + 8 * row,
    };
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
    for (int32_t w = 0; 64 * w < round->size / 2; w++)
        blocks_look_up(round->blocks + w * (64 / BLOCK), round->odd_bits[w],
                       odd ? even[w] >> 1 | even[w + 1] << 63 : even[w]);
}
