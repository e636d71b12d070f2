/* Tributaries: canals with no loop and no open water above them. Continuity alone gives their
 * steady discharges, so they are marched before any linear equations are solved. */
#include "steady/profile.h"

/* Passes what a node gathers through the one canal that is left to it, whose far port is returned.
 * Where no water comes down, the flood stays. */
static const struct mesh_port *pass_on(const struct profile_search *s,
                                       const struct mesh_node *node) {
    const struct mesh *m = s->mesh;
    const struct mesh_port *outlet = node->port;
    double q = node->inflow;
    for (const struct mesh_port *port = node->port; port < node->port + node->count; port++)
        if (s->is_tributary[port->canal->index])
            q -= port->away * m->q[port->face];
        else
            outlet = port;
    const struct mesh_port *far = m->reach[outlet->canal->index].port[other_end(outlet->end)];
    for (size_t p = outlet->point, next; p != far->point; p = next) {
        next = outlet->away > 0 ? p + 1 : p - 1, q += m->lateral[p] * m->length[p];
        size_t face = min_size(p, next);
        if (q > s->trickle[face])
            m->q[face] = outlet->away * q, s->way[p] = (signed char)outlet->away;
    }
    s->is_tributary[outlet->canal->index] = true;
    return far;
}

/* Here `waiting` counts a node's canals whose discharge is not yet known. */
void swj_march_tributaries(struct profile_search *s) {
    struct mesh *m = s->mesh;
    size_t queued = 0;
    memset(s->way, 0, m->points * sizeof *s->way);
    memset(s->is_tributary, 0, m->reach_count * sizeof *s->is_tributary);
    for (size_t n = 0; n < m->node_count; n++) {
        s->waiting[n] = m->node[n].count, s->node_before[n] = m->node[n].depth;
        if (m->node[n].is_given && s->waiting[n] == 1) s->queue[queued++] = n;
    }
    while (queued > 0) {
        size_t n = s->queue[--queued];
        if (s->waiting[n] == 0) continue;
        const struct mesh_port *far = pass_on(s, &m->node[n]);
        n = m->reach[far->canal->index].node[far->end];
        if (--s->waiting[n] == 1 && m->node[n].is_given) s->queue[queued++] = n;
    }
    memcpy(s->before, m->depth, m->points * sizeof(double));
    memcpy(s->linear, m->depth, m->points * sizeof(double));
    (void)swj_mesh_pass(m, WET_POINTS);
    swj_march_ways(s);
}
