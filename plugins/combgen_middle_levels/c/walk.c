#include "walk.h"

#include <stdlib.h>
#include <string.h>

#include "locate.h"
#include "round.h"

enum { LONG_RUN = 100000 };

/* Where the last rounds left the tree's word: last in `words`, or in `round` and matched. */
typedef enum { NOWHERE, IN_WORDS, IN_ROUND } Held;

/* The tree always stands between two rounds. The walk's own vertex is `pending` flips short
 * of it: the last ones of `buffer`, which holds a round in the order it is walked. */
struct Walk {
    Tree tree;
    Round round;
    Held held;
    bool backward;
    const Stops *stops;
    bool stopped; /* the tree stands at a stop */
    Isa isa;
    size_t length, flip_size, pending;
    char *buffer;
    Plan plan; /* scratch, from here on */
    Words words;
};

void walk_prepare(void)
{
    blocks_prepare();
}

size_t walk_flip_size(const Walk *walk)
{
    return walk->flip_size;
}

static int32_t flip_at(const Walk *walk, size_t i)
{
    switch (walk->flip_size) {
    case 1: return ((const int8_t *)walk->buffer)[i];
    case 2: return ((const int16_t *)(const void *)walk->buffer)[i];
    default: return ((const int32_t *)(const void *)walk->buffer)[i];
    }
}

static uint64_t swap_bytes(uint64_t v) /* compilers know this as one instruction */
{
    v = v << 32 | v >> 32;
    v = (v & UINT64_C(0x0000FFFF0000FFFF)) << 16 | (v >> 16 & UINT64_C(0x0000FFFF0000FFFF));
    return (v & UINT64_C(0x00FF00FF00FF00FF)) << 8 | (v >> 8 & UINT64_C(0x00FF00FF00FF00FF));
}

static void reverse_bytes(char *low, char *high)
{
    for (uint64_t a, b; high - low >= 16; low += 8, high -= 8) {
        memcpy(&a, low, 8);
        memcpy(&b, high - 8, 8);
        a = swap_bytes(a);
        b = swap_bytes(b);
        memcpy(low, &b, 8);
        memcpy(high - 8, &a, 8);
    }
    while (high - low >= 2) {
        char first = *low;
        *low++ = *--high;
        *high = first;
    }
}

static bool write_by_word(Walk *walk, char *out, Isa isa)
{
    const int32_t size = walk->tree.size;
    if (size < 2 * WORD_MIN_N || !words_write(&walk->words, &walk->plan, size, isa, (uint8_t *)out))
        return false;
    if (walk->backward)
        reverse_bytes(out, out + (size_t)walk->plan.count * walk->length);
    return true;
}

/* Cut the plan short if one of its rounds ends at a stop. */
static void heed_stops(Walk *walk)
{
    Plan *plan = &walk->plan;
    int32_t rounds = 1 + (int32_t)stops_find(walk->stops, walk->words.at + 1, (size_t)plan->count);
    if (rounds <= plan->count) {
        plan_shorten(plan, &walk->tree, rounds);
        walk->stopped = true;
    }
}

/* Plan `count` rounds, and if asked put the word that they start at into `round`. */
static void plan_rounds(Walk *walk, int32_t count, bool find_word)
{
    if (walk->backward)
        plan_backward(&walk->plan, &walk->tree, count);
    if (find_word)
        tree_to_word(&walk->tree, walk->round.x);
    if (!walk->backward)
        plan_forward(&walk->plan, &walk->tree, count);
}

/* Plan as far as a stop, with the word of every round. */
static void plan_words(Walk *walk, int32_t count, bool carried)
{
    const int32_t size = walk->tree.size;
    uint64_t *first = walk->words.at;
    if (carried) {
        *first = first[walk->plan.count];
        plan_with_words(&walk->plan, &walk->tree, count, first);
    } else {
        plan_rounds(walk, count, true);
        *first = word_from_bits(walk->round.x, size);
        words_follow(&walk->words, &walk->plan, size);
    }
    if (walk->stops)
        heed_stops(walk);
}

/* Move the tree by `count` rounds or to a stop, and write the rounds unless `out` is NULL.
 * They are always worked out forwards, from the word at the start of the plan. */
static void make_rounds(Walk *walk, char *out, int32_t count, Isa isa)
{
    const Held held = walk->held;
    const bool by_word = walk->tree.size <= 2 * WORD_MAX_N && (out || walk->stops);
    walk->held = walk->backward ? NOWHERE : by_word ? IN_WORDS : out ? IN_ROUND : NOWHERE;
    if (by_word) {
        plan_words(walk, count, held == IN_WORDS);
        if (!out || write_by_word(walk, out, isa))
            return;
        word_to_bits(walk->words.at[0], walk->round.x, walk->tree.size);
    } else {
        plan_rounds(walk, count, out && held != IN_ROUND);
        if (!out)
            return;
    }
    if (count > 1 && !by_word)
        round_deepen(&walk->round);
    if (held != IN_ROUND)
        walk->round.paths->match(&walk->round);
    walk->round.paths->write_rounds(&walk->round, &walk->plan, walk->backward, isa, out);
}

