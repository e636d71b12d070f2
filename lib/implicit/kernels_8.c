/* The implicit scheme's kernels on eight lanes: AVX-512. */
#include "implicit/batch.h"
#include "implicit/kernels.h"

#if defined(SWJ_HAS_AVX)
#define SWJ_WIDTH 8
#include "implicit/batch_lanes.h"
#include "implicit/passes_lanes.h"

LANES_TARGET void swj_pass_8(struct mesh *m, enum mesh_pass pass, size_t first, size_t last) {
    run_pass(m, pass, first, last);
}

LANES_TARGET void swj_junctions_8(struct junction_batch *batch) { linearise_batch(batch); }
#endif
