/* Culverts, bridges, uneven weirs, pumps and sluices, against hand calculations. Each is tried
 * under both schemes. */
#include "support/check.h"

#include "support/surveyed.h"

/* A pool 1 km wide, whose water stands still, under a road that is never overtopped. */
static swj_canal *new_pool(swj_network **network, swj_structure road) {
    *network = under_scheme();
    swj_canal *pool = add_reach(*network, (struct reach){10, 1000, -3, 0, 0, 1, NULL});
    add_structure(pool, SWJ_DOWNSTREAM, road);
    return pool;
}

/* It destroys the network. */
static double headwater(swj_network *network, double discharge, double tailwater) {
    swj_canal *pool = swj_network_canal(network, 0);
    MUST(swj_canal_set_boundary(pool, SWJ_UPSTREAM, SWJ_INFLOW, discharge));
    MUST(swj_canal_set_boundary(pool, SWJ_DOWNSTREAM, SWJ_RESERVOIR, tailwater));
    MUST(swj_network_solve_steady(network));
    double level = cell_of(pool, SWJ_LEVEL, 0);
    swj_network_destroy(network);
    return level;
}

static double culvert_headwater(swj_culvert_design culvert, double discharge, double tailwater) {
    swj_network *network;
    MUST(swj_canal_add_culvert(new_pool(&network, weir_of(20, 10)), 0, &culvert, NULL));
    return headwater(network, discharge, tailwater);
}

static void check_headwater(swj_culvert_design c, double discharge, double tailwater,
                            double expected) {
    for (current_case = 0; current_case < 2; current_case++)
        assert_near(culvert_headwater(c, discharge, tailwater) - c.invert[0], expected,
                    0.03 * expected);
}

/* Equations A.1 and A.3 of HDS-5, with its constants for a concrete pipe with a square edge in a
 * headwall, and for a box with flared wingwalls. The pipe is critical at half its height. */
TEST(steep_culverts_have_the_headwater_of_inlet_control) {
    swj_culvert_design pipe = {SWJ_CIRCLE, 2, 1, 1, 0, 0, 1, 0, 30, 0.012, 0.5, 1, {0.6, 0}, {0}};
    double area = PI / 4, q = sqrt(G * pow(area / 2, 3)), x = 1.811 * q / area;
    check_headwater(pipe, 2 * q, -1, 0.5 + area / 4 + 0.0098 * x * x - 0.5 * 0.02);
    x = 1.811 * 2.5 / area;
    check_headwater(pipe, 2 * 2.5, -1, 0.0398 * x * x + 0.67 - 0.5 * 0.02);

    swj_culvert_design box = {SWJ_BOX, 1, 8, 1, 0, 2, 1.5, 0, 30, 0.012, 0.4, 1, {0.6, 0}, {0}};
    x = 1.811 * 4 / (3 * sqrt(1.5));
    check_headwater(box, 4, -1, 1.5 * cbrt(4 / G) + 1.5 * (0.026 * x - 0.5 * 0.02));
    x = 1.811 * 12 / (3 * sqrt(1.5));
    check_headwater(box, 12, -1, 1.5 * (0.0347 * x * x + 0.81 - 0.5 * 0.02));
}

/* Equation 3.5 of HDS-5: H = (1 + ke + 2 g n^2 L / R^1.33) V^2 / 2g. */
static double full_loss(swj_culvert_design c, double discharge, double area, double perimeter) {
    double friction = 2 * G * c.manning * c.manning * c.length / pow(area / perimeter, 4.0 / 3);
    return (1 + c.entrance_loss + friction) * pow(discharge / area, 2) / (2 * G);
}

TEST(full_culverts_have_the_headwater_of_outlet_control_both_ways) {
    swj_culvert_design c[] = {{SWJ_CIRCLE, 1, 2, 1, 0, 0, 1.2, 0, 60, 0.024, 0.5, 1, {0.1, 0}, {0}},
                              {SWJ_BOX, 1, 8, 1, 0, 2, 1, 0, 60, 0.013, 0.4, 1, {0.1, 0}, {0}},
                              {SWJ_ARCH, 1, 0, 0, 0, 2, 1.5, 0.5, 60, 0.02, 0.7, 1, {0.1, 0}, {0}}};
    const double area[] = {0.36 * PI, 2, 1 + PI / 2}, perimeter[] = {1.2 * PI, 6, 3 + PI};
    for (size_t k = 0; k < COUNT(c); k++) {
        double loss = full_loss(c[k], 3, area[k], perimeter[k]);
        for (current_case = 0; current_case < 2; current_case++)
            assert_near(culvert_headwater(c[k], 3, 2), 2 + loss, 0.01 * loss);
        for (c[k].one_way = 0; c[k].one_way < 2; c[k].one_way++) {
            swj_network *network;
            swj_canal *pool = new_pool(&network, weir_of(20, 10));
            MUST(swj_canal_add_culvert(pool, 0, &c[k], NULL));
            MUST(swj_canal_set_level(pool, 2));
            MUST(swj_canal_set_boundary(pool, SWJ_DOWNSTREAM, SWJ_RESERVOIR, 2 + loss));
            assert_near(structure_of(pool, 1).discharge, c[k].one_way ? 0 : -3, 0.03);
            swj_network_destroy(network);
        }
    }
}

