/* Reading the canals' set-up and water into the mesh. */
#include "canal/ghosts.h"
#include "implicit/graph.h"
#include "section/wetted.h"

/* A tabulated canal gets an empty row, which the next pass moves. */
static void put_trapezoid(const struct mesh *m, size_t p, const swj_canal *canal) {
    double row[ROW_TERMS] = {[HIGH] = DBL_MAX, [TOP] = 1, [PERIMETER] = 1};
    if (canal) {
        row[HIGH] = canal->tabulated ? 0 : DBL_MAX, row[TOP] = row[PERIMETER] = canal->bottom;
        row[TOP_SLOPE] = canal->top_slope, row[PERIMETER + 1] = canal->perimeter_slope;
    }
    for (size_t k = 0; k < ROW_TERMS; k++)
        m->flow_rows[p + k * m->stride] = m->rows[p + k * m->stride] = row[k];
    m->widest[p] = 0;
}

/* A face takes the subreach in which it lies. */
static void read_subreach(const struct mesh *m, struct mesh_reach *reach, const swj_canal *canal,
                          size_t face) {
    size_t p = reach->first + face;
    double x = face_position(canal, face) + (face == 0              ? 0.5
                                             : face == canal->cells ? -0.5
                                                                    : 0) *
                                                m->span[p];
    size_t before = canal->has_rules ? swj_station_before(canal, x) : 0;
    m->channel_resistance[p] = m->resistance[p];
    m->contraction[p] = m->expansion[p] = m->longer[0][p] = m->longer[1][p] = 0;
    if (!canal->has_rules || before + 1 == canal->station_count) return;
    const struct station *s = &canal->stations[before];
    m->contraction[p] = s->subreach.contraction, m->expansion[p] = s->subreach.expansion;
    for (size_t k = 0; k < 2; k++) {
        if (s->subreach.overbank_length[k] > 0)
            m->longer[k][p] = s->subreach.overbank_length[k] / (s[1].position - s->position) - 1;
        reach->has_overbanks |= m->longer[k][p] != 0;
    }
}

static void read_canal(struct mesh *m, const swj_canal *canal) {
    struct mesh_reach *reach = &m->reach[canal->index];
    size_t first = reach->first, last = reach->last;
    reach->has_overbanks = false;
    for (size_t p = first; p <= last; p++) {
        bool is_cell = p > first && p < last;
        m->length[p] = is_cell ? cell_length(canal, p - first - 1) : 0;
        m->per_length[p] = is_cell ? 1 / m->length[p] : 0;
        m->skew[p] = is_cell ? cell_skew(canal, p - first - 1) : 0;
        m->manning[p] = canal_power(canal) == TWO_THIRDS, m->lateral[p] = 0;
        put_trapezoid(m, p, canal);
    }
    for (size_t p = first, i = 0; p < last; p++, i++) {
        m->fall[p] = (i > 0 ? canal->bed[i - 1] : canal->end[SWJ_UPSTREAM].bed) -
                     (i < canal->cells ? canal->bed[i] : canal->end[SWJ_DOWNSTREAM].bed);
        m->span[p] = (i > 0 ? half_toward(canal, i - 1, SWJ_DOWNSTREAM) : 0) +
                     (i < canal->cells ? half_toward(canal, i, SWJ_UPSTREAM) : 0);
        m->resistance[p] = m->span[p] * canal_drag(canal) / m->g;
        if (m->has_rules) read_subreach(m, reach, canal, i);
    }
    double *down = m->descent[SWJ_UPSTREAM], *up = m->descent[SWJ_DOWNSTREAM];
    for (size_t p = first + 1, r = last - 1; p < last; p++, r--) {
        down[p] = m->fall[p - 1] > 0 ? down[p - 1] + m->fall[p - 1] : 0;
        up[r] = m->fall[r] < 0 ? up[r + 1] - m->fall[r] : 0;
    }
    m->shortest = dmin(m->shortest, shortest_cell(canal));
    m->has_lateral |= !series_is_zero(&canal->lateral);
    m->has_structures |= canal->structure_count > 0;
}

static void read_node(struct mesh *m, struct mesh_node *node, swj_port any_port) {
    const struct junction *junction = node->junction;
    size_t linked = junction ? junction->plan.count : !node_has_structures(any_port);
    bool plain = junction && junction->model == SWJ_MIXING && is_all_open(junction);
    node->open = (unsigned char)linked, node->is_given = junction != NULL;
    node->batched = plain && node->count <= JUNCTION_BATCH_PORTS ? node->count : 0;
    node->varies = !junction || junction->inflow.count > 0;
    node->inflow = junction ? junction->inflow.constant : 0;
    double floor = VAST;
    for (size_t k = 0, open = 0; k < node->count; k++) {
        swj_port given = port_of(any_port, k);
        struct mesh_reach *reach = &m->reach[given.canal->index];
        struct mesh_port *port = &node->port[port_end(given)->has_structures ? linked++ : open++];
        bool upstream = given.end == SWJ_UPSTREAM;
        *port = (struct mesh_port){upstream ? reach->first : reach->last,
                                   .away = away_from(given.end), .rise = port_end(given)->bed,
                                   .canal = given.canal, .end = given.end};
        port->cell = upstream ? port->point + 1 : port->point - 1;
        port->face = upstream ? port->point : port->cell;
        reach->port[given.end] = port;
        floor = dmin(floor, port->rise);
    }
    for (size_t k = 0; k < node->count; k++) node->port[k].rise -= floor;
}

