#include "word.h"

#include <string.h>

#include "round.h"

static const struct {
    Kernel *write;
    int32_t lanes;
} kernels[ISA_COUNT] = {
#ifdef HAVE_VECTORS
    [ISA_PORTABLE] = {lanes_portable, 16},
#else
    [ISA_PORTABLE] = {NULL, 0},
#endif
#ifdef HAVE_X86_VECTORS
    [ISA_AVX2] = {lanes_avx2, 32},
    [ISA_AVX512] = {lanes_avx512, 64},
#endif
};

bool isa_supported(Isa isa)
{
#ifdef HAVE_X86_VECTORS
    if (isa == ISA_AVX2)
        return __builtin_cpu_supports("avx2");
    if (isa == ISA_AVX512)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("avx512bw");
#endif
    return isa == ISA_PORTABLE;
}

Isa isa_for_short_runs(Isa isa)
{
#ifdef HAVE_X86_VECTORS
    if (isa == ISA_AVX512 && !__builtin_cpu_supports("avx512vbmi")) /* older than Ice Lake */
        return ISA_AVX2;
#endif
    return isa;
}

uint64_t word_from_bits(const uint8_t *x, int32_t size)
{
    uint64_t word = 0;
    for (int32_t i = 0; i < size; i++)
        word |= (uint64_t)x[i] << i;
    return word;
}

void word_to_bits(uint64_t word, uint8_t *x, int32_t size)
{
    for (int32_t i = 0; i < size; i++)
        x[i] = word >> i & 1;
}

void words_follow(Words *words, const Plan *plan, int32_t size)
{
    uint64_t x = words->at[0], *next = words->at + 1;
    /* To spare the loop a branch, next[r] first holds the bits in which the partner differs. */
    memset(next, 0, (size_t)plan->count * sizeof *next);
    for (int32_t f = 0; f < plan->flips; f++) {
        int32_t r = plan->flipped[f];
        next[r] = partner_bits(plan->flip[r], plan->close[r]);
    }
    for (int32_t r = 0; r < plan->count; r++)
        next[r] = x = word_after(x ^ next[r], plan->close[r], size);
}

bool words_write(const Words *words, const Plan *plan, int32_t size, Isa isa, uint8_t *out)
{
    int widest = (int)isa;
    while (widest >= 0 && plan->count < kernels[widest].lanes)
        widest--;
    if (widest < 0 || !kernels[widest].write)
        return false;
    kernels[widest].write(words, plan, size, out);
    for (int32_t f = 0; f < plan->flips; f++) {
        int32_t r = plan->flipped[f];
        Detour detour = detour_of(plan->flip[r], plan->close[r]);
        for (int32_t i = 0; i < detour.count; i++)
            out[r * (2 * size + 2) + detour.at + i] = (uint8_t)detour.flips[i];
    }
    return true;
}
