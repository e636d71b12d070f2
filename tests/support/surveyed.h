/* Sections with rules, culverts and bridges, and random rivers that have them all. */
#ifndef TESTS_SURVEYED_H
#define TESTS_SURVEYED_H

#include "support/structures.h"

/* A channel 10 m wide and 2 m deep from station 40 to 50, between level plains of 40 and 20 m. The
 * roughness is 0.06 on the plains and 0.03 in the channel. The rules give the rest. */
static inline swj_section *new_valley(double bed, swj_survey rules) {
    const double station[] = {0, 40, 40, 50, 50, 70}, top = bed + 2;
    const double elevation[] = {top, top, bed, bed, top, top};
    const swj_zone zones[] = {{0, 0.06}, {40, 0.03}, {50, 0.06}};
    rules.station = station, rules.elevation = elevation, rules.count = COUNT(station);
    if (!rules.zones) rules.zones = zones, rules.zone_count = COUNT(zones);
    rules.left_bank = 40, rules.right_bank = 50;
    swj_section *section = NULL;
    MUST(swj_section_create(&rules, &section));
    return section;
}

static inline swj_section *new_rectangle(double bed, double width) {
    swj_section *section = NULL;
    MUST(swj_section_from_widths(&bed, &width, 1, &section));
    return section;
}

/* It destroys the sections. */
static inline swj_canal *add_surveyed(swj_network *network, const double *x, swj_section **sections,
                                      size_t count, double spacing) {
    swj_canal *canal = NULL;
    MUST(swj_network_add_surveyed_canal(network, x, (const swj_section *const *)sections, count,
                                        spacing, &canal));
    for (size_t i = 0; i < count; i++) swj_section_destroy(sections[i]);
    return canal;
}

static inline double sample_of(const swj_canal *canal, swj_field field, double position) {
    double value;
    MUST(swj_canal_sample(canal, field, &position, &value, 1));
    return value;
}

static inline size_t add_side(swj_canal *canal, swj_side side, swj_structure structure) {
    size_t index = 0;
    MUST(swj_canal_add_side_structure(canal, &side, &structure, &index));
    return index;
}

static inline swj_culvert_design random_culvert(uint64_t *seed, double invert) {
    const int charts[][2] = {{0, 0}, {1, 1}, {2, 2}, {8, 1}, {9, 1}, {34, 1}};
    const int *chart = charts[one_of(seed, COUNT(charts))];
    swj_culvert_design c = {(swj_barrel)one_of(seed, 3), .chart = chart[0], .scale = chart[1]};
    c.barrels = 1 + (int)one_of(seed, 3);
    c.one_way = chance(seed, 0.2);
    c.rise = uniform(seed, 0.5, 2.5);
    c.span = c.rise * uniform(seed, 0.8, 2);
    c.wall = c.shape == SWJ_ARCH ? c.rise * uniform(seed, 0, 0.5) : 0;
    c.length = uniform(seed, 8, 50);
    c.manning = uniform(seed, 0.01, 0.03);
    c.entrance_loss = uniform(seed, 0.2, 0.9), c.exit_loss = 1;
    c.invert[0] = invert + c.length * uniform(seed, -0.002, 0.02), c.invert[1] = invert;
    return c;
}

/* The bridge points into the arrays beside it. */
struct test_bridge {
    swj_opening_point points[4];
    swj_pier pier;
    swj_bridge_opening bridge;
};

static inline void random_bridge(uint64_t *seed, double bed, struct test_bridge *out) {
    double span = uniform(seed, 6, 16), soffit = bed + uniform(seed, 1.5, 3);
    for (size_t i = 0; i < 4; i++)
        out->points[i] = (swj_opening_point){
            span * (double)i / 3, bed + (i % 3 ? 0 : uniform(seed, 0, 1.4)), soffit, 0.03};
    out->pier = (swj_pier){0.5 * span, uniform(seed, 0.3, 1)};
    out->bridge =
        (swj_bridge_opening){out->points, 4, &out->pier, one_of(seed, 2), 10, 0.3, 0.5, 0.8, {0}};
}

/* Sections from 2 to 400 m apart, with any rules, which end at this bed. */
static inline swj_canal *random_surveyed_reach(uint64_t *seed, swj_network *network, double bed) {
    enum { MOST = 9 };
    size_t count = 2 + one_of(seed, MOST - 1);
    double x[MOST] = {0}, slope = log_uniform(seed, 2e-4, 4e-3);
    swj_section *sections[MOST];
    swj_subreach subreaches[MOST];
    const swj_zone zones[] = {{0, 0.07}, {40, 0.03}, {44, 0.04}, {50, 0.05}};
    for (size_t i = 1; i < count; i++)
        x[i] = x[i - 1] + (chance(seed, 0.15) ? uniform(seed, 2, 20) : uniform(seed, 50, 400));
    for (size_t i = 0; i < count; i++) {
        double own = bed + slope * (x[count - 1] - x[i]) + uniform(seed, -0.05, 0.05);
        swj_block block = {(swj_block_kind)one_of(seed, 4), -INFINITY, 0, 0};
        block.to = uniform(seed, 10, 39), block.top = own + uniform(seed, 2.1, 3.5);
        swj_survey rules = {.zones = zones, .zone_count = 4, .blocks = &block};
        rules.block_count = one_of(seed, 2), rules.composite = chance(seed, 0.5);
        sections[i] = new_valley(own, rules);
        double gap = i > 0 ? x[i] - x[i - 1] : 0, left = gap * uniform(seed, 0.5, 1.3);
        subreaches[i] = (swj_subreach){left, gap * uniform(seed, 0.5, 1.3), 0.1, 0.3, {0}};
    }
    swj_canal *canal =
        add_surveyed(network, x, sections, count, chance(seed, 0.5) ? INFINITY : 150);
    MUST(swj_canal_set_friction(canal, SWJ_MANNING, 1));
    MUST(swj_canal_set_subreaches(canal, subreaches + 1, count - 1));
    return canal;
}

