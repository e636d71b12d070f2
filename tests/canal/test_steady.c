/* Beds and friction: still water, uniform flow and MacDonald's flows. */
#include "support/check.h"

#include "support/random.h"
#include "support/steady.h"

static swj_canal *add_rough_lake(uint64_t *seed, swj_network *network, bool wet_ends) {
    size_t cells = 1 + one_of(seed, 25);
    swj_canal *canal = add_pool(network, 2 * (double)cells, uniform(seed, 1, 2), cells, 0);
    double bed[25];
    for (size_t i = 0; i < cells; i++) {
        bool near_end = i < 3 || i + 3 >= cells;
        bed[i] = 250 + uniform(seed, 0, wet_ends && near_end ? 0.5 : 1.5);
    }
    MUST(swj_canal_set_bed(canal, bed, cells));
    fill_to_level(canal, 251);
    if (chance(seed, 0.5)) MUST(swj_canal_set_friction(canal, SWJ_MANNING, 0.02));
    return canal;
}

TEST(still_water_over_rough_partly_dry_beds_stays_still) {
    const swj_boundary kinds[] = {SWJ_OPEN, SWJ_WALL, SWJ_STAGE, SWJ_NON_REFLECTING};
    uint64_t seed = 1;
    for (current_case = 0; current_case < case_count(400); current_case++) {
        swj_network *network = new_network(1 + (int)current_case % 2);
        bool wet_ends = chance(&seed, 0.5);
        swj_canal *canal[4];
        for (size_t k = 0; k < 4; k++) canal[k] = add_rough_lake(&seed, network, wet_ends);
        MUST(swj_network_set_strict(network, wet_ends));
        join_fork(network, (swj_model)(current_case % 5), canal, 0.8, -0.6);
        join_in_line(network, (swj_model)(current_case % 5), canal[2], canal[3]);
        MUST(swj_canal_set_boundary(canal[0], SWJ_UPSTREAM, kinds[one_of(&seed, 4)], 251));
        MUST(swj_canal_set_boundary(canal[1], SWJ_DOWNSTREAM, kinds[one_of(&seed, 4)], 251));
        MUST(swj_canal_set_boundary(canal[3], SWJ_DOWNSTREAM, kinds[one_of(&seed, 4)], 251));
        MUST(swj_network_advance(network, 200));
        for (size_t k = 0; k < 4; k++) assert_at_most(largest_of(canal[k], SWJ_DISCHARGE), 1e-10);
        swj_network_destroy(network);
    }
}

struct uniform_flow {
    double width, coefficient, slope, discharge, dx;
    swj_friction law;
};

static double normal_depth(struct uniform_flow f) {
    double low = 0, high = 100;
    for (int i = 0; i < 100; i++) {
        double h = (low + high) / 2, radius = f.width * h / (f.width + 2 * h);
        double chezy = f.law == SWJ_MANNING ? pow(radius, 1.0 / 6) / f.coefficient
                       : f.law == SWJ_CHEZY ? f.coefficient
                                            : sqrt(8 * G / f.coefficient);
        *(f.width * h * chezy * sqrt(radius * f.slope) > f.discharge ? &high : &low) = h;
    }
    return low;
}

static swj_canal *add_reach(swj_network *network, struct uniform_flow f, size_t first,
                            size_t cells) {
    swj_canal *canal =
        add_pool(network, f.dx * (double)cells, f.width, cells, 0.7 * normal_depth(f));
    set_slope(canal, 100 - f.slope * f.dx * (double)first, f.slope);
    MUST(swj_canal_set_friction(canal, f.law, f.coefficient));
    return canal;
}

/* Two reaches, from still-standing water to uniform flow. */
static void assert_uniform(struct uniform_flow f, int order, size_t cells, swj_model model) {
    swj_network *network = new_network(order);
    swj_canal *reach[2] = {add_reach(network, f, 0, cells), add_reach(network, f, cells, cells)};
    join_in_line(network, model, reach[0], reach[1]);
    MUST(swj_canal_set_boundary(reach[0], SWJ_UPSTREAM, SWJ_INFLOW, f.discharge));
    MUST(swj_canal_set_boundary(reach[1], SWJ_DOWNSTREAM, SWJ_NORMAL_DEPTH, f.slope));
    double depth = normal_depth(f),
           passage = 2 * (double)cells * f.dx * depth * f.width / f.discharge;
    MUST(swj_network_advance(network, 40 * passage + 2000));
    for (size_t i = 0; i < 2 * cells; i++) {
        assert_near(cell_of(reach[i / cells], SWJ_DEPTH, i % cells) / depth, 1, 1e-6);
        assert_near(cell_of(reach[i / cells], SWJ_DISCHARGE, i % cells) / f.discharge, 1, 1e-6);
    }
    assert_near(end_of(reach[0], SWJ_DOWNSTREAM).bed, 100 - f.slope * f.dx * (double)cells, 1e-12);
    swj_network_destroy(network);
}

