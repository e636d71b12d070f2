#include "base/cpu.h"

#ifdef SWJ_HAS_AVX
#include <cpuid.h>

/* The CPU must have the instructions, and the system must save their registers. */
swj_simd swj_widest_simd(void) {
    unsigned a, b, c, d, saved;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE)) return SWJ_SIMD_SSE2;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || !(b & bit_AVX2) || (saved & 0x6) != 0x6)
        return SWJ_SIMD_SSE2;
    bool wide = (b & bit_AVX512F) && (b & bit_AVX512DQ) && (saved & 0xe0) == 0xe0;
    return wide ? SWJ_SIMD_AVX512 : SWJ_SIMD_AVX2;
}
#elif defined(SWJ_HAS_SSE2)
swj_simd swj_widest_simd(void) { return SWJ_SIMD_SSE2; }
#elif defined(SWJ_HAS_NEON)
swj_simd swj_widest_simd(void) { return SWJ_SIMD_NEON; }
#else
swj_simd swj_widest_simd(void) { return SWJ_SIMD_PORTABLE; }
#endif

bool swj_has_simd(swj_simd simd) {
    swj_simd widest = swj_widest_simd();
    if (simd == SWJ_SIMD_PORTABLE || simd == widest) return true;
    return simd != SWJ_SIMD_NEON && widest != SWJ_SIMD_NEON && (unsigned)simd < (unsigned)widest;
}
