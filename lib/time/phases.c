/* The phases of a time step, in their order. Threads share each one. Only the last changes the
 * state, and it cannot fail. */
#include "canal/sweep.h"
#include "time/nodes.h"

/* A step ends after so many points of its own series, which bounds the work of looking ahead. */
enum { MOST_POINTS = 4096 };

/* A large network does not stay in the cache, so canals are fetched this many ahead of their turn,
 * and their first cells later. Beyond those, the processor sees the pattern by itself. */
enum { CANALS_AHEAD = 6, CELLS_AHEAD = 2, FIRST_CELLS = 64 };

INLINE swj_canal *canal_in_turn(const struct step *step, size_t i) {
    const char *later = (const char *)step->canals[min_size(i + CANALS_AHEAD, step->count - 1)];
    UNROLLED for (size_t at = offsetof(swj_canal, conditions); at <= sizeof(swj_canal);
                  at += CACHE_LINE) PREFETCH(later + at);
    return step->canals[i];
}

INLINE void prefetch_cells(const swj_canal *canal) {
    for (size_t i = 0; i < min_size(canal->cells, FIRST_CELLS); i += CACHE_LINE / sizeof(double)) {
        PREFETCH(canal->state.h + i), PREFETCH(canal->state.u + i), PREFETCH(canal->bed + i);
        PREFETCH(canal->work.next_h + i), PREFETCH(canal->work.next_u + i);
    }
}

INLINE double length_of(const struct step *step) { return step->end_time - step->time; }

/* ---- 1. The Courant pass ---- */

static void forget_limits(struct local_canal *local, swj_port node) {
    for (size_t k = 0; k < port_count(node); k++) {
        swj_port port = port_of(node, k);
        local[port.canal->index].rate[port.end] = 0;
        local[port.canal->index].next_point[port.end] = INFINITY;
    }
}

static swj_status find_limits(const struct step *step, size_t first, size_t last,
                              struct limits *limits) {
    struct node_pass pass;
    begin_nodes(&pass, step->network, step->time, 0, limits);
    pass.local = step->local;
    for (size_t i = first; i < last; i++) {
        swj_canal *canal = canal_in_turn(step, i);
        if (step->local) step->local[canal->index].rate[CELLS_PART] = 0;
        swj_limit_by_cells(&pass, canal);
        for (swj_port node = {canal, SWJ_UPSTREAM, 0}; node.end <= SWJ_DOWNSTREAM; node.end++) {
            if (!drives(step, canal, node.end)) continue;
            if (step->local) forget_limits(step->local, node);
            TRY(swj_limit_by_node(&pass, leading_port(node)));
        }
    }
    return swj_finish_nodes(&pass);
}

swj_status swj_courant_pass(const struct step *step, struct limits *limits) {
    return swj_run_phase(step, find_limits, step->count, NODE_GRAIN, limits);
}

/* A common step ends at the next point of any series, but a local one may span some. This goes from
 * point to point for as long as a step could reach the next. So the step is stable for every value
 * that it spans, and a short peak on a dry bed is not spread over a long calm. */
static void follow_series(const struct step *step, swj_canal *canal, size_t part,
                          struct limits *limits) {
    struct local_canal *own = &step->local[canal->index];
    double cfl = step->network->cfl, cells_rate = canal->state.speed * per_shortest_cell(canal);
    for (size_t points = 0; own->next_point[part] < step->end_time; points++) {
        double delay = own->next_point[part] - step->time;
        if (delay * dmax(own->rate[part], cells_rate) >= cfl) return;
        struct node_pass pass;
        begin_nodes(&pass, step->network, own->next_point[part], 0, limits);
        pass.local = step->local, pass.delay = delay;
        if (part == CELLS_PART) {
            swj_limit_by_cells(&pass, canal);
        } else {
            canal->work.face[part].deferred = true;
            swj_bound_node(&pass, (swj_port){canal, (swj_end)part, 0}, step->end_time);
            (void)swj_finish_nodes(&pass);
        }
        if (points == MOST_POINTS) note_speed(&pass, canal, part, VAST);
    }
}

static swj_status look_ahead(const struct step *step, size_t first, size_t last,
                             struct limits *limits) {
    for (size_t i = first; i < last; i++) {
        swj_canal *canal = step->canals[i];
        follow_series(step, canal, CELLS_PART, limits);
        for (swj_port node = {canal, SWJ_UPSTREAM, 0}; node.end <= SWJ_DOWNSTREAM; node.end++)
            if (drives(step, canal, node.end))
                follow_series(step, leading_port(node).canal, leading_port(node).end, limits);
    }
    return SWJ_OK;
}

void swj_look_ahead(const struct step *step, struct limits *limits) {
    struct limits ahead;
    if (limits->next_point >= step->end_time) return;
    (void)swj_run_phase(step, look_ahead, step->count, NODE_GRAIN, &ahead);
    limit_by(limits, ahead.rate, ahead.canal, ahead.cell);
}

/* ---- 2. The nodes that have waited for the length of the step ---- */

/* Under local steps, the last of a node's finest canals drives it. */
static bool is_finest_port(const struct local_canal *local, swj_port node) {
    swj_port finest = port_of(node, 0);
    for (size_t k = 1; k < port_count(node); k++)
        if (local[port_of(node, k).canal->index].level >= local[finest.canal->index].level)
            finest = port_of(node, k);
    return port_end(finest) == port_end(node);
}