TEST(uniform_flow_has_its_normal_depth_in_every_cell) {
    skip_if_shorter_by(50);
    const struct uniform_flow flows[] = {{20, 0.03, 1e-5, 5.927, 100, SWJ_MANNING},
                                         {1, 0.03, 0.01, 0.02, 20, SWJ_MANNING},
                                         {3, 45, 1e-3, 4, 25, SWJ_CHEZY},
                                         {2, 0.06, 2e-3, 1, 10, SWJ_DARCY_WEISBACH}};
    assert_near(normal_depth(flows[0]), 2, 5e-4);
    assert_near(normal_depth(flows[1]), 0.0481806, 5e-8);
    for (current_case = 0; current_case < 40; current_case += case_stride())
        assert_uniform(flows[current_case % 4], 1 + (int)current_case / 20, 10,
                       (swj_model)(current_case % 5));
    for (current_case = 100; current_case < 108; current_case++)
        assert_uniform(flows[current_case % 4], 1 + (int)(current_case - 100) / 4, 2, SWJ_MIXING);
}

/* u = u0 / (1 + k u0 t), in a ring, however short the time scale of the friction. */
TEST(friction_slows_water_without_ever_turning_it) {
    for (current_case = 0; current_case < 16; current_case++) {
        double h = pow(10, -(double)(current_case % 8)),
               k = G * 0.03 * 0.03 * pow(1 / h + 2, 4.0 / 3);
        swj_network *network = new_network(1 + (int)current_case / 8);
        swj_canal *ring = add_dam(network, 40, 1, 4, (swj_state){h, 1}, (swj_state){h, 1});
        join_in_line(network, SWJ_MIXING, ring, ring);
        MUST(swj_canal_set_friction(ring, SWJ_MANNING, 0.03));
        for (double last = 1; swj_network_time(network) < 100;) {
            MUST(swj_network_step(network, 2));
            double u = cell_of(ring, SWJ_VELOCITY, 0);
            assert_true(u > 0 && u < last);
            last = u;
        }
        double exact = 1 / (1 + k * swj_network_time(network));
        assert_near(cell_of(ring, SWJ_VELOCITY, 0) / exact, 1, h == 1 ? 1e-3 : 0.3);
        swj_network_destroy(network);
    }
}

TEST(mannings_n_in_feet_gives_the_same_flow) {
    const double foot = 0.3048;
    double depth[2];
    for (int feet = 0; feet < 2; feet++) {
        double unit = feet ? foot : 1;
        swj_network *network = new_network(2);
        swj_canal *canal = add_pool(network, 500 / unit, 3 / unit, 20, 1 / unit);
        set_slope(canal, 0, 1e-3);
        MUST(swj_network_set_gravity(network, G / unit));
        MUST(swj_canal_set_friction(canal, SWJ_MANNING, feet ? 0.02 / 1.486 : 0.02));
        MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, 2 / pow(unit, 3)));
        MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_FREE_OVERFALL, 0));
        MUST(swj_network_advance(network, 3000));
        depth[feet] = unit * cell_of(canal, SWJ_DEPTH, 5);
        swj_network_destroy(network);
    }
    assert_near(depth[1] / depth[0], 1, 1e-4);
}

TEST(macdonalds_flows_are_reached_from_still_water) {
    skip_if_shorter_by(2);
    assert_at_most(shown("jump, mean error", steady_error(JUMPING_FLOW, 2, 100)), 4e-3);
    assert_at_most(shown("rain, mean error", steady_error(RAINY_FLOW, 2, 200)), 5e-4);
    assert_at_least(log2(steady_error(RAINY_FLOW, 2, 100) / steady_error(RAINY_FLOW, 2, 200)), 1.9);
    assert_at_least(log2(steady_error(RAINY_FLOW, 1, 100) / steady_error(RAINY_FLOW, 1, 200)), 0.9);
}

/* The depth falls by 6 mm a cell near critical depth, and every cell must be right to a tenth of
 * that. The control itself is put at the centre of a cell, so the two next to it are right to half
 * a cell. */
TEST(flow_passes_smoothly_through_critical_depth) {
    swj_network *network = new_network(2);
    swj_canal *canal = reach_steady(network, JUMPING_FLOW, 100);
    for (size_t i = 0; i < 60; i++) {
        assert_near(cell_of(canal, SWJ_DEPTH, i), jumping_depth((double)i + 0.5, false),
                    i < 38 || i > 41 ? 6e-4 : 3.2e-3);
        assert_near(cell_of(canal, SWJ_DISCHARGE, i) / VERY_WIDE, 2, 1e-8);
    }
    swj_network_destroy(network);
}

