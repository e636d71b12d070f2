/* What the panels of a section store and convey, as the water rises through one depth interval. */
#include "section/rules.h"

/* A levee or an ineffective area gives way while the level rises over its top by this share of that
 * top's height, so that nothing jumps. It does so in a few intervals. */
#define OVERTOPPING 0.02
enum { OVERTOPPING_INTERVALS = 4 };
/* Ineffective water still conveys this share, so that a section conveys from its bed on. */
#define LEAST_CONVEYING 1e-6
/* The top width of the flow is a difference over this share of a row. */
#define FLOW_DIFFERENCE 1e-4

static double overtopping_height(const struct ruled_ground *ruled, double top) {
    return OVERTOPPING * dmax(top - ruled->lowest, 0);
}

static double overtopping_stop(const struct ruled_ground *ruled, double top, int interval) {
    return top + overtopping_height(ruled, top) * ((double)interval / OVERTOPPING_INTERVALS);
}

/* From 0 at a top to 1 once it has given way, along two parabolas. */
static double given_way(const struct ruled_ground *ruled, double top, double depth) {
    if (depth >= overtopping_stop(ruled, top, OVERTOPPING_INTERVALS)) return 1;
    double x = depth > top ? (depth - top) / overtopping_height(ruled, top) : 0;
    return x < 0.5 ? 2 * x * x : 1 - 2 * (1 - x) * (1 - x);
}

/* The ground behind a levee fills as that gives way, which shows as a peak of the top width. */
static void store_in_panel(const struct ruled_ground *ruled, const struct panel *panel,
                           const struct zone_water *water, struct section_row *row) {
    double top = panel->levee, height = overtopping_height(ruled, top);
    if (row->depth < top) return;
    row->top += water->top, row->top_slope += water->top_slope;
    double end = overtopping_stop(ruled, top, OVERTOPPING_INTERVALS);
    if (row->depth >= end) return;
    double slope = 4 * panel->behind_levee / (height * height);
    bool rises = row->depth < overtopping_stop(ruled, top, OVERTOPPING_INTERVALS / 2);
    row->top += slope * (rises ? row->depth - top : end - row->depth);
    row->top_slope += rises ? slope : -slope;
}

static double conveying_share(const struct ruled_ground *ruled, const struct panel *panel,
                              double depth, double foot) {
    double least = foot < panel->levee ? 0 : LEAST_CONVEYING;
    if (foot < panel->permanent) return least;
    return dmax(given_way(ruled, dmax(panel->levee, panel->ineffective), depth), least);
}

/* The water of a panel that conveys. While its share changes, area and perimeter are chords. */
static struct zone_water conveying_water(const struct ruled_ground *ruled,
                                         const struct panel *panel, struct zone_water w,
                                         double foot, double ceiling) {
    if (foot >= panel->permanent) {
        w.area -= (1 - LEAST_CONVEYING) * panel->under_permanent.area;
        w.perimeter += panel->under_permanent.top - panel->under_permanent.perimeter;
    }
    double from = conveying_share(ruled, panel, foot, foot),
           to = conveying_share(ruled, panel, ceiling, foot);
    if (to != from) {
        double height = ceiling - foot, last = w.perimeter + height * w.perimeter_slope;
        w.top = (to * zone_area(&w, height) - from * w.area) / height, w.top_slope = 0;
        w.perimeter_slope = (to * last - from * w.perimeter) / height;
    } else {
        w.top *= from, w.top_slope *= from, w.perimeter_slope *= from;
    }
    w.area *= from, w.perimeter *= from;
    return w;
}

/* Horton's mean roughness (X5) comes of weighting each perimeter. */
static void merge_water(struct zone_water *zone, struct zone_water w, enum section_part part) {
    if (zone->roughness == 0) zone->roughness = w.roughness;
    double ratio = w.roughness / zone->roughness, weight = ratio * sqrt(ratio);
    zone->area += w.area, zone->top += w.top, zone->top_slope += w.top_slope, zone->index = part;
    zone->perimeter += weight * w.perimeter, zone->perimeter_slope += weight * w.perimeter_slope;
}

