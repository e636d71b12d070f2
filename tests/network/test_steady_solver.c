/* swj_network_solve_steady against theory, against stepping, and where there is no steady flow. */
#include "support/check.h"

#include "support/looped.h"
#include "support/rich.h"

#include <fenv.h>

/* A dry rectangle on a straight bed, between walls. */
static swj_canal *add_reach(swj_network *network, double length, size_t cells, double top,
                            double bottom) {
    swj_canal *canal = NULL;
    const double position[] = {0, length}, bed[] = {top, bottom};
    MUST(swj_network_add_canal(network, length, 4, cells, &canal));
    MUST(swj_canal_set_bed_line(canal, position, bed, 2));
    MUST(swj_canal_set_friction(canal, SWJ_MANNING, 0.02));
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_WALL, 0));
    MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_WALL, 0));
    return canal;
}

static void feed(swj_canal *canal, double inflow, swj_boundary outlet, double value) {
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, inflow));
    MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, outlet, value));
}

static void add_barrier(swj_canal *canal, swj_end end, swj_structure_kind kind, double crest,
                        double setting) {
    swj_structure structure = {kind, 0, crest, 3, 1, setting, {0}};
    MUST(swj_canal_add_structure(canal, end, &structure, NULL));
}

static swj_structure_info barrier_of(const swj_canal *canal) {
    swj_structure_info info;
    MUST(swj_canal_get_structure_info(canal, 0, &info));
    return info;
}

static double stored_in(const swj_canal *canal) {
    swj_budget budget;
    MUST(swj_canal_get_budget(canal, &budget));
    return budget.stored;
}

static void assert_everywhere(const swj_canal *canal, swj_field field, double value,
                              double within) {
    double *values = field_of(canal, field);
    for (size_t i = 0; i < info_of(canal).cells; i++) assert_near(values[i], value, within);
    free(values);
}

static void assert_rests(swj_network *network) {
    assert_at_most(budget_error(budget_of(network)), 1e-12);
    assert_at_most(drift_in(network, 100), 1e-7);
    swj_network_destroy(network);
}

static void assert_no_flow(swj_network *network, swj_status status, const char *words) {
    uint64_t before = hash_of(network);
    assert_fails(swj_network_solve_steady(network), status, words);
    assert_true(hash_of(network) == before);
    swj_network_destroy(network);
}

/* Manning's formula in a rectangle 4 m wide. */
static double uniform_discharge(double h, double slope) {
    return 4 * h * pow(4 * h / (4 + 2 * h), 2.0 / 3) * sqrt(slope) / 0.02;
}

TEST(uniform_flow_from_any_state) {
    const size_t cells[] = {1, 2, 7, 300};
    for (current_case = 0; current_case < 32; current_case++) {
        long k = current_case;
        swj_network *network = new_network(1 + (int)(k % 2));
        swj_canal *canal = add_reach(network, 2000, cells[k / 2 % 4], 2, 0);
        uint64_t seed = (uint64_t)k;
        double q = uniform_discharge(1.2, 1e-3), h[300], v[300];
        for (size_t i = 0; i < 300; i++) h[i] = uniform(&seed, 0, 5), v[i] = uniform(&seed, -9, 9);
        if (k / 8 == 1) MUST(swj_canal_set_state(canal, h, v, cells[k / 2 % 4]));
        if (k / 8 == 2) MUST(swj_canal_set_level(canal, 50));
        feed(canal, q, k / 8 == 3 ? SWJ_OPEN : SWJ_NORMAL_DEPTH, 1e-3);
        MUST(swj_network_solve_steady(network));
        assert_everywhere(canal, SWJ_DISCHARGE, q, 1e-9);
        assert_everywhere(canal, SWJ_DEPTH, 1.2, 1e-7);
        assert_rests(network);
    }
}

/* A lake over a chute gives the critical flow of its head. */
TEST(lake_over_a_chute) {
    swj_network *network = new_network(2);
    swj_canal *canal = add_reach(network, 200, 100, 10, 0);
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_RESERVOIR, 12));
    MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_FREE_OVERFALL, 0));
    MUST(swj_network_solve_steady(network));
    assert_everywhere(canal, SWJ_DISCHARGE, 4 * sqrt(G * pow(4.0 / 3, 3)), 1e-8);
    assert_at_least(cell_of(canal, SWJ_FROUDE, 99), 2);
    assert_rests(network);
}

