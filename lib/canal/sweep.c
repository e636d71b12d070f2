/* Sweeping a canal with the right kernel, and booking the step. */
#include "canal/sweep_lanes.h"

double swj_sweep_1(swj_canal *canal, const struct physics *physics, size_t tile) {
    return sweep_tile(canal, physics, tile);
}

/* The widest kernel that is allowed and fits. */
INLINE sweep_kernel *kernel_for(swj_simd simd, size_t cells) {
#ifdef SWJ_HAS_AVX
    if (simd >= SWJ_SIMD_AVX512 && cells >= 8 + 2) return swj_sweep_8;
    if (simd >= SWJ_SIMD_AVX2 && cells >= 4 + 2) return swj_sweep_4;
#endif
#if defined(SWJ_HAS_SSE2) || defined(SWJ_HAS_NEON)
    if (simd != SWJ_SIMD_PORTABLE && cells >= 2 + 2) return swj_sweep_2;
#endif
    (void)simd, (void)cells;
    return swj_sweep_1;
}

static swj_status refuse_state(const swj_canal *canal, size_t cell) {
    const double *h = canal->h[!canal->conditions->now], *u = canal->u[!canal->conditions->now];
    while (h[cell] <= MAX_DEPTH && fabs(u[cell]) <= MAX_SPEED) cell++;
    return FAIL(SWJ_ERR_REGIME,
                "canal %zu: cell %zu would reach depth %g and velocity %g, beyond the limit of %g",
                canal->index, cell, h[cell], u[cell], MAX_DEPTH);
}

swj_status swj_canal_sweep(swj_canal *canal, double dt, size_t first, size_t last) {
    struct physics physics = physics_of(canal, dt);
    physics.uneven =
        canal->sloped || canal->end[0].terms.tilt != 0 || canal->end[1].terms.tilt != 0;
    for (size_t tile = first; tile < last; tile++) {
        sweep_kernel *kernel = kernel_for(canal->conditions->simd, canal->cells - tile * TILE);
        if (kernel(canal, &physics, tile) > MAX_DEPTH) return refuse_state(canal, tile * TILE);
    }
    return SWJ_OK;
}

INLINE void book(struct sum *in, struct sum *out, double volume) {
    if (volume != 0) sum_add(volume > 0 ? in : out, fabs(volume));
}

void swj_canal_commit(swj_canal *canal, double dt) {
    double speed = 0, gained = 0;
    for (size_t tile = 0; tile < tiles_in(canal->cells); tile++) {
        speed = greater(speed, canal->tile[tile].speed);
        gained += canal->tile[tile].gained;
    }
    canal->speed = speed;
    book(&canal->lateral_inflow, &canal->lateral_outflow, gained * canal->dx * canal->width);
    struct canal_end *up = &canal->end[SWJ_UPSTREAM], *down = &canal->end[SWJ_DOWNSTREAM];
    up->discharge = canal->width * up->terms.mass + 0.0;
    down->discharge = canal->width * down->terms.mass + 0.0;
    book(&up->inflow, &up->outflow, dt * up->discharge);
    book(&down->outflow, &down->inflow, dt * down->discharge);
}