static struct depth_interval interval_by_rules(struct ruled_ground *ruled,
                                               const struct depth_interval *plain) {
    struct depth_interval interval = {plain->foot, plain->ceiling, ruled->merged, 0, true};
    size_t zones = ruled->panel[ruled->panels - 1].zone + 1;
    double foot = plain->foot.depth;
    memset(ruled->merged, 0, zones * sizeof *ruled->merged);
    interval.foot.top = interval.foot.top_slope = 0;
    for (const struct zone_water *w = plain->zone; w < plain->zone + plain->zones; w++) {
        struct panel *panel = &ruled->panel[w->index];
        if (foot <= panel->levee) panel->behind_levee = w->area;
        if (foot <= panel->permanent) panel->under_permanent = *w;
        store_in_panel(ruled, panel, w, &interval.foot);
        merge_water(&ruled->merged[panel->zone],
                    conveying_water(ruled, panel, *w, foot, plain->ceiling), panel->part);
    }
    for (size_t k = 0; k < zones; k++)
        if (zone_area(&ruled->merged[k], plain->ceiling - foot) > 0)
            ruled->merged[interval.zones++] = ruled->merged[k];
    return interval;
}

/* X4 */
static struct flow_sample flow_at(const struct depth_interval *interval, double depth) {
    double area[SECTION_PARTS] = {0}, share[SECTION_PARTS] = {0}, sum = TINY, per_square = 0;
    double height = depth - interval->foot.depth;
    for (const struct zone_water *z = interval->zone; z < interval->zone + interval->zones; z++) {
        double conveyance = zone_conveyance(z, TWO_THIRDS, height);
        area[z->index] += zone_area(z, height), share[z->index] += conveyance, sum += conveyance;
    }
    for (size_t k = 0; k < SECTION_PARTS; k++) {
        share[k] /= sum;
        per_square += share[k] * share[k] * share[k] / (area[k] * area[k] + TINY);
    }
    return (struct flow_sample){per_square > 0 ? 1 / sqrt(per_square) : 0,
                                .overbanks = {share[LEFT_OVERBANK], share[RIGHT_OVERBANK]}};
}

static struct flow_sample sample_row(const struct depth_interval *interval, double foot,
                                     double ceiling) {
    struct flow_sample sample = flow_at(interval, ceiling);
    double step = FLOW_DIFFERENCE * (ceiling - foot);
    sample.top = (sample.area - flow_at(interval, ceiling - step).area) / step;
    sample.foot_top = (flow_at(interval, foot + step).area - flow_at(interval, foot).area) / step;
    return sample;
}

static swj_status fit_by_rules(void *context, const struct depth_interval *plain,
                               struct draft *draft) {
    struct ruled_ground *ruled = context;
    struct depth_interval interval = interval_by_rules(ruled, plain);
    size_t first = draft->section ? draft->section->rows : 0;
    TRY(swj_fit_conveyance(NULL, &interval, draft));
    const swj_section *section = draft->section;
    if (ruled->sample_room < draft->room) {
        struct flow_sample *grown = realloc(ruled->sample, draft->room * sizeof *grown);
        if (!grown) return NO_MEMORY_FOR_SECTION;
        ruled->sample = grown, ruled->sample_room = draft->room;
    }
    for (size_t i = first; i < section->rows; i++)
        ruled->sample[i] =
            sample_row(&interval, section->row[i].depth,
                       i + 1 < section->rows ? section->row[i + 1].depth : interval.ceiling);
    return SWJ_OK;
}

static void add_stops(struct ruled_ground *ruled, double top, int intervals) {
    for (int k = 0; top >= 0 && top < MAX_DEPTH && k <= intervals; k++)
        ruled->stop[ruled->ground.stops++] = overtopping_stop(ruled, top, k);
}

swj_status swj_tabulate_panels(struct ruled_ground *ruled, struct draft *draft) {
    ruled->ground.stop = ruled->stop =
        calloc(ruled->panels, (2 * OVERTOPPING_INTERVALS + 3) * sizeof(double));
    ruled->merged = calloc(ruled->panels, sizeof *ruled->merged);
    if (!ruled->stop || !ruled->merged) return NO_MEMORY_FOR_SECTION;
    for (const struct panel *p = ruled->panel; p < ruled->panel + ruled->panels; p++) {
        add_stops(ruled, p->levee, OVERTOPPING_INTERVALS), add_stops(ruled, p->permanent, 0);
        add_stops(ruled, p->ineffective, OVERTOPPING_INTERVALS);
    }
    TRY(swj_tabulate_ground(&ruled->ground, fit_by_rules, ruled, draft));
    return swj_tabulate_flow(ruled, draft->section);
}
