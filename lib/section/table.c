/* Raises the water over the strips, from one corner of the ground to the next. */
#include "section/survey.h"

struct section_row swj_row_raised(const struct section_row *row, double depth) {
    struct row_water water = row_water_at(row, depth);
    double critical_factor = water.top > 0 ? water.area * water.area * water.area / water.top : 0;
    return (struct section_row){
        .depth = depth,
        .area = water.area,
        .moment = water.moment,
        .top = water.top,
        .top_slope = row->top_slope,
        .critical_factor =
            dmax(row->critical_factor, critical_factor), /* within a row, A^3 / T has no maximum */
        .invariant = row->invariant + swj_row_invariant(row, row->depth, depth)};
}

swj_status swj_draft_add(struct draft *draft, const struct section_row *row) {
    size_t rows = draft->section ? draft->section->rows : 0;
    if (!draft->section || rows == draft->room) {
        size_t room = 2 * rows + 1;
        swj_section *grown = realloc(draft->section, sizeof *grown + room * sizeof *row);
        if (!grown) return NO_MEMORY_FOR_SECTION;
        if (rows == 0) memset(grown, 0, sizeof *grown);
        draft->section = grown;
        draft->room = room;
    }
    draft->section->row[rows] = *row;
    draft->section->rows = rows + 1;
    return SWJ_OK;
}

/* Where the water reaches a strip, or has covered it; or a stop, whose strip is SIZE_MAX. */
struct ground_corner {
    double depth;
    size_t strip;
    bool covered;
};

/* A total order, so that every qsort gives the same sums. */
static int by_corner_depth(const void *first, const void *second) {
    const struct ground_corner *a = first, *b = second;
    if (a->depth != b->depth) return a->depth < b->depth ? -1 : 1;
    return (a->strip > b->strip) - (a->strip < b->strip);
}

static size_t list_corners(const struct ground *ground, struct ground_corner *corner) {
    size_t count = 0;
    for (size_t i = 0; i < ground->strips; i++) {
        const struct strip *strip = ground->strip + i;
        corner[count++] = (struct ground_corner){strip->low, i, false};
        if (strip->high > strip->low && strip->high < 0.5 * ENDLESS_WALL)
            corner[count++] = (struct ground_corner){strip->high, i, true};
    }
    for (size_t i = 0; i < ground->stops; i++)
        corner[count++] = (struct ground_corner){ground->stop[i], SIZE_MAX, false};
    qsort(corner, count, sizeof *corner, by_corner_depth);
    return count;
}

/* A nearly flat strip has a huge side slope, which a running sum could not take out again. So the
 * strips at the water's edge are summed in a binary tree: node i holds nodes 2 i and 2 i + 1. */
struct shore {
    double top_slope, perimeter_slope;
};

struct rising_water {
    const struct ground *ground;
    interval_fit *fit;
    void *context;
    struct shore *tree;      /* the strips are its second half */
    struct zone_water *zone; /* in the order in which they get wet */
    size_t zones;
    struct zone_span {
        size_t first, end; /* its strips */
        size_t place;      /* in zone, from 1; 0 while it is dry */
    } * span;
};

static struct shore shore_sum(struct shore a, struct shore b) {
    return (struct shore){a.top_slope + b.top_slope, a.perimeter_slope + b.perimeter_slope};
}

static void set_shore(struct rising_water *water, size_t strip, struct shore shore) {
    size_t i = water->ground->strips + strip;
    for (water->tree[i] = shore; i /= 2;)
        water->tree[i] = shore_sum(water->tree[2 * i], water->tree[2 * i + 1]);
}

static struct shore shore_of(const struct rising_water *water, const struct zone_span *span) {
    struct shore sum = {0, 0};
    size_t leaves = water->ground->strips;
    for (size_t i = leaves + span->first, end = leaves + span->end; i < end; i /= 2, end /= 2) {
        if (i % 2) sum = shore_sum(sum, water->tree[i++]);
        if (end % 2) sum = shore_sum(sum, water->tree[--end]);
    }
    return sum;
}

