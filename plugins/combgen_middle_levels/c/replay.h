/* Loops that follow a run of flips on a vertex packed into one word, position 0 highest. */
#ifndef COMBGEN_REPLAY_H
#define COMBGEN_REPLAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Write the vertex after each flip. `width` is from 1 to 64. */
void replay_packed(uint64_t vertex, int32_t width, const int8_t *flips, size_t count,
                   uint64_t *out);

#endif
