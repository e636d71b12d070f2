/* The balanced kernel's workspace: the cells of a batch in one row of slots, each range of cells
 * between its ghosts. Face j lies between slots j - 1 and j. Faces between the ghosts of two ranges
 * are computed too, and never read. */
#ifndef SWJ_CANAL_TILE_H
#define SWJ_CANAL_TILE_H

#include "canal/sweep.h"

/* A vector may run over the end. */
enum { SLOTS = TILE + 8 };

/* What a slot's canal is like. A flat one is a frictionless rectangle without lateral inflow. */
enum slot_kind { FLAT_SLOT, TRAPEZOID_SLOT, TABULATED_SLOT, NON_PRISMATIC_SLOT };

INLINE enum slot_kind slot_kind_of(const swj_canal *canal) {
    if (canal->tabulated) return canal->non_prismatic ? NON_PRISMATIC_SLOT : TABULATED_SLOT;
    return is_frictionless_rectangle(canal) ? FLAT_SLOT : TRAPEZOID_SLOT;
}

/* Arrays whose uses do not overlap in time share their place, so that the stack stays small. */
struct tile {
    /* Gathered. The face of a node has a slot without length. */
    _Alignas(64) double h[SLOTS], u[SLOTS], bed[SLOTS];
    double half[SLOTS], ratio[SLOTS];                                /* dx / 2, dt / dx */
    double drag[SLOTS];                                              /* canal_drag times dx */
    double kind[SLOTS], stored[SLOTS], top[SLOTS], top_slope[SLOTS]; /* stored: the area */
    double bottom[SLOTS];                                            /* if has_trapezoids */
    double moment[SLOTS], critical_width[SLOTS], change[SLOTS];      /* if tabulated */
    double skew[SLOTS];                                              /* if unequal; see cell_skew */
    double lateral[SLOTS];                                           /* along half the cell */

    /* Of each cell. Unlike stored, the area is 0 where it is dry. */
    double area[SLOTS], per_area[SLOTS], c[SLOTS];
    double critical_q[SLOTS]; /* A c */
    double froude[SLOTS];     /* with the sign of the velocity */
    double gap[SLOTS];        /* c^2 - u^2, unless that is negative */
    double safe_wave[SLOTS];  /* the largest, as a discharge, that leaves its faces plain */
    double q[SLOTS];          /* its discharge */
    double carried[SLOTS];    /* if has_lateral: the inflow that it carries to each face */
    double resistance[SLOTS]; /* the friction force over u^2 */
    double relief[SLOTS];     /* how friction falls as the area grows: d ln(K^2 / A) / d ln A */

    /* Of each face */
    double area_jump[SLOTS]; /* from 0 between like areas, to 1 where they differ by a fifth */
    double response[SLOTS];  /* of its discharge to a force, over that without friction */
    double withheld[SLOTS];  /* if withholds: what would pass beyond the giving cell's capacity */
    /* The discharge at which the cell on each side has felt the face's friction. */
    double friction_q_left[SLOTS], friction_q_right[SLOTS];
    /* If has_lateral. A face that takes its conveyance from one cell feels the friction of that
     * cell's discharge too. This is by how much that exceeds its own. */
    double offset[SLOTS];

    union {
        struct { /* gathered */
            double manning[SLOTS], perimeter[SLOTS], perimeter_slope[SLOTS];
        };
        struct { /* of each face: the means of its cells, and what is out of balance */
            double mean_u[SLOTS], mean_c[SLOTS], force[SLOTS];
        };
        struct { /* of each face, at first order */
            double first_mass[SLOTS], first_left[SLOTS], first_right[SLOTS];
        };
        struct { /* of each cell, after the step */
            double next_area[SLOTS], free_q[SLOTS], braking[SLOTS];
        };
    };
    union {
        struct { /* of each cell (see stiffness_of), and twice the mean conveyance of each face */
            double conveyance[SLOTS], stiffness[SLOTS], face_conveyance[SLOTS];
        };
        struct { /* of each face: the flux of water, and the forces on both cells */
            double mass[SLOTS], to_left[SLOTS], to_right[SLOTS];
        };
    };
    union {
        struct { /* of each face: the speeds of its waves, their discharges, and that between them
                  */
            double slow[SLOTS], fast[SLOTS], slow_wave[SLOTS], fast_wave[SLOTS], middle[SLOTS];
        };
        struct { /* of each cell, after the step */
            double next_h[SLOTS], free_u[SLOTS], next_u[SLOTS], speed[SLOTS], gained[SLOTS];
        };
    };
    union {
        double scratch[4][SLOTS]; /* from one loop to the next */
        struct {                  /* of each face; see find_middles */
            double drive[SLOTS], linear[SLOTS], root[SLOTS], quadratic[SLOTS];
        };
    };

    /* These tell whether any slot or face is so. They only let loops skip work that has no effect.
     */
    bool flat, has_side_slopes, has_trapezoids, tabulated, has_lateral, has_area_jumps,
        near_critical, withholds, unequal;
    double g, per_g;
    int order;
    size_t end;               /* cells lie in the slots from 2 up to this */
    size_t start[MAX_RANGES]; /* the slot of each range's first cell */
};

INLINE double *withheld_of(struct tile *t) {
    if (!t->withholds) memset(t->withheld, 0, sizeof t->withheld), t->withholds = true;
    return t->withheld;
}

/* sweep.c. Solves the faces of a gathered tile, on one lane. */
void swj_solve_faces(struct tile *tile);
/* Likewise reads rows into slots that are too few for a vector. */
void swj_read_rows(struct tile *tile, const swj_canal *canal, size_t place, size_t from, size_t to);

#endif
