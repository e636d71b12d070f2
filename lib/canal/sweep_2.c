/* The sweep on two lanes: SSE2 or NEON. */
#include "canal/sweep.h"

#if defined(SWJ_HAS_SSE2) || defined(SWJ_HAS_NEON)
#define SWJ_WIDTH 2
#include "canal/sweep_lanes.h"

LANES_TARGET struct tile_extremes swj_sweep_2(const struct physics *physics,
                                              const struct tile *tile, struct scratch *scratch) {
    return sweep_tile(physics, *tile, scratch);
}
#endif
