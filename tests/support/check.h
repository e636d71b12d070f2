/* cmocka, and assertions on numbers and statuses. Include this first. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <swj.h>

#define TEST(name) static void name(void **unused __attribute__((unused)))
#define UNIT cmocka_unit_test
#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests_name(__FILE__, tests, NULL, NULL);                           \
    }

#define HERE __FILE__, __LINE__
#define MUST(call) check_status(call, SWJ_OK, NULL, #call, HERE)
/* The error text must contain the words. */
#define assert_fails(call, status, words) check_status(call, status, words, #call, HERE)
#define assert_refused(call, words) assert_fails(call, SWJ_ERR_ARGUMENT, words)
#define assert_near(value, expected, tolerance)                                                    \
    check_between(value, expected, tolerance, tolerance, #value, HERE)
#define assert_at_most(value, limit) check_between(value, limit, INFINITY, 0, #value, HERE)
#define assert_at_least(value, limit) check_between(value, limit, 0, INFINITY, #value, HERE)

/* What a loop of cases is at, for the failure message. */
static long current_case = -1;

static inline _Noreturn void give_up(const char *file, int line) {
    if (current_case >= 0) print_error("in case %ld\n", current_case);
    _fail(file, line);
    abort();
}

static inline void check_status(swj_status status, swj_status expected, const char *words,
                                const char *call, const char *file, int line) {
    if (status == expected && (!words || strstr(swj_last_error(), words))) return;
    print_error("%s gave status %d, not %d with \"%s\". Last error: %s\n", call, status, expected,
                words ? words : "", swj_last_error());
    give_up(file, line);
}

static inline void check_between(double value, double mark, double below, double above,
                                 const char *name, const char *file, int line) {
    if (mark - value <= below && value - mark <= above) return;
    print_error("%s = %.17g, not within [-%g, +%g] of %.17g\n", name, value, below, above, mark);
    give_up(file, line);
}

/* Prints a figure that the docs quote. */
static inline double shown(const char *name, double value) {
    print_message("             %s: %.3g\n", name, value);
    return value;
}

/* The number of random cases, which `make soak` sets and the slow stages of CI divide. */
static inline long case_count(long usual) {
    const char *given = getenv("SWJ_TEST_CASES"), *divisor = getenv("SWJ_TEST_SHORTER");
    if (divisor) return 1 + usual / strtol(divisor, NULL, 10);
    return given ? strtol(given, NULL, 10) : usual;
}

/* How many of so many random cases may miss, where 99% must not. */
static inline double one_percent_of(long cases) { return ceil(0.01 * (double)cases); }

/* The stride through a fixed table of slow cases. It is prime, so as to vary every setting. */
static inline long case_stride(void) { return getenv("SWJ_TEST_SHORTER") ? 7 : 1; }

/* For very fine grids and large networks, which take minutes under a sanitizer or an emulator. */
static inline void skip_if_shorter_by(long least) {
    const char *divisor = getenv("SWJ_TEST_SHORTER");
    if (divisor && strtol(divisor, NULL, 10) >= least) skip();
}

#include "support/build.h"

/* A network of second order, whose scheme alternates from case to case. */
static inline swj_network *under_scheme(void) {
    swj_network *network = new_network(2);
    MUST(swj_network_set_scheme(network, (swj_scheme)(current_case % 2)));
    return network;
}

#endif
