#include "block.h"

Block blocks[1 << BLOCK];

void blocks_prepare(void)
{
    for (int32_t bits = 0; bits < 1 << BLOCK; bits++) {
        uint8_t x[BLOCK];
        Block block = {.opens = 0};
        memset(block.closers, BLOCK, BLOCK);
        for (int16_t i = 0; i < BLOCK; i++) {
            x[i] = bits >> i & 1;
            if (x[i]) {
                block.openers[block.opens++] = i;
            } else if (block.opens) {
                block.match[i] = block.openers[--block.opens];
                block.match[block.match[i]] = i;
            } else {
                block.closers[block.closes++] = (uint8_t)i;
            }
        }
        *block_at(x) = block;
    }
}
