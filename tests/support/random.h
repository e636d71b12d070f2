/* Seeded random numbers (SplitMix64) and random networks. Each draw is a statement of its own, so
 * that every compiler makes the same cases. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include "support/build.h"

static inline double uniform(uint64_t *seed, double low, double high) {
    uint64_t z = *seed += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return low + (high - low) * (double)((z ^ (z >> 31)) >> 11) * 0x1p-53;
}

static inline double log_uniform(uint64_t *seed, double low, double high) {
    return exp(uniform(seed, log(low), log(high)));
}

static inline bool chance(uint64_t *seed, double share) { return uniform(seed, 0, 1) < share; }
static inline size_t one_of(uint64_t *seed, size_t count) {
    return (size_t)uniform(seed, 0, (double)count);
}

/* Flat, sloping, stepped or rough; and dry, still, dammed, filmy or supercritical. */
static inline void random_cells(uint64_t *seed, swj_canal *canal, double datum) {
    size_t cells = info_of(canal).cells, shape = one_of(seed, 4), water = one_of(seed, 5);
    double *bed = doubles(3 * cells), *h = bed + cells, *v = h + cells;
    double z = chance(seed, 0.5) ? 0 : uniform(seed, 0, 1.5), rise = uniform(seed, -0.1, 0.1);
    double depth = log_uniform(seed, 0.01, 2), froude = uniform(seed, -3, 3);
    for (size_t i = 0; i < cells; i++) {
        if (shape == 1) z += rise;
        if (shape == 2 && chance(seed, 0.15)) z = uniform(seed, 0, 1.5);
        if (shape == 3) z += uniform(seed, -0.2, 0.2);
        bed[i] = datum + z;
        if (water == 2 && chance(seed, 0.2)) depth = chance(seed, 0.4) ? 0 : uniform(seed, 0, 2);
        if (water == 3) depth = log_uniform(seed, 1e-16, 1);
        h[i] = water == 0 ? 0 : water == 1 ? fmax(1 - z, 0) : depth;
        v[i] = water >= 3 ? froude * sqrt(G * h[i]) : 0;
    }
    MUST(swj_canal_set_bed(canal, bed, cells));
    MUST(swj_canal_set_state(canal, h, v, cells));
    free(bed);
}

static inline void random_series(uint64_t *seed, double *times, double *values, double low,
                                 double high) {
    for (size_t i = 0; i < 3; i++) {
        times[i] = 4 * (double)i + uniform(seed, 0, 3);
        values[i] = uniform(seed, low, high);
    }
}

static inline void random_boundary(uint64_t *seed, swj_canal *canal, swj_end end, double datum) {
    swj_canal_info info = info_of(canal);
    swj_boundary kind = (swj_boundary)one_of(seed, SWJ_COUPLED + 1);
    double low = 1e-4, high = 0.05, times[3], values[3];
    if (kind == SWJ_INFLOW) low = -info.width, high = 2 * info.width;
    if (kind == SWJ_STAGE) low = datum - 0.5, high = datum + 2.5;
    random_series(seed, times, values, low, high);
    if (kind == SWJ_NORMAL_DEPTH && info.friction == SWJ_NO_FRICTION) kind = SWJ_WALL;
    /* At the top of a steep bed, an open end is an endless chute, and rightly gives any speed. */
    double rise = end_of(canal, end).bed - cell_of(canal, SWJ_BED, end ? info.cells - 1 : 0);
    if (kind == SWJ_OPEN && info.friction != SWJ_NO_FRICTION && info.cells > 2 && rise > 0.01)
        kind = SWJ_NON_REFLECTING;
    if (kind == SWJ_COUPLED && info.cells == 1) kind = SWJ_FREE_OVERFALL;
    if (kind == SWJ_COUPLED) {
        swj_halo halo;
        MUST(swj_canal_get_halo(canal, end, &halo));
        MUST(swj_canal_set_halo(canal, end, &halo));
    } else if (kind >= SWJ_INFLOW && kind <= SWJ_NORMAL_DEPTH && chance(seed, 0.4)) {
        MUST(swj_canal_set_boundary_series(canal, end, kind, times, values, 3));
    } else {
        MUST(swj_canal_set_boundary(canal, end, kind, values[0]));
    }
    if (kind == SWJ_INFLOW && chance(seed, 0.3))
        MUST(swj_canal_set_inflow_depth(canal, end, uniform(seed, 0.2, 0.6)));
}

