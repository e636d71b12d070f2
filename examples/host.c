/* A host with its own finite-volume scheme, which asks libswj for the junction only. At the end it
 * runs the same case as a libswj network, and prints how far apart the two are. */
#include "check.h"

#include <math.h>

enum { CELLS = 100, STEPS = 150 };
static const double g = 9.81, dx = 0.05, dt = 0.008;
static const swj_branch branches[3] = {
    {2, 0, 0, SWJ_DOWNSTREAM}, {1.5, -PI / 4, 0, SWJ_UPSTREAM}, {1, PI / 6, 0, SWJ_UPSTREAM}};

static double first_depth(int k, int i) { return k == 0 && i < CELLS / 2 ? 1.5 : 1; }

/* The velocity that a wave from depth h0 to h adds. */
static double wave(double h, double h0) {
    return h <= h0 ? 2 * (sqrt(g * h) - sqrt(g * h0))
                   : (h - h0) * sqrt(g * (h + h0) / (2 * h * h0));
}

/* The host's own Riemann solver, for wet, subcritical flow. */
static swj_state between(swj_state left, swj_state right) {
    double h = (left.h + right.h) / 2;
    for (int i = 0; i < 12; i++)
        h -= (wave(h, left.h) + wave(h, right.h) + right.v - left.v) * sqrt(h / g) / 2;
    return (swj_state){h, right.v + wave(h, right.h)};
}

static void update(swj_state *cell, swj_state first_face, swj_state last_face) {
    double mass[CELLS + 1], momentum[CELLS + 1];
    for (int i = 0; i <= CELLS; i++) {
        swj_state face = i == 0       ? first_face
                         : i == CELLS ? last_face
                                      : between(cell[i - 1], cell[i]);
        check(swj_state_flux(g, face, &mass[i], &momentum[i]));
    }
    for (int i = 0; i < CELLS; i++) {
        double h = cell[i].h - dt / dx * (mass[i + 1] - mass[i]);
        double q = cell[i].h * cell[i].v - dt / dx * (momentum[i + 1] - momentum[i]);
        cell[i] = (swj_state){h, q / h};
    }
}

static void run_host(swj_state cell[3][CELLS]) {
    swj_junction *junction = NULL;
    check(swj_junction_create(SWJ_TRIANGLE, g, branches, 3, &junction));
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < CELLS; i++) cell[k][i] = (swj_state){first_depth(k, i), 0};
    for (int step = 0; step < STEPS; step++) {
        swj_state next_to_node[3] = {cell[0][CELLS - 1], cell[1][0], cell[2][0]}, face[3];
        check(swj_junction_solve(junction, next_to_node, face, NULL));
        update(cell[0], cell[0][0], face[0]); /* the far ends are open */
        update(cell[1], face[1], cell[1][CELLS - 1]);
        update(cell[2], face[2], cell[2][CELLS - 1]);
    }
    swj_junction_destroy(junction);
}

static void run_network(double h[3][CELLS]) {
    swj_network *network = NULL;
    swj_port ports[3];
    check(swj_network_create(&network));
    for (int k = 0; k < 3; k++) {
        ports[k] = (swj_port){NULL, branches[k].end, branches[k].angle};
        for (int i = 0; i < CELLS; i++) h[k][i] = first_depth(k, i);
        check(
            swj_network_add_canal(network, CELLS * dx, branches[k].width, CELLS, &ports[k].canal));
        check(swj_canal_set_state(ports[k].canal, h[k], NULL, CELLS));
    }
    check(swj_network_join(network, SWJ_TRIANGLE, ports, 3, NULL));
    for (int step = 0; step < STEPS; step++) check(swj_network_step(network, dt));
    for (int k = 0; k < 3; k++) check(swj_canal_get(ports[k].canal, SWJ_DEPTH, h[k], CELLS));
    swj_network_destroy(network);
}

int main(void) {
    swj_state host[3][CELLS];
    double library[3][CELLS], apart = 0;
    run_host(host);
    run_network(library);
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < CELLS; i++) apart = fmax(apart, fabs(host[k][i].h - library[k][i]));
    printf("Depths next to the junction: %.6f %.6f %.6f m\n", host[0][CELLS - 1].h, host[1][0].h,
           host[2][0].h);
    printf("Largest difference from the library's network: %.1e m\n", apart);
    return 0;
}