/* The backwater through a mild box, in a thousand steps from critical depth or the tailwater. */
TEST(a_culvert_that_is_part_full_has_the_headwater_of_its_backwater) {
    swj_culvert_design box = {SWJ_BOX, 1, 8, 1, 0, 2, 2, 0, 80, 0.024, 0.5, 1, {0.08, 0}, {0}};
    for (int k = 0; k < 2; k++) {
        double tail = k ? 1.2 : 0.2, h = fmax(tail, cbrt(4 / G)), energy = h + 2 / (G * h * h);
        for (int step = 0; step < 1000; step++) {
            energy += 0.08 * (pow(0.024 * 2 / h, 2) / pow(h / (1 + h), 4.0 / 3) - 0.001);
            h = energy;
            for (int i = 0; i < 200; i++) h = energy - 2 / (G * h * h);
        }
        check_headwater(box, 4, tail, energy + 0.5 * (energy - h));
    }
}

/* A rectangle of 12 m, less a pier of 2 m, under a soffit at 2 m and a deck at 4 m. */
static double bridge_headwater(double discharge, double tailwater) {
    const swj_opening_point points[] = {{0, 0, 2, 0.03}, {12, 0, 2, 0.03}};
    const swj_bridge_opening bridge = {points, 2, &(swj_pier){6, 2}, 1, 10, 0.3, 0.5, 0.8, {0}};
    swj_network *network;
    MUST(swj_canal_add_bridge(new_pool(&network, weir_of(4, 30)), 0, &bridge, NULL));
    return headwater(network, discharge, tailwater);
}

TEST(a_bridge_has_low_flow_pressure_flow_and_overtopping) {
    double h = 1.5, head = 0;
    for (int i = 0; i < 50; i++) head = pow(1.5 / h, 2) / (2 * G), h = 1.5 - 0.5 * head;
    double friction = 10 * pow(0.03 * 1.5 / h, 2) / pow(10 * h / (10 + 4 * h), 4.0 / 3),
           low = 0.8 * head + friction;
    double orifice = 0.8 * 20 * sqrt(2 * G), weir = 30 * sqrt(G) * pow(2.0 / 3 * 0.5, 1.5);
    for (current_case = 0; current_case < 2; current_case++) {
        assert_near(bridge_headwater(15, 1.5), 1.5 + low, 0.05 * low);
        assert_near(bridge_headwater(orifice * sqrt(0.7), 3), 3.7, 0.005);
        assert_near(bridge_headwater(0.5 * 20 * sqrt(2 * G * 2.8), 1), 3.8, 0.005);
        assert_near(bridge_headwater(orifice + weir, 3.5), 4.5, 0.005);
    }
}

/* The level weir's law, summed over strips. */
TEST(an_uneven_weir_is_the_sum_of_its_strips) {
    for (current_case = 0; current_case < 6; current_case++) {
        double tail = current_case < 2 ? -1 : current_case < 4 ? 0.8 : 0.97, discharge = 0;
        for (int i = 0; i < 1000; i++) {
            double x = 0.01 * (i + 0.5);
            discharge += law_one_way(weir_of(x < 4 ? 2 - 0.5 * x : 0.1 * (x - 4), 0.01), 1, tail);
        }
        swj_network *network;
        MUST(swj_canal_set_crest_line(new_pool(&network, weir_of(9, 1)), 0, (double[]){0, 4, 10},
                                      (double[]){2, 0, 0.6}, 3));
        assert_near(headwater(network, discharge, tail), 1, 1e-4);
    }
}

TEST(a_pump_works_at_the_point_of_its_curve) {
    for (current_case = 0; current_case < 2; current_case++) {
        swj_network *network;
        MUST(swj_canal_set_pump_curve(new_pool(&network, pump_of(-2, 5)), 0, (double[]){1, 3, 5},
                                      (double[]){4, 3, 1}, 3));
        assert_near(headwater(network, 2, 6), 6 - 4, 1e-4);
    }
}

/* The first case is 0.868 m^2/s, and would be 0.725 without the pressure that is regained. */
TEST(a_submerged_sluice_keeps_energy_and_momentum) {
    const double opening[] = {0.3, 0.3, 0.6, 0.1, 0.9}, tail[] = {1.2, 1.8, 1.6, 1, 1.9};
    assert_near(submerged_sluice(0, 2, 0.61 * 0.3, 1.2), 0.868, 1e-3);
    for (current_case = 0; current_case < 10; current_case++) {
        long k = current_case / 2;
        struct site site = new_site(AT_INTAKE, 2, (struct reach){20, 1, 0, 0, 0, 4, NULL});
        MUST(swj_network_set_scheme(site.network, (swj_scheme)(current_case % 2)));
        add_structure(site.canal, site.end, gate_of(0, 1, opening[k]));
        set_side(site, SWJ_UPSTREAM, 2), set_side(site, SWJ_DOWNSTREAM, tail[k]);
        MUST(swj_canal_set_boundary(site.canal, SWJ_DOWNSTREAM, SWJ_STAGE, tail[k]));
        MUST(swj_network_solve_steady(site.network));
        double expected = submerged_sluice(0, 2, 0.61 * opening[k], tail[k]);
        assert_near(flow_at(site), expected, 0.05 * expected);
        swj_network_destroy(site.network);
    }
}

RUN_TESTS(UNIT(steep_culverts_have_the_headwater_of_inlet_control),
          UNIT(full_culverts_have_the_headwater_of_outlet_control_both_ways),
          UNIT(a_culvert_that_is_part_full_has_the_headwater_of_its_backwater),
          UNIT(a_bridge_has_low_flow_pressure_flow_and_overtopping),
          UNIT(an_uneven_weir_is_the_sum_of_its_strips),
          UNIT(a_pump_works_at_the_point_of_its_curve),
          UNIT(a_submerged_sluice_keeps_energy_and_momentum))
