/* Seeded random canal systems with loops, sections and gates. They start dry. */
#ifndef TESTS_LOOPED_H
#define TESTS_LOOPED_H

#include "support/random.h"

/* Nodes lie in rows on ground that falls from row to row. Each is fed from the row above, and some
 * by a second canal or from the side, which closes a loop. */
struct grid_layout {
    size_t rows, columns;
    double loops; /* the chance of each canal that is not needed */
    double gates; /* the chance that a canal has a structure */
    double steep; /* the chance of a steep fall between two rows */
    size_t most_cells;
};

struct crossroads {
    double x, y, bed;
    swj_port port[8];
    size_t count;
};

static inline swj_section *looped_section(uint64_t *seed, double width, size_t kind) {
    swj_section *section = NULL;
    double left = uniform(seed, 0, 2.5), right = uniform(seed, 0.5, 2.5);
    double bank = uniform(seed, 0.6, 2), plain = uniform(seed, 1, 4) * width;
    const double station[] = {-plain - 3, -plain, -bank, 0, width, width + bank, width + bank + 3};
    const double elevation[] = {bank + 2, bank + 0.1, bank, 0, 0.1 * left, bank, bank + 2};
    const swj_zone zones[] = {{station[0], 1.5}, {-bank, 1}};
    if (kind == 0)
        MUST(swj_section_surveyed(station, elevation, COUNT(station), zones, 2, &section));
    else
        MUST(swj_section_trapezoid(width, left, right, &section));
    return section;
}

/* A rectangle, a trapezoid or a river with a flood plain; some change along the canal. */
static inline void looped_shape(uint64_t *seed, swj_canal *canal) {
    swj_canal_info info = info_of(canal);
    size_t kind = one_of(seed, 5), count = chance(seed, 0.25) ? 2 : 1;
    if (kind == 4) return;
    const double position[] = {0, info.length};
    swj_section *sections[2] = {looped_section(seed, info.width, kind), NULL};
    sections[1] = looped_section(seed, info.width * uniform(seed, 0.7, 1.4), kind);
    MUST(swj_canal_set_sections(canal, position, (const swj_section *const *)sections, count));
    swj_section_destroy(sections[0]);
    swj_section_destroy(sections[1]);
}

static inline void looped_gate(uint64_t *seed, swj_canal *canal) {
    swj_end end = (swj_end)one_of(seed, 2);
    swj_structure gate = {.kind = chance(seed, 0.7) ? SWJ_GATE : SWJ_WEIR};
    gate.crest = end_of(canal, end).bed + uniform(seed, 0, gate.kind == SWJ_GATE ? 0.3 : 1);
    gate.width = info_of(canal).width * uniform(seed, 0.5, 1);
    gate.coefficient = uniform(seed, 0.8, 1);
    gate.setting = gate.kind == SWJ_GATE ? uniform(seed, 0.2, 1.5) : 0;
    MUST(swj_canal_add_structure(canal, end, &gate, NULL));
}

static inline swj_canal *looped_canal(uint64_t *seed, swj_network *network,
                                      struct grid_layout layout, struct crossroads *from,
                                      struct crossroads *to) {
    double length = hypot(to->x - from->x, to->y - from->y), width = uniform(seed, 3, 10);
    double angle = atan2(to->y - from->y, to->x - from->x);
    swj_canal *canal = NULL;
    MUST(
        swj_network_add_canal(network, length, width, 1 + one_of(seed, layout.most_cells), &canal));
    const double position[] = {0, length};
    double bed[] = {from->bed, to->bed};
    if (chance(seed, 0.2)) bed[0] += uniform(seed, 0, 0.4);
    MUST(swj_canal_set_bed_line(canal, position, bed, 2));
    MUST(swj_canal_set_friction(canal, SWJ_MANNING, uniform(seed, 0.014, 0.04)));
    looped_shape(seed, canal);
    if (chance(seed, 0.1)) MUST(swj_canal_set_lateral_inflow(canal, uniform(seed, 0, 1) / length));
    from->port[from->count++] = (swj_port){canal, SWJ_UPSTREAM, angle};
    to->port[to->count++] = (swj_port){canal, SWJ_DOWNSTREAM, angle};
    return canal;
}

