/* The waves and jets that gates make, against exact solutions. */
#include "support/check.h"
#include "support/structures.h"

/* A rectangle 1 m wide has the area h, and a triangle with banks of 1:1 the area h^2. */
static double celerity(double power, double h) { return sqrt(G * h / power); }
static double thrust(double power, double h) { return pow(h, power + 1) / (power + 1); }

/* The depth of the still water behind the bore that stops a flow of depth 1. */
static double depth_behind_bore(double power, double v) {
    double h = 1;
    for (int bit = 0; bit > -50; bit--) {
        double rise = ldexp(1, bit), area = pow(h + rise, power);
        if (G * (thrust(power, h + rise) - thrust(power, 1)) * (1 - 1 / area) < v * v) h += rise;
    }
    return h;
}

/* The fan keeps v - 2 power c. Its state at xi = x / t has v + c = xi. */
static double depth_in_fan(double power, double v, double xi) {
    double first = celerity(power, 1), c = (xi - v + 2 * power * first) / (2 * power + 1);
    c = fmin(fmax(c, first - v / (2 * power)), first);
    return power * c * c / G;
}

static void set_uniform(swj_canal *canal, double depth, double velocity) {
    double h[200], v[200];
    size_t cells = info_of(canal).cells;
    for (size_t i = 0; i < cells; i++) h[i] = depth, v[i] = velocity;
    MUST(swj_canal_set_state(canal, h, v, cells));
}

/* The mean error in the depth of one side, 15 s after the gate shut on a flow of 1 m/s. */
static double error_after_slam(swj_canal *canal, swj_end side, double power) {
    double *h = field_of(canal, SWJ_DEPTH), *x = field_of(canal, SWJ_POSITION), error = 0;
    double behind = depth_behind_bore(power, 1), front = 100 - 15 / (pow(behind, power) - 1);
    for (size_t i = 0; i < 200; i++) {
        double bore = 1 + (behind - 1) * fmin(fmax((x[i] - front) / 0.5 + 0.5, 0), 1);
        error += fabs(h[i] - (side ? depth_in_fan(power, 1, x[i] / 15) : bore)) / 200;
    }
    assert_near(h[side ? 20 : 179], side ? depth_in_fan(power, 1, 0) : behind, 5e-4);
    free(h), free(x);
    return error;
}

TEST(a_gate_that_slams_shut_sends_the_exact_waves) {
    swj_section *triangle = new_trapezoid(0, 1, 1);
    double worst[3] = {0, 0, 0};
    for (current_case = 0; current_case < 4L * LAYOUTS; current_case++) {
        int power = 1 + (int)(current_case / LAYOUTS % 2), order = 1 + (int)(current_case / 8);
        struct reach reach = {100, 1, 2000, 0, 0, 200, power == 2 ? triangle : NULL};
        struct site site = new_site((enum layout)(current_case % LAYOUTS), order, reach);
        add_structure(site.canal, site.end, gate_of(2000, 1, 2));
        for (swj_end k = SWJ_UPSTREAM; k <= SWJ_DOWNSTREAM; k++) {
            set_side(site, k, 2001);
            if (site.side[k]) set_uniform(site.side[k], 1, 1);
            if (site.side[k]) MUST(swj_canal_set_boundary(site.side[k], k, SWJ_OPEN, 0));
        }
        MUST(swj_canal_set_setting(site.canal, 0, 0));
        for (swj_end k = SWJ_UPSTREAM; site.side[0] && site.side[1] && k <= SWJ_DOWNSTREAM; k++) {
            swj_state face[2];
            MUST(swj_network_get_faces(site.network, 0, face, 2, NULL));
            assert_near(face[k].h, k ? depth_in_fan(power, 1, 0) : depth_behind_bore(power, 1),
                        1e-9);
        }
        MUST(swj_network_advance(site.network, 15));
        for (swj_end k = SWJ_UPSTREAM; k <= SWJ_DOWNSTREAM; k++)
            if (site.side[k])
                worst[order] = fmax(worst[order], error_after_slam(site.side[k], k, power));
        assert_true(structure_of(site.canal, 0).volume == 0);
        swj_network_destroy(site.network);
    }
    assert_at_most(shown("mean error at first order, m", worst[1]), 5e-3);
    assert_at_most(shown("mean error at second order, m", worst[2]), 1.5e-3);
    swj_section_destroy(triangle);
}

