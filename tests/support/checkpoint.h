/* The checkpoint's frame, written from docs/checkpoint.md, and the stored samples' network. */
#ifndef TESTS_CHECKPOINT_H
#define TESTS_CHECKPOINT_H

#include "support/build.h"

static inline void put_word(unsigned char *bytes, size_t index, uint64_t word) {
    for (size_t i = 0; i < 8; i++) bytes[8 * index + i] = (unsigned char)(word >> (8 * i));
}

/* Gives altered bytes their right size and checksum. */
static inline void seal(unsigned char *bytes, size_t size) {
    put_word(bytes, 2, size);
    uint32_t crc = 0xffffffffU;
    for (size_t i = 0; i < size - 8; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (0xedb88320U & (0 - (crc & 1)));
    }
    put_word(bytes, size / 8 - 1, (uint32_t)~crc);
}

/* Something of everything that a checkpoint holds, at time 0. */
static inline swj_network *sample_network(void) {
    swj_network *network = new_network(2);
    MUST(swj_network_set_gravity(network, 9.8));
    MUST(swj_network_set_cfl(network, 0.8));
    swj_canal *canal[5];
    for (size_t k = 0; k < 5; k++) {
        canal[k] = add_pool(network, 40, 2, 4 + k, k == 2 ? 0 : 0.5);
        set_slope(canal[k], k == 0 ? 10.04 : k == 3 ? 9.96 : 10, 1e-3);
        MUST(swj_canal_set_friction(canal[k], (swj_friction)((k + 1) % 4), k == 1 ? 50 : 0.02));
    }
    join_fork(network, SWJ_TRIANGLE, canal, 0.7, -0.4);
    join_in_line(network, SWJ_MIXING, canal[1], canal[3]);
    const double times[] = {0, 30, 90}, inflows[] = {1, 3, 0.5}, rates[] = {0, 0.004, -0.004};
    const swj_halo halo = {{0.6, 0.6}, {0.1, 0.1}, {10, 10.01}};
    MUST(swj_canal_set_boundary_series(canal[0], SWJ_UPSTREAM, SWJ_INFLOW, times, inflows, 3));
    MUST(swj_canal_set_inflow_depth(canal[0], SWJ_UPSTREAM, 0.25));
    MUST(swj_canal_set_lateral_series(canal[1], times, rates, 3));
    MUST(swj_canal_set_lateral_inflow(canal[4], -0.001));
    MUST(swj_canal_set_boundary(canal[2], SWJ_DOWNSTREAM, SWJ_NORMAL_DEPTH, 1e-3));
    MUST(swj_canal_set_boundary(canal[3], SWJ_DOWNSTREAM, SWJ_NON_REFLECTING, 0));
    MUST(swj_canal_set_boundary(canal[4], SWJ_DOWNSTREAM, SWJ_STAGE, 10.4));
    MUST(swj_canal_set_halo(canal[4], SWJ_UPSTREAM, &halo));
    return network;
}

/* The caller frees the bytes. */
static inline unsigned char *saved(const swj_network *network, size_t *size) {
    *size = swj_network_saved_size(network);
    unsigned char *bytes = (unsigned char *)doubles(*size / sizeof(double));
    MUST(swj_network_save(network, bytes, *size));
    return bytes;
}

#endif
