/* The sweep on two lanes: SSE2 or NEON. */
#include "canal/sweep.h"

#if defined(SWJ_HAS_SSE2) || defined(SWJ_HAS_NEON)
#define SWJ_WIDTH 2
#include "canal/sweep_lanes.h"

LANES_TARGET double swj_sweep_2(swj_canal *canal, const struct physics *physics, size_t tile) {
    return sweep_tile(canal, physics, tile);
}
#endif
