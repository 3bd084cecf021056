#include "round.h"

#include <stdlib.h>

bool round_init(Round *round, int32_t n)
{
    const size_t cells = 2 * (size_t)n + ROUND_SLACK;
    const bool narrow = cells <= INT16_MAX;
    const size_t bytes = cells * (narrow ? sizeof(int16_t) : sizeof(int32_t));
    uint8_t *memory = calloc(1, 4 * bytes + cells);
    if (!memory)
        return false;
    *round = (Round){
        .paths = narrow ? &paths_16 : &paths_32,
        .size = 2 * n,
        .match = memory,
        .open = memory + bytes,
        .flips = memory + 2 * bytes,
        .x = memory + 4 * bytes, /* followed by zeros */
    };
    return true;
}

void round_free(Round *round)
{
    free(round->match);
}
