/* The sweep on eight lanes: AVX-512. */
#include "canal/sweep.h"

#if defined(SWJ_HAS_AVX)
#define SWJ_WIDTH 8
#include "canal/sweep_lanes.h"

LANES_TARGET struct tile_extremes swj_sweep_8(const struct physics *physics,
                                              const struct tile *tile, struct scratch *scratch) {
    return sweep_tile(physics, *tile, scratch);
}
#endif