/* The classic bump without friction: 0.4137 m upstream, and a jump at 11.67 m. */
TEST(jump_behind_a_bump) {
    skip_if_shorter_by(10);
    for (current_case = 0; current_case < 4; current_case++) {
        size_t cells = current_case < 2 ? 100 : 1000, jump = cells - 1;
        swj_network *network = new_network(1 + (int)(current_case % 2));
        swj_canal *canal = add_pool(network, 25, 1, cells, 0);
        double *x = field_of(canal, SWJ_POSITION);
        for (size_t i = 0; i < cells; i++) x[i] = fmax(0.2 - 0.05 * pow(x[i] - 10, 2), 0);
        MUST(swj_canal_set_bed(canal, x, cells));
        free(x);
        feed(canal, 0.18, SWJ_STAGE, 0.33);
        MUST(swj_network_solve_steady(network));
        assert_near(cell_of(canal, SWJ_DEPTH, 0), 0.4137, 2e-3);
        while (cell_of(canal, SWJ_FROUDE, jump) < 1) jump--;
        assert_near(cell_of(canal, SWJ_POSITION, jump), 11.67, 50 / (double)cells);
        assert_rests(network);
    }
}

/* A jet runs on a mild slope until it has no more momentum than the water that it meets. */
TEST(jump_far_behind_a_jet) {
    swj_network *network = new_network(1);
    swj_canal *canal = add_reach(network, 200, 400, 0.2, 0);
    feed(canal, 8, SWJ_STAGE, 1);
    MUST(swj_canal_set_inflow_depth(canal, SWJ_UPSTREAM, 0.2));
    MUST(swj_network_solve_steady(network));
    size_t toe = 0;
    while (cell_of(canal, SWJ_FROUDE, toe + 2) > 1) toe++;
    double h = cell_of(canal, SWJ_DEPTH, toe), froude = cell_of(canal, SWJ_FROUDE, toe);
    assert_at_least((double)toe, 30);
    assert_near(cell_of(canal, SWJ_DEPTH, toe + 3), 0.5 * h * (sqrt(1 + 8 * froude * froude) - 1),
                0.03);
    assert_rests(network);
}

/* The depth 1 m further along a rectangle 5 m wide, with n = 0.015 and 10 m3/s, is about this much
 * greater. */
static double depth_gradient(double h, double slope) {
    double friction = pow(0.015 * 2 / h, 2) / pow(5 * h / (5 + 2 * h), 4.0 / 3);
    return (slope - friction) / (1 - 4 / (G * h * h * h));
}

/* Where the jet from the chute below has the momentum of the backwater, by steps of 1 cm. */
static double jump_below_chute(void) {
    enum { HALF = 20000 };
    double *slow = doubles(HALF + 1), fast = 0.7;
    slow[HALF] = 1;
    for (size_t i = HALF; i > 0; i--) slow[i - 1] = slow[i] - 0.01 * depth_gradient(slow[i], 5e-4);
    for (size_t i = 0; i < HALF; i++) fast += 0.01 * depth_gradient(fast, 0.02);
    size_t i = 0;
    for (; 4 / fast + G * fast * fast / 2 > 4 / slow[i] + G * slow[i] * slow[i] / 2; i++)
        fast += 0.01 * depth_gradient(fast, 5e-4);
    free(slow);
    return 200 + 0.01 * (double)i;
}

TEST(jump_below_a_chute_on_fine_grids) {
    skip_if_shorter_by(10);
    const size_t counts[] = {400, 1600, 3200};
    for (current_case = 0; current_case < 6; current_case += case_stride()) {
        size_t cells = counts[current_case / 2], jump = cells - 1;
        swj_network *network = new_network(1 + (int)(current_case % 2));
        swj_canal *canal = add_pool(network, 400, 5, cells, 0);
        MUST(swj_canal_set_bed_line(canal, (double[]){0, 200, 400}, (double[]){4.1, 0.1, 0}, 3));
        MUST(swj_canal_set_friction(canal, SWJ_MANNING, 0.015));
        feed(canal, 10, SWJ_STAGE, 1);
        MUST(swj_network_solve_steady(network));
        double *froude = field_of(canal, SWJ_FROUDE);
        while (froude[jump] < 1) jump--;
        free(froude);
        assert_near(cell_of(canal, SWJ_POSITION, jump), jump_below_chute(), 800 / (double)cells);
        assert_rests(network);
    }
}

