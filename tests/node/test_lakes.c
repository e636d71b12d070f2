/* Lakes, rating curves, ponds, and water that enters or leaves at a junction. */
#include "support/check.h"
#include "support/structures.h"

/* A chute 5 m wide, below a lake that stands 2 m over its sill. */
static swj_canal *add_chute(swj_network *network, swj_end top, size_t cells,
                            const swj_section *section) {
    struct reach reach = {100, 5, top ? 495 : 500, top ? -0.05 : 0.05, 0.015, cells, section};
    swj_canal *chute = add_reach(network, reach);
    MUST(swj_canal_set_boundary(chute, top, SWJ_RESERVOIR, 502));
    MUST(swj_canal_set_boundary(chute, (swj_end)!top, SWJ_FREE_OVERFALL, 0));
    return chute;
}

/* Critical depth is 2/3 of the head in a rectangle, and 4/5 of it in a triangle. */
TEST(a_lake_gives_a_chute_what_its_head_allows) {
    skip_if_shorter_by(50);
    swj_section *triangle = new_trapezoid(0, 2, 2);
    const double critical[] = {5 * sqrt(G) * pow(4.0 / 3, 1.5), 2 * 1.6 * 1.6 * sqrt(G * 0.8)};
    const size_t cells[] = {1, 5, 50};
    for (current_case = 0; current_case < 24; current_case++) {
        swj_network *network = new_network(1 + (int)(current_case / 12));
        swj_end top = (swj_end)(current_case % 2);
        size_t shape = (size_t)current_case / 2 % 2;
        swj_canal *chute =
            add_chute(network, top, cells[current_case / 4 % 3], shape ? triangle : NULL);
        MUST(swj_network_advance(network, 300));
        assert_near(fabs(end_of(chute, (swj_end)!top).discharge), critical[shape], 1e-6);
        assert_at_most(budget_error(budget_of(network)), 1e-11);
        swj_network_destroy(network);
    }
    assert_near(critical[0], 24.1, 0.02);
    swj_section_destroy(triangle);
}

/* The integral of h^1.5 over a ramp from 0 is 2/5 of its peak times its length. */
TEST(a_lake_follows_its_series) {
    const double times[] = {0, 100, 500}, levels[] = {499.5, 500, 502};
    swj_network *network = new_network(2);
    swj_canal *chute = add_chute(network, SWJ_UPSTREAM, 20, NULL);
    MUST(swj_canal_set_boundary_series(chute, SWJ_UPSTREAM, SWJ_RESERVOIR, times, levels, 3));
    MUST(swj_network_advance(network, 500));
    double volume = 0.4 * 400 * 5 * sqrt(G) * pow(4.0 / 3, 1.5);
    assert_near(budget_of(network).inflow, volume, 1e-4 * volume);
    swj_network_destroy(network);
}

/* Water keeps the head of the lake that it leaves, and meets the level of the one that it enters.
 */
TEST(two_lakes_drive_the_flow_of_bernoulli) {
    for (swj_end high = SWJ_UPSTREAM; high <= SWJ_DOWNSTREAM; high++) {
        swj_network *network = new_network(2);
        swj_canal *canal = add_pool(network, 20, 3, 4, 1.8);
        MUST(swj_canal_set_boundary(canal, high, SWJ_RESERVOIR, 2));
        MUST(swj_canal_set_boundary(canal, (swj_end)!high, SWJ_RESERVOIR, 1.8));
        MUST(swj_network_advance(network, 500));
        assert_near(end_of(canal, high).discharge, (high ? -3 : 3) * 1.8 * sqrt(2 * G * 0.2), 1e-9);
        swj_network_destroy(network);
    }
}

/* Within the points, past them, on a level stretch, and where the canal cannot deliver. */
TEST(a_rating_curve_sets_the_level_of_its_outflow) {
    const double level[] = {101, 101.5, 101.7, 102}, flow[] = {0, 1, 1, 2.5};
    const double inflow[] = {0.5, 1.5, 4}, expected[] = {101.25, 101.8, 102.3};
    swj_section *section = new_trapezoid(2, 1, 1);
    for (current_case = 0; current_case < 12; current_case++) {
        swj_network *network = new_network(2);
        swj_end outlet = (swj_end)(current_case % 2);
        struct reach reach = {30, 3, 100, 0, 0, 3, current_case < 6 ? section : NULL};
        swj_canal *canal = add_reach(network, reach);
        MUST(swj_canal_set_boundary(canal, (swj_end)!outlet, SWJ_INFLOW,
                                    inflow[current_case / 2 % 3]));
        MUST(swj_canal_set_rating_curve(canal, outlet, level, flow, 4));
        MUST(swj_network_advance(network, 2000));
        assert_near(cell_of(canal, SWJ_LEVEL, 1), expected[current_case / 2 % 3], 1e-7);
        assert_int_equal(end_of(canal, outlet).kind, SWJ_RATING_CURVE);
        swj_network_destroy(network);
    }
    swj_section_destroy(section);
}

