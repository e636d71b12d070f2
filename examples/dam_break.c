/* Dam breaks onto still water and onto a dry bed, at both orders and exactly. Prints CSV. */
#include "check.h"

enum { CELLS = 200 };

static void run(int order, double upstream, double downstream, double time, double *h) {
    swj_network *network = NULL;
    swj_canal *canal = NULL;
    for (int i = 0; i < CELLS; i++) h[i] = i < CELLS / 2 ? upstream : downstream;
    check(swj_network_create(&network));
    check(swj_network_set_order(network, order));
    check(swj_network_add_canal(network, 10, 1, CELLS, &canal));
    check(swj_canal_set_state(canal, h, NULL, CELLS));
    check(swj_network_advance(network, time));
    check(swj_canal_get(canal, SWJ_DEPTH, h, CELLS));
    swj_network_destroy(network);
}

static void compare(const char *name, double upstream, double downstream, double time) {
    double first[CELLS], second[CELLS];
    run(1, upstream, downstream, time, first);
    run(2, upstream, downstream, time, second);
    for (int i = 0; i < CELLS; i++) {
        double x = 10 * (i + 0.5) / CELLS;
        swj_state exact;
        check(swj_riemann_sample(9.81, (swj_state){upstream, 0}, (swj_state){downstream, 0},
                                 (x - 5) / time, &exact));
        printf("%s,%.3f,%.8f,%.8f,%.8f\n", name, x, exact.h, first[i], second[i]);
    }
}

int main(void) {
    printf("bed,x,exact,first order,second order\n");
    compare("wet", 1.5, 1, 1);
    compare("dry", 1, 0, 0.7);
    return 0;
}
