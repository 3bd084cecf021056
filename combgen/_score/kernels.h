/* The inner loops of a search. plain_kernels.py has the same in NumPy, and documents them.
 *
 * A block has the score a[i] + c[j] + table[i * columns + j] in row i and column j. Sums are
 * unsigned, where they may wrap round. Each loop is plain C that compilers turn into vector code:
 * it is compiled once for each instruction set, and `isa` chooses among those at run time. */
#ifndef COMBGEN_KERNELS_H
#define COMBGEN_KERNELS_H

#include <stdint.h>

enum { ISA_PORTABLE, ISA_AVX2, ISA_AVX512 };

#if defined(__GNUC__) && defined(__x86_64__)
#define INLINE static inline __attribute__((always_inline))
#define AVX2 __attribute__((target("avx2")))
#define AVX512 __attribute__((target("avx512f,avx512vl,avx512dq,avx512bw")))

static inline int best_isa(void)
{
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw"))
        return ISA_AVX512;
    return __builtin_cpu_supports("avx2") ? ISA_AVX2 : ISA_PORTABLE;
}
#else
#define INLINE static inline
#define AVX2
#define AVX512

static inline int best_isa(void)
{
    return ISA_PORTABLE;
}
#endif

/* Define `name(isa, ...)`, which calls `name_loop(...)` as compiled for that instruction set. */
#define LIST(...) __VA_ARGS__
#define DISPATCH(name, parameters, arguments)                                                      \
    AVX2 static int64_t name##_avx2 parameters { return name##_loop arguments; }                   \
    AVX512 static int64_t name##_avx512 parameters { return name##_loop arguments; }               \
    static inline int64_t name(int isa, LIST parameters)                                           \
    {                                                                                              \
        return isa == ISA_AVX512 ? name##_avx512 arguments                                         \
            : isa == ISA_AVX2    ? name##_avx2 arguments                                           \
                                 : name##_loop arguments;                                          \
    }

typedef const int64_t *Ints;

INLINE int64_t add_rows_loop(int64_t *restrict out, Ints a, Ints b, int64_t count)
{
    for (int64_t i = 0; i < count; i++)
        out[i] = a[i] + b[i];
    return 0;
}
DISPATCH(add_rows, (int64_t * out, Ints a, Ints b, int64_t count), (out, a, b, count))

INLINE int64_t run_copies_loop(int64_t *sums, Ints copies, int64_t count, Ints field)
{
    for (Ints copy = copies; copy < copies + 4 * count; copy += 4) {
        int64_t *restrict to = sums + copy[0];
        const int64_t *restrict from = sums + copy[1];
        int64_t length = copy[2], term = field[copy[3]];
        for (int64_t i = 0; i < length; i++)
            to[i] = from[i] + term;
    }
    return 0;
}
DISPATCH(run_copies, (int64_t * sums, Ints copies, int64_t count, Ints field),
    (sums, copies, count, field))

/* AVX2 compares only signed numbers. So the range is moved to start at the least of those. */
INLINE int64_t count_within_loop(
    Ints table, Ints a, Ints c, int64_t rows, int64_t columns, uint64_t low, uint64_t span)
{
    const uint64_t sign = (uint64_t)1 << 63;
    const int64_t top = (int64_t)(span + sign);
    int64_t outside = 0, i = 0;
    for (; i + 4 <= rows; i += 4) { /* four rows share each load from c */
        Ints row = table + i * columns;
        for (int64_t j = 0; j < columns; j++)
            for (int k = 0; k < 4; k++)
                outside += (int64_t)((sign - low + a[i + k]) + (row[k * columns + j] + c[j])) > top;
    }
    for (; i < rows; i++)
        for (int64_t j = 0; j < columns; j++)
            outside += (int64_t)((sign - low + a[i]) + (table[i * columns + j] + c[j])) > top;
    return rows * columns - outside;
}
DISPATCH(count_within,
    (Ints table, Ints a, Ints c, int64_t rows, int64_t columns, uint64_t low, uint64_t span),
    (table, a, c, rows, columns, low, span))

/* Each of the three parts of a score is rounded down, so a difference of -1 or -2 from the cut may
 * stand for one of 0 or more. */
INLINE int64_t count_below_loop(const void *rounded, int64_t start, Ints a, Ints c, int64_t rows,
    int64_t columns, int64_t cut, int shift, void *scratch)
{
    const uint32_t *restrict row = (const uint32_t *)rounded + start;
    uint32_t *restrict short_c = scratch, below[4] = {0}, nearest[4] = {0};
    for (int64_t j = 0; j < columns; j++)
        short_c[j] = (uint32_t)(c[j] >> shift);
    for (int64_t i = 0; i < rows; i += 4, row += 4 * columns)
        for (int64_t j = 0; j < columns; j++)
            for (int k = 0; k < 4; k++) {
                uint32_t difference = (uint32_t)((a[i + k] - cut) >> shift) + short_c[j];
                difference += row[k * columns + j];
                below[k] += difference >> 31;
                nearest[k] = difference > nearest[k] ? difference : nearest[k];
            }
    for (int k = 0; k < 4; k++)
        if (shift && nearest[k] >= (uint32_t)-2)
            return -1;
    return below[0] + below[1] + below[2] + below[3];
}
DISPATCH(count_below,
    (const void *rounded, int64_t start, Ints a, Ints c, int64_t rows, int64_t columns, int64_t cut,
        int shift, void *scratch),
    (rounded, start, a, c, rows, columns, cut, shift, scratch))

/* Neighbours count into different copies of the bins, so that neither waits for the other. */
static inline void tally_levels(Ints table, Ints a, Ints c, int64_t rows, int64_t columns,
    int64_t offset, int64_t *restrict bins, int64_t stride)
{
    for (int64_t i = 0; i < rows; i++, table += columns) {
        int64_t start = offset + a[i], j = 0;
        for (; j + 4 <= columns; j += 4)
            for (int k = 0; k < 4; k++)
                bins[start + k * stride + table[j + k] + c[j + k]]++;
        for (; j < columns; j++)
            bins[start + table[j] + c[j]]++;
    }
}

static inline void tally_bins(Ints table, Ints a, Ints c, int64_t rows, int64_t columns,
    int64_t offset, int64_t *restrict bins, Ints cuts, Ints first_bins, int shift)
{
    for (int64_t i = 0; i < rows; i++, table += columns)
        for (int64_t j = 0; j < columns; j++) {
            int64_t score = offset + a[i] + table[j] + c[j], bin = first_bins[score >> shift];
            while (score >= cuts[bin])
                bin++;
            bins[bin]++;
        }
}

#endif
