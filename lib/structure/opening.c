/* From the ground, the deck and the piers of a bridge to the table of its opening. */
#include "structure/barrel.h"

#include "section/survey.h"

enum { MOST_PIERS = 1000 };
/* Ground and deck are straight between two points. The water is summed over so many slices of that.
 */
enum { OPENING_SLICES = 32 };
#define OPENING_MANNING_RANGE ((struct range){1e-6, 1e3})
#define ORIFICE_RANGE ((struct range){0.1, 10})

static swj_status check_bridge(const swj_bridge_opening *b) {
    REQUIRE(b->points != NULL, "points is NULL");
    REQUIRE(b->piers != NULL || b->pier_count == 0, "piers is NULL");
    REQUIRE(b->count >= 2 && b->count <= MAX_SURVEY_POINTS, "count = %zu is not within [2, %u]",
            b->count, MAX_SURVEY_POINTS);
    REQUIRE(b->pier_count <= MOST_PIERS, "a bridge has at most %d piers, not %zu", MOST_PIERS,
            b->pier_count);
    for (size_t i = 0; i < b->count; i++) {
        const swj_opening_point *p = &b->points[i];
        REQUIRE_WITHIN(p->station, STATION_RANGE, "the station of point %zu", i);
        REQUIRE(i == 0 || p->station >= p[-1].station,
                "point %zu at station %g lies before the last", i, p->station);
        REQUIRE_WITHIN(p->bed, ELEVATION_RANGE, "the bed of point %zu", i);
        REQUIRE_WITHIN(p->soffit, ELEVATION_RANGE, "the soffit of point %zu", i);
        REQUIRE_WITHIN(p->manning, (i + 1 < b->count ? OPENING_MANNING_RANGE : FINITE_RANGE),
                       "Manning's n of point %zu", i);
    }
    for (size_t k = 0; k < b->pier_count; k++) {
        REQUIRE_WITHIN(b->piers[k].station, STATION_RANGE, "the station of pier %zu", k);
        REQUIRE_WITHIN(b->piers[k].width, WIDTH_RANGE, "the width of pier %zu", k);
    }
    REQUIRE_WITHIN(b->length, BARREL_LENGTH_RANGE, "length");
    REQUIRE_WITHIN(b->contraction, ((struct range){0, 1}), "contraction");
    REQUIRE_WITHIN(b->expansion, ((struct range){0.01, 1}), "expansion");
    REQUIRE_WITHIN(b->orifice, ORIFICE_RANGE, "orifice, which is mostly 0.8,");
    REQUIRE_UNUSED(b->reserved);
    return SWJ_OK;
}

/* A walk across the opening, which sums the water under each row's level. */
struct opening_walk {
    struct barrel *barrel;
    double crest, highest;  /* the first walk, without rows, finds these */
    swj_opening_point last; /* where the water before this place ended */
    double area[BARREL_ROWS], perimeter[BARREL_ROWS]; /* of the zone of one roughness under way */
    double conveyance[BARREL_ROWS], energy[BARREL_ROWS]; /* the sums of K and of K^3 / A^2 */
    double moment;
};

static double wet_height(const swj_opening_point *p, double level) {
    return dmax(dmin(level, p->soffit) - p->bed, 0);
}

static void end_opening_zone(struct opening_walk *w) {
    for (size_t i = 0; i < BARREL_ROWS; i++) {
        if (w->area[i] <= 0) continue;
        double k = conveyance_of(w->area[i], w->perimeter[i], 1) / w->last.manning;
        w->conveyance[i] += k, w->energy[i] += k * (k / w->area[i]) * (k / w->area[i]);
        w->area[i] = w->perimeter[i] = 0;
    }
}

/* What is wet on one side of a station and not on the other is a wall. The deck wets nothing, since
 * its friction is part of the coefficient of pressure flow. */
static void walk_past_wall(struct opening_walk *w, swj_opening_point next) {
    swj_opening_point shared = {.bed = dmax(w->last.bed, next.bed),
                                .soffit = dmin(w->last.soffit, next.soffit)};
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < BARREL_ROWS; i++) {
            double level = w->crest + w->barrel->depth[i];
            w->perimeter[i] += wet_height(&w->last, level) - wet_height(&shared, level);
        }
        if (next.manning != w->last.manning) end_opening_zone(w);
        w->last = next;
    }
}

static swj_opening_point opening_at(const swj_opening_point *p, double x) {
    double share = (x - p->station) / (p[1].station - p->station);
    return (swj_opening_point){x, p->bed + share * (p[1].bed - p->bed),
                               p->soffit + share * (p[1].soffit - p->soffit), p->manning};
}