/* The batches' turns lie in their order too. */
static void sort_nodes(const struct mesh *m) {
    size_t sorted = 0;
    double *turn = m->turns;
    for (size_t ports = 0; ports <= JUNCTION_BATCH_PORTS; ports++)
        for (struct mesh_node *node = m->node; node < m->node + m->node_count; node++) {
            if (node->batched != ports) continue;
            m->sorted[sorted++] = node, node->turn = turn;
            for (size_t k = 0; k < ports * ports; k++) *turn++ = node->junction->plan.turn[k];
        }
}

void swj_mesh_read_set_up(struct mesh *m) {
    m->g = m->network->conditions.g, m->shortest = VAST;
    m->has_lateral = m->has_structures = false;
    for (size_t i = 0; i < m->reach_count; i++) {
        swj_canal *canal = m->network->canals[i];
        read_canal(m, canal);
        for (swj_port port = {canal, SWJ_UPSTREAM, 0}; port.end <= SWJ_DOWNSTREAM; port.end++)
            if (port_end(port)->leads) read_node(m, &m->node[m->reach[i].node[port.end]], port);
    }
    for (size_t p = m->points; p < m->blocks * MESH_BLOCK; p++) put_trapezoid(m, p, NULL);
    sort_nodes(m);
    swj_list_pieces(m);
}

void swj_mesh_read_lateral(const struct mesh *m) {
    for (size_t i = 0; m->has_lateral && i < m->reach_count; i++) {
        double rate = series_over(&m->network->canals[i]->lateral, m->when);
        for (size_t p = m->reach[i].first + 1; p < m->reach[i].last; p++) m->lateral[p] = rate;
    }
}

/* ---- The water ---- */

static double cell_discharge(const swj_canal *canal, size_t cell) {
    struct shape shape = cell_shape(canal, cell);
    return area_at(&shape, canal->state.h[cell]) * canal->state.u[cell];
}

/* Water that was placed, or that the explicit scheme left, has its discharges in the cells. */
static void stagger_water(const struct mesh *m, const swj_canal *canal) {
    const struct mesh_reach *reach = &m->reach[canal->index];
    double before = 0;
    for (size_t p = reach->first, i = 0; p <= reach->last; p++, i++) {
        double q = i < canal->cells ? cell_discharge(canal, i) : before;
        m->q[p] = p == reach->last ? 0 : i > 0 ? 0.5 * (before + q) : q;
        m->q_rate[p] = m->depth_rate[p] = 0, before = q;
    }
    for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
        const struct mesh_port *port = reach->port[end];
        struct ghost cell = own_cell(canal, end, 0);
        double *q = &m->q[port->face], inner = q[end == SWJ_UPSTREAM ? 1 : -1];
        if (canal->cells > 1) *q += clamp(*q - inner, -fabs(*q), fabs(*q));
        double rise = canal->end[end].bed - cell.bed;
        double surface = minmod(rise, 0.5 * swj_friction_rise(canal, end, cell.h, cell.u));
        m->depth[port->point] = cell.h > 0 ? cell.h + (surface - rise) : dmin(-rise, 0);
    }
}

static void copy_staggered(const struct mesh *m, const swj_canal *canal) {
    const struct mesh_reach *reach = &m->reach[canal->index];
    struct staggered kept = staggered_of(canal);
    size_t first = reach->first, faces = (canal->cells + 1) * sizeof(double);
    memcpy(m->q + first, kept.discharge, faces);
    memcpy(m->q_rate + first, kept.discharge_rate, faces);
    memcpy(m->depth_rate + first + 1, kept.depth_rate, faces - sizeof(double));
    m->depth[first] = kept.end_depth[SWJ_UPSTREAM];
    m->depth[reach->last] = kept.end_depth[SWJ_DOWNSTREAM];
}

void swj_mesh_read_water(struct mesh *m) {
    m->deepest = 0;
    for (size_t i = 0; i < m->reach_count; i++) {
        const swj_canal *canal = m->network->canals[i];
        memcpy(m->depth + m->reach[i].first + 1, canal->state.h, canal->cells * sizeof(double));
        memcpy(m->velocity + m->reach[i].first + 1, canal->state.u, canal->cells * sizeof(double));
        for (size_t k = 0; k < canal->cells; k++) m->deepest = dmax(m->deepest, canal->state.h[k]);
        (canal->state.has_faces ? copy_staggered : stagger_water)(m, canal);
    }
    for (struct mesh_node *node = m->node; node < m->node + m->node_count; node++) {
        const struct mesh_port *port = node->port;
        const swj_canal *canal = port->canal;
        node->depth = canal->state.has_faces ? staggered_of(canal).node_depth[port->end]
                                             : m->depth[port->point] + port->rise;
    }
    for (struct mesh_piece *p = m->piece; p < m->piece + m->piece_count; p++)
        p->flow = p->piece->pending = p->piece->discharge;
    swj_take_piece_flows(m, 1);
}
