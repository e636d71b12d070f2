/* Side structures in an explicit step. The sweep lets them pass what they last did, so steady flow
 * stays steady. Each piece then finds its discharge by backward Euler, with the water that the
 * sweep has left, so none needs a short step. */
#include "base/root.h"
#include "time/nodes.h"

INLINE swj_canal *canal_beside(swj_canal *canal, const struct structure *s, size_t k) {
    return k ? s->side->given.into : canal;
}

void swj_gather_sides(const swj_network *network, bool pending) {
    EACH_SIDE_OF(network, canal, s)
    EACH_PIECE(p, s) {
        (*canal)->side->gained[p->cell[0]] = 0;
        if (s->side->given.into) s->side->given.into->side->gained[p->cell[1]] = 0;
    }
    EACH_SIDE_OF(network, canal, s)
    EACH_PIECE(p, s) {
        double discharge = pending ? p->pending : p->discharge;
        (*canal)->side->gained[p->cell[0]] -= discharge;
        if (s->side->given.into) s->side->given.into->side->gained[p->cell[1]] += discharge;
    }
}

void swj_limit_by_sides(const swj_network *network, struct limits *limits) {
    double time = network->conditions.time;
    EACH_SIDE_OF(network, canal, s) {
        double next_point = series_segment(&s->setting, time).end, rate[2] = {0, 0}, depth[2];
        struct time_span ahead = {time, JUST_SHORT * (dmin(next_point, MAX_TIME) - time), HIGHEST};
        struct control set = swj_structure_as_set(*canal, s, ahead);
        limits->next_point = dmin(limits->next_point, next_point);
        EACH_PIECE(p, s) {
            swj_piece_depths(*canal, s->side, p, false, depth);
            double discharge = swj_piece_discharge(*canal, s->side, p, &set, depth);
            size_t k = discharge > 0;
            if (canal_beside(*canal, s, k))
                rate[k] = dmax(rate[k], fabs(discharge) /
                                            cell_length(canal_beside(*canal, s, k), p->cell[k]));
        }
        for (size_t k = 0; k < 2; k++) {
            swj_canal *taker = canal_beside(*canal, s, k);
            if (rate[k] > 0)
                limit_by(limits, swj_canal_lateral_speed(taker, rate[k]) * per_shortest_cell(taker),
                         taker, INNER_CELL);
        }
    }
}

/* A cell beside a piece, after the sweep. Its volume is negative by what it owes. */
struct bank_cell {
    swj_canal *canal; /* NULL outside the model */
    size_t i;
    struct shape shape;
    double area, volume;
};

struct exchange {
    const struct structure *structure;
    const struct bank_piece *piece;
    struct control set;
    struct bank_cell cell[2];
    double dt, depth[2], volume[2]; /* the last two of the latest try */
};

static double exchange_excess(void *context, double discharge) {
    struct exchange *e = context;
    double more = (discharge - e->piece->pending) * e->dt;
    for (size_t k = 0; k < 2 && e->cell[k].canal; k++) {
        const struct bank_cell *cell = &e->cell[k];
        e->volume[k] = cell->volume + (k ? more : -more),
        e->depth[k] = cell->canal->work.next_h[cell->i];
        if (more != 0)
            e->depth[k] = swj_shape_depth_of_area(
                &cell->shape, dmax(e->volume[k], 0) / cell_length(cell->canal, cell->i),
                e->depth[k]);
    }
    double law =
        swj_piece_discharge(e->cell->canal, e->structure->side, e->piece, &e->set, e->depth);
    return unless_round_off(discharge - law, fabs(law));
}

/* Water that leaves takes its momentum along, and water that comes brings none. */
static swj_status put_exchanged(const struct bank_cell *cell, double depth, double volume) {
    swj_canal *canal = cell->canal;
    double *u = &canal->work.next_u[cell->i], area = volume / cell_length(canal, cell->i);
    if (depth > MAX_DEPTH)
        return FAIL(SWJ_ERR_REGIME,
                    "canal %zu: cell %zu would reach depth %g, beyond the limit of %g",
                    canal->index, cell->i, depth, MAX_DEPTH);
    if (volume > cell->volume && area > cell->area) *u *= cell->area / area;
    if (depth <= dry_depth_in(canal, cell->i)) *u = 0;
    *u += 0.0, canal->work.next_h[cell->i] = depth, canal->side->owed[cell->i] = dmax(-volume, 0);
    return SWJ_OK;
}