/* Critical flow on a crest sets the head upstream, so the bed must not overshoot at its corners. */
TEST(a_broad_crest_holds_the_head_of_critical_flow) {
    for (current_case = 0; current_case < 9; current_case += case_stride()) {
        const double crest[] = {0.2, 0.5, 0.8}, ramp[] = {2, 4, 8}, q = 1.5;
        double z = crest[current_case % 3], cells = ramp[current_case / 3], bed[60];
        for (size_t i = 0; i < 60; i++)
            bed[i] = z * fmax(fmin(1, fmin((double)i - 19, 40 + cells - (double)i) / cells), 0);
        swj_network *network = new_network(2);
        swj_canal *canal = add_pool(network, 60, 1, 60, 0);
        MUST(swj_canal_set_bed(canal, bed, 60));
        MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, q));
        MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_FREE_OVERFALL, 0));
        MUST(swj_network_advance(network, 600));
        double h = cell_of(canal, SWJ_DEPTH, 3), head = h + q * q / (2 * G * h * h) - z;
        assert_near(head / (1.5 * cbrt(q * q / G)), 1, 0.005);
        swj_network_destroy(network);
    }
}

static double head_spread(const swj_canal *canal) {
    double *head = field_of(canal, SWJ_HEAD), low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < info_of(canal).cells; i++)
        low = fmin(low, head[i]), high = fmax(high, head[i]);
    free(head);
    return high - low;
}

/* Up a sheer step to critical depth, or over a drowned sill with a kink; then with the steps cut.
 */
TEST(frictionless_flow_keeps_its_head_over_a_sheer_step_and_settles) {
    for (current_case = 0; current_case < 12; current_case += case_stride()) {
        const double steps[] = {0.2, 0.8, 3}, q = 1.5, critical = 1.5 * cbrt(q * q / G);
        double z = steps[current_case % 3], bed[12];
        bool drowned = current_case % 6 > 2;
        for (size_t i = 0; i < 12; i++)
            bed[i] = i < 4 ? 0 : i < 7 || !drowned ? z : fmax(z - 0.3 * z * (double)(i - 6), 0);
        swj_network *network = new_network(1 + (int)current_case / 6);
        swj_canal *canal = add_pool(network, 12, 1, 12, 0);
        MUST(swj_canal_set_bed(canal, bed, 12));
        MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, q));
        MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_STAGE, z + (drowned ? 1.2 : 0.7)));
        MUST(swj_network_advance(network, 3000));
        double *h = field_of(canal, SWJ_DEPTH);
        for (int k = 0; k < 50; k++) MUST(swj_network_step(network, k % 2 ? 0.01 : 1));
        for (size_t i = 0; i < 12; i++) {
            assert_near(cell_of(canal, SWJ_DISCHARGE, i), q, 1e-6);
            assert_near(cell_of(canal, SWJ_DEPTH, i), h[i], 1e-6);
        }
        assert_at_most(shown("spread of the head", head_spread(canal)), 0.002 * critical);
        free(h);
        swj_network_destroy(network);
    }
}

/* Second order hardly damps the longest wave, so that takes hundreds of periods. */
TEST(ripples_over_a_rough_bed_die_down) {
    skip_if_shorter_by(50);
    for (current_case = 0; current_case < 20; current_case += case_stride()) {
        uint64_t seed = (uint64_t)current_case << 20;
        swj_network *network = new_network(1 + (int)current_case % 2);
        swj_canal *canal = add_pool(network, 30, 1, 30, 0);
        double bed[30], h[30], roughness = uniform(&seed, 0.02, 0.9);
        double ripple = log_uniform(&seed, 1e-9, 1e-2);
        for (size_t i = 0; i < 30; i++) {
            bed[i] = uniform(&seed, 0, roughness);
            h[i] = 1 - bed[i] + uniform(&seed, -ripple, ripple);
        }
        MUST(swj_canal_set_bed(canal, bed, 30));
        MUST(swj_canal_set_state(canal, h, NULL, 30));
        MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_WALL, 0));
        MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_WALL, 0));
        MUST(swj_network_advance(network, current_case % 2 ? 8000 : 1000));
        assert_at_most(largest_of(canal, SWJ_DISCHARGE), 0.1 * ripple * sqrt(G));
        swj_network_destroy(network);
    }
}

TEST(water_trapped_in_a_hollow_comes_to_rest) {
    swj_network *network = new_network(2);
    swj_canal *canal = add_pool(network, 3, 1, 3, 0);
    MUST(swj_canal_set_bed(canal, (double[]){1, 0, 1}, 3));
    MUST(swj_canal_set_state(canal, (double[]){0, 0.5, 0}, (double[]){0, 1, 0}, 3));
    MUST(swj_network_advance(network, 100));
    assert_at_most(largest_of(canal, SWJ_VELOCITY), 1e-10);
    swj_network_destroy(network);
}

RUN_TESTS(UNIT(still_water_over_rough_partly_dry_beds_stays_still),
          UNIT(uniform_flow_has_its_normal_depth_in_every_cell),
          UNIT(friction_slows_water_without_ever_turning_it),
          UNIT(mannings_n_in_feet_gives_the_same_flow),
          UNIT(macdonalds_flows_are_reached_from_still_water),
          UNIT(flow_passes_smoothly_through_critical_depth),
          UNIT(a_broad_crest_holds_the_head_of_critical_flow),
          UNIT(frictionless_flow_keeps_its_head_over_a_sheer_step_and_settles),
          UNIT(ripples_over_a_rough_bed_die_down), UNIT(water_trapped_in_a_hollow_comes_to_rest))
