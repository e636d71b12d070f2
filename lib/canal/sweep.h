/* What the sweep's kernels, one per instruction set, have in common. */
#ifndef SWJ_SWEEP_H
#define SWJ_SWEEP_H

#include "canal/canal.h"

/* Writes the next state and the result of one tile, which has at least two cells more than the
 * kernel has lanes, unless that is one. Returns the largest new depth or velocity. */
typedef double sweep_kernel(swj_canal *canal, const struct physics *physics, size_t tile);
sweep_kernel swj_sweep_1, swj_sweep_2, swj_sweep_4, swj_sweep_8;

#endif
