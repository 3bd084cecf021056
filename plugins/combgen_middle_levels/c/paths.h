/* The loops of the general path, written once for cells of any width.
 *
 * A file that includes this defines the type Cell, and PATHS, the name to give them.
 */
#include "matching.h"

/* The odd pair (i, i + 1) has its four flips from 2i on the lower path. */
static void write_lower_path(Cell *restrict out, const Cell *restrict even,
                             const Cell *restrict odd, int32_t close)
{
    const int32_t pairs = rounded_up(close / 2);
    Cell i = 1;
    out[0] = (Cell)close;
    out[1] = 0;
    for (int32_t k = 0; k < pairs; k++, i += 2) {
        const Cell opens = even[k + 1] & 1;
        const Cell third = partner_of_even(odd[k], even[k + 1]) - 2 + 2 * opens;
        out[4 * k + 2] = partner_of_odd(even[k], odd[k]);
        out[4 * k + 3] = i + opens;
        out[4 * k + 4] = third > 0 ? third : 0;
        out[4 * k + 5] = i + 1 - opens;
    }
}

/* On the upper path they are from 2i + 1. */
static void write_upper_path(Cell *restrict out, const Cell *restrict even,
                             const Cell *restrict odd, int32_t close, Cell last)
{
    const int32_t pairs = rounded_up((last - close) / 2);
    Cell i = (Cell)close;
    out += 2 * close + 1;
    even += close / 2;
    odd += close / 2;
    for (int32_t k = 0; k < pairs; k++, i += 2) {
        const Cell opens = odd[k] & 1, second = partner_of_odd(even[k], odd[k]) + 2 * opens;
        out[4 * k] = i + 1 - opens;
        out[4 * k + 1] = second < last ? second : last;
        out[4 * k + 2] = i + opens;
        out[4 * k + 3] = partner_of_even(odd[k], even[k + 1]);
    }
}

/* This may write up to 2 * ROUND_SLACK cells past the round. */
static void write_round(Round *round, int32_t close, Flip flip, void *flips)
{
    Cell *out = flips;
    const Cell last = (Cell)(round->size - 1);
    write_lower_path(out, matching_of(round)->even, matching_of(round)->odd, close);
    if (flip) {
        Detour detour = detour_of(flip, close);
        for (int32_t i = 0; i < detour.count; i++)
            out[detour.at + i] = (Cell)detour.flips[i];
        become_partner(round, partner_differs_at(flip, close));
    }
    next_word(round, close / 2);
    write_upper_path(out, matching_of(round)->even, matching_of(round)->odd, close, last);
    out[2 * last + 1] = last;
    out[2 * last + 2] = (Cell)(close - 1);
    out[2 * close] = out[2 * last + 3] = last + 1;
}

static size_t follow_round(const Round *round, uint8_t *restrict vector, int32_t ones)
{
    const Cell *flips = round->flips;
    size_t steps = 0;
    for (const size_t length = 2 * (size_t)round->size + 2; ones && steps < length; steps++)
        ones += 2 * (vector[flips[steps]] ^= 1) - 1;
    return steps;
}

static void reverse(Cell *restrict low, Cell *restrict high, ptrdiff_t half)
{
    for (ptrdiff_t i = 0; i < half; i++) {
        Cell first = low[i];
        low[i] = high[half - 1 - i];
        high[half - 1 - i] = first;
    }
}

#define NARROW(type)                                                                               \
    for (size_t i = 0; i < length; i++)                                                            \
    ((type *)out)[i] = (type)flips[i]

static void copy_round(Round *round, bool backward, void *restrict out)
{
    Cell *flips = round->flips;
    const size_t length = 2 * (size_t)round->size + 2;
    if (backward && flip_size_for(round->size) == sizeof(Cell)) {
        for (size_t i = 0; i < length; i++)
            ((Cell *)out)[i] = flips[length - 1 - i];
        return;
    }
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
    const size_t flip_size = flip_size_for(round->size);
    const size_t bytes = (2 * (size_t)round->size + 2) * flip_size;
    /* A round whose flips are as wide as cells is long enough to cover what the one before wrote
     * past its end. */
    const int32_t in_place = !backward && flip_size == sizeof(Cell) ? plan->count - 1 : 0;
    for (int32_t r = 0; r < plan->count; r++) {
        char *to = out + (size_t)(backward ? plan->count - 1 - r : r) * bytes;
        write_round(round, plan->close[r], plan->flip[r], r < in_place ? to : round->flips);
        if (r >= in_place)
            copy_round(round, backward, to);
    }
}

#ifdef HAVE_X86_VECTORS
/* The same, with all that it calls compiled again for wider vectors. */
#define WRITE_PLAN(name, isa)                                                                      \
    __attribute__((target(isa), flatten)) static void name(Round *round, const Plan *plan,         \
                                                           bool backward, char *out)               \
    {                                                                                              \
        write_plan(round, plan, backward, out);                                                    \
    }
WRITE_PLAN(write_plan_avx2, "avx2")
WRITE_PLAN(write_plan_avx512, "avx512bw")
#endif

static void write_rounds(Round *round, const Plan *plan, bool backward, Isa isa, char *out)
{
#ifdef HAVE_X86_VECTORS
    if (isa != ISA_PORTABLE) {
        (isa == ISA_AVX2 ? write_plan_avx2 : write_plan_avx512)(round, plan, backward, out);
        return;
    }
#endif
    (void)isa;
    write_plan(round, plan, backward, out);
}

const Paths PATHS = {match_word, read_word, write_round, follow_round, copy_round, write_rounds};
