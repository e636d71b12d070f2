/* What the calls for surveyed rivers refuse, and what their getters give back. */
#include "support/check.h"

#include "support/surveyed.h"

#include "support/refusals.h"

static const swj_culvert_design pipe_culvert = {SWJ_CIRCLE, 2,  1,     1,   0, 0,        1,
                                                0,          30, 0.012, 0.5, 1, {0.6, 0}, {0}};
static const swj_opening_point opening[] = {{0, 0, 2, 0.03}, {12, 0, 2, 0.03}};
static const swj_pier pier = {6, 2};
static const swj_bridge_opening bridge = {opening, 2, &pier, 1, 10, 0.3, 0.5, 0.8, {0}};

TEST(sections_and_canals) {
    swj_section *section = NULL, *valley = new_valley(0, (swj_survey){0});
    const swj_section *pair[] = {valley, valley};
    swj_survey good, s;
    swj_block block;
    swj_canal *made = NULL;
    MUST(swj_section_get_survey(valley, &good));
    good.blocks = &block, good.block_count = 1;
#define WITH_SURVEY(change)                                                                        \
    (s = good, block = (swj_block){SWJ_LEVEE, 0, 9, 3}, (change), swj_section_create(&s, &section))
    REFUSES(WITH_SURVEY(block.from = x), "from", NAN);
    REFUSES(WITH_SURVEY(block.to = x), "to", NAN, -1);
    REFUSES(WITH_SURVEY(block.top = x), "top", NAN);
    REFUSES(WITH_SURVEY(block.kind = (swj_block_kind)x), "kind", 99);
    REFUSES(WITH_SURVEY(s.left_bank = x), "left_bank", NAN, 60);
    REFUSES(WITH_SURVEY(s.composite = (int)x), "composite", 2);
    assert_refused(WITH_SURVEY(s.reserved[3] = 1), "reserved");
    NULL_IS_NAMED(WITH_SURVEY(s.blocks = NULL), "blocks");
    REFUSES(swj_section_from_widths(times, (double[]){2, x}, 2, &section), "width[1]", ABSURD, 1);
    REFUSES(swj_network_add_basin(network, (double[]){0, x}, ones, 2, &made), "level[1]", ABSURD,
            -1);
    REFUSES(swj_network_add_surveyed_canal(network, (double[]){0, x}, pair, 2, 1, &made),
            "position[1]", ABSURD, -1, 0);
    REFUSES(swj_network_add_surveyed_canal(network, times, pair, 2, x, &made), "max_spacing", NAN,
            -1, 0);
    assert_refused(swj_network_add_surveyed_canal(network, times, pair, 1, 1, &made), "count = 1");
    REFUSES(swj_canal_sample(canal, SWJ_LEVEL, &x, out, 1), "position[0]", ABSURD, -1);
    assert_refused(swj_canal_get_faces(canal, NULL, out, 4), "count = 4");
    assert_refused(swj_network_get_junction_level(network, 99, out), "99");
    swj_canal *banked = swj_network_canal(network, 5);
    assert_refused(swj_canal_set_subreaches(banked, &(swj_subreach){0}, 99), "count = 99");
    assert_null(section);
    assert_null(made);
    swj_section_destroy(valley);
}

