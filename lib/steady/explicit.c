/* The explicit scheme's steady solve as a whole: what is tried, and how the network is left. */
#include "steady/steady.h"

/* How often the search is restarted, an unstable flow is left, and pumps are switched. */
enum { ATTEMPTS = 10, STABLE_TRIES = 3, PUMP_TRIES = 4 };
/* How often side structures are fitted to the levels, and to what share of the depth. */
enum { SIDE_TRIES = 40 };
#define SIDES_FITTED 1e-7
/* The steps of a last run. The attempts have had runs nearly as long as the shortest. What is not
 * near rest after the longest seldom gets there. */
enum { SHORTEST_RUN = 2000, LONGEST_RUN = 20000 };
/* Given water with a smaller residual is a better start than the first guess. */
#define GOOD_START 1e-6
/* A cell counts as filled from this share of the typical depth on. */
#define FILLED_SHARE 1e-3

static void put_given_water(const struct steady *s) {
    for (size_t i = 0; i < s->network->canal_count; i++)
        swj_restore_snapshot(s->network->canals[i]);
}

/* Both orders have one fixed point, except where steady flow makes waves, as at a jump. */
static swj_status settle_orders(struct steady *s, int from, int order, int attempts) {
    if (from == 1 && !swj_steady_settle(s, 1, attempts)) return SWJ_ERR_CONVERGENCE;
    if (order == 1 || (from == 1 && swj_steady_residual(s, 2) < AT_REST)) return SWJ_OK;
    if (!swj_stencil_build(s, 2)) return SWJ_ERR_MEMORY;
    anchor_at_trial(s);
    return swj_steady_settle(s, 2, attempts) ? SWJ_OK : SWJ_ERR_CONVERGENCE;
}

/* What passes an open, non-reflecting or coupled end depends on the water that is there, which the
 * first guess would forget. */
static bool is_filled_and_open(const struct steady *s) {
    for (size_t v = 0; v < s->cell_count; v++)
        if (given_depth(&s->cell[v]) < FILLED_SHARE * s->depth) return false;
    for (const struct node *node = s->node; node < s->node + s->node_count; node++)
        if (port_end(node->port)->outside < SEAM) return true;
    return false;
}

/* For still water the first guess is exact. */
static bool is_still(const struct steady *s) {
    for (size_t v = 0; v < s->cell_count; v++)
        if (*velocity_in(&s->cell[v]) != 0) return false;
    return true;
}

/* Water that is nearly steady is its own best guess. */
static swj_status settle_given(struct steady *s, int order) {
    s->depth = 0;
    swj_steady_find_depth_scale(s);
    if (s->depth == 0) return SWJ_ERR_CONVERGENCE;
    anchor_at_trial(s);
    double residual = swj_steady_residual(s, order);
    if (residual < GOOD_START) return settle_orders(s, order, order, 1);
    if (s->pump_count || !is_filled_and_open(s)) return SWJ_ERR_CONVERGENCE;
    return settle_orders(s, 1, order, 2);
}

/* Where the search has failed, a long run of steps may still come near enough to rest. It takes all
 * that hangs together with the cell at fault. */
static swj_status settle_after_run(struct steady *s, int order) {
    for (size_t i = 0; i < s->network->canal_count; i++) s->reach[i].marked = true;
    swj_group_gather(s, s->cell[s->fault].canal->index);
    double steps = dmin(swj_group_affordable_steps(s), LONGEST_RUN);
    if (steps < SHORTEST_RUN) return SWJ_ERR_CONVERGENCE;
    s->network->conditions.order = order;
    swj_group_run(s, (size_t)steps);
    return settle_orders(s, order, order, 1);
}

static void hold_pumps(const struct steady *s) {
    for (struct switched *pump = s->pump; pump < s->pump + s->pump_count; pump++)
        pump->structure->held = true, pump->structure->held_share = pump->running;
}

static swj_status settle_guess(struct steady *s, int order) {
    put_given_water(s);
    TRY(swj_steady_guess(s));
    hold_pumps(s);
    if (is_still(s) && swj_steady_residual(s, order) < AT_REST) return SWJ_OK;
    swj_status status = settle_orders(s, 1, order, ATTEMPTS);
    if (status == SWJ_ERR_CONVERGENCE) status = settle_after_run(s, order);
    if (status != SWJ_ERR_CONVERGENCE) return status;
    return swj_refuse_unrest(s->cell[s->fault].canal->index, s->cell[s->fault].i);
}

/* Returns the largest change of an offset. */
static double renew_offsets(const struct steady *s) {
    double largest = 0, depth[2];
    EACH_SIDE_OF(s->network, canal, one)
    EACH_PIECE(p, one) {
        swj_piece_depths(*canal, one->side, p, false, depth);
        for (size_t k = 0; k < (one->side->given.into ? 2U : 1U); k++) {
            largest = dmax(largest, fabs(depth[k] - p->guessed[k] - p->offset[k]));
            p->offset[k] = depth[k] - p->guessed[k];
        }
    }
    return largest;
}

/* The search holds side structures at what they pass in the first guess. That guess is then made
 * again, with them seeing the levels that the search has found. */
