/* The public calls under the implicit scheme: settings, refusals, counters and checkpoints. */
#include "support/check.h"

#include "support/checkpoint.h"
#include "support/flood.h"
#include "support/rich.h"

TEST(settings_are_checked_and_read_back) {
    swj_network *network = new_network(1);
    swj_scheme_info info = scheme_info(network);
    assert_int_equal(info.scheme, SWJ_EXPLICIT);
    assert_near(info.tolerance, 0.003, 0);
    assert_refused(swj_network_set_scheme(NULL, SWJ_IMPLICIT), "network is NULL");
    assert_refused(swj_network_set_scheme(network, (swj_scheme)2), "is no swj_scheme");
    assert_refused(swj_network_set_tolerance(NULL, 1), "network is NULL");
    assert_refused(swj_network_set_tolerance(network, 0), "tolerance");
    assert_refused(swj_network_set_tolerance(network, NAN), "tolerance");
    assert_refused(swj_network_get_scheme_info(network, NULL), "out is NULL");
    MUST(swj_network_set_gravity(implicitly(network), 32.174));
    assert_near(scheme_info(network).tolerance, 0.003 / 0.3048, 1e-5);
    MUST(swj_network_set_tolerance(network, 0.5));
    assert_near(scheme_info(network).tolerance, 0.5, 0);
    assert_int_equal(scheme_info(network).scheme, SWJ_IMPLICIT);
    MUST(swj_network_advance(network, 10));
    swj_network_destroy(network);
}

TEST(what_the_scheme_cannot_honour_is_refused_by_name) {
    const char *const words[] = {"canal 0: the upstream end is SWJ_COUPLED", "inflow depth",
                                 "no friction"};
    for (current_case = 0; current_case < 3; current_case++) {
        swj_network *network = implicitly(new_network(1));
        swj_canal *canal = add_pool(network, 100, 2, 10, 1);
        const swj_halo halo = {{1, 1}, {0, 0}, {0, 0}};
        MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM,
                                    current_case == 2 ? SWJ_NORMAL_DEPTH : SWJ_INFLOW, 1));
        if (current_case == 0) MUST(swj_canal_set_halo(canal, SWJ_UPSTREAM, &halo));
        if (current_case == 1) MUST(swj_canal_set_inflow_depth(canal, SWJ_UPSTREAM, 0.1));
        assert_refused(swj_network_step(network, 1), words[current_case]);
        assert_refused(swj_network_solve_steady(network), words[current_case]);
        swj_warning warning;
        size_t count = 0;
        MUST(swj_network_check(network, &warning, 1, &count));
        assert_int_equal(warning.kind, SWJ_WARN_IMPOSSIBLE_END);
        MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_WALL, 0));
        MUST(swj_network_step(network, 1));
        swj_network_destroy(network);
    }
}

/* Water runs from one canal into two dry ones, which the paper's model cannot describe. */
TEST(a_model_without_a_solution_falls_back_or_fails) {
    swj_network *network = implicitly(new_network(1));
    swj_canal *canal[3] = {add_pool(network, 50, 2, 5, 1), add_pool(network, 50, 2, 5, 0),
                           add_pool(network, 50, 2, 5, 0)};
    join_fork(network, SWJ_TRIANGLE, canal, 0.5, -0.5);
    MUST(swj_network_set_strict(network, 1));
    uint64_t before = hash_of(network);
    assert_fails(swj_network_step(network, 1), SWJ_ERR_REGIME, "junction 0");
    assert_int_equal(hash_of(network), before);
    MUST(swj_network_set_strict(network, 0));
    MUST(swj_network_step(network, 1));
    swj_junction_info info;
    swj_junction_report report;
    swj_state face[3];
    MUST(swj_network_get_junction_info(network, 0, &info));
    MUST(swj_network_get_faces(network, 0, face, 3, &report));
    assert_int_equal(info.fallbacks, 1);
    assert_int_equal(report.model, SWJ_MIXING);
    swj_network_destroy(network);
}

TEST(a_run_that_cannot_go_on_says_where) {
    swj_network *network = implicitly(new_network(1));
    swj_canal *canal = add_pool(network, 1, 1, 1, 1);
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_WALL, 0));
    MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_WALL, 0));
    MUST(swj_canal_set_lateral_inflow(canal, 1000));
    assert_fails(swj_network_advance(network, 2000), SWJ_ERR_REGIME, "canal 0: cell 0");
    assert_at_most(budget_error(budget_of(network)), 1e-12);
    assert_fails(swj_network_advance(network, 1e15), SWJ_ERR_CONVERGENCE, "1e10 steps");
    swj_network_destroy(network);
}

static int count_call(void *calls, double time, double end_time) {
    (void)time, (void)end_time;
    return ++*(uint64_t *)calls == 1000;
}

