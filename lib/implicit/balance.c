/* Making the discharges of an iteration ones that the water allows: nodes hold none, and no cell
 * gives more than it has. */
#include "implicit/graph.h"

/* A deficit passes one node a round. */
enum { COVERING_ROUNDS = 200 };

struct traffic {
    double entering, leaving;
};

static struct traffic traffic_of(const struct mesh_node *node, const double *q) {
    struct traffic t = {dmax(node->gain, 0), dmax(-node->gain, 0)};
    for (const struct mesh_port *port = node->port; port < node->port + node->count; port++) {
        double away = port->away * q[port->face];
        t.entering += dmax(-away, 0), t.leaving += dmax(away, 0);
    }
    return t;
}

void swj_trim_node(const struct mesh *m, struct mesh_node *node, double *q, double *area,
                   double time) {
    struct traffic t = traffic_of(node, q);
    if (t.entering == t.leaving) return;
    bool leaves = t.leaving > t.entering;
    double kept = dmin(t.entering, t.leaving) / dmax(t.entering, t.leaving);
    if ((node->gain < 0) == leaves) node->gain *= kept;
    for (const struct mesh_port *port = node->port; port < node->port + node->count; port++) {
        double away = port->away * q[port->face];
        if ((away > 0) != leaves) continue;
        q[port->face] *= kept;
        if (area) area[port->cell] += time * m->per_length[port->cell] * (kept * away - away);
    }
}

/* Linear equations can let a little water in where only the way out is open. */
static void bar_return(const struct mesh_node *node, double *q) {
    const struct mesh_port *port = node->port;
    bool lets_out =
        node->boundary->rule.outfall > 0 || (sets_level(node) && node->depth <= 0 && node->open);
    if (lets_out && port->away * q[port->face] > 0) q[port->face] = 0;
}

/* What elimination leaves is round-off, which the port that follows the node most readily takes. */
static void balance_node(const struct mesh *m, struct mesh_node *node, double *q) {
    const struct mesh_port *readiest = NULL;
    double taken = 0, most = 0;
    for (const struct mesh_port *port = node->port; port < node->port + node->count; port++) {
        double readiness = *slope_by_end(m, port);
        readiest = readiness > most ? port : readiest, most = dmax(readiness, most);
        taken += port->away * q[port->face];
    }
    if (node->pinned || !readiest)
        swj_trim_node(m, node, q, NULL, 0);
    else if (node->count == 1)
        q[readiest->face] = readiest->away * node->gain;
    else
        q[readiest->face] += readiest->away * (node->gain - taken);
}

void swj_balance_nodes(const struct mesh *m, double *q) {
    for (struct mesh_node *node = m->node; node < m->node + m->node_count; node++)
        if (node->is_given)
            balance_node(m, node, q);
        else
            bar_return(node, q);
}

/* Returns whether the cell had to give less. Its neighbours then get less. */
static bool cover_cell(const struct mesh *m, double *area, size_t p, double time) {
    bool trimmed = area[p] < 0 && swj_trim_pieces(m, area, p, time);
    if (area[p] >= 0) return trimmed;
    double *q = m->q, left = dmax(-q[p - 1], 0), right = dmax(q[p], 0),
           drawn = dmax(-m->lateral[p], 0);
    double given = time * ((left + right) * m->per_length[p] + drawn);
    double cut = -area[p] < given ? -area[p] / given : 1;
    area[p] = 0, m->lateral[p] += cut * drawn;
    q[p - 1] += cut * left, area[p - 1] -= time * cut * left * m->per_length[p - 1];
    q[p] -= cut * right, area[p + 1] -= time * cut * right * m->per_length[p + 1];
    return trimmed || cut * (left + right) > 0;
}

bool swj_cover_deficits(const struct mesh *m, double *area, double time) {
    for (int round = 0; round < COVERING_ROUNDS; round++) {
        bool covered = true;
        for (const struct mesh_reach *r = m->reach; r < m->reach + m->reach_count; r++) {
            const double before[2] = {m->q[r->first], m->q[r->last - 1]};
            for (size_t p = r->first + 1; p < r->last; p++)
                covered &= !cover_cell(m, area, p, time);
            for (size_t p = r->last - 1; p > r->first; p--)
                covered &= !cover_cell(m, area, p, time);
            for (size_t k = 0; k < 2; k++)
                if (m->q[r->port[k]->face] != before[k] && m->node[r->node[k]].is_given)
                    swj_trim_node(m, &m->node[r->node[k]], m->q, area, time);
        }
        if (covered) return true;
    }
    return false;
}
