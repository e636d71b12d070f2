/* The functions for sections, structures, lakes, schedules, solvers and peaks, with every kind of
 * bad argument. A count past its limit is refused before the arrays are read. */
#include "support/check.h"

#include "support/sections.h"

#include "support/refusals.h"

#define TOO_MANY 1000000001
enum { GATE, WEIR, PUMP };

/* It has these three structures. */
static swj_canal *gated(void) { return swj_network_canal(network, 7); }

static swj_status survey_with(double station, double elevation, swj_zone zone, swj_section **s) {
    return swj_section_surveyed((double[]){0, station, 9}, (double[]){1, elevation, 1}, 3,
                                (swj_zone[]){{0, 1}, zone}, 2, s);
}

TEST(making_sections) {
    swj_section *s = NULL;
    const swj_zone zone = {5, 1};
    REFUSES(swj_section_trapezoid(x, 1, 1, &s), "bottom_width", ABSURD, -1, 1e-300);
    REFUSES(swj_section_trapezoid(1, x, 1, &s), "left_slope", ABSURD, -1);
    REFUSES(swj_section_trapezoid(1, 1, x, &s), "right_slope", ABSURD, -1);
    assert_refused(swj_section_trapezoid(0, 0, 0, &s), "needs side slopes");
    REFUSES(survey_with(x, 0, zone, &s), "station of point 1", ABSURD);
    REFUSES(survey_with(4, x, zone, &s), "elevation of point 1", ABSURD);
    REFUSES(survey_with(4, 0, (swj_zone){x, 1}, &s), "zone 1", NAN, INFINITY, -1);
    REFUSES(survey_with(4, 0, (swj_zone){5, x}, &s), "roughness of zone 1", NOT_POSITIVE);
    REFUSES(survey_with(x, 0, zone, &s), "point 1", -4);
    REFUSES(swj_section_surveyed(times, ones, (size_t)x, NULL, 0, &s), "points", 0, 1, 100001);
    REFUSES(swj_section_surveyed(times, ones, 2, &zone, (size_t)x, &s), "zones", 1001);
    assert_refused(swj_section_surveyed(ones, times, 2, NULL, 0, &s), "width");
    NULL_IS_NAMED(swj_section_trapezoid(1, 1, 1, NULL), "out");
    NULL_IS_NAMED(swj_section_surveyed(NULL, ones, 2, NULL, 0, &s), "station");
    NULL_IS_NAMED(swj_section_surveyed(times, NULL, 2, NULL, 0, &s), "elevation");
    NULL_IS_NAMED(swj_section_surveyed(times, ones, 2, NULL, 1, &s), "zones");
    NULL_IS_NAMED(swj_section_surveyed(times, ones, 2, NULL, 0, NULL), "out");
    assert_true(!s && swj_section_bed(NULL) == 0);
    swj_section_destroy(NULL);
}

