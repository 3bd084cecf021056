#include "round.h"

#include <stdlib.h>

bool round_init(Round *round, int32_t n)
{
    size_t size = 2 * (size_t)n;
    int32_t *memory = calloc(1, (4 * size + 4) * sizeof(int32_t) + size + 2);
    if (!memory)
        return false;
    *round = (Round){
        .size = 2 * n,
        .match = memory,
        .open = memory + size,
        .flips = memory + 2 * size + 2,
        .x = (uint8_t *)(memory + 4 * size + 4), /* followed by two zeros */
    };
    return true;
}

void round_free(Round *round)
{
    free(round->match);
}

void round_match(Round *round)
{
    const uint8_t *restrict x = round->x;
    int32_t *restrict match = round->match, *restrict top = round->open;
    const int32_t size = round->size;
    /* `top` is the innermost open bracket. There is no branch to mispredict: an opening
     * bracket gets a wrong match now, and the right one when it is closed. */
    for (int32_t i = 0; i < size; i++) {
        int32_t opens = x[i], partner = *top;
        match[i] = partner;
        match[partner ^ ((partner ^ i) & -opens)] = i;
        top[1] = i;
        top += 2 * opens - 1;
    }
}

static void write_lower_path(int32_t *restrict out, const int32_t *restrict match, int32_t close)
{
    out[0] = close;
    out[1] = 0;
    for (int32_t pair = 0; pair < close / 2; pair++) {
        int32_t i = 2 * pair + 1, j = i + 1, far = match[j];
        bool opens = far > j;
        out[4 * pair + 2] = match[i];
        out[4 * pair + 3] = i + opens;
        out[4 * pair + 4] = far - 2 * (!opens & (far > 1)) - (!opens & (far == 1));
        out[4 * pair + 5] = j - opens;
    }
}

static void write_upper_path(int32_t *restrict out, const int32_t *restrict match, int32_t close,
                             int32_t last)
{
    for (int32_t pair = close / 2; pair < last / 2; pair++) {
        int32_t i = 2 * pair + 1, j = i + 1, far = match[i];
        bool opens = far > i;
        int32_t second = far + 2 * opens;
        out[4 * pair + 3] = j - opens;
        out[4 * pair + 4] = second < last ? second : last;
        out[4 * pair + 5] = i + opens;
        out[4 * pair + 6] = match[j];
    }
    out[2 * last + 1] = last;
    out[2 * last + 2] = close - 1;
}

/* 1 u 0 v becomes pi(u) 1 pi(v) 0: the odd positions of u and the even ones of v move two
 * to the left, and the others stay. */
static void next_word(uint8_t *x, int32_t close, int32_t last)
{
    for (int32_t i = 1; i < close; i += 2)
        x[i] = x[i + 2];
    for (int32_t i = close + 1; i < last; i += 2)
        x[i] = x[i + 2];
    x[close - 1] = 1;
    x[close] = close < last;
}

void round_write(Round *round, int32_t close, Flip flip)
{
    int32_t *out = round->flips, last = round->size - 1;
    write_lower_path(out, round->match, close);
    if (flip) {
        Detour detour = detour_of(flip, close);
        for (int32_t i = 0; i < detour.count; i++)
            out[detour.at + i] = detour.flips[i];
        round->x[partner_differs_at(flip, close)] ^= 1;
        round->x[partner_differs_at(flip, close) + 1] ^= 1;
    }
    next_word(round->x, close, last);
    round_match(round);
    write_upper_path(out, round->match, close, last);
    out[2 * close] = out[2 * last + 3] = last + 1;
}
