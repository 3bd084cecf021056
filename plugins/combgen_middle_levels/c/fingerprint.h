/* The fingerprint in vector lanes. */
#ifndef COMBGEN_FINGERPRINT_H
#define COMBGEN_FINGERPRINT_H

#include <stddef.h>

#include "word.h"

enum { FINGERPRINT_GRAIN = 1024 };

#ifdef HAVE_X86_VECTORS
/* As replay_fingerprint, from a vertex with n ones, for a multiple of the grain. */
typedef bool Fingerprint(uint64_t *vertex, int32_t n, const int8_t *flips, size_t count,
                         const uint32_t *tables, int32_t field_bits, uint32_t *sum);
Fingerprint fingerprint_avx2, fingerprint_avx512;
#endif

#endif
