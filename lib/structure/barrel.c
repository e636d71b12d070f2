/* The headwater that a discharge needs to pass a barrel, and the discharge of a headwater. */
#include "structure/barrel.h"

#include "base/root.h"

/* The backwater is found in so many steps, which lengthen from the outlet on. */
enum { BACKWATER_STEPS = 8 };

void swj_space_barrel_rows(struct barrel *barrel) {
    for (size_t i = 0; i < BARREL_ROWS; i++) {
        double x = (double)(i + 1) / BARREL_ROWS;
        barrel->depth[i] = barrel->rise * x * x * (3 - 2 * x);
    }
}

/* Each row goes on to the later one to which 1 / A^2 falls most steeply. */
void swj_make_barrel_convex(struct barrel *barrel) {
    const double *y = barrel->depth;
    double *value = barrel->per_area2;
    for (size_t i = 0; i + 1 < BARREL_ROWS; i++) {
        double steepest = 0, next = value[i];
        for (size_t k = i + 1; k < BARREL_ROWS; k++) {
            double slope = (value[k] - value[i]) / (y[k] - y[i]);
            if (slope < steepest) steepest = slope, next = value[k] - slope * (y[k] - y[i + 1]);
        }
        value[i + 1] = next;
    }
}

/* The water at one place in the barrel. */
struct barrel_water {
    double depth, per_area2, per_conveyance2;
};

/* depth + by_area / A^2 - by_conveyance / K^2 */
struct energy_terms {
    double by_area, by_conveyance;
};

INLINE double energy_in_row(const struct barrel *b, struct energy_terms e, size_t i) {
    return b->depth[i] + e.by_area * b->per_area2[i] - e.by_conveyance * b->per_conveyance2[i];
}

