/* The flow table of a section with rules. Its area is a quadratic spline through the samples. That
 * rises, and its slope jumps only upward, so that the critical discharge is continuous. */
#include "section/rules.h"

/* The area grows at least as this power of the depth, where the samples' would fall. */
#define LEAST_FLOW_GROWTH 0.1
/* A row's top widths at its ends lie between these factors of its mean one. */
#define NARROWEST_END 0.1
#define WIDEST_END 2.0
/* One parabola will do for a row if it misses the top width at its foot by less than this share. */
#define PARABOLA_MISS 0.01
/* A perimeter is a straight line over a row that is shorter than this share of its depth. */
#define SHORTEST_CUBIC 1e-9

static double row_height(const swj_section *section, size_t i) {
    return section->row[i + 1].depth - section->row[i].depth;
}

static double mean_flow_top(const swj_section *section, const struct flow_sample *sample,
                            size_t i) {
    return (sample[i].area - (i ? sample[i - 1].area : 0)) / row_height(section, i);
}

static void limit_samples(const swj_section *section, struct flow_sample *sample, size_t count) {
    for (size_t i = 1; i < count; i++) {
        double least = sample[i - 1].area *
                       (1 + LEAST_FLOW_GROWTH * row_height(section, i) / section->row[i + 1].depth +
                        4 * DBL_EPSILON);
        sample[i].area = dmax(sample[i].area, least);
    }
    for (size_t i = count; i-- > 0;) {
        struct flow_sample *s = &sample[i];
        double mean = mean_flow_top(section, sample, i),
               above = i + 1 < count ? s[1].foot_top : VAST;
        s->top = dmin(clamp(s->top, NARROWEST_END * mean, WIDEST_END * mean), above);
        s->foot_top =
            clamp(s->foot_top, NARROWEST_END * mean, dmin(WIDEST_END * mean, 3 * mean - s->top));
        if (section->row[i].top == 0) s->foot_top = 0;
        if (fabs(2 * mean - s->top - s->foot_top) < PARABOLA_MISS * s->foot_top)
            s->foot_top = 2 * mean - s->top;
    }
}

/* Gives a row of the flow table the conveyance of the section's row in which it lies. */
static void match_conveyance(const struct section_row *stored, struct section_row *row,
                             double height) {
    const double share[] = CUBIC_NODES;
    double y[4];
    for (size_t i = 0; i < 4; i++) {
        double depth = dmax(row->depth + (y[i] = share[i] * height), MINUSCULE);
        double ratio = row_water_at(row, depth).area / row_water_at(stored, depth).area;
        for (size_t power = 0; power < 2; power++)
            row->perimeter[power][i] =
                perimeter_cubic(stored->perimeter[power], depth - stored->depth) * ratio * ratio *
                (power == TWO_THIRDS ? sqrt(ratio) : ratio);
    }
    for (size_t power = 0; power < 2; power++) {
        double *c = row->perimeter[power];
        if (height > SHORTEST_CUBIC * row->depth)
            swj_cubic_through(y, c);
        else
            c[1] = c[2] = c[3] = 0;
    }
}

/* Adds a row from the depth and area of `row` on, and carries that up to its ceiling. */
static swj_status add_flow_row(struct ruled_ground *ruled, const struct section_row *stored,
                               struct section_row *row, struct flow_sample ends, double ceiling) {
    double height = ceiling - row->depth;
    row->top = ends.foot_top, row->top_slope = (ends.top - ends.foot_top) / height;
    match_conveyance(stored, row, height);
    TRY(swj_draft_add(&ruled->flow, row));
    ruled->overbanks[ruled->flow.section->rows] = ends.overbanks;
    *row = swj_row_raised(row, ceiling);
    return SWJ_OK;
}

swj_status swj_tabulate_flow(struct ruled_ground *ruled, const swj_section *section) {
    size_t count = section->rows - 1;
    struct flow_sample *sample = ruled->sample;
    ruled->overbanks = calloc(2 * section->rows, sizeof *ruled->overbanks);
    if (!ruled->overbanks) return NO_MEMORY_FOR_SECTION;
    limit_samples(section, sample, count);
    ruled->overbanks[0] = sample->overbanks;
    struct section_row row = {0};
    for (size_t i = 0; i < count; i++) {
        const struct section_row *stored = &section->row[i];
        struct flow_sample ends = sample[i], lower = ends;
        double chord = 0.5 * (ends.foot_top + ends.top),
               halfway = 0.5 * (stored->depth + stored[1].depth);
        lower.top = 2 * mean_flow_top(section, sample, i) - chord;
        if (fabs(lower.top - chord) > SOLVER_NOISE * chord && halfway > stored->depth &&
            halfway < stored[1].depth) {
            struct overbanks foot = sample[i - (i > 0)].overbanks;
            lower.overbanks = (struct overbanks){0.5 * (foot.left + ends.overbanks.left),
                                                 0.5 * (foot.right + ends.overbanks.right)};
            TRY(add_flow_row(ruled, stored, &row, lower, halfway));
            ends.foot_top = lower.top;
        }
        TRY(add_flow_row(ruled, stored, &row, ends, stored[1].depth));
    }
    row.top_slope = 0;
    match_conveyance(&section->row[count], &row, 0);
    TRY(swj_draft_add(&ruled->flow, &row));
    ruled->flow.section->is_flow_table = true;
    return SWJ_OK;
}
