/* What the sweep's kernels, one per instruction set, work on. */
#ifndef SWJ_SWEEP_H
#define SWJ_SWEEP_H

#include "canal/canal.h"

/* The cells from first up to last. Face i is the left face of cell i, and both are at [i + shift]
 * in the scratch arrays. */
struct tile {
    const double *h, *u, *bed;
    double *next_h, *next_u;
    size_t cells, first, last, shift;
    size_t first_face, last_face; /* the faces that lie between two cells */
};

enum { MARGIN = 8, SCRATCH = TILE + 3 * MARGIN };

/* Arrays whose uses do not overlap in time share their place. */
struct scratch {
    _Alignas(64) double h_left[SCRATCH], h_right[SCRATCH], u_left[SCRATCH], u_right[SCRATCH];
    double tilt[SCRATCH], drop[SCRATCH], drag[SCRATCH];
    double mass[SCRATCH], momentum[SCRATCH];
    double step_left[SCRATCH], step_right[SCRATCH]; /* what a step in the bed adds on each side */
    union {
        struct {
            double celerity[SCRATCH], celerity_right[SCRATCH]; /* on each side of a face */
        };
        struct {
            double free_left[SCRATCH],
                free_right[SCRATCH]; /* the edges' velocities without friction */
        };
        struct {
            double free_u[SCRATCH], old_loss[SCRATCH]; /* see after_friction */
        };
    };
    double per_radius[SCRATCH], cube_root[SCRATCH], gained[SCRATCH];
};

struct tile_extremes {
    double speed;
    bool out_of_range; /* some depth or velocity is */
};

/* Writes the next state of a tile, whose ends' terms are in the scratch arrays. Unless the kernel
 * has one lane, the tile has at least two cells more than that. */
typedef struct tile_extremes sweep_kernel(const struct physics *physics, const struct tile *tile,
                                          struct scratch *scratch);
sweep_kernel swj_sweep_1, swj_sweep_2, swj_sweep_4, swj_sweep_8;

#endif
