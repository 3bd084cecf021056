/* The kernel in 16 lanes, with whatever every CPU of the target has: SSE2, NEON or neither. */
#include "word.h"

#ifdef HAVE_VECTORS
#include <string.h>

#define KERNEL lanes_portable
#define TARGET
#define LANES 16
typedef int8_t Bytes __attribute__((vector_size(LANES)));

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (Bytes){__VA_ARGS__})
#endif

static inline Bytes zip_low(Bytes a, Bytes b)
{
    return SHUFFLE(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

static inline Bytes zip_high(Bytes a, Bytes b)
{
    return SHUFFLE(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

static inline void store_sixteens(uint8_t *out, size_t stride, Bytes v)
{
    (void)stride;
    memcpy(out, &v, 16);
}

#include "lanes.h"
#endif
