/* The kernel of the word-sized path: paths.h again, with one round in each byte lane.
 *
 * It is written once, in the vector types of GCC and Clang. A file that includes it
 * defines KERNEL (its name), TARGET (its attributes), LANES, the type Bytes, and:
 *
 *   zip_low(a, b), zip_high(a, b)   interleave the low or high halves of each 16 bytes
 *   store_sixteens(out, stride, v)  store the k-th 16 bytes of v at out + k * stride
 */
#include <string.h>

enum { MAX_SIZE = 2 * WORD_MAX_N, MAX_DEPTH = WORD_MAX_N / 2, WIDTH = PLAN_ROUNDS + 1 };

/* One byte for each word of a plan. */
typedef struct {
    _Alignas(LANES) int8_t lane[WIDTH];
} Row;

TARGET static inline Bytes splat(int32_t value)
{
    return (Bytes){0} + (int8_t)value;
}

TARGET static inline Bytes load(const Row *row, int32_t first)
{
    Bytes v;
    memcpy(&v, row->lane + first, LANES);
    return v;
}

TARGET static inline void store(Row *row, int32_t first, Bytes v)
{
    memcpy(row->lane + first, &v, LANES);
}

/* A comparison gives a mask: -1 where it holds, 0 elsewhere. */
TARGET static inline Bytes choose(Bytes mask, Bytes yes, Bytes no)
{
    return (mask & yes) | (~mask & no);
}

/* The brackets that wait for a partner, two to a level: one from the first place of a pair,
 * one from the second. Level 0 is the top, so every lane finds it in the same place. */
typedef struct {
    Bytes first, second;
} Pair;

/* Read the pair of brackets at the positions `at`, of which those in the masks `waits` must
 * wait, and return the partners of the others. At most `depth` levels are left after it. */
TARGET static inline Pair match_pair(Pair *stack, int32_t depth, Pair at, Pair waits)
{
    const Bytes push = waits.first & waits.second, stay = waits.first ^ waits.second;
    const Bytes pop = ~(waits.first | waits.second);
    Pair above = at, here = stack[0];
    const Pair partners = {here.second, choose(waits.first, at.first, here.first)};
    here.second = choose(stay & waits.second, at.second, here.second);
#if LANES == 32 /* AVX2 chooses in one instruction, but has too few registers for the stack */
#pragma GCC unroll 1
    for (int32_t d = 0; d < depth; d++) {
        Pair below = stack[d + 1];
        stack[d].first = choose(push < 0, above.first, choose(pop < 0, below.first, here.first));
        stack[d].second =
            choose(push < 0, above.second, choose(pop < 0, below.second, here.second));
        above = here;
        here = below;
    }
#else
#pragma GCC unroll 16
    for (int32_t d = 0; d < MAX_DEPTH; d++) {
        if (d == depth)
            break;
        Pair below = stack[d + 1];
        stack[d].first = (stay & here.first) | (push & above.first) | (pop & below.first);
        stack[d].second = (stay & here.second) | (push & above.second) | (pop & below.second);
        above = here;
        here = below;
    }
#endif
    return partners;
}

/* A stack is no deeper than the way to either end of the word. */
static inline int32_t depth_at(int32_t i, int32_t size)
{
    return (i < size - i ? i : size - i) / 2;
}

/* Match the brackets of the words from `first` on: closing ones left to right, then
 * opening ones right to left. */
TARGET static void match_lanes(Row *match, const Words *words, int32_t first, int32_t size)
{
    Bytes opens[MAX_SIZE + 2];
    Pair stack[MAX_DEPTH + 1];
    for (int32_t d = 0; d <= size / 4; d++)
        stack[d] = (Pair){splat(0), splat(0)};
    for (int32_t i = 0; i < size; i += 8) {
        Row bytes;
        for (int32_t lane = 0; lane < LANES; lane++)
            bytes.lane[lane] = (int8_t)(words->at[first + lane] >> i);
        for (int32_t bit = 0; bit < 8; bit++)
            opens[i + bit] = (load(&bytes, 0) & splat(1 << bit)) != 0;
    }
    for (int32_t i = 0; i < size; i += 2) {
        Pair at = {splat(i), splat(i + 1)}, waits = {opens[i], opens[i + 1]};
        Pair partners = match_pair(stack, depth_at(i + 2, size), at, waits);
        store(&match[i], first, partners.first);
        store(&match[i + 1], first, partners.second);
    }
    for (int32_t i = size - 2; i >= 0; i -= 2) {
        Pair at = {splat(i + 1), splat(i)}, waits = {~opens[i + 1], ~opens[i]};
        Pair partners = match_pair(stack, depth_at(i, size), at, waits);
        store(&match[i + 1], first,
              choose(waits.first, load(&match[i + 1], first), partners.first));
        store(&match[i], first, choose(waits.second, load(&match[i], first), partners.second));
    }
}

