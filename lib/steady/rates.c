/* How fast the scheme changes a trial state, and the derivatives of that. Both come from the
 * scheme's own step, which is taken and not committed. */
#include "canal/sweep.h"
#include "steady/steady.h"
#include "time/nodes.h"

/* The relative change of a cell from which derivatives are taken. */
#define PERTURBATION 3e-7
/* A dry canal takes the step of this share of the typical celerity. */
#define LEAST_SPEED 1e-3
/* The highest Courant number of a plain step at first order. */
#define PLAIN_COURANT 0.9

void swj_steady_solve_nodes(const struct steady *s, const size_t *list, size_t count) {
    struct limits unused = {0};
    struct node_pass pass;
    begin_nodes(&pass, s->network, s->network->conditions.time, 0, &unused);
    for (size_t k = 0; k < count; k++) {
        const struct node *node = &s->node[list ? list[k] : k];
        if ((list || node->touched) && needs_node(port_end(node->port)))
            queue_node(&pass, node->port);
    }
    (void)swj_finish_nodes(&pass);
}

static double speed_outside(const swj_canal *canal, swj_end end) {
    const struct canal_end *e = &canal->end[end];
    if (e->outside == SEAM) return e->partner->state.speed;
    if (e->outside != NODE) return swj_ghost_speed(canal, end);
    return fabs(canal->work.face[end].u) + sqrt(canal->conditions->g * canal->work.face[end].h);
}

static double speed_around(const struct steady *s, const swj_canal *canal) {
    double speed = dmax(canal->state.speed, LEAST_SPEED * sqrt(canal->conditions->g * s->depth));
    speed = dmax(speed, speed_outside(canal, SWJ_UPSTREAM));
    speed = dmax(speed, speed_outside(canal, SWJ_DOWNSTREAM));
    double rate = series_at(&canal->lateral, canal->conditions->time);
    for (size_t i = 0; canal->side && i < canal->cells; i++)
        rate = dmax(rate, cell_inflow_rate(canal, i, 0));
    if (rate > 0) speed = dmax(speed, swj_canal_lateral_speed(canal, rate));
    return speed;
}

/* A power of two, so that most neighbours share a batch. */
static double own_step(const struct steady *s, const swj_canal *canal) {
    return ldexp(1, ilogb(PLAIN_COURANT * shortest_cell(canal) / speed_around(s, canal)));
}

static swj_status sweep_trial(const struct steady *s) {
    struct cell_batch batch;
    sweep_begin(&batch, step_from(s->network->conditions.time, 0), 0);
    for (size_t i = 0; i < s->network->canal_count; i++) {
        swj_canal *canal = s->network->canals[i];
        if (!s->reach[i].touched) continue;
        if (s->reach[i].dt != batch.dt) TRY(swj_sweep_finish(&batch));
        batch.dt = s->reach[i].dt;
        TRY(swj_sweep_canal(&batch, canal, 0, blocks_in(canal->cells)));
    }
    return swj_sweep_finish(&batch);
}

static struct pair rate_of(const struct steady *s, const struct cell *cell) {
    const swj_canal *canal = cell->canal;
    double area = area_at(&cell->shape, canal->work.next_h[cell->i]);
    double per_dt = 1 / s->reach[canal->index].dt;
    return (struct pair){(area - cell->area) * per_dt,
                         (area * canal->work.next_u[cell->i] - cell->area * *velocity_in(cell)) *
                             per_dt};
}

/* Marks the nodes and canals that feel a cell. */
static void touch_around(struct steady *s, const struct graph *graph, size_t v) {
    const struct cell *cell = &s->cell[v];
    struct reach *reach = &s->reach[cell->canal->index];
    reach->touched = true;
    for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++)
        if (cell->i == cell_from(cell->canal, end, 0)) s->node[reach->node[end]].touched = true;
    for (size_t e = graph->first[v]; e < graph->first[v + 1]; e++)
        if (graph->to[e] < s->cell_count)
            s->reach[s->cell[graph->to[e]].canal->index].touched = true;
}

