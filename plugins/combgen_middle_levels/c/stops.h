/* A set of words at which walks end. Nearly every look-up misses, on one byte of a filter. */
#ifndef COMBGEN_STOPS_H
#define COMBGEN_STOPS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t *words; /* sorted */
    size_t count;
    uint8_t *filter; /* nonzero at the hash of each word */
    uint64_t mask;
} Stops;

/* Return false if memory runs out. */
bool stops_init(Stops *stops, const uint64_t *words, size_t count);
void stops_free(Stops *stops);
/* Return the index of the first of the words that is a stop, or `count`. */
size_t stops_find(const Stops *stops, const uint64_t *words, size_t count);

#endif
