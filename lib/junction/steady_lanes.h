/* The mixing model between faces whose discharges are known. Hosts, the implicit scheme and its
 * steady solver all use these formulas. */
#ifndef SWJ_JUNCTION_STEADY_LANES_H
#define SWJ_JUNCTION_STEADY_LANES_H

#include "junction/mixing_lanes.h"

/* Near critical flow a head hardly follows the depth. Newton's method takes it to do so by this. */
#define LEAST_RESPONSE 0.05

/* A face with a discharge away from the node. Where that would be supercritical, the velocity is
 * the critical one, so that the head rises with the depth. */
struct steady_face {
    lanes h, area, width, u, c; /* the width is the critical one */
};

LANEWISE struct steady_face steady_face_of(double g, lanes h, lanes area, lanes width,
                                           lanes discharge) {
    lanes c = celerity_of(g, area, width);
    return (struct steady_face){h, area, width, vclamp(discharge / (area + TINY), -c, c), c};
}

/* What the branch brings at the node's own depth. That lies lower than the face if other streams
 * run toward it, and a rarefaction leads from one to the other, as far as critical flow. So even an
 * outlet can have a stream. This is exact in a rectangle. */
LANEWISE struct stream stream_behind(double g, struct steady_face face, lanes depth) {
    lanes critical = (2.0 * face.c - face.u) * (1.0 / 3);
    lanes c2 = vmax(face.c * face.c - g * positive(face.h - depth), critical * critical),
          c = vsqrt(c2);
    return stream_through(face.width * c2 * (1 / g), face.u - 2.0 * (face.c - c), c);
}

/* What a node asks of a face, to first order. With changes dh of the face's depth and dn of the
 * node's level, and with the new discharge Q:
 *
 *     by_depth dh + by_discharge Q - by_node dn = target
 *
 * No slope is negative. `excess` is the head that the face has too much, with its present Q. */
struct relation {
    lanes excess, target, by_depth, by_discharge, by_node;
};

LANEWISE struct relation relation_of(lanes excess, lanes discharge, lanes by_depth,
                                     lanes by_discharge, lanes by_node) {
    by_discharge = positive(by_discharge);
    return (struct relation){excess, by_discharge * discharge - excess,
                             vmax(by_depth, splat(LEAST_RESPONSE)), by_discharge,
                             vmax(by_node, splat(LEAST_RESPONSE))};
}

struct mixing_offer {
    struct intake intake;
    lanes response; /* the slope of its head by the level, at which the streams slow down */
    lanes coupling; /* how that head falls as the face takes more, through the other faces */
};

/* One branch of a mixing junction. The first four members are given. */
struct mixing_port {
    struct steady_face face;
    struct stream stream;
    lanes depth, ram; /* the node's over its bed; the sum of M3 before it is weighted */
    struct mixing_offer offer;
};

/* M1 to M4. The turns lie a stride apart. The linear equations have no place for one face's effect
 * on the others, so what comes back from them counts as its own resistance: a slow stream lowers
 * their carried speed, and an outlet takes from what they would get. */
LANEWISE void offer_to_ports(double g, size_t count, lanes poured, const double *turn,
                             size_t stride, struct mixing_port *port) {
    lanes inflow = poured;
    UNROLLED for (size_t k = 0; k < count; k++) {
        inflow += port[k].stream.discharge;
        port[k].offer.coupling = splat(0);
    }
    lanes per_inflow = per_inflow_of(inflow);
    UNROLLED for (size_t k = 0; k < count; k++) {
        struct approach approach = {poured, splat(0), splat(0)};
        UNROLLED for (size_t i = 0; i < count; i++) {
            if (i == k) continue;
            approach =
                approach_with(approach, port[i].stream, load(turn + (k * count + i) * stride),
                              load(turn + (i * count + i) * stride));
        }
        struct intake intake =
            intake_of(g, port[k].depth, port[k].ram * per_inflow, approach, per_inflow);
        lanes lag = splat(0), u = positive(port[k].face.u), held = splat(0);
        UNROLLED for (size_t i = 0; i < count; i++) {
            if (i == k) continue;
            lag += lag_of(port[i].stream, intake.c, per_inflow);
            held += only(below(port[i].stream.froude2, splat(1 - SOLVER_NOISE)),
                         port[i].stream.discharge);
        }
        intake.c -= lag, port[k].offer.intake = intake;
        lanes speed2 = intake.carried * intake.carried;
        lanes slowing = held * intake.per_supply * intake.carried * vmin(intake.carried, u) /
                        (intake.c * intake.c + TINY);
        mask critical = below((1 - SOLVER_NOISE) * g * port[k].depth, speed2);
        port[k].offer.response =
            vmax(pick(critical, splat(1.5), 1.0 - slowing), splat(LEAST_RESPONSE));
        if (count == 2) continue;
        lanes pull = as_share(port[k].face.area * u * per_inflow) * u * per_inflow /
                     (g * port[k].offer.response);
        UNROLLED for (size_t i = 0; i < count; i++) {
            if (i == k) continue;
            lanes kept = port[i].stream.speed * kept_in_turn(load(turn + (k * count + i) * stride));
            port[i].offer.coupling += pull * pick(is_positive(port[i].face.u), intake.carried,
                                                  2.0 * positive(intake.carried - kept));
        }
    }
}

/* M5, or the head on offer for a face that gives. The streams are taken to bring what this face
 * takes more, which is exact for two branches. */
LANEWISE struct relation mixing_relation(double g, struct mixing_offer offer,
                                         struct steady_face face, lanes discharge) {
    struct intake intake = offer.intake;
    lanes u = positive(face.u), per_area = 1.0 / (face.area + TINY);
    struct outlet deeper = {face.h, face.area, face.width, u, -u * face.width * per_area};
    struct outlet faster = {face.h, face.area, splat(0), u, per_area};
    struct energy needed = shortfall_of(g, intake, deeper, face.c);
    lanes by_discharge = only(is_positive(u), shortfall_of(g, intake, faster, face.c).slope - g) -
                         u * intake.carried * intake.per_supply;
    return relation_of(needed.value * (1 / g), discharge, needed.slope * (1 / g),
                       positive(by_discharge * (1 / g)) + offer.coupling, offer.response);
}

#endif
