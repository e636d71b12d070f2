/* A survey as people have it, checked and cut into strips. */
#include "section/survey.h"

#define ZONE_ROUGHNESS_RANGE ((struct range){1e-6, 1e6})

/* The share of the survey's width by which a point may lie behind an earlier one. */
#define LARGEST_OVERHANG 0.1

/* Finer detail than this, in m and as a slope, is dropped, so that no area underflows and no side
 * slope overflows. */
#define FINEST_WIDTH 0.5e-9
#define FINEST_HEIGHT 1e-12
#define FLATTEST_SLOPE 1e-18

static swj_status check_survey_numbers(const swj_survey *survey) {
    REQUIRE(survey->count >= 2 && survey->count <= MAX_SURVEY_POINTS,
            "a survey has 2 to %u points, not %zu", MAX_SURVEY_POINTS, survey->count);
    REQUIRE(survey->zone_count <= MAX_ZONES, "a survey has at most %u zones, not %zu", MAX_ZONES,
            survey->zone_count);
    for (size_t i = 0; i < survey->count; i++) {
        REQUIRE_WITHIN(survey->station[i], STATION_RANGE, "the station of point %zu", i);
        REQUIRE_WITHIN(survey->elevation[i], ELEVATION_RANGE, "the elevation of point %zu", i);
    }
    for (size_t k = 0; k < survey->zone_count; k++) {
        REQUIRE_WITHIN(survey->zones[k].from, FINITE_RANGE, "the station of zone %zu", k);
        REQUIRE_WITHIN(survey->zones[k].roughness, ZONE_ROUGHNESS_RANGE,
                       "the roughness of zone %zu", k);
    }
    return SWJ_OK;
}

/* 1 if the stations rise, and -1 if they fall. */
static double survey_sense(const swj_survey *survey) {
    return survey->station[survey->count - 1] < survey->station[0] ? -1 : 1;
}

/* The same for the zones, which may fall only if the stations do. */
static double zone_sense(const swj_survey *survey) {
    bool rise = survey->zone_count > 1 &&
                survey->zones[survey->zone_count - 1].from > survey->zones[0].from;
    return rise ? 1 : survey_sense(survey);
}

static swj_status check_survey_order(const swj_survey *survey) {
    const double *x = survey->station;
    double sense = survey_sense(survey), width = fabs(x[survey->count - 1] - x[0]);
    for (size_t i = 1, farthest = 0; i < survey->count; i++) {
        double back = sense * (x[farthest] - x[i]);
        REQUIRE(back <= LARGEST_OVERHANG * width,
                "point %zu at station %g lies %g behind point %zu: that is too much for an "
                "overhang, so the order of the points is unclear",
                i, x[i], back, farthest);
        if (back <= 0) farthest = i;
    }
    REQUIRE_WITHIN(width, WIDTH_RANGE, "the width from point 0 to point %zu", survey->count - 1);
    sense = zone_sense(survey);
    for (size_t k = 1; k < survey->zone_count; k++)
        REQUIRE(sense * survey->zones[k].from >= sense * survey->zones[k - 1].from,
                "zone %zu at station %g is out of order", k, survey->zones[k].from);
    return SWJ_OK;
}

/* The points at stations that never fall, mirrored if the zones fall. Each lies midway between the
 * farthest before it and the nearest after it, which moves only overhangs, and both banks alike. */
static void order_points(const swj_survey *survey, struct ground_point *point) {
    size_t last = survey->count - 1;
    double sense = zone_sense(survey), farthest = -DBL_MAX, nearest = DBL_MAX;
    bool reversed = sense != survey_sense(survey);
    for (size_t i = 0; i <= last; i++) {
        size_t given = reversed ? last - i : i;
        farthest = dmax(farthest, sense * survey->station[given]);
        point[i] = (struct ground_point){farthest, survey->elevation[given]};
    }
    for (size_t i = last + 1; i-- > 0;) {
        nearest = dmin(nearest, sense * survey->station[reversed ? last - i : i]);
        point[i].x = 0.5 * (point[i].x + nearest);
    }
}

/* Walks along the ground, and leaves strips behind. */
struct ground_walk {
    const swj_survey *survey;
    struct ground *ground;
    struct ground_point at;
    size_t zone;
};

static void walk_to(struct ground_walk *walk, double x, double z) {
    struct ground_point from = walk->at;
    double roughness = walk->survey->zone_count ? walk->survey->zones[walk->zone].roughness : 1;
    if (x == from.x && z == from.z) return;
    walk->ground->strip[walk->ground->strips++] =
        (struct strip){dmin(from.z, z), dmax(from.z, z), x - from.x, roughness, -VAST, walk->zone};
    walk->at = (struct ground_point){x, z};
}

static double next_zone_station(const struct ground_walk *walk) {
    if (walk->zone + 1 >= walk->survey->zone_count) return DBL_MAX;
    return zone_sense(walk->survey) * walk->survey->zones[walk->zone + 1].from;
}

static void enter_zones_here(struct ground_walk *walk) {
    while (next_zone_station(walk) - walk->at.x < FINEST_WIDTH) walk->zone++;
}

static void walk_through_zones(struct ground_walk *walk, struct ground_point to) {
    struct ground_point from = walk->at;
    while (to.x - next_zone_station(walk) >= FINEST_WIDTH) {
        double x = next_zone_station(walk);
        walk_to(walk, x, from.z + (to.z - from.z) * ((x - from.x) / (to.x - from.x)));
        enter_zones_here(walk);
    }
    walk_to(walk, to.x, to.z);
}

/* Points at one station make a wall up to their highest and down again; a slot between them holds
 * no water. Each face of the wall belongs to the zone whose water wets it. */
swj_status swj_cut_ground(const swj_survey *survey, const struct ground_point *point, size_t count,
                          struct ground *ground) {
    ground->strip = calloc(count + survey->zone_count + 1, sizeof *ground->strip);
    if (!ground->strip) return NO_MEMORY_FOR_SECTION;
    struct ground_walk walk = {survey, ground, {point[0].x, ENDLESS_WALL}, 0};
    for (size_t i = 0; i < count;) {
        double x = point[i].x, crest = walk.at.z;
        for (; i < count && point[i].x - x < FINEST_WIDTH; i++) crest = dmax(crest, point[i].z);
        walk_to(&walk, x, i < count ? crest : ENDLESS_WALL);
        if (i == count) break;
        enter_zones_here(&walk);
        walk_to(&walk, x, point[i - 1].z);
        walk_through_zones(&walk, point[i]);
    }
    return SWJ_OK;
}

static double height_over(double bed, double z) {
    return fabs(z - bed) < FINEST_HEIGHT ? 0 : z - bed;
}

void swj_measure_from_bed(struct ground *ground) {
    struct strip *end = ground->strip + ground->strips;
    ground->bed = ENDLESS_WALL;
    for (struct strip *s = ground->strip; s < end; s++)
        if (s->shelter <= s->low) ground->bed = dmin(ground->bed, s->low);
    for (struct strip *s = ground->strip; s < end; s++) {
        s->low = height_over(ground->bed, s->low);
        s->high = height_over(ground->bed, s->high);
        s->shelter = height_over(ground->bed, s->shelter);
        if (s->high - s->low < FLATTEST_SLOPE * s->width) s->high = s->low;
    }
}

swj_status swj_survey_points(const swj_survey *survey, struct ground_point **out) {
    TRY(check_survey_numbers(survey));
    TRY(check_survey_order(survey));
    *out = calloc(survey->count, sizeof **out);
    if (!*out) return NO_MEMORY_FOR_SECTION;
    order_points(survey, *out);
    return SWJ_OK;
}
