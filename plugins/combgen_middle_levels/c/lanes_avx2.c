/* The kernel in 32 lanes. It must equal lanes_portable.c. */
#include "word.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>

#define KERNEL lanes_avx2
#define TARGET __attribute__((target("avx2")))
#define LANES 32
typedef int8_t Bytes __attribute__((vector_size(LANES)));

TARGET static inline Bytes zip_low(Bytes a, Bytes b)
{
    return (Bytes)_mm256_unpacklo_epi8((__m256i)a, (__m256i)b);
}

TARGET static inline Bytes zip_high(Bytes a, Bytes b)
{
    return (Bytes)_mm256_unpackhi_epi8((__m256i)a, (__m256i)b);
}

TARGET static inline void store_sixteens(uint8_t *out, size_t stride, Bytes v)
{
    _mm_storeu_si128((void *)out, _mm256_castsi256_si128((__m256i)v));
    _mm_storeu_si128((void *)(out + stride), _mm256_extracti128_si256((__m256i)v, 1));
}

#include "lanes.h"
#endif
