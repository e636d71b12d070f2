/* The laws of structures. Each gives a discharge, and its two slopes, from the heads on both sides.
 * They know no canals. docs/structures.md has the equations, L1 to L10. */
#ifndef SWJ_STRUCTURE_LAW_H
#define SWJ_STRUCTURE_LAW_H

#include "base/error.h"

/* The thickness of a gate's jet, over its opening. This is the classical value for a sharp lip. */
#define GATE_CONTRACTION 0.61

/* A pump tapers off over this depth above its crest, in m, so that it cannot chatter there. */
#define TAPER 0.01

/* A quantity, and its partial derivatives by the two heads that it was given, in their order. */
struct two_slopes {
    double value, by_first, by_second;
};

/* A broken line. One allocation, at x, holds both arrays. */
struct broken_line {
    double *x, *y;
    size_t count;
};

/* A structure as its law sees it, at one time. */
struct control {
    swj_structure_kind kind;
    int one_way;
    double crest; /* it counts from the same datum as the heads */
    double width, coefficient, setting;
    const struct broken_line *line; /* a crest line or a pump's curve; or NULL */
    double elevation;               /* of the crest */
    const struct barrel *barrel;    /* of a culvert or a bridge */
    double from, to;                /* the part of its width that counts, from 0 to 1 */
    /* The areas of the flow toward it and away from it, along its axis; 0 for still water. */
    double area[2];
    bool backward; /* the law's water runs against the axis */
};

/* The discharge from the side with the head to that with the tailwater. A law must be finite and
 * continuous for any head and any lower tailwater, down to -VAST. It must not fall with the head,
 * nor rise with the tailwater. Nothing passes while the head is under the crest, or, unless the
 * kind lifts, while there is no drop. */
typedef struct two_slopes structure_law(const struct control *s, double g, double head,
                                        double tail);

struct structure_kind {
    structure_law *law;   /* NULL for a value that is no swj_structure_kind */
    struct range setting; /* it includes 0 */
    /* It moves water by its own power, in the direction of its setting's sign, and has no width.
     * Any other lets water fall from the higher head. */
    bool lifts;
    bool opens;   /* more passes as its setting rises */
    bool jets;    /* the water keeps its head, and can sweep a hydraulic jump away */
    bool regains; /* its submerged jet regains pressure in the canal behind it */
};

/* law.c */
struct structure_kind swj_structure_kind_of(swj_structure_kind kind);
/* The discharge along the axis, from the heads at the axis' start and at its end. */
struct two_slopes swj_structure_discharge(const struct control *s, double g, double first,
                                          double second);

/* One file each. */
structure_law swj_weir_law, swj_gate_law, swj_pump_law, swj_culvert_law, swj_bridge_law;
/* uneven_weir.c. The weir's law for the part of a crest line that counts. */
structure_law swj_uneven_weir_law;

/* orifice.c. The drop under which the speed is rounded (L3). */
double swj_rounded_drop(double head);
/* The speed that water gains in a drop, with slopes by the drop and by the head (L3). */
struct two_slopes swj_speed_after_drop(double g, double drop, double head);
/* The discharge of a jet of some thickness, with the head h1 and the tailwater h2 over the crest
 * (L1). */
struct two_slopes swj_jet_discharge(const struct control *s, double g, struct two_slopes thickness,
                                    double h1, double h2);

#endif
