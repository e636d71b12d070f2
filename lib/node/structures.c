/* Structures in time: their settings, the switches of pumps, and what they have passed. */
#include "node/node.h"
#include "node/side.h"

/* A throttled pump delivers its setting at this share of the gap between its two levels. */
#define THROTTLING_BAND 1e-4

void swj_free_structure(struct structure *s) {
    free(s->setting.times), free(s->side), free(s->line.x), free(s->barrel);
}

/* For a pump that reverses within a trial, inflow is paired with the highest outer level, and
 * outflow with the lowest. */
static double setting_over(const struct structure *s, struct time_span when) {
    if (!reads_extreme(when)) return series_over(&s->setting, when);
    struct structure_kind kind = swj_structure_kind_of(s->given.kind);
    double high = series_over(&s->setting, (struct time_span){when.time, when.dt, HIGHEST});
    double low = series_over(&s->setting, (struct time_span){when.time, when.dt, LOWEST});
    if (!kind.lifts) return kind.opens ? high : low;
    if (high > 0 && low < 0)
        return (s->end == SWJ_UPSTREAM) == (when.reading == HIGHEST) ? high : low;
    return high > 0 ? high : low;
}

static double end_cell_level(const swj_canal *canal, swj_end end, bool next) {
    size_t cell = cell_from(canal, end, 0);
    return canal->bed[cell] + (next ? canal->work.next_h : canal->state.h)[cell];
}

/* At a junction, the lowest end cell of the open ports; or of the others, if none is open. */
static double level_beyond(const swj_canal *canal, swj_end end, struct time_span when, bool next) {
    const struct canal_end *e = &canal->end[end];
    if (!next && !reads_extreme(when)) when = step_from(when.time, 0);
    if (!e->junction) return e->kind == SWJ_FREE_OVERFALL ? -VAST : series_over(&e->value, when);
    double level = DBL_MAX;
    for (size_t k = 0; k < e->junction->count; k++) {
        swj_port port = e->junction->ports[k];
        if (e->junction->plan.count > 0 ? !port_end(port)->has_structures : port_end(port) != e)
            level = dmin(level, end_cell_level(port.canal, port.end, next));
    }
    return level;
}

bool swj_pump_watches_node(const struct structure *pump, struct time_span when) {
    double inflow = (pump->end == SWJ_UPSTREAM ? 1 : -1) * setting_over(pump, when);
    return (inflow > 0) == (pump->start_level > pump->stop_level);
}

/* It watches cells and lakes, and not the face that it draws down itself, so that starting cannot
 * stop it. */
double swj_pump_margin(const swj_canal *canal, const struct structure *pump, struct time_span when,
                       bool running, bool next) {
    if (pump->start_level == pump->stop_level || setting_over(pump, when) == 0) return VAST;
    bool beyond = swj_pump_watches_node(pump, when);
    double level = pump->side ? swj_side_level(canal, pump->side, beyond, next)
                   : beyond   ? level_beyond(canal, (swj_end)pump->end, when, next)
                              : end_cell_level(canal, (swj_end)pump->end, next);
    double above = level - (running ? pump->stop_level : pump->start_level);
    return running == (pump->start_level > pump->stop_level) ? above : -above;
}

bool swj_pump_runs(const swj_canal *canal, const struct structure *pump, struct time_span when) {
    if (pump->start_level == pump->stop_level) return true;
    bool running = pump->state.last.running;
    return running == (swj_pump_margin(canal, pump, when, running, false) > 0);
}

void swj_throttle_pump(struct structure *pump, double over_stop) {
    double band = THROTTLING_BAND * (pump->start_level - pump->stop_level);
    pump->held_share = dmax(over_stop / band, 0);
}

struct control swj_structure_as_set(const swj_canal *canal, const struct structure *s,
                                    struct time_span when) {
    const swj_structure *given = &s->given;
    double share = s->held ? s->held_share : swj_pump_runs(canal, s, when);
    return (struct control){given->kind,
                            given->one_way,
                            given->crest - structure_datum(canal, s),
                            given->width,
                            given->coefficient,
                            setting_over(s, when) * share,
                            s->line.count ? &s->line : NULL,
                            given->crest,
                            s->barrel,
                            .to = 1};
}

/* A pump starves by its taper, and is held back by its curve. */
swj_structure_flow swj_regime_of(const struct control *set, double g, double first, double second,
                                 double discharge) {
    struct control unhindered = *set;
    double size = fabs(discharge) * (1 + SOLVER_NOISE);
    if (swj_structure_kind_of(set->kind).lifts) {
        unhindered.crest = -VAST;
        if (size < fabs(swj_structure_discharge(&unhindered, g, first, second).value))
            return SWJ_STARVED_FLOW;
        return size < fabs(set->setting) * (set->to - set->from) ? SWJ_DROWNED_FLOW : SWJ_FREE_FLOW;
    }
    *(discharge > 0 ? &second : &first) = -VAST;
    unhindered.area[discharge > 0] = 0;
    return size < fabs(swj_structure_discharge(&unhindered, g, first, second).value)
               ? SWJ_DROWNED_FLOW
               : SWJ_FREE_FLOW;
}

void swj_forecast_structures(swj_port node, double time, struct forecast *forecast) {
    for (size_t k = 0; k < port_count(node); k++)
        EACH_STRUCTURE (s, port_of(node, k).canal, port_of(node, k).end)
            add_to_forecast(forecast, series_segment(&s->setting, time));
}

void swj_commit_structures(swj_port node, double dt) {
    for (size_t k = 0; k < port_count(node); k++)
        EACH_STRUCTURE (s, port_of(node, k).canal, port_of(node, k).end) {
            s->state.last = s->pending;
            sum_add(&s->state.volume, dt * s->pending.discharge);
        }
}
