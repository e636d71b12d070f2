/* Unsteady flow against exact solutions, and the order of convergence. */
#include "support/check.h"

#include "support/random.h"

static double dam_break_error(int order, size_t cells, swj_state left, swj_state right, double t) {
    swj_network *network = new_network(order);
    swj_canal *canal = add_dam(network, 10, 1, cells, left, right);
    MUST(swj_network_advance(network, t));
    double *h = field_of(canal, SWJ_DEPTH), dx = 10 / (double)cells, error = 0;
    for (size_t i = 0; i < cells; i++) {
        swj_state exact;
        MUST(swj_riemann_sample(G, left, right, (((double)i + 0.5) * dx - 5) / t, &exact));
        assert_at_least(h[i], 0);
        error += fabs(h[i] - exact.h) * dx;
    }
    free(h);
    swj_network_destroy(network);
    return error;
}

TEST(a_wet_dam_break_is_as_sharp_as_clawpacks) {
    const swj_state left = {1.5, 0}, right = {1, 0};
    assert_at_most(shown("L1, 200 cells", dam_break_error(2, 200, left, right, 1)), 1.33e-2);
    assert_at_most(shown("L1, 1000 cells", dam_break_error(2, 1000, left, right, 1)), 2.45e-3);
}

TEST(transonic_supercritical_and_vacuum_problems_converge) {
    skip_if_shorter_by(10);
    const swj_state sides[][2] = {
        {{1, 2.5}, {0.1, 0}}, {{1, -8}, {1, 8}}, {{0.5, 7}, {0.2, 5}}, {{0.3, 4}, {0.3, -4}}};
    for (current_case = 0; current_case < 8; current_case++) {
        const swj_state *s = sides[current_case / 2];
        int order = 1 + (int)current_case % 2;
        assert_at_most(dam_break_error(order, 1600, s[0], s[1], 0.4),
                       0.2 * dam_break_error(order, 100, s[0], s[1], 0.4));
    }
}

/* Ritter's depth is (2 c - x/t)^2 / 9 g, so a contour of depth h lags the front by 3 sqrt(g h). */
static void ritter_errors(int order, double floor_depth, size_t cells, double *dam, double *front) {
    const double contour = 1e-4, t = 0.5;
    swj_network *network = new_network(order);
    swj_canal *canal =
        add_dam(network, 10, 1, cells, (swj_state){1, 0}, (swj_state){floor_depth, 0});
    MUST(swj_network_advance(network, t));
    double *h = field_of(canal, SWJ_DEPTH);
    size_t tip = cells - 1;
    while (h[tip] < contour) tip--;
    *dam = fabs((h[cells / 2 - 1] + h[cells / 2]) / 2 - 4.0 / 9);
    *front = fabs((10 * (double)(tip + 1) / (double)cells - 5) / t + 3 * sqrt(G * contour) - 6.264);
    assert_at_most(largest_of(canal, SWJ_VELOCITY), 1.02 * 6.264);
    assert_near(swj_network_volume(network), 5, 1e-13);
    free(h);
    swj_network_destroy(network);
}

TEST(a_dam_break_onto_a_dry_bed_tends_to_ritters) {
    skip_if_shorter_by(2);
    for (current_case = 0; current_case < 4; current_case++) {
        int order = 1 + (int)current_case / 2;
        double dam[2], front[2], floor_depth = current_case % 2 ? 1e-33 : 0;
        ritter_errors(order, floor_depth, 500, &dam[0], &front[0]);
        ritter_errors(order, floor_depth, 8000, &dam[1], &front[1]);
        assert_at_most(shown("error at the dam", dam[1]), fmin(0.5 * dam[0], 1e-4));
        assert_at_most(shown("error in the front's speed", front[1]),
                       fmin(0.5 * front[0], (order == 2 ? 0.01 : 0.05) * 6.264));
    }
}

TEST(a_standing_jump_stays_put) {
    const double q = 2 * sqrt(G), conjugate = (sqrt(33) - 1) / 2;
    for (int order = 1; order <= 2; order++) {
        swj_network *network = new_network(order);
        swj_canal *canal =
            add_dam(network, 40, 1, 40, (swj_state){1, q}, (swj_state){conjugate, q / conjugate});
        MUST(swj_network_advance(network, 100));
        for (size_t i = 0; i < 40; i++) {
            assert_near(cell_of(canal, SWJ_DEPTH, i), i < 20 ? 1 : 2.37228, 2e-6);
            assert_near(cell_of(canal, SWJ_DISCHARGE, i), 6.26418, 5e-6);
        }
        swj_network_destroy(network);
    }
}

/* A smooth hump that runs, in a canal of 20 m, toward and through its downstream end. */
struct smooth {
    enum { INSIDE, WALL, STAGE, JUNCTION } meets;
    swj_model model;
    bool real; /* with a wavy bed, friction and rain */
};

