/* The law of weirs, gates, flaps and pumps, wherever they stand. */
#include "support/check.h"
#include "support/structures.h"

/* Canals so wide that they are lakes. */
static struct site between_lakes(uint64_t *seed, double datum) {
    swj_section *section = chance(seed, 0.5) ? new_trapezoid(1e7, 2, 1) : NULL;
    struct reach reach = {100, 1e7, datum - 1, 0, 0, 1 + one_of(seed, 3), section};
    struct site site = new_site((enum layout)one_of(seed, LAYOUTS), 1, reach);
    swj_section_destroy(section);
    return site;
}

TEST(between_two_lakes_each_structure_follows_its_law) {
    double worst = 0;
    for (current_case = 0; current_case < case_count(3000); current_case++) {
        uint64_t seed = (uint64_t)current_case;
        double datum = chance(&seed, 0.5) ? 0 : 2000, total = 0;
        struct site site = between_lakes(&seed, datum);
        swj_state up = {datum + uniform(&seed, -0.5, 2.5), 0}, down = up;
        double drop = log_uniform(&seed, 2e-3, 2);
        down.h += chance(&seed, 0.5) ? drop : -drop;
        set_side(site, SWJ_UPSTREAM, up.h), set_side(site, SWJ_DOWNSTREAM, down.h);
        size_t count = 1 + one_of(&seed, 3);
        for (size_t i = 0; i < count; i++)
            add_structure(site.canal, site.end, random_structure(&seed, datum, 2));
        for (size_t i = 0; i < count; i++) {
            swj_structure_info info = structure_of(site.canal, i);
            double law = law_between(info.structure, up, down);
            worst = fmax(worst, fabs(info.discharge - law) / (fabs(law) + 0.01));
            assert_at_most(worst, 2e-3);
            assert_int_equal(info.flow == SWJ_NO_FLOW, law == 0);
            total += info.discharge;
        }
        assert_near(flow_at(site), total, 1e-12);
        swj_network_destroy(site.network);
    }
    shown("largest departure from the law", worst);
}

/* Narrow canals, in which drawdown, jets and jumps all matter. */
static struct site between_canals(uint64_t *seed, double datum) {
    swj_section *section = chance(seed, 0.5) ? new_random_trapezoid(seed, 3, 2) : NULL;
    struct reach reach = {100, 2, datum, 0, 0, 1 + one_of(seed, 3), section};
    struct site site = new_site((enum layout)one_of(seed, LAYOUTS), 1, reach);
    swj_section_destroy(section);
    return site;
}

enum dial { UPSTREAM_LEVEL, DOWNSTREAM_LEVEL, SETTING, DIALS };

/* The flow after turning a dial to a value, with the sign that must rise. */
static double dialled(struct site site, enum dial dial, double value, double way) {
    if (dial == SETTING)
        MUST(swj_canal_set_setting(site.canal, 0, value));
    else
        set_side(site, (swj_end)dial, value);
    return way * flow_at(site);
}

/* Halving the steepest stretch must leave no jump behind. */
static void assert_rises_without_a_jump(struct site site, enum dial dial, double from, double way) {
    double last = dialled(site, dial, from, way), steepest = -1, low = from, width = 0.025;
    for (int i = 1; i <= 100; i++) {
        double next = dialled(site, dial, from + i * width, way);
        assert_at_least(next, last - 1e-9);
        if (next - last > steepest) steepest = next - last, low = from + (i - 1) * width;
        last = next;
    }
    double bottom = dialled(site, dial, low, way), top = dialled(site, dial, low + width, way);
    for (int i = 0; i < 24; i++) {
        double middle = dialled(site, dial, low + (width /= 2), way);
        if (middle - bottom > top - middle)
            top = middle;
        else
            bottom = middle, low += width;
    }
    assert_at_most(top - bottom, 1e-5);
}

static void turn_every_dial(struct site (*new_random_site)(uint64_t *, double)) {
    for (current_case = 0; current_case < case_count(100); current_case++) {
        uint64_t seed = (uint64_t)current_case;
        double datum = chance(&seed, 0.5) ? 0 : 2000, level[2];
        struct site site = new_random_site(&seed, datum);
        swj_structure s = random_structure(&seed, datum, 2);
        add_structure(site.canal, site.end, s);
        for (swj_end k = SWJ_UPSTREAM; k <= SWJ_DOWNSTREAM; k++)
            set_side(site, k, level[k] = datum + uniform(&seed, 0, 2));
        enum dial dial = (enum dial)one_of(&seed, DIALS);
        double way = dial == DOWNSTREAM_LEVEL ? -1 : 1;
        if (dial == SETTING && s.kind != SWJ_PUMP)
            way = (level[0] > level[1]) == (s.kind == SWJ_GATE) ? 1 : -1;
        assert_rises_without_a_jump(site, dial, dial == SETTING ? 0 : datum - 0.2, way);
        swj_network_destroy(site.network);
    }
}

