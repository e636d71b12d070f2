/* Stepping as users call it: one step, or a run to a time. */
#include "network/network.h"

/* A run that needs more steps than this would look like a hang. */
#define MAX_STEPS 1e10

static swj_status at_time(const swj_network *network, swj_status status) {
    if (status != SWJ_OK) swj_locate_error("at time %.15g: ", network->conditions.time);
    return status;
}

static double stable_step(const swj_network *network) {
    return dmin(courant_step(network), network->limits.next_point - network->conditions.time);
}

static size_t limiting_cell(const struct limits *limits) {
    size_t cell = limits->cell;
    if (cell == INNER_CELL) (void)swj_canal_fastest_cell(limits->canal, &cell);
    return cell;
}

static swj_status refuse_step(const swj_network *network, const char *reason) {
    const struct limits *limits = &network->limits;
    return FAIL(SWJ_ERR_CONVERGENCE, "canal %zu: cell %zu limits the step to %g s, %s",
                limits->canal->index, limiting_cell(limits), courant_step(network), reason);
}

/* Takes a macro step that has been planned, if the clock can follow it. */
static swj_status take_planned(struct macro_step *m) {
    if (!clock_resolves(m->all.time, courant_step(m->all.network)))
        return refuse_step(m->all.network,
                           "which the clock cannot resolve; see swj_network_set_time");
    return swj_take_macro_step(m);
}

/* A max_dt of at least the stable step is ignored, so that its rounding cannot change the end time.
 */
static swj_status common_step(swj_network *network, double max_dt) {
    struct macro_step m;
    TRY(swj_find_limits(network));
    double limit = max_dt < stable_step(network) ? network->conditions.time + max_dt : INFINITY;
    TRY(swj_plan_macro_step(network, limit, false, &m));
    REQUIRE(m.all.end_time <= MAX_TIME,
            "max_dt = %g: nothing limits the step before the last time, %g s", max_dt, MAX_TIME);
    return take_planned(&m);
}

/* A network without canals has nothing to solve, and the explicit scheme keeps its clock. */
static bool steps_implicitly(const swj_network *network) {
    return network->conditions.implicit && network->canal_count > 0;
}

static double implicit_step_length(const swj_network *network) {
    return swj_implicit_step_end(network, MAX_TIME, false) - network->conditions.time;
}

static swj_status implicit_step(swj_network *network, double max_dt) {
    TRY(swj_implicit_prepare(network));
    double time = network->conditions.time;
    REQUIRE(time < MAX_TIME, "max_dt = %g: the clock is at the last time, %g s", max_dt, MAX_TIME);
    bool limited = max_dt < implicit_step_length(network);
    return swj_implicit_step(network, limited ? time + max_dt : MAX_TIME, false);
}

swj_status swj_network_step(swj_network *network, double max_dt) {
    REQUIRE_POINTER(network);
    REQUIRE(within(max_dt, (struct range){0, INFINITY}) && max_dt > 0,
            "max_dt = %g is not positive", max_dt);
    double time = network->conditions.time;
    REQUIRE(time + max_dt > time, "max_dt = %g is too short for the clock at time %.15g", max_dt,
            time);
    return at_time(network,
                   (steps_implicitly(network) ? implicit_step : common_step)(network, max_dt));
}

static swj_status implicit_step_of_run(swj_network *network, double end_time) {
    TRY(swj_implicit_prepare(network));
    double longest = swj_implicit_longest_step(network);
    if ((end_time - network->conditions.time) / longest > MAX_STEPS && !network->progress)
        return FAIL(SWJ_ERR_CONVERGENCE,
                    "the shortest cell limits the step to %g s, so that end_time is more than 1e10 "
                    "steps away",
                    longest);
    return swj_implicit_step(network, end_time, true);
}

static swj_status step_of_run(swj_network *network, double end_time) {
    if (steps_implicitly(network)) return implicit_step_of_run(network, end_time);
    struct macro_step m;
    TRY(swj_plan_macro_step(network, end_time, network->conditions.local_steps && !network->pieces,
                            &m));
    if ((end_time - m.all.time) / courant_step(network) > MAX_STEPS && !network->progress)
        return refuse_step(network, "so that end_time is more than 1e10 steps away");
    return take_planned(&m);
}

swj_status swj_network_advance(swj_network *network, double end_time) {
    REQUIRE_POINTER(network);
    const double *time = &network->conditions.time;
    REQUIRE_WITHIN(end_time, ((struct range){*time, MAX_TIME}), "end_time");
    while (*time < end_time) {
        TRY(at_time(network, step_of_run(network, end_time)));
        if (network->progress && network->progress(network->progress_context, *time, end_time))
            return at_time(network, FAIL(SWJ_STOPPED, "the progress function ended the run"));
    }
    return SWJ_OK;
}

swj_status swj_network_stable_step(swj_network *network, double *dt) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(dt);
    bool implicit = steps_implicitly(network);
    TRY(at_time(network, (implicit ? swj_implicit_prepare : swj_find_limits)(network)));
    *dt = (implicit ? implicit_step_length : stable_step)(network);
    return SWJ_OK;
}

swj_status swj_network_limiting_cell(swj_network *network, swj_canal **canal, size_t *cell) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(cell);
    if (steps_implicitly(network)) {
        TRY(at_time(network, swj_implicit_prepare(network)));
        *canal = swj_network_canal(network, network->control.canal);
        *cell = *canal ? network->control.cell : 0;
        return SWJ_OK;
    }
    TRY(at_time(network, swj_find_limits(network)));
    *canal = network->limits.canal;
    *cell = *canal ? limiting_cell(&network->limits) : 0;
    return SWJ_OK;
}
