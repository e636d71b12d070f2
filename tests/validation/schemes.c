/* A case that each scheme wins: a dam break, and a tide. With an argument it prints the figure of
 * docs/schemes.md as CSV, and without one the errors and the steps. */
#include "support/build.h"

static const char *const SCHEME_NAMES[] = {"explicit", "implicit"};

/* Water 2 m deep is let into water of 0.3 m. */
static void dam_break(swj_scheme scheme, bool csv) {
    enum { CELLS = 100 };
    const double length = 1000, time = 80;
    const swj_state left = {2, 0}, right = {0.3, 0};
    swj_network *network = new_network(2);
    swj_canal *canal = add_dam(network, length, 10, CELLS, left, right);
    MUST(swj_network_set_scheme(network, scheme));
    MUST(swj_network_advance(network, time));
    double error = 0;
    for (size_t i = 0; i < CELLS; i++) {
        double x = cell_of(canal, SWJ_POSITION, i), h = cell_of(canal, SWJ_DEPTH, i);
        swj_state exact;
        MUST(swj_riemann_sample(G, left, right, (x - 0.5 * length) / time, &exact));
        error += fabs(h - exact.h) / CELLS;
        if (csv) printf("dam %s,%g,%g,%g\n", SCHEME_NAMES[scheme], x, h, exact.h);
    }
    if (!csv)
        printf("dam break, %s: mean error %.4f m, in %.0f steps\n", SCHEME_NAMES[scheme], error,
               (double)scheme_info(network).steps);
    swj_network_destroy(network);
}

/* A tide of 1 m enters 40 km of an estuary 10 m deep. Its level is read at the closed head. */
static void tide(swj_scheme scheme, bool csv) {
    enum { POINTS = 73 };
    const double period = 44712, end = 2 * period;
    double times[POINTS], levels[POINTS], highest = 0;
    for (size_t i = 0; i < POINTS; i++) {
        times[i] = period * (double)i / (POINTS - 1);
        levels[i] = 11 - cos(2 * PI * times[i] / period);
    }
    swj_network *network = new_network(2);
    swj_canal *canal = add_pool(network, 40000, 300, 200, 10);
    MUST(swj_network_set_scheme(network, scheme));
    MUST(swj_canal_set_friction(canal, SWJ_MANNING, 0.03));
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_WALL, 0));
    MUST(swj_canal_set_boundary_series(canal, SWJ_DOWNSTREAM, SWJ_STAGE, times, levels, POINTS));
    MUST(swj_canal_repeat_boundary_series(canal, SWJ_DOWNSTREAM, period));
    while (swj_network_time(network) < end) {
        MUST(swj_network_step(network, end));
        double level = cell_of(canal, SWJ_LEVEL, 0) - 11;
        highest = fmax(highest, level);
        if (csv)
            printf("tide %s,%g,%g,0\n", SCHEME_NAMES[scheme], swj_network_time(network) / 3600,
                   level);
    }
    if (!csv)
        printf("tide, %s: high water %.3f m, in %.0f steps\n", SCHEME_NAMES[scheme], highest,
               (double)scheme_info(network).steps);
    swj_network_destroy(network);
}

int main(int argc, char **argv) {
    (void)argv;
    if (argc > 1) puts("run,x,computed,exact");
    for (swj_scheme scheme = SWJ_EXPLICIT; scheme <= SWJ_IMPLICIT; scheme++) {
        dam_break(scheme, argc > 1);
        tide(scheme, argc > 1);
    }
    return 0;
}
