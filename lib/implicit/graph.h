/* The nodes of a mesh, their ports, and the canals between them. */
#ifndef SWJ_IMPLICIT_GRAPH_H
#define SWJ_IMPLICIT_GRAPH_H

#include "implicit/batch.h"
#include "time/step.h"

/* One end of a canal, at its node. */
struct mesh_port {
    size_t point, cell, face;
    double away; /* away_from its end */
    double rise; /* of its bed over the node's */
    /* Its depth changes by shift, and by these times the changes of the node and the cell. */
    double shift, by_node, by_cell;
    swj_canal *canal;
    swj_end end;
};

/* The water beyond an open or non-reflecting end (I6). Its velocity points into the canal. */
struct far_water {
    double h, u, c;
    double gained, braked; /* over the stage: the speed from the slope, and the drag */
};

/* What lies beyond an end that is not joined, in the stage under way. */
struct mesh_boundary {
    struct boundary_rule rule;
    struct far_water far;
    bool is_far;
};

/* A junction, or an end that is not joined. */
struct mesh_node {
    struct mesh_port *port; /* first those without structures, as in the junction's plan */
    unsigned char count, open;
    unsigned char batched; /* its count, if batches take it; or 0 */
    bool is_given;         /* its gain is the inflow, so that its ports must carry exactly that */
    bool varies;           /* its rule is read for each stage */
    bool fell_back;        /* in this step, the mixing model stands in for the junction's own */

    /* In the iteration under way */
    bool pinned;        /* its level stands, and its gain is whatever the ports take */
    bool swings;        /* the last iteration has moved it far */
    bool marched;       /* the steady solver has just found its level from its ports */
    double gain, drain; /* what enters other than by its ports, and how that falls as it rises */

    double depth;          /* over the lowest bed of its ports */
    double inflow, gained; /* as asked for in the stage, and the step's mean gain */
    const double *turn;    /* a copy of the plan's, if batches take it */
    struct junction *junction;
    struct mesh_boundary *boundary; /* NULL at a junction */
};

/* One canal. */
struct mesh_reach {
    size_t first, last; /* the points of its ends */
    struct mesh_port *port[2];
    size_t node[2];     /* by swj_end */
    bool has_overbanks; /* whose lengths are not the main channel's */
};

/* The vertices of the sparse equations are the nodes, and then the cells that side structures
 * touch. A run is the part of a canal between two. Its cells are eliminated first, which leaves one
 * link. */
struct mesh_run {
    size_t first, last;        /* the points of its vertices */
    size_t vertex[2], slot[2]; /* a slot is in that vertex's column of the matrix */
    double storage[2], gain[2], passes[2];
};

/* A piece of a side structure. Out of the model, both its points are the same. Its iterate is the
 * pending discharge, and its equation Q = flow + by[0] change[point[0]] - by[1] change[point[1]].
 */
struct mesh_piece {
    swj_canal *canal;
    struct structure *structure;
    struct bank_piece *piece;
    size_t point[2], vertex[2], slot[2];
    double flow, by[2];
};

INLINE bool leaves_model(const struct mesh_piece *p) { return p->point[0] == p->point[1]; }

/* The slopes of an end face by the end's level, and by its cell's. Choosing the array by arithmetic
 * spares a branch that no processor can predict. */
INLINE double *slope_by_end(const struct mesh *m, const struct mesh_port *port) {
    return m->by_left + (port->point - port->face) * m->stride + port->face;
}
INLINE double *slope_by_cell(const struct mesh *m, const struct mesh_port *port) {
    return m->by_left + (port->cell - port->face) * m->stride + port->face;
}

INLINE bool sets_level(const struct mesh_node *node) {
    return node->boundary && node->boundary->rule.sets_level;
}

INLINE swj_canal *canal_of_point(const struct mesh *m, size_t p) {
    return m->network->canals[m->reach_of[p]];
}

/* pieces.c. Lists the pieces of the network's side structures, and finds their points. */
void swj_list_pieces(const struct mesh *m);

/* vertices.c. Finds the vertices and the runs, and plans their elimination. Returns false if memory
 * runs out. */
bool swj_plan_elimination(struct mesh *m);

/* boundary.c. Reads a node's series for mesh->when. */
void swj_node_read_rule(const struct mesh *m, struct mesh_node *node);
/* What enters a node that is not pinned, other than by its ports. */
double swj_node_gain(const struct mesh *m, const struct mesh_node *node, double depth);
/* Why the network's scheme cannot honour an end that is not joined; NULL if it can. */
const char *swj_step_fault(const swj_canal *canal, swj_end end);

/* balance.c. Trims the larger of what enters a node and what leaves it. With areas, they follow
 * over this time. */
void swj_trim_node(const struct mesh *m, struct mesh_node *node, double *q, double *area,
                   double time);

/* node.c. Makes the equations of a node's end faces those between the node and the cells. */
void swj_linearise_node(struct mesh *m, struct mesh_node *node);

#endif
