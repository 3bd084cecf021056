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

/* Read a pair of bits. Level 0 of the stack is its top, so every lane finds that in the same
 * place. At most `depth` levels are left. */
TARGET static inline void push_or_pop(Bytes *stack, int32_t depth, Bytes at, Bytes push, Bytes pop)
{
    Bytes above = at;
#pragma GCC unroll 16
    for (int32_t d = 0; d < MAX_DEPTH; d++) {
        if (d == depth)
            break;
        const Bytes here = stack[d];
        stack[d] = choose(push, above, choose(pop, stack[d + 1], here));
        above = here;
    }
}

/* A stack is no deeper than the way to either end of the word. */
static inline int32_t depth_at(int32_t i, int32_t size)
{
    return (i < size - i ? i : size - i) / 2;
}

/* For the words from `first` on, write a mask for each bit, and the mate of each odd pair: those
 * of 00 left to right, then those of 11 right to left. */
TARGET static void match_lanes(Row *bits, Row *mates, const Words *words, int32_t first,
                               int32_t size)
{
    Bytes stack[MAX_DEPTH + 1] = {0};
    for (int32_t i = 0; i < size; i += 8) {
        Row bytes;
        for (int32_t lane = 0; lane < LANES; lane++)
            bytes.lane[lane] = (int8_t)(words->at[first + lane] >> i);
        for (int32_t bit = 0; bit < 8; bit++)
            store(&bits[i + bit], first, (load(&bytes, 0) & splat(1 << bit)) != 0);
    }
    for (int32_t i = 1; i < size - 1; i += 2) {
        const Bytes a = load(&bits[i], first), b = load(&bits[i + 1], first);
        store(&mates[i / 2], first, choose(a | b, splat(i), stack[0]));
        push_or_pop(stack, depth_at(i + 2, size), splat(i), a & b, ~(a | b));
    }
    for (int32_t i = size - 3; i > 0; i -= 2) {
        const Bytes a = load(&bits[i], first), b = load(&bits[i + 1], first);
        store(&mates[i / 2], first, choose(a & b, stack[0], load(&mates[i / 2], first)));
        push_or_pop(stack, depth_at(i, size), splat(i), ~(a | b), a & b);
    }
}

/* Work out flips[t], the t-th flip of each round from `first` on. The pair (i, i + 1) has
 * its four flips from 2i on the lower path, and from 2i + 1 on the upper. The mates of the even
 * pairs that a path needs are those of odd pairs in the round's other word: see Lemma 23. */
TARGET static void flip_lanes(Bytes *flips, const Row *bits, const Row *mates, int32_t first,
                              Bytes close, int32_t size)
{
    const Bytes last = splat(size - 1), last_bit = splat(size), one = splat(1), two = splat(2);
    Bytes carried = last_bit; /* the upper path's fourth flip for the pair before */
    Bytes z_before = splat(0), x_mate = load(&mates[0], first);
    flips[0] = close;
    flips[1] = splat(0);
    for (int32_t at = 1; at < size - 1; at += 2) {
        const Bytes i = splat(at), j = splat(at + 1), lower = close > i;
        const Bytes x_i = load(&bits[at], first), x_j = load(&bits[at + 1], first);
        const Bytes z_i = load(&bits[at], first + 1), z_j = load(&bits[at + 1], first + 1);
        const Bytes z_mate = load(&mates[at / 2], first + 1);
        const Bytes x_after = at + 3 < size ? load(&mates[at / 2 + 1], first) : last;
        const Bytes x_first = choose(x_i, x_mate, z_before) + one;
        const Bytes x_third = choose(x_j, z_mate + two, x_mate - two - (x_mate == one));
        Bytes z_second = choose(z_i, z_mate + splat(3), x_mate - one);
        z_second += z_second > last;
        flips[2 * at] = choose(lower, x_first, carried);
        flips[2 * at + 1] = choose(lower, i - x_j, j + z_i);
        flips[2 * at + 2] = choose(lower, x_third, z_second);
        flips[2 * at + 3] = choose(lower, j + x_j, i - z_i);
        carried = choose(lower, last_bit, choose(z_j, x_after, z_mate));
        z_before = z_mate;
        x_mate = x_after;
    }
    flips[2 * size - 2] = carried;
    flips[2 * size - 1] = last;
    flips[2 * size] = close - one;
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
    Row bits[MAX_SIZE + 2], mates[WORD_MAX_N], close;
    Bytes flips[2 * MAX_SIZE + 2];
    for (int32_t r = 0; r < count; r++)
        close.lane[r] = (int8_t)plan->close[r];
    for (int32_t start = 0; start <= count; start += LANES)
        match_lanes(bits, mates, words, within(start, LANES, count + 1), size);
    for (int32_t start = 0; start < count; start += LANES) {
        int32_t first = within(start, LANES, count);
        flip_lanes(flips, bits, mates, first, load(&close, first), size);
        for (int32_t t = 0; t < length; t += 16) {
            int32_t at = within(t, 16, length);
            store_transposed(out + first * length + at, (size_t)length, flips + at);
        }
    }
}
