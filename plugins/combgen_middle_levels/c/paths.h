/* The loops of the general path, written once for cells of any width.
 *
 * A file that includes this defines the type Cell, and PATHS, the name to give them.
 */
#include "block.h"
#include "round.h"

/* So many bits of a word, and pairs of positions of a path, are written at a time, even past
 * the end. They fill whole vectors. */
enum { BITS = ROUND_SLACK / 2, PAIRS = ROUND_SLACK / 4 };

/* Half a block's closing brackets, from the `from`-th on, and what they close. */
typedef struct {
    ptrdiff_t openers[BLOCK / 2], closers[BLOCK / 2];
} Closings;

static inline Closings closings_of(const Cell *top, const Block *block, int32_t start, int32_t from)
{
    Closings closings;
    for (int32_t k = 0; k < BLOCK / 2; k++) {
        closings.openers[k] = top[-1 - from - k];
        closings.closers[k] = (ptrdiff_t)start + block->closers[from + k];
    }
    return closings;
}

static inline void close_brackets(Cell *match, Closings closings)
{
    for (int32_t k = 0; k < BLOCK / 2; k++) {
        match[closings.openers[k]] = (Cell)closings.closers[k];
        match[closings.closers[k]] = (Cell)closings.openers[k];
    }
}

static inline void shift_block(Cell *restrict to, const int16_t *restrict from, int32_t start)
{
#pragma GCC unroll 1 /* so that it becomes vector instructions */
    for (int32_t k = 0; k < BLOCK; k++)
        to[k] = (Cell)(from[k] + start);
}

static void match_word(Round *round)
{
    const uint8_t *x = round->x;
    Cell *match = round->match, *top = (Cell *)round->open + BLOCK;
    const int32_t size = round->size;
    for (int32_t below = 1; below <= BLOCK; below++)
        top[-below] = (Cell)size;
    /* The open brackets lie below `top`. To spare a branch, more are closed than should be.
     * That gives wrong matches only to brackets that stay open and to the next block's first,
     * and they get the right ones later. A load may have to wait until it is known where earlier
     * stores go, so the stores to scattered places come last. */
    const Block *next = block_at(x);
    for (int32_t start = 0; start < size; start += BLOCK) {
        const Block *block = next;
        const int32_t opens = block->opens, closes = block->closes;
        next = block_at(x + start + BLOCK);
        shift_block(match + start, block->match, start);
        if (closes > BLOCK / 2)
            close_brackets(match, closings_of(top, block, start, BLOCK / 2));
        const Closings closings = closings_of(top, block, start, 0);
        shift_block(top - closes, block->openers, start);
        top += opens - closes;
        close_brackets(match, closings);
    }
}

/* The pair (i, i + 1), for an odd i, has its four flips from 2i on the lower path. */
static void write_lower_path(Cell *restrict out, const Cell *restrict match, int32_t close)
{
    const int32_t pairs = (close / 2 + PAIRS - 1) & -PAIRS;
    Cell i = 1;
    out[0] = (Cell)close;
    out[1] = 0;
    for (int32_t pair = 0; pair < pairs; pair++, i += 2) {
        const Cell j = i + 1, far = match[2 * pair + 2], opens = far > j, back = far - 2;
        out[4 * pair + 2] = match[2 * pair + 1];
        out[4 * pair + 3] = i + opens;
        out[4 * pair + 4] = opens ? far : back > 0 ? back : 0;
        out[4 * pair + 5] = j - opens;
    }
}

/* On the upper path they are from 2i + 1. */
static void write_upper_path(Cell *restrict out, const Cell *restrict match, int32_t close,
                             Cell last)
{
    const int32_t pairs = ((last - close) / 2 + PAIRS - 1) & -PAIRS;
    Cell i = (Cell)close;
    out += 2 * close + 1;
    match += close;
    for (int32_t pair = 0; pair < pairs; pair++, i += 2) {
        const Cell j = i + 1, far = match[2 * pair], opens = far > i, second = far + 2 * opens;
        out[4 * pair] = j - opens;
        out[4 * pair + 1] = second < last ? second : last;
        out[4 * pair + 2] = i + opens;
        out[4 * pair + 3] = match[2 * pair + 1];
    }
}

