/* The implicit scheme's kernels on four lanes: AVX2. */
#include "implicit/batch.h"
#include "implicit/kernels.h"

#if defined(SWJ_HAS_AVX)
#define SWJ_WIDTH 4
#include "implicit/batch_lanes.h"
#include "implicit/passes_lanes.h"

LANES_TARGET void swj_pass_4(struct mesh *m, enum mesh_pass pass, size_t first, size_t last) {
    run_pass(m, pass, first, last);
}

LANES_TARGET void swj_junctions_4(struct junction_batch *batch) { linearise_batch(batch); }
#endif
