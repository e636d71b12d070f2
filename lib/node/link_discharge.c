/* What a link passes between two given sides: the sum of its structures' laws, with the jet's
 * effect on the tailwater, and with the cap that lets no water gain head. */
#include "node/link.h"

/* A structure is starved once it lacks this share of its discharge, which is above solver noise. */
#define STARVED 1e-6

INLINE struct structure_kind kind_of(const struct structure *s) {
    return swj_structure_kind_of(s->given.kind);
}
INLINE bool lifts(const struct structure *s) { return kind_of(s).lifts; }

static struct control set_in_link(const struct end_link *link, const struct structure *s) {
    struct control set = swj_structure_as_set(link->canal, s, link->when);
    set.area[link->end] = link->outer.area, set.area[other_end(link->end)] = link->inner.area;
    return set;
}

/* One structure's discharge into the canal, with its slopes by the inner and the outer head. */
static struct two_slopes inflow_by_law(const struct end_link *link, const struct control *set,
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
static struct two_slopes falling_inflow(const struct end_link *link, const struct control *set,
                                        double tail) {
    double head = link->drop.head;
    if (link->drop.inward) return inflow_by_law(link, set, dmin(tail, head), head);
    return inflow_by_law(link, set, head, dmin(tail, head));
}

static struct two_slopes lifted_inflow(const struct end_link *link, const struct control *set) {
    return inflow_by_law(link, set, link->inner.head, link->outer.head);
}

/* The size of a gate's discharge with the pressure that it regains, from that without. It passes no
 * more than if it were free, or clear of the water. */
static double with_regain(const struct end_link *link, struct control set, double submerged) {
    double free = fabs(falling_inflow(link, &set, link->drop.apron).value);
    set.setting = VAST;
    double clear = fabs(falling_inflow(link, &set, link->drop.tail).value);
    return dmax(dmin(link->drop.regain * submerged, dmin(free, clear)), submerged);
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
                              .regain = 1,
                              .capped_share = 1};
}

/* What the weirs and gates pass into a canal, from their sums against the tailwater and as if it
 * were not there. The jet decides between the two. */
static double flow_of_jets(struct end_link *link, const struct link_side *receiver,
                           double submerged, double free) {
    struct head_drop *drop = &link->drop;
    double g = link->canal->conditions->g, fall = drop->head - drop->tail, regained = submerged;
    if (free <= submerged || fall <= 0) return submerged;
    EACH_STRUCTURE (s, link->canal, link->end) {
        if (!kind_of(s).regains) continue;
        struct control set = set_in_link(link, s);
        double own = fabs(falling_inflow(link, &set, drop->tail).value);
        if (drop->regain == 1) drop->regain = swj_regained_speed(g, receiver, fall, submerged);
        regained += with_regain(link, set, own) - own;
    }
    double flow = dmax(swj_flow_against_jump(g, receiver, fall, submerged, free), regained);
    if (flow > regained) drop->free_weight = dmin((flow - regained) / (free - regained + TINY), 1);
    return flow;
}

/* sign is 1 into the canal. */
double swj_link_discharge(struct end_link *link) {
    struct head_drop *drop = &link->drop;
    *drop = drop_between(&link->inner, &link->outer);
    const struct link_side *receiver = drop->inward ? &link->inner : &link->outer;
    double g = link->canal->conditions->g, fall = drop->head - drop->tail;
    double sign = drop->inward ? 1 : -1, submerged = 0, free = 0, in_barrels = 0;
    link->pumped = link->by_inner = link->by_outer = 0;
    EACH_STRUCTURE (s, link->canal, link->end) {
        struct control set = set_in_link(link, s);
        struct two_slopes q =
            lifts(s) ? lifted_inflow(link, &set) : falling_inflow(link, &set, drop->tail);
        link->by_inner += q.by_first, link->by_outer += q.by_second;
        if (lifts(s)) {
            link->pumped += q.value;
        } else if (!kind_of(s).jets) {
            in_barrels += sign * q.value;
        } else {
            submerged += sign * q.value;
            if (receiver->area > 0) free += sign * falling_inflow(link, &set, drop->apron).value;
        }
    }
    double jets = flow_of_jets(link, receiver, submerged, free), flow = jets + in_barrels;
    drop->jet_share = in_barrels > 0 ? jets / flow : 1;

    /* No water gains head (L4). What a pump lifts straight back does not cross the face. */
    double cap = receiver->area * swj_speed_after_drop(g, fall, fall + receiver->depth).value +
                 dmax(-sign * link->pumped, 0);
    drop->diverted = clamp(flow - cap, 0, receiver->diverted);
    cap += drop->diverted;
    if (receiver->area > 0 && cap < flow) drop->capped_share = cap / flow, flow = cap;
    link->by_gravity = sign * flow;
    return link->by_gravity + link->pumped;
}

double swj_link_jet_share(const struct end_link *link) {
    double falling = fabs(link->by_gravity), jets = link->drop.jet_share;
    if (link->pumped * link->by_gravity < 0) return falling > fabs(link->pumped) ? jets : 0;
    return jets * falling / (fabs(link->by_gravity + link->pumped) + DBL_MIN);
}

/* One structure's part of what swj_link_discharge has found, and how that passes. */
static struct passage passage_by_law(const struct end_link *link, const struct structure *s) {
    const struct head_drop *drop = &link->drop;
    struct control set = set_in_link(link, s);
    double inner = link->inner.head, outer = link->outer.head, q = 0;
    if (lifts(s)) {
        q = lifted_inflow(link, &set).value;
    } else {
        q = falling_inflow(link, &set, drop->tail).value, inner = outer = drop->head;
        if (kind_of(s).regains && drop->regain > 1)
            q = copysign(with_regain(link, set, fabs(q)), q);
        if (kind_of(s).jets)
            q += drop->free_weight * (falling_inflow(link, &set, drop->apron).value - q);
        q *= drop->capped_share;
    }
    bool upstream = link->end == SWJ_UPSTREAM;
    swj_structure_flow flow =
        swj_regime_of(&set, link->canal->conditions->g, upstream ? outer : inner,
                      upstream ? inner : outer, upstream ? q : -q);
    return (struct passage){q, flow, swj_pump_runs(link->canal, s, link->when)};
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

void swj_throttle_pumps(const struct end_link *link) {
    EACH_STRUCTURE (s, link->canal, link->end) {
        if (!s->throttled) continue;
        double level = swj_pump_watches_node(s, link->when) ? link->outer.level : link->inner.level;
        swj_throttle_pump(s, level - (s->stop_level - link->canal->end[link->end].bed));
    }
}
