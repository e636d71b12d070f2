/* Long steps pass over nothing: pulses, moves of gates, and switches of pumps. */
#include "support/check.h"

#include "support/structures.h"

/* A pond of 1 ha, with 1 m of water and a wall at its upstream end. */
static swj_canal *add_pond(swj_network *network) {
    swj_canal *pond = add_pool(network, 100, 100, 1, 1);
    MUST(swj_canal_set_boundary(pond, SWJ_UPSTREAM, SWJ_WALL, 0));
    MUST(swj_canal_set_boundary(pond, SWJ_DOWNSTREAM, SWJ_WALL, 0));
    return pond;
}

/* After a quiet year, a triangle of 100 s brings 500 m^3: as an inflow, as rain, at a junction, or
 * by a pump. */
TEST(a_pulse_in_any_series_is_met) {
    const double times[] = {3e7, 3e7 + 40, 3e7 + 100}, flows[] = {0, 10, 0}, rates[] = {0, 0.1, 0};
    for (current_case = 0; current_case < 4; current_case++) {
        swj_network *network = implicitly(new_network(1));
        swj_canal *pond = add_pond(network);
        if (current_case == 0)
            MUST(swj_canal_set_boundary_series(pond, SWJ_UPSTREAM, SWJ_INFLOW, times, flows, 3));
        if (current_case == 1) MUST(swj_canal_set_lateral_series(pond, times, rates, 3));
        if (current_case == 2) {
            join_in_line(network, SWJ_MIXING, pond, pond);
            MUST(swj_network_set_junction_series(network, 0, times, flows, 3));
        }
        if (current_case == 3) {
            MUST(swj_canal_set_boundary(pond, SWJ_UPSTREAM, SWJ_RESERVOIR, 0.5));
            MUST(swj_canal_set_setting_series(
                pond, add_structure(pond, SWJ_UPSTREAM, pump_of(0, 0)), times, flows, 3));
        }
        MUST(swj_network_advance(network, 6e7));
        assert_near(swj_network_volume(network), 10500, 1e-6);
        assert_at_most((double)scheme_info(network).steps, 150);
        swj_network_destroy(network);
    }
}

TEST(a_short_surge_at_a_stage_shows_in_the_peaks) {
    const double times[] = {1e7, 1e7 + 1800, 1e7 + 3600}, levels[] = {1, 1.5, 1};
    swj_network *network = implicitly(new_network(1));
    swj_canal *canal = add_reach(network, (struct reach){20, 5, .manning = 0.03, .cells = 2});
    MUST(swj_canal_set_level(canal, 1));
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_WALL, 0));
    MUST(swj_canal_set_boundary_series(canal, SWJ_DOWNSTREAM, SWJ_STAGE, times, levels, 3));
    MUST(swj_network_track_peaks(network, 1));
    MUST(swj_network_advance(network, 2e7));
    double peak[2], when[2];
    MUST(swj_canal_get_peaks(canal, SWJ_LEVEL, peak, when, 2));
    assert_near(peak[0], 1.5, 3e-3);
    assert_near(when[0], times[1], 30);
    swj_network_destroy(network);
}

/* Level-pool routing of the pond through a structure into an overfall, by small midpoint steps. */
static double routed_level(swj_structure s, double seconds) {
    double level = 1, dt = seconds / 1e4;
    for (int i = 0; i < 10000; i++)
        level -= dt * law_one_way(s, level - 0.5 * dt * law_one_way(s, level, -1) / 1e4, -1) / 1e4;
    return level;
}

TEST(a_gate_that_opens_for_ten_minutes_lets_out_its_water) {
    const double times[] = {1e7, 1e7, 1e7 + 600, 1e7 + 600}, openings[] = {0, 0.3, 0.3, 0};
    swj_network *network = implicitly(new_network(1));
    swj_canal *pond = add_pond(network);
    MUST(swj_canal_set_boundary(pond, SWJ_DOWNSTREAM, SWJ_FREE_OVERFALL, 0));
    size_t gate = add_structure(pond, SWJ_DOWNSTREAM, gate_of(0, 2, 0));
    MUST(swj_canal_set_setting_series(pond, gate, times, openings, 4));
    MUST(swj_network_advance(network, 2e7));
    double level = routed_level(gate_of(0, 2, 0.3), 600);
    assert_near(cell_of(pond, SWJ_DEPTH, 0), level, 1e-3);
    assert_near(structure_of(pond, gate).volume, 1e4 * (1 - cell_of(pond, SWJ_DEPTH, 0)), 1e-8);
    assert_int_equal(structure_of(pond, gate).flow, SWJ_NO_FLOW);
    swj_network_destroy(network);
}

