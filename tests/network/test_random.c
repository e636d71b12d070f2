/* Seeded random networks with everything in them. */
#define _GNU_SOURCE
#include "support/check.h"

#include "support/random.h"

#include <fenv.h>

/* Starts are within Froude 3 at 2 m, and drops within a few metres, so speeds stay under this. */
#define RUNAWAY 25.0

static void assert_sane(swj_network *network) {
    swj_canal *canal;
    for (size_t k = 0; (canal = swj_network_canal(network, k)); k++) {
        double *h = field_of(canal, SWJ_DEPTH);
        for (size_t i = 0; i < info_of(canal).cells; i++) assert_true(h[i] >= 0 && isfinite(h[i]));
        free(h);
        assert_at_most(largest_of(canal, SWJ_VELOCITY), RUNAWAY);
        swj_budget budget;
        MUST(swj_canal_get_budget(canal, &budget));
        assert_at_most(budget_error(budget), 1e-11);
    }
    assert_at_most(budget_error(budget_of(network)), 1e-11);
}

static double largest_celerity(swj_network *network) {
    double depth = 0;
    for (size_t k = 0; swj_network_canal(network, k); k++)
        depth = fmax(depth, largest_of(swj_network_canal(network, k), SWJ_DEPTH));
    return sqrt(G * depth);
}

static void run_current_case(void) {
    swj_network *network = random_network((uint64_t)current_case << 20);
    for (int part = 1; part <= 10; part++) {
        uint64_t before = network_info(network).steps;
        feclearexcept(FE_ALL_EXCEPT);
        MUST(swj_network_advance(network, 3 * part));
        assert_false(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));
        assert_sane(network);
        /* The shortest cell is 0.5 m. An inflow can pump a closed one 100 m deep. */
        assert_at_most((double)(network_info(network).steps - before),
                       3 * (RUNAWAY + largest_celerity(network)) / 0.45);
    }
    swj_network_destroy(network);
}

TEST(runs_end_with_sane_water_a_closed_budget_and_no_floating_point_exception) {
    for (current_case = 0; current_case < case_count(500); current_case++) run_current_case();
}

/* Rare cases: a film on a slope, two next to a junction, and a front under a withdrawal. */
TEST(thin_films_gain_no_runaway_speed) {
    const long cases[] = {1712, 40067, 46739, 40681};
    for (size_t i = 0; i < COUNT(cases); i++) current_case = cases[i], run_current_case();
}

RUN_TESTS(UNIT(runs_end_with_sane_water_a_closed_budget_and_no_floating_point_exception),
          UNIT(thin_films_gain_no_runaway_speed))
