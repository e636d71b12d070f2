/* One implicit step: Alexander's method of two stages, which is L-stable and of second order, and
 * the control of its length (I7). */
#include "implicit/implicit.h"

/* In m under standard gravity. */
#define DEFAULT_TOLERANCE 0.003
/* In shallow water the error is held to this share of the greatest depth, but to no less than the
 * second share of the tolerance. */
#define SHALLOW_TOLERANCE 0.03
#define FINEST_TOLERANCE 0.01
/* I7. A step's error is a share of its distance from the prediction. In a wave, that share is about
 * the distance over the step's whole change. */
#define TURN_BY_MISS 0.7
#define LEAST_ERROR_SHARE 0.1
#define MOST_ERROR_SHARE 0.5
/* The next step aims at this share of the tolerance, and is longer or shorter by at most so much.
 */
#define AIMED_ERROR 0.75
#define MOST_STEP_GAIN 4.0
#define LEAST_STEP_GAIN 0.1
/* After Newton's method has failed. */
#define RETRIED_SHARE 0.25
/* In times that a wave takes through the shortest cell. Over the longest step, round-off in the
 * discharges would begin to show in the levels. Under the shortest, the scheme has failed. */
#define LONGEST_STEP 1e7
#define SHORTEST_STEP 1e-7
/* A strict network is refused once a junction's model has failed in so many ever shorter steps. */
enum { STRICT_TRIES = 4 };
enum { NODE_READING_GRAIN = 2048 };

double swj_network_tolerance(const swj_network *network) {
    if (network->tolerance > 0) return network->tolerance;
    return DEFAULT_TOLERANCE * (network->conditions.g / STANDARD_GRAVITY);
}

static double tolerance_at(const swj_network *network, double deepest) {
    double tolerance = swj_network_tolerance(network);
    return clamp(SHALLOW_TOLERANCE * deepest, FINEST_TOLERANCE * tolerance, tolerance);
}

static double crossing_time(const swj_network *network) {
    const struct mesh *m = network->mesh;
    return m->shortest / sqrt(m->g * (m->deepest + swj_network_tolerance(network)));
}

double swj_implicit_longest_step(const swj_network *network) {
    return LONGEST_STEP * crossing_time(network);
}

static swj_status check_ends(const swj_canal *canal) {
    for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
        if (canal->end[end].junction) continue;
        const char *fault = swj_step_fault(canal, end);
        REQUIRE(!fault, "canal %zu: the %s end %s", canal->index, end_name(end), fault);
    }
    return SWJ_OK;
}

swj_status swj_implicit_prepare(swj_network *network) {
    struct mesh *m = network->mesh;
    if (network->conditions.limits_valid && m->network) return SWJ_OK;
    for (size_t i = 0; i < network->canal_count; i++) TRY(check_ends(network->canals[i]));
    TRY(swj_mesh_lay_out(m, network));
    swj_mesh_read_set_up(m);
    swj_mesh_read_water(m);
    network->conditions.limits_valid = true;
    return SWJ_OK;
}

static double end_of_step(const swj_network *network, double dt, double limit, bool evenly) {
    double time = network->conditions.time, longest = swj_implicit_longest_step(network);
    dt = dmin(dt, longest);
    /* It looks past its own end for a corner to aim at. */
    double ahead = evenly ? dmin(time + 2 * dt, limit) : dmin(time + dt, limit);
    double corner = swj_series_allow(network->mesh, ahead);
    if (corner <= time + dt) return corner;
    bool aims = corner < ahead || ahead == limit;
    return swj_series_allow(network->mesh, time + (aims ? 0.5 * (corner - time) : dt));
}

static double proposed_step(const swj_network *network) {
    double least = 1024 * DBL_EPSILON * fabs(network->conditions.time);
    return dmax(network->control.next_dt > 0 ? network->control.next_dt : crossing_time(network),
                least);
}

double swj_implicit_step_end(const swj_network *network, double limit, bool evenly) {
    return end_of_step(network, proposed_step(network), limit, evenly);
}

/* Ends and nodes start by rising as the cells beside them are predicted to. */
static void predict_nodes(struct mesh *m, size_t first, size_t last) {
    for (struct mesh_node *node = m->node + first; node < m->node + last; node++) {
        for (const struct mesh_port *port = node->port; port < node->port + node->count; port++)
            m->depth[port->point] +=
                m->change[(port < node->port + node->open ? node->port : port)->cell];
        node->depth += m->change[node->port->cell];
        node->swings = false, node->fell_back &= m->when.reading == LAST_STAGE;
        if (node->varies) swj_node_read_rule(m, node);
        if (sets_level(node) && node->open && !node->boundary->rule.is_lake)
            m->depth[node->port->point] = node->depth;
    }
}

static bool solve_predicted(struct mesh *m, uint64_t *iterations) {
    swj_mesh_read_lateral(m);
    swj_mesh_share(m, predict_nodes, m->node_count, NODE_READING_GRAIN);
    return swj_solve_stage(m, iterations);
}