static void walk_open_part(struct opening_walk *w, const swj_opening_point *p, double from,
                           double to) {
    double width = (to - from) / OPENING_SLICES,
           bank = width * bank_length((p[1].bed - p->bed) / (p[1].station - p->station));
    walk_past_wall(w, opening_at(p, from));
    for (int k = 0; k < OPENING_SLICES; k++) {
        swj_opening_point slice = opening_at(p, from + (k + 0.5) * width);
        if (slice.soffit <= slice.bed) continue;
        if (w->barrel->rise == 0)
            w->crest = dmin(w->crest, slice.bed), w->highest = dmax(w->highest, slice.soffit);
        for (size_t i = 0; w->barrel->rise > 0 && i < BARREL_ROWS; i++) {
            double height = wet_height(&slice, w->crest + w->barrel->depth[i]);
            w->area[i] += width * height, w->perimeter[i] += height > 0 ? bank : 0;
        }
        double area = width * (slice.soffit - slice.bed);
        w->barrel->area += area, w->moment += area * (0.5 * (slice.bed + slice.soffit) - w->crest);
    }
    w->last = opening_at(p, to);
}

/* Where the ground from x on next passes under a pier or comes out from one, if that is before
 * `to`. */
static double next_pier_edge(const swj_bridge_opening *bridge, double x, double to,
                             bool *is_covered) {
    *is_covered = false;
    for (const swj_pier *p = bridge->piers; p && p < bridge->piers + bridge->pier_count; p++) {
        double left = p->station - 0.5 * p->width, right = p->station + 0.5 * p->width;
        if (x < right) to = dmin(to, x < left ? left : right), *is_covered |= x >= left;
    }
    return to;
}

static void walk_opening(struct opening_walk *w, const swj_bridge_opening *bridge) {
    w->barrel->area = w->moment = 0,
    w->last = (swj_opening_point){.manning = bridge->points->manning};
    for (const swj_opening_point *p = bridge->points; p + 1 < bridge->points + bridge->count; p++) {
        double x = p->station;
        while (x < p[1].station) {
            bool is_covered;
            double to = next_pier_edge(bridge, x, p[1].station, &is_covered);
            if (is_covered)
                walk_past_wall(w, (swj_opening_point){.manning = p->manning});
            else
                walk_open_part(w, p, x, to);
            x = to;
        }
    }
    walk_past_wall(w, (swj_opening_point){.manning = w->last.manning});
    end_opening_zone(w);
}

static swj_status tabulate_opening(struct barrel *b, double *crest) {
    struct opening_walk w = {b, VAST, -VAST, .moment = 0};
    walk_opening(&w, &b->bridge);
    REQUIRE(w.highest - w.crest >= BARREL_LENGTH_RANGE.low &&
                b->area > BARREL_LENGTH_RANGE.low * WIDTH_RANGE.low,
            "the opening is shut: outside its piers, no soffit lies over the bed");
    REQUIRE_WITHIN(w.highest - w.crest, BARREL_LENGTH_RANGE, "the height of the opening");
    b->rise = w.highest - w.crest, *crest = w.crest;
    swj_space_barrel_rows(b);
    w = (struct opening_walk){b, *crest, .moment = 0};
    walk_opening(&w, &b->bridge);
    b->centroid = w.moment / b->area;
    double conveyance = NEGLIGIBLE;
    for (size_t i = 0; i < BARREL_ROWS; i++) {
        double k = w.conveyance[i] + NEGLIGIBLE;
        conveyance = dmax(conveyance, k);
        b->per_area2[i] = w.energy[i] > 0 ? w.energy[i] / (k * k * k) : VAST,
        b->per_conveyance2[i] = 1 / (conveyance * conveyance);
    }
    swj_make_barrel_convex(b);
    return SWJ_OK;
}

swj_status swj_new_bridge(const swj_bridge_opening *bridge, struct barrel **out,
                          swj_structure *structure) {
    TRY(check_bridge(bridge));
    size_t points = bridge->count * sizeof *bridge->points,
           piers = bridge->pier_count * sizeof *bridge->piers;
    struct barrel *b = calloc(1, sizeof *b + points + piers);
    if (!b) return FAIL(SWJ_ERR_MEMORY, "no memory for a bridge");
    b->bridge = *bridge, b->bridge.points = memcpy(b + 1, bridge->points, points);
    b->bridge.piers = piers ? memcpy((char *)(b + 1) + points, bridge->piers, piers) : NULL;
    b->length = bridge->length, b->entrance = bridge->contraction, b->exit = bridge->expansion;
    double width = bridge->points[bridge->count - 1].station - bridge->points->station;
    *structure = (swj_structure){SWJ_BRIDGE, .width = width, .coefficient = 1};
    swj_status status = tabulate_opening(b, &structure->crest);
    if (status != SWJ_OK) return free(b), status;
    *out = b;
    return SWJ_OK;
}
