/* The barrel of a culvert, or the opening under a bridge: a closed section, as a table against the
 * depth, and the backwater through it. Over its top, a depth is a pressure head. */
#ifndef SWJ_STRUCTURE_BARREL_H
#define SWJ_STRUCTURE_BARREL_H

#include "structure/law.h"

enum { BARREL_ROWS = 96 };

/* The constants of one inlet in Table A.1 of HDS-5. */
struct inlet {
    unsigned char chart, scale, form;
    bool is_mitered;
    double k, m, c, y;
};

struct barrel {
    double invert[2]; /* over the structure's crest, at the start of its axis and at its end */
    double length, rise;
    double area, centroid; /* when it is full */
    /* The shares of velocity heads that are lost. At a bridge, the entrance loss is one of what the
     * water gains; in a culvert, of all. */
    double entrance, exit;
    const struct inlet *inlet; /* or NULL */

    /* Rows are closest at the floor and the top, and the last is full. 1 / A^2 holds alpha, and
     * 1 / K^2 Manning's n. Both are linear between rows, and never rise. */
    double depth[BARREL_ROWS], per_area2[BARREL_ROWS], per_conveyance2[BARREL_ROWS];

    /* As given. The bridge's arrays lie behind this struct. */
    swj_culvert_design culvert;
    swj_bridge_opening bridge;
};

/* barrel.c */
void swj_space_barrel_rows(struct barrel *barrel);
/* Makes the specific energy of every discharge convex in the depth, so that it has one minimum. */
void swj_make_barrel_convex(struct barrel *barrel);
/* The discharge through the barrel, under inlet or outlet control, without its setting. */
double swj_barrel_discharge(const struct control *s, double g, double head, double tail);
/* What a law returns for such a discharge. Its slopes are only those of a square root. */
struct two_slopes swj_barrel_result(const struct control *s, double discharge, double head,
                                    double tail);

/* Both check what they are given, and return the lowest invert's elevation as the crest. */
swj_status swj_new_culvert(const swj_culvert_design *culvert, struct barrel **out,
                           swj_structure *structure);
swj_status swj_new_bridge(const swj_bridge_opening *bridge, struct barrel **out,
                          swj_structure *structure);

/* inlets.c. NULL if HDS-5 has no such inlet. */
const struct inlet *swj_find_inlet(int chart, int scale);
/* The headwater under inlet control (L7), where the discharge has this least specific energy. */
double swj_inlet_headwater(const struct barrel *barrel, double g, double discharge, double slope,
                           double least_energy);

#define BARREL_LENGTH_RANGE ((struct range){1e-6, 1e6})

#endif
