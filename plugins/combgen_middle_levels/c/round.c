#include "round.h"

#include <stdlib.h>

enum { LINE = 64 }; /* the bytes in a line of the cache */

static uint8_t *next_line(void *memory)
{
    return (uint8_t *)memory + -(uintptr_t)memory % LINE;
}

static bool is_narrow(int32_t n)
{
    return 2 * n + ROUND_SLACK <= INT16_MAX;
}

/* The bytes for a cell for each pair, in whole lines. */
static size_t row_size(int32_t n)
{
    const size_t cell = is_narrow(n) ? sizeof(int16_t) : sizeof(int32_t);
    return (((size_t)n + ROUND_SLACK / 2) * cell + LINE - 1) / LINE * LINE;
}

bool round_init(Round *round, int32_t n)
{
    const size_t row = row_size(n), ints = (size_t)n / 64 + 2;
    const size_t head = ints * (2 * sizeof(uint64_t) + 64 / BLOCK * sizeof(Block));
    uint64_t *bits = calloc(1, head + LINE + 11 * row);
    if (!bits)
        return false;
    uint8_t *rows = next_line((uint8_t *)bits + head);
    round->paths = is_narrow(n) ? &paths_16 : &paths_32;
    round->size = 2 * n;
    round->even_bits = bits;
    round->odd_bits = bits + ints;
    round->blocks = (void *)(bits + 2 * ints);
    round->x = rows;
    round->mates = rows + row;
    round->open = rows + 2 * row;
    round->flips = rows + 3 * row;
    round->stack.ring[0] = (Matching){rows + 7 * row, rows + 8 * row, 0};
    round->stack.ring[1] = (Matching){rows + 9 * row, rows + 10 * row, 0};
    round->stack.mask = 1;
    return true;
}

void round_deepen(Round *round)
{
    Stack *stack = &round->stack;
    const size_t row = row_size(round->size / 2);
    const uint32_t depth = round->size <= 1024 ? MAX_DEPTH_KEPT : 8; /* so that it fits a cache */
    if (stack->memory || !(stack->memory = calloc(1, LINE + 2 * (depth - 2) * row)))
        return;
    uint8_t *rows = next_line(stack->memory);
    for (uint32_t i = 2; i < depth; i++, rows += 2 * row)
        stack->ring[i] = (Matching){rows, rows + row, 0};
    stack->mask = depth - 1;
}

void round_free(Round *round)
{
    free(round->even_bits);
    free(round->stack.memory);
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
