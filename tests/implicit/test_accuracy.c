/* The implicit scheme against theory, and against the explicit scheme where both apply. */
#include "support/check.h"

#include "support/flood.h"
#include "support/rivers.h"
#include "support/steady.h"

/* A hump of water spreads on a current, down a slope and through a bend. The steps shrink with the
 * cells. Returns the mean depth of each of 20 stretches. */
enum { STRETCHES = 20 };

static void spread_hump(size_t cells_a_stretch, double *mean) {
    swj_network *network = implicitly(new_network(2));
    size_t cells = cells_a_stretch * STRETCHES / 2;
    swj_port ports[2];
    for (size_t k = 0; k < 2; k++) {
        swj_canal *canal =
            add_slope(network, (struct reach){2000, 2e-4, cells, .foot = 0.4 * (double)!k});
        double *h = field_of(canal, SWJ_POSITION), *v = doubles(cells);
        for (size_t i = 0; i < cells; i++) {
            double x = h[i] + 2000 * (double)k;
            h[i] = 2 + 0.1 * exp(-pow((x - 1300) / 300, 2)), v[i] = 0.6;
        }
        MUST(swj_canal_set_state(canal, h, v, cells));
        free(h), free(v);
        ports[k] = (swj_port){canal, (swj_end)!k, 0};
    }
    MUST(swj_network_join(network, SWJ_MIXING, ports, 2, NULL));
    set_ends(ports[0].canal, 12, ports[1].canal, SWJ_STAGE, 2);
    MUST(swj_network_set_tolerance(network, 1));
    for (size_t i = 1; i <= 5 * cells_a_stretch; i++)
        MUST(swj_network_advance(network, 200 * (double)i / (double)(5 * cells_a_stretch)));
    for (size_t k = 0; k < 2; k++) {
        double *h = field_of(ports[k].canal, SWJ_DEPTH);
        for (size_t i = 0; i < cells; i++)
            mean[(k * cells + i) / cells_a_stretch] += h[i] / (double)cells_a_stretch;
        free(h);
    }
    swj_network_destroy(network);
}

TEST(the_order_is_two) {
    double mean[3][STRETCHES] = {{0}}, gap[2] = {0, 0};
    for (size_t k = 0; k < 3; k++) spread_hump((size_t)8 << k, mean[k]);
    for (size_t k = 0; k < 2; k++)
        for (size_t i = 0; i < STRETCHES; i++) gap[k] += fabs(mean[k][i] - mean[k + 1][i]);
    assert_near(shown("order", log2(gap[0] / gap[1])), 2, 0.15);
}

/* A small tide in a frictionless, closed canal is a standing wave: a cos(k x) / cos(k L). */
static double standing_wave_error(double tolerance, uint64_t *steps) {
    enum { CELLS = 200, POINTS = 2001 };
    const double length = 20000, depth = 10, amplitude = 0.002, period = 12000;
    double k = 2 * PI / period / sqrt(G * depth), times[POINTS], levels[POINTS], error = 0;
    swj_network *network = implicitly(new_network(2));
    swj_canal *canal = add_pool(network, length, 50, CELLS, depth);
    double *h = field_of(canal, SWJ_POSITION);
    for (size_t i = 0; i < CELLS; i++) h[i] = depth + amplitude * cos(k * h[i]) / cos(k * length);
    for (size_t i = 0; i < POINTS; i++)
        times[i] = period * (double)i / (POINTS - 1),
        levels[i] = depth + amplitude * cos(2 * PI * times[i] / period);
    MUST(swj_canal_set_state(canal, h, NULL, CELLS));
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_WALL, 0));
    MUST(swj_canal_set_boundary_series(canal, SWJ_DOWNSTREAM, SWJ_STAGE, times, levels, POINTS));
    MUST(swj_network_set_tolerance(network, tolerance));
    MUST(swj_network_advance(network, period));
    for (size_t i = 0; i < CELLS; i++)
        error = fmax(error, fabs(cell_of(canal, SWJ_DEPTH, i) - h[i]));
    *steps = scheme_info(network).steps;
    free(h);
    swj_network_destroy(network);
    return error;
}

/* The tolerance holds for each step, and the steps' errors add up. Steps pass over most of the
 * tide's 2,000 points. */
TEST(the_error_follows_the_tolerance) {
    uint64_t few, many;
    double loose = standing_wave_error(1e-4, &few), tight = standing_wave_error(1e-6, &many);
    assert_at_most(shown("error at 0.1 mm", loose), 0.5 * 1e-4 * (double)few);
    assert_at_most(shown("error at 0.001 mm", tight), 0.5 * 1e-6 * (double)many);
    assert_in_range(few, 10, 50);
    assert_in_range(many, 3 * few, 400);
}