/* 1 u 0 v becomes pi(u) 1 pi(v) 0: the odd positions of u and the even ones of v move two
 * to the left, and the others stay. */
static void next_word(uint8_t *x, int32_t close, int32_t last)
{
    for (int32_t start = 0; start < last; start += BITS) {
        const int32_t ahead = close - start;
        const int8_t in_u = (int8_t)(ahead < 0 ? 0 : ahead > BITS ? BITS : ahead);
        uint8_t *bits = x + start;
#pragma GCC unroll 1
        for (int8_t k = 0; k < BITS; k++)
            bits[k] ^= (bits[k] ^ bits[k + 2]) & (k ^ (k >= in_u));
    }
    x[close - 1] = 1;
    x[close] = close < last;
}

static void write_round(Round *round, int32_t close, Flip flip)
{
    Cell *out = round->flips;
    const Cell last = (Cell)(round->size - 1);
    write_lower_path(out, round->match, close);
    if (flip) {
        Detour detour = detour_of(flip, close);
        for (int32_t i = 0; i < detour.count; i++)
            out[detour.at + i] = (Cell)detour.flips[i];
        round->x[partner_differs_at(flip, close)] ^= 1;
        round->x[partner_differs_at(flip, close) + 1] ^= 1;
    }
    next_word(round->x, close, last);
    match_word(round);
    write_upper_path(out, round->match, close, last);
    out[2 * last + 1] = last;
    out[2 * last + 2] = (Cell)(close - 1);
    out[2 * close] = out[2 * last + 3] = last + 1;
}

static int32_t flip_at(const Round *round, size_t i)
{
    return ((const Cell *)round->flips)[i];
}

static void reverse(Cell *restrict low, Cell *restrict high, ptrdiff_t half)
{
    for (ptrdiff_t i = 0; i < half; i++) {
        Cell first = low[i];
        low[i] = high[half - 1 - i];
        high[half - 1 - i] = first;
    }
}

#define NARROW(type)                    \
    for (size_t i = 0; i < length; i++) \
    ((type *)out)[i] = (type)flips[i]

static void copy_round(Round *round, bool backward, void *restrict out)
{
    Cell *flips = round->flips;
    const size_t length = 2 * (size_t)round->size + 2;
    /* Compilers make vector code of reversing and of narrowing, but not of both in one loop. */
    if (backward)
        reverse(flips, flips + round->size + 1, round->size + 1);
    switch (flip_size_for(round->size)) {
    case 1: NARROW(int8_t); break;
    case 2: NARROW(int16_t); break;
    default: NARROW(int32_t);
    }
}

static void write_plan(Round *round, const Plan *plan, bool backward, char *out)
{
    const size_t bytes = (2 * (size_t)round->size + 2) * flip_size_for(round->size);
    for (int32_t r = 0; r < plan->count; r++) {
        write_round(round, plan->close[r], plan->flip[r]);
        copy_round(round, backward, out + (size_t)(backward ? plan->count - 1 - r : r) * bytes);
    }
}

#ifdef HAVE_X86_VECTORS
/* The same, with all that it calls compiled again for wider vectors. */
__attribute__((target("avx2"), flatten)) static void write_plan_avx2(Round *round, const Plan *plan,
                                                                     bool backward, char *out)
{
    write_plan(round, plan, backward, out);
}
#endif

static void write_rounds(Round *round, const Plan *plan, bool backward, Isa isa, char *out)
{
#ifdef HAVE_X86_VECTORS
    if (isa != ISA_PORTABLE) {
        write_plan_avx2(round, plan, backward, out);
        return;
    }
#endif
    (void)isa;
    write_plan(round, plan, backward, out);
}

const Paths PATHS = {match_word, write_round, flip_at, copy_round, write_rounds};
