/* One canal: its cells, its two ends, and what a step asks of it. It knows no junctions. */
#ifndef SWJ_CANAL_H
#define SWJ_CANAL_H

#include "base/series.h"
#include "base/sum.h"

/* The sweep works on this many cells at a time, so that its scratch arrays stay in the cache. */
enum { TILE = 256 };

/* Water no deeper than this many cell lengths is kept, but does not move. */
#define DRY_DEPTH 1e-14

/* What the canals of one network share. */
struct conditions {
    double g, per_g, time;
    int order;
    int now; /* which of a canal's two states is the present; a step writes the other */
    swj_simd simd;
    bool planned; /* the stable step is known; every setter clears this */
};

/* An end cell's profile (see scheme_lanes.h) and its outer flux, along the axis. The end's node
 * finds them, and the sweep takes them as given. */
struct end_terms {
    double mass, momentum;
    double h_left, h_right, u_left, u_right, tilt, drag;
};

struct canal_end {
    struct end_terms terms;
    double discharge;
    struct sum inflow, outflow;
    swj_boundary kind;
    bool joined;
    bool leads; /* its junction is solved when a step comes to this end */
    bool seam;  /* the partner continues this canal's bed, so that the two are one canal */
    unsigned char partner_end;
    size_t junction;
    swj_canal *partner; /* in line, of equal width, and joined by SWJ_MIXING */
    struct series value;
    double inflow_depth;
};

/* What the sweep found in one tile. */
struct tile_result {
    double speed;  /* of the fastest new cell */
    double gained; /* the depth that lateral flow added, summed over the cells */
};

/* What every step reads comes last, next to the cells. */
struct swj_canal {
    size_t index;
    double length, coefficient;
    struct sum placed, lateral_inflow, lateral_outflow;
    /* SWJ_COUPLED: two cells. SWJ_NON_REFLECTING: h[0] and v[0], on bed[0] + bed[1]. */
    swj_halo beyond[2];

    struct conditions *conditions;
    size_t cells;
    size_t offset; /* of its first cell in the network's measure of work */
    double *h[2], *u[2], *bed;
    double width, dx, per_dx;
    double speed;    /* of the fastest cell, unless stale */
    double friction; /* n^2, 1 / C^2 or f / 8 */
    swj_friction law;
    bool stale, sloped;
    struct series lateral;
    struct canal_end end[2];
    struct tile_result tile[]; /* then the cells */
};

/* The constants of one canal in one step. */
struct physics {
    double g, per_g, dt, ratio; /* ratio = dt / dx */
    double dry;
    double lateral;                                 /* depth added during the step */
    double friction, banks;                         /* see friction_lanes.h */
    bool second_order, uneven, rough, manning, fed; /* fed: lateral is not 0 */
};

INLINE struct physics physics_of(const swj_canal *canal, double dt) {
    const struct conditions *c = canal->conditions;
    double rate = series_at(&canal->lateral, c->time + 0.5 * dt);
    bool rough = canal->friction > 0;
    return (struct physics){.g = c->g,
                            .per_g = c->per_g,
                            .dt = dt,
                            .ratio = dt * canal->per_dx,
                            .dry = DRY_DEPTH * canal->dx,
                            .lateral = rate == 0 ? 0 : dt * rate / canal->width,
                            .friction = canal->law == SWJ_DARCY_WEISBACH ? canal->friction
                                                                         : c->g * canal->friction,
                            .banks = rough ? 2 / canal->width : 0,
                            .manning = canal->law == SWJ_MANNING,
                            .second_order = c->order == 2,
                            .uneven = true,
                            .rough = rough,
                            .fed = rate != 0};
}

INLINE size_t tiles_in(size_t cells) { return (cells + TILE - 1) / TILE; }
INLINE size_t cell_from(const swj_canal *canal, swj_end end, size_t i) {
    return end == SWJ_UPSTREAM ? i : canal->cells - 1 - i;
}
INLINE swj_end other_end(swj_end end) {
    return end == SWJ_UPSTREAM ? SWJ_DOWNSTREAM : SWJ_UPSTREAM;
}

/* The argument checks of the public functions, whose messages name the canal. */
#define REQUIRE_END(canal, end)                                                                    \
    REQUIRE(is_end(end), "canal %zu: end = %d is no swj_end", (canal)->index, (int)(end))

INLINE swj_status in_canal(const swj_canal *canal, swj_status status) {
    if (status != SWJ_OK) swj_locate_error("canal %zu: ", canal->index);
    return status;
}

INLINE const char *end_name(swj_end end) { return end == SWJ_UPSTREAM ? "upstream" : "downstream"; }

/* cells.c. A canal is freed with swj_canal_free. */
swj_status swj_canal_new(struct conditions *conditions, double length, double width, size_t cells,
                         swj_canal **out);
void swj_canal_free(swj_canal *canal);
double swj_canal_volume(const swj_canal *canal);

/* forcing.c */
swj_status swj_halo_check(const swj_halo *halo);

/* sweep.c. Writes the next state of the tiles from first up to last. */
swj_status swj_canal_sweep(swj_canal *canal, double dt, size_t first, size_t last);

/* commit.c */
void swj_canal_commit(swj_canal *canal, double dt);

/* speed.c */
double swj_canal_fastest_cell(const swj_canal *canal, size_t *cell);
double swj_canal_lateral_speed(const swj_canal *canal);

#endif
