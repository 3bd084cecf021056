/* The matching of a word, kept from round to round, in cells of the type Cell.
 *
 * Positions 2k and 2k + 1 are the even pair k, and 2k + 1 and 2k + 2 the odd pair k. Among the
 * pairs of one parity, each 11 has a 00 for its mate, and a 10 or a 01 is its own. A pair's cell
 * is twice its mate, plus its first bit. A round keeps half of the mates, and one that takes the
 * root back to an earlier vertex finds none anew: see Lemmas 21 and 22 in docs/proof.md.
 */
#include "round.h"

/* So many pairs are worked on at a time, even past the end. They fill whole vectors. */
enum { PAIRS = ROUND_SLACK / 2 };

static inline int32_t rounded_up(int32_t pairs)
{
    return (pairs + PAIRS - 1) & -PAIRS;
}

/* The bits of `yes` where the mask has ones, and those of `no` elsewhere. */
#define CHOOSE(mask, yes, no) (((yes) & (mask)) | ((no) & ~(mask)))

/* The partner of an odd position, from the pairs that end and start there. */
static inline Cell partner_of_odd(Cell even, Cell odd)
{
    return (Cell)CHOOSE(-(odd & 1), odd + 1, even & ~1);
}

static inline Cell partner_of_even(Cell odd, Cell even)
{
    return (Cell)CHOOSE(-(even & 1), even, odd | 1);
}

/* Half a block's closing pairs, from the `from`-th on, and what they close. */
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

static inline void close_pairs(Cell *mates, Closings closings)
{
    for (int32_t k = 0; k < BLOCK / 2; k++) {
        mates[closings.openers[k]] = (Cell)closings.closers[k];
        mates[closings.closers[k]] = (Cell)closings.openers[k];
    }
}

/* Write the low or the high bytes of a block's places, counted from the start of the word. */
static inline void put_places(Cell *restrict to, const Block *restrict block, int shift, Cell start)
{
#pragma GCC unroll 1 /* so that it becomes vector instructions */
    for (int32_t k = 0; k < BLOCK; k++)
        to[k] = (Cell)((block->places[k] >> shift & 0xFF) + start);
}

/* Find `round->mates` from `round->blocks`. */
static void find_mates(Round *round)
{
    const Block *block = round->blocks;
    Cell *mates = round->mates, *top = (Cell *)round->open + BLOCK;
    const int32_t n = round->size / 2;
    for (int32_t below = 1; below <= BLOCK; below++)
        top[-below] = (Cell)n;
    /* The open pairs lie below `top`. To spare a branch, more are closed than should be. That
     * gives wrong mates only to pairs that stay open and to the next block's first, and they get
     * the right ones later. A load may have to wait until it is known where earlier stores go, so
     * the stores to scattered places come last. */
    for (int32_t start = 0; start < n; start += BLOCK, block++) {
        const int32_t opens = block->opens, closes = block->closes;
        put_places(mates + start, block, 0, (Cell)start);
        if (closes > BLOCK / 2)
            close_pairs(mates, closings_of(top, block, start, BLOCK / 2));
        const Closings closings = closings_of(top, block, start, 0);
        put_places(top - closes, block, 8, (Cell)start);
        top += opens - closes;
        close_pairs(mates, closings);
    }
}

static void set_cells(Cell *restrict cells, const Cell *restrict mates, const uint8_t *restrict x,
                      int32_t pairs)
{
    for (int32_t k = 0; k < pairs; k++)
        cells[k] = (Cell)(2 * mates[k] + x[2 * k]);
}

static inline const Matching *matching_of(const Round *round)
{
    return round->stack.ring + round->stack.top;
}

/* The word is to be that of another tree. */
static inline void forget_earlier(Round *round)
{
    round->stack.time += (uint64_t)round->size;
}

static inline Cell *cell_at(const Round *round, int32_t t)
{
    return (Cell *)(t % 2 ? matching_of(round)->odd : matching_of(round)->even) + t / 2;
}

