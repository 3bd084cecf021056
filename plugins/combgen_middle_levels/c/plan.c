/* IsFlipVertex, on a tree that is kept from round to round.
 *
 * While a rooting is being decided, its own thin leaf, if it starts with one, is out of
 * the queue. A function that finds a flip leaves the partner in place of the tree.
 */
#include "plan.h"

#include <string.h>

/* Tell whether the rooting at `place` is the least of itself and the `rivals`, which are
 * in order from it and all share its first `known` bits.
 *
 * This is the Z-algorithm, on the rivals alone. Rootings that agree on a prefix pair up
 * its brackets alike, so they also agree on the rootings inside it. O(n) in all, however
 * symmetric the tree. */
static inline bool is_least(Tree *tree, int32_t place, const Queue *rivals, int32_t known)
{
    const int32_t size = tree->size;
    int32_t *common = tree->common, left = 0, right = 0;
    /* The rival at offset `left` agrees up to offset `right`, and none reaches further. */
    for (uint32_t r = 0; r < rivals->count; r++) {
        int32_t rival = queue_at(rivals, r), i = known;
        int32_t offset = rival - place + (rival < place ? size : 0);
        if (offset + known < right) {
            if (common[offset - left] < right - offset) {
                common[offset] = common[offset - left];
                continue;
            }
            i = right - offset;
        }
        while (i < size && tree_bit(tree, place, i) == tree_bit(tree, rival, i))
            i++;
        if (i == size)
            return true; /* a symmetry: the other rivals repeat those seen */
        if (tree_bit(tree, place, i))
            return false;
        common[offset] = i;
        left = offset;
        right = offset + i;
    }
    return true;
}

static inline void make_thin(Tree *tree, int32_t at) /* 1100 */
{
    tree_pair(tree, at, at + 3);
    tree_pair(tree, at + 1, at + 2);
}

static inline void make_twins(Tree *tree, int32_t at) /* 1010 */
{
    tree_pair(tree, at, at + 1);
    tree_pair(tree, at + 2, at + 3);
}

#ifdef __GNUC__
typedef int32_t Four __attribute__((vector_size(16)));

/* Bits 4 to 15 of the rooting at `place`, as a number that orders as they do: tree_bit, four
 * at a time. */
static inline int32_t opening(const Tree *tree, int32_t place)
{
    Four bits = {0}, span;
    for (int32_t i = 4; i < 16; i += 4) {
        memcpy(&span, tree->span + place + i, sizeof span);
        bits |= (span < tree->size - i - (Four){0, 1, 2, 3}) & (Four){8, 4, 2, 1} << (12 - i);
    }
    uint64_t halves[2];
    memcpy(halves, &bits, sizeof halves);
    return (int32_t)(halves[0] | halves[1] | (halves[0] | halves[1]) >> 32);
}
#endif

/* IsFlipTree_1. The openings nearly always decide, and take no branch to compare. */
static inline bool is_flip_tree_1(Tree *tree)
{
#ifdef __GNUC__
    if (tree->size >= 16 && tree->thin.count <= 8) {
        int32_t own = opening(tree, tree->root), least = INT32_MAX;
        for (uint32_t r = 0; r < tree->thin.count; r++) {
            int32_t other = opening(tree, queue_at(&tree->thin, r));
            least = other < least ? other : least;
        }
        if (own != least)
            return own < least;
    }
#endif
    return is_least(tree, tree->root, &tree->thin, 4);
}

/* T starts with 1100 or 1010. */
static Flip try_tau1(Tree *tree, bool image)
{
    if (image)
        make_thin(tree, 0);
    bool flip = is_flip_tree_1(tree);
    if (flip != image)
        make_twins(tree, 0);
    if (!flip)
        return NO_FLIP;
    if (tree->size == 6) /* only here do two thin leaves overlap */
        tree_find_thin(tree, 1);
    return image ? TAU1_IMAGE : TAU1_PREIMAGE;
}

/* Pair what is paired with the closing bracket at `from` with `to` instead. */
static void move_closer(Tree *tree, int32_t from, int32_t to)
{
    tree_pair(tree, from + tree->span[tree->root + from] - tree->size, to);
}

/* From `at` to just before `close`, turn 1100 0^k 10 into 111000 0^k. */
static void apply_tau2(Tree *tree, int32_t at, int32_t close)
{
    for (int32_t i = close - 3; i >= at + 4; i--)
        move_closer(tree, i, i + 2);
    tree_pair(tree, at, at + 5);
    make_thin(tree, at + 1);
}

static void undo_tau2(Tree *tree, int32_t at, int32_t close)
{
    for (int32_t i = at + 6; i < close; i++)
        move_closer(tree, i, i - 2);
    make_thin(tree, at);
    tree_pair(tree, close - 2, close - 1);
}

/* The test of IsFlipTree_2 on T', whose leaves v and v' are at `twins`. The distance from
 * one leaf to the next is the gap between their places. */
static bool twins_are_best(Tree *tree, int32_t twins)
{
    const int32_t size = tree->size, *span = tree->span + twins;
    int32_t w = size - 1;
    while (span[w] != 1)
        w--;
    const int32_t distance = size - w;
    tree->rivals.count = 0;
    /* `leaf` is the last leaf before i; the rivals so far tie with the twins. */
    for (int32_t leaf = 0, i = 2; i <= w; i++) {
        if (span[i] != 1)
            continue;
        if (i - leaf >= distance && span[i + 2] == 1) {
            if (i - leaf > distance)
                return false;
            queue_push_back(&tree->rivals, (twins + leaf + 1) % size);
        }
        leaf = i;
    }
    return is_least(tree, (twins + w + 1) % size, &tree->rivals, distance + 3);
}

