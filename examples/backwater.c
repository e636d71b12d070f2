/* A backwater curve: a reservoir holds up a river that would otherwise flow at normal depth. Prints
 * CSV, with the gradually varied flow equation, integrated upstream, for comparison. */
#include "check.h"

#include <math.h>

enum { CELLS = 100 };
static const double length = 5000, width = 10, slope = 1e-3, manning = 0.025, discharge = 20;
static const double reservoir = 4; /* its level over the bed at the outlet */

/* dh/dx = (bed slope - friction slope) / (1 - Froude^2) */
static double depth_gradient(double h) {
    double v = discharge / (width * h), radius = width * h / (width + 2 * h);
    return (slope - pow(manning * v, 2) / pow(radius, 4.0 / 3)) / (1 - v * v / (9.81 * h));
}

static double theory(double x) {
    double h = reservoir, dx = (x - length) / 1000;
    for (int i = 0; i < 1000; i++) h += dx * depth_gradient(h + 0.5 * dx * depth_gradient(h));
    return h;
}

int main(void) {
    swj_network *network = NULL;
    swj_canal *river = NULL;
    double x[CELLS], bed[CELLS], h[CELLS];
    check(swj_network_create(&network));
    check(swj_network_set_order(network, 2));
    check(swj_network_add_canal(network, length, width, CELLS, &river));
    check(swj_canal_get(river, SWJ_POSITION, x, CELLS));
    for (int i = 0; i < CELLS; i++) {
        bed[i] = slope * (length - x[i]);
        h[i] = fmax(reservoir - bed[i], 0);
    }
    check(swj_canal_set_bed(river, bed, CELLS));
    check(swj_canal_set_state(river, h, NULL, CELLS));
    check(swj_canal_set_friction(river, SWJ_MANNING, manning));
    check(swj_canal_set_boundary(river, SWJ_UPSTREAM, SWJ_INFLOW, discharge));
    check(swj_canal_set_boundary(river, SWJ_DOWNSTREAM, SWJ_STAGE, reservoir));
    check(swj_network_advance(network, 12 * 3600));

    check(swj_canal_get(river, SWJ_DEPTH, h, CELLS));
    printf("x,bed,depth,theory\n");
    for (int i = 0; i < CELLS; i++) printf("%g,%g,%.6f,%.6f\n", x[i], bed[i], h[i], theory(x[i]));
    swj_network_destroy(network);
    return 0;
}
