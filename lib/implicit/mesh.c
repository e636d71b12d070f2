/* The mesh's memory, and its layout: which points, ports and nodes there are. */
#include "implicit/graph.h"

enum { POINT_ARRAYS = 41 + ROW_TERMS, HISTORY_VECTORS = 7 };
/* The bytes that a canal is allowed for its part of the elimination, and that any network is. The
 * first is some four times what a square grid of 20,000 canals needs. */
enum { ELIMINATION_BYTES = 2048, FIXED_BYTES = 65536 };

static size_t stride_for(size_t points) {
    /* An odd number of cache lines keeps the arrays from sharing their sets of the cache. */
    return (points + MESH_BLOCK - 1) / MESH_BLOCK * MESH_BLOCK + MESH_MARGIN;
}

static double bytes_for(size_t canals, size_t cells) {
    double stride = (double)stride_for(cells + 2 * canals);
    size_t each_canal =
        sizeof(struct mesh_reach) + ELIMINATION_BYTES +
        2 * (sizeof(struct mesh_node) + sizeof(struct mesh_port) + sizeof(struct mesh_boundary) +
             (HISTORY_VECTORS + JUNCTION_BATCH_PORTS) * sizeof(double));
    return stride * (POINT_ARRAYS + 2 * HISTORY_VECTORS + 2) * sizeof(double) +
           (double)canals * (double)each_canal + FIXED_BYTES;
}

/* The room grows by half at least, and is never copied. */
swj_status swj_mesh_reserve(struct mesh **mesh, size_t canals, size_t cells) {
    double needed = bytes_for(canals, cells);
    if (*mesh && needed <= (double)(*mesh)->room_size) return SWJ_OK;
    if (*mesh) needed = dmax(needed, 1.5 * (double)(*mesh)->room_size);
    struct mesh *m = needed < 0.25 * (double)SIZE_MAX ? malloc(sizeof *m + (size_t)needed) : NULL;
    if (!m) return FAIL(SWJ_ERR_MEMORY, "no memory for the implicit scheme on %zu cells", cells);
    *m = (struct mesh){.room = m + 1, .room_size = (size_t)needed};
    swj_mesh_free(*mesh);
    *mesh = m;
    return SWJ_OK;
}

void swj_mesh_free(struct mesh *m) {
    if (m) heap_free(&m->heap);
    free(m);
}

/* Each array has a margin of zeros on both sides. */
static void take_arrays(struct mesh *m) {
    double **arrays[] = {
        &m->length,    &m->per_length, &m->manning,     m->descent,     m->descent + 1,
        &m->widest,    &m->fall,       &m->span,        &m->resistance, &m->start_depth,
        &m->start_q,   &m->depth_rate, &m->q_rate,      &m->passed,     &m->gained,
        &m->base_area, &m->base_q,     &m->lateral,     &m->depth,      &m->q,
        &m->area,      &m->top,        &m->top_slope,   &m->width,      &m->per_area,
        &m->per_k,     &m->growth,     &m->impedance,   &m->calm,       &m->flow,
        &m->by_left,   &m->by_right,   &m->change,      &m->from_first, &m->from_next,
        &m->next_area, &m->error,      &m->predicted_q, &m->velocity,   &m->viscosity,
        &m->haste,     &m->rows};
    enum { NAMED = sizeof arrays / sizeof *arrays };
    _Static_assert(NAMED - 1 + ROW_TERMS == POINT_ARRAYS, "the room must fit the arrays");
    double *all = heap_take(&m->heap, POINT_ARRAYS * m->stride + MESH_MARGIN, sizeof *all);
    for (size_t k = 0; all && k < NAMED; k++) *arrays[k] = all + MESH_MARGIN + k * m->stride;
}

static void take_history(struct mesh *m) {
    size_t size = 2 * (m->points + m->reach_count);
    m->history.iterate = heap_take(&m->heap, size, sizeof(double));
    for (size_t k = 0; k < 3; k++) {
        m->history.result[k] = heap_take(&m->heap, size, sizeof(double));
        m->history.correction[k] = heap_take(&m->heap, size, sizeof(double));
    }
}