size_t walk_fill(Walk *walk, void *out, size_t count)
{
    const Isa isa = count < LONG_RUN ? isa_for_short_runs(walk->isa) : walk->isa;
    size_t made = 0;
    while (made < count && (walk->pending || !walk->stopped)) {
        char *to = out ? (char *)out + made * walk->flip_size : NULL;
        size_t left = count - made, rounds = left / walk->length;
        if (walk->pending) {
            size_t some = left < walk->pending ? left : walk->pending;
            if (to)
                memcpy(to, walk->buffer + (walk->length - walk->pending) * walk->flip_size,
                       some * walk->flip_size);
            walk->pending -= some;
            made += some;
        } else if (rounds) {
            rounds = rounds < PLAN_ROUNDS ? rounds : PLAN_ROUNDS;
            make_rounds(walk, to, (int32_t)rounds, isa);
            made += (size_t)walk->plan.count * walk->length;
        } else {
            make_rounds(walk, walk->buffer, 1, isa);
            walk->pending = walk->length;
        }
    }
    return made;
}

int32_t walk_step(Walk *walk)
{
    walk_fill(walk, NULL, 1);
    return flip_at(walk, walk->length - walk->pending - 1);
}

void walk_stop_at(Walk *walk, const Stops *stops)
{
    /* A seek leaves the tree, and its word, at the end of the round that it found. */
    walk->round.paths->read(&walk->round, walk->round.x);
    uint64_t word = word_from_bits(walk->round.x, walk->tree.size);
    walk->stops = stops;
    walk->stopped = stops_find(stops, &word, 1) == 0;
}

void walk_vertex(const Walk *walk, uint8_t *restrict vertex)
{
    const int32_t size = walk->tree.size;
    switch (walk->held) {
    case IN_WORDS: word_to_bits(walk->words.at[walk->plan.count], vertex, size); break;
    case IN_ROUND: walk->round.paths->read(&walk->round, vertex); break;
    default: tree_to_word(&walk->tree, vertex);
    }
    vertex[size] = 0;
    for (size_t i = walk->length - walk->pending; i < walk->length; i++)
        vertex[flip_at(walk, i)] ^= 1;
}

/* Write the round that follows the tree, and return how many of its flips lead to the
 * vertex, or the round's length if it is not there. */
static size_t search_round(Walk *walk, const uint8_t *vertex)
{
    Round *round = &walk->round;
    const int32_t size = round->size;
    uint8_t *differs = (uint8_t *)walk->buffer;
    int32_t distance = differs[size] = vertex[size];
    tree_to_word(&walk->tree, round->x);
    for (int32_t i = 0; i < size; i++)
        distance += differs[i] = round->x[i] ^ vertex[i];
    plan_forward(&walk->plan, &walk->tree, 1);
    round->paths->match(round);
    round->paths->write(round, walk->plan.close[0], walk->plan.flip[0], round->flips);
    return round->paths->follow(round, differs, distance);
}

static bool seek(Walk *walk, const uint8_t *vertex)
{
    Tree *tree = &walk->tree;
    const int32_t size = tree->size;
    const bool upper = vertex[size];
    uint8_t *x = walk->round.x, *y = (uint8_t *)walk->buffer;
    /* rev maps an upper path to a lower one, and the word it leads to to its first vertex. */
    for (int32_t i = 0; i < size; i++)
        y[i] = upper ? !vertex[size - 1 - i] : vertex[i];
    if (!locate_first_vertex(y, size / 2))
        return false;
    for (int32_t i = 0; i < size; i++)
        x[i] = upper ? !y[size - 1 - i] : y[i];
    tree_from_word(tree, x);
    if (upper)
        plan_backward(&walk->plan, tree, 1);
    size_t steps = search_round(walk, vertex);
    if (steps == walk->length) {
        /* Flipped paths share out the same vertices anew, so it is in the partner's round. */
        tree->root = tree_place(tree, size - 1);
        tree_find_thin(tree, 0);
        steps = search_round(walk, vertex);
    }
    walk->round.paths->copy(&walk->round, walk->backward, walk->buffer);
    if (walk->backward)
        plan_backward(&walk->plan, tree, 1);
    walk->pending = walk->backward ? steps : walk->length - steps;
    walk->held = walk->backward ? NOWHERE : IN_ROUND;
    return true;
}

Walk *walk_new(const uint8_t *vertex, int32_t n, bool backward, Isa isa)
{
    Walk *walk = malloc(sizeof *walk);
    if (!walk)
        return NULL;
    memset(walk, 0, offsetof(Walk, plan));
    walk->backward = backward;
    walk->isa = isa;
    walk->length = 4 * (size_t)n + 2;
    walk->flip_size = flip_size_for(2 * n);
    walk->buffer = malloc(walk->length * walk->flip_size);
    if (walk->buffer && tree_init(&walk->tree, n) && round_init(&walk->round, n) &&
        seek(walk, vertex))
        return walk;
    walk_free(walk);
    return NULL;
}

void walk_free(Walk *walk)
{
    if (!walk)
        return;
    tree_free(&walk->tree);
    round_free(&walk->round);
    free(walk->buffer);
    free(walk);
}