TEST(a_rating_curve_takes_no_more_than_an_overfall) {
    const double level[] = {5, 6}, flow[] = {100, 200};
    swj_network *network = new_network(1);
    swj_canal *canal = add_pool(network, 100, 2, 10, 1);
    MUST(swj_canal_set_rating_curve(canal, SWJ_DOWNSTREAM, level, flow, 2));
    assert_near(end_of(canal, SWJ_DOWNSTREAM).discharge, 2 * 8.0 / 27 * sqrt(G), 1e-12);
    swj_network_destroy(network);
}

static double flood_at(double t) { return 10 * fmax(fmin(t / 3600, (10800 - t) / 7200), 0); }

/* The pond is 100 m long, 200 m wide at its bed, and has banks of 1:3. Its weir is 4 m wide. */
static double pond_rise(double t, double h) {
    return (flood_at(t) - 4 * sqrt(G) * pow(fmax(h - 2, 0) * 2 / 3, 1.5)) / (100 * (200 + 6 * h));
}

TEST(a_pond_of_one_cell_is_a_level_pool) {
    const double times[] = {0, 3600, 10800}, flood[] = {0, 10, 0};
    swj_section *basin = new_trapezoid(200, 3, 3);
    double worst = 0;
    for (int order = 1; order <= 2; order++) {
        struct site site = new_site(AT_OUTLET, order, (struct reach){100, 1, 0, 0, 0, 1, basin});
        set_side(site, SWJ_UPSTREAM, 2);
        add_structure(site.canal, site.end, weir_of(2, 4));
        MUST(swj_canal_set_boundary(site.canal, SWJ_DOWNSTREAM, SWJ_FREE_OVERFALL, 0));
        MUST(swj_canal_set_boundary_series(site.canal, SWJ_UPSTREAM, SWJ_INFLOW, times, flood, 3));
        double h = 2;
        for (int t = 0; t < 20000; t++) {
            h += pond_rise(t + 0.5, h + 0.5 * pond_rise(t, h));
            if ((t + 1) % 500) continue;
            MUST(swj_network_advance(site.network, t + 1));
            worst = fmax(worst, fabs(cell_of(site.canal, SWJ_LEVEL, 0) - h));
        }
        swj_network_destroy(site.network);
    }
    assert_at_most(shown("departure from level-pool routing, m", worst), 2e-3);
    swj_section_destroy(basin);
}

/* Three closed canals of 300 m^2 each. */
static swj_network *closed_fork(swj_model model, double depth, swj_canal *canal[3]) {
    swj_network *network = new_network(2);
    for (size_t k = 0; k < 3; k++) {
        canal[k] = add_pool(network, 100, 3, 5, depth);
        MUST(swj_canal_set_friction(canal[k], SWJ_MANNING, 0.03));
        MUST(swj_canal_set_boundary(canal[k], k ? SWJ_DOWNSTREAM : SWJ_UPSTREAM, SWJ_WALL, 0));
    }
    join_fork(network, model, canal, PI / 3, -PI / 3);
    return network;
}

static swj_inflow_info inflow_at(const swj_network *network) {
    swj_inflow_info info;
    MUST(swj_network_get_junction_inflow(network, 0, &info));
    return info;
}

TEST(a_junction_takes_and_gives_the_integral_of_its_series) {
    const double times[] = {0, 100, 200, 300}, flows[] = {0, 1, 0, -1};
    for (current_case = 0; current_case < 10; current_case++) {
        swj_canal *canal[3];
        swj_network *network = closed_fork((swj_model)(current_case % 5), 1, canal);
        MUST(swj_network_set_strict(network, 1));
        if (current_case >= 5) add_structure(canal[1], SWJ_UPSTREAM, gate_of(0, 1, 0.2));
        MUST(swj_network_set_junction_series(network, 0, times, flows, 4));
        MUST(swj_network_advance(network, 330));
        swj_budget budget = budget_of(network);
        assert_near(budget.lateral_inflow, 100, 1e-11);
        assert_near(budget.lateral_outflow, 80, 1e-11);
        assert_near(budget.stored, 920, 1e-10);
        assert_true(inflow_at(network).inflow == budget.lateral_inflow);
        assert_true(inflow_at(network).value == -1);
        swj_network_destroy(network);
    }
}

TEST(a_junction_fills_dry_canals_and_withdraws_only_what_is_there) {
    for (current_case = 0; current_case < 8; current_case += case_stride()) {
        swj_canal *canal[3];
        swj_network *network = closed_fork((swj_model)(current_case % 5), 0, canal);
        for (long k = 0; k < 3 && k < current_case - 4; k++)
            add_structure(canal[k], k ? SWJ_UPSTREAM : SWJ_DOWNSTREAM, weir_of(0, 3));
        MUST(swj_network_set_junction_inflow(network, 0, 1));
        MUST(swj_network_advance(network, 450));
        for (size_t k = 0; k < 3; k++) assert_near(cell_of(canal[k], SWJ_DEPTH, 2), 0.5, 0.03);
        MUST(swj_network_set_junction_inflow(network, 0, -50));
        MUST(swj_network_advance(network, 1e5));
        assert_near(inflow_at(network).inflow, 450, 1e-10);
        assert_near(inflow_at(network).outflow, 449.5, 0.5);
        assert_at_most(budget_error(budget_of(network)), 1e-11);
        swj_network_destroy(network);
    }
}

