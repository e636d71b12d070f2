/* Pumps that are switched at two levels, in steps that are too long to follow them. */
#include "steady/profile.h"

/* A pump may have to stop for water that another one brings later. More stops are a cycle. */
enum { MOST_STOPS = 3 };

/* NOLINTBEGIN(bugprone-macro-parentheses): the names are declared here */
#define EACH_SWITCHED(canal, pump, m)                                                              \
    for (swj_canal **canal = (m)->network->canals;                                                 \
         canal < (m)->network->canals + (m)->reach_count; canal++)                                 \
        for (struct structure *pump = (*canal)->structures;                                        \
             pump && pump < (*canal)->structures + (*canal)->structure_count; pump++)              \
            if (pump->start_level != pump->stop_level)
/* NOLINTEND(bugprone-macro-parentheses) */

void swj_hold_pumps(const struct mesh *m) {
    EACH_SWITCHED (canal, pump, m) {
        pump->held_share = swj_pump_runs(*canal, pump, m->when);
        pump->held = true, pump->throttled = false, pump->stops = 0;
    }
}

bool swj_switch_held_pumps(const struct mesh *m) {
    bool again = false;
    swj_show_end_cells(m);
    EACH_SWITCHED (canal, pump, m) {
        bool running = pump->held_share > 0;
        if (pump->throttled || swj_pump_margin(*canal, pump, m->when, running, true) > 0) continue;
        pump->throttled = running, pump->held_share = 1, again = true;
    }
    return again;
}

swj_status swj_stop_throttled_pumps(const struct mesh *m, bool *stopped) {
    EACH_SWITCHED (canal, pump, m) {
        if (!pump->throttled) continue;
        if (++pump->stops == MOST_STOPS) return swj_refuse_cycle(*canal, pump);
        pump->throttled = false, pump->held_share = 0, *stopped = true;
    }
    return SWJ_OK;
}

swj_status swj_refuse_cycle(const swj_canal *canal, const struct structure *pump) {
    return FAIL(
        SWJ_ERR_REGIME,
        "no steady flow: canal %zu: structure %zu is a pump that keeps starting and stopping",
        canal->index, (size_t)(pump - canal->structures));
}