/* Work out flips[t], the t-th flip of each round from `first` on. The pair (i, i + 1) has
 * its four flips from 2i on the lower path, and from 2i + 1 on the upper. */
TARGET static void flip_lanes(Bytes *flips, const Row *match, int32_t first, Bytes close,
                              int32_t size)
{
    const Bytes last = splat(size - 1), last_bit = splat(size), two = splat(2);
    Bytes carried = last_bit; /* the upper path's fourth flip for the pair before */
    flips[0] = close;
    flips[1] = splat(0);
    for (int32_t at = 1; at < size - 1; at += 2) {
        Bytes i = splat(at), j = splat(at + 1), lower = close > i;
        Bytes x_far = load(&match[at + 1], first), x_opens = x_far > j;
        Bytes z_far = load(&match[at], first + 1), z_opens = z_far > i;
        Bytes x_third = choose(x_opens, x_far, (x_far - two) & (x_far > two));
        Bytes z_second = z_far + (z_opens & two);
        z_second += z_second > last;
        flips[2 * at] = choose(lower, load(&match[at], first), carried);
        flips[2 * at + 1] = choose(lower, i - x_opens, j + z_opens);
        flips[2 * at + 2] = choose(lower, x_third, z_second);
        flips[2 * at + 3] = choose(lower, j + x_opens, i - z_opens);
        carried = choose(lower, last_bit, load(&match[at + 1], first + 1));
    }
    flips[2 * size - 2] = carried;
    flips[2 * size - 1] = last;
    flips[2 * size] = close - splat(1);
    flips[2 * size + 1] = last_bit;
}

/* Store 16 flips of each lane side by side. Four perfect shuffles make a transpose. */
TARGET static inline void store_transposed(uint8_t *out, size_t length, const Bytes *flips)
{
    Bytes rows[16], zipped[16];
    memcpy(rows, flips, sizeof rows);
#pragma GCC unroll 4
    for (int shuffle = 0; shuffle < 4; shuffle++) {
#pragma GCC unroll 8
        for (int i = 0; i < 8; i++) {
            zipped[2 * i] = zip_low(rows[i], rows[i + 8]);
            zipped[2 * i + 1] = zip_high(rows[i], rows[i + 8]);
        }
        memcpy(rows, zipped, sizeof rows);
    }
#pragma GCC unroll 16
    for (size_t lane = 0; lane < 16; lane++)
        store_sixteens(out + lane * length, 16 * length, rows[lane]);
}

/* Where the block of `width` at `start` must begin so that it ends by `stop`. A last block
 * overlaps the one before, so no store ever passes the end. */
static inline int32_t within(int32_t start, int32_t width, int32_t stop)
{
    return start + width > stop ? stop - width : start;
}

TARGET void KERNEL(const Words *words, const Plan *plan, int32_t size, uint8_t *out)
{
    const int32_t count = plan->count, length = 2 * size + 2;
    Row match[MAX_SIZE], close;
    Bytes flips[2 * MAX_SIZE + 2];
    for (int32_t r = 0; r < count; r++)
        close.lane[r] = (int8_t)plan->close[r];
    for (int32_t start = 0; start <= count; start += LANES)
        match_lanes(match, words, within(start, LANES, count + 1), size);
    for (int32_t start = 0; start < count; start += LANES) {
        int32_t first = within(start, LANES, count);
        flip_lanes(flips, match, first, load(&close, first), size);
        for (int32_t t = 0; t < length; t += 16) {
            int32_t at = within(t, 16, length);
            store_transposed(out + first * length + at, (size_t)length, flips + at);
        }
    }
}
