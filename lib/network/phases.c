#include "network/phases.h"

#include "canal/ends.h"
#include "network/prefetch.h"

/* The least work that is worth handing to another thread. */
enum { NODE_GRAIN = 64, COMMIT_GRAIN = 512, CELL_GRAIN = 4096 };

static bool is_timed(const swj_network *network, const swj_canal *canal, swj_end end) {
    const struct canal_end *e = &canal->end[end];
    if (!e->joined) return !has_plain_ends(canal) || e->value.count || e->kind == SWJ_COUPLED;
    const struct joint *joint = network->joints[e->junction];
    for (size_t k = 0; k < joint->node.count; k++)
        if (!has_plain_ends(joint->ports[k].canal)) return true;
    return false;
}

/* A junction is solved at the one of its ends that leads. */
INLINE swj_status solve_end(swj_network *network, swj_canal *canal, swj_end end, double dt,
                            struct plan *plan) {
    const struct canal_end *e = &canal->end[end];
    if (e->joined) return e->leads ? swj_joint_solve(network, e->junction, dt, plan) : SWJ_OK;
    double speed = 0;
    TRY(swj_boundary_solve(canal, end, dt, network->cfl, &speed));
    plan_limit(plan, speed * canal->per_dx, canal, cell_from(canal, end, 0));
    return SWJ_OK;
}

INLINE void plan_series(struct plan *plan, const struct series *series, double time) {
    if (series->count == 0) return;
    plan->next_point = lesser(plan->next_point, swj_series_next_time(series, time));
}

static swj_status survey_share(swj_network *network, double dt, size_t first, size_t last,
                               struct plan *plan) {
    double time = network->conditions.time;
    for (size_t i = first; i < last; i++) {
        swj_canal *canal = network->canals[i];
        prefetch_nodes(network, i);
        size_t cell;
        if (canal->stale) canal->speed = swj_canal_fastest_cell(canal, &cell), canal->stale = false;
        double speed = canal->speed;
        if (canal->lateral.count || canal->lateral.constant > 0)
            speed = greater(speed, swj_canal_lateral_speed(canal));
        plan_limit(plan, speed * canal->per_dx, canal, INNER_CELL);
        plan_series(plan, &canal->lateral, time);
        plan->timed |= !has_plain_ends(canal);
        for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
            TRY(solve_end(network, canal, end, dt, plan));
            if (canal->end[end].kind == SWJ_OPEN) continue;
            plan_series(plan, &canal->end[end].value, time);
            plan->timed |= is_timed(network, canal, end);
        }
    }
    return SWJ_OK;
}

swj_status swj_survey(swj_network *network) {
    if (network->conditions.planned) return SWJ_OK;
    TRY(swj_run_phase(network, survey_share, 0, network->canal_count, NODE_GRAIN, &network->plan));
    network->conditions.planned = true;
    return SWJ_OK;
}

static swj_status nodes_share(swj_network *network, double dt, size_t first, size_t last,
                              struct plan *plan) {
    for (size_t i = first; i < last; i++) {
        prefetch_nodes(network, i);
        for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++)
            if (is_timed(network, network->canals[i], end))
                TRY(solve_end(network, network->canals[i], end, dt, plan));
    }
    return SWJ_OK;
}

swj_status swj_solve_nodes(swj_network *network, double dt) {
    struct plan unused;
    if (!network->plan.timed) return SWJ_OK;
    return swj_run_phase(network, nodes_share, dt, network->canal_count, NODE_GRAIN, &unused);
}

static size_t canal_at_offset(const swj_network *network, size_t offset) {
    size_t low = 0, high = network->canal_count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(network->canals[middle]->offset <= offset ? &low : &high) = middle;
    }
    return low;
}

/* The number of a canal's tiles that start before an offset in the network's work. */
INLINE size_t tiles_before(const swj_canal *canal, size_t offset) {
    return offset <= canal->offset ? 0 : tiles_in(fewer(offset - canal->offset, canal->cells));
}

/* Shares are cut by cells, so that one long canal spreads as well as many short ones. */
static swj_status sweep_share(swj_network *network, double dt, size_t first, size_t last,
                              struct plan *plan) {
    (void)plan;
    for (size_t i = first ? canal_at_offset(network, first) : 0; i < network->canal_count; i++) {
        swj_canal *canal = network->canals[i];
        if (canal->offset >= last) break;
        prefetch_cells(network, i);
        TRY(swj_canal_sweep(canal, dt, tiles_before(canal, first), tiles_before(canal, last)));
    }
    return SWJ_OK;
}

swj_status swj_sweep_canals(swj_network *network, double dt) {
    struct plan unused;
    return swj_run_phase(network, sweep_share, dt, network->work, CELL_GRAIN, &unused);
}

static swj_status commit_share(swj_network *network, double dt, size_t first, size_t last,
                               struct plan *plan) {
    (void)plan;
    for (size_t i = first; i < last; i++) {
        swj_canal *canal = network->canals[i];
        prefetch_canal(canal_ahead(network, i + 16));
        swj_canal_commit(canal, dt);
        for (size_t end = 0; end < 2; end++) {
            if (!canal->end[end].leads) continue;
            struct joint *joint = network->joints[canal->end[end].junction];
            joint->fallbacks += joint->fell_back;
        }
    }
    return SWJ_OK;
}

void swj_commit(swj_network *network, double dt) {
    struct plan unused;
    (void)swj_run_phase(network, commit_share, dt, network->canal_count, COMMIT_GRAIN, &unused);
}