double swj_group_stable_step(const struct steady *s) {
    double dt = INFINITY;
    size_t unused;
    for (size_t k = 0; k < s->group.reach_count; k++) {
        swj_canal *canal = s->network->canals[s->group.reach[k]];
        canal->state.speed = swj_canal_fastest_cell(canal, &unused);
        dt = dmin(dt, s->network->cfl * shortest_cell(canal) / speed_around(s, canal));
    }
    return dt;
}

swj_status swj_group_sweep(const struct steady *s, double dt) {
    struct cell_batch batch;
    sweep_begin(&batch, step_from(s->network->conditions.time, 0), dt);
    for (size_t k = 0; k < s->group.reach_count; k++) {
        swj_canal *canal = s->network->canals[s->group.reach[k]];
        TRY(swj_sweep_canal(&batch, canal, 0, blocks_in(canal->cells)));
    }
    return swj_sweep_finish(&batch);
}

static void clear_touches(struct steady *s) {
    for (size_t n = 0; n < s->node_count; n++) s->node[n].touched = false;
    for (size_t i = 0; i < s->network->canal_count; i++) s->reach[i].touched = false;
}

swj_status swj_steady_share_step(struct steady *s) {
    swj_network *network = s->network;
    network->conditions.limits_valid = false;
    TRY(swj_find_limits(network));
    s->dt = courant_step(network) < INFINITY ? courant_step(network) : 0;
    return SWJ_OK;
}

/* The second-order terms depend on the step, so it must be the one that stepping takes. The Courant
 * pass that finds it also solves the nodes, unless their series ramp. */
static swj_status choose_steps(struct steady *s, int order) {
    swj_network *network = s->network;
    bool courant_pass = order == 2 && !s->holds_dt;
    size_t unused;
    for (size_t i = 0; i < network->canal_count; i++)
        if (courant_pass || s->reach[i].touched)
            network->canals[i]->state.speed = swj_canal_fastest_cell(network->canals[i], &unused);
    if (!s->holds_dt) s->dt = 0;
    if (courant_pass) TRY(swj_steady_share_step(s));
    for (size_t n = 0; courant_pass && n < s->node_count; n++)
        s->node[n].touched = network->limits.deferred;
    swj_steady_solve_nodes(s, NULL, s->node_count);
    for (size_t i = 0; i < network->canal_count; i++) {
        struct reach *reach = &s->reach[i];
        reach->touched |= courant_pass;
        if (!reach->touched) continue;
        reach->dt = s->dt > 0 ? s->dt : own_step(s, network->canals[i]);
        memcpy(reach->solved, network->canals[i]->work.face, sizeof reach->solved);
    }
    return SWJ_OK;
}

static void describe_cell(const struct steady *s, struct cell *cell) {
    struct wetted wet = outline_at(&cell->shape, *depth_in(cell));
    cell->area = wet.area, cell->top = wet.top;
    cell->celerity = celerity_of(s->network->conditions.g, wet.area, wet.top);
    cell->next = (swj_state){cell->canal->work.next_h[cell->i], cell->canal->work.next_u[cell->i]};
    cell->rate = rate_of(s, cell);
    cell->moved = false;
}

/* Over a long step, the round-off in the rates would add up to a change of a pool's volume. */
static void describe_reach(const struct steady *s, struct reach *reach, const swj_canal *canal) {
    double lost = canal->work.face[SWJ_UPSTREAM].passed - canal->work.face[SWJ_DOWNSTREAM].passed;
    double volume = TINY;
    for (size_t k = 0; k < blocks_in(canal->cells); k++) lost += canal->block[k].gained / reach->dt;
    for (struct cell *cell = s->cell + reach->first; cell < s->cell + reach->last; cell++) {
        describe_cell(s, cell);
        lost -= cell->rate.x * length_of_cell(cell), volume += cell->area * length_of_cell(cell);
    }
    double most = 4 * DBL_EPSILON / reach->dt;
    reach->lost = clamp(lost / volume, -most, most);
}

