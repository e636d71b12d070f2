/* The sweep on four lanes: AVX2. */
#include "canal/sweep.h"

#if defined(SWJ_HAS_AVX)
#define SWJ_WIDTH 4
#include "canal/sweep_lanes.h"

LANES_TARGET struct tile_extremes swj_sweep_4(const struct physics *physics,
                                              const struct tile *tile, struct scratch *scratch) {
    return sweep_tile(physics, *tile, scratch);
}
#endif
