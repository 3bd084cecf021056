/* The fingerprint in vector lanes. It must equal fingerprint_portable in replay.c.
 *
 * The flips are cut into stretches, and each lane follows one. A step alters one field of
 * the vertex, so a lane keeps the three residues and looks up just one. It holds each
 * field as its place: the index of its residue in the tables.
 *
 * A file that includes this defines KERNEL (its name), TARGET (its attributes), LANES, the vector
 * types Ints and Longs, and:
 *
 *   if_negative(test, yes, no)   choose in each lane
 *   shift_right(value, by)       a shift by a negative number gives 0, as one too long does
 *   times(a, b)                  multiply the low 32 bits
 *   bits_at(bit, flips)          the 64-bit `bit`, shifted right by each of the next flips
 *   load_sixteens(from, stride)  the k-th 16 bytes are those at from + k * stride
 *   zip_low(a, b), zip_high(a, b)   interleave the low or high halves of each 16 bytes
 */
#include <string.h>

enum { TILE = FINGERPRINT_GRAIN / LANES, FIELDS = 3, PRIME = 0x7FFFFFFF };

/* Shorten a number and keep its residue: 2^31 is 1 modulo the prime. */
TARGET static inline Longs fold(Longs v)
{
    return (v & PRIME) + (v >> 31);
}

/* Return the bits that a stretch flips an odd number of times. */
TARGET static uint64_t flipped_by(const int8_t *flips, size_t count, int32_t n)
{
    Longs bits = {0};
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i += LANES / 2)
        bits ^= bits_at(INT64_C(1) << 2 * n, flips + i);
    uint64_t flipped = 0;
    for (int lane = 0; lane < LANES / 2; lane++)
        flipped ^= bits[lane];
    return flipped;
}

/* Read the next 16 flips of each stretch, 4 to a lane of each vector. */
TARGET static inline void read_fours(Ints fours[4], const int8_t *flips, size_t stretch)
{
    Ints rows[4];
    for (size_t i = 0; i < 4; i++)
        rows[i] = load_sixteens(flips + i * stretch, 4 * stretch);
    for (int shuffle = 0; shuffle < 2; shuffle++) { /* two perfect shuffles make a transpose */
        for (int i = 0; i < 2; i++) {
            fours[2 * i] = zip_low(rows[i], rows[i + 2]);
            fours[2 * i + 1] = zip_high(rows[i], rows[i + 2]);
        }
        memcpy(rows, fours, sizeof rows);
    }
}

/* Make a tile of steps, and note the new place of the field that each alters. Return how many
 * in each lane do not set and clear a bit in turn. */
TARGET static inline Ints follow(Ints place[FIELDS], Ints altered[TILE], const int8_t *flips,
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
    return faults;
}

/* One lane at a time, through memory: `volatile` rules out a gather or inserts, which are slower.
 */
TARGET static inline void look_up(Ints *found, const Ints *places, const uint32_t *tables)
{
#pragma GCC unroll 16
    for (int lane = 0; lane < LANES; lane++)
        ((volatile uint32_t *)found)[lane] = tables[((const volatile int32_t *)places)[lane]];
}

/* Of three values, choose that of the field which a place is in. */
TARGET static inline Ints by_field(Ints place, int32_t field_bits, Ints a, Ints b, Ints c)
{
    return if_negative(place - (1 << field_bits), a, if_negative(place - (2 << field_bits), b, c));
}

TARGET static inline void replace(Ints residue[FIELDS], Ints place, int32_t field_bits, Ints found)
{
    const Ints past_0 = place - (1 << field_bits), past_1 = place - (2 << field_bits);
    residue[0] = if_negative(past_0, found, residue[0]);
    residue[1] = if_negative(past_0 ^ past_1, found, residue[1]);
    residue[2] = if_negative(past_1, residue[2], found);
}

/* Return the fingerprint of a tile, in parts, which are not reduced. Two vertices in a row share
 * two residues, so one product serves for both. */
TARGET static inline Longs add_up(Ints r[FIELDS], const Ints altered[TILE], const uint32_t *tables,
                                  int32_t field_bits)
{
    enum { AHEAD = 4 }; /* a vector can be loaded only some time after its lanes are stored */
    Ints found[TILE];
    Longs total = {0};
    for (int t = 0; t < AHEAD; t++)
        look_up(found + t, altered + t, tables);
    for (int t = 0; t < TILE; t += 2) {
        if (t + AHEAD < TILE) {
            look_up(found + t + AHEAD, altered + t + AHEAD, tables);
            look_up(found + t + AHEAD + 1, altered + t + AHEAD + 1, tables);
        }
        replace(r, altered[t], field_bits, found[t]);
        const Ints next = altered[t + 1];
        const Longs a = (Longs)if_negative(next - (1 << field_bits), r[1], r[0]);
        const Longs b = (Longs)if_negative(next - (2 << field_bits), r[2], r[1]);
        /* Each of these is below 2^31, so no lane carries into the next. */
        const Longs c = (Longs)by_field(next, field_bits, r[0], r[1], r[2]) + (Longs)found[t + 1];
        replace(r, next, field_bits, found[t + 1]);
        total += fold(times(fold(times(a, b)), c));
        total += fold(times(fold(times(a >> 32, b >> 32)), c >> 32));
    }
    return total;
}

TARGET bool KERNEL(uint64_t *vertex, int32_t n, const int8_t *flips, size_t count,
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
    Ints faults = {0};
    for (size_t i = 0; i < stretch; i += TILE) {
        Ints altered[TILE];
        faults |= follow(place, altered, flips + i, stretch, n, field_bits);
        total = fold(total + add_up(residue, altered, tables, field_bits));
    }
    uint64_t all = 0;
    for (int lane = 0; lane < LANES; lane++) {
        if (faults[lane])
            return false;
        all += lane % 2 ? 0 : total[lane / 2];
    }
    *vertex = x;
    *sum = (uint32_t)(all % PRIME);
    return true;
}
