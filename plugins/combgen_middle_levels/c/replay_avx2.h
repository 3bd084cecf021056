/* The fingerprint in vector lanes. */
#ifndef COMBGEN_REPLAY_AVX2_H
#define COMBGEN_REPLAY_AVX2_H

#include <stddef.h>

#include "word.h"

enum { FINGERPRINT_GRAIN = 512 };

#ifdef HAVE_X86_VECTORS
/* As replay_fingerprint, from a vertex with n ones, for a multiple of the grain. */
bool fingerprint_avx2(uint64_t *vertex, int32_t n, const int8_t *flips, size_t count,
                      const uint32_t *tables, int32_t field_bits, uint32_t *sum);
#endif

#endif