/* The explicit scheme's errors are the bounds. The first flow reaches a Froude number of 0.97. */
TEST(macdonalds_subcritical_flows) {
    for (enum narrows flow = SUBCRITICAL; flow <= BANKED; flow += BANKED) {
        swj_network *network = implicitly(new_network(2));
        swj_canal *canal = run_narrows(network, flow);
        MUST(swj_network_solve_steady(network));
        assert_at_most(shown("mean error", narrows_error(canal, flow)),
                       flow == BANKED ? 1.5e-5 : 4.5e-5);
        swj_network_destroy(network);
    }
    swj_network *network = implicitly(new_network(2));
    swj_canal *canal = reach_steady(network, RAINY_FLOW, 200);
    MUST(swj_network_solve_steady(network));
    double error = 0;
    for (size_t i = 0; i < 200; i++)
        error += fabs(cell_of(canal, SWJ_DEPTH, i) - wavy_depth(5 * (double)i + 2.5, false)) / 200;
    assert_at_most(shown("rain, mean error", error), 5.9e-6);
    swj_network_destroy(network);
}

TEST(uniform_flow_under_each_law_on_a_slope_and_a_chute) {
    const double coefficient[] = {0, 0.015, 60, 0.025}, width = 5, discharge = 10;
    for (current_case = 0; current_case < 6; current_case++) {
        swj_friction law = (swj_friction)(1 + current_case % 3);
        double slope = current_case < 3 ? 5e-4 : 0.02, c = coefficient[law];
        swj_network *network = implicitly(new_network(1));
        swj_canal *canal = add_slope(network, (struct reach){5000, slope, 10, .width = width});
        MUST(swj_canal_set_friction(canal, law, c));
        set_ends(canal, discharge, canal, SWJ_NORMAL_DEPTH, slope);
        MUST(swj_network_advance(network, 1e6));
        double h = cell_of(canal, SWJ_DEPTH, 5), radius = width * h / (width + 2 * h);
        double chezy = law == SWJ_MANNING ? pow(radius, 1.0 / 6) / c
                       : law == SWJ_CHEZY ? c
                                          : sqrt(8 * G / c);
        assert_near(width * h * chezy * sqrt(radius * slope), discharge, 1e-6);
        swj_network_destroy(network);
    }
}

/* 12 m^3/s divide between a branch at 20 degrees and one at 70. */
static swj_network *steady_fork(swj_scheme scheme, swj_model model, swj_canal **canal) {
    swj_network *network = new_network(2);
    MUST(swj_network_set_scheme(network, scheme));
    for (size_t k = 0; k < 3; k++)
        canal[k] = add_slope(network,
                             (struct reach){200, 3e-4, 20, k ? 5 : 8, 0.015, .foot = k ? 0 : 0.06});
    join_fork(network, model, canal, 70 * PI / 180, -20 * PI / 180);
    set_ends(canal[0], 12, canal[1], SWJ_STAGE, 1.3);
    MUST(swj_canal_set_boundary(canal[2], SWJ_DOWNSTREAM, SWJ_STAGE, 1.3));
    for (size_t k = 0; k < 3; k++) MUST(swj_canal_set_level(canal[k], 1.3));
    return network;
}

static double largest_level_gap(swj_network *a, swj_network *b) {
    double gap = 0;
    for (size_t k = 0; k < network_info(a).canals; k++) {
        swj_canal *ours = swj_network_canal(a, k), *theirs = swj_network_canal(b, k);
        for (size_t i = 0; i < info_of(ours).cells; i++)
            gap = fmax(gap, fabs(cell_of(ours, SWJ_LEVEL, i) - cell_of(theirs, SWJ_LEVEL, i)));
    }
    return gap;
}

