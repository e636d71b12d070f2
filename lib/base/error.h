/* Failing with a message, and the ranges against which arguments are checked. */
#ifndef SWJ_BASE_ERROR_H
#define SWJ_BASE_ERROR_H

#include "base/base.h"

#include <stdarg.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_LIKE(string, first) __attribute__((cold, format(gnu_printf, string, first)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(string, first) __attribute__((cold, format(printf, string, first)))
#else
#define PRINTF_LIKE(string, first)
#endif

struct range {
    double low, high;
};

/* Far beyond real use, and narrow enough that no formula overflows. docs/limits.md lists them. */
#define MAX_DEPTH 1e6
#define MAX_SPEED 1e6
#define MAX_TIME 1e15
#define MAX_STRUCTURES 256
#define MAX_CELLS 1000000000U
#define ANGLE_RANGE ((struct range){-1e6, 1e6})
#define CELL_LENGTH_RANGE ((struct range){1e-6, 1e9})
#define DEPTH_RANGE ((struct range){0, MAX_DEPTH})
#define DISCHARGE_RANGE ((struct range){-1e15, 1e15})
#define ELEVATION_RANGE ((struct range){-1e9, 1e9})
#define FINITE_RANGE ((struct range){-DBL_MAX, DBL_MAX})
#define GRAVITY_RANGE ((struct range){1e-6, 1e6})
#define POSITION_RANGE ((struct range){-1e18, 1e18})
#define TIME_RANGE ((struct range){-MAX_TIME, MAX_TIME})
#define VELOCITY_RANGE ((struct range){-MAX_SPEED, MAX_SPEED})
#define WIDTH_RANGE ((struct range){1e-9, 1e12})

/* False for a NaN, and without raising the invalid exception as >= alone would. */
INLINE bool within(double x, struct range range) {
    return x == x && x >= range.low && x <= range.high;
}

/* Writes behind what the text holds, as vsnprintf would, with a decimal point in any locale. */
void swj_append_text(char *text, size_t size, const char *format, va_list arguments);
/* Sets this thread's error text. */
void swj_set_error(const char *format, ...) PRINTF_LIKE(1, 2);
/* Puts the place in front of the error text that a callee has set. */
void swj_locate_error(const char *format, ...) PRINTF_LIKE(1, 2);
void swj_set_range_error(double value, struct range range, const char *name, ...) PRINTF_LIKE(3, 4);

#define FAIL(status, ...) (swj_set_error(__VA_ARGS__), (status))

/* Each of these returns from the calling function if its check fails. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        swj_status tried = (call);                                                                 \
        if (tried != SWJ_OK) return tried;                                                         \
    } while (0)

#define REQUIRE(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition)) return FAIL(SWJ_ERR_ARGUMENT, __VA_ARGS__);                              \
    } while (0)

#define REQUIRE_POINTER(pointer) REQUIRE((pointer) != NULL, "%s: %s is NULL", __func__, #pointer)

/* The trailing arguments name the value, as for printf. */
#define REQUIRE_WITHIN(value, range, ...)                                                          \
    do {                                                                                           \
        if (!within(value, range))                                                                 \
            return swj_set_range_error(value, range, __VA_ARGS__), SWJ_ERR_ARGUMENT;               \
    } while (0)

#define REQUIRE_UNUSED(reserved)                                                                   \
    for (size_t word = 0; word < sizeof(reserved) / sizeof *(reserved); word++)                    \
    REQUIRE((reserved)[word] == 0, "reserved[%zu] = %g is not 0", word, (reserved)[word])

INLINE bool is_end(swj_end end) { return end == SWJ_UPSTREAM || end == SWJ_DOWNSTREAM; }

#endif
