/* What the fuzzers hold a network to. Floating-point exceptions count as crashes. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "support/checkpoint.h"

#include <fenv.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void hold(bool condition, const char *claim) {
    if (condition) return;
    (void)fprintf(stderr, "not true: %s. Last error: %s\n", claim, swj_last_error());
    abort();
}

static inline swj_status without_traps(swj_status status) {
    hold(!fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), "no exception is raised");
    return status;
}

#define TRAPPED(call) (feclearexcept(FE_ALL_EXCEPT), without_traps(call))

/* Loading checks every value against its range, so this also shows that all are finite. */
static inline void hold_sound(const swj_network *network) {
    size_t size;
    unsigned char *bytes = saved(network, &size);
    swj_network *copy = NULL;
    hold(swj_network_load(bytes, size, &copy) == SWJ_OK, "what is saved loads");
    hold(hash_of(copy) == hash_of(network), "what is loaded is what was saved");
    swj_network_destroy(copy);
    free(bytes);
}

#endif
