/* Loops that follow a run of flips on a vertex packed into one word, position 0 highest. */
#ifndef COMBGEN_REPLAY_H
#define COMBGEN_REPLAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "word.h"

/* Write the vertex after each flip. `width` is from 1 to 64. */
void replay_packed(uint64_t vertex, int32_t width, const int8_t *flips, size_t count,
                   uint64_t *out);

/* Follow the flips from `*vertex`, which has n or n + 1 of 2n + 1 bits set, n at most 31,
 * and leave the last vertex there. Return false if a flip leaves the middle levels. Else
 * set `*sum` to the fingerprint of the vertices stepped to: see Code.fingerprint. `tables`
 * has three rows of 2^field_bits residues, where 2n < 3 * field_bits <= 63. */
bool replay_fingerprint(uint64_t *vertex, int32_t n, const int8_t *flips, size_t count,
                        const uint32_t *tables, int32_t field_bits, uint32_t *sum, Isa isa);

#endif