/* The implicit flow is found by stepping, and by its steady solver. */
TEST(a_fork_splits_as_under_the_explicit_scheme) {
    skip_if_shorter_by(50);
    double split_gap = 0, level_gap = 0, split[SWJ_MIXING + 1];
    for (current_case = 0; current_case < 10; current_case++) {
        swj_model model = (swj_model)(current_case / 2);
        swj_canal *ours[3], *theirs[3];
        swj_network *implicit = steady_fork(SWJ_IMPLICIT, model, ours),
                    *reference = steady_fork(SWJ_EXPLICIT, model, theirs);
        MUST(swj_network_set_strict(implicit, 1));
        MUST(current_case % 2 ? swj_network_solve_steady(implicit)
                              : swj_network_advance(implicit, 2e4));
        MUST(swj_network_advance(reference, 1e4));
        split[model] = end_of(ours[1], SWJ_UPSTREAM).discharge / 12;
        split_gap =
            fmax(split_gap, fabs(split[model] - end_of(theirs[1], SWJ_UPSTREAM).discharge / 12));
        level_gap = fmax(level_gap, largest_level_gap(implicit, reference));
        for (size_t k = 0; k < 3; k++)
            assert_near(level_at_port(implicit, (swj_port){ours[k], (swj_end)!k, 0}),
                        level_at_port(reference, (swj_port){theirs[k], (swj_end)!k, 0}), 3e-3);
        swj_network_destroy(implicit), swj_network_destroy(reference);
    }
    assert_at_most(shown("gap in the split", split_gap), 0.01);
    assert_at_most(shown("gap in the levels", level_gap), 3e-3);
    assert_near(split[SWJ_EQUAL_LEVEL], 0.5, 1e-6);
    assert_at_least(fabs(split[SWJ_MIXING] - 0.5), 0.02);
}

TEST(webers_confluence_stands_as_under_the_explicit_scheme) {
    double gap = 0;
    for (int side = 0; side < 2; side++) {
        swj_network *implicit = implicitly(weber_confluence(2, SWJ_MIXING, side)),
                    *reference = weber_confluence(2, SWJ_MIXING, side);
        MUST(swj_network_advance(implicit, 3000));
        MUST(swj_network_solve_steady(reference));
        gap = fmax(gap, largest_level_gap(implicit, reference));
        swj_network_destroy(implicit), swj_network_destroy(reference);
    }
    assert_at_most(shown("gap in the levels", gap), 1e-3);
}

static double flood_peak(swj_scheme scheme, size_t cells) {
    swj_network *network = new_flood((struct flood){7, cells, .banks = 2});
    MUST(swj_network_set_scheme(network, scheme));
    MUST(swj_network_set_tolerance(network, 0.01 / (double)(cells * cells)));
    MUST(swj_network_track_peaks(network, 1));
    MUST(swj_network_advance(network, 5 * HOUR));
    double *peaks = doubles(cells);
    MUST(swj_canal_get_peaks(flood_outlet(network), SWJ_LEVEL, peaks, NULL, cells));
    double peak = 0.5 * (peaks[cells / 2 - 1] + peaks[cells / 2]);
    free(peaks);
    swj_network_destroy(network);
    return peak;
}

TEST(flood_peaks_meet_as_both_schemes_are_refined) {
    for (size_t cells = 2; cells <= 32; cells *= 4) {
        double gap = fabs(flood_peak(SWJ_IMPLICIT, cells) - flood_peak(SWJ_EXPLICIT, cells));
        assert_at_most(shown("gap in the peak level", gap), 0.05 / (double)(cells * cells));
    }
}

/* A wave that has left does not come back, and the far water stays. */
TEST(open_and_non_reflecting_ends_let_waves_leave) {
    for (current_case = 0; current_case < 2; current_case++) {
        swj_network *network = implicitly(new_network(2));
        swj_canal *canal = add_pool(network, 1000, 5, 100, 2);
        double *h = field_of(canal, SWJ_POSITION);
        for (size_t i = 0; i < 100; i++) h[i] = 2 + 0.1 * exp(-pow((h[i] - 500) / 80, 2));
        MUST(swj_canal_set_state(canal, h, NULL, 100));
        for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++)
            MUST(swj_canal_set_boundary(canal, end, current_case ? SWJ_NON_REFLECTING : SWJ_OPEN,
                                        0));
        MUST(swj_network_set_tolerance(network, 1e-4));
        MUST(swj_network_advance(network, 200));
        for (size_t i = 0; i < 100; i++) assert_near(cell_of(canal, SWJ_DEPTH, i), 2, 1e-3);
        free(h);
        swj_network_destroy(network);
    }
}

RUN_TESTS(UNIT(the_order_is_two), UNIT(the_error_follows_the_tolerance),
          UNIT(macdonalds_subcritical_flows),
          UNIT(uniform_flow_under_each_law_on_a_slope_and_a_chute),
          UNIT(a_fork_splits_as_under_the_explicit_scheme),
          UNIT(webers_confluence_stands_as_under_the_explicit_scheme),
          UNIT(flood_peaks_meet_as_both_schemes_are_refined),
          UNIT(open_and_non_reflecting_ends_let_waves_leave))