TEST(asking_sections) {
    swj_section *s = new_trapezoid(1, 0, 0);
    swj_wetted wetted;
    swj_state state = {7, 7};
    double *h = &state.h;
    REFUSES(swj_section_at_depth(s, x, &wetted), "depth", ABSURD, -1);
    REFUSES(swj_section_critical_depth(s, x, 1, h), "gravity", NOT_POSITIVE);
    REFUSES(swj_section_critical_depth(s, G, x, h), "discharge", ABSURD, 1e14);
    REFUSES(swj_section_normal_depth(s, x, 1, 1, h), "Manning", NOT_POSITIVE);
    REFUSES(swj_section_normal_depth(s, 1, x, 1, h), "slope", NOT_POSITIVE);
    REFUSES(swj_section_normal_depth(s, 1, 1, x, h), "discharge", ABSURD, -1, 1e14);
    REFUSES(swj_section_riemann_sample(s, x, water, water, 0, &state), "gravity", NOT_POSITIVE);
    REFUSES(swj_section_riemann_sample(s, G, (swj_state){x, 0}, water, 0, &state), "left.h", ABSURD,
            -1);
    REFUSES(swj_section_riemann_sample(s, G, water, (swj_state){1, x}, 0, &state), "right.v",
            ABSURD);
    REFUSES(swj_section_riemann_sample(s, G, water, water, x, &state), "xi", NAN, INFINITY);
    REFUSES(swj_section_flux(s, x, water, h, h), "gravity", NOT_POSITIVE);
    REFUSES(swj_section_flux(s, G, (swj_state){x, 0}, h, h), "state.h", ABSURD, -1);
    REFUSES(swj_section_flux(s, G, (swj_state){1, x}, h, h), "state.v", ABSURD);
    NULL_IS_NAMED(swj_section_at_depth(NULL, 1, &wetted), "section");
    NULL_IS_NAMED(swj_section_at_depth(s, 1, NULL), "out");
    NULL_IS_NAMED(swj_section_critical_depth(NULL, G, 1, h), "section");
    NULL_IS_NAMED(swj_section_critical_depth(s, G, 1, NULL), "depth");
    NULL_IS_NAMED(swj_section_normal_depth(NULL, 1, 1, 1, h), "section");
    NULL_IS_NAMED(swj_section_normal_depth(s, 1, 1, 1, NULL), "depth");
    NULL_IS_NAMED(swj_section_riemann_sample(NULL, G, water, water, 0, &state), "section");
    NULL_IS_NAMED(swj_section_riemann_sample(s, G, water, water, 0, NULL), "out");
    NULL_IS_NAMED(swj_section_flux(NULL, G, water, h, h), "section");
    NULL_IS_NAMED(swj_section_flux(s, G, water, NULL, h), "mass");
    NULL_IS_NAMED(swj_section_flux(s, G, water, h, NULL), "momentum");
    assert_true(state.h == 7 && state.v == 7);
    swj_section_destroy(s);
}

TEST(shapes_and_beds) {
    swj_section *banked = new_trapezoid(1, 1, 1);
    const swj_section *s[] = {banked, banked, NULL};
    REFUSES(swj_canal_set_sections(canal, (double[]){0, x}, s, 2), "position[1]", ABSURD, 0, -1);
    REFUSES(swj_canal_set_bed_line(canal, (double[]){0, x}, ones, 2), "position[1]", ABSURD, 0, -1);
    REFUSES(swj_canal_set_bed_line(canal, times, (double[]){0, x}, 2), "elevation[1]", ABSURD);
    REFUSES(swj_canal_set_level(canal, x), "level", ABSURD);
    assert_refused(swj_canal_set_level(canal, 1e7), "depth");
    assert_refused(swj_canal_set_sections(canal, times, s, 0), "count = 0");
    assert_refused(swj_canal_set_sections(canal, times, s, TOO_MANY), "count = 1000000001");
    assert_refused(swj_canal_set_bed_line(canal, times, ones, 0), "count = 0");
    assert_refused(swj_canal_set_bed_line(canal, times, ones, TOO_MANY), "count = 1000000001");
    assert_fails(swj_canal_set_sections(canal, times, s, 2), SWJ_ERR_GEOMETRY, "SWJ_TRIANGLE");
    assert_fails(
        swj_junction_create_with_sections(SWJ_EQUAL_MOMENTUM, G, bend, s + 1, 2, &junction),
        SWJ_ERR_GEOMETRY, "SWJ_EQUAL_MOMENTUM");
    REFUSES(swj_junction_create_with_sections(SWJ_MIXING, G, bend, s, (size_t)x, &junction),
            "count", 1, 33);
    REFUSES(swj_junction_create_with_sections(SWJ_MIXING, x, bend, s, 2, &junction), "gravity",
            NOT_POSITIVE);
    NULL_IS_NAMED(swj_junction_create_with_sections(SWJ_MIXING, G, NULL, s, 2, &junction),
                  "branches");
    NULL_IS_NAMED(swj_junction_create_with_sections(SWJ_MIXING, G, bend, s, 2, NULL), "out");
    NULL_IS_NAMED(swj_canal_set_sections(canal, times, s + 1, 2), "sections[1]");
    NULL_IS_NAMED(swj_canal_set_sections(canal, NULL, s, 2), "position");
    NULL_IS_NAMED(swj_canal_set_sections(canal, times, NULL, 2), "sections");
    NULL_IS_NAMED(swj_canal_set_bed_line(canal, NULL, ones, 2), "position");
    NULL_IS_NAMED(swj_canal_set_bed_line(canal, times, NULL, 2), "elevation");
    swj_section_destroy(banked);
}

