/* The linear equations of one iteration: a balance of water for each cell and node. The cells of
 * each canal are eliminated as in Thomas's algorithm, and the nodes in the order of the pattern.
 * Pivots come from the sums of columns, as in swj_solve_conserving, so that a long step loses no
 * digits. */
#include "implicit/graph.h"

/* The storage of what is pinned, in m^2/s. It is so large that the level does not move. */
#define PINNED_STORAGE (1 / MINUSCULE)

/* The least nodes and canals that are worth handing to another thread. */
enum { MESH_NODE_GRAIN = 256, REACH_GRAIN = 512 };

/* Keeps a product that fades along a canal from becoming subnormal, and slow. */
INLINE double unless_tiny(double x) { return (x + TINY) - TINY; }

/* Going down the canal, the cell at hand is linked to the first node by `forward` and `backward`.
 * A dry cell that is asked for water stays dry. */
static void eliminate_cells(const struct mesh *m, struct mesh_reach *reach) {
    const double per_tau = 1 / m->tau;
    double forward = m->by_left[reach->first], backward = m->by_right[reach->first];
    double first_storage = 0, first_gain = -m->flow[reach->first], storage = 0, gain = 0;
    for (size_t p = reach->first + 1; p < reach->last; p++) {
        double own = (m->flow[p - 1] - m->flow[p]) +
                     m->length[p] * (m->lateral[p] + (m->base_area[p] - m->area[p]) * per_tau);
        storage += m->length[p] * per_tau * (m->top[p] + NEGLIGIBLE), gain += own;
        if (m->depth[p] <= 0 && own < 0) storage = PINNED_STORAGE;
        double per_pivot = 1 / (storage + backward + m->by_left[p]), change = gain * per_pivot;
        double from_first = forward * per_pivot, from_next = m->by_right[p] * per_pivot;
        m->change[p] = change, m->from_first[p] = from_first, m->from_next[p] = from_next;
        first_storage += from_first * storage, first_gain += backward * change;
        storage *= from_next, gain = unless_tiny(m->by_left[p] * change);
        forward = unless_tiny(m->by_left[p] * from_first),
        backward = unless_tiny(backward * from_next);
    }
    reach->storage[0] = first_storage, reach->gain[0] = first_gain, reach->passes[0] = forward;
    reach->storage[1] = storage, reach->gain[1] = gain + m->flow[reach->last - 1];
    reach->passes[1] = backward;
}

static void eliminate_reaches(struct mesh *m, size_t first, size_t last) {
    for (size_t i = first; i < last; i++) eliminate_cells(m, &m->reach[i]);
}

static void solve_nodes(const struct mesh *m) {
    double *storage = m->matrix + m->pattern.diagonal;
    memset(m->matrix, 0, m->pattern.diagonal * sizeof *m->matrix);
    for (size_t n = 0; n < m->node_count; n++)
        storage[n] = m->node[n].pinned ? PINNED_STORAGE : m->node[n].drain,
        m->side[n] = m->node[n].gain;
    for (const struct mesh_reach *r = m->reach; r < m->reach + m->reach_count; r++)
        UNROLLED for (size_t k = 0; k < 2; k++) {
            storage[r->node[k]] += r->storage[k], m->side[r->node[k]] += r->gain[k];
            if (r->node[0] != r->node[1]) m->matrix[r->slot[k]] += r->passes[k];
        }
    swj_solve_conserving(&m->pattern, m->matrix, m->side);
}

/* The ends take the changes of their nodes, since their faces' equations are written in those. */
static void substitute_back(struct mesh *m, size_t first, size_t last) {
    for (const struct mesh_reach *r = m->reach + first; r < m->reach + last; r++) {
        double upstream = m->change[r->first] = m->side[r->node[0]];
        double next = m->change[r->last] = m->side[r->node[1]];
        for (size_t p = r->last - 1; p > r->first; p--)
            m->change[p] = next =
                unless_tiny(m->change[p] + m->from_first[p] * upstream + m->from_next[p] * next);
    }
}

void swj_mesh_solve_linear(struct mesh *m) {
    (void)swj_mesh_pass(m, WET_POINTS);
    (void)swj_mesh_pass(m, BALANCE_FACES);
    swj_mesh_share(m, swj_linearise_nodes, m->node_count, MESH_NODE_GRAIN);
    swj_mesh_share(m, eliminate_reaches, m->reach_count, REACH_GRAIN);
    solve_nodes(m);
    swj_mesh_share(m, substitute_back, m->reach_count, REACH_GRAIN);
}
