/* From a survey to the table: ground.c cuts it into strips, table.c raises the water over them, and
 * conveyance.c fits the conveyance between one corner of the ground and the next. The rules of a
 * river add to that; see rules.h. */
#ifndef SWJ_SECTION_SURVEY_H
#define SWJ_SECTION_SURVEY_H

#include "section/wetted.h"

#define MAX_SURVEY_POINTS 100000U
#define MAX_ZONES 1000U

/* The height of the walls at both ends of a survey. */
#define ENDLESS_WALL VAST

#define STATION_RANGE ((struct range){-1e12, 1e12})

struct ground_point {
    double x, z;
};

/* Straight ground within one zone, between two heights over the bed. A wall has no width. */
struct strip {
    double low, high, width, roughness;
    double shelter; /* a levee keeps it dry up to this height */
    uint64_t zone;
};

/* The strips from one bank to the other. */
struct ground {
    struct strip *strip;
    size_t strips;
    double bed;
    const double *stop; /* further heights at which a depth interval must end */
    size_t stops;
};

INLINE const struct strip *section_strips(const swj_section *section) {
    return (const void *)(section_survey(section) + 2 * (section->points + section->zones));
}

INLINE const swj_block *section_blocks(const swj_section *section) {
    return (const void *)(section_strips(section) + section->strips);
}

/* What a strip that is not flat adds to the top width per unit of depth, and what a bank of that
 * slope adds to the perimeter. */
INLINE double strip_side_slope(const struct strip *strip) {
    return strip->width / (strip->high - strip->low);
}
INLINE double bank_length(double top_slope) { return sqrt(1 + top_slope * top_slope); }

INLINE double perimeter_cubic(const double *c, double y) {
    return c[0] + y * (c[1] + y * (c[2] + y * c[3]));
}

/* The water in one zone at the foot of a depth interval, and how it grows from there. */
struct zone_water {
    double area, top, top_slope, perimeter, perimeter_slope, roughness;
    size_t index;
};

INLINE double zone_area(const struct zone_water *zone, double height) {
    return zone->area + height * (zone->top + 0.5 * zone->top_slope * height);
}

INLINE double zone_conveyance(const struct zone_water *zone, enum radius_power power,
                              double height) {
    double area = zone_area(zone, height),
           perimeter = zone->perimeter + height * zone->perimeter_slope;
    return area > 0 ? conveyance_of(area, perimeter, power == TWO_THIRDS) / zone->roughness : 0;
}

/* The depths between one corner of the ground and the next. */
struct depth_interval {
    struct section_row foot; /* without its perimeter */
    double ceiling;
    const struct zone_water *zone; /* those that are wet */
    size_t zones;
    bool has_rules; /* the zones need not hold all of the row's water */
};

/* A section that grows by rows. */
struct draft {
    swj_section *section;
    size_t room;
    double conveyance[2]; /* that of friction, at the ceiling of the latest interval */
    bool exact;           /* the latest row's perimeter holds at any height */
};

/* ground.c. Checks a survey, and gives its points at stations that never fall. */
swj_status swj_survey_points(const swj_survey *survey, struct ground_point **out);
/* Cuts points into the zones of a survey, whose own points play no part. The strips then have
 * elevations. The caller frees them, and the points above. */
swj_status swj_cut_ground(const swj_survey *survey, const struct ground_point *point, size_t count,
                          struct ground *ground);
/* Makes heights of the elevations. */
void swj_measure_from_bed(struct ground *ground);

/* Adds the rows of one depth interval. */
typedef swj_status interval_fit(void *context, const struct depth_interval *interval,
                                struct draft *draft);
/* table.c */
swj_status swj_tabulate_ground(const struct ground *ground, interval_fit *fit, void *context,
                               struct draft *draft);
/* conveyance.c. It needs no context. */
interval_fit swj_fit_conveyance;
/* Turns the values at four heights, of which the first is 0, into the coefficients of their cubic.
 */
void swj_cubic_through(const double *height, double *value);
/* Where to put those heights for the least error, as shares of a row. */
#define CUBIC_NODES                                                                                \
    { 0, 0.293, 0.707, 1 }

/* The shape of a row, carried up to a greater depth. */
struct section_row swj_row_raised(const struct section_row *row, double depth);
swj_status swj_draft_add(struct draft *draft, const struct section_row *row);

#define NO_MEMORY_FOR_SECTION FAIL(SWJ_ERR_MEMORY, "no memory for a section")

#endif