#define ADD(...) swj_canal_add_structure(gated(), up, &(swj_structure){__VA_ARGS__}, NULL)

TEST(adding_structures) {
    const swj_structure pump = {.kind = SWJ_PUMP};
    REFUSES(ADD(.kind = (swj_structure_kind)(int)x), "new structure 3: kind", NO_ENUM);
    REFUSES(ADD(SWJ_PUMP, .one_way = (int)x), "one_way", -2, 2);
    REFUSES(ADD(SWJ_PUMP, .crest = x), "crest", ABSURD);
    REFUSES(ADD(SWJ_PUMP, .setting = x), "setting", ABSURD);
    REFUSES(ADD(SWJ_PUMP, .reserved = {0, x}), "reserved[1]", NAN, 1);
    REFUSES(ADD(SWJ_WEIR, .width = x, .coefficient = 1), "width", NOT_POSITIVE);
    REFUSES(ADD(SWJ_GATE, .width = 1, .coefficient = x), "coefficient", NOT_POSITIVE, 11);
    REFUSES(ADD(SWJ_GATE, .width = 1, .coefficient = 1, .setting = x), "setting", ABSURD, -1);
    REFUSES(swj_canal_add_structure(gated(), (swj_end)(int)x, &pump, NULL), "end", NO_ENUM);
    NULL_IS_NAMED(swj_canal_add_structure(gated(), up, NULL, NULL), "structure");
    swj_network *other = new_network(1);
    swj_canal *full = add_pool(other, 1, 1, 1, 1);
    for (int i = 0; i < 256; i++)
        MUST(swj_canal_add_structure(full, (swj_end)(i % 2), &pump, NULL));
    assert_refused(swj_canal_add_structure(full, up, &pump, NULL), "already has 256 structures");
    assert_refused(swj_network_step(other, 1), "canal 0: the upstream end has a structure");
    assert_refused(swj_network_solve_steady(other), "canal 0: the upstream end has a structure");
    MUST(swj_network_set_local_steps(other, 1));
    assert_refused(swj_network_advance(other, 1), "canal 0: the upstream end has a structure");
    swj_network_destroy(other);
}

TEST(setting_structures) {
    swj_canal *c = gated();
    swj_structure_info info;
    REFUSES(swj_canal_set_setting(c, (size_t)x, 1), "structure index", 3, 99);
    REFUSES(swj_canal_set_setting_series(c, (size_t)x, times, ones, 2), "structure index", 3);
    REFUSES(swj_canal_repeat_setting_series(c, (size_t)x, 30), "structure index", 3);
    REFUSES(swj_canal_set_pump_levels(c, (size_t)x, 1, 0), "structure index", 3);
    REFUSES(swj_canal_get_structure_info(c, (size_t)x, &info), "structure index", 3);
    REFUSES(swj_canal_get_setting_series(c, (size_t)x, out, out, 3), "structure index", 3);
    REFUSES(swj_canal_get_setting_series(c, GATE, out, out, (size_t)x), "count", 0, 4);
    REFUSES(swj_canal_set_setting(c, WEIR, x), "structure 1: setting", ABSURD, -1);
    REFUSES(swj_canal_set_setting(c, PUMP, x), "structure 2: setting", ABSURD);
    REFUSES(swj_canal_set_setting_series(c, GATE, times, (double[]){0, x}, 2), "values[1]", ABSURD,
            -1);
    REFUSES(swj_canal_set_setting_series(c, GATE, (double[]){0, x}, ones, 2), "times[1]", ABSURD,
            -1);
    REFUSES(swj_canal_set_pump_levels(c, PUMP, x, 0), "start level", ABSURD);
    REFUSES(swj_canal_set_pump_levels(c, PUMP, 0, x), "stop level", ABSURD);
    assert_refused(swj_canal_set_pump_levels(c, GATE, 1, 0), "structure 0 is no pump");
    assert_refused(swj_canal_set_setting_series(c, GATE, times, ones, TOO_MANY), "count = ");
    NULL_IS_NAMED(swj_canal_set_setting_series(c, GATE, NULL, ones, 2), "times");
    NULL_IS_NAMED(swj_canal_set_setting_series(c, GATE, times, NULL, 2), "values");
    NULL_IS_NAMED(swj_canal_get_setting_series(c, GATE, NULL, out, 3), "times");
    NULL_IS_NAMED(swj_canal_get_setting_series(c, GATE, out, NULL, 3), "values");
    NULL_IS_NAMED(swj_canal_get_structure_info(c, GATE, NULL), "out");
}

