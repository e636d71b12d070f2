/* The mesh's memory, and its layout: which points, ports and nodes there are. */
#include "implicit/graph.h"

enum { POINT_ARRAYS = 42 + ROW_TERMS, RULE_ARRAYS = 8 + ROW_TERMS, HISTORY_VECTORS = 7 };
/* The bytes that a canal is allowed for its part of the elimination, and that any network is. The
 * first is some four times what a square grid of 20,000 canals needs. */
enum { ELIMINATION_BYTES = 2048, FIXED_BYTES = 65536 };

static size_t stride_for(size_t points) {
    /* An odd number of cache lines keeps the arrays from sharing their sets of the cache. */
    return (points + MESH_BLOCK - 1) / MESH_BLOCK * MESH_BLOCK + MESH_MARGIN;
}

/* A piece can add two runs, which count as canals for the elimination. */
static double bytes_for(struct mesh_size size) {
    double stride = (double)stride_for(size.cells + 2 * size.canals);
    size_t each_run = sizeof(struct mesh_run) + ELIMINATION_BYTES,
           each_piece = sizeof(struct mesh_piece) + 2 * each_run;
    size_t each_canal =
        sizeof(struct mesh_reach) + each_run +
        2 * (sizeof(struct mesh_node) + sizeof(struct mesh_port) + sizeof(struct mesh_boundary) +
             (HISTORY_VECTORS + JUNCTION_BATCH_PORTS) * sizeof(double));
    size_t arrays = POINT_ARRAYS + 2 * HISTORY_VECTORS + 2 +
                    (size.has_rules ? (size_t)RULE_ARRAYS : 0) + (size.pieces ? 2U : 0);
    return stride * (double)(arrays * sizeof(double)) + (double)size.canals * (double)each_canal +
           (double)size.pieces * (double)each_piece + FIXED_BYTES;
}

struct mesh_size swj_mesh_size_of(const swj_network *network) {
    return (struct mesh_size){network->canal_count, network_cells(network), network->pieces,
                              network->has_had_rules};
}

/* The room grows by half at least, and is never copied. */
swj_status swj_mesh_reserve(struct mesh **mesh, struct mesh_size size) {
    double needed = bytes_for(size);
    if (*mesh && needed <= (double)(*mesh)->room_size) return SWJ_OK;
    if (*mesh) needed = dmax(needed, 1.5 * (double)(*mesh)->room_size);
    struct mesh *m = needed < 0.25 * (double)SIZE_MAX ? malloc(sizeof *m + (size_t)needed) : NULL;
    if (!m)
        return FAIL(SWJ_ERR_MEMORY, "no memory for the implicit scheme on %zu cells", size.cells);
    *m = (struct mesh){.room = m + 1, .room_size = (size_t)needed};
    swj_mesh_free(*mesh);
    *mesh = m;
    return SWJ_OK;
}

void swj_mesh_free(struct mesh *m) {
    if (m) heap_free(&m->heap);
    free(m);
}

/* Each array has a margin of zeros on both sides. The last of the named ones may have several. */
static void take_point_arrays(struct mesh *m, double **const *arrays, size_t named, size_t count) {
    double *all = heap_take(&m->heap, count * m->stride + MESH_MARGIN, sizeof *all);
    for (size_t k = 0; all && k < named; k++) *arrays[k] = all + MESH_MARGIN + k * m->stride;
}

static void take_arrays(struct mesh *m) {
    double **const arrays[] = {
        &m->length,      &m->per_length, &m->skew,       &m->manning,     m->descent,
        m->descent + 1,  &m->widest,     &m->fall,       &m->span,        &m->resistance,
        &m->start_depth, &m->start_q,    &m->depth_rate, &m->q_rate,      &m->passed,
        &m->gained,      &m->base_area,  &m->base_q,     &m->lateral,     &m->depth,
        &m->q,           &m->area,       &m->top,        &m->top_slope,   &m->width,
        &m->per_area,    &m->per_k,      &m->growth,     &m->impedance,   &m->calm,
        &m->flow,        &m->by_left,    &m->by_right,   &m->change,      &m->from_first,
        &m->from_next,   &m->next_area,  &m->error,      &m->predicted_q, &m->velocity,
        &m->viscosity,   &m->haste,      &m->rows};
    double **const ruled[] = {&m->contraction, &m->expansion,          m->longer,
                              m->longer + 1,   &m->channel_resistance, &m->flow_area,
                              &m->flow_top,    &m->flow_base,          &m->flow_rows};
    enum { NAMED = sizeof arrays / sizeof *arrays, RULED = sizeof ruled / sizeof *ruled };
    _Static_assert(NAMED - 1 + ROW_TERMS == POINT_ARRAYS && RULED - 1 + ROW_TERMS == RULE_ARRAYS,
                   "the room must fit the arrays");
    take_point_arrays(m, arrays, NAMED, POINT_ARRAYS);
    m->flow_rows = m->rows, m->flow_area = m->area, m->flow_top = m->top,
    m->flow_base = m->base_area;
    if (m->has_rules) take_point_arrays(m, ruled, RULED, RULE_ARRAYS);
    if (m->piece_count) take_point_arrays(m, (double **const[]){&m->side_inflow}, 1, 1);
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

/* Canals, junctions and pieces are only ever added, so their numbers tell whether the layout holds.
 */
swj_status swj_mesh_lay_out(struct mesh *m, swj_network *network) {
    size_t canals = network->canal_count, ends = 2 * canals;
    bool has_rules = false;
    for (size_t i = 0; network->has_had_rules && i < canals; i++)
        has_rules |= network->canals[i]->has_rules;
    if (m->network && m->reach_count == canals && m->junction_count == network->junction_count &&
        m->piece_count == network->pieces && m->has_rules == has_rules)
        return SWJ_OK;
    heap_free(&m->heap);
    *m = (struct mesh){m->room,
                       m->room_size,
                       {.reserve = m->room, .reserved = m->room_size},
                       network,
                       canals,
                       .junction_count = network->junction_count,
                       .piece_count = network->pieces,
                       .has_rules = has_rules};
    m->points = network_cells(network) + ends;
    m->stride = stride_for(m->points), m->blocks = m->stride / MESH_BLOCK;
    take_arrays(m), take_history(m);
    m->reach = heap_take(&m->heap, canals, sizeof *m->reach);
    m->piece = heap_take(&m->heap, m->piece_count, sizeof *m->piece);
    m->node = heap_take(&m->heap, ends, sizeof *m->node);
    m->port = heap_take(&m->heap, ends, sizeof *m->port);
    m->boundary = heap_take(&m->heap, ends, sizeof *m->boundary);
    m->turns = heap_take(&m->heap, ends, JUNCTION_BATCH_PORTS * sizeof *m->turns);
    m->sorted = heap_take(&m->heap, ends, sizeof(void *));
    m->reach_of = heap_take(&m->heap, m->stride, sizeof *m->reach_of);
    m->found = heap_take(&m->heap, m->blocks, sizeof *m->found);
    if (!m->heap.exhausted) number_points_and_nodes(m), swj_list_pieces(m);
    if (!m->heap.exhausted && swj_plan_elimination(m)) return SWJ_OK;
    m->network = NULL;
    return FAIL(SWJ_ERR_MEMORY, "no memory for the loops of %zu canals", canals);
}