/* Returns the width that gets wet at once. */
static double pass_corner(struct rising_water *water, struct ground_corner corner) {
    if (corner.strip == SIZE_MAX) return 0;
    const struct strip *strip = water->ground->strip + corner.strip;
    struct zone_span *span = water->span + strip->zone;
    if (!span->place) span->place = ++water->zones;
    struct zone_water *zone = water->zone + span->place - 1;
    zone->roughness = strip->roughness, zone->index = (size_t)strip->zone;
    if (strip->high == strip->low) {
        zone->top += strip->width;
        zone->perimeter += strip->width;
        return strip->width;
    }
    struct shore shore = {strip_side_slope(strip), bank_length(strip_side_slope(strip))};
    set_shore(water, corner.strip, corner.covered ? (struct shore){0, 0} : shore);
    shore = shore_of(water, span);
    zone->top_slope = shore.top_slope;
    zone->perimeter_slope = shore.perimeter_slope;
    return 0;
}

static void raise_zones(struct rising_water *water, double height) {
    for (struct zone_water *zone = water->zone; zone < water->zone + water->zones; zone++) {
        zone->area = zone_area(zone, height);
        zone->top += height * zone->top_slope;
        zone->perimeter += height * zone->perimeter_slope;
    }
}

/* Ground behind a levee can lie under the bed, where the table begins. */
static swj_status add_intervals(struct rising_water *water, struct ground_corner *corner,
                                struct draft *draft) {
    size_t corners = list_corners(water->ground, corner);
    struct section_row foot = {0};
    for (size_t i = 0; i < corners;) {
        double depth = corner[i].depth;
        while (i < corners && corner[i].depth == depth) foot.top += pass_corner(water, corner[i++]);
        foot.top_slope = water->tree[1].top_slope;
        double ceiling = i < corners ? corner[i].depth : dmax(MAX_DEPTH, 2 * depth);
        if (depth >= 0) {
            struct depth_interval interval = {foot, ceiling, water->zone, water->zones, false};
            TRY(water->fit(water->context, &interval, draft));
            foot = swj_row_raised(draft->section->row + draft->section->rows - 1, ceiling);
        }
        raise_zones(water, ceiling - depth);
    }
    if (draft->exact) return SWJ_OK;
    /* A cubic cannot go on for ever, so a constant perimeter ends the table. */
    const struct section_row *last = draft->section->row + draft->section->rows - 1;
    for (size_t power = 0; power < 2; power++)
        foot.perimeter[power][0] =
            perimeter_cubic(last->perimeter[power], foot.depth - last->depth);
    return swj_draft_add(draft, &foot);
}

swj_status swj_tabulate_ground(const struct ground *ground, interval_fit *fit, void *context,
                               struct draft *draft) {
    size_t zones = (size_t)ground->strip[ground->strips - 1].zone + 1;
    struct ground_corner *corner = calloc(2 * ground->strips + ground->stops, sizeof *corner);
    struct rising_water water = {ground,
                                 fit,
                                 context,
                                 calloc(2 * ground->strips, sizeof *water.tree),
                                 calloc(zones, sizeof *water.zone),
                                 0,
                                 calloc(zones, sizeof *water.span)};
    bool allocated = corner && water.tree && water.zone && water.span;
    for (size_t i = 0; allocated && i < ground->strips; i++) {
        struct zone_span *span = water.span + ground->strip[i].zone;
        if (span->end == 0) span->first = i;
        span->end = i + 1;
    }
    swj_status status = allocated ? add_intervals(&water, corner, draft) : SWJ_OK;
    free(corner), free(water.tree), free(water.zone), free(water.span);
    if (!allocated) return NO_MEMORY_FOR_SECTION;
    return status;
}
