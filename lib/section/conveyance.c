/* The conveyance of friction within one depth interval, as rows with cubic effective perimeters.
 *
 * The sum over zones is convex in an interval, so it can only fall and then rise. Until it has
 * recovered, friction uses a conveyance plateau: the value reached so far, growing very slightly
 * with the area. On a level plateau the cubics would ripple, and normal depth would not be unique.
 */
#include "base/root.h"
#include "section/survey.h"

#define PLATEAU_TILT 5e-5        /* d ln K / d ln A on a plateau; it must outweigh the next */
#define PERIMETER_TOLERANCE 1e-5 /* relative, of a fit */
#define PERIMETER_ROUNDING 1e-13 /* relative, of the sum over zones */
/* The error, in tolerances, that stands for a fit that is out of the question. */
#define HOPELESS 100

/* One depth interval under one friction law. */
struct conveyance_fit {
    const struct depth_interval *interval;
    enum radius_power power;
    double plateau;   /* the conveyance at the foot */
    double recovered; /* the depth from which the sum over zones holds */
};

static double exponent_of(enum radius_power power) { return power == ONE_HALF ? 0.5 : 2.0 / 3; }
static double from_power(enum radius_power power, double x) {
    return x * (power == ONE_HALF ? x : sqrt(x));
}

static double summed_conveyance(const struct conveyance_fit *fit, double depth) {
    const struct depth_interval *interval = fit->interval;
    double sum = 0;
    for (size_t k = 0; k < interval->zones; k++)
        sum += zone_conveyance(interval->zone + k, fit->power, depth - interval->foot.depth);
    return sum;
}

/* The sixteenth root stands in for a logarithm, whose bits would differ between platforms. */
static double plateau_conveyance(const struct conveyance_fit *fit, double depth) {
    const struct section_row *foot = &fit->interval->foot;
    double growth = sqrt(sqrt(sqrt(sqrt(row_water_at(foot, depth).area / foot->area))));
    return fit->plateau * (1 + 16 * PLATEAU_TILT * (growth - 1));
}

static double friction_conveyance(const struct conveyance_fit *fit, double depth) {
    double sum = depth < fit->recovered ? 0 : summed_conveyance(fit, depth);
    return fit->plateau > 0 ? dmax(sum, plateau_conveyance(fit, depth)) : sum;
}

/* Whether the sum over zones starts on the plateau, and rises faster. */
static bool leaves_plateau(const struct conveyance_fit *fit) {
    const struct depth_interval *interval = fit->interval;
    double sum = 0, growth = 0, p = exponent_of(fit->power);
    for (const struct zone_water *z = interval->zone; z < interval->zone + interval->zones; z++) {
        double part = zone_conveyance(z, fit->power, 0);
        sum += part;
        if (part > 0)
            growth += part * ((1 + p) * z->top / z->area - p * z->perimeter_slope / z->perimeter);
    }
    return sum >= (1 - PERIMETER_ROUNDING) * fit->plateau &&
           growth * interval->foot.area >= PLATEAU_TILT * fit->plateau * interval->foot.top;
}

/* The margin keeps the search off the foot, where the two may be equal too. */
static double over_plateau(void *fit, double depth) {
    return summed_conveyance(fit, depth) -
           (1 + PERIMETER_ROUNDING) * plateau_conveyance(fit, depth);
}

static struct conveyance_fit conveyance_fit_of(const struct depth_interval *interval,
                                               enum radius_power power, double plateau) {
    struct conveyance_fit fit = {interval, power, plateau, interval->foot.depth};
    if (plateau > 0 && !leaves_plateau(&fit))
        fit.recovered =
            swj_root_between(over_plateau, &fit, interval->foot.depth, interval->ceiling);
    return fit;
}

static double effective_perimeter(const struct conveyance_fit *fit, double depth) {
    depth = dmax(depth, MINUSCULE); /* at 0 it is a limit */
    double area = row_water_at(&fit->interval->foot, depth).area;
    return area * from_power(fit->power, area / friction_conveyance(fit, depth));
}

/* Whether A (A / P)^p grows at a height over the row's depth, but for rounding over its length. */
static bool conveyance_rises(const struct section_row *row, enum radius_power power, double y,
                             double length) {
    const double *c = row->perimeter[power];
    struct row_water water = row_water_at(row, row->depth + y);
    double p = exponent_of(power), perimeter = perimeter_cubic(c, y);
    double slope = c[1] + y * (2 * c[2] + 3 * y * c[3]) - PERIMETER_ROUNDING * perimeter / length;
    return (1 + p) * water.top * perimeter >= p * water.area * slope;
}

/* By divided differences. */
void swj_cubic_through(const double *height, double *value) {
    for (size_t order = 1; order < 4; order++)
        for (size_t i = 3; i >= order; i--)
            value[i] = (value[i] - value[i - 1]) / (height[i] - height[i - order]);
    for (size_t k = 2; k > 0; k--)
        for (size_t i = k; i < 3; i++) value[i] -= height[k] * value[i + 1];
}