/* A road with an uneven crest, over a culvert or a bridge. Returns the canal below it. */
static inline swj_canal *cross_at_random(uint64_t *seed, swj_canal *canal) {
    double position = info_of(canal).length * uniform(seed, 0.2, 0.8),
           bed = sample_of(canal, SWJ_BED, position);
    swj_structure road = weir_of(bed + 3.2, 60);
    swj_canal *below = NULL;
    size_t index = 0;
    MUST(swj_canal_insert_structure(canal, position, &road, &below, &index));
    const double station[] = {0, 45, 70}, crest[] = {bed + 4, bed + 3.2, bed + 3.6};
    MUST(swj_canal_set_crest_line(canal, index, station, crest, 3));
    struct test_bridge b;
    random_bridge(seed, bed, &b);
    swj_culvert_design culvert = random_culvert(seed, bed);
    MUST(chance(seed, 0.5) ? swj_canal_add_bridge(canal, index, &b.bridge, NULL)
                           : swj_canal_add_culvert(canal, index, &culvert, NULL));
    return below;
}

/* A side weir into a basin, which drains by a culvert or a pump into the river below. */
static inline void store_at_random(uint64_t *seed, swj_network *network, swj_canal *canal,
                                   swj_canal *below) {
    double length = info_of(canal).length, from = length * uniform(seed, 0, 0.6),
           bed = sample_of(canal, SWJ_BED, from);
    double area = log_uniform(seed, 500, 2e4), end = info_of(below).length;
    swj_canal *basin = NULL;
    MUST(swj_network_add_basin(network, (double[]){bed, bed + 2}, (double[]){0.3 * area, area}, 2,
                               &basin));
    add_side(canal, (swj_side){from, from + 0.3 * length, basin, 0, 0},
             weir_of(bed + uniform(seed, 0.5, 2.5), fmin(0.3 * length, 30)));
    swj_side back = {0, 0, below, 0.5 * end, 0.5 * end};
    if (chance(seed, 0.5)) {
        swj_culvert_design culvert = random_culvert(seed, bed);
        MUST(swj_canal_add_culvert(basin, add_side(basin, back, weir_of(bed + 5, 5)), &culvert,
                                   NULL));
    } else {
        size_t pump = add_side(basin, back, pump_of(bed + 0.2, 1));
        MUST(
            swj_canal_set_pump_curve(basin, pump, (double[]){0, 2, 4}, (double[]){1.2, 0.8, 0}, 3));
    }
}

/* A dry confluence of three surveyed reaches under constant inflows, with crossings, a basin, and
 * side weirs into the other river and out of the model. */
static inline swj_network *random_surveyed_network(uint64_t seed, swj_scheme scheme) {
    swj_network *network = new_network(2);
    MUST(swj_network_set_scheme(network, scheme));
    swj_canal *top[3], *last[3];
    top[2] = random_surveyed_reach(&seed, network, 100);
    double node = end_of(top[2], SWJ_UPSTREAM).bed;
    for (size_t k = 0; k < 2; k++) {
        top[k] = random_surveyed_reach(&seed, network, node);
        MUST(swj_canal_set_boundary(top[k], SWJ_UPSTREAM, SWJ_INFLOW, log_uniform(&seed, 2, 70)));
    }
    MUST(swj_canal_set_boundary(top[2], SWJ_DOWNSTREAM, SWJ_STAGE, uniform(&seed, 101, 103)));
    for (size_t k = 0; k < 3; k++)
        last[k] = chance(&seed, 0.5) ? cross_at_random(&seed, top[k]) : top[k];
    const swj_port ports[] = {{last[0], SWJ_DOWNSTREAM, 0},
                              {last[1], SWJ_DOWNSTREAM, uniform(&seed, 0.3, 1.5)},
                              {top[2], SWJ_UPSTREAM, 0}};
    MUST(swj_network_join(network, SWJ_MIXING, ports, 3, NULL));
    if (chance(&seed, 0.6)) store_at_random(&seed, network, top[0], last[2]);
    if (chance(&seed, 0.5)) {
        double length = info_of(top[1]).length, opposite = info_of(last[0]).length;
        swj_side side = {0.2 * length, 0.6 * length, chance(&seed, 0.5) ? last[0] : NULL, 0, 0};
        if (side.into) side.into_from = 0.9 * opposite, side.into_to = 0.5 * opposite;
        double crest = end_of(top[1], SWJ_UPSTREAM).bed + uniform(&seed, 0.5, 2);
        add_side(top[1], side, weir_of(crest, fmin(0.4 * length, 20)));
    }
    return network;
}

#endif
