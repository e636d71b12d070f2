/* The steps that lead to the steady flow: a few very long ones, or else ever longer ones. */
#include "steady/profile.h"

enum { LONG_STEPS = 24 };
/* A long step is so many times as long as a wave takes through all canals. Where one leaves more
 * than the given share of the last one's change, the next is longer by the factor. */
#define LONG_STEP_CROSSINGS 1e6
#define SLOW_FADING 0.1
#define LENGTHENING 100
/* A step that changes less than the first share has reached rest. One that changes less than the
 * second, and no less than the last, shows the round-off of inflows that balance. */
#define STEADY_CHANGE 1e-8
#define BALANCED_CHANGE 1e-6
/* A step of so many times that a wave takes through the shortest cell then changes less than this.
 */
#define PROBE_CROSSINGS 10
#define PROBED_CHANGE 1e-5
/* So many times the depth of the first flood show that the water has no way out. So does this share
 * of that, once the iterations are spent. */
#define ENDLESS_FILLING 1e3
#define SLOW_FILLING 0.1
/* Ever longer steps grow to this share of a long one. */
#define LAST_GROWING_STEP 1e-3
/* They double, and a step that fails is cut to a quarter. They end after the first number of
 * iterations, and the second more in a network of well under the third number of points. */
enum { LEAST_ITERATIONS = 500, GROWING_ITERATIONS = 4500, MANY_POINTS = 2000 };

/* Makes the iterate the start of a step. */
static void begin_step(const struct profile_search *s, double length) {
    struct mesh *m = s->mesh;
    (void)swj_mesh_pass(m, WET_POINTS);
    memcpy(m->next_area, m->area, m->points * sizeof(double));
    m->dt = m->tau = length, m->least_froude = 0;
    (void)swj_mesh_pass(m, CELL_VELOCITIES);
    (void)swj_mesh_pass(m, START_STEP);
    (void)swj_mesh_pass(m, FIND_VISCOSITY);
    swj_mesh_read_lateral(m);
    for (size_t n = 0; n < m->node_count; n++) {
        struct mesh_node *node = &m->node[n];
        swj_node_read_rule(m, node);
        s->start_depth[n] = node->depth, node->fell_back = node->marched = node->swings = false;
    }
}

static void undo_step(const struct profile_search *s) {
    const struct mesh *m = s->mesh;
    memcpy(m->depth, m->start_depth, m->points * sizeof(double));
    memcpy(m->q, m->start_q, m->points * sizeof(double));
    for (size_t n = 0; n < m->node_count; n++) m->node[n].depth = s->start_depth[n];
}

static void begin_from_given(const struct profile_search *s, double length) {
    struct mesh *m = s->mesh;
    swj_mesh_read_water(m);
    memset(m->depth_rate, 0, m->points * sizeof(double)),
        memset(m->q_rate, 0, m->points * sizeof(double));
    swj_hold_pumps(m);
    begin_step(s, length);
}

swj_status swj_refuse_unrest(size_t canal, size_t cell) {
    return FAIL(SWJ_ERR_CONVERGENCE,
                "no steady flow was found: canal %zu: cell %zu does not come to rest", canal, cell);
}

static swj_status check_filling(const struct mesh *m, double ceiling) {
    size_t p = swj_deepest_cell(m), canal = m->reach_of[p];
    if (m->depth[p] <= ceiling) return SWJ_OK;
    return FAIL(SWJ_ERR_REGIME,
                "no steady flow: canal %zu: cell %zu fills without end, since more water comes in "
                "than can leave",
                canal, p - m->reach[canal].first - 1);
}

static void route_flood(struct profile_search *s) {
    struct mesh *m = s->mesh;
    swj_flood_mesh(s);
    memcpy(s->given, m->base_area, m->points * sizeof(double));
    s->ceiling = dmin(ENDLESS_FILLING * m->depth[swj_deepest_cell(m)], 0.5 * MAX_DEPTH);
    s->method = ROUTING;
    swj_march_tributaries(s);
    (void)swj_solve_long_step(s, ROUTING);
    memcpy(m->base_area, s->given, m->points * sizeof(double));
}

/* From the step that has been begun, until the water rests. */
static swj_status take_long_steps(struct profile_search *s) {
    struct mesh *m = s->mesh;
    double last = INFINITY;
    for (int i = 0; i < LONG_STEPS; i++) {
        bool solved = false, stopped = false;
        for (bool again = false, floods = i == 0; !solved || again; floods = true) {
            if (floods) route_flood(s);
            solved = swj_solve_long_step(s, MARCHING);
            again = swj_switch_held_pumps(m);
            if (!solved && !again) return SWJ_ERR_CONVERGENCE;
        }
        TRY(swj_stop_throttled_pumps(m, &stopped));
        double change = swj_largest_change(s, m->start_depth, m->start_q);
        bool rests =
            !stopped && i > 0 && change < (change < 0.99 * last ? STEADY_CHANGE : BALANCED_CHANGE);
        begin_step(s, m->tau * (!rests && change > SLOW_FADING * last ? LENGTHENING : 1));
        if (rests) return SWJ_OK;
        last = stopped ? INFINITY : change;
    }
    return SWJ_ERR_CONVERGENCE;
}

