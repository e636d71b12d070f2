/* The implicit scheme's kernels on two lanes: SSE2 or NEON. */
#include "implicit/batch.h"
#include "implicit/kernels.h"

#if defined(SWJ_HAS_SSE2) || defined(SWJ_HAS_NEON)
#define SWJ_WIDTH 2
#include "implicit/batch_lanes.h"
#include "implicit/passes_lanes.h"

LANES_TARGET void swj_pass_2(struct mesh *m, enum mesh_pass pass, size_t first, size_t last) {
    run_pass(m, pass, first, last);
}

LANES_TARGET void swj_junctions_2(struct junction_batch *batch) { linearise_batch(batch); }
#endif
