/* The relation between the faces of a junction whose discharges are known. */
#include "junction/steady.h"

#include "base/root.h"
#include "junction/mixing.h"
#include "riemann/section_wave.h"

/* Faces depend on each other only through velocity heads, so a few rounds mostly settle them. But a
 * wide face can dilute its own offer by more than it rises, so later rounds renew that at each try.
 */
enum { PLAIN_ROUNDS = 8, FOLLOWING_ROUNDS = 60 };

void swj_steady_put_face(const struct steady_junction *j, struct steady_branch *b, double h) {
    struct wetted wet = outline_at(b->shape, clamp(h, 0, VAST));
    b->face = steady_face_of(j->g, h, wet.area, wet.critical_width, b->discharge);
}

/* A stream, and the depth that it has. If that is over the node's, it falls freely. */
struct feeder {
    struct stream stream;
    double depth;
};

static struct feeder feeder_of(const struct steady_junction *j, const struct steady_branch *b,
                               double depth) {
    if (b->discharge < 0 && is_choked(b)) {
        double h = swj_critical_depth_near(b->shape, j->g, b->discharge, b->face.h);
        struct face jet = face_on(b->shape, j->g, h, 0);
        return (struct feeder){stream_through(jet.area, -jet.c, jet.c), jet.h};
    }
    struct stream stream = stream_behind(j->g, b->face, depth);
    double h = b->face.h - (b->face.c * b->face.c - stream.c * stream.c) / j->g;
    bool is_section = b->shape->from && !b->shape->to;
    if (j->for_host && is_section && h > 0 && h < b->face.h) {
        struct face low = face_on(b->shape, j->g, h, 0);
        double u = b->face.u + swj_section_wave(b->shape->from, j->g, h, b->face.h).rise;
        stream = stream_through(low.area, dmax(u, -low.c), low.c);
    }
    return (struct feeder){stream, h};
}

static void mixing_offers(struct steady_junction *j, double level) {
    struct mixing_port port[SWJ_MAX_BRANCHES];
    size_t count = j->plan->count;
    double inflow = 0, energy = 0;
    for (size_t k = 0; k < count; k++) port[k].ram = 0;
    for (size_t i = 0; i < count; i++) {
        double depth = level - j->branch[i].bed;
        struct feeder feeder = feeder_of(j, &j->branch[i], depth);
        double jet = feeder.depth;
        inflow += feeder.stream.discharge,
            energy += feeder.stream.discharge * feeder.stream.speed * feeder.stream.speed;
        port[i].face = j->branch[i].face, port[i].stream = feeder.stream, port[i].depth = depth;
        for (size_t k = 0; depth > 0 && depth < jet && k < count; k++)
            if (k != i)
                port[k].ram += feeder.stream.discharge *
                               ram_of(turn_between(j->plan, i, k), depth, jet, jet - depth, jet);
    }
    j->velocity_head = energy * per_inflow_of(inflow) * (0.5 / j->g);
    offer_to_ports(j->g, count, dmax(j->inflow, 0), j->plan->turn, 1, port);
    for (size_t k = 0; k < count; k++) j->branch[k].offer = (struct offer){.mixing = port[k].offer};
}

/* The weight of face i's h u^2 in the balance of face k. */
static double carried_weight(const struct steady_junction *j, size_t k, size_t i) {
    if (j->model == SWJ_TRIANGLE) return k > 0 ? j->plan->carried[k - 1][i] : 0;
    return j->model == SWJ_EQUAL_MOMENTUM && i == k;
}

void swj_steady_offers(struct steady_junction *j, double level) {
    size_t count = j->plan->count;
    if (j->model == SWJ_MIXING) {
        mixing_offers(j, level);
        return;
    }
    double sill = -VAST, inflow = dmax(j->inflow, 0), energy = 0;
    for (const struct steady_branch *b = j->branch; b < j->branch + count; b++) {
        sill = dmax(sill, b->bed), inflow += dmax(-b->discharge, 0);
        energy += dmax(-b->discharge, 0) * b->face.u * b->face.u;
    }
    double supplied = energy * per_inflow_of(inflow) * per_inflow_of(inflow) / j->g;
    for (size_t k = 0; k < count; k++) {
        struct offer *offer = &j->branch[k].offer;
        *offer =
            (struct offer){.mixing.intake.head = level - j->branch[k].bed, .supplied = supplied};
        offer->below_sill = sill - j->branch[k].bed, offer->carried = carried_weight(j, k, k);
        for (size_t i = 0; i < count; i++) {
            struct steady_face face = j->branch[i].face;
            if (i != k) offer->others += carried_weight(j, k, i) * face.h * face.u * face.u / j->g;
        }
    }
}

