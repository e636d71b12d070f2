#include "section/wetted.h"

#include "base/root.h"

struct shape swj_shape_between(const swj_section *from, const swj_section *to, double share,
                               enum radius_power power) {
    if (to && share >= 1) from = to;
    if (!to || to == from || share <= 0) to = NULL, share = 0;
    double width = blended_width(from, to, share);
    if (is_plain_rectangle(from, to)) return shape_of_width(width, power);
    return (struct shape){from, to, share, width, power, {0}};
}

struct shape swj_flow_shape(const struct shape *shape) {
    if (!has_flow_table(shape)) return *shape;
    return swj_shape_between(flow_table(shape->from), shape->to ? flow_table(shape->to) : NULL,
                             shape->share, shape->power);
}

struct overbanks swj_overbanks_at(const struct shape *flow, double h) {
    struct overbanks sum = {0, 0};
    for (size_t k = 0; flow->from && k < (flow->to ? 2U : 1U); k++) {
        const swj_section *table = k ? flow->to : flow->from;
        if (!table->is_flow_table) continue;
        const struct section_row *row = part_row(flow, k, h);
        const struct overbanks *foot = row_overbanks(table) + (row - table->row);
        size_t next = row + 1 < table->row + table->rows;
        double weight = k ? flow->share : 1 - flow->share,
               x = next ? (h - row->depth) / (row[1].depth - row->depth) : 0;
        sum.left += weight * (foot->left + x * (foot[next].left - foot->left));
        sum.right += weight * (foot->right + x * (foot[next].right - foot->right));
    }
    return sum;
}

/* Only a flow table can be widest under the higher depth. */
double swj_shape_widest(const struct shape *shape, double low, double high) {
    double widest = 0;
    if (!shape->from) return shape->width;
    for (size_t k = 0; k < (shape->to ? 2U : 1U); k++) {
        const struct section_row *last = part_row(shape, k, high), *row = last;
        double top = row_water_at(last, high).top;
        if ((k ? shape->to : shape->from)->is_flow_table) row = part_row(shape, k, dmin(low, high));
        for (; row <= last; row++) top = dmax(top, row->top);
        widest += (k ? shape->share : 1 - shape->share) * top;
    }
    return widest;
}

bool swj_same_shape(const struct shape *a, const struct shape *b) {
    if (!a->from) return !b->from && fabs(a->width - b->width) <= 4 * DBL_EPSILON * a->width;
    if (a->from == b->to && a->to == b->from) return fabs(a->share + b->share - 1) <= ROUND_OFF;
    return a->from == b->from && a->to == b->to && fabs(a->share - b->share) <= ROUND_OFF;
}

/* Shapes that differ by a larger factor have nothing in common, and larger sums would lose digits.
 */
#define LARGEST_CONTRAST 1e3

/* At the foot and the middle of each row of the first section. The last row has no end. */
static double contrast_in_rows(const swj_section *a, const swj_section *b) {
    const struct section_row *beside = b->row;
    double largest = 0;
    for (size_t i = 0; i < 2 * a->rows; i++) {
        const struct section_row *row = a->row + i / 2;
        double end = i / 2 + 1 < a->rows ? row[1].depth : MAX_DEPTH;
        double depth = i % 2 ? 0.5 * (row->depth + end) : dmax(row->depth, SOLVER_NOISE * end);
        while (beside + 1 < b->row + b->rows && beside[1].depth <= depth) beside++;
        double own = row_water_at(row, depth).area, other = row_water_at(beside, depth).area;
        largest = dmax(largest, fabs(own - other) / (dmin(own, other) + TINY));
    }
    return dmin(largest, LARGEST_CONTRAST);
}

double swj_section_contrast(const swj_section *a, const swj_section *b) {
    return dmax(contrast_in_rows(a, b), contrast_in_rows(b, a));
}

struct wetted swj_outline_at(const struct shape *shape, double h) {
    struct wetted wet = wetted_in_section_row(part_row(shape, 0, h), h);
    if (!shape->to) return wet;
    wet = with_part((struct wetted){0}, 1 - shape->share, wet);
    return with_part(wet, shape->share, wetted_in_section_row(part_row(shape, 1, h), h));
}

double swj_shape_moment(const struct shape *shape, double h) {
    if (!shape->from) return 0.5 * shape->width * h * h;
    double moment = row_water_at(part_row(shape, 0, h), h).moment;
    if (!shape->to) return moment;
    return moment + shape->share * (row_water_at(part_row(shape, 1, h), h).moment - moment);
}

/* A quantity that rises from 0 with the depth, and its derivative. */
typedef double depth_measure(struct wetted wet, double *slope);

static double depth_at_which(const struct shape *shape, depth_measure *measure, double value) {
    double high = 1, slope;
    if (!(value > 0)) return 0;
    while (measure(outline_at(shape, high), &slope) < value) high *= 4;
    while (high > MINUSCULE * NEGLIGIBLE && measure(outline_at(shape, high / 4), &slope) >= value)
        high /= 4;
    struct bracket bracket = bracket_between(high / 4, high);
    double h = high;
    for (int i = 0; i < BRACKET_ITERATIONS; i++) {
        double excess = measure(outline_at(shape, h), &slope) - value;
        h = bracket_next(&bracket, h, excess, slope);
        if (bracket.last <= 4 * DBL_EPSILON * h) break;
    }
    return h;
}

static double wetted_area(struct wetted wet, double *slope) { return *slope = wet.top, wet.area; }

/* Chow's section factor for critical flow, A sqrt(A / T). */
static double section_factor(struct wetted wet, double *slope) {
    double mean_depth = wet.area / (wet.critical_width + TINY), factor = sqrt(mean_depth);
    *slope = wet.critical_width < wet.top
                 ? 0
                 : factor * (1.5 * wet.top - 0.5 * mean_depth * wet.top_slope);
    return wet.area * factor;
}

/* Within a row the area is a quadratic in the depth, so a near guess takes one step, and one more
 * for each row that it misses. */
double swj_shape_depth_of_area(const struct shape *shape, double area, double guess) {
    if (shape->width > 0) return area / shape->width;
    for (int i = 0; i < 4 && guess > 0; i++) {
        struct wetted wet = outline_at(shape, guess);
        if (fabs(area - wet.area) <= 4 * DBL_EPSILON * (area + wet.top * guess)) return guess;
        guess = depth_after_gain(wet, guess, area);
    }
    return depth_at_which(shape, wetted_area, area);
}

double swj_shape_critical_depth(const struct shape *shape, double g, double discharge) {
    double factor = fabs(discharge) / sqrt(g);
    if (shape->width == 0) return depth_at_which(shape, section_factor, factor);
    return factor > 0 ? manning_power(shape->width / dmax(factor, TINY * NEGLIGIBLE)) : 0;
}
