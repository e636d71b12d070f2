/* The networks that the benchmarks run. Cells are 1 m long. */
#ifndef BENCH_WORKLOADS_H
#define BENCH_WORKLOADS_H

#include "support/build.h"

enum { TREE_CELLS = 50 };

/* The baseline's waves, from x = start on, with the first dry cells left empty. */
static inline swj_canal *add_waves(swj_network *network, size_t cells, double width, double start,
                                   size_t dry) {
    swj_canal *canal = NULL;
    MUST(swj_network_add_canal(network, (double)cells, width, cells, &canal));
    double *h = doubles(cells);
    for (size_t i = dry; i < cells; i++)
        h[i] = 1 + 0.2 * sin(2 * PI * (start + (double)i + 0.5) / 400);
    MUST(swj_canal_set_state(canal, h, NULL, cells));
    free(h);
    return canal;
}

struct workload {
    size_t cells, steps;
    int order;
    swj_simd simd;
    bool rough;    /* slope 1e-4, Manning 0.02, width 10 */
    bool half_dry; /* a canal's first half; a tree's leaves */
    bool tree;     /* a binary tree of canals of TREE_CELLS cells */
    swj_model model;
    swj_parallel_for *parallel_for;
};

/* Canal i feeds canals 2 i + 1 and 2 i + 2. The waves run on from the root to every leaf. */
static inline void add_tree(swj_network *network, struct workload w) {
    size_t canals = w.cells / TREE_CELLS;
    for (size_t i = 0; i < canals; i++) {
        double start = TREE_CELLS * floor(log2((double)i + 1)) + 3 * (double)(i % 5);
        add_waves(network, TREE_CELLS, 1, start, w.half_dry && 2 * i >= canals ? TREE_CELLS : 0);
    }
    for (size_t i = 0; 2 * i + 2 < canals; i++) {
        swj_canal *fork[3] = {swj_network_canal(network, i), swj_network_canal(network, 2 * i + 1),
                              swj_network_canal(network, 2 * i + 2)};
        join_fork(network, w.model, fork, PI / 6, -PI / 4);
    }
}

static inline swj_network *build_workload(struct workload w) {
    swj_network *network = new_network(w.order);
    MUST(swj_network_set_simd(network, w.simd));
    MUST(swj_network_set_parallel_for(network, w.parallel_for, NULL));
    if (w.tree) {
        add_tree(network, w);
        return network;
    }
    swj_canal *canal = add_waves(network, w.cells, w.rough ? 10 : 1, 0, w.half_dry * w.cells / 2);
    if (w.rough) {
        set_slope(canal, 0, 1e-4);
        MUST(swj_canal_set_friction(canal, SWJ_MANNING, 0.02));
    }
    return network;
}

#endif
