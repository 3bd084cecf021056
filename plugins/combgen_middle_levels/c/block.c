#include "block.h"

#include <string.h>

_Alignas(64) Block blocks[BLOCKS];
uint16_t in_base_3[1 << BLOCK];

void blocks_prepare(void)
{
    for (int32_t bits = 1; bits < 1 << BLOCK; bits++)
        in_base_3[bits] = (uint16_t)(3 * in_base_3[bits >> 1] + (bits & 1));
    for (int32_t number = 0; number < BLOCKS; number++) {
        Block block = {.opens = 0};
        memset(block.closers, BLOCK, BLOCK);
        uint8_t mates[BLOCK] = {0}, openers[BLOCK] = {0};
        int32_t digits = number;
        for (uint8_t i = 0; i < BLOCK; i++, digits /= 3) {
            if (digits % 3 == 1) {
                mates[i] = i;
            } else if (digits % 3 == 2) {
                openers[block.opens++] = i;
            } else if (block.opens) {
                mates[i] = openers[--block.opens];
                mates[mates[i]] = i;
            } else {
                block.closers[block.closes++] = i;
            }
        }
        for (int32_t i = 0; i < BLOCK; i++)
            block.places[i] = (uint16_t)(mates[i] | openers[i] << 8);
        blocks[number] = block;
    }
}
