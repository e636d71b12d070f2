/* Sweeping a canal with the right kernel. */
#include "canal/sweep_lanes.h"

struct tile_extremes swj_sweep_1(const struct physics *physics, const struct tile *tile,
                                 struct scratch *scratch) {
    return sweep_tile(physics, *tile, scratch);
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

INLINE struct tile tile_at(swj_canal *canal, size_t first) {
    int now = canal->conditions->now;
    size_t last = fewer(first + TILE, canal->cells);
    return (struct tile){.h = canal->h[now],
                         .u = canal->u[now],
                         .bed = canal->bed,
                         .next_h = canal->h[!now],
                         .next_u = canal->u[!now],
                         .cells = canal->cells,
                         .first = first,
                         .last = last,
                         .shift = MARGIN - first,
                         .first_face = first ? first : 1,
                         .last_face = fewer(last + 1, canal->cells)};
}

/* An end's terms already hold the force of its step, and its node looks after the cell's drop. */
INLINE void give_end(const struct end_terms *end, struct scratch *s, size_t cell, size_t face) {
    s->mass[face] = end->mass, s->momentum[face] = end->momentum;
    s->step_left[face] = s->step_right[face] = 0;
    s->h_left[cell] = end->h_left, s->h_right[cell] = end->h_right;
    s->u_left[cell] = end->u_left, s->u_right[cell] = end->u_right;
    s->tilt[cell] = end->tilt, s->drag[cell] = end->drag, s->drop[cell] = 0;
}

/* Four partial sums run side by side. */
static double sum_of(const double *x, size_t count) {
    double part[4] = {0, 0, 0, 0};
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        for (size_t k = 0; k < 4; k++) part[k] += x[i + k];
    for (; i < count; i++) part[0] += x[i];
    return (part[0] + part[1]) + (part[2] + part[3]);
}

swj_status swj_canal_sweep(swj_canal *canal, double dt, size_t first, size_t last) {
    const struct end_terms *up = &canal->end[0].terms, *down = &canal->end[1].terms;
    struct physics physics = physics_of(canal, dt);
    physics.uneven = canal->sloped || up->tilt != 0 || down->tilt != 0;
    struct scratch scratch;
    for (size_t k = first; k < last; k++) {
        struct tile t = tile_at(canal, k * TILE);
        size_t count = t.last - t.first, outlet = t.cells + t.shift;
        if (t.first == 0) give_end(up, &scratch, MARGIN, MARGIN);
        if (t.last + 1 >= t.cells) give_end(down, &scratch, outlet - 1, outlet);
        struct tile_extremes found =
            kernel_for(canal->conditions->simd, count)(&physics, &t, &scratch);
        if (found.out_of_range) return refuse_state(canal, t.first);
        canal->tile[k].speed = found.speed;
        canal->tile[k].gained = physics.fed ? sum_of(scratch.gained + MARGIN, count) : 0;
    }
    return SWJ_OK;
}
