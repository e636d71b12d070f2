/* A junction whose discharges are known: the relation between its faces, under each model. The
 * node's level is the head, or the depth of equal momentum, under the models that share those. */
#ifndef SWJ_JUNCTION_STEADY_H
#define SWJ_JUNCTION_STEADY_H

#include "junction/junction.h"
#include "junction/steady_lanes.h"

/* What the node offers to one face, from the other faces. */
struct offer {
    struct mixing_offer mixing; /* of which the other models use the head alone */
    double below_sill;          /* how far the face's bed lies under the highest */
    double carried;             /* the weight of its own h u^2 in the balance of momentum */
    double others;              /* the other faces' part of that balance, over g */
    double supplied;            /* the slope of the streams' velocity head by what they bring */
};

struct steady_branch {
    const struct shape *shape;
    double bed, discharge; /* over the node's datum, and away from the node */
    bool is_fixed;         /* its depth is given */
    struct steady_face face;
    struct offer offer;
};

struct steady_junction {
    const struct junction_plan *plan;
    swj_model model;
    double g, inflow;
    bool for_host;        /* the faces must be those of the Riemann solver, in any section */
    double velocity_head; /* of the streams, as the last offers of the mixing model found it */
    struct steady_branch branch[SWJ_MAX_BRANCHES];
};

/* Gives a branch the face of a depth. */
void swj_steady_put_face(const struct steady_junction *j, struct steady_branch *b, double h);
/* Renews all offers, from the present faces and a level. */
void swj_steady_offers(struct steady_junction *j, double level);
/* Of a branch's face, under its present offer. */
struct relation swj_steady_relation(const struct steady_junction *j, const struct steady_branch *b);
/* Gives the branches that are not fixed the faces that belong to a level, and renews the offers. */
void swj_steady_follow(struct steady_junction *j, double level);

INLINE bool is_choked(const struct steady_branch *b) {
    return b->discharge != 0 && fabs(b->discharge) >= (1 - SOLVER_NOISE) * b->face.area * b->face.c;
}

#endif
