#include "replay.h"

#include "fingerprint.h"

/* The bit that each byte flips: none, if it is no position. */
typedef struct {
    uint64_t of[256];
} Masks;

static Masks masks_for(int32_t width)
{
    Masks masks = {{0}};
    for (int32_t position = 0; position < width; position++)
        masks.of[position] = UINT64_C(1) << (width - 1 - position);
    return masks;
}

void replay_packed(uint64_t vertex, int32_t width, const int8_t *flips, size_t count, uint64_t *out)
{
    const Masks masks = masks_for(width);
    /* The stores set the pace, so each cache line is asked for well before it is written. */
    enum { LINE = 8, AHEAD = 32 * LINE };
    size_t i = 0;
    for (; i + AHEAD < count; i += LINE) {
#ifdef __GNUC__
        __builtin_prefetch(out + i + AHEAD, 1);
#endif
        for (size_t j = 0; j < LINE; j++)
            out[i + j] = vertex ^= masks.of[(uint8_t)flips[i + j]];
    }
    for (; i < count; i++)
        out[i] = vertex ^= masks.of[(uint8_t)flips[i]];
}

static const uint64_t PRIME = (UINT64_C(1) << 31) - 1;

/* A product of three residues has 93 bits, so a sum of 2^32 of them fits in 128. */
#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 Sum;
#define TIMES(a, b) ((Sum)(a) * (b))
#else
typedef uint64_t Sum;
#define TIMES(a, b) ((a) % PRIME * (b) % PRIME)
#endif

/* In the loop, each field of a vertex has 21 bits to itself, so that shifts are constant. */
enum { SLOT = 21, SLOT_MASK = (1 << SLOT) - 1 };

static uint64_t move_fields(uint64_t x, int32_t from_bits, int32_t to_bits)
{
    const uint64_t field = (UINT64_C(1) << from_bits) - 1;
    return (x & field) | (x >> from_bits & field) << to_bits | x >> 2 * from_bits << 2 * to_bits;
}

static inline Sum residue(const uint32_t *const rows[3], uint64_t x)
{
    uint64_t two = (uint64_t)rows[0][x & SLOT_MASK] * rows[1][x >> SLOT & SLOT_MASK];
    return TIMES(two, (uint64_t)rows[2][x >> 2 * SLOT]);
}

static bool goes_up(uint64_t vertex, int32_t n)
{
    int32_t ones = 0;
    for (; vertex; vertex &= vertex - 1)
        ones++;
    return ones == n;
}

static bool fingerprint_portable(uint64_t *vertex, int32_t n, const int8_t *flips, size_t count,
                                 const uint32_t *tables, int32_t field_bits, uint32_t *sum)
{
    const uint32_t *const rows[3] = {tables, tables + (1 << field_bits),
                                     tables + (2 << field_bits)};
    Masks masks = masks_for(2 * n + 1);
    for (int32_t position = 0; position <= 2 * n; position++)
        masks.of[position] = move_fields(masks.of[position], field_bits, SLOT);
    uint64_t x = move_fields(*vertex, field_bits, SLOT);
    const uint8_t *flip = (const uint8_t *)flips, *end = flip + count;
    Sum total = 0;
    /* Steps go up and down in turn: one must set a bit, the next clear one. */
    for (bool up = goes_up(x, n); flip < end; up = true) {
        if (up) {
            x ^= masks.of[*flip];
            if (!(x & masks.of[*flip]))
                return false;
            total += residue(rows, x);
            if (++flip == end)
                break;
        }
        if (!(x & masks.of[*flip]))
            return false;
        x ^= masks.of[*flip++];
        total += residue(rows, x);
    }
    *vertex = move_fields(x, SLOT, field_bits);
    *sum = (uint32_t)(total % PRIME);
    return true;
}

bool replay_fingerprint(uint64_t *vertex, int32_t n, const int8_t *flips, size_t count,
                        const uint32_t *tables, int32_t field_bits, uint32_t *sum, Isa isa)
{
#ifdef HAVE_X86_VECTORS
    if (count > FINGERPRINT_GRAIN && isa != ISA_PORTABLE) {
        /* The lanes begin with a step up, and take whole grains. */
        const size_t start = !goes_up(*vertex, n);
        const size_t end = count - (count - start) % FINGERPRINT_GRAIN;
        Fingerprint *in_lanes = isa == ISA_AVX2 ? fingerprint_avx2 : fingerprint_avx512;
        uint32_t head, body, tail;
        if (!fingerprint_portable(vertex, n, flips, start, tables, field_bits, &head) ||
            !in_lanes(vertex, n, flips + start, end - start, tables, field_bits, &body) ||
            !fingerprint_portable(vertex, n, flips + end, count - end, tables, field_bits, &tail))
            return false;
        *sum = (uint32_t)(((uint64_t)head + body + tail) % PRIME);
        return true;
    }
#else
    (void)isa;
#endif
    return fingerprint_portable(vertex, n, flips, count, tables, field_bits, sum);
}
