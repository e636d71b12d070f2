/* What the files of the mixing model share. */
#ifndef SWJ_JUNCTION_MIXING_H
#define SWJ_JUNCTION_MIXING_H

#include "junction/junction.h"
#include "junction/mixing_lanes.h"

/* A branch during a solve. A jet is a branch in free outflow: the node is too low to hold it back.
 */
struct mixer_branch {
    struct free_outflow outflow;
    bool provisional;     /* the outflow is only some face that lies above the real one */
    struct stream jet;    /* the free outflow, at the depth up to which it holds */
    double spent_at;      /* a depth of the node from which on it is known to bring nothing */
    struct on_curve node; /* its latest face at the node's own depth */
    struct stream stream;
    double head;    /* that the node last offered it */
    double h_slope; /* how its face followed that head, to start the next solve; 0 if it feeds */
};

INLINE double turn_between(const struct junction_plan *plan, size_t from, size_t to) {
    return plan->turn[to * plan->count + from];
}

INLINE double least_turn_of(const struct junction_plan *plan, size_t from) {
    return turn_between(plan, from, from);
}

/* Where to look for the level. */
struct level_search {
    double level; /* the answer for linear waves */
    double top;   /* no branch gives water from here on */
    double scale; /* of the discharges */
};

/* mixing_start.c */
struct level_search swj_mixing_begin(size_t count, struct junction_problem *problem,
                                     struct mixer_branch *branch);
void swj_mixing_find_outflow(struct mixer_branch *b, const struct curve *curve);

/* mixing_face.c. Replaces a branch's last face by that for the head on offer, and returns the
 * derivative of its discharge by that head. */
double swj_mixing_face(struct mixer_branch *b, const struct curve *curve,
                       const struct intake *intake, struct face *face);

/* One jet's part of the ram (M3), in a node of this depth. Its spare head turns into pressure ahead
 * of it as the node fills and confines it, but never into more than a hydraulic jump would give. So
 * the head on offer rises with the level. */
INLINE double ram_of(double turn, double depth, double jet_depth, double spare, double free_depth) {
    double confined = dmin(0.5 * depth / jet_depth, 1);
    return clamp((1 - turn) * confined * confined * spare, 0, free_depth - depth);
}

/* mixing_jets.c. The ram (M3): the head that jets add to what the node offers to a branch. */
double swj_jet_ram(const struct junction_plan *plan, const struct junction_problem *problem,
                   const struct mixer_branch *branch, size_t to, double per_inflow);
/* Makes the faces of a solved node supercritical where jets sweep their hydraulic jumps away. */
void swj_sweep_jumps(const struct junction_plan *plan, struct junction_problem *problem,
                     const struct mixer_branch *branch, double nodal_inflow);

#endif
