/* The jet that leaves a weir or gate, and the tailwater that may or may not hold its hydraulic
 * jump.
 *
 * In a rectangle, with depths in units of the head H, a jet of depth y carries
 *
 *     q / sqrt(2 g H^3) = y sqrt(1 - y)
 *
 * The largest value, sqrt(4/27), is that of critical flow. */
#include "base/root.h"
#include "node/link.h"

/* No jet has a conjugate depth above 0.8 of its head. That one carries this share of the head's
 * critical discharge. */
#define DEEPEST_JUMP 0.8
#define DISCHARGE_OF_DEEPEST_JUMP 0.8049844718999243
/* Tailwater submerges a jet by degrees, until it stands this share above the conjugate depth. */
#define SUBMERGING 0.03

/* The conjugate depth of a jet, by Belanger's equation. */
static double conjugate_of(double jet) { return 0.5 * (sqrt(jet * (16 - 15 * jet)) - jet); }

/* From 1 where a jet with this share of the critical discharge sweeps its jump away, to 0 where it
 * is submerged. The cubic for its depth is solved trigonometrically, unless a bound settles the
 * case. */
static double swept_share(double of_critical, double tail) {
    if (tail * tail >= 2 * of_critical) return 0;
    if (tail <= conjugate_of(sqrt(4.0 / 27) * of_critical)) return 1;
    double third = (2.0 / 3) * asin(of_critical), jet = (1 - cos(third) + sqrt(3) * sin(third)) / 3;
    return clamp(1 - (tail / (conjugate_of(jet) + TINY) - 1) / SUBMERGING, 0, 1);
}

/* The thickest jet that can push a tailwater away. */
static double thickest_jet(double tail) {
    return (4 - tail + sqrt(dmax((4 - 5 * tail) * (4 + 3 * tail), 0))) / 8;
}

/* By the law alone, any tailwater above a gate's jet submerges it. But a jet that sweeps its
 * hydraulic jump away stays free. The tailwater counts as the rectangle that has its area and its
 * first moment. */
double swj_flow_against_jump(double g, const struct link_side *receiver, double drop,
                             double submerged, double free) {
    double depth = 2 * swj_shape_moment(receiver->shape, receiver->depth) / receiver->area;
    double head = depth + drop, tail = depth / head;
    if (tail >= DEEPEST_JUMP * (1 + SUBMERGING) || tail < NEGLIGIBLE) return submerged;
    double unit = receiver->area / tail * sqrt(2 * g * head), critical = unit * sqrt(4.0 / 27);
    double of_critical = dmin(free, DISCHARGE_OF_DEEPEST_JUMP * critical) / (critical + DBL_MIN);
    if (tail > 2.0 / 3) {
        double jet = thickest_jet(dmin(tail, DEEPEST_JUMP));
        free = dmin(free, unit * jet * sqrt(1 - jet));
    }
    return submerged + swept_share(of_critical, tail) * dmax(free - submerged, 0);
}

/* The jet spreads to the whole section and keeps its momentum, so the level over it lies under the
 * tailwater (L10). Where that has no root, the jet is about to sweep its jump away. */
double swj_regained_speed(double g, const struct link_side *receiver, double drop,
                          double submerged) {
    double depth = 2 * swj_shape_moment(receiver->shape, receiver->depth) / receiver->area;
    double speed = swj_speed_after_drop(g, drop, drop + depth).value;
    double share = dmin(submerged / (speed * receiver->area + TINY), 1),
           thrust = 2 * share * (1 - share) * depth;
    double rest = depth - thrust, square = rest * rest - 2 * thrust * drop;
    return sqrt(1 + (square > 0 ? 2 * thrust / (rest + sqrt(square)) : rest / (drop + TINY)));
}

struct jet {
    const struct curve *curve;
    double discharge, momentum;
};

/* The most that the half cell can take from a jet's momentum, beyond what it takes from the face's:
 * by friction, and by pushing less water down its slope. */
static double spent_in_half_cell(const struct curve *curve, struct face jet, struct face face) {
    const struct half_cell *half = &curve->half;
    double root_slope = discharge_of(jet) / (conveyance_at(&curve->shape, jet.h) + TINY);
    double fall = dmax(curve->canal.h - half->level, 0);
    return 0.5 * (jet.area + face.area) * half->drag * root_slope * root_slope +
           0.5 * (face.area - jet.area) * curve->g * fall;
}

static double momentum_lack(void *context, double h) {
    const struct jet *jet = context;
    struct face face = face_carrying(jet->curve, h, jet->discharge);
    if (face.u <= face.c) return jet->momentum;
    return unless_round_off(jet->momentum - swj_face_momentum(jet->curve, face), jet->momentum);
}

/* If friction spends a jet within the half cell, its hydraulic jump lies between the face and the
 * cell's centre, so the cell gets the tailwater. Given the jet, the cell would rise, submerge it,
 * fall and start again. A jet that is more than half spent is weakened toward the tailwater, so
 * that the force on the cell is continuous. */
struct face swj_jet_at_cell(const struct curve *curve, struct face jet, struct face face) {
    if (jet.h >= face.h) return face;
    double held = swj_face_momentum(curve, face), surplus = swj_face_momentum(curve, jet) - held;
    double left =
        2 * (surplus - (curve->has_source_terms ? spent_in_half_cell(curve, jet, face) : 0));
    if (left <= 0) return face;
    if (left >= surplus) return jet;
    struct jet weaker = {curve, discharge_of(jet), held + left};
    double h = swj_rising_root(momentum_lack, &weaker, jet.h, jet.h, LONG_STRIDE * jet.h);
    return face_carrying(curve, h, weaker.discharge);
}