/* The solver must refuse just those flows in which stepping keeps swinging. */
TEST(junction_models_that_feed_waves) {
    skip_if_shorter_by(50);
    for (current_case = 0; current_case < 20; current_case += case_stride()) {
        int order = 1 + (int)(current_case / 10);
        swj_model model = (swj_model)(current_case % 5);
        bool side = current_case / 5 % 2 == 0;
        bool swings = model == SWJ_EQUAL_MOMENTUM || (model == SWJ_TRIANGLE && side);
        swj_network *network = weber_confluence(order, model, side);
        double swing = 0;
        (void)drift_in(network, 12000);
        for (int k = 0; k < 10; k++) swing = fmax(swing, drift_in(network, 20));
        assert_true((swing > 1e-3) == swings);
        swj_network_destroy(network);

        network = weber_confluence(order, model, side);
        if (swings) {
            assert_no_flow(network, SWJ_ERR_CONVERGENCE, "unstable: canal");
            assert_non_null(strstr(swj_last_error(), "junction 0 can feed waves, so try SWJ_MIX"));
        } else {
            MUST(swj_network_solve_steady(network));
            assert_rests(network);
        }
    }
}

TEST(closed_pools_keep_their_water) {
    for (current_case = 0; current_case < 4; current_case++) {
        swj_network *network = new_network(2);
        swj_canal *a = add_reach(network, 300, 30, 0, 0), *b = add_reach(network, 100, 7, 0, 0);
        bool shut = current_case % 2;
        if (current_case >= 2) MUST(swj_canal_set_friction(a, SWJ_NO_FRICTION, 0));
        join_in_line(network, SWJ_MIXING, a, b);
        add_barrier(b, SWJ_UPSTREAM, SWJ_GATE, 0, shut ? 0 : 0.1);
        double h[30] = {20, 20, 20};
        MUST(swj_canal_set_state(a, h, NULL, 30));
        MUST(swj_network_solve_steady(network));
        assert_everywhere(a, SWJ_DEPTH, shut ? 2 : 1.5, 1e-11);
        assert_everywhere(b, SWJ_DEPTH, shut ? 0 : 1.5, shut ? 0 : 1e-11);
        assert_everywhere(a, SWJ_VELOCITY, 0, 1e-9);
        assert_rests(network);
    }
}

/* What is fed in is drawn out, so only the volume sets the level. */
TEST(a_pool_with_flow_keeps_its_water) {
    swj_network *network = new_network(1);
    swj_canal *canal = add_reach(network, 3000, 40, 0.6, 0);
    MUST(swj_canal_set_level(canal, 2));
    feed(canal, 3, SWJ_INFLOW, -3);
    MUST(swj_network_solve_steady(network));
    assert_near(stored_in(canal) / (3000 * 4 * 1.7), 1, 1e-10);
    assert_everywhere(canal, SWJ_DISCHARGE, 3, 1e-9);
    assert_rests(network);
}

/* Water on a slope runs into the first hollow. It spills into the second only once that is full. */
TEST(hollows_fill_in_turn) {
    const double bed[] = {5, 4, 3, 0, 0, 2, -1, -1, 1, -3};
    for (current_case = 0; current_case < 2; current_case++) {
        swj_network *network = new_network(1);
        swj_canal *canal = add_reach(network, 100, 10, 0, 0);
        double h[10] = {current_case ? 5 : 1};
        MUST(swj_canal_set_bed(canal, bed, 10));
        MUST(swj_canal_set_state(canal, h, NULL, 10));
        MUST(swj_network_solve_steady(network));
        for (size_t i = 0; i < 10; i++) {
            double first = current_case ? 2 : 0.5, second = current_case ? 0.5 : 0;
            double depth = i == 3 || i == 4 ? first : i == 6 || i == 7 ? second : 0;
            assert_near(cell_of(canal, SWJ_DEPTH, i), depth, depth > 0 ? 1e-6 : 0);
        }
        assert_rests(network);
    }
}

/* A dead branch behind a side weir: full if the river tops the crest, and else as it was. */
TEST(side_branch_behind_a_sill) {
    for (current_case = 0; current_case < 6; current_case++) {
        swj_network *network = new_network(1);
        swj_canal *canal[3] = {add_reach(network, 1000, 10, 2, 1),
                               add_reach(network, 1000, 10, 1, 0),
                               add_reach(network, 200, 10, 1, 0.5)};
        double crest = current_case % 3 == 0 ? 2.1 : current_case % 3 == 1 ? 2.3 : 3;
        join_fork(network, SWJ_MIXING, canal, 1.5, 0);
        add_barrier(canal[2], SWJ_UPSTREAM, SWJ_WEIR, crest, 0);
        MUST(swj_canal_set_boundary(canal[0], SWJ_UPSTREAM, SWJ_INFLOW,
                                    uniform_discharge(1.2, 1e-3)));
        MUST(swj_canal_set_boundary(canal[1], SWJ_DOWNSTREAM, SWJ_NORMAL_DEPTH, 1e-3));
        if (current_case >= 3) MUST(swj_canal_set_level(canal[2], 1.5));
        double given = stored_in(canal[2]);
        MUST(swj_network_solve_steady(network));
        if (crest < 2.2)
            assert_everywhere(canal[2], SWJ_LEVEL, 2.245, 0.05);
        else
            assert_near(stored_in(canal[2]), given, 1e-9 * given);
        assert_rests(network);
    }
}

