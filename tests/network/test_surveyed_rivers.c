/* Random rivers with every rule, crossing and side structure, under both schemes. */
#include "support/check.h"

#include "support/checkpoint.h"
#include "support/looped.h"
#include "support/surveyed.h"

/* At rest, no depth moves by 0.1 mm between any of three readings. */
static bool comes_to_rest(swj_network *network) {
    size_t count;
    double *before = all_depths(network, &count);
    int calm = 0;
    for (int k = 1; k <= 120 && calm < 2; k++) {
        MUST(swj_network_advance(network, 1777.0 * k));
        double *after = all_depths(network, &count), moved = 0;
        for (size_t i = 0; i < count; i++) {
            assert_at_least(after[i], 0);
            moved = fmax(moved, fabs(after[i] - before[i]));
        }
        calm = moved < 1e-4 ? calm + 1 : 0;
        free(before), before = after;
    }
    free(before);
    return calm == 2;
}

static void check_rest(swj_scheme scheme, long cases) {
    long restless = 0;
    for (current_case = 0; current_case < cases; current_case++) {
        swj_network *network = random_surveyed_network((uint64_t)current_case, scheme);
        restless += !comes_to_rest(network);
        assert_at_most(budget_error(budget_of(network)), 1e-11);
        swj_network_destroy(network);
    }
    current_case = -1;
    assert_at_most(shown("restless", (double)restless), one_percent_of(cases));
}

TEST(they_fill_and_come_to_rest_under_the_implicit_scheme) {
    check_rest(SWJ_IMPLICIT, case_count(30));
}

TEST(they_fill_and_come_to_rest_under_the_explicit_scheme) {
    skip_if_shorter_by(50);
    check_rest(SWJ_EXPLICIT, case_count(4));
}

TEST(their_steady_profiles_stay) {
    long cases = case_count(30), missed = 0;
    for (current_case = 0; current_case < cases; current_case++) {
        swj_network *network = random_surveyed_network((uint64_t)current_case, SWJ_IMPLICIT);
        missed += swj_network_solve_steady(network) != SWJ_OK || drift_in(network, 10) > 1e-3;
        swj_network_destroy(network);
    }
    current_case = -1;
    assert_at_most(shown("unsolved or moving", (double)missed), one_percent_of(cases));
}

static void backward(void *context, swj_task *task, void *work, size_t count) {
    (void)context;
    while (count-- > 0) task(work, count);
}

/* The loaded network runs its tasks in another order. */
TEST(a_checkpoint_goes_on_with_the_same_bits) {
    for (current_case = 0; current_case < 1 + case_count(24); current_case++) {
        swj_network *network = random_surveyed_network((uint64_t)current_case,
                                                       (swj_scheme)(current_case % 2)),
                    *loaded = NULL;
        MUST(swj_network_track_peaks(network, 1));
        MUST(swj_network_advance(network, 900));
        size_t size;
        unsigned char *bytes = saved(network, &size);
        MUST(swj_network_load(bytes, size, &loaded));
        assert_int_equal(hash_of(loaded), hash_of(network));
        MUST(swj_network_set_parallel_for(loaded, backward, NULL));
        MUST(swj_network_advance(network, 1200));
        MUST(swj_network_advance(loaded, 1200));
        assert_int_equal(hash_of(loaded), hash_of(network));
        free(bytes), swj_network_destroy(network), swj_network_destroy(loaded);
    }
}

RUN_TESTS(UNIT(they_fill_and_come_to_rest_under_the_implicit_scheme),
          UNIT(they_fill_and_come_to_rest_under_the_explicit_scheme),
          UNIT(their_steady_profiles_stay), UNIT(a_checkpoint_goes_on_with_the_same_bits))
