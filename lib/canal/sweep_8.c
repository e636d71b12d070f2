/* The sweep on eight lanes: AVX-512. */
#include "canal/sweep.h"

#if defined(SWJ_HAS_AVX)
#define SWJ_WIDTH 8
#include "canal/sweep_lanes.h"

LANES_TARGET double swj_sweep_8(swj_canal *canal, const struct physics *physics, size_t tile) {
    return sweep_tile(canal, physics, tile);
}
#endif