/* Each series is halfway up a ramp. The weir is an ideal broad crest 3 m wide. */
TEST(series_count_with_their_present_values) {
    swj_network *network = new_network(1);
    swj_canal *a = add_reach(network, 500, 10, 1, 0.5), *b = add_reach(network, 500, 10, 0.5, 0);
    const double times[] = {0, 20}, inflow[] = {0, 4}, lateral[] = {0, 2e-3}, lift[] = {0, 1};
    join_in_line(network, SWJ_MIXING, a, b);
    MUST(swj_canal_set_boundary_series(a, SWJ_UPSTREAM, SWJ_INFLOW, times, inflow, 2));
    MUST(swj_canal_set_lateral_series(a, times, lateral, 2));
    MUST(swj_network_set_junction_series(network, 0, times, lift, 2));
    MUST(swj_canal_set_boundary(b, SWJ_DOWNSTREAM, SWJ_FREE_OVERFALL, 0));
    add_barrier(b, SWJ_DOWNSTREAM, SWJ_WEIR, 1, 0);
    MUST(swj_canal_set_setting_series(b, 0, times, lift, 2));
    MUST(swj_network_advance(network, 10));
    uint64_t steps = network_info(network).steps;
    MUST(swj_network_solve_steady(network));
    assert_true(swj_network_time(network) == 10 && network_info(network).steps == steps);
    assert_near(barrier_of(b).discharge, 3, 1e-9);
    assert_near(end_of(a, SWJ_DOWNSTREAM).discharge, 2.5, 1e-9);
    assert_near(cell_of(b, SWJ_HEAD, 9), 1.5 + 1.5 * cbrt(1 / G), 3e-3);
    assert_int_equal(info_of(a).series_count, 2);
    assert_at_most(budget_error(budget_of(network)), 1e-12);
    swj_network_destroy(network);
}

/* A polder, 2 m deep, whose pump starts at 1.5 m and stops at 1 m. */
static swj_canal *add_polder(swj_network *network, double inflow) {
    swj_canal *canal = add_reach(network, 200, 5, 0, 0);
    MUST(swj_canal_set_level(canal, 2));
    feed(canal, inflow, SWJ_STAGE, 5);
    add_barrier(canal, SWJ_DOWNSTREAM, SWJ_PUMP, 0, 1);
    MUST(swj_canal_set_pump_levels(canal, 0, 1.5, 1));
    return canal;
}

TEST(switched_pumps) {
    swj_network *network = new_network(1);
    swj_canal *canal = add_polder(network, 0);
    MUST(swj_network_solve_steady(network));
    assert_everywhere(canal, SWJ_DEPTH, 1, 1e-4);
    assert_false(barrier_of(canal).running);
    assert_rests(network);

    (void)add_polder(network = new_network(1), 0.5);
    assert_no_flow(network, SWJ_ERR_REGIME, "canal 0: structure 0 is a pump that keeps starting");
    (void)add_polder(network = new_network(1), 1.5);
    assert_no_flow(network, SWJ_ERR_REGIME, "fills without end");
}

TEST(no_steady_flow) {
    for (current_case = 0; current_case < 3; current_case++) {
        swj_network *network = new_network(2);
        feed(add_reach(network, 100, 10, 1, 0), 1, SWJ_FREE_OVERFALL, 0);
        feed(add_reach(network, 100, 10, 1, 0), pow(1e-4, (double)current_case), SWJ_WALL, 0);
        MUST(swj_network_advance(network, 30));
        assert_no_flow(network, SWJ_ERR_REGIME, "canal 1: cell");
    }
}

TEST(bad_set_ups) {
    assert_refused(swj_network_solve_steady(NULL), "network is NULL");
    swj_network *network = new_network(1);
    MUST(swj_network_solve_steady(network));
    add_barrier(add_reach(network, 100, 10, 1, 0), SWJ_UPSTREAM, SWJ_WEIR, 1, 0);
    assert_no_flow(network, SWJ_ERR_ARGUMENT, "canal 0: the upstream end has a structure");
}

