/* The structures at one end, side by side, as one link between the canal's face and the water
 * behind them. Elevations count from the bed of that end, and discharges run into the canal. */
#ifndef SWJ_NODE_LINK_H
#define SWJ_NODE_LINK_H

#include "canal/ends.h"
#include "node/structures.h"

/* The water on one side of a link. */
struct link_side {
    double level, head;
    double area, depth; /* of a canal's face. A lake, or the node of a junction, has area 0. */
    const struct shape *shape;
    double diverted; /* what leaves its node by other ways, and so need not cross that face */
};

INLINE struct link_side still_side(double level) {
    return (struct link_side){level, level, 0, 0, NULL, 0};
}

/* Water that runs toward a structure is stopped by it, so its level there is its total head. */
INLINE struct link_side side_of_face(const struct curve *curve, struct face face, double bed) {
    double toward = dmin(face.u, 0), head = bed + (face.h + toward * toward / (2 * curve->g));
    return (struct link_side){head, head, face.area, face.h, &curve->shape, 0};
}

/* The least depth at which a face is wet, and clear of free outflow by more than round-off. */
INLINE double just_above(const struct free_outflow *outflow, double scale) {
    return outflow->free_depth * (1 + 0.01 * ROUND_OFF) + 0.1 * ROUND_OFF * scale +
           2 * THINNEST_DEPTH;
}

/* How water falls through the structures of a link that do not lift it. */
struct head_drop {
    bool inward;
    double head;         /* of the side that gives */
    double tail, apron;  /* the receiving side's level, and that less its depth */
    double regain;       /* the factor by which regained pressure raises a gate's discharge */
    double jet_share;    /* of what falls, the part that can leave as a jet */
    double free_weight;  /* from 0 where the tailwater holds the jump, to 1 for a free jet */
    double capped_share; /* of the laws' discharge that the cap L4 lets pass */
    double diverted;     /* what passes above that cap, since it leaves the node by another way */
};

struct end_link {
    const swj_canal *canal;
    swj_end end;
    struct time_span when;
    struct link_side inner, outer;

    /* What swj_link_discharge has found */
    struct head_drop drop;
    double by_gravity, pumped;
    double by_inner, by_outer; /* the laws' slopes; they leave out jets and the cap on the head */

    /* What swj_link_solve needs, and has found */
    const struct curve *curve;
    struct free_outflow outflow;
    bool solved;
    struct face face;
    double discharge;         /* by the laws, or as much as the canal can deliver */
    double depth_by_head;     /* roughly the derivative of the face's depth by the outer head */
    double discharge_by_head; /* and that of the discharge */
};

/* link_discharge.c. What the laws pass between the link's two sides. */
double swj_link_discharge(struct end_link *link);
/* What one structure passes, if all together pass this discharge. */
struct passage swj_link_passage(const struct end_link *link, const struct structure *s,
                                double discharge);
/* The share of the discharge that keeps its head: what is not pumped, nor passes a barrel. */
double swj_link_jet_share(const struct end_link *link);

/* For the steady solver. Gives each throttled pump the share of its setting that the link's sides
 * ask for. */
void swj_throttle_pumps(const struct end_link *link);

/* link.c */
void swj_link_begin(struct end_link *link, const swj_canal *canal, swj_end end,
                    const struct curve *curve, struct time_span when);
/* Finds the face on the canal's curve at which the structures pass what the canal takes. */
void swj_link_solve(struct end_link *link, struct link_side outer);
/* Tells the structures of a solved link what they pass in the step under way. */
void swj_link_accept(const struct end_link *link, double discharge);

/* jet.c. What passes into a canal's face, between the laws' discharges with and without tailwater.
 */
double swj_flow_against_jump(double g, const struct link_side *receiver, double drop,
                             double submerged, double free);
/* The factor by which a submerged jet of this discharge flows faster for the pressure that it
 * regains. */
double swj_regained_speed(double g, const struct link_side *receiver, double drop,
                          double submerged);
/* What the canal is given of a jet, in place of the face that its curve has. */
struct face swj_jet_at_cell(const struct curve *curve, struct face jet, struct face face);

#endif
