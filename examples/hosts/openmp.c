/* Threads: the network borrows OpenMP's, and gives the same bits as without them.
 *
 *     cc -O2 -fopenmp openmp.c $(pkg-config --cflags --libs swj) */
#include "../check.h"

enum { CELLS = 200000 };

static void openmp_for(void *context, swj_task *task, void *work, size_t count) {
    (void)context;
#pragma omp parallel for schedule(static)
    for (size_t i = 0; i < count; i++) task(work, i);
}

static void run(swj_parallel_for *parallel_for, double *h) {
    swj_network *network = NULL;
    swj_canal *canal = NULL;
    for (int i = 0; i < CELLS; i++) h[i] = i % 1000 < 500 ? 1.5 : 1;
    check(swj_network_create(&network));
    check(swj_network_set_parallel_for(network, parallel_for, NULL));
    check(swj_network_add_canal(network, CELLS, 1, CELLS, &canal));
    check(swj_canal_set_state(canal, h, NULL, CELLS));
    check(swj_network_advance(network, 60));
    check(swj_canal_get(canal, SWJ_DEPTH, h, CELLS));
    swj_network_destroy(network);
}

int main(void) {
    static double alone[CELLS], threaded[CELLS];
    run(NULL, alone);
    run(openmp_for, threaded);
    int different = 0;
    for (int i = 0; i < CELLS; i++) different += alone[i] != threaded[i];
    printf("%d of %d cells differ between one thread and many\n", different, CELLS);
    return different != 0;
}
