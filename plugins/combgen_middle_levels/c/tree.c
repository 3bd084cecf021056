#include "tree.h"

#include <stdlib.h>

bool tree_init(Tree *tree, int32_t n)
{
    uint32_t capacity = 4;
    while (capacity < (uint32_t)n + 2)
        capacity *= 2;
    size_t size = 2 * (size_t)n;
    int32_t *memory = malloc((3 * size + 2 * capacity) * sizeof(int32_t));
    if (!memory)
        return false;
    *tree = (Tree){
        .size = 2 * n,
        .span = memory,
        .common = memory + 2 * size,
        .thin = {.items = memory + 3 * size, .mask = capacity - 1},
        .rivals = {.items = memory + 3 * size + capacity, .mask = capacity - 1},
    };
    return true;
}

void tree_free(Tree *tree)
{
    free(tree->span);
}

/* The even positions of h(T) list the bit before each 0 of T, and the odd positions list
 * the bit after each 1. That gives both h and its inverse in one pass. */

void tree_from_word(Tree *tree, const uint8_t *x)
{
    int32_t *open = tree->common, ones = 0, zeros = 0;
    bool bit = true;
    tree->root = 0;
    /* open[0 .. ones - zeros) are the brackets of T[0 .. i) that are still open. */
    for (int32_t i = 0; i < tree->size; i++) {
        if (bit) {
            open[ones - zeros] = i;
            bit = x[2 * ones++ + 1];
        } else {
            zeros++;
            tree_pair(tree, open[ones - zeros], i);
            bit = i + 1 < tree->size && x[2 * zeros];
        }
    }
    tree_find_thin(tree, 0);
}

void tree_to_word(const Tree *tree, uint8_t *x)
{
    const int32_t *span = tree->span + tree->root, size = tree->size;
    int32_t ones = 0;
    /* Both bits asked for say whether the pair of brackets at i is a leaf. */
    for (int32_t i = 0; i < size; i++) {
        bool opens = i + span[i] < size;
        x[opens ? 2 * ones + 1 : 2 * (i - ones)] = opens ? span[i] != 1 : span[i] == size - 1;
        ones += opens;
    }
}

void tree_find_thin(Tree *tree, int32_t offset)
{
    const int32_t *span = tree->span + tree->root, size = tree->size;
    uint32_t count = 0;
    for (int32_t i = offset; i < size; i++) {
        tree->thin.items[count] = tree_place(tree, i);
        count += span[i] == 3 && span[i + 1 < size ? i + 1 : 0] == 1;
    }
    tree->thin.head = 0;
    tree->thin.count = count;
}