TEST(between_lakes_the_discharge_is_continuous_and_monotone) { turn_every_dial(between_lakes); }
TEST(between_canals_the_discharge_is_continuous_and_monotone) { turn_every_dial(between_canals); }

/* A running site with a lake at each far end. */
static struct site running_site(uint64_t *seed, enum layout layout, double datum) {
    swj_section *section = chance(seed, 0.5) ? new_trapezoid(3, 1.5, 1.5) : NULL;
    struct reach reach = {400, 4, datum, 5e-4, 0.025, chance(seed, 0.3) ? 1 : 5, section};
    struct site site = new_site(layout, 1 + (int)one_of(seed, 2), reach);
    swj_section_destroy(section);
    double level[2];
    for (swj_end k = SWJ_UPSTREAM; k <= SWJ_DOWNSTREAM; k++) {
        level[k] = datum + uniform(seed, 0.3, 2);
        if (chance(seed, 0.7)) set_side(site, k, level[k]);
        MUST(swj_canal_set_boundary(site.side[k], k, SWJ_RESERVOIR, level[k]));
    }
    return site;
}

/* More passes only where the tailwater lies in the narrow band that drowns a jet. */
TEST(in_a_running_canal_the_law_holds_between_the_faces) {
    double half_drowned = 0;
    for (current_case = 0; current_case < case_count(24); current_case++) {
        double flow[2];
        for (size_t k = 0; k < 2; k++) {
            uint64_t seed = (uint64_t)current_case;
            double datum = chance(&seed, 0.5) ? 0 : 2000;
            struct site site = running_site(&seed, k ? AFTER_JUNCTION : BEFORE_JUNCTION, datum);
            swj_structure s = random_structure(&seed, datum + 0.1, 2);
            add_structure(site.canal, site.end, s);
            MUST(swj_network_advance(site.network, 3000));
            swj_state face[2];
            MUST(swj_network_get_faces(site.network, 0, face, 2, NULL));
            flow[k] = flow_at(site);
            MUST(swj_network_step(site.network, INFINITY));
            face[0].h += datum, face[1].h += datum;
            double law = fabs(law_between(s, face[0], face[1])), passed = fabs(flow_at(site));
            if (structure_of(site.canal, 0).flow == SWJ_STARVED_FLOW) {
                assert_at_most(passed, law + 1e-8);
            } else if (fabs(face[0].h - face[1].h) > 2e-3) {
                assert_at_least(passed, law - 1e-8);
                half_drowned += s.kind != SWJ_GATE && passed > law + 1e-8; /* gates regain */
            }
            assert_at_most(budget_error(budget_of(site.network)), 1e-11);
            swj_network_destroy(site.network);
        }
        assert_near(flow[0], flow[1], 1e-8); /* whichever canal carries it */
    }
    assert_at_most(half_drowned, 0.02 * (double)current_case);
}

/* The pool between the two is the node, whose level makes both laws agree. */
TEST(structures_on_both_sides_of_a_junction_act_in_series) {
    for (current_case = 0; current_case < case_count(300); current_case++) {
        uint64_t seed = (uint64_t)current_case;
        struct site site = new_site(BEFORE_JUNCTION, 1, (struct reach){100, 1e7, -1, .cells = 2});
        swj_structure first = random_structure(&seed, 0, 2), second = random_structure(&seed, 0, 2);
        add_structure(site.side[0], SWJ_DOWNSTREAM, first);
        add_structure(site.side[1], SWJ_UPSTREAM, second);
        swj_state up = {uniform(&seed, 0, 2.5), 0}, down = {uniform(&seed, 0, 2.5), 0};
        set_side(site, SWJ_UPSTREAM, up.h), set_side(site, SWJ_DOWNSTREAM, down.h);
        swj_state node = {-1, 0};
        for (int bit = 39; bit > -44; bit--) {
            swj_state higher = {node.h + ldexp(1, bit), 0};
            if (law_between(first, up, higher) > law_between(second, higher, down)) node = higher;
        }
        double a = law_between(first, up, node), b = law_between(second, node, down);
        double law = a * b <= 0 ? 0 : fabs(a) < fabs(b) ? a : b;
        if (fmin(fabs(node.h - up.h), fabs(node.h - down.h)) > 1e-3)
            assert_near(flow_at(site), law, 1e-3 * fabs(law) + 1e-9);
        assert_near(end_of(site.side[1], SWJ_UPSTREAM).discharge, flow_at(site), 1e-12);
        swj_network_destroy(site.network);
    }
}