/* The momentum models compare the depths of still water that would press as hard. */
static struct relation momentum_relation(double g, const struct steady_branch *b) {
    struct offer offer = b->offer;
    double above = b->face.h - offer.below_sill, own = offer.carried * b->face.u / g;
    double square = above * fabs(above) + 2 * (own * b->face.h * b->face.u + offer.others);
    double still = sqrt(fabs(square)), per_still = 1 / (dmax(still, fabs(above)) + NEGLIGIBLE);
    double by_discharge = 2 * own * per_still / (b->face.width + NEGLIGIBLE);
    return relation_of(copysign(still, square) + offer.below_sill - offer.mixing.intake.head,
                       b->discharge, (fabs(above) - own * b->face.u) * per_still,
                       b->discharge > 0 ? by_discharge - offer.supplied : 0, 1);
}

static struct relation relation_at(const struct steady_junction *j, const struct steady_branch *b) {
    struct steady_face face = b->face;
    struct mixing_offer offer = b->offer.mixing;
    if (j->model == SWJ_MIXING) return mixing_relation(j->g, offer, face, b->discharge);
    if (j->model == SWJ_EQUAL_LEVEL)
        return relation_of(face.h - b->offer.mixing.intake.head, b->discharge, 1, 0, 1);
    if (j->model != SWJ_EQUAL_HEAD) return momentum_relation(j->g, b);
    double by_discharge = face.u / (j->g * face.area + TINY) - b->offer.supplied;
    return relation_of(face.h + face.u * face.u * (0.5 / j->g) - offer.intake.head, b->discharge,
                       1 - face.u * face.u / (face.c * face.c + TINY), by_discharge, 1);
}

/* The greater discharge whose velocity head equals that of a face and its losses. */
static double with_losses(const struct steady_junction *j, const struct steady_branch *b,
                          double discharge) {
    double losses = j->model == SWJ_MIXING ? b->offer.mixing.intake.detour + ENTRY_LOSS : 0;
    return discharge * sqrt(1 + losses);
}

/* Just above a bank, a deeper face can need less head. In a network it is then taken to need the
 * least, as in I2, so that there is one answer. Every depth at which the greatest losses would give
 * a minimum is tried, so the relation does not jump as another of them becomes the lowest. */
struct relation swj_steady_relation(const struct steady_junction *j,
                                    const struct steady_branch *b) {
    struct relation relation = relation_at(j, b);
    if (j->for_host || b->face.u <= 0 || j->model == SWJ_EQUAL_LEVEL) return relation;
    struct steady_branch deeper = *b;
    deeper.discharge = b->face.area * b->face.u;
    double lossy = with_losses(j, b, deeper.discharge), speed = lossy / b->face.area;
    double highest = b->face.h + speed * speed * (0.5 / j->g);
    for (double h = b->face.h;
         (h = swj_shape_next_critical(b->shape, j->g, lossy, (1 + SOLVER_NOISE) * h, highest)) <
         highest;) {
        swj_steady_put_face(j, &deeper, h);
        struct relation there = relation_at(j, &deeper);
        if (there.excess < relation.excess)
            relation =
                relation_of(there.excess, b->discharge, 0, there.by_discharge, there.by_node);
    }
    return relation;
}

struct follower {
    struct steady_junction *junction;
    struct steady_branch *branch;
    double level;
    bool renews; /* the offers, at each depth */
};

static double follower_excess(void *context, double h) {
    const struct follower *f = context;
    swj_steady_put_face(f->junction, f->branch, h);
    if (f->renews) swj_steady_offers(f->junction, f->level);
    return unless_round_off(swj_steady_relation(f->junction, f->branch).excess, fabs(h));
}

/* Its losses give a fast outlet the least need a little above critical depth. Of the two roots on
 * either side of that, a host gets the slower. */
static void follow_offer(struct follower follower, double excess) {
    const struct steady_junction *j = follower.junction;
    const struct steady_branch *b = follower.branch;
    double h = b->face.h, low = -VAST;
    if (j->for_host && b->discharge > 0) {
        double least = swj_shape_critical_depth(b->shape, j->g, with_losses(j, b, b->discharge));
        if (follower_excess(&follower, least) < 0) low = least;
    }
    (void)swj_rising_root(follower_excess, &follower, low, h, fabs(excess));
}

void swj_steady_follow(struct steady_junction *j, double level) {
    bool moved = true;
    for (int round = 0; moved && round < FOLLOWING_ROUNDS; round++) {
        swj_steady_offers(j, level);
        moved = false;
        for (struct steady_branch *b = j->branch; b < j->branch + j->plan->count; b++) {
            double excess = swj_steady_relation(j, b).excess;
            if (b->is_fixed || fabs(excess) <= 0.1 * ROUND_OFF * fabs(b->face.h)) continue;
            follow_offer((struct follower){j, b, level, round >= PLAIN_ROUNDS}, excess);
            moved = true;
        }
    }
}
