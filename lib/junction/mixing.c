/* The mixing model, defined in docs/models.md. The node holds one level. Branches that feed it see
 * that level; a branch that it feeds gets a momentum balance, in which the incoming water counts
 * for less the more it has to turn. The level is the root of the mass balance.
 *
 * Both solves are Newton's with a bracket. A name in _slope is a derivative by the level. */
#include "base/bracket.h"
#include "junction/junction.h"
#include "riemann/half.h"

#define KAPPA 0.75     /* scales the angle of turn */
#define MU 0.5         /* the share of the Borda-Carnot loss that accelerating water is spared */
#define FILM 1e-4      /* a branch this much shallower than the node begins to count as dry */
#define TRICKLE 1e-200 /* an inflow that is too small to divide by */
#define BALANCED 1e-13

struct mixer_branch {
    struct spill spill;
    double c_node;       /* celerity of the node's depth over this bed */
    struct wave at_node; /* the wave from the canal's state to that depth */
    bool fed;
    double push, push_slope; /* feeding: its discharge times the speed that it brings */
    double c_slope;          /* fed: how its face follows the level, to start the next solve */
};

struct balance {
    double inflow, inflow_slope, outflow, outflow_slope;
};

double swj_mixing_turn(struct point from, struct point to) {
    return cos(KAPPA * atan2(fabs(cross(from, to)), -dot(from, to)));
}

/* Gives the branch its face and books its inflow, if it feeds the node. */
INLINE bool feeds(struct mixer_branch *b, struct flow canal, double width, struct flow *face,
                  struct balance *balance) {
    double c = b->c_node, q_slope = 0, speed, speed_slope;
    if (c <= b->spill.up_to) {
        *face = b->spill.face;
        bool slowed = c > face->c; /* a supercritical jet spreads over the node's depth */
        speed = slowed ? -face->u * face->c * face->c / (c * c) : -face->u;
        speed_slope = slowed ? -speed / (c * c) : 0;
    } else {
        if (canal.c == 0) return false;
        b->at_node = wave_to(c, canal.c);
        speed = -(canal.u + b->at_node.rise);
        if (speed <= 0) return false;
        *face = (struct flow){c, -speed};
        speed_slope = -0.5 / c * b->at_node.slope;
        q_slope = width * (speed - 0.5 * c * b->at_node.slope);
    }
    double q = -width * face->c * face->c * face->u;
    b->push = q * speed;
    b->push_slope = q_slope * speed + q * speed_slope;
    balance->inflow += q;
    balance->inflow_slope += q_slope;
    return true;
}

/* The speed carried into a branch may not exceed g / f'(d), or the solution would jump when the
 * branch turns from feeding to fed. That bound vanishes with the branch's depth, while a dry one
 * has the bound sqrt(g d); across the thinnest films the two are joined. */
INLINE double speed_cap(const struct mixer_branch *b, struct flow canal) {
    double c = b->c_node;
    if (canal.c == 0) return c;
    double cap = 2 * c / b->at_node.slope, film = FILM * c * c;
    return canal.c * canal.c < film ? greater(cap, c * (1 - canal.c * canal.c / film)) : cap;
}

/* Solves the momentum balance of a fed branch from face->c on, and books its outflow. */
INLINE void feed(struct mixer_branch *b, struct flow canal, double width, double carried,
                 double carried_slope, struct flow *face, struct balance *balance) {
    double c_node = b->c_node, forward = greater(carried, 0), top = c_node + 0.5 * forward;
    struct bracket bracket = bracket_between(0, top);
    double c = face->c > 0 && face->c < top ? face->c : c_node;
    double u = 0, du = 0, gain = 0, slope = 1;
    for (int i = 0; i < BRACKET_ITERATIONS; i++) {
        u = c, du = 1; /* critical, unless the canal holds it back */
        if (canal.c > 0) {
            struct wave wave = c == c_node ? b->at_node : wave_to(c, canal.c);
            if (canal.u + wave.rise < c) u = canal.u + wave.rise, du = wave.slope;
            if (u < 0) u = du = 0;
        }
        gain = greater(u - forward, 0);
        double value = (c - c_node) * (c + c_node) + u * (u - carried) - 0.5 * MU * gain * gain;
        slope = 2 * c + du * (2 * u - carried - MU * gain);
        double next = bracket_next(&bracket, c, value, slope);
        u = clamp(u + du * (next - c), 0, next);
        c = next;
        if (bracket_settled(&bracket, c)) break;
    }
    *face = (struct flow){c, u};
    double drive = 1 + (carried > 0 ? u - MU * gain : u) * carried_slope;
    b->c_slope = slope > 1e-9 * c ? drive / slope : 0;
    balance->outflow += width * c * c * u;
    balance->outflow_slope += width * c * (2 * u + c * du) * b->c_slope;
}