/* IsFlipTree_2, on a preimage whose only thin leaf is at position `at`. */
static bool is_flip_tree_2(Tree *tree, int32_t at, int32_t close)
{
    if (close == tree->size - 1 && at == tree->size / 2 - 3 && close - 2 - at == tree->size / 2)
        return false; /* the exception, 1^(n-1) 0^(n-2) 100 */
    make_twins(tree, at);
    bool best = twins_are_best(tree, tree_place(tree, at));
    make_thin(tree, at);
    return best;
}

/* A preimage that is flipped has one thin leaf. Its image gains a second only at the root. */
static Flip try_tau2(Tree *tree, int32_t close)
{
    const int32_t *span = tree->span + tree->root;
    const bool one_thin = tree->thin.count == 1, image = span[close - 2] != 1;
    if (!one_thin && !(image && span[1] == close - 2))
        return NO_FLIP;
    int32_t leaf = close - 3;
    while (!tree_bit(tree, tree->root, leaf))
        leaf--;
    const int32_t at = leaf - (image ? 2 : 1);
    if (at < 1 || span[at] != (image ? 5 : 3) || span[leaf] != 1 || span[leaf - 1] != 3)
        return NO_FLIP;
    if (image)
        undo_tau2(tree, at, close);
    bool flip = is_flip_tree_2(tree, at, close);
    if (flip != image)
        apply_tau2(tree, at, close);
    if (!flip)
        return NO_FLIP;
    tree_find_thin(tree, 1);
    return image ? TAU2_IMAGE : TAU2_PREIMAGE;
}

/* Tell whether the rooting at `span` needs a closer look. Five in six do not, and which they
 * are is hard to predict, so this is one test and not several branches. */
static inline bool may_flip(const int32_t *span, int32_t tau2_from)
{
    return (span[0] == 3) | ((span[0] | span[2]) == 1) | (span[0] >= tau2_from);
}

/* The least `close` with which the tree could take part in a tau2 flip. */
static inline int32_t tau2_from(const Tree *tree)
{
    int32_t close = tree->thin.count == 1 ? 7 : tree->thin.count == 2 ? tree->size - 1 : INT32_MAX;
    return close < 7 ? INT32_MAX : close;
}

/* Swap the tree for its partner if it has one, and move its own thin leaf from one end of
 * the queue to the other, ready for the root to move on. */
static inline Flip try_flip(Tree *tree, bool backward)
{
    const int32_t *close = tree->span + tree->root;
    if (tree->size <= 4)
        return NO_FLIP;
    if (*close > 3)
        return try_tau2(tree, *close);
    if (*close == 3)
        (backward ? queue_pop_back : queue_pop_front)(&tree->thin);
    Flip flip = try_tau1(tree, *close == 1);
    if (*close == 3)
        (backward ? queue_push_front : queue_push_back)(&tree->thin, tree->root);
    return flip;
}

static void start_plan(Plan *plan, int32_t count)
{
    plan->count = count;
    plan->flips = 0;
    memset(plan->flip, NO_FLIP, (size_t)count);
}

static inline void record(Plan *plan, int32_t round, Flip flip)
{
    plan->flip[round] = (uint8_t)flip;
    plan->flipped[plan->flips] = (uint8_t)round;
    plan->flips += flip != NO_FLIP;
}

/* The words cost little here, since the loop mostly waits for branches. */
static inline void go_forward(Plan *plan, Tree *tree, int32_t count, uint64_t *restrict words)
{
    const int32_t *span = tree->span, size = tree->size;
    int32_t root = tree->root, from = tau2_from(tree);
    uint64_t x = words ? *words : 0;
    start_plan(plan, count);
    for (int32_t r = 0; r < count; r++) {
        if (may_flip(span + root, from)) {
            tree->root = root;
            const Flip flip = try_flip(tree, false);
            record(plan, r, flip);
            from = tau2_from(tree);
            if (words)
                x ^= partner_bits(flip, span[root]);
        }
        plan->close[r] = span[root];
        if (words)
            words[r + 1] = x = word_after(x, span[root], size);
        root = root + 1 < size ? root + 1 : 0;
    }
    tree->root = root;
}

void plan_forward(Plan *plan, Tree *tree, int32_t count)
{
    go_forward(plan, tree, count, NULL);
}

void plan_with_words(Plan *plan, Tree *tree, int32_t count, uint64_t *words)
{
    go_forward(plan, tree, count, words);
}

void plan_backward(Plan *plan, Tree *tree, int32_t count)
{
    static const Flip partner[] = {NO_FLIP, TAU1_IMAGE, TAU1_PREIMAGE, TAU2_IMAGE, TAU2_PREIMAGE};
    const int32_t *span = tree->span, size = tree->size;
    int32_t root = tree->root, from = tau2_from(tree);
    start_plan(plan, count);
    for (int32_t r = count - 1; r >= 0; r--) {
        root = (root ? root : size) - 1;
        plan->close[r] = span[root];
        if (may_flip(span + root, from)) {
            tree->root = root;
            record(plan, r, partner[try_flip(tree, true)]);
            from = tau2_from(tree);
        }
    }
    tree->root = root;
}

void plan_shorten(Plan *plan, Tree *tree, int32_t count)
{
    Plan undone;
    plan_backward(&undone, tree, plan->count - count);
    plan->count = count;
    plan->flips -= undone.flips;
}
