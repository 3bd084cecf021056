/* The fingerprint in 16 lanes. */
#include "fingerprint.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>

#define KERNEL fingerprint_avx512
#define TARGET __attribute__((target("avx512bw")))
#define LANES 16
typedef int32_t Ints __attribute__((vector_size(4 * LANES)));
typedef uint64_t Longs __attribute__((vector_size(4 * LANES)));

TARGET static inline Ints if_negative(Ints test, Ints yes, Ints no)
{
    const __mmask16 negative = _mm512_cmplt_epi32_mask((__m512i)test, _mm512_setzero_si512());
    return (Ints)_mm512_mask_blend_epi32(negative, (__m512i)no, (__m512i)yes);
}

TARGET static inline Ints shift_right(int32_t value, Ints by)
{
    return (Ints)_mm512_srlv_epi32(_mm512_set1_epi32(value), (__m512i)by);
}

TARGET static inline Longs times(Longs a, Longs b)
{
    return (Longs)_mm512_mul_epu32((__m512i)a, (__m512i)b);
}

TARGET static inline Longs bits_at(int64_t bit, const int8_t *flips)
{
    const __m512i by = _mm512_cvtepu8_epi64(_mm_loadl_epi64((const void *)flips));
    return (Longs)_mm512_srlv_epi64(_mm512_set1_epi64(bit), by);
}

TARGET static inline Ints load_sixteens(const int8_t *from, size_t stride)
{
    __m512i v = _mm512_castsi128_si512(_mm_loadu_si128((const void *)from));
    v = _mm512_inserti32x4(v, _mm_loadu_si128((const void *)(from + stride)), 1);
    v = _mm512_inserti32x4(v, _mm_loadu_si128((const void *)(from + 2 * stride)), 2);
    return (Ints)_mm512_inserti32x4(v, _mm_loadu_si128((const void *)(from + 3 * stride)), 3);
}

TARGET static inline Ints zip_low(Ints a, Ints b)
{
    return (Ints)_mm512_unpacklo_epi32((__m512i)a, (__m512i)b);
}

TARGET static inline Ints zip_high(Ints a, Ints b)
{
    return (Ints)_mm512_unpackhi_epi32((__m512i)a, (__m512i)b);
}

#include "fingerprint_lanes.h"
#endif
