/* The general path in cells of 16 bits, of which a vector holds twice as many. */
#include <stdint.h>

#define PATHS paths_16
typedef int16_t Cell;

#include "paths.h"