TEST(nothing_enters_a_junction_whose_ways_out_are_shut) {
    swj_canal *canal[3];
    swj_network *network = closed_fork(SWJ_MIXING, 1, canal);
    add_structure(canal[0], SWJ_DOWNSTREAM, pump_of(0, 1));
    for (size_t k = 1; k < 3; k++) add_structure(canal[k], SWJ_UPSTREAM, gate_of(0, 1, 0));
    MUST(swj_network_set_junction_inflow(network, 0, 1));
    MUST(swj_network_advance(network, 100));
    assert_true(inflow_at(network).inflow == 0 && structure_of(canal[0], 0).volume == 0);
    assert_at_most(largest_of(canal[0], SWJ_VELOCITY), 1e-12);
    swj_network_destroy(network);
}

/* It brings no momentum, so in a smooth, level canal the flux of momentum runs on unchanged. */
TEST(an_inflow_between_two_canals_in_line_adds_up) {
    struct site site = new_site(BEFORE_JUNCTION, 2, (struct reach){20, 1, 0, .cells = 4});
    MUST(swj_canal_set_boundary(site.side[0], SWJ_UPSTREAM, SWJ_INFLOW, 0.5));
    MUST(swj_canal_set_boundary(site.side[1], SWJ_DOWNSTREAM, SWJ_RESERVOIR, 1));
    MUST(swj_network_set_junction_inflow(site.network, 0, 0.3));
    MUST(swj_network_advance(site.network, 2000));
    double h = cell_of(site.side[0], SWJ_DEPTH, 0);
    assert_near(end_of(site.side[1], SWJ_DOWNSTREAM).discharge, 0.8, 1e-8);
    assert_near(0.25 / h + 0.5 * G * h * h, 0.64 + 0.5 * G, 0.1);
    swj_network_destroy(site.network);
}

static bool may_be_a_cut(const swj_network *network, swj_end_info end) {
    if (!end.joined)
        return end.kind == SWJ_OPEN || end.kind == SWJ_NON_REFLECTING || end.kind == SWJ_COUPLED;
    swj_junction_info junction;
    MUST(swj_network_get_junction_info(network, end.junction, &junction));
    return junction.count == 2 && junction.model == SWJ_MIXING;
}

TEST(before_the_first_step_an_end_reports_its_present_flow) {
    for (current_case = 0; current_case < case_count(200); current_case++) {
        swj_network *network = random_network_of((uint64_t)current_case, 4, 6);
        double before[8];
        for (size_t i = 0; i < 8; i++)
            before[i] = end_of(swj_network_canal(network, i / 2), (swj_end)(i % 2)).discharge;
        MUST(swj_network_step(network, 1e-9));
        for (size_t i = 0; i < 8; i++) {
            swj_end_info after = end_of(swj_network_canal(network, i / 2), (swj_end)(i % 2));
            if (!may_be_a_cut(network, after)) assert_near(after.discharge, before[i], 1e-6);
        }
        swj_network_destroy(network);
    }
}

TEST(so_does_an_end_that_the_scheme_runs_through) {
    struct site site = new_site(BEFORE_JUNCTION, 1, (struct reach){20, 2, 0, .cells = 1});
    set_side(site, SWJ_UPSTREAM, 1); /* a dam break */
    assert_near(end_of(site.side[1], SWJ_UPSTREAM).discharge, 2 * 8.0 / 27 * sqrt(G), 1e-14);
    for (swj_end k = SWJ_UPSTREAM; k <= SWJ_DOWNSTREAM; k++) {
        MUST(swj_canal_set_state(site.side[k], &(double){1.5}, &(double){-1}, 1));
        MUST(swj_canal_set_boundary(site.side[k], k, k ? SWJ_OPEN : SWJ_NON_REFLECTING, 0));
    }
    for (size_t i = 0; i < 4; i++)
        assert_near(end_of(site.side[i / 2], (swj_end)(i % 2)).discharge, -3, 1e-14);
    swj_network_destroy(site.network);
}

RUN_TESTS(UNIT(a_lake_gives_a_chute_what_its_head_allows), UNIT(a_lake_follows_its_series),
          UNIT(two_lakes_drive_the_flow_of_bernoulli),
          UNIT(a_rating_curve_sets_the_level_of_its_outflow),
          UNIT(a_rating_curve_takes_no_more_than_an_overfall),
          UNIT(a_pond_of_one_cell_is_a_level_pool),
          UNIT(a_junction_takes_and_gives_the_integral_of_its_series),
          UNIT(a_junction_fills_dry_canals_and_withdraws_only_what_is_there),
          UNIT(nothing_enters_a_junction_whose_ways_out_are_shut),
          UNIT(an_inflow_between_two_canals_in_line_adds_up),
          UNIT(before_the_first_step_an_end_reports_its_present_flow),
          UNIT(so_does_an_end_that_the_scheme_runs_through))
