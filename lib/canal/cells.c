/* A canal's cells: their memory, and setting and reading them. */
#include "canal/ends.h"

enum { ARRAYS = 5, LINE = 64, LINE_DOUBLES = LINE / sizeof(double) };

swj_status swj_canal_new(struct conditions *conditions, double length, double width, size_t cells,
                         swj_canal **out) {
    REQUIRE(cells >= 1 && cells <= MAX_CELLS, "cells = %zu is not within [1, %u]", cells,
            MAX_CELLS);
    REQUIRE_WITHIN(length, ((struct range){CELL_LENGTH_RANGE.low, 1e18}), "length");
    REQUIRE_WITHIN(length / (double)cells, CELL_LENGTH_RANGE, "length %g over %zu cells", length,
                   cells);
    REQUIRE_WITHIN(width, WIDTH_RANGE, "width");

    /* In a long canal, each array starts on a cache line. */
    size_t line = cells > TILE ? LINE_DOUBLES : 1;
    size_t stride = (cells + line - 1) / line * line, align = line * sizeof(double);
    size_t head = sizeof(swj_canal) + tiles_in(cells) * sizeof(struct tile_result);
    swj_canal *canal = NULL;
    if (cells < SIZE_MAX / LINE) canal = calloc(1, head + align + ARRAYS * stride * sizeof(double));
    if (!canal) return FAIL(SWJ_ERR_MEMORY, "no memory for a canal of %zu cells", cells);
    char *start = (char *)canal + head;
    double *array = (void *)(start + (align - (uintptr_t)start % align) % align);
    for (size_t k = 0; k < 2; k++) {
        canal->h[k] = array + 2 * k * stride;
        canal->u[k] = canal->h[k] + stride;
    }
    canal->bed = array + 4 * stride;
    canal->conditions = conditions;
    canal->cells = cells;
    canal->length = length;
    canal->width = width;
    canal->dx = length / (double)cells;
    canal->per_dx = (double)cells / length;
    *out = canal;
    return SWJ_OK;
}

void swj_canal_free(swj_canal *canal) {
    free(canal->lateral.times);
    free(canal->end[SWJ_UPSTREAM].value.times);
    free(canal->end[SWJ_DOWNSTREAM].value.times);
    free(canal);
}

double swj_canal_volume(const swj_canal *canal) {
    const double *h = canal->h[canal->conditions->now];
    struct sum depth = {0, 0};
    for (size_t i = 0; i < canal->cells; i++) sum_add(&depth, h[i]);
    return sum_total(depth) * canal->dx * canal->width;
}

static swj_status check_count(const swj_canal *canal, size_t count) {
    REQUIRE(count == canal->cells, "canal %zu: count = %zu, but it has %zu cells", canal->index,
            count, canal->cells);
    return SWJ_OK;
}

static swj_status check_cells(const swj_canal *canal, const double *values, size_t count,
                              struct range range, const char *name) {
    TRY(check_count(canal, count));
    for (size_t i = 0; i < count; i++)
        REQUIRE_WITHIN(values[i], range, "canal %zu: cell %zu: %s[%zu]", canal->index, i, name, i);
    return SWJ_OK;
}

static void cells_changed(swj_canal *canal) {
    canal->stale = true;
    canal->conditions->planned = false;
    swj_end_refresh(canal, SWJ_UPSTREAM);
    swj_end_refresh(canal, SWJ_DOWNSTREAM);
}

swj_status swj_canal_set_state(swj_canal *canal, const double *h, const double *v, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(h);
    TRY(check_cells(canal, h, count, DEPTH_RANGE, "depth h"));
    if (v) TRY(check_cells(canal, v, count, VELOCITY_RANGE, "velocity v"));
    int now = canal->conditions->now;
    sum_add(&canal->placed, -swj_canal_volume(canal));
    for (size_t i = 0; i < count; i++) {
        canal->h[now][i] = h[i] + 0.0;
        canal->u[now][i] = v && h[i] > DRY_DEPTH * canal->dx ? v[i] : 0;
    }
    sum_add(&canal->placed, swj_canal_volume(canal));
    cells_changed(canal);
    return SWJ_OK;
}

swj_status swj_canal_set_bed(swj_canal *canal, const double *bed, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(bed);
    TRY(check_cells(canal, bed, count, ELEVATION_RANGE, "bed"));
    canal->sloped = false;
    for (size_t i = 0; i < count; i++) {
        canal->bed[i] = bed[i];
        canal->sloped |= bed[i] != bed[0];
    }
    cells_changed(canal);
    return SWJ_OK;
}

static double field_at(const swj_canal *canal, swj_field field, size_t i) {
    double h = canal->h[canal->conditions->now][i], u = canal->u[canal->conditions->now][i];
    switch (field) {
    case SWJ_DEPTH: return h;
    case SWJ_VELOCITY: return u;
    case SWJ_DISCHARGE: return canal->width * h * u;
    case SWJ_LEVEL: return canal->bed[i] + h;
    case SWJ_BED: return canal->bed[i];
    case SWJ_POSITION: break;
    }
    return ((double)i + 0.5) * canal->dx;
}

swj_status swj_canal_get(const swj_canal *canal, swj_field field, double *out, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(out);
    REQUIRE((unsigned)field <= SWJ_POSITION, "canal %zu: field = %d is no swj_field", canal->index,
            (int)field);
    TRY(check_count(canal, count));
    for (size_t i = 0; i < count; i++) out[i] = field_at(canal, field, i);
    return SWJ_OK;
}