/* A head of 2 m on a gate 0.3 m open, with this tailwater at the end of a smooth, level canal. */
static struct site settled_sluice(enum layout layout, const swj_section *section, double tail) {
    struct site site = new_site(layout, 1, (struct reach){20, 1, 0, 0, 0, 10, section});
    add_structure(site.canal, site.end, gate_of(0, 1, 0.3));
    set_side(site, SWJ_UPSTREAM, 2), set_side(site, SWJ_DOWNSTREAM, tail);
    if (site.side[0]) MUST(swj_canal_set_boundary(site.side[0], SWJ_UPSTREAM, SWJ_RESERVOIR, 2));
    MUST(swj_canal_set_boundary(site.side[1], SWJ_DOWNSTREAM, SWJ_STAGE, tail));
    MUST(swj_network_advance(site.network, 1000));
    return site;
}

/* The jet and its conjugate in a trapezoid with a bottom of 1 m and these banks. */
static double jet_depth(double bank, double q) {
    double h = 0;
    for (int i = 0; i < 100; i++) h = q / ((1 + bank * h) * sqrt(2 * G * (2 - h)));
    return h;
}

static double momentum(double bank, double q, double h) {
    return q * q / (h + bank * h * h) + G * h * h * (0.5 + bank * h / 3);
}

static double conjugate_depth(double bank, double q) {
    double h = 2;
    for (int bit = 0; bit > -40; bit--) {
        double lower = h - ldexp(1, bit);
        if (momentum(bank, q, lower) > momentum(bank, q, jet_depth(bank, q))) h = lower;
    }
    return h;
}

TEST(a_jet_runs_on_unless_the_tailwater_holds_its_jump) {
    double y = 0.61 * 0.3, free = y * sqrt(2 * G * (2 - y));
    for (current_case = 0; current_case < 6; current_case += case_stride()) {
        double bank = current_case < 3 ? 0 : 1.5, conjugate = conjugate_depth(bank, free);
        swj_section *section = new_trapezoid(1, bank, bank);
        enum layout layout = (enum layout)(AT_INTAKE + current_case % 3);
        struct site site = settled_sluice(layout, section, 0.96 * conjugate);
        assert_near(flow_at(site), free, 1e-6);
        assert_near(cell_of(site.side[1], SWJ_DEPTH, 5), jet_depth(bank, free), 1e-6);
        assert_int_equal(structure_of(site.canal, 0).flow, SWJ_FREE_FLOW);
        swj_network_destroy(site.network);

        site = settled_sluice(layout, section, 1.05 * conjugate);
        double submerged = submerged_sluice(bank, 2, y, 1.05 * conjugate);
        assert_near(flow_at(site), submerged, bank > 0 ? 0.05 * submerged : 1e-4);
        assert_near(cell_of(site.side[1], SWJ_DEPTH, 5), 1.05 * conjugate, 1e-4);
        assert_int_equal(structure_of(site.canal, 0).flow, SWJ_DROWNED_FLOW);
        swj_network_destroy(site.network);
        swj_section_destroy(section);
    }
}

/* On fine cells the jet slows and jumps. On coarse ones all that lies within the first half cell.
 */