/* The main canal runs on in uniform flow, so its head and level at the offtake are known. */
TEST(a_gated_offtake_takes_by_its_law_whatever_the_model) {
    for (current_case = 0; current_case < 10; current_case += case_stride()) {
        swj_network *network = new_network(2);
        struct reach reach = {1000, 5, 100.5, 5e-4, 0.02, 5, NULL};
        swj_canal *canal[3] = {add_reach(network, reach), NULL, NULL};
        reach.bed = 100, canal[1] = add_reach(network, reach);
        canal[2] = add_reach(network, (struct reach){200, 1, 99, 2e-3, 0.02, 4, NULL});
        swj_structure gate = gate_of(100.2, 0.5, 0.1);
        if (current_case % 2) add_structure(canal[2], SWJ_UPSTREAM, gate);
        join_fork(network, (swj_model)(current_case / 2), canal, PI / 3, -0.2);
        if (current_case % 2 == 0) add_structure(canal[2], SWJ_UPSTREAM, gate);
        MUST(swj_network_set_strict(network, 1));
        MUST(swj_canal_set_boundary(canal[0], SWJ_UPSTREAM, SWJ_INFLOW, 5));
        MUST(swj_canal_set_boundary(canal[1], SWJ_DOWNSTREAM, SWJ_NORMAL_DEPTH, 5e-4));
        MUST(swj_canal_set_boundary(canal[2], SWJ_DOWNSTREAM, SWJ_FREE_OVERFALL, 0));
        MUST(swj_network_advance(network, 4e4));
        swj_state face[3];
        MUST(swj_network_get_faces(network, 0, face, 3, NULL));
        double law = law_between(gate, (swj_state){100 + face[0].h, face[0].v}, (swj_state){0, 0});
        assert_near(end_of(canal[2], SWJ_DOWNSTREAM).discharge, law, 2e-3 * law);
        assert_near(end_of(canal[1], SWJ_DOWNSTREAM).discharge, 5 - law, 2e-3 * law);
        assert_int_equal(structure_of(canal[2], 0).flow, SWJ_FREE_FLOW);
        assert_at_most(budget_error(budget_of(network)), 1e-11);
        swj_network_destroy(network);
    }
}

static swj_structure_flow regime_between(swj_structure s, double up, double down) {
    struct site site = new_site(AT_OUTLET, 1, (struct reach){100, 100, 0, .cells = 1});
    add_structure(site.canal, site.end, s);
    set_side(site, SWJ_UPSTREAM, up), set_side(site, SWJ_DOWNSTREAM, down);
    swj_structure_flow before = structure_of(site.canal, 0).flow;
    MUST(swj_network_step(site.network, 1));
    assert_int_equal(structure_of(site.canal, 0).flow, before);
    swj_network_destroy(site.network);
    return before;
}

TEST(a_structure_names_its_regime) {
    assert_int_equal(regime_between(weir_of(1, 1), 0.9, 0), SWJ_NO_FLOW);
    assert_int_equal(regime_between(weir_of(1, 1), 2, 1.65), SWJ_FREE_FLOW);
    assert_int_equal(regime_between(weir_of(1, 1), 2, 1.68), SWJ_DROWNED_FLOW);
    assert_int_equal(regime_between(weir_of(1, 1), 1.65, 2), SWJ_FREE_FLOW);
    assert_int_equal(regime_between(weir_of(-1, 200), 1, -1), SWJ_STARVED_FLOW);
    assert_int_equal(regime_between(gate_of(1, 1, 0), 2, 0), SWJ_NO_FLOW);
    assert_int_equal(regime_between(gate_of(1, 1, 0.2), 2, 1.12), SWJ_FREE_FLOW);
    assert_int_equal(regime_between(gate_of(1, 1, 0.2), 2, 1.13), SWJ_DROWNED_FLOW);
    assert_int_equal(regime_between(pump_of(1, 0.1), 2, 5), SWJ_FREE_FLOW);
    assert_int_equal(regime_between(pump_of(1, 0.1), 1.005, 5), SWJ_STARVED_FLOW);
    assert_int_equal(regime_between(pump_of(1, 0.1), 0.9, 5), SWJ_NO_FLOW);
    assert_int_equal(regime_between(pump_of(-1, 1000), 1, 5), SWJ_STARVED_FLOW);
}

RUN_TESTS(UNIT(between_two_lakes_each_structure_follows_its_law),
          UNIT(between_lakes_the_discharge_is_continuous_and_monotone),
          UNIT(between_canals_the_discharge_is_continuous_and_monotone),
          UNIT(in_a_running_canal_the_law_holds_between_the_faces),
          UNIT(structures_on_both_sides_of_a_junction_act_in_series),
          UNIT(a_gated_offtake_takes_by_its_law_whatever_the_model),
          UNIT(a_structure_names_its_regime))
