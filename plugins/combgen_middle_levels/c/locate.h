/* Finding the path that a vertex lies on. */
#ifndef COMBGEN_LOCATE_H
#define COMBGEN_LOCATE_H

#include <stdbool.h>
#include <stdint.h>

/* Turn y, which has 2n bits and n or n + 1 ones, into the first vertex of its unflipped
 * path. O(n). Return false if memory runs out. */
bool locate_first_vertex(uint8_t *y, int32_t n);

#endif
