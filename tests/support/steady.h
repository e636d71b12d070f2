/* Steady flows by MacDonald's method: choose the depth, and integrate the bed that produces it. The
 * canal is so wide that the hydraulic radius is the depth. */
#ifndef TESTS_STEADY_H
#define TESTS_STEADY_H

#include "support/build.h"

#define VERY_WIDE 1e9

struct steady {
    double length, q, rain; /* the discharge per width is q + rain x */
    swj_friction law;       /* SWJ_MANNING or SWJ_DARCY_WEISBACH */
    double coefficient;
    double (*depth)(double x, bool past_jump);
    double jump; /* its place, on a cell face; beyond the length if there is none */
};

static inline double wavy_depth(double x, bool past_jump) {
    (void)past_jump;
    return 0.9 + 0.2 * exp(-pow((x - 400) / 200, 2));
}

/* Through critical depth at x = 40, and from x = 65 on the conjugate depth and above. */
static inline double jumping_depth(double x, bool past_jump) {
    double fast = cbrt(4 / G) * (1 - (fmin(x, past_jump ? 65 : x) - 40) / 120);
    if (!past_jump) return fast;
    return fast / 2 * (sqrt(1 + 32 / (G * pow(fast, 3))) - 1) + 0.5 * (1 - exp((65 - x) / 25));
}

#define RAINY_FLOW ((struct steady){1000, 1, 0.001, SWJ_DARCY_WEISBACH, 0.09, wavy_depth, 2000})
#define JUMPING_FLOW ((struct steady){100, 2, 0, SWJ_MANNING, 0.03, jumping_depth, 65})

/* dz/dx = (Fr^2 - 1) dh/dx - 2 q rain / (g h^2) - friction slope */
static inline double bed_gradient(struct steady s, double x) {
    bool past = x > s.jump;
    double h = s.depth(x, past), q = s.q + s.rain * x, froude2 = q * q / (G * h * h * h);
    double dh = (s.depth(x + 1e-4, past) - s.depth(x - 1e-4, past)) / 2e-4;
    double friction = s.law == SWJ_MANNING ? pow(s.coefficient * q, 2) / pow(h, 10.0 / 3)
                                           : s.coefficient / 8 * froude2;
    return (froude2 - 1) * dh - 2 * q * s.rain / (G * h * h) - friction;
}

/* The bed, at 0 at the outlet, with still water at the outlet's level. */
static inline swj_canal *add_steady(swj_network *network, struct steady s, const double *bed,
                                    size_t cells, double outlet_level) {
    swj_canal *canal = add_pool(network, s.length, VERY_WIDE, cells, 0);
    MUST(swj_canal_set_bed(canal, bed, cells));
    fill_to_level(canal, outlet_level);
    MUST(swj_canal_set_friction(canal, s.law, s.coefficient));
    MUST(swj_canal_set_lateral_inflow(canal, s.rain * VERY_WIDE));
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, s.q * VERY_WIDE));
    MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_STAGE, outlet_level));
    return canal;
}

/* Runs from still water to the steady state. */
static inline swj_canal *reach_steady(swj_network *network, struct steady s, size_t cells) {
    enum { PARTS = 64 };
    double *bed = doubles(cells), part = s.length / (double)(cells * PARTS), z = 0;
    for (size_t j = cells * PARTS; j-- > 0;) {
        z -= part * bed_gradient(s, ((double)j + 0.5) * part);
        if (j % PARTS == PARTS / 2) bed[j / PARTS] = z;
    }
    swj_canal *canal = add_steady(network, s, bed, cells, s.depth(s.length, s.length > s.jump));
    MUST(swj_network_advance(network, 10 * s.length));
    free(bed);
    return canal;
}

static inline double steady_error(struct steady s, int order, size_t cells) {
    swj_network *network = new_network(order);
    double *h = field_of(reach_steady(network, s, cells), SWJ_DEPTH), error = 0;
    for (size_t i = 0; i < cells; i++) {
        double x = ((double)i + 0.5) * s.length / (double)cells;
        error += fabs(h[i] - s.depth(x, x > s.jump)) / (double)cells;
    }
    free(h);
    swj_network_destroy(network);
    return error;
}

#endif