static inline swj_canal *random_canal(uint64_t *seed, swj_network *network, size_t most_cells,
                                      double datum) {
    const double coefficient[] = {0, 0.02, 50, 0.05};
    size_t cells = 1 + one_of(seed, chance(seed, 0.25) ? 3 : most_cells);
    double dx = uniform(seed, 0.5, 3), width = chance(seed, 0.4) ? 1 : log_uniform(seed, 0.2, 8);
    swj_canal *canal = NULL;
    MUST(swj_network_add_canal(network, dx * (double)cells, width, cells, &canal));
    random_cells(seed, canal, datum);
    swj_friction law = chance(seed, 0.3) ? SWJ_NO_FRICTION : (swj_friction)one_of(seed, 4);
    MUST(swj_canal_set_friction(canal, law, coefficient[law] * log_uniform(seed, 0.3, 3)));
    double times[3], rates[3];
    random_series(seed, times, rates, -0.02 * width, 0.02 * width);
    if (chance(seed, 0.15)) MUST(swj_canal_set_lateral_inflow(canal, rates[0]));
    if (chance(seed, 0.1)) MUST(swj_canal_set_lateral_series(canal, times, rates, 3));
    return canal;
}

/* Pairs are often in line. Where the triangle cannot be built, the mixing model is. */
static inline void random_join(uint64_t *seed, swj_network *network, swj_port *ports,
                               size_t count) {
    for (size_t k = 0; k < count; k++) ports[k].angle = uniform(seed, -PI, PI);
    if (count == 2 && chance(seed, 0.6))
        ports[1].angle = ports[0].angle + (ports[0].end == ports[1].end ? PI : 0);
    swj_status status = swj_network_join(network, (swj_model)one_of(seed, 5), ports, count, NULL);
    if (status != SWJ_OK) MUST(swj_network_join(network, SWJ_MIXING, ports, count, NULL));
}

/* The shuffled ends fall into junctions and boundaries, making loops and self-joined canals. */
static inline swj_network *random_network_of(uint64_t seed, size_t canals, size_t most_cells) {
    swj_network *network = new_network(1 + (int)one_of(&seed, 2));
    double datum = chance(&seed, 0.5) ? 0 : 250;
    swj_port *ports = (swj_port *)doubles(2 * canals * sizeof(swj_port) / sizeof(double));
    for (size_t i = 0; i < 2 * canals; i++) {
        swj_canal *canal = i % 2 ? swj_network_canal(network, i / 2)
                                 : random_canal(&seed, network, most_cells, datum);
        size_t place = one_of(&seed, i + 1);
        ports[i] = ports[place];
        ports[place] = (swj_port){canal, (swj_end)(i % 2), 0};
    }
    for (size_t i = 0, count; i < 2 * canals; i += count) {
        count = chance(&seed, 0.45) ? 1 : chance(&seed, 0.8) ? 2 + one_of(&seed, 2) : 5;
        if (count > 2 * canals - i) count = 1;
        if (count == 1) random_boundary(&seed, ports[i].canal, ports[i].end, datum);
        if (count > 1) random_join(&seed, network, ports + i, count);
    }
    free(ports);
    return network;
}

/* Takes from a random network what the implicit scheme refuses, and gives it that scheme. */
static inline swj_network *made_implicit(swj_network *network) {
    for (size_t i = 0; i < 2 * network_info(network).canals; i++) {
        swj_canal *canal = swj_network_canal(network, i / 2);
        swj_end end = (swj_end)(i % 2);
        swj_end_info info = end_of(canal, end);
        if (info.kind == SWJ_COUPLED)
            MUST(swj_canal_set_boundary(canal, end, SWJ_NON_REFLECTING, 0));
        if (info.inflow_depth > 0) MUST(swj_canal_set_inflow_depth(canal, end, 0));
    }
    return implicitly(network);
}

static inline swj_network *random_network(uint64_t seed) {
    size_t canals = 3 + one_of(&seed, 10);
    return random_network_of(seed, canals, 30);
}

#endif