static swj_status solve_deferred(const struct step *step, size_t first, size_t last,
                                 struct limits *limits) {
    struct node_pass pass;
    begin_nodes(&pass, step->network, step->time, length_of(step), limits);
    for (size_t i = first; i < last; i++)
        for (swj_port node = {step->canals[i], SWJ_UPSTREAM, 0}; node.end <= SWJ_DOWNSTREAM;
             node.end++) {
            if (step->local)
                step->local[node.canal->index].drives[node.end] = is_finest_port(step->local, node);
            if (!drives(step, node.canal, node.end)) continue;
            swj_port lead = leading_port(node);
            if (lead.canal->work.face[lead.end].deferred) queue_node(&pass, lead);
        }
    return swj_finish_nodes(&pass);
}

/* ---- 3. Under local steps, the mean faces of canals that are slower than their nodes ---- */

static void add_to_sums(struct local_canal *local, swj_port port, double dt) {
    const struct end_face *face = &port.canal->work.face[port.end];
    struct end_face *sums = &local->sums[port.end];
    if (!local->summed[port.end]) *sums = (struct end_face){.exact = true};
    local->summed[port.end] = true;
    sums->h += dt * face->h, sums->u += dt * face->h * face->u;
    sums->discharge += dt * face->discharge, sums->momentum += dt * face->momentum;
    sums->exact = sums->exact && face->exact;
}

static swj_status sum_faces(const struct step *step, size_t first, size_t last,
                            struct limits *limits) {
    (void)limits;
    for (size_t i = first; i < last; i++)
        for (swj_port node = {step->canals[i], SWJ_UPSTREAM, 0}; node.end <= SWJ_DOWNSTREAM;
             node.end++)
            for (size_t k = 0; drives(step, node.canal, node.end) && k < port_count(node); k++) {
                struct local_canal *other = &step->local[port_of(node, k).canal->index];
                if (other->level < step->local[node.canal->index].level)
                    add_to_sums(other, port_of(node, k), length_of(step));
            }
    return SWJ_OK;
}

/* Gives the canals their mean faces and their offsets, and returns their work. */
static size_t take_mean_faces(const struct step *step) {
    size_t work = 0;
    for (size_t i = 0; i < step->count; i++) {
        swj_canal *canal = step->canals[i];
        struct local_canal *local = &step->local[canal->index];
        for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
            struct end_face *face = &canal->work.face[end], *sums = &local->sums[end];
            if (!local->summed[end]) continue;
            double dt = length_of(step);
            *face = (struct end_face){sums->h / dt,         sums->h > 0 ? sums->u / sums->h : 0,
                                      sums->discharge / dt, sums->momentum / dt,
                                      sums->exact,          .deferred = face->deferred};
            local->summed[end] = false;
        }
        local->offset = work;
        work += canal->cells + CANAL_WORK;
    }
    return work;
}

/* ---- 4. The sweep. Shares are cut by cells, so that one long canal spreads like many short ones.
 */

INLINE size_t offset_of(const struct step *step, const swj_canal *canal) {
    return step->local ? step->local[canal->index].offset : canal->offset;
}

/* The number of a canal's blocks that start before an offset, if the canal does at start. */
INLINE size_t blocks_before(const swj_canal *canal, size_t start, size_t offset) {
    return offset <= start ? 0 : blocks_in(min_size(offset - start, canal->cells));
}

static swj_status sweep(const struct step *step, size_t first, size_t last, struct limits *limits) {
    (void)limits;
    size_t i = 0;
    for (size_t high = first ? step->count : 0; high > i + 1;) {
        size_t middle = i + (high - i) / 2;
        *(offset_of(step, step->canals[middle]) <= first ? &i : &high) = middle;
    }
    struct cell_batch batch;
    sweep_begin(&batch, step_from(step->time, length_of(step)), length_of(step));
    for (; i < step->count && offset_of(step, step->canals[i]) < last; i++) {
        swj_canal *canal = canal_in_turn(step, i);
        size_t start = offset_of(step, canal);
        prefetch_cells(step->canals[min_size(i + CELLS_AHEAD, step->count - 1)]);
        TRY(swj_sweep_canal(&batch, canal, blocks_before(canal, start, first),
                            blocks_before(canal, start, last)));
    }
    return swj_sweep_finish(&batch);
}

/* ---- 5. The commit ---- */

static swj_status commit(const struct step *step, size_t first, size_t last,
                         struct limits *limits) {
    (void)limits;
    double dt = length_of(step);
    for (size_t i = first; i < last; i++) {
        swj_canal *canal = canal_in_turn(step, i);
        swj_canal_commit(canal, dt, step->end_time);
        for (swj_port node = {canal, SWJ_UPSTREAM, 0}; node.end <= SWJ_DOWNSTREAM; node.end++) {
            struct junction *junction = port_end(node)->junction;
            if (!drives(step, canal, node.end) || !needs_node(port_end(node))) continue;
            if (node_has_structures(node)) swj_commit_structures(node, dt);
            if (!junction) continue;
            junction->state.fallbacks += junction->fell_back;
            sum_by_sign(&junction->state.inflow, &junction->state.outflow, dt * junction->taken);
        }
    }
    return SWJ_OK;
}

swj_status swj_take_step(const struct step *step) {
    struct limits unused;
    if (step->local || step->network->limits.deferred)
        TRY(swj_run_phase(step, solve_deferred, step->count, NODE_GRAIN, &unused));
    if (step->local && step->local[step->canals[0]->index].level > 0)
        (void)swj_run_phase(step, sum_faces, step->count, COMMIT_GRAIN, &unused);
    size_t work = step->local ? take_mean_faces(step) : step->network->work;
    TRY(swj_run_phase(step, sweep, work, CELL_GRAIN, &unused));
    if (step->network->pieces) {
        TRY(swj_exchange_at_sides(step));
        swj_commit_sides(step->network, step_from(step->time, length_of(step)));
    }
    return swj_run_phase(step, commit, step->count, COMMIT_GRAIN, &unused);
}