TEST(structures) {
    swj_network *own = new_network(2);
    swj_canal *host = add_pool(own, 100, 5, 4, 1);
    swj_structure weir = weir_of(1, 5);
    add_structure(host, down, weir), add_structure(host, down, pump_of(0, 1));
    uint64_t before = hash_of(own);
    swj_culvert_design c;
    swj_bridge_opening b;
#define WITH_CULVERT(change) (c = pipe_culvert, (change), swj_canal_add_culvert(host, 0, &c, NULL))
#define WITH_BRIDGE(change) (b = bridge, (change), swj_canal_add_bridge(host, 0, &b, NULL))
    REFUSES(WITH_CULVERT(c.rise = x), "rise", NOT_POSITIVE);
    REFUSES(WITH_CULVERT(c.length = x), "length", NOT_POSITIVE);
    REFUSES(WITH_CULVERT(c.exit_loss = x), "exit_loss", NOT_POSITIVE);
    REFUSES(WITH_CULVERT(c.invert[1] = x), "invert[1]", ABSURD);
    REFUSES(WITH_CULVERT(c.barrels = (int)x), "barrels", 0);
    REFUSES(WITH_CULVERT(c.chart = (int)x), "chart", 99);
    REFUSES(WITH_BRIDGE(b.orifice = x), "orifice", NOT_POSITIVE);
    REFUSES(WITH_BRIDGE(b.length = x), "length", NOT_POSITIVE);
    assert_refused(WITH_BRIDGE(b.piers = (&(swj_pier){6, 20})), "");
    assert_refused(swj_canal_add_bridge(host, 7, &bridge, NULL), "7");
    REFUSES(swj_canal_set_crest_line(host, 0, (double[]){0, x}, ones, 2), "station[1]", ABSURD, -1);
    REFUSES(swj_canal_set_pump_curve(host, 1, times, (double[]){1, x}, 2), "discharge[1]", ABSURD,
            2);
    assert_refused(swj_canal_set_crest_line(host, 1, times, ones, 2), "weir");
    assert_refused(swj_canal_set_pump_curve(host, 0, times, ones, 2), "pump");
    REFUSES(swj_canal_insert_structure(host, x, &weir, NULL, NULL), "position", ABSURD, -1, 101);
    REFUSES(swj_canal_add_side_structure(host, &(swj_side){.from = 10, .to = x}, &weir, NULL), "to",
            ABSURD, 5);
    assert_refused(swj_canal_add_side_structure(host, &(swj_side){.into = canal}, &weir, NULL),
                   "another network");
    assert_refused(swj_canal_add_side_structure(host, &(swj_side){.into = host}, &weir, NULL),
                   "same cell");
    weir.kind = SWJ_CULVERT;
    assert_refused(swj_canal_add_structure(host, down, &weir, NULL), "swj_canal_add_culvert");
    assert_int_equal(hash_of(own), before);
    swj_network_destroy(own);
}

TEST(what_was_set_can_be_read) {
    swj_network *own = new_network(2);
    const swj_block block = {SWJ_LEVEE, 0, 9, 3};
    swj_section *made[] = {new_valley(0, (swj_survey){.blocks = &block, .block_count = 1}),
                           new_trapezoid(3, 1, 2)};
    swj_canal *host = add_surveyed(own, (double[]){50, 150}, made, 2, 30);
    swj_subreach subreach = {80, 120, 0.1, 0.3, {0}};
    MUST(swj_canal_set_subreaches(host, &subreach, 1));
    MUST(swj_canal_set_lateral_series(host, times, ones, 2));
    MUST(swj_canal_repeat_lateral_series(host, 7));
    MUST(swj_network_track_peaks(own, 1));
    add_side(host, (swj_side){.from = 10, .to = 60}, weir_of(2, 50));
    MUST(swj_canal_set_crest_line(host, 0, times, (double[]){3, 2}, 2));
    MUST(swj_canal_add_culvert(host, 0, &pipe_culvert, NULL));
    MUST(swj_canal_add_bridge(host, 0, &bridge, NULL));

    swj_canal_details details;
    const swj_section *sections[2];
    swj_survey survey;
    swj_structure_details s;
    int local_steps, peaks;
    MUST(swj_network_get_options(own, &local_steps, &peaks));
    assert_true(!local_steps && peaks);
    MUST(swj_canal_get_details(host, &details));
    assert_true(details.section_count == 2 && details.lateral_period == 7);
    MUST(swj_canal_get_sections(host, out, sections, 2));
    assert_near(out[1] - out[0], 100, 0);
    MUST(swj_section_get_survey(sections[0], &survey));
    assert_true(survey.count == 6 && survey.zone_count == 3 && survey.right_bank == 50);
    assert_true(survey.block_count == 1 && survey.blocks->kind == SWJ_LEVEE &&
                survey.blocks->top == 3);
    MUST(swj_section_get_survey(sections[1], &survey));
    assert_true(survey.count == 0 && survey.bottom_width == 3 && survey.right_slope == 2);
    subreach = (swj_subreach){0};
    MUST(swj_canal_get_subreaches(host, &subreach, 1));
    assert_true(subreach.right_length == 120 && subreach.expansion == 0.3);
    MUST(swj_canal_get_structure_details(host, 0, &s));
    assert_true(s.in_bank && s.side.to == 60 && s.count == 2 && s.y[0] == 3);
    MUST(swj_canal_get_structure_details(host, 1, &s));
    assert_true(s.culvert.barrels == 2 && s.culvert.invert[0] == 0.6 && s.side.from == 35);
    MUST(swj_canal_get_structure_details(host, 2, &s));
    assert_true(s.bridge.count == 2 && s.bridge.piers->width == 2);
    swj_network_destroy(own);
}

RUN_TESTS(CASE(sections_and_canals), CASE(structures), UNIT(what_was_set_can_be_read))