/* Turn the 1100 that starts before position t into 1010, or back: see Lemma 23. */
static void become_partner(Round *round, int32_t t)
{
    const int32_t sign = *cell_at(round, t) & 1 ? 1 : -1;
    *cell_at(round, t - 1) -= (Cell)(2 * sign);
    *cell_at(round, t) -= (Cell)sign;
    *cell_at(round, t + 1) += (Cell)(3 * sign);
    for (int32_t i = t; i < t + 2; i++)
        (i % 2 ? round->odd_bits : round->even_bits)[i / 128] ^= UINT64_C(1) << i / 2 % 64;
    forget_earlier(round);
}

static void match_word(Round *round)
{
    const Matching *now = matching_of(round);
    forget_earlier(round);
    round_pack(round);
    for (int32_t odd = 0; odd < 2; odd++) {
        round_look_up(round, odd);
        find_mates(round);
        set_cells(odd ? now->odd : now->even, round->mates, round->x + odd, round->size / 2);
    }
}

static void read_word(const Round *round, uint8_t *restrict x)
{
    const Cell *even = matching_of(round)->even, *odd = matching_of(round)->odd;
    for (int32_t k = 0, n = round->size / 2; k < n; k++) {
        x[2 * k] = even[k] & 1;
        x[2 * k + 1] = odd[k] & 1;
    }
}

/* Write the cells of the next word. The new `mates` are those of the even pairs of pi(u),
 * which has `length` pairs, and of the odd pairs of pi(v). The others are kept. */
static void move_cells(Cell *restrict even, Cell *restrict odd, const Cell *restrict old_even,
                       const Cell *restrict old_odd, const Cell *restrict mates, Cell length,
                       Cell last)
{
    const int32_t pairs = rounded_up(last + 1);
    Cell at = 0;
    for (int32_t k = 0; k < pairs; k++, at++) {
        const Cell in_u = -(at < length), e = old_even[k], o = old_odd[k], found = 2 * mates[k];
        const Cell next_e = old_even[k + 1], next_o = old_odd[k + 1];
        even[k] = CHOOSE(in_u, found | (e & 1), CHOOSE(1, next_e, o));
        odd[k] = CHOOSE(in_u, CHOOSE(1, next_o, next_e - 2), found | (o & 1));
    }
    /* These pairs hold the 1 or the 0 round pi(v), or its first bit. */
    even[last] = 2 * length;
    even[length] = 2 * last + 1;
    odd[length] = 2 * mates[length] + (length < last);
    if (length)
        odd[length - 1] = 2 * (length - 1);
}

static inline void copy_cells(Cell *restrict to, const Cell *restrict from, int32_t count, Cell add)
{
    for (int32_t k = 0, pairs = rounded_up(count); k < pairs; k++)
        to[k] = (Cell)(from[k] + add);
}

/* Write the cells of the word that has its last `length` pairs moved to the front. */
static inline void rotate_cells(Cell *to, const Cell *from, int32_t n, int32_t length)
{
    copy_cells(to, from + n - length, length, (Cell)(2 * (length - n)));
    copy_cells(to + length, from, n - length, (Cell)(2 * length));
}

/* Go from 1 u 0 v, where u has `length` pairs, to the next word. */
static void next_word(Round *round, int32_t length)
{
    Stack *stack = &round->stack;
    const int32_t n = round->size / 2;
    const uint32_t below = (stack->top - 1) & stack->mask, above = (stack->top + 1) & stack->mask;
    Matching *now = stack->ring + stack->top, *earlier = stack->ring + below;
    if (earlier->return_time == ++stack->time) {
        const Matching next = *now;
        round_move_bits(round, length, false);
        rotate_cells(next.even, earlier->even, n, length);
        rotate_cells(next.odd, earlier->odd, n, length);
        if (length)
            ((Cell *)next.odd)[length - 1] = (Cell)(2 * (length - 1));
        *now = *earlier;
        *earlier = next;
        stack->top = below;
    } else {
        const Matching *next = stack->ring + above;
        now->return_time = stack->time + 2 * (uint64_t)length + 1;
        round_move_bits(round, length, true);
        find_mates(round);
        move_cells(next->even, next->odd, now->even, now->odd, round->mates, (Cell)length,
                   (Cell)(n - 1));
        stack->top = above;
    }
}
