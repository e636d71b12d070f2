/* A canal's cells: their memory, and the two ways in which their water changes. */
#include "canal/canal.h"
#include "section/wetted.h"

enum { ARRAYS = 5, LINE_DOUBLES = CACHE_LINE / sizeof(double) };

swj_status swj_canal_new(struct conditions *conditions, double length, double width, size_t cells,
                         swj_canal **out) {
    REQUIRE(cells >= 1 && cells <= MAX_CELLS, "cells = %zu is not within [1, %u]", cells,
            MAX_CELLS);
    REQUIRE_WITHIN(length, ((struct range){CELL_LENGTH_RANGE.low, POSITION_RANGE.high}), "length");
    REQUIRE_WITHIN(length / (double)cells, CELL_LENGTH_RANGE, "length %g over %zu cells", length,
                   cells);
    REQUIRE_WITHIN(width, WIDTH_RANGE, "width");

    /* In a long canal, each array starts on a cache line. */
    size_t line = cells > BLOCK_CELLS ? LINE_DOUBLES : 1;
    size_t stride = (cells + line - 1) / line * line, align = line * sizeof(double);
    size_t head = sizeof(swj_canal) + blocks_in(cells) * sizeof(struct block_result);
    swj_canal *canal = NULL;
    if (cells < SIZE_MAX / CACHE_LINE)
        canal = calloc(1, head + align + ARRAYS * stride * sizeof(double));
    if (!canal) return FAIL(SWJ_ERR_MEMORY, "no memory for a canal of %zu cells", cells);
    char *start = (char *)canal + head;
    canal->state.h = (void *)(start + (align - (uintptr_t)start % align) % align);
    canal->state.u = canal->state.h + stride;
    canal->work.next_h = canal->state.u + stride;
    canal->work.next_u = canal->work.next_h + stride;
    canal->bed = canal->work.next_u + stride;
    canal->conditions = conditions;
    canal->cells = cells;
    canal->length = length;
    canal->width = width;
    canal->bottom = width, canal->perimeter_slope = 2;
    canal->dx = length / (double)cells;
    canal->per_dx = (double)cells / length;
    canal->end[SWJ_UPSTREAM].leads = canal->end[SWJ_DOWNSTREAM].leads = true;
    *out = canal;
    return SWJ_OK;
}

swj_status swj_canal_take_centres(swj_canal *canal, double *centre) {
    canal->centre = centre, canal->dx = canal->length;
    for (size_t i = 0; i <= canal->cells; i++) {
        double before = i > 0 ? centre[i - 1] : 0,
               next = i < canal->cells ? centre[i] : canal->length;
        REQUIRE(next > before, "a cell at %.15g lies too near the next, or the end", before);
    }
    for (size_t i = 0; i < canal->cells; i++) {
        REQUIRE_WITHIN(cell_length(canal, i), CELL_LENGTH_RANGE,
                       "the length of cell %zu, at %.15g,", i, centre[i]);
        canal->dx = dmin(canal->dx, cell_length(canal, i));
    }
    canal->per_dx = 1 / canal->dx;
    return SWJ_OK;
}

void swj_canal_free(swj_canal *canal) {
    free(canal->centre);
    free(canal->side);
    swj_stations_free(canal, canal->stations, canal->station_count);
    free(canal->state.peaks);
    free(canal->state.staggered);
    free(canal->work.snapshot);
    free(canal->lateral.times);
    free(canal->end[SWJ_UPSTREAM].value.times);
    free(canal->end[SWJ_DOWNSTREAM].value.times);
    free(canal);
}

double swj_cell_area(const swj_canal *canal, size_t cell, double h) {
    if (!canal->tabulated) return h * (canal->bottom + 0.5 * canal->top_slope * h);
    struct shape shape = cell_shape(canal, cell);
    return area_at(&shape, h);
}

double swj_canal_volume(const swj_canal *canal) {
    struct sum volume = {0, 0};
    for (size_t i = 0; i < canal->cells; i++) {
        struct shape shape = cell_shape(canal, i);
        sum_add(&volume, cell_length(canal, i) * area_at(&shape, canal->state.h[i]));
    }
    return sum_total(volume);
}

/* Adding 0 turns -0 into 0, here and elsewhere, so that equal states have equal bits. */
void swj_canal_place_water(swj_canal *canal, const double *h, const double *v) {
    struct canal_state *state = &canal->state;
    sum_add(&state->placed, -swj_canal_volume(canal));
    for (size_t i = 0; i < canal->cells; i++) {
        double u = v && h[i] > dry_depth_in(canal, i) ? v[i] : 0;
        if (state->h[i] != h[i] || state->u[i] != u) state->moved = state->has_faces = false;
        state->h[i] = h[i] + 0.0, state->u[i] = u;
    }
    sum_add(&state->placed, swj_canal_volume(canal));
    state->stale = true, state->noted = false;
}

INLINE void swap_arrays(double **a, double **b) {
    double *kept = *a;
    *a = *b, *b = kept;
}

void swj_canal_commit(swj_canal *canal, double dt, double end_time) {
    struct canal_state *state = &canal->state;
    if (state->peaks && !state->noted) swj_peaks_note(canal, canal->conditions->time);
    double speed = 0, gained = 0;
    for (size_t k = 0; k < blocks_in(canal->cells); k++) {
        speed = dmax(speed, canal->block[k].speed);
        gained += canal->block[k].gained;
    }
    sum_by_sign(&state->lateral_inflow, &state->lateral_outflow, gained);
    UNROLLED for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
        struct end_state *e = &state->end[end];
        e->discharge = canal->work.face[end].passed + 0.0;
        sum_by_sign(&e->inflow, &e->outflow, away_from(end) * dt * e->discharge);
    }
    swap_arrays(&state->h, &canal->work.next_h);
    swap_arrays(&state->u, &canal->work.next_u);
    state->speed = speed, state->stepped = state->moved = true;
    if (state->peaks) swj_peaks_note(canal, end_time);
}
