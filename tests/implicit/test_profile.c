/* The implicit scheme's steady solver. */
#include "support/check.h"

#include "support/looped.h"
#include "support/trees.h"

/* The most that any depth moves in 25 steps, which grow from seconds to hours. */
static double drift_after_solve(swj_network *network) { return drift_in(network, 25); }

TEST(every_tree_of_rough_rivers_has_a_profile) {
    long cases = case_count(25), moving = 0;
    for (current_case = 0; current_case < cases; current_case++) {
        double discharge;
        swj_network *network =
            rough_tree((uint64_t)current_case << 20, 1 + (size_t)current_case % 4, &discharge);
        MUST(swj_network_solve_steady(implicitly(network)));
        assert_near(end_of(swj_network_canal(network, 0), SWJ_DOWNSTREAM).discharge / discharge, 1,
                    1e-6);
        moving += drift_after_solve(network) > 1e-3;
        swj_network_destroy(network);
    }
    current_case = -1;
    /* docs/steady.md tells of the one in 10,000 that is unstable. */
    assert_at_most(shown("that move by 1 mm", (double)moving), 1e-4 * (double)cases);
}

TEST(looped_networks_with_structures_have_one_too) {
    long cases = case_count(60), unsolved = 0, moving = 0;
    for (current_case = 0; current_case < cases; current_case++) {
        uint64_t seed = (uint64_t)current_case << 20;
        swj_network *network = implicitly(looped_network(seed));
        bool solved = swj_network_solve_steady(current_case % 2 ? with_works(~seed, network)
                                                                : network) == SWJ_OK;
        unsolved += !solved, moving += solved && drift_after_solve(network) > 1e-3;
        assert_at_most(budget_error(budget_of(network)), 1e-12);
        swj_network_destroy(network);
    }
    current_case = -1;
    assert_at_most(shown("unsolved", (double)unsolved) + shown("that move by 1 mm", (double)moving),
                   floor(0.001 * (double)cases));
}

/* At a junction of each lies a wide, slow tributary; an outlet on a flood plain that jets hold up;
 * or a branch that just tops its banks. */
TEST(so_have_those_whose_junctions_are_hardest) {
    const uint64_t cases[] = {415, 805, 2714, 6011, 8142, 378, 3327, 4782};
    skip_if_shorter_by(50);
    for (size_t k = 0; k < COUNT(cases); k++) {
        double discharge;
        swj_network *network = rough_tree(cases[k] << 20, 1 + cases[k] % 4, &discharge);
        MUST(swj_network_solve_steady(implicitly(network)));
        assert_at_most(drift_after_solve(network), 1e-6);
        swj_network_destroy(network);
    }
}

/* A backwater curve in a rectangle, by the standard step method with the mean conveyance. */
TEST(the_profile_is_the_standard_steps) {
    enum { CELLS = 10 };
    const double width = 10, discharge = 15, slope = 2e-4, dx = 200;
    swj_network *network = implicitly(new_network(1));
    swj_canal *canal = add_reach(network, (struct reach){CELLS * dx, width, CELLS * dx * slope,
                                                         slope, 0.025, .cells = CELLS});
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, discharge));
    MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_STAGE, 3));
    MUST(swj_network_solve_steady(network));
    double below = 3;
    for (size_t i = CELLS; i-- > 0;) {
        double step = i + 1 == CELLS ? dx / 2 : dx, h = below;
        for (int round = 0; round < 50; round++) {
            double depth[2] = {h, below}, k = 0, head[2];
            for (size_t j = 0; j < 2; j++) {
                double area = width * depth[j];
                k += 0.5 * area * pow(area / (width + 2 * depth[j]), 2.0 / 3) / 0.025;
                head[j] = pow(discharge / area, 2) / (2 * G);
            }
            h = below + head[1] - head[0] + step * (pow(discharge / k, 2) - slope);
        }
        assert_near(cell_of(canal, SWJ_DEPTH, i), below = h, 1e-8);
    }
    swj_network_destroy(network);
}

