/* One node of the mesh, with its ports' shapes and equations at hand. */
#ifndef SWJ_IMPLICIT_NODE_H
#define SWJ_IMPLICIT_NODE_H

#include "implicit/face.h"
#include "implicit/port_lanes.h"
#include "junction/steady.h"

struct node_solve {
    struct mesh *mesh;
    struct mesh_node *node;
    struct steady_junction open; /* the ports without structures; a boundary is one of these too */
    struct mesh_point end[SWJ_MAX_BRANCHES];
    struct port_flow face[SWJ_MAX_BRANCHES];
    /* The node and its open ends, when its offers were last renewed */
    double offered_at, offering_h[SWJ_MAX_BRANCHES], offering_q[SWJ_MAX_BRANCHES];
    bool starved; /* its ports cannot supply its withdrawal */
    double scale; /* of its depths */
};

INLINE struct port_flow port_flow_in(const struct mesh *m, const struct mesh_port *port) {
    return (struct port_flow){port->away * m->flow[port->face], *slope_by_end(m, port),
                              *slope_by_cell(m, port)};
}

INLINE void put_port(const struct mesh *m, struct mesh_port *port, struct port_in_series s) {
    m->flow[port->face] = port->away * s.flow.q;
    *slope_by_end(m, port) = s.flow.by_end, *slope_by_cell(m, port) = s.flow.by_cell;
    port->shift = s.shift, port->by_node = s.by_node, port->by_cell = s.by_cell;
}

/* port.c. Reads a node at the mesh's iterate. */
void swj_node_begin(struct node_solve *s, struct mesh *m, struct mesh_node *node);
/* Renews what the node offers to its ports, from their faces and its depth. */
void swj_node_offer(struct node_solve *s);
/* Gives it another depth, and the offers that the same discharges would then get. */
void swj_node_move(struct node_solve *s, double depth);
/* Gives the k-th end the depth at which its face carries what the node's depth lets pass, and
 * returns that discharge. */
double swj_settle_port(struct node_solve *s, size_t k);
struct relation swj_port_relation(struct node_solve *s, size_t k);
/* The structures of the k-th port, between an end of this depth and discharge, and the node.
 * Returns what they pass. */
double swj_port_link(const struct node_solve *s, size_t k, double h, double q,
                     struct end_link *link);

/* node.c. No structure draws from a node that is this low. */
double swj_lowest_depth(const struct node_solve *s);

#endif
