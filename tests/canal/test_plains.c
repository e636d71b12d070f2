/* Rivers with flood plains: their conveyance, their uniform flow, and their rest. */
#include "support/check.h"

#include "support/natural.h"

/* A river so long that its flow is uniform at each place, while it turns from one valley into
 * another. The centre of cell 12 lies a quarter of the way. */
static swj_canal *add_turning_river(swj_network *network, const struct valley *v, double slope,
                                    double discharge) {
    double length = 1e3 / slope;
    swj_canal *canal = add_reach(network, (struct reach){length, 1, 1e3, slope, .cells = 50});
    set_valleys(canal, (double[]){0, length}, v, 2);
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, discharge));
    MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_NORMAL_DEPTH, slope));
    MUST(swj_network_solve_steady(network));
    return canal;
}

static double blended_discharge(const struct valley *v, double share, double depth, double slope) {
    double first = valley_conveyance(v[0], depth), second = valley_conveyance(v[1], depth);
    return (first + share * (second - first)) * sqrt(slope);
}

TEST(between_two_surveys_the_conveyance_lies_between_theirs) {
    const struct valley v[] = {{14, 1, 3, 0.03, 200, 0.2, 0.06},
                               {14, 1.5, 2, 0.03, 200, 0.2, 0.06}};
    assert_near(blended_discharge(v, 0, 2.3, 2e-4), 26.4, 0.1);
    assert_near(blended_discharge(v, 1, 2.3, 2e-4), 35.2, 0.1);
    for (int k = 0; k <= 10; k++) {
        double depth = 1.9 + 0.05 * k;
        swj_network *network = new_network(2);
        swj_canal *canal =
            add_turning_river(network, v, 2e-4, blended_discharge(v, 0.25, depth, 2e-4));
        assert_near(cell_of(canal, SWJ_DEPTH, 12), depth, 2e-3);
        swj_network_destroy(network);
    }
}

TEST(so_it_does_between_random_surveys) {
    uint64_t seed = 1;
    for (current_case = 0; current_case < case_count(100); current_case++) {
        const struct valley v[] = {random_valley(&seed), random_valley(&seed)};
        double slope = fmin(slope_for(v[0], 0.2), slope_for(v[1], 0.2));
        double depth = v[one_of(&seed, 2)].bank * uniform(&seed, 0.5, 1.5);
        swj_network *network = new_network(2);
        swj_canal *canal =
            add_turning_river(network, v, slope, blended_discharge(v, 0.25, depth, slope));
        assert_near(cell_of(canal, SWJ_DEPTH, 12) / depth, 1, 0.01);
        swj_network_destroy(network);
    }
}

static double largest_miss(const swj_canal *canal, double depth) {
    double miss = 0;
    for (size_t i = 0; i < info_of(canal).cells; i++)
        miss = fmax(miss, fabs(cell_of(canal, SWJ_DEPTH, i) - depth));
    return miss;
}

/* The ends hold the level of uniform flow, each in its own way. */
static void set_uniform_outlet(struct river r, long way) {
    if (way == 0) MUST(swj_canal_set_boundary(r.last, SWJ_DOWNSTREAM, SWJ_NORMAL_DEPTH, r.slope));
    if (way == 1) MUST(swj_canal_set_boundary(r.last, SWJ_DOWNSTREAM, SWJ_STAGE, r.depth));
    if (way == 2)
        MUST(swj_canal_set_rating_curve(r.last, SWJ_DOWNSTREAM, (double[]){0, r.depth},
                                        (double[]){0, r.discharge}, 2));
}

TEST(uniform_flow_just_over_the_banks_stays_uniform_up_to_the_ends) {
    skip_if_shorter_by(50);
    const struct valley v = {15, 1.5, 2, 0.03, 100, 0.1, 0.06};
    const double depth = 2.15, slope = 0.004, discharge = valley_conveyance(v, depth) * sqrt(slope);
    assert_near(discharge, 125, 0.05);
    for (current_case = 0; current_case < 12; current_case++) {
        struct river r = {
            new_network(1 + (int)current_case % 2), NULL, NULL, discharge, depth, slope};
        r.last = add_reach(r.network, (struct reach){3000, 1, 12, slope, .cells = 30});
        set_valleys(r.last, (double[]){0}, &v, 1);
        MUST(swj_canal_set_boundary(r.last, SWJ_UPSTREAM, SWJ_INFLOW, discharge));
        set_uniform_outlet(r, current_case / 4);
        if (current_case % 4 < 2)
            MUST(swj_network_solve_steady(r.network));
        else
            MUST(swj_network_advance(r.network, 3e4));
        assert_at_most(unrest_of(r.network, r.last).outflow, 1e-6);
        assert_at_most(largest_miss(r.last, depth), 1e-3);
        swj_network_destroy(r.network);
    }
}

static double critical_depth_in(struct valley v, double discharge) {
    swj_section *section = new_valley(v);
    double depth = 0;
    MUST(swj_section_critical_depth(section, G, discharge, &depth));
    swj_section_destroy(section);
    return depth;
}

TEST(so_does_any_subcritical_uniform_flow) {
    uint64_t seed = 2;
    for (current_case = 0; current_case < case_count(90); current_case++) {
        struct valley v = random_valley(&seed);
        struct river r = begin_river(&seed, v, uniform(&seed, 0.3, 0.85));
        if (critical_depth_in(v, r.discharge) > r.depth) {
            swj_network_destroy(r.network);
            continue;
        }
        r.last = add_surveyed_reach(&seed, r, v, 0, 0);
        MUST(swj_canal_set_boundary(r.last, SWJ_UPSTREAM, SWJ_INFLOW, r.discharge));
        set_uniform_outlet(r, current_case % 3);
        assert_true(is_at_rest(settle(r.network, r.last, 400)));
        assert_at_most(largest_miss(r.last, r.depth), 2e-3);
        swj_network_destroy(r.network);
    }
}

/* Some pools take very long to fill. An open outlet holds no level, so a trickle through it may go
 * on changing. */
static bool comes_to_rest(struct river r, enum outlet outlet) {
    struct unrest unrest = settle(r.network, r.last, 3000);
    double outflow = fabs(end_of(r.last, SWJ_DOWNSTREAM).discharge);
    unrest.outflow *= outlet == LEFT_OPEN ? 0 : fmin(outflow / r.discharge, 1);
    return is_at_rest(unrest);
}

TEST(mild_rivers_come_to_rest_between_all_kinds_of_end) {
    skip_if_shorter_by(50);
    long cases = case_count(3L * INLETS * OUTLETS);
    double restless = 0;
    for (current_case = 0; current_case < cases; current_case++) {
        enum outlet outlet = (enum outlet)(current_case % OUTLETS);
        struct river r =
            mild_river((uint64_t)current_case << 20, (enum inlet)(current_case % INLETS), outlet);
        restless += !comes_to_rest(r, outlet);
        swj_network_destroy(r.network);
    }
    assert_at_most(shown("mild rivers that do not come to rest", restless), one_percent_of(cases));
}

RUN_TESTS(UNIT(between_two_surveys_the_conveyance_lies_between_theirs),
          UNIT(so_it_does_between_random_surveys),
          UNIT(uniform_flow_just_over_the_banks_stays_uniform_up_to_the_ends),
          UNIT(so_does_any_subcritical_uniform_flow),
          UNIT(mild_rivers_come_to_rest_between_all_kinds_of_end))
