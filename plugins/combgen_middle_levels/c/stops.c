#include "stops.h"

#include <stdlib.h>

static int compare(const void *a, const void *b)
{
    uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

static inline uint64_t hash(uint64_t word, uint64_t mask)
{
    return word * UINT64_C(0x9E3779B97F4A7C15) >> 32 & mask;
}

bool stops_init(Stops *stops, const uint64_t *words, size_t count)
{
    size_t slots = 1 << 16;
    while (slots / 64 < count)
        slots *= 2;
    uint64_t *memory = calloc(count + slots / 8, sizeof *memory);
    if (!memory)
        return false;
    *stops = (Stops){memory, count, (uint8_t *)(memory + count), slots - 1};
    for (size_t i = 0; i < count; i++)
        stops->filter[hash(memory[i] = words[i], stops->mask)] = 1;
    qsort(memory, count, sizeof *memory, compare);
    return true;
}

void stops_free(Stops *stops)
{
    free(stops->words);
}

size_t stops_find(const Stops *stops, const uint64_t *words, size_t count)
{
    const Stops set = *stops;
    for (size_t i = 0; i < count; i++)
        if (set.filter[hash(words[i], set.mask)] &&
            bsearch(&words[i], set.words, set.count, sizeof *words, compare))
            return i;
    return count;
}
