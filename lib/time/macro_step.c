/* The stepping loop: planning a macro step, and taking its steps from tick to tick. */
#include "node/snapshot.h"
#include "time/step.h"

static struct step all_canals(swj_network *network) {
    double time = network->conditions.time;
    return (struct step){network, network->canals, network->canal_count, NULL, time, time, NULL};
}

swj_status swj_find_limits(swj_network *network) {
    struct step all = all_canals(network);
    if (network->conditions.limits_valid) return SWJ_OK;
    TRY(swj_courant_pass(&all, &network->limits));
    swj_limit_by_sides(network, &network->limits);
    network->conditions.limits_valid = true;
    return SWJ_OK;
}

static void shorten_span(struct macro_step *m) {
    double longest = m->span;
    m->span = swj_best_span(m->all.network, longest);
    if (m->span < longest) m->all.end_time = dmin(m->all.time + m->span, m->all.end_time);
}

/* The present speeds bound the span, and with that how far the series need to be followed. */
static swj_status plan_local_steps(swj_network *network, struct macro_step *m) {
    m->all.canals = network->order, m->all.local = network->local;
    for (size_t i = 0; i < network->canal_count; i++) {
        network->order[i] = network->canals[i];
        for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
            network->local[i].drives[end] = network->canals[i]->end[end].leads;
            network->local[i].summed[end] = false;
        }
    }
    network->conditions.limits_valid = false;
    TRY(swj_courant_pass(&m->all, &network->limits));
    shorten_span(m);
    if (network->limits.next_point < m->all.end_time) {
        swj_look_ahead(&m->all, &network->limits);
        shorten_span(m);
    }
    return SWJ_OK;
}

/* A step is the difference of two readings of the clock, which therefore cannot drift. */
swj_status swj_plan_macro_step(swj_network *network, double end_time, bool local,
                               struct macro_step *m) {
    double time = network->conditions.time;
    *m = (struct macro_step){all_canals(network), end_time - time,
                             .from_level = {network->canal_count}};
    m->all.end_time = end_time;
    if (local) return plan_local_steps(network, m);
    TRY(swj_find_limits(network));
    m->all.end_time =
        dmin(dmin(time + courant_step(network), network->limits.next_point), end_time);
    return SWJ_OK;
}

static double present_time(const struct macro_step *m) {
    if (m->tick == MACRO_TICKS) return m->all.end_time;
    return dmin(m->all.time + m->span * ((double)m->tick / MACRO_TICKS), m->all.end_time);
}

/* Takes the steps of these levels that end at the present tick. A step is taken when it ends, since
 * only then is its length sure. The finer ones go first: their nodes read the slower canals as they
 * were, and complete the sums of their faces. */
static swj_status end_steps(const struct macro_step *m, int finest, int coarsest) {
    for (int level = finest; level >= coarsest; level--) {
        struct step step = m->all;
        step.count = m->from_level[level] - m->from_level[level + 1];
        if (step.count == 0) continue;
        step.canals += m->from_level[level + 1];
        if (step.local) step.time = step.local[step.canals[0]->index].start;
        step.end_time = present_time(m);
        TRY(swj_take_step(&step));
    }
    return SWJ_OK;
}

/* With one level, the first tick is the last. If the canals that have come to a tick cannot go on,
 * as when a wave is about to enter a dry canal, the others cut their steps short there. */
static swj_status run_ticks(struct macro_step *m) {
    for (;;) {
        m->tick += ticks_of(m->finest);
        int coarsest = m->finest;
        while (coarsest > 0 && m->tick % ticks_of(coarsest - 1) == 0) coarsest--;
        TRY(end_steps(m, m->finest, coarsest));
        if (coarsest == 0) return SWJ_OK;

        struct step next = m->all;
        struct limits limits;
        next.count = m->from_level[coarsest], next.time = present_time(m);
        TRY(swj_courant_pass(&next, &limits));
        swj_look_ahead(&next, &limits);
        if (!swj_set_time_levels(m, &next, coarsest)) return end_steps(m, coarsest - 1, 0);
    }
}

/* One step commits only once nothing can fail. Several need a snapshot to go back to. */
swj_status swj_take_macro_step(struct macro_step *m) {
    swj_network *network = m->all.network;
    if (m->all.local) (void)swj_set_time_levels(m, &m->all, 0);
    size_t snapshots = m->finest > 0 ? network->canal_count : 0;
    for (size_t i = 0; i < snapshots; i++) swj_take_snapshot(network->canals[i]);
    swj_status status = run_ticks(m);
    for (size_t i = 0; status != SWJ_OK && i < snapshots; i++)
        swj_restore_snapshot(network->canals[i]);
    TRY(status);
    network->conditions.time = present_time(m);
    network->conditions.limits_valid = false;
    network->steps++;
    for (size_t i = 0; i < snapshots; i++)
        swj_average_since_snapshot(network->canals[i], network->conditions.time - m->all.time);
    return SWJ_OK;
}
