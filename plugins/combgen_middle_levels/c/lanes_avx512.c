/* The kernel in 64 lanes. It must equal lanes_portable.c. */
#include "word.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>

#define KERNEL lanes_avx512
#define TARGET __attribute__((target("avx512bw")))
#define LANES 64
typedef int8_t Bytes __attribute__((vector_size(LANES)));

TARGET static inline Bytes zip_low(Bytes a, Bytes b)
{
    return (Bytes)_mm512_unpacklo_epi8((__m512i)a, (__m512i)b);
}

TARGET static inline Bytes zip_high(Bytes a, Bytes b)
{
    return (Bytes)_mm512_unpackhi_epi8((__m512i)a, (__m512i)b);
}

TARGET static inline void store_sixteens(uint8_t *out, size_t stride, Bytes v)
{
    _mm_storeu_si128((void *)out, _mm512_castsi512_si128((__m512i)v));
    _mm_storeu_si128((void *)(out + stride), _mm512_extracti32x4_epi32((__m512i)v, 1));
    _mm_storeu_si128((void *)(out + 2 * stride), _mm512_extracti32x4_epi32((__m512i)v, 2));
    _mm_storeu_si128((void *)(out + 3 * stride), _mm512_extracti32x4_epi32((__m512i)v, 3));
}

#include "lanes.h"
#endif
