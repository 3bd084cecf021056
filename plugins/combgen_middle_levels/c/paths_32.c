/* The general path for the longest words. */
#include <stdint.h>

#define PATHS paths_32
typedef int32_t Cell;

#include "paths.h"