/* The faces for one level of the node, which has just risen by change. */
INLINE struct balance balance_at(const struct node *node, struct problem *problem,
                                 struct mixer_branch *branch, double level, double change) {
    struct balance balance = {0, 0, 0, 0};
    size_t count = node->count;
    for (size_t k = 0; k < count; k++) {
        struct mixer_branch *b = &branch[k];
        double depth = level - problem->bed[k], start = problem->face[k].c + b->c_slope * change;
        bool was_fed = b->fed;
        b->c_node = depth > THINNEST_DEPTH * 1e-10 ? sqrt(depth) : 0;
        b->push = b->push_slope = 0;
        b->fed = !feeds(b, problem->canal[k], node->width[k], &problem->face[k], &balance);
        if (b->fed) problem->face[k].c = was_fed ? start : 0;
    }
    double per_inflow = balance.inflow > TRICKLE ? 1 / balance.inflow : 0;
    for (size_t j = 0; j < count; j++) {
        struct mixer_branch *b = &branch[j];
        if (!b->fed) continue;
        double push = 0, push_slope = 0;
        for (size_t i = 0; i < count; i++) {
            push += node->turn[j * count + i] * branch[i].push;
            push_slope += node->turn[j * count + i] * branch[i].push_slope;
        }
        double carried = push * per_inflow, cap = speed_cap(b, problem->canal[j]);
        double carried_slope = (push_slope - carried * balance.inflow_slope) * per_inflow;
        if (carried > cap) { /* the slope of a fan's cap; a shock's is flatter */
            carried = cap;
            carried_slope = 0.5 * cap / (b->c_node * b->c_node) * (cap / b->c_node);
        }
        feed(b, problem->canal[j], node->width[j], carried, carried_slope, &problem->face[j],
             &balance);
    }
    return balance;
}

void swj_mixing_solve(const struct node *node, struct problem *problem) {
    struct mixer_branch branch[SWJ_MAX_BRANCHES];
    double top = 0, level = 0, admittance = 0, scale = 0;
    for (size_t k = 0; k < node->count; k++) {
        struct flow canal = problem->canal[k];
        branch[k].spill = spill_of(canal);
        branch[k].fed = false;
        branch[k].c_slope = 0;
        problem->face[k] = (struct flow){0, 0};
        if (branch[k].spill.face.c == 0) continue;
        double stop = stopping_celerity(canal), weight = node->width[k] * canal.c;
        top = greater(top, problem->bed[k] + stop * stop);
        level += weight * (problem->bed[k] + canal.c * (canal.c - canal.u)); /* for small waves */
        admittance += weight;
        scale += weight * canal.c * canal.c;
    }
    if (admittance == 0) return; /* nothing can flow into the node */

    top *= 1 + 4 * DBL_EPSILON;
    struct bracket bracket = bracket_between(0, top);
    double change = 0, excess = 0;
    level = clamp(level / admittance, 0, top);
    while (problem->iterations++ < BRACKET_ITERATIONS) {
        struct balance balance = balance_at(node, problem, branch, level, change);
        excess = fabs(balance.outflow - balance.inflow) / (scale + balance.inflow);
        if (excess <= BALANCED) break;
        double next = bracket_next(&bracket, level, balance.outflow - balance.inflow,
                                   balance.outflow_slope - balance.inflow_slope);
        if (bracket.last <= DBL_EPSILON * level) break;
        change = next - level;
        level = next;
    }
    problem->residual = excess;
}
