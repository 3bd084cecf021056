/* The tree T = h^-1(x) of a round that starts at the Dyck word x.
 *
 * Its 2n brackets lie on a ring. Moving the root changes which bracket of a pair opens,
 * but not which brackets pair up, so rot(T) is one addition.
 */
#ifndef COMBGEN_TREE_H
#define COMBGEN_TREE_H

#include <stdbool.h>
#include <stdint.h>

/* A double-ended queue of places on the ring. */
typedef struct {
    int32_t *items;
    uint32_t mask, head, count;
} Queue;

typedef struct {
    int32_t size;    /* 2n */
    int32_t root;    /* the place of T's first bracket */
    int32_t *span;   /* from each place forwards to its partner; the ring is stored twice */
    Queue thin;      /* the places of all thin leaves, 1100, in order from the root */
    Queue rivals;    /* scratch */
    int32_t *common; /* scratch */
} Tree;

bool tree_init(Tree *tree, int32_t n);
void tree_free(Tree *tree);

/* Make the tree h^-1(x). One more byte must follow x. O(n). */
void tree_from_word(Tree *tree, const uint8_t *x);
/* Write x = h(T). O(n). */
void tree_to_word(const Tree *tree, uint8_t *x);
/* List the thin leaves that lie `offset` or more after the root. O(n). */
void tree_find_thin(Tree *tree, int32_t offset);

/* The place on the ring of position i of T, for i < 4n - root. */
static inline int32_t tree_place(const Tree *tree, int32_t i)
{
    int32_t place = tree->root + i;
    return place >= tree->size ? place - tree->size : place;
}

/* Bit i of the tree when it is rooted at `place`. */
static inline bool tree_bit(const Tree *tree, int32_t place, int32_t i)
{
    return i + tree->span[place + i] < tree->size;
}

/* Pair up the positions open < close of T. */
static inline void tree_pair(Tree *tree, int32_t open, int32_t close)
{
    int32_t *span = tree->span, size = tree->size;
    int32_t a = tree_place(tree, open), b = tree_place(tree, close);
    span[a] = span[a + size] = close - open;
    span[b] = span[b + size] = size - (close - open);
}

static inline int32_t queue_at(const Queue *queue, uint32_t i)
{
    return queue->items[(queue->head + i) & queue->mask];
}

static inline void queue_push_back(Queue *queue, int32_t place)
{
    queue->items[(queue->head + queue->count++) & queue->mask] = place;
}

static inline void queue_push_front(Queue *queue, int32_t place)
{
    queue->items[--queue->head & queue->mask] = place;
    queue->count++;
}

static inline void queue_pop_front(Queue *queue)
{
    queue->head++;
    queue->count--;
}

static inline void queue_pop_back(Queue *queue)
{
    queue->count--;
}

#endif
