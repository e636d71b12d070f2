/* A large network does not fit the cache, and a step would wait at every pointer that it follows.
 * These ask for what the canals ahead will need, one pointer deeper as they come nearer. */
#ifndef SWJ_PREFETCH_H
#define SWJ_PREFETCH_H

#include "network/network.h"

INLINE void prefetch_bytes(const void *start, size_t size) {
    UNROLLED for (size_t at = 0; at < size; at += 64) PREFETCH((const char *)start + at);
    PREFETCH((const char *)start + size - 1);
}

/* NULL past the end, and in a network that is small enough to stay in the cache. */
INLINE const swj_canal *canal_ahead(const swj_network *network, size_t index) {
    return index < network->canal_count && network->canal_count > 2048 ? network->canals[index]
                                                                       : NULL;
}

INLINE const struct joint *joint_led_by(const swj_network *network, const swj_canal *canal,
                                        size_t end) {
    return canal && canal->end[end].leads ? network->joints[canal->end[end].junction] : NULL;
}

INLINE void prefetch_canal(const swj_canal *canal) {
    const size_t size = sizeof *canal + sizeof *canal->tile - offsetof(swj_canal, conditions);
    if (canal) prefetch_bytes(&canal->conditions, size);
}

INLINE void prefetch_end_cell(const swj_canal *canal, swj_end end) {
    size_t i = cell_from(canal, end, 0);
    PREFETCH(canal->h[canal->conditions->now] + i);
    PREFETCH(canal->u[canal->conditions->now] + i);
    PREFETCH(canal->bed + i);
}

INLINE void prefetch_nodes(const swj_network *network, size_t index) {
    prefetch_canal(canal_ahead(network, index + 20));
    const swj_canal *far = canal_ahead(network, index + 14),
                    *near = canal_ahead(network, index + 9);
    const swj_canal *next = canal_ahead(network, index + 4);
    if (!next) return;
    UNROLLED for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
        const struct joint *joint = joint_led_by(network, far, end);
        if (joint) prefetch_bytes(joint, sizeof *joint + 192);
        joint = joint_led_by(network, near, end);
        for (size_t k = 0; joint && k + 1 < joint->node.count; k++) {
            prefetch_canal(joint->ports[k].canal);
        }
        joint = joint_led_by(network, next, end);
        for (size_t k = 0; joint && k < joint->node.count; k++)
            prefetch_end_cell(joint->ports[k].canal, joint->ports[k].end);
        if (!next->end[end].joined) prefetch_end_cell(next, end);
    }
}

INLINE void prefetch_cells(const swj_network *network, size_t index) {
    prefetch_canal(canal_ahead(network, index + 3));
    const swj_canal *next = canal_ahead(network, index + 1);
    if (!next || next->cells > TILE || next->cells < 8) return;
    for (size_t i = 0; i < 2 * next->cells; i += 16) { /* each u follows its h */
        PREFETCH(next->h[0] + i), PREFETCH(next->h[0] + i + 8);
        PREFETCH(next->h[1] + i), PREFETCH(next->h[1] + i + 8);
    }
}

#endif
