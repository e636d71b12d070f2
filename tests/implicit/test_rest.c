/* Random canals fill from dry and come to rest under the implicit scheme, and keep their water. */
#include "support/check.h"

#include "support/looped.h"
#include "support/reaches.h"
#include "support/rich.h"

static void assert_depths_valid(swj_network *network) {
    size_t count;
    double *h = all_depths(network, &count);
    for (size_t i = 0; i < count; i++) assert_at_least(h[i], 0);
    free(h);
}

/* A year is long enough for the slowest of them. It is given up after 10,000 iterations. */
static bool fills_and_rests(swj_network *network, double discharge) {
    const double year = 3e7;
    while (swj_network_time(network) < year && scheme_info(network).iterations < 10000) {
        MUST(swj_network_step(network, year));
        assert_depths_valid(network);
    }
    assert_at_most(budget_error(budget_of(network)), 1e-12);
    const swj_canal *outlet = swj_network_canal(network, network_info(network).canals - 1);
    return swj_network_time(network) >= year && drift_in(network, 10) < 1e-4 &&
           fabs(end_of(outlet, SWJ_DOWNSTREAM).discharge / discharge - 1) < 1e-4;
}

TEST(canals_and_confluences_fill_and_come_to_rest) {
    long cases = case_count(90), restless = 0;
    for (current_case = 0; current_case < cases; current_case++) {
        double discharge;
        swj_network *network =
            random_slopes((uint64_t)current_case << 20, (enum shapes)(current_case % 3),
                          current_case / 3 % 2, &discharge);
        restless += !fills_and_rests(implicitly(network), discharge);
        swj_network_destroy(network);
    }
    current_case = -1;
    assert_at_most(shown("restless", (double)restless), ceil(0.005 * (double)cases));
}

TEST(so_do_those_of_one_and_two_cells) {
    long cases = case_count(60), restless = 0;
    for (current_case = 0; current_case < cases; current_case++) {
        uint64_t seed = (uint64_t)current_case << 20;
        swj_network *network = implicitly(new_network(1));
        swj_port ports[3];
        double discharge = 0, node = 0;
        for (size_t k = 0; k < 3; k++) {
            struct reach r = {log_uniform(&seed, 50, 2000), .cells = 1 + one_of(&seed, 2)};
            r.slope = log_uniform(&seed, 1e-4, 0.03), r.width = log_uniform(&seed, 2, 30);
            r.foot = k < 2 ? uniform(&seed, 0, 1) : -r.slope * r.length, node = r.foot;
            ports[k] = (swj_port){add_slope(network, r), (swj_end)(k < 2), uniform(&seed, -1, 1)};
            double inflow = k < 2 ? log_uniform(&seed, 0.3, 30) : 0;
            if (k < 2)
                MUST(swj_canal_set_boundary(ports[k].canal, SWJ_UPSTREAM, SWJ_INFLOW, inflow));
            discharge += inflow;
        }
        MUST(swj_network_join(network, SWJ_MIXING, ports, 3, NULL));
        MUST(swj_canal_set_boundary(ports[2].canal, SWJ_DOWNSTREAM, SWJ_STAGE,
                                    node + uniform(&seed, -0.5, 3)));
        restless += !fills_and_rests(network, discharge);
        swj_network_destroy(network);
    }
    current_case = -1;
    assert_at_most(shown("restless", (double)restless), ceil(0.005 * (double)cases));
}

/* With shores, surveys, a drop and any junction model, 250 m over the datum. */
TEST(still_water_stays_still) {
    for (current_case = 0; current_case < 20; current_case++) {
        uint64_t seed = (uint64_t)current_case << 20;
        swj_network *network = implicitly(new_network(1));
        swj_port ports[3];
        for (size_t k = 0; k < 3; k++) {
            ports[k] = (swj_port){rich_canal(&seed, network, 20, 250), SWJ_UPSTREAM, 0};
            MUST(swj_canal_set_lateral_inflow(ports[k].canal, 0));
            MUST(swj_canal_set_level(ports[k].canal, 251));
            MUST(swj_canal_set_boundary(ports[k].canal, SWJ_DOWNSTREAM, k ? SWJ_WALL : SWJ_STAGE,
                                        251));
        }
        random_join(&seed, network, ports, 3);
        for (int i = 0; i < 5; i++) assert_at_most(drift_in(network, 5), 1e-10);
        swj_network_destroy(network);
    }
}

/* What is all but dry has only round-off in its budget. */
static void assert_budget_closes(swj_budget budget, double share) {
    budget.inflow += 1e-3, budget.outflow += 1e-3;
    assert_at_most(budget_error(budget), share);
}

TEST(random_networks_keep_their_budgets) {
    for (current_case = 0; current_case < case_count(16); current_case++) {
        uint64_t seed = (uint64_t)current_case << 20;
        swj_network *network =
            made_implicit(current_case % 2 ? rich_network(seed) : random_network(seed));
        MUST(swj_network_advance(network, 15));
        assert_depths_valid(network);
        assert_budget_closes(budget_of(network), 1e-12);
        for (size_t i = 0; i < network_info(network).canals; i++) {
            swj_budget budget;
            MUST(swj_canal_get_budget(swj_network_canal(network, i), &budget));
            assert_budget_closes(budget, 1e-11);
        }
        swj_network_destroy(network);
    }
}

RUN_TESTS(UNIT(canals_and_confluences_fill_and_come_to_rest),
          UNIT(so_do_those_of_one_and_two_cells), UNIT(still_water_stays_still),
          UNIT(random_networks_keep_their_budgets))