TEST(lakes_ratings_and_periods) {
    swj_canal *rated = swj_network_canal(network, 6), *rained_on = swj_network_canal(network, 1);
    REFUSES(swj_canal_set_boundary(canal, up, SWJ_RESERVOIR, x), "value", ABSURD);
    REFUSES(swj_canal_set_boundary_series(canal, up, SWJ_RESERVOIR, times, (double[]){0, x}, 2),
            "values[1]", ABSURD);
    REFUSES(swj_canal_set_rating_curve(canal, up, (double[]){0, x}, ones, 2), "level[1]", ABSURD, 0,
            -1);
    REFUSES(swj_canal_set_rating_curve(canal, up, times, (double[]){1, x}, 2), "discharge[1]",
            ABSURD, 0.5);
    REFUSES(swj_canal_set_rating_curve(canal, (swj_end)(int)x, times, ones, 2), "end", NO_ENUM);
    assert_refused(swj_canal_set_rating_curve(canal, up, times, ones, 1), "count = 1");
    assert_refused(swj_canal_set_rating_curve(canal, up, times, ones, TOO_MANY), "count = ");
    assert_refused(swj_canal_set_rating_curve(canal, down, times, ones, 2), "joined");
    NULL_IS_NAMED(swj_canal_set_rating_curve(canal, up, NULL, ones, 2), "level");
    NULL_IS_NAMED(swj_canal_set_rating_curve(canal, up, times, NULL, 2), "discharge");
    REFUSES(swj_canal_repeat_boundary_series(canal, up, x), "period", ABSURD, -1, 89);
    REFUSES(swj_canal_repeat_boundary_series(canal, (swj_end)(int)x, 90), "end", NO_ENUM);
    REFUSES(swj_canal_repeat_lateral_series(rained_on, x), "period", ABSURD, -1, 89);
    REFUSES(swj_canal_repeat_setting_series(gated(), GATE, x), "period", ABSURD, -1, 14);
    REFUSES(swj_network_repeat_junction_series(network, 2, x), "period", ABSURD, -1, 9);
    assert_refused(swj_canal_repeat_boundary_series(canal, down, 90), "joined");
    assert_refused(swj_canal_repeat_boundary_series(rated, down, 90), "rating curve");
    assert_refused(swj_canal_repeat_lateral_series(canal, 90), "no series");
    assert_refused(swj_canal_repeat_setting_series(gated(), WEIR, 90), "no series");
    assert_refused(swj_network_repeat_junction_series(network, 0, 90), "no series");
}

TEST(junction_inflows) {
    swj_inflow_info info;
    REFUSES(swj_network_set_junction_inflow(network, 2, x), "junction 2: inflow", ABSURD);
    REFUSES(swj_network_set_junction_series(network, 2, times, (double[]){0, x}, 2),
            "junction 2: values[1]", ABSURD);
    REFUSES(swj_network_set_junction_inflow(network, (size_t)x, 1), "index", 3, 99);
    REFUSES(swj_network_set_junction_series(network, (size_t)x, times, ones, 2), "index", 3);
    REFUSES(swj_network_repeat_junction_series(network, (size_t)x, 20), "index", 3);
    REFUSES(swj_network_get_junction_inflow(network, (size_t)x, &info), "index", 3);
    REFUSES(swj_network_get_junction_series(network, (size_t)x, out, out, 3), "index", 3);
    REFUSES(swj_network_get_junction_series(network, 2, out, out, (size_t)x), "count", 0, 4);
    assert_refused(swj_network_set_junction_series(network, 2, times, ones, TOO_MANY), "count = ");
    NULL_IS_NAMED(swj_network_set_junction_series(network, 2, NULL, ones, 2), "times");
    NULL_IS_NAMED(swj_network_set_junction_series(network, 2, times, NULL, 2), "values");
    NULL_IS_NAMED(swj_network_get_junction_series(network, 2, NULL, out, 3), "times");
    NULL_IS_NAMED(swj_network_get_junction_series(network, 2, out, NULL, 3), "values");
    NULL_IS_NAMED(swj_network_get_junction_inflow(network, 2, NULL), "out");
}

