/* Mixing junctions without structures are linearised a vector at a time, as long as their water is
 * plainly subcritical. */
#ifndef SWJ_IMPLICIT_BATCH_H
#define SWJ_IMPLICIT_BATCH_H

#include "implicit/mesh.h"

enum { JUNCTION_BATCH = 16, JUNCTION_BATCH_PORTS = 5 };

/* Discharges run away from the node. The last three members are read, and then replaced. */
struct batched_port {
    double h[JUNCTION_BATCH], area[JUNCTION_BATCH], width[JUNCTION_BATCH], calm[JUNCTION_BATCH];
    double q[JUNCTION_BATCH], rise[JUNCTION_BATCH];
    double shift[JUNCTION_BATCH], by_node[JUNCTION_BATCH], by_cell[JUNCTION_BATCH];
    double flow[JUNCTION_BATCH], flow_by_end[JUNCTION_BATCH], flow_by_cell[JUNCTION_BATCH];
};

struct junction_batch {
    size_t count, ports;
    double g, depth[JUNCTION_BATCH], inflow[JUNCTION_BATCH];
    double turn[JUNCTION_BATCH_PORTS * JUNCTION_BATCH_PORTS * JUNCTION_BATCH];
    struct batched_port port[JUNCTION_BATCH_PORTS];
    double doubted[JUNCTION_BATCH]; /* 1 if the junction needs the general code */
};

typedef void junction_kernel(struct junction_batch *batch);
junction_kernel swj_junctions_1, swj_junctions_2, swj_junctions_4, swj_junctions_8;

/* batch.c. Linearises the sorted nodes from first up to last. */
mesh_task swj_linearise_nodes;

#endif