static void number_points_and_nodes(struct mesh *m) {
    const swj_network *network = m->network;
    size_t point = 0, node = network->junction_count;
    for (size_t i = 0; i < network->canal_count; i++) {
        const swj_canal *canal = network->canals[i];
        struct mesh_reach *reach = &m->reach[i];
        reach->first = point, reach->last = point + canal->cells + 1;
        while (point <= reach->last) m->reach_of[point++] = i;
        for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
            struct junction *junction = canal->end[end].junction;
            reach->node[end] = junction ? junction->index : node++;
            m->node[reach->node[end]].junction = junction;
            if (!junction)
                m->node[node - 1].boundary = m->boundary + (node - 1 - m->junction_count);
            m->node[reach->node[end]].count++;
        }
    }
    m->node_count = node;
    for (size_t n = 0, port = 0; n < m->node_count; port += m->node[n++].count)
        m->node[n].port = m->port + port;
}

static void add_neighbour(struct graph *graph, size_t v, size_t w) {
    size_t e = graph->first[v];
    while (e < graph->first[v + 1] && graph->to[e] != w) e++;
    if (v != w && e == graph->first[v + 1]) graph->to[graph->first[v + 1]++] = w;
}

/* Canals side by side share an edge, and one that returns to its node has none. */
static bool plan_elimination(struct mesh *m) {
    struct graph graph = {m->node_count, heap_take(&m->heap, m->node_count + 1, sizeof(size_t)),
                          heap_take(&m->heap, 2 * m->reach_count, sizeof(size_t))};
    if (m->heap.exhausted) return false;
    for (size_t n = 0; n < m->junction_count; n++) {
        const struct junction *junction = m->node[n].junction;
        graph.first[n + 1] = graph.first[n];
        for (const swj_port *p = junction->ports; p < junction->ports + junction->count; p++)
            add_neighbour(&graph, n, m->reach[p->canal->index].node[other_end(p->end)]);
    }
    for (const struct mesh_reach *r = m->reach; r < m->reach + m->reach_count; r++)
        for (size_t k = 0; k < 2; k++) {
            if (r->node[k] < m->junction_count) continue;
            graph.first[r->node[k] + 1] = graph.first[r->node[k]];
            add_neighbour(&graph, r->node[k], r->node[!k]);
        }
    if (!swj_pattern_build(&m->pattern, &graph, &m->heap)) return false;
    for (struct mesh_reach *r = m->reach; r < m->reach + m->reach_count; r++)
        for (size_t k = 0; k < 2; k++)
            r->slot[k] = swj_pattern_slot(&m->pattern, r->node[!k], r->node[k]);
    m->matrix = heap_take(&m->heap, m->pattern.slots, sizeof *m->matrix);
    m->side = heap_take(&m->heap, m->node_count, sizeof *m->side);
    return !m->heap.exhausted;
}

/* Canals and junctions are only ever added, so their numbers tell whether the layout holds. */
swj_status swj_mesh_lay_out(struct mesh *m, swj_network *network) {
    size_t canals = network->canal_count, ends = 2 * canals;
    if (m->network && m->reach_count == canals && m->junction_count == network->junction_count)
        return SWJ_OK;
    heap_free(&m->heap);
    *m = (struct mesh){m->room, m->room_size, {.reserve = m->room, .reserved = m->room_size},
                       network, canals,       .junction_count = network->junction_count};
    m->points = network_cells(network) + ends;
    m->stride = stride_for(m->points), m->blocks = m->stride / MESH_BLOCK;
    take_arrays(m), take_history(m);
    m->reach = heap_take(&m->heap, canals, sizeof *m->reach);
    m->node = heap_take(&m->heap, ends, sizeof *m->node);
    m->port = heap_take(&m->heap, ends, sizeof *m->port);
    m->boundary = heap_take(&m->heap, ends, sizeof *m->boundary);
    m->turns = heap_take(&m->heap, ends, JUNCTION_BATCH_PORTS * sizeof *m->turns);
    m->sorted = heap_take(&m->heap, ends, sizeof(void *));
    m->reach_of = heap_take(&m->heap, m->stride, sizeof *m->reach_of);
    m->found = heap_take(&m->heap, m->blocks, sizeof *m->found);
    if (!m->heap.exhausted) number_points_and_nodes(m);
    if (!m->heap.exhausted && plan_elimination(m)) return SWJ_OK;
    m->network = NULL;
    return FAIL(SWJ_ERR_MEMORY, "no memory for the loops of %zu canals", canals);
}