TEST(switches_plans_checks_and_peaks) {
    const swj_point node = {0, 0};
    const swj_reach reach = {.canal = canal};
    size_t count = 7;
    REFUSES(swj_network_set_local_steps(network, (int)x), "on", NO_ENUM, 2);
    REFUSES(swj_network_track_peaks(network, (int)x), "on", NO_ENUM, 2);
    REFUSES(swj_canal_get_peaks(canal, (swj_field)(int)x, out, out, 4), "field", NO_ENUM, SWJ_BED);
    REFUSES(swj_canal_get_peaks(canal, SWJ_DEPTH, out, out, (size_t)x), "count", 0, 3, 5);
    NULL_IS_NAMED(swj_canal_get_peaks(canal, SWJ_DEPTH, NULL, out, 4), "values");
    NULL_IS_NAMED(swj_network_check(network, NULL, 1, &count), "warnings");
    NULL_IS_NAMED(swj_network_check(network, NULL, 0, NULL), "count");
    NULL_IS_NAMED(swj_network_join_plan(network, SWJ_MIXING, NULL, 1, &reach, 1), "nodes");
    NULL_IS_NAMED(swj_network_join_plan(network, SWJ_MIXING, &node, 1, NULL, 1), "reaches");
    assert_int_equal(count, 7);
}

TEST(null_objects) {
    NULL_IS_NAMED(swj_network_solve_steady(NULL), "swj_network_solve_steady: network");
    WITHOUT_NETWORK(set_local_steps, 1), WITHOUT_NETWORK(track_peaks, 1);
    WITHOUT_NETWORK(check, NULL, 0, NULL), WITHOUT_NETWORK(join_plan, 0, NULL, 1, NULL, 1);
    WITHOUT_NETWORK(set_junction_inflow, 0, 1), WITHOUT_NETWORK(get_junction_inflow, 0, NULL);
    WITHOUT_NETWORK(set_junction_series, 0, times, ones, 2);
    WITHOUT_NETWORK(get_junction_series, 0, out, out, 2),
        WITHOUT_NETWORK(repeat_junction_series, 0, 1);
    WITHOUT_CANAL(set_sections, times, NULL, 1), WITHOUT_CANAL(set_level, 1);
    WITHOUT_CANAL(set_bed_line, times, ones, 2), WITHOUT_CANAL(get_peaks, 0, out, out, 4);
    WITHOUT_CANAL(set_rating_curve, up, times, ones, 2), WITHOUT_CANAL(repeat_lateral_series, 1);
    WITHOUT_CANAL(repeat_boundary_series, up, 1), WITHOUT_CANAL(add_structure, up, NULL, NULL);
    WITHOUT_CANAL(set_setting, 0, 1), WITHOUT_CANAL(set_setting_series, 0, times, ones, 2);
    WITHOUT_CANAL(repeat_setting_series, 0, 1), WITHOUT_CANAL(set_pump_levels, 0, 1, 0);
    WITHOUT_CANAL(get_structure_info, 0, NULL), WITHOUT_CANAL(get_setting_series, 0, out, out, 2);
    assert_int_equal(swj_canal_structure_count(NULL), 0);
}

RUN_TESTS(CASE(making_sections), CASE(asking_sections), CASE(shapes_and_beds),
          CASE(adding_structures), CASE(setting_structures), CASE(lakes_ratings_and_periods),
          CASE(junction_inflows), CASE(switches_plans_checks_and_peaks), CASE(null_objects))
