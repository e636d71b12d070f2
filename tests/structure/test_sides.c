/* Side weirs and basins, under both schemes. */
#include "support/check.h"

#include "support/surveyed.h"

/* De Marchi's function of the depth y, for the specific energy e and the crest p. */
static double de_marchi(double e, double p, double y) {
    return (2 * e - 3 * p) / (e - p) * sqrt((e - y) / (y - p)) - 3 * asin(sqrt((e - y) / (e - p)));
}

/* A level, frictionless canal 5 m wide, with an energy of 2 m. The depth rises from 1.8 to 1.9 m
 * along the weir. A broad crest has de Marchi's coefficient 1 / sqrt(3). */
TEST(a_side_weir_follows_de_marchi) {
    double per_function = 1.5 * 5 * sqrt(3), start = de_marchi(2, 1.5, 1.8);
    double length = per_function * (de_marchi(2, 1.5, 1.9) - start),
           middle = per_function * (de_marchi(2, 1.5, 1.85) - start);
    double before = 5 * 1.8 * sqrt(2 * G * 0.2), after = 5 * 1.9 * sqrt(2 * G * 0.1);
    for (current_case = 0; current_case < 2; current_case++) {
        swj_network *network = under_scheme();
        swj_canal *canal = add_pool(network, 2 * length, 5, 40, 1.9);
        add_side(canal, (swj_side){0.5 * length, 1.5 * length, NULL, 0, 0}, weir_of(1.5, length));
        MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, before));
        MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_STAGE, 1.9));
        MUST(swj_network_solve_steady(network));
        for (int pass = 0; pass < 2; pass++) {
            assert_near(sample_of(canal, SWJ_DEPTH, 0), 1.8, 2e-3);
            assert_near(sample_of(canal, SWJ_DEPTH, 0.5 * length + middle), 1.85, 2e-3);
            assert_near(structure_of(canal, 0).discharge, before - after, 0.01 * (before - after));
            MUST(swj_network_advance(network, 100 * (pass + 1)));
        }
        assert_near(budget_of(network).lateral_outflow, structure_of(canal, 0).volume, 1e-9);
        assert_at_most(budget_error(budget_of(network)), 1e-12);
        swj_network_destroy(network);
    }
}

/* The rise of a pool of 10,000 + 5,000 h m^2, with a triangular flood, a weir of 4 m at 1 m, and a
 * gate in its floor. */
static double pool_rise(double time, double h) {
    double inflow = 20 * fmax(1 - fabs(time / 3600 - 1), 0);
    return (inflow - law_one_way(weir_of(1, 4), h, -9) - law_one_way(gate_of(0, 2, 0.2), h, -9)) /
           (1e4 + 5e3 * h);
}

/* The outlets stand at its end, or in its bank. */
TEST(a_basin_fills_and_empties_as_a_level_pool) {
    for (current_case = 0; current_case < 4; current_case++) {
        swj_network *network = under_scheme();
        swj_canal *basin = NULL;
        MUST(swj_network_add_basin(network, (double[]){0, 4}, (double[]){1e4, 3e4}, 2, &basin));
        MUST(swj_canal_set_level(basin, 0.5));
        MUST(swj_canal_set_boundary_series(basin, SWJ_UPSTREAM, SWJ_INFLOW,
                                           (double[]){0, 3600, 7200}, (double[]){0, 20, 0}, 3));
        const swj_structure outlets[] = {weir_of(1, 4), gate_of(0, 2, 0.2)};
        for (size_t k = 0; k < 2; k++)
            if (current_case < 2)
                add_side(basin, (swj_side){0}, outlets[k]);
            else
                add_structure(basin, SWJ_DOWNSTREAM, outlets[k]);
        if (current_case >= 2)
            MUST(swj_canal_set_boundary(basin, SWJ_DOWNSTREAM, SWJ_RESERVOIR, -9));
        double h = 0.5, worst = 0;
        for (int t = 0; t < 24000; t++) {
            h += pool_rise(t + 0.5, h + 0.5 * pool_rise(t, h));
            if (t % 1200 < 1199) continue;
            MUST(swj_network_advance(network, t + 1));
            worst = fmax(worst, fabs(cell_of(basin, SWJ_LEVEL, 0) - h));
        }
        assert_at_most(shown("error of the level", worst), 0.01);
        assert_at_most(budget_error(budget_of(network)), 1e-12);
        swj_network_destroy(network);
    }
}

/* The weir is far too wide for an explicit exchange. The volumes give the common level. */
TEST(a_wide_weir_levels_a_canal_and_a_small_basin) {
    for (current_case = 0; current_case < 2; current_case++) {
        swj_network *network = under_scheme();
        swj_canal *canal = add_pool(network, 1000, 10, 5, 2), *basin = NULL;
        MUST(swj_canal_set_friction(canal, SWJ_MANNING, 0.05));
        for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++)
            MUST(swj_canal_set_boundary(canal, end, SWJ_WALL, 0));
        MUST(swj_network_add_basin(network, (double[]){0}, (double[]){500}, 1, &basin));
        add_side(canal, (swj_side){0, 1000, basin, 0, 0}, weir_of(1, 1000));
        MUST(swj_network_advance(network, 20000));
        assert_near(cell_of(basin, SWJ_LEVEL, 0), 2e4 / 10500, 1e-3);
        assert_near(cell_of(canal, SWJ_LEVEL, 0), 2e4 / 10500, 1e-3);
        assert_near(budget_of(network).lateral_outflow, 0, 1e-6);
        swj_network_destroy(network);
    }
}

RUN_TESTS(UNIT(a_side_weir_follows_de_marchi), UNIT(a_basin_fills_and_empties_as_a_level_pool),
          UNIT(a_wide_weir_levels_a_canal_and_a_small_basin))
