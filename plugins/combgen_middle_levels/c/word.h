/* Writing out many rounds at once, for a word that fits in 64 bits: the word-sized path.
 *
 * Bit i of a word is position i. Once the words of a plan are known its rounds do not
 * depend on each other, so each gets one byte lane of a vector.
 */
#ifndef COMBGEN_WORD_H
#define COMBGEN_WORD_H

#include "plan.h"

/* Below 4, a round is shorter than the 16 bytes that a lane is stored in. */
enum { WORD_MIN_N = 4, WORD_MAX_N = 31 };

typedef enum { ISA_PORTABLE, ISA_AVX2, ISA_AVX512, ISA_COUNT } Isa;

/* Tell whether this build and this CPU can run an instruction set. */
bool isa_supported(Isa isa);
/* AVX-512 lowers the clock of the first CPUs that had it, for milliseconds. After a short run,
 * that costs the caller more than the wider lanes have saved, so they get AVX2. */
Isa isa_for_short_runs(Isa isa);

/* The word at the start of each round of a plan, and the word after the last. */
typedef struct {
    uint64_t at[PLAN_ROUNDS + 1];
} Words;

uint64_t word_from_bits(const uint8_t *x, int32_t size);
void word_to_bits(uint64_t word, uint8_t *x, int32_t size);
/* Work out the other words from the first. */
void words_follow(Words *words, const Plan *plan, int32_t size);
/* Write the flips of a plan, a byte each, unless it has too few rounds to fill a vector. */
bool words_write(const Words *words, const Plan *plan, int32_t size, Isa isa, uint8_t *out);

/* Write the rounds as if none were flipped. There are at least as many as lanes. */
typedef void Kernel(const Words *words, const Plan *plan, int32_t size, uint8_t *out);

#if defined(__GNUC__)
#define HAVE_VECTORS 1
Kernel lanes_portable;
#if defined(__x86_64__)
#define HAVE_X86_VECTORS 1
Kernel lanes_avx2, lanes_avx512;
#endif
#endif

#endif
