/* What the flow needs to know of a shape at one depth. Cells, faces and nodes all evaluate sections
 * here. docs/sections.md has the equations, X1 to X3. */
#ifndef SWJ_SECTION_WETTED_LANES_H
#define SWJ_SECTION_WETTED_LANES_H

#include "base/lanes.h"
#include "section/shape.h"

/* Slopes are derivatives by the depth. */
struct wetted {
    lanes area, top, top_slope;
    lanes perimeter, perimeter_slope; /* the effective one; see section.h */
    lanes critical_width;             /* X3 */
};

/* Writes the members in their order, a stride apart. */
LANEWISE void spread_wetted(struct wetted wet, double *to, size_t stride) {
    store(to, wet.area), store(to + stride, wet.top), store(to + 2 * stride, wet.top_slope);
    store(to + 3 * stride, wet.perimeter), store(to + 4 * stride, wet.perimeter_slope);
    store(to + 5 * stride, wet.critical_width);
}

LANEWISE struct wetted load_wetted(const double *from, size_t stride) {
    return (struct wetted){load(from),
                           load(from + stride),
                           load(from + 2 * stride),
                           load(from + 3 * stride),
                           load(from + 4 * stride),
                           load(from + 5 * stride)};
}

LANEWISE struct wetted pick_wetted(mask m, struct wetted a, struct wetted b) {
    return (struct wetted){pick(m, a.area, b.area),
                           pick(m, a.top, b.top),
                           pick(m, a.top_slope, b.top_slope),
                           pick(m, a.perimeter, b.perimeter),
                           pick(m, a.perimeter_slope, b.perimeter_slope),
                           pick(m, a.critical_width, b.critical_width)};
}

/* A trapezoid, and so a rectangle or a triangle. */
struct trapezoid {
    lanes bottom, top_slope, perimeter_slope;
};

LANEWISE struct wetted wetted_trapezoid(struct trapezoid t, lanes h) {
    lanes top = t.bottom + t.top_slope * h;
    return (struct wetted){
        0.5 * h * (t.bottom + top), top, t.top_slope, t.bottom + t.perimeter_slope * h,
        t.perimeter_slope,          top};
}

/* The water at a height over the foot of a section's row, but for its perimeter. */
LANEWISE struct wetted wetted_part(lanes foot_area, lanes foot_top, lanes top_slope,
                                   lanes critical_factor, lanes height) {
    lanes top = foot_top + top_slope * height, area = foot_area + 0.5 * height * (foot_top + top);
    lanes cube = area * area * area, width = top;
    mask on_plain = below(cube, critical_factor * top);
    if (any(on_plain))
        width = pick(on_plain, cube / pick(on_plain, critical_factor, splat(1)), top);
    return (struct wetted){area, top, top_slope, splat(0), splat(0), width};
}

/* a + share b, but for the perimeter. */
LANEWISE struct wetted with_part(struct wetted a, double share, struct wetted b) {
    a.area += share * b.area, a.top += share * b.top, a.top_slope += share * b.top_slope;
    a.critical_width += share * b.critical_width;
    return a;
}

LANEWISE struct wetted with_perimeter(struct wetted wet, const double *cubic, size_t stride,
                                      lanes height) {
    lanes last = height * load(cubic + 3 * stride), inner = load(cubic + 2 * stride) + last;
    lanes outer = load(cubic + stride) + height * inner;
    wet.perimeter = load(cubic) + height * outer,
    wet.perimeter_slope = outer + height * (inner + last);
    return wet;
}

LANEWISE struct wetted part_of_row(const double *row, size_t stride, lanes factor, lanes height) {
    return wetted_part(load(row + AREA * stride), load(row + TOP * stride),
                       load(row + TOP_SLOPE * stride), factor, height);
}

/* The water at a depth, from rows that hold it. Their terms lie a stride apart. */
LANEWISE struct wetted wetted_in_row(const double *row, size_t stride, lanes h) {
    lanes height = h - load(row + LOW * stride);
    struct wetted wet = part_of_row(row, stride, splat(0), height);
    wet.critical_width = wet.top;
    if (any(is_positive(load(row + ON_PLAIN * stride)))) {
        const double *second = row + PART_TERMS * stride;
        wet =
            with_part(part_of_row(row, stride, load(row + CRITICAL_FACTOR * stride), height), 1,
                      part_of_row(second, stride, load(second + CRITICAL_FACTOR * stride), height));
    }
    return with_perimeter(wet, row + PERIMETER * stride, stride, height);
}

LANEWISE mask row_holds(const double *row, size_t stride, lanes h) {
    return unless(below(h, load(row + HIGH * stride)), below(h, load(row + LOW * stride)));
}

/* The depth of an area, if it lies in the same row as this water, whose depth is h. */
LANEWISE lanes depth_after_gain(struct wetted wet, lanes h, lanes area) {
    lanes gain = area - wet.area, square = wet.top * wet.top + 2.0 * wet.top_slope * gain;
    return h + 2.0 * gain / (wet.top + vsqrt(positive(square)) + TINY);
}

LANEWISE lanes celerity_of(double g, lanes area, lanes top) {
    return vsqrt(g * area / (top + TINY));
}

/* R^(2/3) from x = 1 / R. */
LANEWISE lanes manning_power(lanes x) {
    lanes y = refine_inverse_cube_root(x, near_inverse_cube_root(x));
    return y * y;
}

/* The conveyance for n = 1 (X1). manning is 1 under Manning's law, and 0 under the others. */
LANEWISE lanes conveyance_of(lanes area, lanes perimeter, lanes manning) {
    lanes x = (perimeter + TINY) / (area + TINY);
    mask other = below(manning, splat(0.5));
    return area * (any(other) ? pick(other, 1.0 / vsqrt(x), manning_power(x)) : manning_power(x));
}

/* d ln K / dh */
LANEWISE lanes conveyance_growth(struct wetted wet, lanes manning) {
    lanes area = wet.area + TINY, perimeter = wet.perimeter + TINY,
          per_both = 1.0 / (area * perimeter);
    lanes widening = wet.top * (perimeter * per_both), power = 0.5 + (1.0 / 6) * manning;
    return widening + power * (widening - wet.perimeter_slope * (area * per_both));
}

#endif