/* Returns false if a stage could not be solved. */
static bool solve_step(struct mesh *m, double end_time, uint64_t *iterations) {
    double time = m->network->conditions.time;
    /* The inertia of a still shorter step would overflow. */
    m->end_time = end_time, m->dt = dmax(end_time - time, NEGLIGIBLE), m->tau = STAGE_SHARE * m->dt;
    m->when = (struct time_span){time, m->dt, FIRST_STAGE};
    m->tolerance = tolerance_at(m->network, m->deepest);
    (void)swj_mesh_pass(m, START_STEP);
    (void)swj_mesh_pass(m, FIND_VISCOSITY);
    swj_weigh_overbanks(m);
    if (!solve_predicted(m, iterations)) return false;
    if (swj_mesh_pass(m, EXTRAPOLATE).overdrawn > 0 &&
        !swj_cover_deficits(m, m->base_area, m->dt - m->tau))
        return false;
    swj_note_stage(m, 1 - STAGE_SHARE);
    (void)swj_mesh_pass(m, PREDICT_LAST);
    m->when.reading = LAST_STAGE;
    return solve_predicted(m, iterations);
}

static const struct mesh_node *fallen_back(const struct mesh *m) {
    for (const struct mesh_node *node = m->node; node < m->node + m->junction_count; node++)
        if (node->fell_back) return node;
    return NULL;
}

swj_status swj_refuse_fallback(const struct mesh *m) {
    const struct mesh_node *node = fallen_back(m);
    if (!node) return SWJ_OK;
    return FAIL(SWJ_ERR_REGIME,
                "junction %zu, at the %s end of canal %zu: a branch is dry or not "
                "subcritical: %s has no solution, but SWJ_MIXING has",
                node->junction->index, end_name(node->port->end), node->port->canal->index,
                swj_model_name(node->junction->model));
}

static void note_worst_cell(const struct mesh *m, struct step_control *control) {
    size_t p = swj_mesh_worst_point(m);
    control->canal = m->error[p] > 0 ? m->reach_of[p] : SIZE_MAX;
    control->cell = m->error[p] > 0 ? p - m->reach[control->canal].first - 1 : 0;
}

/* What came of one try. */
struct attempt {
    bool taken, too_deep, refused;
    double gain; /* the length of the next try or step, over this one's */
};

static struct attempt try_step(struct mesh *m, double end_time, struct step_control *control) {
    bool solved = solve_step(m, end_time, &control->iterations);
    struct findings found = solved ? swj_mesh_pass(m, FINISH_STEP) : (struct findings){0};
    note_worst_cell(m, control);
    bool refused = m->network->strict && fallen_back(m), too_deep = found.deepest > MAX_DEPTH;
    if (!solved || refused || too_deep)
        return (struct attempt){false, too_deep, refused, RETRIED_SHARE};
    double turned = TURN_BY_MISS * found.error / (found.moved + NEGLIGIBLE);
    double error = clamp(turned, LEAST_ERROR_SHARE, MOST_ERROR_SHARE) * found.error /
                   tolerance_at(m->network, found.deepest);
    double gain = sqrt(AIMED_ERROR / (error + NEGLIGIBLE)), before_switch = swj_pumps_allow(m);
    if (error > 1 || before_switch < 1)
        return (struct attempt){
            .gain = dmin(error > 1 ? dmax(gain, LEAST_STEP_GAIN) : 1, before_switch)};
    m->deepest = found.deepest;
    return (struct attempt){true, .gain = gain};
}

static swj_status refuse_try(const struct mesh *m, struct attempt attempt,
                             struct step_control control) {
    size_t canal = control.canal == SIZE_MAX ? 0 : control.canal;
    if (attempt.refused) return swj_refuse_fallback(m);
    if (attempt.too_deep)
        return FAIL(SWJ_ERR_REGIME, "canal %zu: cell %zu, or one near it, gets deeper than %g",
                    canal, control.cell, MAX_DEPTH);
    return FAIL(SWJ_ERR_CONVERGENCE,
                "canal %zu: cell %zu does not allow a step of even %g s; see "
                "swj_network_set_tolerance and swj_network_set_time",
                canal, control.cell, m->dt);
}

/* A step that something else has cut short does not hold the next one back. */
swj_status swj_implicit_step(swj_network *network, double limit, bool evenly) {
    TRY(swj_implicit_prepare(network));
    struct mesh *m = network->mesh;
    struct step_control control = network->control;
    double dt = proposed_step(network), longest = MOST_STEP_GAIN * dt,
           time = network->conditions.time;
    for (int refusals = 0;; control.rejections++) {
        struct attempt attempt = try_step(m, end_of_step(network, dt, limit, evenly), &control);
        if (attempt.taken) {
            control.next_dt =
                dmin(attempt.gain * m->dt, dmin(longest, dmax(MOST_STEP_GAIN * m->dt, dt)));
            break;
        }
        longest = dt = attempt.gain * m->dt, refusals += attempt.refused;
        bool hopeless = refusals == STRICT_TRIES || dt < SHORTEST_STEP * crossing_time(network) ||
                        !clock_resolves(time, dt);
        swj_status status = hopeless ? refuse_try(m, attempt, control) : SWJ_OK;
        swj_mesh_read_water(m);
        TRY(status);
    }
    swj_note_stage(m, STAGE_SHARE);
    swj_mesh_commit(m);
    network->control = control, network->conditions.time = m->end_time, network->steps++;
    return SWJ_OK;
}