static inline void looped_outlet(uint64_t *seed, swj_canal *canal, double bed) {
    const swj_boundary kinds[] = {SWJ_STAGE, SWJ_RESERVOIR, SWJ_NORMAL_DEPTH, SWJ_FREE_OVERFALL};
    size_t kind = one_of(seed, 5);
    double depth = uniform(seed, 0.3, 2);
    const double level[] = {bed, bed + depth, bed + 2 * depth}, discharge[] = {0, 5, 20};
    if (kind == 4)
        MUST(swj_canal_set_rating_curve(canal, SWJ_DOWNSTREAM, level, discharge, 3));
    else
        MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, kinds[kind],
                                    kind == 2 ? 1e-3 * depth : bed + depth));
}

/* The canals into a node that is not in the first row. */
static inline void looped_feeders(uint64_t *seed, swj_network *network, struct grid_layout layout,
                                  struct crossroads *node, size_t column) {
    struct crossroads *from[] = {node - layout.columns, node - 1, node - layout.columns - 1};
    for (size_t k = 0; k < (column ? 3 : 1); k++) {
        if (k > 0 && !chance(seed, k == 1 ? layout.loops : 0.3 * layout.loops) &&
            !(k == 1 && column == 1))
            continue;
        swj_canal *canal = looped_canal(seed, network, layout, from[k], node);
        if (chance(seed, layout.gates)) looped_gate(seed, canal);
    }
}

static inline swj_network *looped_network_of(uint64_t seed, struct grid_layout layout, int order) {
    swj_network *network = new_network(order);
    size_t count = layout.rows * layout.columns;
    struct crossroads *nodes = calloc(count, sizeof *nodes);
    if (!nodes) abort();
    double spacing = uniform(&seed, 300, 1500), ground = 100;
    for (size_t i = 0; i < count; i++) {
        size_t row = i / layout.columns, column = i % layout.columns;
        bool steep = chance(&seed, layout.steep);
        if (column == 0) ground -= spacing * log_uniform(&seed, 1e-4, 2e-3) * (steep ? 15 : 1);
        struct crossroads *node = &nodes[i];
        node->x = spacing * ((double)row + uniform(&seed, -0.25, 0.25));
        node->y = spacing * ((double)column + uniform(&seed, -0.25, 0.25));
        node->bed = ground + uniform(&seed, -0.2, 0.2);
        if (row > 0) looped_feeders(&seed, network, layout, node, column);
        if (row > 0 && row + 1 < layout.rows) continue;
        struct crossroads edge = {node->x + (row ? spacing : -spacing), node->y, .count = 0};
        edge.bed = node->bed + (row ? -spacing : spacing) * log_uniform(&seed, 1e-4, 2e-3);
        swj_canal *canal =
            looped_canal(&seed, network, layout, row ? node : &edge, row ? &edge : node);
        if (row > 0)
            looped_outlet(&seed, canal, edge.bed);
        else if (chance(&seed, 0.2))
            MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_RESERVOIR,
                                        edge.bed + uniform(&seed, 0.5, 2)));
        else
            MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW,
                                        log_uniform(&seed, 0.5, 20)));
    }
    for (size_t i = 0; i < count; i++)
        MUST(swj_network_join(network, SWJ_MIXING, nodes[i].port, nodes[i].count, NULL));
    free(nodes);
    return network;
}

static inline swj_network *looped_network(uint64_t seed) {
    struct grid_layout layout = {.loops = 0.6, .gates = 0.3, .steep = 0.1, .most_cells = 24};
    layout.rows = 3 + one_of(&seed, 3);
    layout.columns = 2 + one_of(&seed, 2);
    int order = 1 + (int)one_of(&seed, 2);
    return looped_network_of(seed, layout, order);
}