static size_t critical_row(const struct barrel *b, double by_area) {
    size_t low = 0, high = BARREL_ROWS - 1;
    for (struct energy_terms e = {by_area, 0}; low < high;) {
        size_t middle = (low + high) / 2;
        if (energy_in_row(b, e, middle + 1) < energy_in_row(b, e, middle))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static struct barrel_water water_above_row(const struct barrel *b, size_t low, double x) {
    size_t high = low + (low + 1 < BARREL_ROWS);
    return (struct barrel_water){b->depth[low] + x * (b->depth[high] - b->depth[low]),
                                 b->per_area2[low] + x * (b->per_area2[high] - b->per_area2[low]),
                                 b->per_conveyance2[low] +
                                     x * (b->per_conveyance2[high] - b->per_conveyance2[low])};
}

/* Critical flow moves on from its row to the next as the discharge grows, and so never jumps. */
static struct barrel_water critical_water(const struct barrel *b, double by_area, size_t row) {
    if (row + 1 == BARREL_ROWS) return water_above_row(b, row, 0);
    struct energy_terms e = {by_area, 0};
    double least = energy_in_row(b, e, row), over = energy_in_row(b, e, row + 1) - least;
    double under =
        row > 0 ? energy_in_row(b, e, row - 1) - least : b->depth[1] - b->depth[0] - over;
    return water_above_row(b, row, under / (under + over + TINY));
}

/* The water that has this energy, but no lower than a row from which the energy rises. */
static struct barrel_water water_with_energy(const struct barrel *b, struct energy_terms e,
                                             double energy, size_t low) {
    size_t high = BARREL_ROWS - 1;
    double over = energy - energy_in_row(b, e, high);
    if (over >= 0)
        return (struct barrel_water){b->rise + over, b->per_area2[high], b->per_conveyance2[high]};
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(energy_in_row(b, e, middle) <= energy ? &low : &high) = middle;
    }
    double foot = energy_in_row(b, e, low),
           x = energy > foot ? (energy - foot) / (energy_in_row(b, e, high) - foot) : 0;
    return water_above_row(b, low, x);
}

/* Heights count from the invert at their own end. */
struct barrel_flow {
    const struct barrel *barrel;
    double g, head, tail, fall;
    double per_approach2, per_receiver2; /* 1 / A^2 of the canals; 0 for still water */
};

/* Outlet control (L8). Each step takes the friction of its upstream end, so the headwater never
 * falls as the tailwater rises. Where the slope would take the energy under the critical one, the
 * flow is supercritical, and what the energy lacks is taken off the headwater. That is scaled to
 * stay under the critical depth, so that the headwater still rises with the discharge. */
static double outlet_headwater(const struct barrel_flow *f, double square, size_t critical) {
    const struct barrel *b = f->barrel;
    double by_area = square * (0.5 / f->g), beyond = by_area * f->per_receiver2, kept = 1 - b->exit;
    struct barrel_water lowest = critical_water(b, by_area, critical);
    struct barrel_water w = water_with_energy(b, (struct energy_terms){kept * by_area, 0},
                                              f->tail + kept * beyond, critical);
    if (w.depth < lowest.depth) w = lowest;
    double energy = f->tail + beyond + b->exit * dmax(by_area * w.per_area2 - beyond, 0);
    energy = dmax(energy, energy_in_row(b, (struct energy_terms){by_area, 0}, critical));
    for (int k = 0; k < BACKWATER_STEPS; k++) {
        double share = (2.0 * k + 1) / (BACKWATER_STEPS * BACKWATER_STEPS);
        struct energy_terms e = {by_area, square * share * b->length};
        energy -= share * f->fall;
        w = water_with_energy(b, e, energy, critical);
        if (w.depth < lowest.depth) w = lowest;
        energy += e.by_conveyance * w.per_conveyance2;
    }
    double lacking = dmax(w.depth + by_area * w.per_area2 - energy, 0);
    if (f->fall > lowest.depth) lacking *= lowest.depth / f->fall;
    struct energy_terms entering = {(1 + b->entrance) * by_area, 0};
    size_t least = critical_row(b, entering.by_area);
    double needed = w.depth < b->depth[least] ? energy_in_row(b, entering, least)
                                              : w.depth + entering.by_area * w.per_area2;
    return dmax(needed - lacking - b->entrance * by_area * f->per_approach2, energy);
}

static double headwater_excess(void *context, double discharge) {
    const struct barrel_flow *f = context;
    const struct barrel *b = f->barrel;
    double square = discharge * discharge, by_area = square * (0.5 / f->g);
    size_t critical = critical_row(b, by_area);
    double least = energy_in_row(b, (struct energy_terms){by_area, 0}, critical), inlet;
    if (b->inlet) {
        inlet = swj_inlet_headwater(b, f->g, discharge, f->fall / b->length, least);
    } else {
        struct energy_terms entering = {(1 + b->entrance) * by_area, 0};
        inlet = dmax(least, energy_in_row(b, entering, critical_row(b, entering.by_area)) -
                                b->entrance * by_area * f->per_approach2);
    }
    return unless_round_off(dmax(inlet, outlet_headwater(f, square, critical)) - f->head, f->head);
}

INLINE double per_square(double area) { return area > 0 ? 1 / (area * area + MINUSCULE) : 0; }

/* A drop that is rounded (L3) gets its share of the discharge at the least one that is not. */
double swj_barrel_discharge(const struct control *s, double g, double head, double tail) {
    const struct barrel *b = s->barrel;
    double inlet = s->crest + b->invert[s->backward], outlet = s->crest + b->invert[!s->backward];
    double over = head - dmax(inlet, outlet), drop = dmin(head - tail, over);
    if (over <= b->depth[0] || drop <= 0) return 0;
    double counted = dmax(drop, swj_rounded_drop(over));
    struct barrel_flow flow = {b,
                               g,
                               head - inlet,
                               dmax(dmin(tail, head - swj_rounded_drop(over)) - outlet, -MAX_DEPTH),
                               inlet - outlet,
                               s->kind == SWJ_BRIDGE ? per_square(s->area[s->backward]) : 0,
                               per_square(s->area[!s->backward])};
    double speed = sqrt(2 * g * counted),
           per_area2 =
               water_with_energy(b, (struct energy_terms){0, 0}, over - dmin(counted, over / 3), 0)
                   .per_area2;
    double guess = sqrt(2 * g * dmin(counted, dmax(over / 3, over - b->rise)) /
                        ((1 + b->entrance) * per_area2));
    return swj_rising_root(headwater_excess, &flow, 0, guess, LONG_STRIDE * guess) *
           (swj_speed_after_drop(g, drop, over).value / speed);
}

struct two_slopes swj_barrel_result(const struct control *s, double discharge, double head,
                                    double tail) {
    double over = head - s->crest, drop = dmin(head - tail, over);
    if (discharge <= 0) return (struct two_slopes){0, 0, 0};
    discharge *= 1 - s->setting;
    double slope = 0.5 * discharge / (drop + TINY);
    return (struct two_slopes){discharge, slope + (over < s->barrel->rise ? discharge / over : 0),
                               -slope * (1 - drop / over)};
}
