/* Side structures in the mesh. Each of their pieces links two cells, as a face does. */
#include "implicit/graph.h"

/* The slopes of a piece are differences over this share of the depths. */
#define PIECE_DIFFERENCE 1e-7

void swj_list_pieces(const struct mesh *m) {
    struct mesh_piece *listed = m->piece;
    EACH_SIDE_OF(m->network, canal, s)
    EACH_PIECE(p, s) {
        const swj_canal *into = s->side->given.into;
        listed->canal = *canal, listed->structure = s, listed->piece = p;
        listed->point[0] = m->reach[(*canal)->index].first + 1 + p->cell[0];
        listed->point[1] = into ? m->reach[into->index].first + 1 + p->cell[1] : listed->point[0];
        listed++;
    }
}

static double law_of_piece(const struct mesh *m, const struct mesh_piece *p, const double *depth) {
    struct structure *s = p->structure;
    size_t k = swj_pump_watches_node(s, m->when);
    if (s->throttled && (k == 0 || !leaves_model(p)))
        swj_throttle_pump(
            s, depth[k] - (s->stop_level - canal_of_point(m, p->point[k])->bed[p->piece->cell[k]]));
    struct control set = swj_structure_as_set(p->canal, s, m->when);
    return swj_piece_discharge(p->canal, s->side, p->piece, &set, depth);
}

/* The tangent of a square root overshoots, so a piece whose law asks for much more than the iterate
 * takes the secant, as a link does. */
void swj_linearise_pieces(const struct mesh *m) {
    for (struct mesh_piece *p = m->piece; p < m->piece + m->piece_count; p++) {
        p->flow = p->piece->pending, p->by[0] = p->by[1] = 0;
        if (m->holds_pieces) continue;
        const double depth[2] = {m->depth[p->point[0]],
                                 leaves_model(p) ? 0 : m->depth[p->point[1]]};
        double rise = PIECE_DIFFERENCE * (depth[0] + depth[1] + m->tolerance);
        double by_first = law_of_piece(m, p, (const double[]){depth[0] + rise, depth[1]});
        double by_second = law_of_piece(m, p, (const double[]){depth[0], depth[1] + rise});
        double law = p->flow = law_of_piece(m, p, depth),
               iterate = law > 0 ? p->piece->pending : -p->piece->pending;
        double doubt = clamp(2 * fabs(law) / (dmax(iterate, 0) + fabs(law) + TINY), 1, 2);
        p->by[0] = doubt * dmax(by_first - law, 0) / rise,
        p->by[1] = doubt * dmax(law - by_second, 0) / rise;
    }
}

/* Linear equations can let a little water through a flap, or into the model. */
void swj_correct_pieces(const struct mesh *m) {
    for (struct mesh_piece *p = m->piece; p < m->piece + m->piece_count; p++) {
        p->flow += p->by[0] * m->change[p->point[0]] - p->by[1] * m->change[p->point[1]];
        if (p->flow * p->structure->given.one_way < 0 || (p->flow < 0 && leaves_model(p)))
            p->flow = 0;
    }
}

static void add_side_inflow(const struct mesh *m, const struct mesh_piece *p, double *to,
                            double volume) {
    to[p->point[0]] -= volume * m->per_length[p->point[0]];
    if (!leaves_model(p)) to[p->point[1]] += volume * m->per_length[p->point[1]];
}

void swj_take_piece_flows(const struct mesh *m, double share) {
    struct mesh_piece *end = m->piece + m->piece_count;
    for (const struct mesh_piece *p = m->piece; p < end; p++)
        m->side_inflow[p->point[0]] = m->side_inflow[p->point[1]] = 0;
    for (const struct mesh_piece *p = m->piece; p < end; p++) {
        p->piece->pending = p->flow + (1 - share) * (p->piece->pending - p->flow);
        add_side_inflow(m, p, m->side_inflow, p->piece->pending);
    }
}

static double taken_from(const struct mesh_piece *p, size_t point) {
    return p->point[p->piece->pending < 0] == point ? fabs(p->piece->pending) : 0;
}

bool swj_trim_pieces(const struct mesh *m, double *area, size_t point, double time) {
    double taken = 0, lacking = -area[point] * m->length[point];
    for (const struct mesh_piece *p = m->piece; p < m->piece + m->piece_count; p++)
        taken += time * taken_from(p, point);
    if (taken == 0) return false;
    for (const struct mesh_piece *p = m->piece; p < m->piece + m->piece_count; p++) {
        if (taken_from(p, point) == 0) continue;
        double cut = dmin(lacking / taken, 1) * p->piece->pending;
        p->piece->pending -= cut;
        add_side_inflow(m, p, m->side_inflow, -cut), add_side_inflow(m, p, area, -time * cut);
    }
    if (taken >= lacking) area[point] = 0;
    return true;
}