/* 0.5 m^3/s fill the pond from 1 to 1.2 m in 4,000 s, and the pump empties it again in 1,000. */
TEST(a_pump_is_switched_at_its_levels) {
    swj_network *network = implicitly(new_network(1));
    swj_canal *pond = add_pond(network);
    MUST(swj_canal_set_lateral_inflow(pond, 0.5 / 100));
    MUST(swj_canal_set_boundary(pond, SWJ_DOWNSTREAM, SWJ_STAGE, 3));
    size_t pump = add_structure(pond, SWJ_DOWNSTREAM, pump_of(0, 2.5));
    MUST(swj_canal_set_pump_levels(pond, pump, 1.2, 1));
    int starts = 0, ran = 0;
    while (swj_network_time(network) < 52000) {
        MUST(swj_network_step(network, INFINITY));
        assert_near(cell_of(pond, SWJ_DEPTH, 0), 1.1, 0.1 + 2e-3);
        swj_structure_info info = structure_of(pond, pump);
        starts += info.running && !ran && swj_network_time(network) < 52000, ran = info.running;
        assert_near(info.discharge, ran ? 2.5 : 0, 1e-12);
    }
    assert_int_equal(starts, 10);
    assert_at_most(budget_error(budget_of(network)), 1e-13);
    swj_network_destroy(network);
}

/* Between two lakes, through a canal that is too wide to matter. */
TEST(structures_keep_their_law) {
    for (current_case = 0; current_case < case_count(200); current_case++) {
        uint64_t seed = (uint64_t)current_case << 20;
        struct site site =
            new_site((enum layout)(current_case % LAYOUTS), 1, (struct reach){10, 1e4, .cells = 2});
        swj_structure s = random_structure(&seed, 0.5, 2);
        double level[2] = {uniform(&seed, 0.6, 2.5), uniform(&seed, 0.6, 2.5)};
        add_structure(site.canal, site.end, s);
        for (swj_end side = SWJ_UPSTREAM; side <= SWJ_DOWNSTREAM; side++) {
            set_side(site, side, level[side]);
            if (site.side[side])
                MUST(swj_canal_set_boundary(site.side[side], side, SWJ_STAGE, level[side]));
        }
        implicitly(site.network);
        MUST(current_case / LAYOUTS % 2 ? swj_network_solve_steady(site.network)
                                        : swj_network_advance(site.network, 1e4));
        double law = law_between(s, (swj_state){level[0], 0}, (swj_state){level[1], 0});
        assert_near(flow_at(site), law, 1e-3 * fabs(law));
        assert_near(structure_of(site.canal, 0).discharge, flow_at(site), 1e-12 * fabs(law));
        swj_network_destroy(site.network);
    }
}

/* A tide gate lets a canal drain at low water, and never lets the sea in. */
TEST(a_flap_lets_nothing_back) {
    const double times[] = {0, 21600}, levels[] = {0.2, 2.2};
    swj_network *network = implicitly(new_network(1));
    swj_canal *canal = add_reach(network, (struct reach){3000, 10, 0.3, 1e-4, 0.03, .cells = 6});
    swj_structure gate = gate_of(0, 4, 1);
    gate.one_way = 1;
    add_structure(canal, SWJ_DOWNSTREAM, gate);
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, 1));
    MUST(swj_canal_set_boundary_series(canal, SWJ_DOWNSTREAM, SWJ_STAGE, times, levels, 2));
    MUST(swj_canal_repeat_boundary_series(canal, SWJ_DOWNSTREAM, 43200));
    MUST(swj_network_advance(network, 10 * 43200));
    assert_at_most(end_of(canal, SWJ_DOWNSTREAM).inflow, 1e-3);
    assert_at_least(end_of(canal, SWJ_DOWNSTREAM).outflow, 9 * 43200);
    swj_network_destroy(network);
}

/* Along the canal, at an end, and at a junction. */
TEST(a_withdrawal_takes_only_what_is_there) {
    for (current_case = 0; current_case < 3; current_case++) {
        swj_network *network = implicitly(new_network(1));
        swj_canal *pond = add_pond(network);
        if (current_case == 0) MUST(swj_canal_set_lateral_inflow(pond, -0.01));
        if (current_case == 1) MUST(swj_canal_set_boundary(pond, SWJ_UPSTREAM, SWJ_INFLOW, -1));
        if (current_case == 2) join_in_line(network, SWJ_MIXING, pond, pond);
        if (current_case == 2) MUST(swj_network_set_junction_inflow(network, 0, -1));
        MUST(swj_network_advance(network, 5000));
        assert_near(swj_network_volume(network), 5000, 1e-6);
        MUST(swj_network_advance(network, 1e6));
        assert_near(swj_network_volume(network), 0, 0.01);
        assert_at_most(budget_error(budget_of(network)), 1e-13);
        swj_network_destroy(network);
    }
}

RUN_TESTS(UNIT(a_pulse_in_any_series_is_met), UNIT(a_short_surge_at_a_stage_shows_in_the_peaks),
          UNIT(a_gate_that_opens_for_ten_minutes_lets_out_its_water),
          UNIT(a_pump_is_switched_at_its_levels), UNIT(structures_keep_their_law),
          UNIT(a_flap_lets_nothing_back), UNIT(a_withdrawal_takes_only_what_is_there))