TEST(steps_are_as_announced_and_counted) {
    swj_network *network = implicitly(new_flood((struct flood){7, .cells = 4}));
    swj_canal *canal = NULL;
    size_t cell = 0;
    MUST(swj_network_limiting_cell(network, &canal, &cell));
    assert_null(canal);
    while (swj_network_time(network) < 4 * HOUR) {
        double dt, start = swj_network_time(network);
        uint64_t rejections = scheme_info(network).rejections;
        MUST(swj_network_stable_step(network, &dt));
        MUST(swj_network_step(network, 1000));
        bool rejected = scheme_info(network).rejections > rejections;
        assert_near(swj_network_time(network) - start, fmin(dt, 1000), rejected ? dt : 1e-9);
    }
    MUST(swj_network_limiting_cell(network, &canal, &cell));
    assert_non_null(canal);
    assert_in_range(cell, 0, 3);
    uint64_t calls = scheme_info(network).steps;
    MUST(swj_network_set_progress(network, count_call, &calls));
    MUST(swj_network_advance(network, 8 * HOUR));
    assert_near(swj_network_time(network), 8 * HOUR, 0);
    swj_scheme_info info = scheme_info(network);
    assert_int_equal(info.steps, calls);
    assert_in_range(info.iterations, 2 * info.steps, 5 * info.steps);
    swj_network_destroy(network);
}

/* Its outflow stays within 1% of a run that keeps to one scheme. */
TEST(the_scheme_can_change_between_steps) {
    const struct flood flood = {7, 10, .banks = 1};
    swj_network *network = new_flood(flood), *reference = new_flood(flood);
    for (int k = 1; k <= 12; k++) {
        double volume = swj_network_volume(network);
        MUST(swj_network_set_scheme(network, (swj_scheme)(k % 2)));
        assert_near(swj_network_volume(network), volume, 0);
        MUST(swj_network_advance(network, k * HOUR / 2));
        MUST(swj_network_advance(reference, k * HOUR / 2));
        assert_near(end_of(flood_outlet(network), SWJ_DOWNSTREAM).discharge /
                        end_of(flood_outlet(reference), SWJ_DOWNSTREAM).discharge,
                    1, 0.01);
    }
    assert_at_most(budget_error(budget_of(network)), 1e-13);
    swj_network_destroy(network), swj_network_destroy(reference);
}

TEST(a_network_can_grow_between_steps) {
    swj_network *network = implicitly(new_network(1));
    swj_canal *last = add_pool(network, 100, 2, 3, 2);
    MUST(swj_canal_set_boundary(last, SWJ_UPSTREAM, SWJ_WALL, 0));
    for (int k = 2; k <= 40; k++) {
        swj_canal *next = add_pool(network, 100, 2, 30, 1);
        MUST(swj_canal_set_friction(next, SWJ_MANNING, 0.05));
        MUST(swj_canal_set_boundary(next, SWJ_DOWNSTREAM, SWJ_WALL, 0));
        join_in_line(network, SWJ_MIXING, last, next);
        MUST(swj_network_step(network, 1));
        last = next;
    }
    MUST(swj_network_solve_steady(network));
    assert_near(cell_of(last, SWJ_DEPTH, 29), 41.0 / 40, 1e-9);
    swj_network_destroy(network);
}

TEST(a_checkpoint_goes_on_with_the_same_bits) {
    for (current_case = 0; current_case < 1 + case_count(10); current_case++) {
        swj_network *network =
                        made_implicit(current_case ? rich_network((uint64_t)current_case << 20)
                                                   : full_sample_network()),
                    *loaded = NULL;
        if (current_case % 2) MUST(swj_network_set_tolerance(network, 0.01));
        for (int k = 0; k < current_case; k++) MUST(swj_network_step(network, 0.5));
        size_t size = 0;
        unsigned char *bytes = saved(network, &size);
        MUST(swj_network_load(bytes, size, &loaded));
        for (int k = 0; k < 20; k++) {
            assert_int_equal(hash_of(loaded), hash_of(network));
            MUST(swj_network_step(network, 0.5));
            MUST(swj_network_step(loaded, 0.5));
        }
        free(bytes);
        swj_network_destroy(network), swj_network_destroy(loaded);
    }
}

TEST(the_shortest_step_is_taken) {
    swj_network *network = implicitly(new_network(2));
    swj_canal *canal = add_dam(network, 100, 2, 10, (swj_state){2, 1}, (swj_state){1, 0});
    MUST(swj_network_step(network, 5e-324));
    assert_near(swj_network_time(network), 5e-324, 0);
    assert_near(cell_of(canal, SWJ_DEPTH, 4), 2, 1e-12);
    MUST(swj_network_advance(network, 5));
    assert_at_most(budget_error(budget_of(network)), 1e-12);
    swj_network_destroy(network);
}

RUN_TESTS(UNIT(the_shortest_step_is_taken), UNIT(settings_are_checked_and_read_back),
          UNIT(what_the_scheme_cannot_honour_is_refused_by_name),
          UNIT(a_model_without_a_solution_falls_back_or_fails),
          UNIT(a_run_that_cannot_go_on_says_where), UNIT(steps_are_as_announced_and_counted),
          UNIT(the_scheme_can_change_between_steps), UNIT(a_network_can_grow_between_steps),
          UNIT(a_checkpoint_goes_on_with_the_same_bits))
