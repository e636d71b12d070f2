/* A first network: a dam breaks in canal 1, and the bore crosses the paper's angled junction. */
#include "check.h"

enum { CELLS = 350, ROWS = 7 };

static void print_profiles(swj_canal *const canal[3]) {
    double h[3][CELLS];
    for (int k = 0; k < 3; k++) check(swj_canal_get(canal[k], SWJ_DEPTH, h[k], CELLS));
    printf("\nDepth (m) at      canal 1   canal 2   canal 3\n");
    for (int i = 0; i < CELLS; i += CELLS / ROWS)
        printf("%5.1f m from it   %7.4f   %7.4f   %7.4f\n", 0.01 * i, h[0][CELLS - 1 - i], h[1][i],
               h[2][i]);
}

int main(void) {
    swj_network *network = NULL;
    swj_canal *canal[3];
    check(swj_network_create(&network));
    for (int k = 0; k < 3; k++) {
        double h[CELLS];
        for (int i = 0; i < CELLS; i++) h[i] = k == 0 && i < CELLS / 2 ? 1.5 : 1;
        check(swj_network_add_canal(network, 3.5, 2, CELLS, &canal[k]));
        check(swj_canal_set_state(canal[k], h, NULL, CELLS));
    }
    const swj_port ports[3] = {{canal[0], SWJ_DOWNSTREAM, 0},
                               {canal[1], SWJ_UPSTREAM, -PI / 6},
                               {canal[2], SWJ_UPSTREAM, PI / 6}};
    check(swj_network_join(network, SWJ_TRIANGLE, ports, 3, NULL));
    check(swj_network_advance(network, 0.9));

    swj_state face[3];
    check(swj_network_get_faces(network, 0, face, 3, NULL));
    printf("A bore runs down canal 1 and splits into canals 2 and 3, at -30 and +30 degrees.\n");
    printf("The junction after %g s:\n\n", swj_network_time(network));
    printf("          depth (m)   velocity (m/s)   discharge (m^3/s)\n");
    for (int k = 0; k < 3; k++)
        printf("canal %d %11.4f %16.4f %19.4f\n", k + 1, face[k].h, face[k].v,
               2 * face[k].h * face[k].v);
    print_profiles(canal);
    swj_network_destroy(network);
    return 0;
}