/* Stepping is the independent way to the same flow. Steep branches are beyond the older models. */
TEST(every_junction_model) {
    for (current_case = 0; current_case < 10; current_case += case_stride()) {
        swj_network *network[2];
        swj_canal *canal[2][3];
        bool steep = current_case >= 5;
        swj_model model = (swj_model)(current_case % 5);
        for (size_t n = 0; n < 2; n++) {
            network[n] = new_network(1);
            for (size_t k = 0; k < 3; k++) {
                canal[n][k] =
                    add_reach(network[n], 100, 5, k ? 0 : 0.1, k ? (steep ? -5 : -0.1) : 0);
                MUST(swj_canal_set_boundary(canal[n][k], k ? SWJ_DOWNSTREAM : SWJ_UPSTREAM,
                                            k ? SWJ_NORMAL_DEPTH : SWJ_INFLOW, k ? 1e-3 : 5));
            }
            join_fork(network[n], model, canal[n], 0.6, -0.4);
        }
        MUST(swj_network_solve_steady(network[0]));
        MUST(swj_network_advance(network[1], 8000));
        for (size_t k = 0; k < 3; k++)
            assert_near(cell_of(canal[0][k], SWJ_DEPTH, 2), cell_of(canal[1][k], SWJ_DEPTH, 2),
                        1e-6);
        assert_rests(network[0]);
        MUST(swj_network_set_strict(network[1], 1));
        if (steep && model != SWJ_MIXING)
            assert_no_flow(network[1], SWJ_ERR_REGIME, "junction 0");
        else
            swj_network_destroy(network[1]);
    }
}

TEST(looped_networks_from_dry) {
    long cases = case_count(12), solved = 0;
    double drift = 0;
    for (current_case = 0; current_case < cases; current_case++) {
        swj_network *network = looped_network((uint64_t)current_case);
        if (swj_network_solve_steady(network) == SWJ_OK) {
            solved++;
            drift = fmax(drift, drift_in(network, 100));
            assert_at_most(drift, 1e-5);
        }
        swj_network_destroy(network);
    }
    (void)shown("largest drift, m", drift);
    assert_at_least(shown("share solved", (double)solved / (double)cases), 0.99);
}

TEST(same_bits_on_every_path) {
    uint64_t first = 0;
    for (swj_simd simd = SWJ_SIMD_PORTABLE; simd <= SWJ_SIMD_AVX512; simd++) {
        swj_network *network = looped_network(3);
        if (swj_network_set_simd(network, simd) == SWJ_OK) {
            MUST(swj_network_solve_steady(network));
            if (simd == SWJ_SIMD_PORTABLE) first = hash_of(network);
            assert_true(hash_of(network) == first);
        }
        swj_network_destroy(network);
    }
}

/* These have every feature, and many have no steady flow. */
TEST(wild_networks_rest_or_stay_as_they_were) {
    long cases = case_count(12), solved = 0;
    for (current_case = 0; current_case < cases; current_case++) {
        swj_network *network = rich_network_of((uint64_t)current_case, 3, 8);
        hold_series(network);
        uint64_t before = hash_of(network);
        (void)feclearexcept(FE_ALL_EXCEPT);
        swj_status status = swj_network_solve_steady(network);
        assert_false(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));
        solved += status == SWJ_OK;
        if (status == SWJ_OK) {
            assert_at_most(budget_error(budget_of(network)), 1e-11);
            assert_at_most(drift_in(network, 3), 1e-5);
        } else {
            assert_true(status == SWJ_ERR_REGIME || status == SWJ_ERR_CONVERGENCE);
            assert_non_null(strstr(swj_last_error(), "canal"));
            assert_true(hash_of(network) == before);
        }
        swj_network_destroy(network);
    }
    assert_at_least((double)solved, 1);
}

RUN_TESTS(UNIT(uniform_flow_from_any_state), UNIT(lake_over_a_chute), UNIT(jump_behind_a_bump),
          UNIT(jump_far_behind_a_jet), UNIT(jump_below_a_chute_on_fine_grids),
          UNIT(junction_models_that_feed_waves), UNIT(closed_pools_keep_their_water),
          UNIT(a_pool_with_flow_keeps_its_water), UNIT(hollows_fill_in_turn),
          UNIT(side_branch_behind_a_sill), UNIT(series_count_with_their_present_values),
          UNIT(switched_pumps), UNIT(no_steady_flow), UNIT(bad_set_ups), UNIT(every_junction_model),
          UNIT(looped_networks_from_dry), UNIT(same_bits_on_every_path),
          UNIT(wild_networks_rest_or_stay_as_they_were))
