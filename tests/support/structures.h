/* Short ways to set up and read structures, and their law as docs/structures.md states it. */
#ifndef TESTS_STRUCTURES_H
#define TESTS_STRUCTURES_H

#include "support/sections.h"

static inline swj_structure weir_of(double crest, double width) {
    return (swj_structure){SWJ_WEIR, 0, crest, width, 1, 0, {0}};
}

static inline swj_structure gate_of(double crest, double width, double opening) {
    return (swj_structure){SWJ_GATE, 0, crest, width, 1, opening, {0}};
}

static inline swj_structure pump_of(double crest, double discharge) {
    return (swj_structure){SWJ_PUMP, 0, crest, 0, 0, discharge, {0}};
}

static inline size_t add_structure(swj_canal *canal, swj_end end, swj_structure structure) {
    size_t index = 0;
    MUST(swj_canal_add_structure(canal, end, &structure, &index));
    return index;
}

static inline swj_structure_info structure_of(const swj_canal *canal, size_t index) {
    swj_structure_info info;
    MUST(swj_canal_get_structure_info(canal, index, &info));
    return info;
}

/* A weir, a gate or a pump for water up to about 2 m over the datum. Some have flaps. */
static inline swj_structure random_structure(uint64_t *seed, double datum, double width) {
    swj_structure s = {.kind = (swj_structure_kind)one_of(seed, 3)};
    s.one_way = chance(seed, 0.7) ? 0 : chance(seed, 0.5) ? 1 : -1;
    s.crest = datum + (chance(seed, 0.3) ? 0 : uniform(seed, 0, 1));
    s.width = width * (chance(seed, 0.3) ? 1 : uniform(seed, 0.1, 1));
    s.coefficient = chance(seed, 0.3) ? 1 : uniform(seed, 0.6, 1.2);
    s.setting = s.kind == SWJ_PUMP ? width * uniform(seed, -0.5, 0.5) : log_uniform(seed, 0.02, 2);
    if (s.kind == SWJ_WEIR) s.setting = chance(seed, 0.5) ? 0 : 0.3 * s.setting;
    return s;
}

/* What passes one way, from a head to a level. The square root is not rounded. */
static inline double law_one_way(swj_structure s, double head, double level) {
    double crest = s.crest + (s.kind == SWJ_WEIR ? s.setting : 0);
    double h1 = head - crest, h2 = level - crest;
    if (s.kind == SWJ_PUMP) return fmax(s.setting, 0) * fmin(fmax(h1 / 0.01, 0), 1);
    if (h1 <= 0 || h2 >= h1) return 0;
    double y = fmax(h2, 2 * h1 / 3), weir = y * sqrt(2 * G * (h1 - y)), flow = weir;
    if (s.kind == SWJ_GATE && s.setting < h1) {
        y = 0.61 * s.setting;
        flow = y * sqrt(2 * G * (h1 - fmax(y, h2)));
        flow += fmax(2 * s.setting / h1 - 1, 0) * (weir - flow);
    }
    return s.coefficient * s.width * flow;
}

/* Along the axis, between the water upstream and downstream, whose h is a level here. */
static inline double law_between(swj_structure s, swj_state up, swj_state down) {
    double up_head = up.h + pow(fmax(up.v, 0), 2) / (2 * G);
    double down_head = down.h + pow(fmin(down.v, 0), 2) / (2 * G);
    double forward = s.one_way >= 0 ? law_one_way(s, up_head, down.v > 0 ? down.h : down_head) : 0;
    if (s.kind == SWJ_PUMP) s.setting = -s.setting;
    return forward - (s.one_way <= 0 ? law_one_way(s, down_head, up.v < 0 ? up.h : up_head) : 0);
}

/* What a jet of this area passes into a trapezoid with a bottom of 1 m. It keeps its energy from
 * the head to the depth over it, and its momentum from there to the tailwater. */
static inline double submerged_sluice(double bank, double head, double jet, double tail) {
    double over = tail, q = 0;
    for (int i = 0; i < 1000; i++) {
        q = jet * sqrt(2 * G * (head - over));
        double excess = q * q * (1 / jet - 1 / (tail + bank * tail * tail)) / G +
                        over * over * (0.5 + bank * over / 3) -
                        tail * tail * (0.5 + bank * tail / 3);
        over -= 0.5 * excess / (over + bank * over * over);
    }
    return q;
}

/* A dry canal with a straight bed. The section, which may be NULL, takes the place of the width. */
struct reach {
    double length, width, bed, slope, manning;
    size_t cells;
    const swj_section *section;
};

static inline swj_canal *add_reach(swj_network *network, struct reach r) {
    const double x[] = {0, r.length}, bed[] = {r.bed, r.bed - r.slope * r.length};
    swj_canal *canal = NULL;
    MUST(swj_network_add_canal(network, r.length, r.width, r.cells, &canal));
    MUST(swj_canal_set_bed_line(canal, x, bed, 2));
    if (r.section) MUST(swj_canal_set_sections(canal, x, &r.section, 1));
    if (r.manning > 0) MUST(swj_canal_set_friction(canal, SWJ_MANNING, r.manning));
    return canal;
}

/* Where structures stand. In all four, they lie at the datum, and the axes run the same way. */
enum layout { AT_OUTLET, AT_INTAKE, BEFORE_JUNCTION, AFTER_JUNCTION, LAYOUTS };

struct site {
    swj_network *network;
    swj_canal *side[2]; /* upstream and downstream of the structures; NULL for a lake */
    swj_canal *canal;   /* that carries them */
    swj_end end;
};

/* The reach's bed is the datum. The far ends are walls. */
static inline struct site new_site(enum layout layout, int order, struct reach reach) {
    struct site site = {new_network(order), {NULL, NULL}, NULL, SWJ_UPSTREAM};
    for (swj_end k = SWJ_UPSTREAM; k <= SWJ_DOWNSTREAM; k++) {
        if (layout == (k == SWJ_UPSTREAM ? AT_INTAKE : AT_OUTLET)) continue;
        struct reach own = reach;
        if (k == SWJ_UPSTREAM) own.bed += reach.slope * reach.length;
        site.side[k] = add_reach(site.network, own);
        MUST(swj_canal_set_boundary(site.side[k], k, SWJ_WALL, 0));
    }
    if (layout >= BEFORE_JUNCTION)
        join_in_line(site.network, SWJ_MIXING, site.side[0], site.side[1]);
    if (layout == AT_OUTLET || layout == BEFORE_JUNCTION) site.end = SWJ_DOWNSTREAM;
    site.canal = site.side[site.end == SWJ_UPSTREAM];
    return site;
}

/* Sets the lake on one side, or fills the canal there. */
static inline void set_side(struct site site, swj_end side, double level) {
    if (site.side[side])
        MUST(swj_canal_set_level(site.side[side], level));
    else
        MUST(swj_canal_set_boundary(site.canal, site.end, SWJ_RESERVOIR, level));
}

static inline double flow_at(struct site site) { return end_of(site.canal, site.end).discharge; }

#endif
