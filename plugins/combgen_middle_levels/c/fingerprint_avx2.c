/* The fingerprint in 8 lanes. */
#include "fingerprint.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>
#include <string.h>

#define KERNEL fingerprint_avx2
#define TARGET __attribute__((target("avx2")))
#define LANES 8
typedef int32_t Ints __attribute__((vector_size(4 * LANES)));
typedef uint64_t Longs __attribute__((vector_size(4 * LANES)));

TARGET static inline Ints if_negative(Ints test, Ints yes, Ints no)
{
    return (Ints)_mm256_blendv_ps((__m256)no, (__m256)yes, (__m256)test);
}

TARGET static inline Ints shift_right(int32_t value, Ints by)
{
    return (Ints)_mm256_srlv_epi32(_mm256_set1_epi32(value), (__m256i)by);
}

TARGET static inline Longs times(Longs a, Longs b)
{
    return (Longs)_mm256_mul_epu32((__m256i)a, (__m256i)b);
}

TARGET static inline Longs bits_at(int64_t bit, const int8_t *flips)
{
    int32_t four;
    memcpy(&four, flips, 4);
    const __m256i by = _mm256_cvtepu8_epi64(_mm_cvtsi32_si128(four));
    return (Longs)_mm256_srlv_epi64(_mm256_set1_epi64x(bit), by);
}

TARGET static inline Ints load_sixteens(const int8_t *from, size_t stride)
{
    return (Ints)_mm256_loadu2_m128i((const void *)(from + stride), (const void *)from);
}

TARGET static inline Ints zip_low(Ints a, Ints b)
{
    return (Ints)_mm256_unpacklo_epi32((__m256i)a, (__m256i)b);
}

TARGET static inline Ints zip_high(Ints a, Ints b)
{
    return (Ints)_mm256_unpackhi_epi32((__m256i)a, (__m256i)b);
}

#include "fingerprint_lanes.h"
#endif
