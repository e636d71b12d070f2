/* The least specific energy that a discharge can have in a shape. */
#include "base/root.h"
#include "section/wetted.h"

/* The water of a shape from one depth up to the next corner of either section. */
struct interval_walk {
    const struct section_row *row[2], *last[2];
    double share[2];
    double low, high, area, top, top_slope;
};

static void walk_up_to(struct interval_walk *w, double h) {
    w->low = h, w->high = VAST, w->area = w->top = w->top_slope = 0;
    for (size_t k = 0; k < 2 && w->row[k]; k++) {
        if (w->row[k] < w->last[k] && w->row[k][1].depth <= h) w->row[k]++;
        if (w->row[k] < w->last[k]) w->high = dmin(w->high, w->row[k][1].depth);
        struct row_water water = row_water_at(w->row[k], h);
        w->area += w->share[k] * water.area, w->top += w->share[k] * water.top;
        w->top_slope += w->share[k] * w->row[k]->top_slope;
    }
}

/* Returns false for a shape without corners, whose energy has one minimum. */
static bool begin_walk(struct interval_walk *w, const struct shape *shape, double h) {
    if (!shape->from || (shape->from->rows == 1 && (!shape->to || shape->to->rows == 1)))
        return false;
    *w = (struct interval_walk){.share = {1 - shape->share, shape->share}};
    for (size_t k = 0; k < (shape->to ? 2U : 1U); k++) {
        const swj_section *section = k ? shape->to : shape->from;
        w->row[k] = part_row(shape, k, h), w->last[k] = section->row + section->rows - 1;
    }
    walk_up_to(w, h);
    return true;
}

struct narrowing_search {
    const struct interval_walk *walk;
    double factor;
};

static double narrowing_excess(void *context, double height) {
    const struct narrowing_search *s = context;
    struct wetted wet = wetted_part(s->walk->area, s->walk->top, s->walk->top_slope, 0, height);
    return unless_round_off(wet.area * wet.area * wet.area - s->factor * wet.top,
                            s->factor * wet.top);
}

/* The greatest height over the walk's depth, up to this one, at which the flow is critical; 0 if
 * there is none. Unless the top narrows, A^3 - factor T is convex there, so Newton's method falls
 * to it from above. */
static double critical_height(const struct interval_walk *w, double factor, double height) {
    struct narrowing_search s = {w, factor};
    if (w->top_slope < 0)
        return narrowing_excess(&s, 0) < 0 && narrowing_excess(&s, height) > 0
                   ? swj_root_between(narrowing_excess, &s, 0, height)
                   : 0;
    for (int i = 0; i < BRACKET_ITERATIONS; i++) {
        struct wetted wet = wetted_part(w->area, w->top, w->top_slope, 0, height);
        double excess = wet.area * wet.area * wet.area - factor * wet.top;
        double slope = 3 * wet.area * wet.area * wet.top - factor * wet.top_slope;
        if (excess <= 0) return i > 0 ? height : 0;
        if (excess >= slope * height) return 0;
        height -= excess / slope;
        if (excess <= LAST_NEWTON_STEP * slope * (w->low + height)) break;
    }
    return height;
}

/* No depth above the least energy so far can have a lower one, which ends the search. */
double swj_shape_least_energy(const struct shape *shape, double g, double discharge, double h) {
    struct interval_walk w;
    if (!begin_walk(&w, shape, h)) return h;
    double factor = discharge * discharge / g, best = h;
    double least = dmin(h + 0.5 * factor / (w.area * w.area + TINY), VAST);
    for (;; walk_up_to(&w, w.high)) {
        double height = critical_height(&w, factor, dmin(w.high, least) - w.low);
        double area = wetted_part(w.area, w.top, w.top_slope, 0, height).area;
        double energy = w.low + height + 0.5 * factor / (area * area + TINY);
        if (height > 0 && energy < least) least = energy, best = w.low + height;
        if (w.high >= least) return best;
    }
}

double swj_shape_next_critical(const struct shape *shape, double g, double discharge, double h,
                               double highest) {
    struct interval_walk w;
    if (!begin_walk(&w, shape, h)) return highest;
    for (; w.low < highest; walk_up_to(&w, w.high)) {
        double height =
            critical_height(&w, discharge * discharge / g, dmin(w.high, highest) - w.low);
        if (height > 0) return w.low + height;
    }
    return highest;
}

struct critical_search {
    const struct shape *shape;
    double factor;
};

/* The fourth root makes it nearly linear in the depth. */
static double critical_excess(void *context, double h) {
    const struct critical_search *s = context;
    struct wetted wet = outline_at(s->shape, h);
    double own = sqrt(sqrt(wet.area * wet.area * wet.area / (wet.critical_width + TINY)));
    return unless_round_off(own - s->factor, 16 * own);
}

double swj_critical_depth_near(const struct shape *shape, double g, double discharge,
                               double guess) {
    if (shape->width > 0 || !(guess > 0)) return swj_shape_critical_depth(shape, g, discharge);
    struct critical_search search = {shape, sqrt(fabs(discharge) / sqrt(g))};
    double stride = guess * dmin(fabs(critical_excess(&search, guess)) / (search.factor + TINY), 1);
    return stride > 0 ? swj_rising_root(critical_excess, &search, 0, guess, 1.2 * stride) : guess;
}