swj_status swj_steady_rates(struct steady *s, const struct stencil *stencil) {
    s->network->conditions.order = stencil->order;
    clear_touches(s);
    for (size_t v = 0; v < s->cell_count; v++)
        if (s->cell[v].moved) touch_around(s, &stencil->graph, v);
    TRY(choose_steps(s, stencil->order));
    TRY(sweep_trial(s));
    for (size_t i = 0; i < s->network->canal_count; i++)
        if (s->reach[i].touched) describe_reach(s, &s->reach[i], s->network->canals[i]);
    return SWJ_OK;
}

/* Changes a cell's depth or its discharge, and keeps the other. */
static void perturb(struct cell *cell, bool depth) {
    double *h = depth_in(cell), *u = velocity_in(cell),
           share = cell->downward ? -PERTURBATION : PERTURBATION;
    cell->kept = (struct unperturbed){{*h, *u}, cell->area, 0};
    if (depth) {
        *h += share * *h;
        cell->area = area_at(&cell->shape, *h);
        *u *= cell->kept.area / cell->area;
        cell->kept.by = *h - cell->kept.state.h;
    } else {
        *u -= share * copysign(fabs(*u) + cell->celerity, *u);
        cell->kept.by = cell->area * (*u - cell->kept.state.v);
    }
}

static void put_derivative(const struct steady *s, const struct cell *cell, double per, bool depth,
                           struct block *block) {
    struct pair rate = rate_of(s, cell);
    *(depth ? &block->xx : &block->xy) = (cell->rate.x - rate.x) * per;
    *(depth ? &block->yx : &block->yy) = (cell->rate.y - rate.y) * per;
}

static void fill_column(struct steady *s, const struct stencil *stencil, size_t v, bool depth) {
    struct cell *cell = &s->cell[v];
    const struct graph *graph = &stencil->graph;
    double per = 1 / cell->kept.by;
    put_derivative(s, cell, per, depth, &stencil->derivatives[stencil->pattern.diagonal + v]);
    for (size_t e = graph->first[v]; e < graph->first[v + 1]; e++)
        if (graph->to[e] < s->cell_count)
            put_derivative(s, &s->cell[graph->to[e]], per, depth,
                           &stencil->derivatives[stencil->slot[e]]);
    *depth_in(cell) = cell->kept.state.h, *velocity_in(cell) = cell->kept.state.v;
    cell->area = cell->kept.area;
}

/* The columns of these cells, none of which shares a neighbour with another. */
static swj_status fill_columns(struct steady *s, const struct stencil *stencil, const size_t *cells,
                               size_t count) {
    clear_touches(s);
    for (size_t k = 0; k < count; k++) touch_around(s, &stencil->graph, cells[k]);
    for (int depth = 0; depth < 2; depth++) {
        for (size_t k = 0; k < count; k++) perturb(&s->cell[cells[k]], depth);
        swj_steady_solve_nodes(s, NULL, s->node_count);
        TRY(sweep_trial(s));
        for (size_t k = 0; k < count; k++) fill_column(s, stencil, cells[k], depth);
    }
    for (size_t i = 0; i < s->network->canal_count; i++)
        if (s->reach[i].touched)
            memcpy(s->network->canals[i]->work.face, s->reach[i].solved, sizeof s->reach[i].solved);
    return SWJ_OK;
}

swj_status swj_steady_derivatives(struct steady *s, const struct stencil *stencil) {
    const struct graph *colours = &stencil->colours;
    for (size_t c = 0; c < colours->count; c++) {
        size_t count = 0;
        for (size_t k = colours->first[c]; k < colours->first[c + 1]; k++) {
            struct cell *cell = &s->cell[colours->to[k]];
            if (cell->outdated && is_wet(s, cell)) s->chosen[count++] = colours->to[k];
            cell->outdated = false;
        }
        if (count) TRY(fill_columns(s, stencil, s->chosen, count));
    }
    return SWJ_OK;
}
