/* The shape of a canal at one place: a rectangle, a section, or a blend of two at equal depth.
 * wetted.h evaluates it. */
#ifndef SWJ_SECTION_SHAPE_H
#define SWJ_SECTION_SHAPE_H

#include "section/section.h"

/* A row gives a shape between two depths as polynomials in the height over the lower one. */
enum row_term {
    LOW,
    HIGH,
    MOMENT,
    PERIMETER,                /* four coefficients of the effective perimeter */
    ON_PLAIN = PERIMETER + 4, /* 1 if the critical width may differ from the top width, or 0 */
    /* As in struct section_row. On a plain, the second section of a blend has its own, PART_TERMS
       on. */
    AREA,
    TOP,
    TOP_SLOPE,
    CRITICAL_FACTOR,
    ROW_NUMBER, /* in the section's table, where the next search starts */
    PART_TERMS = ROW_NUMBER + 1 - AREA,
    ROW_TERMS = AREA + 2 * PART_TERMS
};

struct shape {
    const swj_section *from, *to; /* from is NULL for a plain rectangle, to if there is no blend */
    double share;                 /* of to */
    double width;                 /* if it is a rectangle, however rough; or 0 */
    enum radius_power power;      /* of the friction law */
    /* The row that was last asked for. It depends on nothing but the shape and the depth, so this
     * is only a cache. It is written even through a const pointer, so threads must not share a
     * shape. */
    double row[ROW_TERMS];
};

/* A plain rectangle needs no row, and hosts make many, so it is left unset. */
INLINE struct shape shape_of_width(double width, enum radius_power power) {
    struct shape shape;
    shape.from = shape.to = NULL, shape.share = 0, shape.width = width, shape.power = power;
    return shape;
}

/* The width of a blend of two rectangles, and 0 for any other. to may be NULL. */
INLINE double blended_width(const swj_section *from, const swj_section *to, double share) {
    double a = from->box, b = to ? to->box : a;
    return a > 0 && b > 0 ? a + share * (b - a) : 0;
}

INLINE bool is_plain_rectangle(const swj_section *from, const swj_section *to) {
    return from->rectangle > 0 && (!to || to->rectangle > 0);
}

INLINE bool has_flow_table(const struct shape *shape) {
    return shape->from && (shape->from->flow || (shape->to && shape->to->flow));
}

/* shape.c. to may be NULL. */
struct shape swj_shape_between(const swj_section *from, const swj_section *to, double share,
                               enum radius_power power);
/* The shape of the water that flows, which is another only under rules; see flow_table. */
struct shape swj_flow_shape(const struct shape *shape);
/* Of such a shape. */
struct overbanks swj_overbanks_at(const struct shape *flow, double h);
/* The greatest top width between two depths. */
double swj_shape_widest(const struct shape *shape, double low, double high);
/* Whether both are the same to round-off. Equal sections must be one object. */
bool swj_same_shape(const struct shape *a, const struct shape *b);
/* The largest difference between the areas of two sections at one depth, over the smaller. */
double swj_section_contrast(const swj_section *a, const swj_section *b);
/* The first moment of the area about the water's surface. */
double swj_shape_moment(const struct shape *shape, double h);
double swj_shape_depth_of_area(const struct shape *shape, double area, double guess);
/* The lowest depth at which a discharge is critical. */
double swj_shape_critical_depth(const struct shape *shape, double g, double discharge);

/* energy.c. The depth, at or above the subcritical depth h, at which a discharge has the least
 * specific energy. That is h itself, but for fast water that is near the top of its banks. */
double swj_shape_least_energy(const struct shape *shape, double g, double discharge, double h);
/* The first depth above h at which that energy has a local minimum; or `highest`, if that is lower.
 */
double swj_shape_next_critical(const struct shape *shape, double g, double discharge, double h,
                               double highest);
/* A critical depth, sooner than swj_shape_critical_depth finds it if the guess is near. */
double swj_critical_depth_near(const struct shape *shape, double g, double discharge, double guess);

/* row.c. Gives a shape that has sections the row that holds a depth. */
void swj_find_row(struct shape *shape, double h);

/* The row of one of its sections that holds a depth. */
INLINE const struct section_row *part_row(const struct shape *shape, size_t part, double h) {
    const swj_section *section = part ? shape->to : shape->from;
    const struct section_row *row =
        section->row + (size_t)(int)shape->row[ROW_NUMBER + part * PART_TERMS];
    if (row->depth > h && row > section->row) row--;
    const struct section_row *last = section->row + section->rows - 1;
    if (row < last && row[1].depth <= h) row++;
    if (row->depth <= h && (row == last || h < row[1].depth)) return row;
    return section->row + section_row_of(section, h);
}

#endif
