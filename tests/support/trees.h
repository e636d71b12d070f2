/* Random trees of rough, surveyed rivers whose flow is near critical. They start dry. */
#ifndef TESTS_TREES_H
#define TESTS_TREES_H

#include "support/natural.h"

/* A reach whose banks just about hold this discharge. It may end over a drop. */
static inline swj_canal *add_tree_reach(uint64_t *seed, swj_network *network, double discharge,
                                        double foot) {
    struct valley v = random_valley(seed);
    struct river river = {network, .slope = slope_for(v, uniform(seed, 0.7, 1.3))};
    double full = valley_conveyance(v, v.bank) * sqrt(river.slope);
    double scale = pow(discharge * uniform(seed, 0.5, 1.5) / full, 0.4);
    v.bottom *= scale, v.bank *= scale, v.plain *= scale, v.rise *= scale;
    river.slope = slope_for(v, uniform(seed, 0.7, 1.3));
    if (chance(seed, 0.2)) foot += uniform(seed, -0.3, 1) * v.bank;
    return add_surveyed_reach(seed, river, v, uniform(seed, 0.1, 0.4), foot);
}

/* Canal 0 is the outlet. Each junction adds two tributaries to a reach that had none. */
static inline swj_network *rough_tree(uint64_t seed, size_t junctions, double *discharge) {
    size_t reaches = 2 * junctions + 1;
    double *flow = doubles(3 * reaches), *parent = flow + reaches, *leaves = parent + reaches;
    for (size_t k = 0; k < junctions; k++) {
        size_t chosen = one_of(&seed, k + 1);
        parent[2 * k + 1] = parent[2 * k + 2] = leaves[chosen];
        leaves[chosen] = (double)(2 * k + 1), leaves[k + 1] = (double)(2 * k + 2);
    }
    for (size_t k = 0; k <= junctions; k++) flow[(size_t)leaves[k]] = log_uniform(&seed, 2, 200);
    for (size_t i = reaches - 1; i > 0; i--) flow[(size_t)parent[i]] += flow[i];

    swj_network *network = new_network(2);
    swj_canal *outlet = add_tree_reach(&seed, network, *discharge = flow[0], 0);
    swj_boundary kind = (swj_boundary)(SWJ_STAGE + one_of(&seed, 3));
    MUST(swj_canal_set_boundary(outlet, SWJ_DOWNSTREAM, kind,
                                kind == SWJ_STAGE ? uniform(&seed, 0, 4) : 0.005));
    for (size_t i = 1; i < reaches; i += 2) {
        swj_port ports[3] = {{swj_network_canal(network, (size_t)parent[i]), SWJ_UPSTREAM, 0}};
        for (size_t k = 1; k < 3; k++) {
            double foot = end_of(ports->canal, SWJ_UPSTREAM).bed;
            ports[k].canal = add_tree_reach(&seed, network, flow[i + k - 1], foot);
            ports[k].end = SWJ_DOWNSTREAM,
            ports[k].angle = (k == 1 ? -1 : 1) * uniform(&seed, 0, 1.5);
        }
        MUST(swj_network_join(network, SWJ_MIXING, ports, 3, NULL));
    }
    for (size_t k = 0; k <= junctions; k++) {
        size_t leaf = (size_t)leaves[k];
        MUST(swj_canal_set_boundary(swj_network_canal(network, leaf), SWJ_UPSTREAM, SWJ_INFLOW,
                                    flow[leaf]));
    }
    free(flow);
    return network;
}

#endif
