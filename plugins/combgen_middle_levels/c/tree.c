#include "tree.h"

#include <stdlib.h>
#include <string.h>

bool tree_init(Tree *tree, int32_t n)
{
    uint32_t capacity = 4;
    while (capacity < (uint32_t)n + 2)
        capacity *= 2;
    size_t size = 2 * (size_t)n;
    int32_t *memory = malloc((2 * capacity + 3 * size + 1) * sizeof(int32_t));
    if (!memory)
        return false;
    *tree = (Tree){
        .size = 2 * n,
        .span = memory,
        .thin = {.items = memory + 2 * size, .mask = capacity - 1},
        .rivals = {.items = memory + 2 * size + capacity, .mask = capacity - 1},
        .common = memory + 2 * size + 2 * capacity,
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
    const int32_t size = tree->size;
    int32_t *restrict span = tree->span, *restrict open = tree->common, ones = 0, zeros = 0,
                      bit = 1;
    /* open[0 .. ones - zeros] are 0 and the brackets of T[0 .. i) that are still open. As in
     * match_word there is no branch: an opening bracket's span is put right when it closes. */
    open[0] = 0;
    for (int32_t i = 0; i < size; i++) {
        int32_t partner = open[ones - zeros];
        span[partner ^ ((partner ^ i) & -bit)] = i - partner;
        span[i] = size - (i - partner);
        open[ones - zeros + 1] = i;
        ones += bit;
        zeros += 1 - bit;
        bit = x[2 * zeros + ((2 * (ones - zeros) - 1) & -bit)];
    }
    memcpy(span + size, span, (size_t)size * sizeof *span);
    tree->root = 0;
    tree_find_thin(tree, 0);
}

void tree_to_word(const Tree *tree, uint8_t *x)
{
    const int32_t *span = tree->span + tree->root, size = tree->size;
    int32_t ones = 0;
    /* Both bits asked for say whether the pair of brackets at i is a leaf. */
    for (int32_t i = 0; i < size; i++) {
        /* In arithmetic, since a branch on `opens` cannot be foreseen. */
        const int32_t opens = i + span[i] < size, if_closing = 2 * (i - ones);
        const int32_t at = if_closing + (-opens & (2 * ones + 1 - if_closing));
        x[at] = (uint8_t)((opens & (span[i] != 1)) | (!opens & (span[i] == size - 1)));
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