/* Adds what a working canal system has: flaps, pumps, shut gates, offtakes and seepage. */
static inline swj_network *with_works(uint64_t seed, swj_network *network) {
    size_t canals = network_info(network).canals, junctions = network_info(network).junctions;
    for (size_t i = 0; i < canals; i++) {
        swj_canal *canal = swj_network_canal(network, i);
        swj_end end = (swj_end)one_of(&seed, 2);
        swj_end_info at = end_of(canal, end);
        swj_structure s = {(swj_structure_kind)one_of(&seed, 3), (int)one_of(&seed, 2),
                           .coefficient = 1};
        s.crest = at.bed + uniform(&seed, 0, 0.8), s.width = uniform(&seed, 1, 6);
        s.setting = s.kind == SWJ_WEIR ? 0 : uniform(&seed, 0.1, 1.5);
        /* A spillway beside it keeps the canal from filling without end. */
        swj_structure spillway = {SWJ_WEIR, 0, at.bed + uniform(&seed, 1, 2.5), 5,
                                  .coefficient = 1};
        if (s.kind == SWJ_GATE && chance(&seed, 0.2)) s.setting = 0;
        if (chance(&seed, 0.15) && at.joined) {
            MUST(swj_canal_add_structure(canal, end, &s, NULL));
            MUST(swj_canal_add_structure(canal, end, &spillway, NULL));
        }
        double seepage = uniform(&seed, -0.2, 0) / info_of(canal).length;
        if (chance(&seed, 0.1)) MUST(swj_canal_set_lateral_inflow(canal, seepage));
    }
    for (size_t i = 0; i < junctions; i++) {
        double inflow = uniform(&seed, -1, 1);
        if (chance(&seed, 0.2)) MUST(swj_network_set_junction_inflow(network, i, inflow));
    }
    return network;
}

/* Replaces every series by its present value. */
static inline void hold_series(swj_network *network) {
    for (size_t i = 0; i < network_info(network).canals; i++) {
        swj_canal *canal = swj_network_canal(network, i);
        MUST(swj_canal_set_lateral_inflow(canal, info_of(canal).lateral_inflow));
        for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
            swj_end_info info = end_of(canal, end);
            if (info.series_count && info.kind != SWJ_RATING_CURVE)
                MUST(swj_canal_set_boundary(canal, end, info.kind, info.value));
        }
        for (size_t k = 0; k < swj_canal_structure_count(canal); k++) {
            swj_structure_info info;
            MUST(swj_canal_get_structure_info(canal, k, &info));
            MUST(swj_canal_set_setting(canal, k, info.structure.setting));
        }
    }
    for (size_t i = 0; i < network_info(network).junctions; i++) {
        swj_inflow_info info;
        MUST(swj_network_get_junction_inflow(network, i, &info));
        MUST(swj_network_set_junction_inflow(network, i, info.value));
    }
}

/* The depths of all cells, canal after canal. The caller frees them. */
static inline double *all_depths(swj_network *network, size_t *count) {
    size_t cells = 0;
    for (size_t i = 0; i < network_info(network).canals; i++)
        cells += info_of(swj_network_canal(network, i)).cells;
    double *h = doubles(cells);
    *count = 0;
    for (size_t i = 0; i < network_info(network).canals; i++) {
        swj_canal *canal = swj_network_canal(network, i);
        MUST(swj_canal_get(canal, SWJ_DEPTH, h + *count, info_of(canal).cells));
        *count += info_of(canal).cells;
    }
    return h;
}

/* The most that so many steps move any depth. */
static inline double drift_in(swj_network *network, int steps) {
    size_t count;
    double *before = all_depths(network, &count), drift = 0;
    for (int i = 0; i < steps; i++) MUST(swj_network_step(network, 1e4));
    double *after = all_depths(network, &count);
    for (size_t i = 0; i < count; i++) drift = fmax(drift, fabs(after[i] - before[i]));
    free(before);
    free(after);
    return drift;
}

#endif
