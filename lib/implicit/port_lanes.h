/* What a node asks of an end, put in series with the end's face. */
#ifndef SWJ_IMPLICIT_PORT_LANES_H
#define SWJ_IMPLICIT_PORT_LANES_H

#include "junction/steady_lanes.h"

/* A node is solved on its own if Newton's method would move it by more than this share of its
 * depths. It holds no water, so nothing else would keep it from swinging. */
#define SMALL_MOVE 0.25

/* Away from the node: Q = q + by_end (change at the end) - by_cell (change in the cell) */
struct port_flow {
    lanes q, by_end, by_cell;
};

/* The same with the node's level for the end's, and how the end follows; see struct mesh_port. */
struct port_in_series {
    struct port_flow flow;
    lanes shift, by_node, by_cell;
};

LANEWISE struct port_in_series in_series(struct port_flow face, struct relation asked) {
    lanes per_both = 1.0 / (asked.by_depth + asked.by_discharge * face.by_end);
    lanes of_face = asked.by_depth * per_both, by_node = asked.by_node * per_both;
    struct port_flow flow = {of_face * face.q + face.by_end * per_both * asked.target,
                             face.by_end * by_node, of_face * face.by_cell};
    return (struct port_in_series){flow, (asked.target - asked.by_discharge * face.q) * per_both,
                                   by_node, asked.by_discharge * face.by_cell * per_both};
}

#endif