static swj_canal *add_smooth(swj_network *network, struct smooth flow, size_t cells, double start,
                             double width) {
    swj_canal *canal = add_pool(network, 20, width, cells, 0);
    double *bed = doubles(3 * cells), *h = bed + cells, *v = h + cells;
    for (size_t i = 0; i < cells; i++) {
        double x = start + 20 * ((double)i + 0.5) / (double)cells;
        double hump = 0.05 * exp(-pow((x - 10) / 2, 2));
        bed[i] = flow.real ? 0.1 * sin(0.3 * x) : 0;
        h[i] = 1 + hump - bed[i];
        v[i] = sqrt(G) * hump;
    }
    MUST(swj_canal_set_bed(canal, bed, cells));
    MUST(swj_canal_set_state(canal, h, v, cells));
    if (flow.real) MUST(swj_canal_set_friction(canal, SWJ_MANNING, 0.1));
    if (flow.real && flow.meets == INSIDE) MUST(swj_canal_set_lateral_inflow(canal, 0.02));
    free(bed);
    return canal;
}

static swj_network *smooth_run(struct smooth flow, size_t cells) {
    swj_network *network = new_network(2);
    swj_canal *canal[3] = {add_smooth(network, flow, cells, 0, 2)};
    MUST(swj_canal_set_boundary(canal[0], SWJ_UPSTREAM, SWJ_WALL, 0));
    MUST(swj_canal_set_boundary(canal[0], SWJ_DOWNSTREAM,
                                flow.meets == STAGE ? SWJ_STAGE : SWJ_WALL, 1));
    if (flow.meets == JUNCTION) {
        canal[1] = add_smooth(network, flow, cells, 20, 1.5);
        canal[2] = add_smooth(network, flow, cells, 20, 1);
        join_fork(network, flow.model, canal, PI / 3, -PI / 6);
    }
    /* Equal steps: a last one of chance length would blur the order. */
    size_t steps = (flow.meets == INSIDE ? 30 : 72) * cells / 100;
    for (size_t k = 0; k < steps; k++) MUST(swj_network_step(network, 5 / (double)cells));
    assert_near(swj_network_time(network), flow.meets == INSIDE ? 1.5 : 3.6, 1e-9);
    return network;
}

/* The L1 distance of the levels on a grid from those on one twice as fine. */
static double refinement_change(swj_network *coarse, swj_network *fine, size_t cells) {
    double change = 0;
    for (size_t k = 0; swj_network_canal(coarse, k); k++) {
        double *a = field_of(swj_network_canal(coarse, k), SWJ_LEVEL);
        double *b = field_of(swj_network_canal(fine, k), SWJ_LEVEL);
        for (size_t i = 0; i < cells; i++) change += fabs(a[i] - (b[2 * i] + b[2 * i + 1]) / 2);
        free(a), free(b);
    }
    return change / (double)cells;
}

TEST(smooth_flow_converges_at_second_order_up_to_boundaries_and_junctions) {
    skip_if_shorter_by(2);
    for (current_case = 0; current_case < 16; current_case++) {
        int kind = (int)current_case / 2;
        struct smooth flow = {kind < JUNCTION ? (unsigned)kind : JUNCTION,
                              (swj_model)(kind < JUNCTION ? 0 : kind - JUNCTION), current_case % 2};
        swj_network *run[3] = {smooth_run(flow, 400), smooth_run(flow, 800),
                               smooth_run(flow, 1600)};
        double order =
            log2(refinement_change(run[0], run[1], 400) / refinement_change(run[1], run[2], 800));
        assert_at_least(shown("order", order), 1.9);
        for (size_t i = 0; i < 3; i++) swj_network_destroy(run[i]);
    }
}

/* Thacker's plane surface, rocking in a parabolic bowl z = x^2 / 2 with two moving shores. */
static double bowl_error(int order, size_t cells) {
    swj_network *network = new_network(order);
    swj_canal *canal = add_pool(network, 4, 1, cells, 0);
    double *bed = field_of(canal, SWJ_POSITION), *h = doubles(cells), error = 0;
    for (size_t i = 0; i < cells; i++) {
        h[i] = fmax(0.5 - 0.5 * pow(bed[i] - 1.5, 2), 0);
        bed[i] = 0.5 * pow(bed[i] - 2, 2);
    }
    MUST(swj_canal_set_bed(canal, bed, cells));
    MUST(swj_canal_set_state(canal, h, NULL, cells));
    MUST(swj_network_advance(network, 2 * PI / sqrt(G)));
    MUST(swj_canal_get(canal, SWJ_DEPTH, bed, cells));
    for (size_t i = 0; i < cells; i++) error += fabs(bed[i] - h[i]) * 4 / (double)cells;
    free(bed), free(h);
    swj_network_destroy(network);
    return error / (2.0 / 3);
}

TEST(water_rocking_in_a_bowl_returns_after_one_period) {
    skip_if_shorter_by(10);
    assert_at_most(bowl_error(1, 800), 0.35 * bowl_error(1, 200));
    assert_at_most(bowl_error(2, 800), 0.25 * bowl_error(2, 200));
    assert_at_most(shown("relative L1", bowl_error(2, 200)), 0.01);
}

RUN_TESTS(UNIT(a_wet_dam_break_is_as_sharp_as_clawpacks),
          UNIT(transonic_supercritical_and_vacuum_problems_converge),
          UNIT(a_dam_break_onto_a_dry_bed_tends_to_ritters), UNIT(a_standing_jump_stays_put),
          UNIT(smooth_flow_converges_at_second_order_up_to_boundaries_and_junctions),
          UNIT(water_rocking_in_a_bowl_returns_after_one_period))
