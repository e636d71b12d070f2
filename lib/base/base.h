/* What every file of the library starts from: the public types, and the compiler's dialect. */
#ifndef SWJ_BASE_BASE_H
#define SWJ_BASE_BASE_H

/* Fast math drops the checks for NaN and the compensation of sums. */
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    defined(__NO_SIGNED_ZEROS__) || defined(_M_FP_FAST) ||                                         \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "libswj needs IEEE arithmetic: compile it with -fno-fast-math last, or with /fp:precise"
#endif

#if defined(__FLT_EVAL_METHOD__) && (__FLT_EVAL_METHOD__ == 2 || __FLT_EVAL_METHOD__ < 0)
#pragma GCC warning "x87 arithmetic changes libswj's last bits: compile it with -msse2 -mfpmath=sse"
#endif

#if defined(_MSC_VER) && !defined(__STDC_VERSION__)
#error "libswj is C11: compile it as C, with /std:c11"
#endif

/* A fused multiply-add rounds differently, and only some paths have one. The Makefile also passes
 * -ffp-contract=off; the pragmas serve the amalgamation. Clang must further be told not to move a
 * division out from under its guard, where it could raise a trap. It has no macro for the parts
 * of fast math, so those are turned off instead of refused. */
#if defined(__clang__)
#if defined(__x86_64__) && __clang_major__ >= 12
#pragma float_control(precise, on)
#pragma clang fp exceptions(maytrap)
#elif __clang_major__ >= 12
#pragma clang fp reassociate(off)
#endif
#pragma STDC FP_CONTRACT OFF
#elif defined(_MSC_VER)
#pragma fp_contract(off)
#elif defined(__GNUC__) && defined(SWJ_AMALGAMATION)
#pragma GCC optimize("fp-contract=off", "no-math-errno", "no-tree-vectorize", "no-tree-pre")
#endif

#include "base/constants.h"
#include "swj.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#if defined(__GNUC__) && defined(__x86_64__)
#define SWJ_HAS_SSE2 1
/* gcc for Windows does not align the stack for wider registers. */
#if !defined(_WIN32) || defined(__clang__)
#define SWJ_HAS_AVX 1
#endif
#elif defined(__GNUC__) && defined(__aarch64__)
#define SWJ_HAS_NEON 1
#endif

/* In bytes. */
enum { CACHE_LINE = 64 };

#if defined(__GNUC__)
#define INLINE static inline __attribute__((always_inline, unused))
#define OUTLINE static __attribute__((noinline, unused))
#define UNROLLED _Pragma("GCC unroll 8")
#define USUALLY(condition) __builtin_expect(!!(condition), 1)
#define ASSUME(condition) ((condition) ? (void)0 : __builtin_unreachable())
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define INLINE static inline
#define OUTLINE static inline
#define UNROLLED
#define USUALLY(condition) (condition)
#define ASSUME(condition) (void)0
#define PREFETCH(address) (void)(address)
#endif

/* Unrolled kernels take several times as long to compile with a sanitizer. */
#ifdef SWJ_NO_UNROLLING
#undef UNROLLED
#define UNROLLED
#endif

/* Unlike fmin and fmax these are one instruction; no NaN gets past the argument checks. */
INLINE double dmin(double a, double b) { return a < b ? a : b; }
INLINE double dmax(double a, double b) { return a > b ? a : b; }
INLINE double clamp(double x, double low, double high) { return dmin(dmax(x, low), high); }
INLINE size_t min_size(size_t a, size_t b) { return a < b ? a : b; }

/* The one rule for signs. A velocity along the axis, times this, points from the node at that end
 * into the canal. */
INLINE double away_from(swj_end end) { return end == SWJ_UPSTREAM ? 1 : -1; }

#endif