static swj_status exchange_at_piece(struct exchange *e, swj_canal *own, struct bank_piece *piece,
                                    double *change) {
    e->piece = piece;
    for (size_t k = 0; k < 2; k++) {
        struct bank_cell *cell = &e->cell[k];
        cell->canal = canal_beside(own, e->structure, k), cell->i = piece->cell[k], e->depth[k] = 0;
        if (!cell->canal) continue;
        cell->shape = cell_shape(cell->canal, cell->i),
        cell->area = area_at(&cell->shape, cell->canal->work.next_h[cell->i]);
        cell->volume =
            cell->area * cell_length(cell->canal, cell->i) - cell->canal->side->owed[cell->i];
    }
    double before = piece->pending, excess = exchange_excess(e, before);
    if (excess != 0)
        piece->pending = swj_rising_root(exchange_excess, e, -VAST, before, fabs(excess));
    piece->passed = piece->pending, *change += fabs(piece->pending - before);
    for (size_t k = 0; excess != 0 && k < 2 && e->cell[k].canal; k++)
        TRY(put_exchanged(&e->cell[k], e->depth[k], e->volume[k]));
    return SWJ_OK;
}

/* Pieces that share a cell depend on each other. So they take turns, until a round changes their
 * discharges by this share of what the first did. */
#define EXCHANGE_SETTLED 0.01
enum { MOST_EXCHANGE_ROUNDS = 100 };

static swj_status exchange_in_rounds(const swj_network *network, struct time_span when) {
    EACH_SIDE_OF(network, canal, s) EACH_PIECE(p, s) p->pending = p->discharge;
    double first = 0;
    for (int round = 0; round < MOST_EXCHANGE_ROUNDS; round++) {
        double change = 0;
        EACH_SIDE_OF(network, canal, s) {
            struct exchange e = {s, .set = swj_structure_as_set(*canal, s, when), .dt = when.dt};
            EACH_PIECE(p, s) TRY(exchange_at_piece(&e, *canal, p, &change));
        }
        if (round == 0) first = change;
        if (change <= EXCHANGE_SETTLED * first) break;
    }
    return SWJ_OK;
}

/* What a cell still owes after that, its canal's own withdrawal has not got. */
swj_status swj_exchange_at_sides(const struct step *step) {
    const swj_network *network = step->network;
    struct time_span when = step_from(step->time, step->end_time - step->time);
    TRY(exchange_in_rounds(network, when));
    for (size_t i = 0; i < network->canal_count; i++) {
        swj_canal *canal = network->canals[i];
        if (!canal->side) continue;
        for (size_t k = 0; k < blocks_in(canal->cells); k++) canal->block[k].gained = 0;
        canal->block->gained = when.dt * canal->length * series_over(&canal->lateral, when);
        for (size_t cell = 0; cell < canal->cells; cell++)
            canal->block->gained += canal->side->owed[cell];
        canal->state.stale = true;
    }
    return SWJ_OK;
}

void swj_commit_sides(const swj_network *network, struct time_span when) {
    EACH_SIDE_OF(network, canal, s) {
        struct passage passage = swj_side_passage(*canal, s, when, true);
        struct side_flows *own = (*canal)->side,
                          *opposite = s->side->given.into ? s->side->given.into->side : NULL;
        passage.discharge = 0;
        EACH_PIECE(p, s) {
            double volume = when.dt * p->passed;
            passage.discharge += p->discharge = p->pending + 0.0;
            sum_add(&s->state.volume, volume);
            sum_by_sign(&own->outflow, &own->inflow, volume);
            if (opposite) sum_by_sign(&opposite->inflow, &opposite->outflow, volume);
        }
        if (passage.discharge == 0)
            passage.flow = SWJ_NO_FLOW;
        else if (passage.flow == SWJ_NO_FLOW)
            passage.flow = SWJ_STARVED_FLOW;
        s->state.last = s->pending = passage;
    }
    swj_gather_sides(network, false);
}
