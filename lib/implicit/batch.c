/* Filling batches of junctions from the mesh, and handing their equations back. */
#include "implicit/batch.h"

#include "base/cpu.h"
#include "implicit/node.h"

static void fill_lane(const struct mesh *m, struct junction_batch *b, size_t i,
                      const struct mesh_node *node) {
    b->depth[i] = node->depth, b->inflow[i] = node->inflow;
    const double *turn = node->turn;
    for (size_t k = 0; k < b->ports * b->ports; k++) b->turn[k * JUNCTION_BATCH + i] = turn[k];
    for (size_t k = 0; k < b->ports; k++) {
        const struct mesh_port *port = &node->port[k];
        struct batched_port *to = &b->port[k];
        struct port_flow flow = port_flow_in(m, port);
        size_t p = port->point;
        to->h[i] = m->depth[p], to->area[i] = m->flow_area[p], to->width[i] = m->width[p];
        to->calm[i] = m->calm[p], to->q[i] = port->away * m->q[port->face];
        to->rise[i] = port->rise, to->flow[i] = flow.q;
        to->flow_by_end[i] = flow.by_end, to->flow_by_cell[i] = flow.by_cell;
    }
}

static void empty_lane(const struct mesh *m, const struct junction_batch *b, size_t i,
                       struct mesh_node *node) {
    node->gain = node->inflow, node->drain = 0;
    node->pinned = node->marched = false;
    for (size_t k = 0; k < b->ports; k++) {
        const struct batched_port *p = &b->port[k];
        struct port_flow flow = {p->flow[i], p->flow_by_end[i], p->flow_by_cell[i]};
        put_port(m, &node->port[k],
                 (struct port_in_series){flow, p->shift[i], p->by_node[i], p->by_cell[i]});
    }
}

/* Lanes past the last junction repeat it. Returns the doubted ones, a bit each. */
OUTLINE unsigned linearise_junction_batch(const struct mesh *m, struct mesh_node *const *node,
                                          size_t count) {
    struct junction_batch b;
    size_t width = simd_width(m->network->conditions.simd);
    b.count = count, b.ports = node[0]->count, b.g = m->g;
    for (size_t i = 0; i < count || i % width; i++)
        fill_lane(m, &b, i, node[min_size(i, count - 1)]);
    KERNEL(swj_junctions, width)(&b);
    unsigned doubted = 0;
    for (size_t i = 0; i < count; i++)
        if (b.doubted[i] > 0)
            doubted |= 1U << i;
        else
            empty_lane(m, &b, i, node[i]);
    return doubted;
}

void swj_linearise_nodes(struct mesh *m, size_t first, size_t last) {
    for (size_t count = 1; first < last; first += count) {
        struct mesh_node **node = m->sorted + first;
        size_t ports = (*node)->batched, most = min_size(last - first, JUNCTION_BATCH);
        for (count = 1; ports && count < most && node[count]->count == ports;) count++;
        unsigned doubted = ports ? linearise_junction_batch(m, node, count) : 1;
        for (size_t i = 0; doubted >> i; i++)
            if (doubted >> i & 1) swj_linearise_node(m, node[i]);
    }
}