static void interpolate_perimeter(const struct conveyance_fit *fit, struct section_row *row,
                                  double end) {
    const double share[] = CUBIC_NODES;
    double y[4], *c = row->perimeter[fit->power];
    for (size_t i = 0; i < 4; i++) {
        double depth = i < 3 ? row->depth + share[i] * (end - row->depth) : end;
        y[i] = depth - row->depth;
        c[i] = effective_perimeter(fit, depth);
    }
    swj_cubic_through(y, c);
}

/* The cubic's error in tolerances, near where it is largest. It also fails if the conveyance falls,
 * or if the perimeter changes so much that an error near its small end could hide between the
 * probes. */
static double fit_error(const struct conveyance_fit *fit, const struct section_row *row,
                        double end) {
    const double probe[] = {0.1, 0.5, 0.89}, *c = row->perimeter[fit->power];
    double length = end - row->depth, last = perimeter_cubic(c, length), error = 0;
    if (last > 4 * c[0] || c[0] > 4 * last) return HOPELESS;
    for (size_t i = 0; i < 3; i++) {
        double depth = row->depth + probe[i] * length;
        double off = perimeter_cubic(c, depth - row->depth) / effective_perimeter(fit, depth) - 1;
        error = dmax(error, fabs(off) / PERIMETER_TOLERANCE);
    }
    for (int i = 0; i <= 8; i++)
        if (!conveyance_rises(row, fit->power, length * i / 8, length)) return dmax(error, 2);
    return error;
}

static bool has_wetted_perimeter(const struct conveyance_fit *fit, double depth) {
    return fit->interval->zones == 1 && !fit->interval->has_rules && depth >= fit->recovered;
}

/* Sets the row's perimeter up to the depth end, and returns its error in tolerances. */
static double fit_perimeter(const struct conveyance_fit *fit, struct section_row *row, double end) {
    const struct zone_water *zone = fit->interval->zone;
    double *c = row->perimeter[fit->power], length = end - row->depth;
    c[2] = c[3] = 0;
    if (has_wetted_perimeter(fit, row->depth)) {
        double factor = from_power(fit->power, zone->roughness);
        c[0] = factor *
               (zone->perimeter + zone->perimeter_slope * (row->depth - fit->interval->foot.depth));
        c[1] = factor * zone->perimeter_slope;
        return 0;
    }
    /* A chord is exact in a triangle, and must do where depths can hardly be told apart. */
    if (row->top == 0 || length <= 16 * DBL_EPSILON * dmax(row->depth, NEGLIGIBLE)) {
        c[0] = row->top == 0 ? 0 : effective_perimeter(fit, row->depth);
        c[1] = (effective_perimeter(fit, end) - c[0]) / length;
        return 0;
    }
    interpolate_perimeter(fit, row, end);
    return fit_error(fit, row, end);
}

/* Shortens the row until both friction laws fit, and returns its end. The error goes as length^4.
 * As in the control of a time step, a try aims a tenth short, and shrinks tenfold at most. */
static double fit_row(const struct conveyance_fit *fit, struct section_row *row, double end) {
    for (;;) {
        double error = fit_perimeter(fit, row, end);
        if (error <= 1) error = fit_perimeter(fit + 1, row, end);
        if (error <= 1) return end;
        end = row->depth + (end - row->depth) * dmax(0.9 / sqrt(sqrt(error)), 0.1);
    }
}

swj_status swj_fit_conveyance(void *context, const struct depth_interval *interval,
                              struct draft *draft) {
    (void)context;
    struct conveyance_fit fit[2];
    for (size_t k = 0; k < 2; k++)
        fit[k] = conveyance_fit_of(interval, (enum radius_power)k, draft->conveyance[k]);
    struct section_row row = interval->foot;
    for (double reach = interval->ceiling;;) {
        draft->exact =
            has_wetted_perimeter(fit, row.depth) && has_wetted_perimeter(fit + 1, row.depth);
        double end = draft->exact ? interval->ceiling : dmin(interval->ceiling, row.depth + reach);
        for (size_t k = 0; k < 2; k++)
            if (fit[k].recovered > row.depth) end = dmin(end, fit[k].recovered);
        end = fit_row(fit, &row, end);
        TRY(swj_draft_add(draft, &row));
        if (end == interval->ceiling) break;
        bool kink = end == fit[0].recovered || end == fit[1].recovered;
        reach = kink ? interval->ceiling : 4 * (end - row.depth);
        row = swj_row_raised(&row, end);
    }
    for (size_t k = 0; k < 2; k++)
        draft->conveyance[k] = friction_conveyance(fit + k, interval->ceiling);
    return SWJ_OK;
}
