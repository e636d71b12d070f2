/* The start of the search. It is wet everywhere, so that the first linear equations pass the water
 * all the way, and need not wet one cell after another. */
#include "base/root.h"
#include "implicit/node.h"
#include "steady/profile.h"

/* A trickle is this share of the critical discharge at the typical depth. */
#define TRICKLE_SHARE 1e-10

static double critical_depth_at(const struct mesh *m, size_t p, double discharge) {
    struct shape shape;
    if (discharge <= 0) return 0;
    swj_mesh_shape(m, p, &shape);
    return swj_shape_critical_depth(&shape, m->g, discharge);
}

/* The depth that a lake or a pump behind it brings to an end. */
static double depth_from_outside(const struct mesh *m, const struct mesh_node *node) {
    const struct mesh_port *port = node->port;
    double depth = node->boundary->is_far ? node->boundary->far.h
                   : sets_level(node)     ? node->boundary->rule.stage
                                          : 0;
    EACH_STRUCTURE (s, port->canal, port->end) {
        struct control set = swj_structure_as_set(port->canal, s, m->when);
        if (s->held) set.setting = series_over(&s->setting, m->when);
        double inflow =
            port->away * swj_structure_discharge(&set, m->g, node->depth, node->depth).value;
        if (sets_level(node)) depth = dmax(depth, critical_depth_at(m, port->point, inflow));
    }
    return node->boundary->rule.rating
               ? 2 * critical_depth_at(m, port->point, swj_node_gain(m, node, 0))
               : depth;
}

double swj_typical_depth(const struct mesh *m) {
    double depth = m->deepest;
    for (const struct mesh_node *node = m->node; node < m->node + m->node_count; node++)
        depth =
            dmax(depth, node->is_given ? 2 * critical_depth_at(m, node->port->point, node->inflow)
                                       : depth_from_outside(m, node));
    for (size_t i = 0; i < m->reach_count; i++) {
        size_t p = m->reach[i].first + 1;
        depth =
            dmax(depth, 2 * critical_depth_at(m, p, m->lateral[p] * m->network->canals[i]->length));
    }
    return depth;
}

/* The depth over its bed at which the flood passes an end. */
static double depth_to_pass(const struct profile_search *s, const struct mesh_port *port) {
    double lowest = VAST;
    EACH_STRUCTURE (one, port->canal, port->end)
        lowest = dmin(lowest, one->given.crest - port->canal->end[port->end].bed);
    return s->depth + (lowest < VAST ? dmax(lowest, 0) : 0);
}

/* Lowers a canal to the flood that can leave it by this end, and turns its flow that way. Returns
 * the depth at its other end. */
static double flood_from(const struct profile_search *s, const struct mesh_port *port,
                         double depth) {
    const struct mesh *m = s->mesh;
    const struct mesh_reach *reach = &m->reach[port->canal->index];
    bool down = port->end == SWJ_UPSTREAM;
    depth = dmax(depth - port->rise, depth_to_pass(s, port));
    for (size_t p = port->point;; p = down ? p + 1 : p - 1) {
        if (depth < m->depth[p] && p != port->point) m->q[down ? p - 1 : p] = -port->away;
        m->depth[p] = dmin(m->depth[p], depth);
        if (p == (down ? reach->last : reach->first)) return depth;
        depth = dmax(depth + (down ? m->fall[p] : -m->fall[p - 1]), s->depth);
    }
}

/* The nodes whose flood has fallen wait in a ring, and `waiting` marks them. */
static void spread_flood(const struct profile_search *s, size_t count) {
    const struct mesh *m = s->mesh;
    for (size_t at = 0; count > 0; at = (at + 1) % m->node_count, count--) {
        const struct mesh_node *node = &m->node[s->queue[at]];
        for (const struct mesh_port *port = node->port; port < node->port + node->count; port++) {
            const struct mesh_reach *reach = &m->reach[port->canal->index];
            const struct mesh_port *far = reach->port[other_end(port->end)];
            size_t next = reach->node[far->end];
            double depth =
                far->rise + dmax(flood_from(s, port, node->depth), depth_to_pass(s, far));
            if (sets_level(&m->node[next]) ||
                depth >= m->node[next].depth - FIRST_STRIDE * s->depth)
                continue;
            m->node[next].depth = depth;
            if (!s->waiting[next]++) s->queue[(at + count++) % m->node_count] = next;
        }
        s->waiting[s->queue[at]] = 0;
    }
}

void swj_flood_mesh(struct profile_search *s) {
    const struct mesh *m = s->mesh;
    size_t outlets = 0;
    for (size_t p = 0; p < m->points; p++) m->depth[p] = VAST, m->q[p] = 0;
    for (size_t n = 0; n < m->node_count; n++) {
        struct mesh_node *node = &m->node[n];
        s->waiting[n] = !node->is_given, node->marched = false;
        if (!sets_level(node)) node->depth = s->waiting[n] ? s->depth : VAST;
        if (s->waiting[n]) s->queue[outlets++] = n;
    }
    spread_flood(s, outlets);
    /* What has no outlet is flooded from any of its nodes. */
    for (size_t n = 0; n < m->node_count; n++) {
        if (m->node[n].depth < VAST) continue;
        m->node[n].depth = s->depth, s->queue[0] = n, s->waiting[n] = 1;
        spread_flood(s, 1);
    }
    for (size_t p = 0; p < m->points; p++) {
        if (m->span[p] == 0) continue;
        struct shape shape;
        swj_mesh_shape(m, p, &shape);
        s->trickle[p] = TRICKLE_SHARE * area_at(&shape, s->depth) * sqrt(m->g * s->depth),
        s->trend[p] = SETTLING;
        m->q[p] *= s->trickle[p];
    }
}
