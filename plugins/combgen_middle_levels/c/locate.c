/* Every fourth vertex of a path shows its first vertex directly. From the others, at most
 * three steps of the paper's Paths lead back to such a one. */
#include "locate.h"

#include <stdlib.h>
#include <string.h>

enum { DOWN, VALLEY, PEAK, UP };

typedef struct {
    int32_t end;    /* the height at the end */
    int32_t lowest; /* the lowest height */
    int32_t prefix; /* the length of the shortest prefix that reaches it */
    int32_t highest;
} Profile;

static Profile profile(const uint8_t *y, int32_t size)
{
    Profile p = {0, 0, 0, 0};
    for (int32_t i = 0; i < size; i++) {
        p.end += 2 * y[i] - 1;
        p.prefix = p.end < p.lowest ? i + 1 : p.prefix;
        p.lowest = p.end < p.lowest ? p.end : p.lowest;
        p.highest = p.end > p.highest ? p.end : p.highest;
    }
    return p;
}

/* As Window in paper/_lattice.py, which explains it. */
typedef struct {
    const uint8_t *bits;
    int32_t *heights, *counters[4];
    int32_t head, tail, low, high;
    bool mirrored; /* rev and pi are applied */
} Window;

enum { MARGIN = 4 }; /* `role` looks this far past the heights */

static size_t window_memory(int32_t n)
{
    return 4 * ((size_t)n + 2 + 2 * MARGIN) + (size_t)n; /* the heights span at most n + 1 */
}

static Window window_open(const uint8_t *y, int32_t n, Profile p, int32_t *memory)
{
    const int32_t levels = p.highest - p.lowest + 1 + 2 * MARGIN;
    Window w = {.bits = y, .heights = memory + 4 * levels, .tail = 2 * n - 1, .high = n - 1};
    memset(memory, 0, 4 * (size_t)levels * sizeof *memory);
    for (int kind = DOWN; kind <= UP; kind++)
        w.counters[kind] = memory + kind * levels + MARGIN - p.lowest;
    w.heights[0] = 2 * y[0] - 1;
    for (int32_t pair = 0; pair < n - 1; pair++) {
        int a = y[2 * pair + 1], b = y[2 * pair + 2];
        w.counters[2 * a + b][w.heights[pair] + a + b - 1]++;
        w.heights[pair + 1] = w.heights[pair] + 2 * (a + b - 1);
    }
    return w;
}

static int bit(const Window *w, int32_t position)
{
    return w->bits[position] ^ w->mirrored;
}

static int32_t *counter(const Window *w, int kind)
{
    return w->counters[w->mirrored ? UP - kind : kind];
}

/* Remove the last two bits, and return the position of the last but one. */
static int32_t pop(Window *w)
{
    int32_t pair = w->mirrored ? w->low++ : --w->high;
    int a = w->bits[2 * pair + 1], b = w->bits[2 * pair + 2];
    w->counters[2 * a + b][w->heights[pair] + a + b - 1]--;
    w->tail = 2 * pair + 1;
    return 2 * pair + 2;
}

static void mirror(Window *w)
{
    int32_t head = w->head;
    w->head = w->tail;
    w->tail = head;
    w->mirrored = !w->mirrored;
}

typedef enum { INNER, FIRST, SECOND, LAST } Role; /* in D^{=0}, D^{>0} or D^- */

static Role role(const Window *w)
{
    int head = bit(w, w->head);
    int32_t ground = w->heights[w->mirrored ? w->high : w->low] - (2 * head - 1);
    int32_t rise = w->heights[w->mirrored ? w->low : w->high] + 2 * bit(w, w->tail) - 1 - ground;
    int32_t dips = counter(w, DOWN)[ground] + !head;
    if (rise == 2)
        return dips + counter(w, VALLEY)[ground + 1] ? INNER : SECOND;
    if (rise != 0)
        return INNER;
    if (!dips)
        return FIRST;
    dips += counter(w, VALLEY)[ground - 1] + counter(w, PEAK)[ground - 1];
    return dips + counter(w, UP)[ground - 2] == 1 ? LAST : INNER;
}

/* The position that Paths(n, n, y, prev, false) flips. */
static int32_t step_back(Window w, int32_t n)
{
    bool forward = false;
    for (int32_t k = n; n > 1; n--) {
        int32_t last = w.tail, second_last = pop(&w);
        int a = bit(&w, second_last), b = bit(&w, last);
        if (k > n || (a && !b)) {
            k -= a + b;
            continue;
        }
        Role rest = role(&w);
        if (!a && rest == SECOND && !(b && forward))
            return last;
        if (b && !a && (rest == FIRST || (forward && rest == LAST)))
            return second_last;
        if (b && a && rest == (forward ? FIRST : LAST))
            return second_last;
        if (b && a) {
            mirror(&w);
            forward = !forward;
        }
        k -= b;
    }
    /* The base case is the path 10, 11, 01. */
    return !bit(&w, w.head) || (bit(&w, w.tail) && forward) ? w.head : w.tail;
}

/* y has n ones and an odd prefix, so it is 2 * prefix steps along its path. Undo them. */
static void rewind_path(uint8_t *y, int32_t size, int32_t prefix)
{
    /* In the prefix: swap the pairs, raise each step to a new low, and shift right. */
    for (int32_t i = 1; i + 1 < prefix; i += 2) {
        uint8_t first = y[i];
        y[i] = y[i + 1];
        y[i + 1] = first;
    }
    for (int32_t i = 0, above_low = 0; i < prefix; i++) {
        bool new_low = !y[i] & !above_low;
        above_low += 2 * y[i] - 1 + new_low;
        y[i] |= new_low;
    }
    memmove(y + 1, y, (size_t)prefix - 1);
    y[0] = 1;
    /* In the rest: lower each 1 that no later 0 matches. */
    for (int32_t i = size - 1, waiting = 0; i >= prefix; i--) {
        bool unmatched = y[i] & !waiting;
        waiting += 1 - 2 * y[i] + unmatched;
        y[i] ^= unmatched;
    }
}

bool locate_first_vertex(uint8_t *y, int32_t n)
{
    int32_t *memory = malloc(window_memory(n) * sizeof *memory);
    if (!memory)
        return false;
    Profile p = profile(y, 2 * n);
    while (p.end != 0 || (p.prefix != 0 && p.prefix % 2 == 0)) {
        y[step_back(window_open(y, n, p, memory), n)] ^= 1;
        p = profile(y, 2 * n);
    }
    if (p.prefix)
        rewind_path(y, 2 * n, p.prefix);
    free(memory);
    return true;
}
