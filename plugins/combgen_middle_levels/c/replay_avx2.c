/* The fingerprint in 8 lanes. It must equal fingerprint_portable in replay.c.
 *
 * The flips are cut into 8 stretches, and each lane follows one. A step alters one field of
 * the vertex, so a lane keeps the three residues and looks up just one. It holds each
 * field as its place: the index of its residue in the tables.
 */
#include "replay_avx2.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>
#include <string.h>

#define TARGET __attribute__((target("avx2")))
enum { LANES = 8, TILE = FINGERPRINT_GRAIN / LANES, FIELDS = 3, PRIME = 0x7FFFFFFF };
typedef int32_t Ints __attribute__((vector_size(32)));
typedef uint64_t Longs __attribute__((vector_size(32)));

TARGET static inline Ints if_negative(Ints test, Ints yes, Ints no)
{
    return (Ints)_mm256_blendv_ps((__m256)no, (__m256)yes, (__m256)test);
}

/* A shift by a negative number gives 0, as one that is too long does. */
TARGET static inline Ints shift_right(int32_t value, Ints by)
{
    return (Ints)_mm256_srlv_epi32(_mm256_set1_epi32(value), (__m256i)by);
}

/* Multiply the low 32 bits. */
TARGET static inline Longs times(Longs a, Longs b)
{
    return (Longs)_mm256_mul_epu32((__m256i)a, (__m256i)b);
}

/* Shorten a number and keep its residue: 2^31 is 1 modulo the prime. */
TARGET static inline Longs fold(Longs v)
{
    return (v & PRIME) + (v >> 31);
}

/* Return the bits that a stretch flips an odd number of times. */
TARGET static uint64_t flipped_by(const int8_t *flips, size_t count, int32_t n)
{
    const __m256i position_0 = _mm256_set1_epi64x(INT64_C(1) << 2 * n);
    Longs bits = {0};
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i += 4) {
        int32_t four;
        memcpy(&four, flips + i, 4);
        bits ^= (Longs)_mm256_srlv_epi64(position_0, _mm256_cvtepu8_epi64(_mm_cvtsi32_si128(four)));
    }
    return bits[0] ^ bits[1] ^ bits[2] ^ bits[3];
}

/* Read the next 16 flips of each stretch, 4 to a lane of each vector. */
TARGET static inline void read_fours(Ints fours[4], const int8_t *flips, size_t stretch)
{
    __m256i rows[4];
    for (size_t i = 0; i < 4; i++)
        rows[i] = _mm256_set_m128i(_mm_loadu_si128((const void *)(flips + (i + 4) * stretch)),
                                   _mm_loadu_si128((const void *)(flips + i * stretch)));
    for (int shuffle = 0; shuffle < 2; shuffle++) { /* two perfect shuffles make a transpose */
        for (int i = 0; i < 2; i++) {
            fours[2 * i] = (Ints)_mm256_unpacklo_epi32(rows[i], rows[i + 2]);
            fours[2 * i + 1] = (Ints)_mm256_unpackhi_epi32(rows[i], rows[i + 2]);
        }
        memcpy(rows, fours, sizeof rows);
    }
}

/* Make a tile of steps, and note the new place of the field that each alters. Return false
 * unless they set and clear a bit in turn. */
TARGET static inline bool follow(Ints place[FIELDS], Ints altered[TILE], const int8_t *flips,
                                 size_t stretch, int32_t n, int32_t field_bits)
{
    Ints fours[TILE / 4], faults = {0};
    for (int t = 0; t < TILE; t += 16)
        read_fours(fours + t / 4, flips + t, stretch);
    for (int four = 0; four < TILE / 4; four++) {
#pragma GCC unroll 4
        for (int t = 0; t < 4; t++) {
            Ints flip = fours[four] >> 8 * t & 0xFF, depth[FIELDS], bit = {0};
            for (int k = 0; k < FIELDS; k++) {
                /* How far the flip is below the field's highest bit. */
                depth[k] = flip - (2 * n + 1 - (k + 1) * field_bits);
                Ints in_field = shift_right(1 << (field_bits - 1), depth[k]);
                place[k] ^= in_field;
                bit |= in_field;
            }
            Ints now = if_negative(depth[0], if_negative(depth[1], place[2], place[1]), place[0]);
            faults -= ((t % 2 ? ~now : now) & bit) == 0;
            altered[4 * four + t] = now;
        }
    }
    return _mm256_testz_si256((__m256i)faults, (__m256i)faults);
}

/* Return the fingerprint of a tile, in four parts, which are not reduced. */
TARGET static inline Longs add_up(Ints residue[FIELDS], const Ints altered[TILE],
                                  const uint32_t *tables, int32_t field_bits)
{
    Longs total = {0};
    for (int t = 0; t < TILE; t++) {
        Ints found = {0};
        for (int lane = 0; lane < LANES; lane++) /* a gather is slower */
            found[lane] = (int32_t)tables[altered[t][lane]];
        Ints past_0 = altered[t] - (1 << field_bits), past_1 = altered[t] - (2 << field_bits);
        residue[0] = if_negative(past_0, found, residue[0]);
        residue[1] = if_negative(past_0 ^ past_1, found, residue[1]);
        residue[2] = if_negative(past_1, residue[2], found);
        Longs a = (Longs)residue[0], b = (Longs)residue[1], c = (Longs)residue[2];
        Longs even = times(fold(times(a, b)), c);
        Longs odd = times(fold(times(a >> 32, b >> 32)), c >> 32);
        total += fold(even + odd); /* each is below 2^32 * 2^31 */
    }
    return total;
}

TARGET bool fingerprint_avx2(uint64_t *vertex, int32_t n, const int8_t *flips, size_t count,
                             const uint32_t *tables, int32_t field_bits, uint32_t *sum)
{
    const size_t stretch = count / LANES;
    const uint64_t size = UINT64_C(1) << field_bits;
    uint64_t x = *vertex;
    Ints place[FIELDS], residue[FIELDS];
    for (size_t lane = 0; lane < LANES; lane++) {
        for (int k = 0; k < FIELDS; k++) {
            place[k][lane] = (int32_t)(k * size + (x >> k * field_bits) % size);
            residue[k][lane] = (int32_t)tables[place[k][lane]];
        }
        x ^= flipped_by(flips + lane * stretch, stretch, n);
    }
    Longs total = {0};
    for (size_t i = 0; i < stretch; i += TILE) {
        Ints altered[TILE];
        if (!follow(place, altered, flips + i, stretch, n, field_bits))
            return false;
        total = fold(total + add_up(residue, altered, tables, field_bits));
    }
    *vertex = x;
    *sum = (uint32_t)((total[0] + total[1] + total[2] + total[3]) % PRIME);
    return true;
}
#endif