/* Where long steps fail, the water is followed by backward Euler steps, which grow for as long as
 * Newton's method solves them. */
static swj_status take_growing_steps(struct profile_search *s, double longest) {
    struct mesh *m = s->mesh;
    uint64_t iterations = 0,
             most = LEAST_ITERATIONS + GROWING_ITERATIONS / (1 + m->points / MANY_POINTS);
    for (begin_step(s, m->shortest / sqrt(m->g * s->depth));
         iterations < most && m->tau > NEGLIGIBLE;) {
        bool solved = swj_solve_stage(m, &iterations), stopped = false;
        s->fault = swj_mesh_worst_point(m);
        if (!solved || swj_switch_held_pumps(m)) {
            undo_step(s), begin_step(s, (solved ? 1 : 0.25) * m->tau);
            continue;
        }
        TRY(swj_stop_throttled_pumps(m, &stopped));
        TRY(check_filling(m, s->ceiling));
        bool rests = m->tau >= longest &&
                     swj_largest_change(s, m->start_depth, m->start_q) < BALANCED_CHANGE;
        begin_step(s, rests ? m->tau : 2 * m->tau);
        if (rests) return SWJ_OK;
    }
    TRY(check_filling(m, SLOW_FILLING * s->ceiling));
    return SWJ_ERR_CONVERGENCE;
}

/* A long step can end in water that shorter ones would still move, as where it is very thin. The
 * probe leaves the water as it was. */
static bool stays_at_rest(struct profile_search *s) {
    struct mesh *m = s->mesh;
    uint64_t iterations = 0;
    double long_step = m->tau;
    begin_step(s, PROBE_CROSSINGS * m->shortest / sqrt(m->g * s->depth));
    bool stays = swj_solve_stage(m, &iterations) &&
                 swj_largest_change(s, m->start_depth, m->start_q) < PROBED_CHANGE;
    undo_step(s), m->dt = m->tau = long_step;
    return stays;
}

/* Marches that stall at a few places have brought all other water near its rest, so short steps go
 * on from there. Only those from the given water can show that it fills without end. */
static swj_status settle(struct profile_search *s, double long_step) {
    double longest = LAST_GROWING_STEP * long_step;
    begin_from_given(s, long_step);
    swj_status status = take_long_steps(s);
    if (status == SWJ_OK && stays_at_rest(s)) return SWJ_OK;
    if (status != SWJ_OK && status != SWJ_ERR_CONVERGENCE) return status;
    bool has_stalled = s->is_near && s->mesh->tau == long_step;
    if (has_stalled && take_growing_steps(s, longest) == SWJ_OK && stays_at_rest(s)) return SWJ_OK;
    begin_from_given(s, long_step);
    TRY(take_growing_steps(s, longest));
    return stays_at_rest(s) ? SWJ_OK : SWJ_ERR_CONVERGENCE;
}

static bool take_room(struct profile_search *s, struct heap *heap) {
    const struct mesh *m = s->mesh;
    double **arrays[] = {&s->before,  &s->linear,    &s->most_change, &s->given,
                         &s->trickle, &s->last_step, &s->start_depth, &s->node_before};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        *arrays[k] = heap_take(heap, m->points, sizeof(double));
    s->way = heap_take(heap, m->points, sizeof *s->way);
    s->trend = heap_take(heap, m->points, sizeof *s->trend);
    s->is_tributary = heap_take(heap, m->reach_count, sizeof *s->is_tributary);
    s->waiting = heap_take(heap, m->node_count, sizeof *s->waiting);
    s->visits = heap_take(heap, m->node_count + 1, sizeof *s->visits);
    s->queue = heap_take(heap, m->node_count, sizeof *s->queue);
    return !heap->exhausted;
}

swj_status swj_find_profile(struct profile_search *s, struct heap *heap) {
    struct mesh *m = s->mesh;
    if (!take_room(s, heap)) return SWJ_ERR_MEMORY;
    m->is_steady = true, m->when = step_from(m->network->conditions.time, 0);
    begin_from_given(s, 1);
    s->depth = swj_typical_depth(m), m->tolerance = SHALLOW_SHARE * s->depth;
    if (s->depth < NEGLIGIBLE) return SWJ_OK;
    double length = 0;
    for (size_t p = 0; p < m->points; p++) length += m->length[p];
    swj_status status = settle(s, LONG_STEP_CROSSINGS * length / sqrt(m->g * s->depth));
    if (status != SWJ_ERR_CONVERGENCE) return status;
    size_t canal = m->reach_of[s->fault];
    return swj_refuse_unrest(canal, s->fault - m->reach[canal].first - 1);
}
