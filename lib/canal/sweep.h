/* The sweep writes the next state of cells, with one of two kernels for each instruction set.
 *
 * The balanced kernel takes any canal, and packs short ones side by side so that its vectors span
 * them. The flat kernel takes frictionless rectangles on a level bed, without lateral inflow, and
 * is several times as fast. */
#ifndef SWJ_CANAL_SWEEP_H
#define SWJ_CANAL_SWEEP_H

#include "canal/ghosts.h"

/* The cells of a canal from first up to last. first is a multiple of BLOCK_CELLS. */
struct cell_range {
    swj_canal *canal;
    size_t first, last;
};

/* What an end's face does to the end cell, away from the end; see struct tile. */
struct end_flux {
    double mass, force, friction_q, withheld, response;
};

/* Ranges that fit one tile together, with their ghosts. */
enum { TILE = BLOCK_CELLS + 4, MAX_RANGES = TILE / 3 };

struct cell_batch {
    struct time_span when; /* over which lateral series are read */
    double dt;
    size_t count, slots;
    struct cell_range range[MAX_RANGES];
    struct end_flux blend[MAX_RANGES][2]; /* at those of their ends that are blended */
};

/* The flat kernel works in place on one range. Face i is the left face of cell i, and both are at
 * [i + MARGIN - first] in these arrays, which arrive with the terms of the canal's ends. */
enum { FLAT_RANGE = 2 * BLOCK_CELLS, MARGIN = 8, FLAT_ROOM = FLAT_RANGE + 3 * MARGIN };

struct flat_scratch {
    _Alignas(64) double mass[FLAT_ROOM], momentum[FLAT_ROOM];
    double h_left[FLAT_ROOM], h_right[FLAT_ROOM], u_left[FLAT_ROOM], u_right[FLAT_ROOM];
    double celerity[FLAT_ROOM], celerity_right[FLAT_ROOM]; /* on each side of a face */
};

/* Both leave their findings in the canal's blocks, and return whether all cells stay in range.
 * Unless the flat kernel has one lane, its range has at least two cells more than that. */
typedef bool balanced_kernel(const struct cell_batch *batch);
typedef bool flat_kernel(struct cell_range range, double dt, struct flat_scratch *scratch);
balanced_kernel swj_balanced_1, swj_balanced_2, swj_balanced_4, swj_balanced_8;
flat_kernel swj_flat_1, swj_flat_2, swj_flat_4, swj_flat_8;

/* sweep.c. A sweep begins with an empty batch, takes any number of canals, and must be finished.
 * The nodes have given their faces. first and last count blocks. */
INLINE void sweep_begin(struct cell_batch *batch, struct time_span when, double dt) {
    batch->when = when, batch->dt = dt, batch->count = batch->slots = 0;
}
swj_status swj_sweep_canal(struct cell_batch *batch, swj_canal *canal, size_t first, size_t last);
swj_status swj_sweep_finish(struct cell_batch *batch);

/* Whether this canal is for the flat kernel wherever its bed is level. */
INLINE bool is_frictionless_rectangle(const swj_canal *canal) {
    return canal->friction == 0 && canal->top_slope == 0 && !canal->tabulated &&
           series_is_zero(&canal->lateral) && !is_irregular(canal);
}

/* The flux of momentum in the end cell, which has this area, less that through a face on an exact
 * curve. */
INLINE double exact_force(const swj_canal *canal, swj_end end, double area) {
    size_t i = cell_from(canal, end, 0);
    struct shape shape = cell_shape(canal, i);
    double u = canal->state.u[i], moment = swj_shape_moment(&shape, canal->state.h[i]);
    return (area * u * u + canal->conditions->g * moment) - canal->work.face[end].momentum;
}

#endif
