/* Handing the result of a step to the canals, the junctions and their structures. */
#include "implicit/implicit.h"
#include "implicit/node.h"

enum { COMMIT_REACH_GRAIN = 256 };

/* A canal that chokes before its structures starves them. Otherwise they pass what their laws ask,
 * to the tolerance of the iteration. */
static void note_link(const struct node_solve *s, size_t k, double weight, bool first) {
    const struct mesh_port *port = &s->node->port[k];
    const struct steady_branch *b = &s->open.branch[k];
    struct end_link link;
    bool choked = is_choked(b) && b->discharge < 0;
    double h = choked ? swj_shape_critical_depth(b->shape, s->open.g, b->discharge) : b->face.h;
    double law = swj_port_link(s, k, h, b->discharge, &link), rest = b->discharge, sizes = 0;
    EACH_STRUCTURE (one, port->canal, port->end) {
        one->pending = swj_link_passage(&link, one, choked ? b->discharge : law);
        rest -= port->away * one->pending.discharge, sizes += fabs(one->pending.discharge);
    }
    EACH_STRUCTURE (one, port->canal, port->end) {
        double share = sizes > 0 ? fabs(one->pending.discharge) / sizes : rest != 0;
        one->pending.discharge += port->away * rest * share;
        if (sizes == 0) rest = 0;
        if (one->pending.discharge == 0) one->pending.flow = SWJ_NO_FLOW;
        one->passed = (first ? 0 : one->passed) + weight * one->pending.discharge;
    }
}

OUTLINE void note_links(struct mesh *m, struct mesh_node *node, double weight, bool first) {
    struct node_solve s;
    swj_node_begin(&s, m, node);
    swj_node_offer(&s);
    for (size_t k = node->open; k < node->count; k++) note_link(&s, k, weight, first);
}

void swj_note_stage(struct mesh *m, double weight) {
    bool first = m->when.reading != LAST_STAGE;
    for (struct mesh_node *node = m->node; node < m->node + m->node_count; node++) {
        node->gained = (first ? 0 : node->gained) + weight * node->gain;
        if (node->open < node->count) note_links(m, node, weight, first);
    }
    for (const struct mesh_piece *p = m->piece; p < m->piece + m->piece_count; p++)
        p->piece->passed = (first ? 0 : p->piece->passed) + weight * p->piece->pending;
}

void swj_mesh_write_water(struct mesh *m, size_t first, size_t last) {
    for (size_t i = first; i < last; i++) {
        swj_canal *canal = m->network->canals[i];
        const struct mesh_reach *r = &m->reach[i];
        for (size_t p = r->first + 1, cell = 0; p < r->last; p++, cell++)
            canal->work.next_h[cell] = m->depth[p], canal->work.next_u[cell] = m->velocity[p];
        if (!canal->state.staggered) continue;
        struct staggered kept = staggered_of(canal);
        for (size_t p = r->first, face = 0; p < r->last; p++, face++) {
            kept.discharge[face] = m->q[p], kept.discharge_rate[face] = m->q_rate[p];
            if (face > 0) kept.depth_rate[face - 1] = m->depth_rate[p];
        }
        kept.end_depth[0] = m->depth[r->first], kept.end_depth[1] = m->depth[r->last];
        for (size_t k = 0; k < 2; k++) {
            const struct mesh_node *node = &m->node[r->node[k]];
            kept.node_depth[k] = node->depth, kept.mixed[k] = node->fell_back;
        }
    }
}

/* The budgets take the step's mean discharges, and the readings those at its end. */
static void commit_reaches(struct mesh *m, size_t first, size_t last) {
    for (size_t i = first; i < last; i++) {
        swj_canal *canal = m->network->canals[i];
        const struct mesh_reach *r = &m->reach[i];
        swj_mesh_write_water(m, i, i + 1);
        memset(canal->block, 0, blocks_in(canal->cells) * sizeof *canal->block);
        for (size_t p = r->first + 1; m->has_lateral && p < r->last; p++)
            canal->block->gained += m->dt * m->length[p] * m->gained[p];
        canal->work.face[0].passed = m->passed[r->first];
        canal->work.face[1].passed = m->passed[r->last - 1];
        swj_canal_commit(canal, m->dt, m->end_time);
        canal->state.end[0].discharge = m->q[r->first] + 0.0;
        canal->state.end[1].discharge = m->q[r->last - 1] + 0.0;
        canal->state.stale = canal->state.has_faces = true;
        for (size_t k = 0; k < canal->structure_count; k++) {
            struct structure *s = &canal->structures[k];
            s->state.last = s->pending;
            sum_add(&s->state.volume, m->dt * s->passed);
        }
    }
}

void swj_mesh_commit(struct mesh *m) {
    (void)swj_mesh_pass(m, CELL_VELOCITIES);
    if (m->piece_count) swj_show_end_cells(m), swj_commit_sides(m->network, m->when);
    swj_mesh_share(m, commit_reaches, m->reach_count, COMMIT_REACH_GRAIN);
    for (const struct mesh_node *node = m->node; node < m->node + m->junction_count; node++) {
        if (!node->fell_back && node->gained == 0) continue;
        struct junction_state *state = &node->junction->state;
        state->fallbacks += node->fell_back;
        sum_by_sign(&state->inflow, &state->outflow, m->dt * node->gained);
    }
}

/* The scheme lets an end lie under the depth of its discharge, which is critical or a chute's. */
struct face swj_kept_face(const swj_canal *canal, swj_end end) {
    struct staggered kept = staggered_of(canal);
    struct shape shape = end_shape(canal, end), flow = swj_flow_shape(&shape);
    double g = canal->conditions->g,
           q = away_from(end) * kept.discharge[end == SWJ_UPSTREAM ? 0 : canal->cells];
    struct face face = face_on(&flow, g, kept.end_depth[end], 0);
    if (fabs(q) > face.area * face.c) {
        size_t cell = cell_from(canal, end, 0);
        struct shape inner = cell_shape(canal, cell);
        inner = swj_flow_shape(&inner);
        double share =
            q < 0 ? canal->state.h[cell] / (swj_shape_critical_depth(&inner, g, q) + TINY) : 1;
        face.h = swj_shape_critical_depth(&flow, g, q) * (share > 0 ? dmin(share, 1) : 1);
    }
    face = face_on(&shape, g, face.h, 0);
    face.u = face.area > 0 ? q / face.area : 0;
    return face;
}

bool swj_kept_faces(const struct junction *junction, struct junction_solution *s) {
    struct junction_problem *problem = &s->problem;
    const struct conditions *conditions = junction->ports->canal->conditions;
    double lowest = VAST;
    bool mixed = false;
    s->count = junction->count;
    for (size_t k = 0; k < s->count; k++) {
        swj_port port = junction->ports[k];
        if (!port.canal->state.has_faces) return false;
        struct face face = swj_kept_face(port.canal, port.end);
        mixed |= staggered_of(port.canal).mixed[port.end] != 0;
        s->port[k] = (unsigned char)k, problem->face[k] = face, problem->curve[k].g = conditions->g;
        problem->bed[k] = port_end(port)->bed, lowest = dmin(lowest, problem->bed[k]);
    }
    for (size_t k = 0; k < s->count; k++) problem->bed[k] -= lowest;
    problem->model = mixed ? SWJ_MIXING : junction->plan.model;
    problem->iterations = 0, problem->residual = 0;
    return true;
}