/* Water on a slope drains into a hollow, and the rest goes over its sill. */
TEST(pools_keep_their_water_and_slopes_dry) {
    const double bed[] = {3, 2, 1, 0, 0, 0.5, -1, -2};
    for (current_case = 0; current_case < 2; current_case++) {
        double given = current_case ? 0.6 : 0.2, h[8] = {given, given, given};
        swj_network *network = implicitly(new_network(1));
        swj_canal *canal = add_reach(network, (struct reach){800, 2, .manning = 0.03, .cells = 8});
        MUST(swj_canal_set_bed(canal, bed, 8));
        MUST(swj_canal_set_state(canal, h, NULL, 8));
        MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_WALL, 0));
        MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_FREE_OVERFALL, 0));
        MUST(swj_network_solve_steady(network));
        for (size_t i = 0; i < 8; i++)
            assert_near(cell_of(canal, SWJ_DEPTH, i), bed[i] == 0 ? fmin(1.5 * given, 0.5) : 0,
                        1e-7);
        swj_network_destroy(network);
    }
}

static swj_canal *add_sump(swj_network *network, double inflow) {
    swj_canal *sump = add_reach(network, (struct reach){100, 5, .manning = 0.02, .cells = 4});
    MUST(swj_canal_set_level(sump, 2));
    MUST(swj_canal_set_boundary(sump, SWJ_UPSTREAM, SWJ_INFLOW, inflow));
    MUST(swj_canal_set_boundary(sump, SWJ_DOWNSTREAM, SWJ_STAGE, 5));
    MUST(swj_canal_set_pump_levels(sump, add_structure(sump, SWJ_DOWNSTREAM, pump_of(0, 1)), 1.5,
                                   0.8));
    return sump;
}

TEST(a_pump_draws_a_pool_down_to_its_stop_level) {
    swj_network *network = implicitly(new_network(1));
    swj_canal *sump = add_sump(network, 0);
    MUST(swj_network_solve_steady(network));
    assert_near(cell_of(sump, SWJ_LEVEL, 0), 0.8, 1e-6);
    assert_int_equal(structure_of(sump, 0).running, 0);
    swj_network_destroy(network);
}

TEST(a_flow_that_cannot_be_steady_is_refused) {
    for (current_case = 0; current_case < 2; current_case++) {
        swj_network *network = implicitly(new_network(1));
        (void)add_sump(network, current_case ? 3 : 0.3);
        uint64_t before = hash_of(network);
        assert_fails(swj_network_solve_steady(network), SWJ_ERR_REGIME,
                     current_case ? "fills without end" : "keeps starting and stopping");
        assert_int_equal(hash_of(network), before);
        MUST(swj_network_advance(network, 100));
        swj_network_destroy(network);
    }
}

TEST(so_is_a_basin_that_fills_however_slowly) {
    for (current_case = 0; current_case < 6; current_case++) {
        swj_network *network = implicitly(new_network(1));
        swj_canal *basin = add_reach(network, (struct reach){100, 10, 1, 0.01, 0.03, .cells = 10});
        MUST(swj_canal_set_level(basin, current_case < 3 ? 0.5 : -1));
        MUST(swj_canal_set_boundary(basin, SWJ_UPSTREAM, SWJ_INFLOW,
                                    pow(1e-4, (double)(current_case % 3))));
        MUST(swj_canal_set_boundary(basin, SWJ_DOWNSTREAM, SWJ_WALL, 0));
        assert_int_not_equal(swj_network_solve_steady(network), SWJ_OK);
        swj_network_destroy(network);
    }
}

RUN_TESTS(UNIT(every_tree_of_rough_rivers_has_a_profile),
          UNIT(looped_networks_with_structures_have_one_too),
          UNIT(so_have_those_whose_junctions_are_hardest), UNIT(the_profile_is_the_standard_steps),
          UNIT(pools_keep_their_water_and_slopes_dry),
          UNIT(a_pump_draws_a_pool_down_to_its_stop_level),
          UNIT(a_flow_that_cannot_be_steady_is_refused),
          UNIT(so_is_a_basin_that_fills_however_slowly))
