/* What a link passes between two given sides: the sum of its structures' laws, with the jet's
 * effect on the tailwater, and with the cap that lets no water gain head. */
#include "node/link.h"

/* A structure is starved once it lacks this share of its discharge, which is above solver noise. */
#define STARVED 1e-6

INLINE bool lifts(const struct structure *s) { return swj_structure_kind_of(s->given.kind).lifts; }

/* One structure's discharge into the canal, with its slopes by the inner and the outer head. */
static struct two_slopes inflow_by_law(const struct end_link *link, const swj_structure *set,
                                       double inner, double outer) {
    double g = link->canal->conditions->g;
    if (link->end == SWJ_DOWNSTREAM) {
        struct two_slopes out = swj_structure_discharge(set, g, inner, outer);
        return (struct two_slopes){-out.value, -out.by_first, -out.by_second};
    }
    struct two_slopes in = swj_structure_discharge(set, g, outer, inner);
    return (struct two_slopes){in.value, in.by_second, in.by_first};
}

/* The same for water that falls through the link's drop, against this tailwater. */
static struct two_slopes falling_inflow(const struct end_link *link, const swj_structure *set,
                                        double tail) {
    double head = link->drop.head;
    if (link->drop.inward) return inflow_by_law(link, set, dmin(tail, head), head);
    return inflow_by_law(link, set, head, dmin(tail, head));
}

static struct two_slopes lifted_inflow(const struct end_link *link, const swj_structure *set) {
    return inflow_by_law(link, set, link->inner.head, link->outer.head);
}

/* Inflow is driven by the outer total head against the inner level, and outflow by the inner total
 * head against the outer level. If both differences are positive, the smaller is taken off the
 * larger. */
static struct head_drop drop_between(const struct link_side *inner, const struct link_side *outer) {
    double in = dmax(outer->head - inner->level, 0), out = dmax(inner->head - outer->level, 0);
    const struct link_side *receiver = in > out ? inner : outer;
    return (struct head_drop){.inward = in > out,
                              .head = in > out ? outer->head - out : inner->head,
                              .tail = in > out ? inner->level : outer->level + in,
                              .apron = receiver->level - receiver->depth,
                              .capped_share = 1};
}

/* Weirs and gates are summed twice: against the tailwater, and as if it were not there. The jet
 * decides between the two. sign is 1 into the canal. */
double swj_link_discharge(struct end_link *link) {
    struct head_drop *drop = &link->drop;
    *drop = drop_between(&link->inner, &link->outer);
    const struct link_side *receiver = drop->inward ? &link->inner : &link->outer;
    double g = link->canal->conditions->g, fall = drop->head - drop->tail;
    double sign = drop->inward ? 1 : -1, submerged = 0, free = 0;
    link->pumped = link->by_inner = link->by_outer = 0;
    EACH_STRUCTURE (s, link->canal, link->end) {
        swj_structure set = swj_structure_as_set(link->canal, s, link->when);
        struct two_slopes q =
            lifts(s) ? lifted_inflow(link, &set) : falling_inflow(link, &set, drop->tail);
        link->by_inner += q.by_first, link->by_outer += q.by_second;
        if (lifts(s)) {
            link->pumped += q.value;
        } else {
            submerged += sign * q.value;
            if (receiver->area > 0) free += sign * falling_inflow(link, &set, drop->apron).value;
        }
    }
    double flow = submerged;
    if (free > submerged && fall > 0)
        flow = swj_flow_against_jump(g, receiver, fall, submerged, free);
    if (flow > submerged) drop->free_weight = (flow - submerged) / (free - submerged);

    /* No water gains head (L4). What a pump lifts straight back does not cross the face. */
    double cap = receiver->area * swj_speed_after_drop(g, fall, fall + receiver->depth).value +
                 dmax(-sign * link->pumped, 0);
    drop->diverted = clamp(flow - cap, 0, receiver->diverted);
    cap += drop->diverted;
    if (receiver->area > 0 && cap < flow) drop->capped_share = cap / flow, flow = cap;
    link->by_gravity = sign * flow;
    return link->by_gravity + link->pumped;
}

double swj_link_gravity_share(const struct end_link *link) {
    if (link->pumped * link->by_gravity < 0) return fabs(link->by_gravity) > fabs(link->pumped);
    return fabs(link->by_gravity) / (fabs(link->by_gravity + link->pumped) + DBL_MIN);
}

/* One structure's part of what swj_link_discharge has found, and how that passes. */
static struct passage passage_by_law(const struct end_link *link, const struct structure *s) {
    swj_structure set = swj_structure_as_set(link->canal, s, link->when);
    bool running = swj_pump_runs(link->canal, s, link->when);
    if (lifts(s)) {
        double q = lifted_inflow(link, &set).value;
        return (struct passage){q, fabs(q) < fabs(set.setting) ? SWJ_STARVED_FLOW : SWJ_FREE_FLOW,
                                running};
    }
    const struct head_drop *drop = &link->drop;
    double q = falling_inflow(link, &set, drop->tail).value;
    q = drop->capped_share *
        (q + drop->free_weight * (falling_inflow(link, &set, drop->apron).value - q));
    bool submerged = fabs(q) < (1 - SOLVER_NOISE) * fabs(falling_inflow(link, &set, -VAST).value);
    return (struct passage){q, submerged ? SWJ_DROWNED_FLOW : SWJ_FREE_FLOW, running};
}

/* What the structures would pass in one direction, which is 1 into the canal and -1 out of it. */
static double asked_toward(const struct end_link *link, double sign) {
    double asked = dmax(sign * link->by_gravity, 0);
    EACH_STRUCTURE (s, link->canal, link->end)
        asked += lifts(s) ? dmax(sign * passage_by_law(link, s).discharge, 0) : 0;
    return asked;
}

/* Where a canal cannot deliver all that is asked, the structures that draw on it share the lack. */
struct passage swj_link_passage(const struct end_link *link, const struct structure *s,
                                double discharge) {
    struct passage passage = passage_by_law(link, s);
    double sign = link->by_gravity + link->pumped > 0 ? 1 : -1;
    if (sign * passage.discharge > 0) {
        double asked = asked_toward(link, sign);
        double given = dmax(sign * discharge + asked_toward(link, -sign), 0);
        passage.discharge = asked > 0 ? given * (passage.discharge / asked) : 0;
        if (given < (1 - STARVED) * asked) passage.flow = SWJ_STARVED_FLOW;
    }
    if (passage.discharge == 0) passage.flow = SWJ_NO_FLOW;
    passage.discharge = away_from(link->end) * passage.discharge + 0.0;
    return passage;
}

/* A throttled pump delivers its setting at this share of the gap between its two levels. */
#define THROTTLING_BAND 1e-4

void swj_throttle_pumps(const struct end_link *link) {
    EACH_STRUCTURE (s, link->canal, link->end) {
        if (!s->throttled) continue;
        double level = swj_pump_watches_node(s, link->when) ? link->outer.level : link->inner.level;
        double above = level - (s->stop_level - link->canal->end[link->end].bed);
        s->held_share = dmax(above / (THROTTLING_BAND * (s->start_level - s->stop_level)), 0);
    }
}
