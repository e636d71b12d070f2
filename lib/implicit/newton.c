/* Newton's method for one stage of a step. */
#include "implicit/graph.h"
#include "section/wetted.h"

enum { STAGE_ITERATIONS = 20 };
/* In later iterations, a node that still moves counts only by what it does to the discharges. */
enum { NODE_ITERATIONS = 6 };
/* The first correction may be the last if it is at most this share of the change that the step
 * makes, and a later one at the second share. So what they leave cannot grow from step to step. */
#define FIRST_CORRECTION 0.3
#define LATER_CORRECTION 0.03
/* A correction of this share of the tolerance is always small enough. */
#define NO_CORRECTION 1e-5
/* Each correction is taken to be at most this share of the one before. */
#define SLOWEST_RATE 0.9
/* A node has converged if it moves by no more than this share of its depths, and a structure if its
 * discharge changes by no more than this share. */
#define NODE_CORRECTION 0.1
#define LINK_CORRECTION 0.1
/* No end or node goes further from its bed, in m, in an iteration that runs away. */
#define FARTHEST_DEPTH (4 * ELEVATION_RANGE.high)

bool swj_correct_nodes(const struct mesh *m) {
    bool small = true;
    for (size_t n = 0; n < m->node_count; n++) {
        struct mesh_node *node = &m->node[n];
        double scale = m->tolerance, change = node->pinned ? 0 : m->side[n];
        for (const struct mesh_port *port = node->port; port < node->port + node->count; port++) {
            double *h = &m->depth[port->point];
            double most = dmax(fabs(*h), m->depth[port->cell]) + m->tolerance;
            double move =
                port->shift + port->by_node * change + port->by_cell * m->change[port->cell];
            *h = clamp(*h + clamp(move, -most, most), -FARTHEST_DEPTH, FARTHEST_DEPTH),
            scale = dmax(scale, most);
        }
        if (change != 0)
            node->depth =
                clamp(node->depth + clamp(change, -scale, scale), -FARTHEST_DEPTH, FARTHEST_DEPTH);
        node->swings = fabs(change) > NODE_CORRECTION * scale, small &= !node->swings;
    }
    return small;
}

/* The solve has no more use for the ends' places in from_first. */
static void keep_link_flows(const struct mesh *m) {
    for (const struct mesh_node *node = m->node; node < m->node + m->node_count; node++)
        for (const struct mesh_port *p = node->port + node->open; p < node->port + node->count; p++)
            m->from_first[p->point] = m->flow[p->face];
}

/* A structure's law is far from linear, so its discharge may only change a little. */
static bool check_link_flows(const struct mesh *m) {
    bool near = true;
    for (const struct mesh_node *node = m->node; node < m->node + m->node_count; node++)
        for (const struct mesh_port *p = node->port + node->open; p < node->port + node->count;
             p++) {
            double law = m->from_first[p->point], q = m->flow[p->face];
            near &= fabs(q - law) <= LINK_CORRECTION * fabs(law) +
                                         NO_CORRECTION * m->tolerance / m->impedance[p->cell];
        }
    return near;
}

/* Only the cells whose areas have changed need a new depth. */
static bool cover_and_refill(const struct mesh *m) {
    memcpy(m->from_next, m->next_area, m->points * sizeof(double));
    if (!swj_cover_deficits(m, m->next_area, m->tau)) return false;
    for (size_t p = 0; p < m->points; p++) {
        if (m->length[p] == 0 || m->next_area[p] == dmax(m->from_next[p], 0)) continue;
        struct shape shape;
        swj_stored_shape(m, p, &shape);
        m->depth[p] = swj_shape_depth_of_area(&shape, m->next_area[p], m->depth[p]);
    }
    return true;
}

/* What iteration i may leave. Nothing grows over steps in which no wave crosses a cell, so the
 * tolerance alone ends a slow iteration there. */
static double small_correction(const struct mesh *m, int i, double moved) {
    if (i >= NODE_ITERATIONS && m->dt * sqrt(m->g * m->deepest) < m->shortest) return VAST;
    return dmax((i ? LATER_CORRECTION : FIRST_CORRECTION) * moved, NO_CORRECTION * m->tolerance);
}

bool swj_solve_stage(struct mesh *m, uint64_t *iterations) {
    double last = VAST;
    bool accelerating = false;
    for (int i = 0; i < STAGE_ITERATIONS; i++) {
        ++*iterations;
        swj_mesh_solve_linear(m);
        if (m->has_structures) keep_link_flows(m);
        (void)swj_mesh_pass(m, CORRECT_FLOWS);
        bool near = !m->has_structures || check_link_flows(m);
        swj_balance_nodes(m, m->flow);
        swj_take_piece_flows(m, 1);
        near &= swj_correct_nodes(m);
        struct findings found = swj_mesh_pass(m, CORRECT_DEPTHS);
        double *q = m->flow;
        m->flow = m->q, m->q = q;
        if (!(found.correction < MAX_DEPTH)) return false;
        /* Corrections that fade slowly add up to more than the last one. */
        double rate = clamp(found.correction / last, 0.5, SLOWEST_RATE),
               to_come = rate / (1 - rate);
        last = found.correction + TINY;
        if (to_come * found.error <= 1 && (near || i >= NODE_ITERATIONS) &&
            to_come * found.correction <= small_correction(m, i, found.moved))
            return found.overdrawn <= 0 || cover_and_refill(m);
        /* The first correction is that of the prediction, and says nothing of the rate. */
        bool linear = found.error <= 1 || i >= NODE_ITERATIONS;
        if (linear && i > 0) swj_accelerate(m, accelerating);
        accelerating = linear && i > 0;
    }
    return false;
}
