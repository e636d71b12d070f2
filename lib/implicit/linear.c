/* The linear equations of one iteration: a balance of water for each cell and node. The cells of
 * each run are eliminated as in Thomas's algorithm, and the vertices in the order of the pattern.
 * Pivots come from the sums of columns, as in swj_solve_conserving, so that a long step loses no
 * digits. */
#include "implicit/graph.h"

/* The storage of what is pinned, in m^2/s. It is so large that the level does not move. */
#define PINNED_STORAGE (1 / MINUSCULE)

/* The least nodes and canals that are worth handing to another thread. */
enum { MESH_NODE_GRAIN = 256, REACH_GRAIN = 512 };

/* Keeps a product that fades along a canal from becoming subnormal, and slow. */
INLINE double unless_tiny(double x) { return (x + TINY) - TINY; }

/* What a cell gains beyond what its area holds, and what it stores as it rises; both in a second.
 */
INLINE double cell_surplus(const struct mesh *m, size_t p, double per_tau) {
    return m->length[p] * (m->lateral[p] + (m->base_area[p] - m->area[p]) * per_tau);
}
INLINE double cell_storage(const struct mesh *m, size_t p, double per_tau) {
    return m->length[p] * per_tau * (m->top[p] + NEGLIGIBLE);
}

/* Going down the run, the cell at hand is linked to the first vertex by `forward` and `backward`.
 * A dry cell that is asked for water stays dry. */
static void eliminate_cells(const struct mesh *m, struct mesh_run *run) {
    const double per_tau = 1 / m->tau;
    double forward = m->by_left[run->first], backward = m->by_right[run->first];
    double first_storage = 0, first_gain = -m->flow[run->first], storage = 0, gain = 0;
    for (size_t p = run->first + 1; p < run->last; p++) {
        double own = (m->flow[p - 1] - m->flow[p]) + cell_surplus(m, p, per_tau);
        storage += cell_storage(m, p, per_tau), gain += own;
        if (m->depth[p] <= 0 && own < 0) storage = PINNED_STORAGE;
        double per_pivot = 1 / (storage + backward + m->by_left[p]), change = gain * per_pivot;
        double from_first = forward * per_pivot, from_next = m->by_right[p] * per_pivot;
        m->change[p] = change, m->from_first[p] = from_first, m->from_next[p] = from_next;
        first_storage += from_first * storage, first_gain += backward * change;
        storage *= from_next, gain = unless_tiny(m->by_left[p] * change);
        forward = unless_tiny(m->by_left[p] * from_first),
        backward = unless_tiny(backward * from_next);
    }
    run->storage[0] = first_storage, run->gain[0] = first_gain, run->passes[0] = forward;
    run->storage[1] = storage, run->gain[1] = gain + m->flow[run->last - 1];
    run->passes[1] = backward;
}

static void eliminate_runs(struct mesh *m, size_t first, size_t last) {
    for (size_t i = first; i < last; i++) eliminate_cells(m, &m->run[i]);
}

static void add_pieces(const struct mesh *m, double *storage) {
    for (const struct mesh_piece *p = m->piece; p < m->piece + m->piece_count; p++) {
        m->side[p->vertex[0]] -= p->flow;
        if (leaves_model(p)) {
            storage[p->vertex[0]] += p->by[0];
        } else {
            m->side[p->vertex[1]] += p->flow;
            for (size_t k = 0; k < 2; k++) m->matrix[p->slot[k]] += p->by[k];
        }
    }
}

static void solve_vertices(const struct mesh *m) {
    const size_t nodes = m->node_count, count = m->pattern.later.count;
    double *storage = m->matrix + m->pattern.diagonal;
    memset(m->matrix, 0, m->pattern.diagonal * sizeof *m->matrix);
    for (size_t n = 0; n < nodes; n++)
        storage[n] = m->node[n].pinned ? PINNED_STORAGE : m->node[n].drain,
        m->side[n] = m->node[n].gain;
    for (size_t v = nodes; v < count; v++)
        storage[v] = cell_storage(m, m->vertex_point[v - nodes], 1 / m->tau),
        m->side[v] = cell_surplus(m, m->vertex_point[v - nodes], 1 / m->tau);
    add_pieces(m, storage);
    for (size_t v = nodes; v < count; v++) {
        size_t p = m->vertex_point[v - nodes];
        if (m->depth[p] <= 0 && m->side[v] + (m->flow[p - 1] - m->flow[p]) < 0)
            storage[v] = PINNED_STORAGE;
    }
    for (const struct mesh_run *r = m->run; r < m->run + m->run_count; r++)
        UNROLLED for (size_t k = 0; k < 2; k++) {
            storage[r->vertex[k]] += r->storage[k], m->side[r->vertex[k]] += r->gain[k];
            if (r->vertex[0] != r->vertex[1]) m->matrix[r->slot[k]] += r->passes[k];
        }
    swj_solve_conserving(&m->pattern, m->matrix, m->side);
}

/* The ends take the changes of their nodes, since their faces' equations are written in those. A
 * cell between two runs gets its change from the second. */
static void substitute_back(struct mesh *m, size_t first, size_t last) {
    for (const struct mesh_run *r = m->run + first; r < m->run + last; r++) {
        double upstream = m->change[r->first] = m->side[r->vertex[0]], next = m->side[r->vertex[1]];
        if (r->vertex[1] < m->node_count) m->change[r->last] = next;
        for (size_t p = r->last - 1; p > r->first; p--)
            m->change[p] = next =
                unless_tiny(m->change[p] + m->from_first[p] * upstream + m->from_next[p] * next);
    }
}

void swj_mesh_solve_linear(struct mesh *m) {
    (void)swj_mesh_pass(m, WET_POINTS);
    swj_weigh_overbanks(m);
    (void)swj_mesh_pass(m, BALANCE_FACES);
    swj_mesh_share(m, swj_linearise_nodes, m->node_count, MESH_NODE_GRAIN);
    swj_linearise_pieces(m);
    swj_mesh_share(m, eliminate_runs, m->run_count, REACH_GRAIN);
    solve_vertices(m);
    swj_mesh_share(m, substitute_back, m->run_count, REACH_GRAIN);
    swj_correct_pieces(m);
}