static swj_status settle_with_sides(struct steady *s, int order) {
    for (int tries = 0; tries < SIDE_TRIES; tries++) {
        TRY(settle_guess(s, order));
        if (renew_offsets(s) <= SIDES_FITTED * s->depth) return SWJ_OK;
    }
    return FAIL(
        SWJ_ERR_CONVERGENCE,
        "no steady flow was found: the side structures do not come to rest; try SWJ_IMPLICIT");
}

static swj_status find_flow(struct steady *s, int order) {
    if (s->network->pieces) return settle_with_sides(s, order);
    put_given_water(s);
    hold_pumps(s);
    swj_status status = settle_given(s, order);
    return status == SWJ_ERR_CONVERGENCE ? settle_guess(s, order) : status;
}

/* Switches the pumps as a step from the trial state would. Returns one that changed, or NULL. */
static const struct switched *switch_pumps(struct steady *s) {
    const struct switched *changed = NULL;
    for (struct switched *pump = s->pump; pump < s->pump + s->pump_count; pump++) {
        bool ran = pump->structure->state.last.running = pump->running;
        pump->running =
            swj_pump_runs(pump->canal, pump->structure, step_from(s->network->conditions.time, 0));
        if (pump->running != ran) changed = pump;
    }
    return changed;
}

/* Stepping often leaves an unstable flow for a stable one nearby. A search that fails sets no
 * message, so the last check's stands. */
static swj_status find_stable(struct steady *s, int order) {
    for (int tries = 1;; tries++) {
        swj_status status = swj_steady_check_stable(s, order);
        if (status != SWJ_ERR_CONVERGENCE || tries == STABLE_TRIES) return status;
        TRY(settle_orders(s, order, order, 1));
        if (switch_pumps(s)) return status;
    }
}

static swj_status find_steady(struct steady *s, int order) {
    (void)switch_pumps(s);
    for (int tries = 1;; tries++) {
        TRY(find_flow(s, order));
        const struct switched *changed = switch_pumps(s);
        if (!changed) return find_stable(s, order);
        if (tries == PUMP_TRIES) return swj_refuse_cycle(changed->canal, changed->structure);
    }
}

/* Goes back to the snapshot, and then places the trial state if that is the answer. The far field
 * of an end stays as it is, since the flow is steady against that. */
static void leave_canal(swj_canal *canal, bool found) {
    memcpy(canal->work.next_h, canal->state.h, canal->cells * sizeof(double));
    memcpy(canal->work.next_u, canal->state.u, canal->cells * sizeof(double));
    swj_restore_snapshot(canal);
    if (found) swj_canal_place_water(canal, canal->work.next_h, canal->work.next_u);
    if (found) canal->state.stepped = canal->state.moved = false;
}

/* Counts the junctions at which the mixing model stands in for the steady flow, as a step would. */
static void count_fallbacks(const swj_network *network) {
    for (size_t i = 0; i < network->junction_count; i++) {
        struct junction *junction = network->junctions[i];
        struct junction_solution solution;
        if (junction->model == SWJ_MIXING) continue;
        (void)swj_find_junction_faces(junction, step_from(network->conditions.time, 0), false,
                                      false, &solution);
        junction->state.fallbacks += solution.fell_back;
    }
}

static void leave_network(const struct steady *s, bool found) {
    for (size_t i = 0; i < s->network->canal_count; i++) leave_canal(s->network->canals[i], found);
    for (const struct switched *pump = s->pump; found && pump < s->pump + s->pump_count; pump++)
        pump->structure->state.last.running = pump->running;
    if (found) count_fallbacks(s->network);
    s->network->conditions.limits_valid = false;
}

/* A Courant pass checks the set-up. The search may pass states that a strict network refuses, so a
 * second pass checks its answer. */
static swj_status solve_laid_out(struct steady *s) {
    swj_network *network = s->network;
    int order = network->conditions.order;
    bool strict = network->strict;
    network->strict = false, network->conditions.limits_valid = false;
    for (size_t i = 0; i < network->canal_count; i++) swj_take_snapshot(network->canals[i]);
    swj_status status = swj_find_limits(network);
    if (status == SWJ_OK) status = find_steady(s, order);
    network->strict = strict, network->conditions.order = order;
    network->conditions.limits_valid = false;
    if (status == SWJ_OK && strict) status = swj_find_limits(network);
    leave_network(s, status == SWJ_OK);
    return status;
}

swj_status swj_solve_explicit(swj_network *network) {
    struct steady s = {.network = network};
    swj_status status = swj_steady_lay_out(&s) ? SWJ_OK : SWJ_ERR_MEMORY;
    for (size_t i = 0; status == SWJ_OK && i < network->canal_count; i++)
        status = swj_reserve_snapshot(network->canals[i], network->canals[i]->structure_count);
    if (status == SWJ_OK) status = solve_laid_out(&s);
    for (size_t i = 0; !network->conditions.local_steps && i < network->canal_count; i++)
        free(network->canals[i]->work.snapshot), network->canals[i]->work.snapshot = NULL;
    heap_free(&s.heap);
    return status;
}
