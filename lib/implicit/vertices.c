/* The sparse equations of a mesh: their vertices, the runs of cells between those, and the pattern.
 */
#include "implicit/graph.h"

/* vertex_of is 0 for a point that is no vertex yet, since the first node is one already. */
static void number_vertices(struct mesh *m, size_t *vertex_of, struct graph *graph) {
    for (struct mesh_piece *p = m->piece; p < m->piece + m->piece_count; p++)
        for (size_t k = 0; k < 2; k++) {
            size_t *vertex = &vertex_of[p->point[k]];
            if (!*vertex)
                m->vertex_point[graph->count - m->node_count] = p->point[k],
                                               *vertex = graph->count++;
            p->vertex[k] = *vertex;
        }
}

static void list_runs(struct mesh *m, const size_t *vertex_of) {
    for (const struct mesh_reach *r = m->reach; r < m->reach + m->reach_count; r++) {
        struct mesh_run run = {r->first, .vertex = {r->node[0]}};
        for (size_t p = r->first + 1; vertex_of && p < r->last; p++) {
            if (!vertex_of[p]) continue;
            run.last = p, run.vertex[1] = vertex_of[p], m->run[m->run_count++] = run;
            run.first = p, run.vertex[0] = vertex_of[p];
        }
        run.last = r->last, run.vertex[1] = r->node[1], m->run[m->run_count++] = run;
    }
}

/* Runs and pieces both link two vertices. */
static const size_t *link_vertices(const struct mesh *m, size_t link) {
    return link < m->run_count ? m->run[link].vertex : m->piece[link - m->run_count].vertex;
}

/* Links side by side share an edge, and one that returns to its vertex has none. */
static void list_edges(const struct mesh *m, struct graph *graph, size_t *seen) {
    size_t links = m->run_count + m->piece_count, *first = graph->first, edges = 0;
    for (size_t e = 0; e < 2 * links; e++) first[link_vertices(m, e / 2)[e % 2]]++;
    for (size_t v = 0; v < graph->count; v++) first[v + 1] += first[v];
    for (size_t e = 2 * links; e-- > 0;) {
        const size_t *vertex = link_vertices(m, e / 2);
        graph->to[--first[vertex[e % 2]]] = vertex[1 - e % 2];
    }
    for (size_t v = 0, e = 0; v < graph->count; v++) {
        for (first[v] = edges, seen[v] = v + 1; e < first[v + 1]; e++)
            if (seen[graph->to[e]] != v + 1) seen[graph->to[edges++] = graph->to[e]] = v + 1;
    }
    first[graph->count] = edges;
}

static void find_slots(const struct mesh *m, const size_t *vertex, size_t *slot) {
    for (size_t k = 0; k < 2; k++) slot[k] = swj_pattern_slot(&m->pattern, vertex[!k], vertex[k]);
}

bool swj_plan_elimination(struct mesh *m) {
    size_t most_cells = 2 * m->piece_count, most_runs = m->reach_count + most_cells,
           most = m->node_count + most_cells;
    size_t *vertex_of = m->piece_count ? heap_take(&m->heap, m->points, sizeof(size_t)) : NULL;
    size_t *seen = heap_take(&m->heap, most, sizeof(size_t));
    struct graph graph = {m->node_count, heap_take(&m->heap, most + 1, sizeof(size_t)),
                          heap_take(&m->heap, 2 * (most_runs + m->piece_count), sizeof(size_t))};
    m->vertex_point = heap_take(&m->heap, most_cells, sizeof(size_t));
    m->run = heap_take(&m->heap, most_runs, sizeof *m->run);
    if (m->heap.exhausted) return false;
    if (vertex_of) number_vertices(m, vertex_of, &graph);
    list_runs(m, vertex_of);
    list_edges(m, &graph, seen);
    if (!swj_pattern_build(&m->pattern, &graph, &m->heap)) return false;
    for (struct mesh_run *r = m->run; r < m->run + m->run_count; r++)
        find_slots(m, r->vertex, r->slot);
    for (struct mesh_piece *p = m->piece; p < m->piece + m->piece_count; p++)
        find_slots(m, p->vertex, p->slot);
    m->matrix = heap_take(&m->heap, m->pattern.slots, sizeof *m->matrix);
    m->side = heap_take(&m->heap, graph.count, sizeof *m->side);
    return !m->heap.exhausted;
}