TEST(below_a_free_gate_the_flow_is_uniform_on_any_cells) {
    double y = 0.61 * 0.2, free = y * sqrt(2 * G * (1 - y)), normal = 0;
    swj_section *section = new_trapezoid(1, 1.5, 1.5);
    MUST(swj_section_normal_depth(section, 0.014, 0.002, free, &normal));
    for (current_case = 1; current_case <= 64; current_case *= 4) {
        size_t cells = (size_t)current_case;
        struct site site =
            new_site(AT_INTAKE, 2, (struct reach){100, 1, 0, 0.002, 0.014, cells, section});
        add_structure(site.canal, site.end, gate_of(0, 1, 0.2));
        set_side(site, SWJ_UPSTREAM, 1);
        MUST(swj_canal_set_boundary(site.canal, SWJ_DOWNSTREAM, SWJ_NORMAL_DEPTH, 0.002));
        MUST(swj_network_advance(site.network, 1000));
        assert_near(flow_at(site), free, 1e-9);
        assert_near(cell_of(site.canal, SWJ_DEPTH, cells / 2), normal, 1e-4);
        assert_near(cell_of(site.canal, SWJ_DISCHARGE, 0), free, 1e-3);
        assert_int_equal(cell_of(site.canal, SWJ_FROUDE, 0) > 1, cells >= 16);
        swj_network_destroy(site.network);
    }
    swj_section_destroy(section);
}

TEST(fast_water_passes_under_an_open_gate_untouched) {
    for (enum layout layout = BEFORE_JUNCTION; layout <= AFTER_JUNCTION; layout++) {
        struct site site = new_site(layout, 2, (struct reach){20, 1, 0, .cells = 10});
        add_structure(site.canal, site.end, gate_of(0, 1, 5));
        for (swj_end k = SWJ_UPSTREAM; k <= SWJ_DOWNSTREAM; k++) {
            set_uniform(site.side[k], 0.2, 4);
            MUST(swj_canal_set_boundary(site.side[k], k, SWJ_OPEN, 0));
        }
        MUST(swj_network_advance(site.network, 20));
        assert_near(cell_of(site.side[0], SWJ_DEPTH, 9), 0.2, 1e-10);
        assert_near(cell_of(site.side[1], SWJ_DEPTH, 0), 0.2, 1e-10);
        swj_network_destroy(site.network);
    }
}

/* Even where the structure is wider than the canals, or has a coefficient above 1. */
TEST(no_weir_or_gate_creates_energy) {
    for (current_case = 0; current_case < case_count(2000); current_case++) {
        uint64_t seed = (uint64_t)current_case;
        swj_section *section = chance(&seed, 0.5) ? new_random_section(&seed, 3, 2) : NULL;
        struct site site = new_site(current_case % 2 ? BEFORE_JUNCTION : AFTER_JUNCTION, 1,
                                    (struct reach){20, 2, 0, 0, 0, 1, section});
        for (swj_end k = SWJ_UPSTREAM; k <= SWJ_DOWNSTREAM; k++) {
            double h = chance(&seed, 0.1) ? 0 : log_uniform(&seed, 0.01, 3);
            set_uniform(site.side[k], h, uniform(&seed, -2, 2) * sqrt(G * h));
            swj_structure s = random_structure(&seed, -0.2, 4);
            if (s.kind == SWJ_PUMP) s.kind = SWJ_GATE, s.setting = fabs(s.setting);
            if (site.side[k] == site.canal || chance(&seed, 0.3))
                add_structure(site.side[k], (swj_end)!k, s);
        }
        swj_state face[2];
        swj_junction_report report;
        MUST(swj_network_get_faces(site.network, 0, face, 2, &report));
        assert_at_most(report.energy_gain, 1e-9);
        swj_network_destroy(site.network);
        swj_section_destroy(section);
    }
}

RUN_TESTS(UNIT(a_gate_that_slams_shut_sends_the_exact_waves),
          UNIT(a_jet_runs_on_unless_the_tailwater_holds_its_jump),
          UNIT(below_a_free_gate_the_flow_is_uniform_on_any_cells),
          UNIT(fast_water_passes_under_an_open_gate_untouched),
          UNIT(no_weir_or_gate_creates_energy))
