#include "replay.h"

/* The bit that each byte flips: none, if it is no position. */
typedef struct {
    uint64_t of[256];
} Masks;

static Masks masks_for(int32_t width)
{
    Masks masks = {{0}};
    for (int32_t position = 0; position < width; position++)
        masks.of[position] = UINT64_C(1) << (width - 1 - position);
    return masks;
}

void replay_packed(uint64_t vertex, int32_t width, const int8_t *flips, size_t count,
                   uint64_t *out)
{
    const Masks masks = masks_for(width);
    for (size_t i = 0; i < count; i++)
        out[i] = vertex ^= masks.of[(uint8_t)flips[i]];
}
