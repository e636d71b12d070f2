/* Canals of unequal cells, under both schemes; reading them anywhere; and cutting them. */
#include "support/check.h"

#include "support/looped.h"
#include "support/surveyed.h"

TEST(still_water_stays_still_and_steady_discharges_are_exact) {
    for (current_case = 0; current_case < 1 + case_count(60); current_case++) {
        uint64_t seed = (uint64_t)current_case;
        swj_network *network = under_scheme();
        swj_canal *canal = random_surveyed_reach(&seed, network, 100);
        double level = uniform(&seed, 100.5, 104), faces[64];
        MUST(swj_canal_set_level(canal, level));
        MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_WALL, 0));
        MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_STAGE, level));
        assert_at_most(drift_in(network, 50), 1e-10);

        MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, 30));
        MUST(swj_network_solve_steady(network));
        size_t cells = info_of(canal).cells;
        MUST(swj_canal_get_faces(canal, NULL, faces, cells + 1));
        for (size_t i = 0; i <= cells; i++) assert_near(faces[i], 30, 1e-6);
        swj_network_destroy(network);
    }
}

/* A depth is chosen for 20 m^3/s in a rectangle of 10 m, and the bed follows from the energy. The
 * spacing varies smoothly, by a factor of four. */
static double error_on(size_t count) {
    double x[65], depth[65], error = 0;
    swj_section *sections[65];
    for (size_t i = 0; i < count; i++) {
        double s = (double)i / (double)(count - 1);
        x[i] = 1000 * (s + 0.6 * sin(2 * PI * s) / (2 * PI));
    }
    /* With Manning's n = 0.03, the head falls by the integral of the friction slope. */
    double head = 10;
    for (size_t i = 0; i < count; i++) {
        for (int k = 0; i > 0 && k < 200; k++) {
            double h = 2 + 0.3 * sin((x[i - 1] + (k + 0.5) / 200 * (x[i] - x[i - 1])) / 200);
            head -= (x[i] - x[i - 1]) / 200 * pow(0.03 * 2 / h, 2) /
                    pow(10 * h / (10 + 2 * h), 4.0 / 3);
        }
        depth[i] = 2 + 0.3 * sin(x[i] / 200);
        sections[i] = new_rectangle(head - depth[i] - 2 / (G * depth[i] * depth[i]), 10);
    }
    swj_network *network = under_scheme();
    swj_canal *canal = add_surveyed(network, x, sections, count, INFINITY);
    MUST(swj_canal_set_friction(canal, SWJ_MANNING, 0.03));
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, 20));
    MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_STAGE,
                                end_of(canal, SWJ_DOWNSTREAM).bed + depth[count - 1]));
    MUST(swj_network_solve_steady(network));
    for (size_t i = 1; i + 1 < count; i++)
        error += fabs(cell_of(canal, SWJ_DEPTH, i - 1) - depth[i]);
    swj_network_destroy(network);
    return error / (double)(count - 2);
}

TEST(the_order_is_two_on_a_smooth_grid) {
    for (current_case = 0; current_case < 2; current_case++)
        assert_at_least(shown("order", log2(error_on(33) / error_on(65))), 1.8);
}

/* A rectangle of 10 m at a slope of 0.001, whose normal depth is 1.5 m. */
static swj_canal *uniform_reach(swj_network *network, bool surveyed, double *discharge) {
    const double x[] = {500, 530, 900, 901, 1500};
    swj_section *sections[5];
    swj_canal *canal = NULL;
    for (size_t i = 0; surveyed && i < 5; i++) sections[i] = new_rectangle(1.5 - 0.001 * x[i], 10);
    if (surveyed)
        canal = add_surveyed(network, x, sections, 5, 200);
    else
        canal = add_reach(network, (struct reach){1000, 10, 1, 0.001, 0, 7, NULL});
    *discharge = 15 * pow(15.0 / 13, 2.0 / 3) * sqrt(0.001) / 0.03;
    MUST(swj_canal_set_friction(canal, SWJ_MANNING, 0.03));
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, *discharge));
    MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_STAGE, 1.5));
    MUST(swj_network_solve_steady(network));
    return canal;
}

TEST(uniform_flow_is_read_at_any_position) {
    for (current_case = 0; current_case < 4; current_case++) {
        swj_network *network = under_scheme();
        double q, peaks[8], position[9], faces[9];
        swj_canal *canal = uniform_reach(network, current_case < 2, &q);
        for (int k = 0; k <= 8; k++) {
            double x = 125 * k;
            assert_near(sample_of(canal, SWJ_POSITION, x), x, 1e-9);
            assert_near(sample_of(canal, SWJ_LEVEL, x), 2.5 - 0.001 * x, 1e-5);
            assert_near(sample_of(canal, SWJ_DISCHARGE, x), q, 1e-4);
            assert_near(sample_of(canal, SWJ_FROUDE, x), q / 15 / sqrt(1.5 * G), 1e-5);
        }
        size_t cells = info_of(canal).cells;
        MUST(swj_canal_get_faces(canal, position, faces, cells + 1));
        assert_near(position[cells] - position[0], 1000, 1e-9);
        MUST(swj_network_track_peaks(network, 1));
        MUST(swj_network_advance(network, 60));
        MUST(swj_canal_get_peaks(canal, SWJ_DISCHARGE, peaks, NULL, cells));
        assert_near(peaks[1], q, 1e-4);
        swj_network_destroy(network);
    }
}

TEST(a_weir_can_stand_anywhere) {
    for (current_case = 0; current_case < 4; current_case++) {
        swj_network *network = under_scheme();
        double q, level;
        swj_canal *canal = uniform_reach(network, current_case < 2, &q), *below = NULL;
        double stored = budget_of(network).stored;
        swj_structure weir = weir_of(2.5, 10);
        MUST(swj_canal_insert_structure(canal, 333, &weir, &below, NULL));
        assert_near(info_of(canal).length, 333, 1e-9);
        assert_near(info_of(below).length, 667, 1e-9);
        assert_near(budget_of(network).stored, stored, 1e-9 * stored);
        MUST(swj_network_solve_steady(network));
        assert_near(sample_of(canal, SWJ_HEAD, 333), 2.5 + 1.5 * cbrt(q * q / (100 * G)), 1e-4);
        MUST(swj_network_get_junction_level(network, 0, &level));
        assert_near(level, 2.5 - 0.333, 1e-4);
        swj_network_destroy(network);
    }
}

RUN_TESTS(UNIT(still_water_stays_still_and_steady_discharges_are_exact),
          UNIT(the_order_is_two_on_a_smooth_grid), UNIT(uniform_flow_is_read_at_any_position),
          UNIT(a_weir_can_stand_anywhere))
