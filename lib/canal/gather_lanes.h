/* Packing a batch into a tile, and unpacking what the step made of it. */
#ifndef SWJ_CANAL_GATHER_LANES_H
#define SWJ_CANAL_GATHER_LANES_H

#include "canal/rows_lanes.h"

LANEWISE void copy_cells(double *to, const double *from, size_t count) {
    if (count < LANES)
        for (size_t i = 0; i < count; i++) to[i] = from[i];
    else
        EACH_VECTOR (i, 0, count) store(to + i, load(from + i));
}

/* The ghosts on one side of a range of cells. */
struct flank {
    size_t count;
    bool is_face;              /* the outermost is a node's */
    double flow;               /* through that face */
    const swj_canal *owner[2]; /* NULL for a cell of the range's own canal */
};

/* Fills the slots from this one outwards. */
LANEWISE struct flank gather_flank(struct tile *t, struct cell_range range, swj_end end,
                                   size_t slot) {
    const swj_canal *canal = range.canal;
    const struct canal_end *e = &canal->end[end];
    size_t way = end == SWJ_UPSTREAM ? SIZE_MAX : 1,
           cell = end == SWJ_UPSTREAM ? range.first - 1 : range.last;
    struct flank flank = {0, false, 0, {NULL, NULL}};
    for (; flank.count < 2 && cell < canal->cells; flank.count++, cell += way, slot += way)
        t->h[slot] = canal->state.h[cell], t->u[slot] = canal->state.u[cell],
        t->bed[slot] = canal->bed[cell];
    if (flank.count == 2) return flank;
    if (e->outside == NODE) {
        const struct end_face *face = &canal->work.face[end];
        t->h[slot] = face->h, t->u[slot] = face->u, t->bed[slot] = e->bed;
        flank.owner[flank.count++] = canal, flank.is_face = true, flank.flow = face->discharge;
        return flank;
    }
    struct ghost ghost[2];
    size_t found = swj_end_ghosts(canal, end, ghost);
    for (size_t k = 0; k < found && flank.count < 2; k++, slot += way) {
        t->h[slot] = ghost[k].h, t->u[slot] = ghost[k].u, t->bed[slot] = ghost[k].bed;
        flank.owner[flank.count++] = ghost[k].canal, flank.is_face = ghost[k].is_face;
        flank.flow = ghost[k].discharge;
        t->has_lateral |= !series_is_zero(&ghost[k].canal->lateral);
    }
    return flank;
}

LANEWISE double half_lateral(const swj_canal *canal, const struct cell_batch *batch) {
    return 0.5 * canal->dx * series_over(&canal->lateral, batch->when);
}

/* Gives slots the constants of a canal, and its shape if that is a trapezoid. It runs over into the
 * next range's slots, which come later. */
LANEWISE void gather_constants(struct tile *t, const struct cell_batch *batch,
                               const swj_canal *canal, size_t from, size_t to, size_t rows_end) {
    struct trapezoid shape = {splat(canal->bottom), splat(canal->top_slope),
                              splat(canal->perimeter_slope)};
    enum slot_kind kind = slot_kind_of(canal);
    double half = 0.5 * canal->dx, lateral = half_lateral(canal, batch),
           drag = canal->dx * canal_drag(canal);
    double ratio = batch->dt * canal->per_dx, manning = canal_power(canal) == TWO_THIRDS;
    t->flat |= kind == FLAT_SLOT;
    for (size_t j = from; j < to; j += LANES) {
        store(t->half + j, splat(half)), store(t->ratio + j, splat(ratio));
        store(t->drag + j, splat(drag));
        if (t->has_lateral) store(t->lateral + j, splat(lateral));
        store(t->manning + j, splat(manning)), store(t->kind + j, splat(kind));
        if (t->has_trapezoids) store(t->bottom + j, shape.bottom);
        /* gather_rows gives a tabulated canal its shapes. */
        if (canal->tabulated && j >= from + 2 && j + LANES + 2 <= rows_end) continue;
        struct wetted wet = wetted_trapezoid(shape, load(t->h + j));
        store_wetted(t, j, wet);
        if (!t->tabulated) continue;
        store(t->critical_width + j, wet.top), store(t->change + j, splat(0));
        store(t->moment + j, splat(0));
    }
}

/* Gives the slots of an irregular canal their own lengths and inflows. Ghosts mirror the end cell.
 */
LANEWISE void gather_irregular(struct tile *t, const struct cell_batch *batch,
                               struct cell_range range, size_t start, size_t from, size_t to) {
    const swj_canal *canal = range.canal;
    const double rate = series_over(&canal->lateral, batch->when), drag = canal_drag(canal);
    for (size_t j = from; j < to; j++) {
        size_t wanted = range.first + j - start;
        size_t cell = wanted < canal->cells ? wanted : j < start ? 0 : canal->cells - 1;
        double length = cell_length(canal, cell);
        t->half[j] = 0.5 * length, t->ratio[j] = batch->dt / length, t->drag[j] = length * drag;
        t->lateral[j] = t->half[j] * (cell == wanted ? cell_inflow_rate(canal, cell, rate) : rate);
        t->skew[j] = cell == wanted ? cell_skew(canal, cell) : -cell_skew(canal, cell);
    }
}

/* Gives ghosts what sets them apart from the range's cells. */
LANEWISE void finish_flank(struct tile *t, const struct cell_batch *batch, const swj_canal *canal,
                           swj_end end, struct flank flank, size_t slot) {
    for (size_t k = 0; k < flank.count; k++, slot += end == SWJ_UPSTREAM ? SIZE_MAX : 1) {
        const swj_canal *owner = flank.owner[k];
        bool is_face = flank.is_face && k + 1 == flank.count;
        if (owner && owner != canal) {
            t->lateral[slot] = half_lateral(owner, batch);
            if (!is_frictionless_rectangle(owner))
                t->kind[slot] = dmax(t->kind[slot], TRAPEZOID_SLOT);
        }
        if (!is_face) continue;
        t->half[slot] = t->lateral[slot] = 0;
        /* The node's velocity may be that of the face's flowing part alone. */
        if (canal->tabulated && t->stored[slot] > TINY) t->u[slot] = flank.flow / t->stored[slot];
    }
}

OUTLINE LANES_TARGET void gather(struct tile *t, const struct cell_batch *batch) {
    const struct conditions *conditions = batch->range->canal->conditions;
    t->g = conditions->g, t->per_g = conditions->per_g, t->order = conditions->order;
    t->flat = t->has_trapezoids = t->tabulated = t->has_lateral = t->unequal = false;
    struct flank flank[MAX_RANGES][2];
    t->h[0] = t->u[0] = t->bed[0] = 0;
    size_t used = t->end = 0;
    for (size_t k = 0; k < batch->count; k++) {
        struct cell_range range = batch->range[k];
        const swj_canal *canal = range.canal;
        bool one_ghost = k > 0 && range.first == 0 && canal->end[SWJ_UPSTREAM].outside == NODE;
        size_t start = t->start[k] = used + (one_ghost ? 1 : 2), count = range.last - range.first;
        copy_cells(t->h + start, canal->state.h + range.first, count);
        copy_cells(t->u + start, canal->state.u + range.first, count);
        copy_cells(t->bed + start, canal->bed + range.first, count);
        flank[k][0] = gather_flank(t, range, SWJ_UPSTREAM, start - 1);
        flank[k][1] = gather_flank(t, range, SWJ_DOWNSTREAM, start + count);
        t->end = start + count;
        t->tabulated |= canal->tabulated,
            t->has_lateral |= !series_is_zero(&canal->lateral) || canal->side;
        t->unequal |= canal->centre != NULL;
        t->has_trapezoids |= !canal->tabulated && canal->top_slope > 0;
        used = t->end + flank[k][1].count;
    }
    t->has_side_slopes = t->has_trapezoids || t->tabulated;
    if (t->unequal) memset(t->skew, 0, sizeof t->skew);
    if (t->end < LANES + 2) t->end = LANES + 2;
    for (size_t j = used; j < min_size(t->end + 2 + LANES, SLOTS); j++)
        t->h[j] = t->u[j] = t->bed[j] = 0;
    for (size_t k = 0; k < batch->count; k++) {
        struct cell_range range = batch->range[k];
        size_t start = t->start[k], end = start + (range.last - range.first);
        gather_constants(t, batch, range.canal, k ? start - flank[k][0].count : 0,
                         k + 1 < batch->count ? end + flank[k][1].count : t->end + 2, end);
        if (is_irregular(range.canal))
            gather_irregular(t, batch, range, start, start - flank[k][0].count,
                             end + flank[k][1].count);
        if (range.canal->tabulated)
            gather_rows(t, range.canal, place_of(range.first) - flank[k][0].count,
                        start - flank[k][0].count, end + flank[k][1].count);
        finish_flank(t, batch, range.canal, SWJ_UPSTREAM, flank[k][0], start - 1);
        finish_flank(t, batch, range.canal, SWJ_DOWNSTREAM, flank[k][1], end);
    }
    /* Empty slots have no length, so that their faces take no general formula. */
    if (flank[0][0].count == 1) t->half[0] = 0;
    for (size_t j = used; j < t->end + 2; j++) t->half[j] = 0;
}

/* A node's discharge is kept as it is. On an exact curve, so is its flux of momentum. */
LANEWISE void pass_end(struct tile *t, swj_canal *canal, swj_end end, size_t face,
                       const struct end_flux *blend) {
    const struct canal_end *e = &canal->end[end];
    struct end_face *given = &canal->work.face[end];
    double sign = away_from(end), *force = end == SWJ_UPSTREAM ? t->to_right : t->to_left;
    if (e->outside == NODE) {
        t->mass[face] = given->discharge;
        if (given->exact) force[face] = sign * exact_force(canal, end, t->area[face - end]);
    } else if (e->blended) {
        t->mass[face] = sign * blend[end].mass, force[face] = sign * blend[end].force;
        (end == SWJ_UPSTREAM ? t->friction_q_right : t->friction_q_left)[face] =
            sign * blend[end].friction_q;
        withheld_of(t)[face] = sign * blend[end].withheld, t->response[face] = blend[end].response;
    }
    given->passed = t->mass[face];
}

OUTLINE LANES_TARGET void pass_ends(struct tile *t, const struct cell_batch *batch) {
    for (size_t k = 0; k < batch->count; k++) {
        struct cell_range range = batch->range[k];
        if (range.first == 0) pass_end(t, range.canal, SWJ_UPSTREAM, t->start[k], batch->blend[k]);
        if (range.last == range.canal->cells)
            pass_end(t, range.canal, SWJ_DOWNSTREAM, t->start[k] + (range.last - range.first),
                     batch->blend[k]);
    }
}

LANEWISE double largest_cell(const double *x, size_t count) {
    lanes largest = splat(0);
    double found = 0;
    if (count >= LANES)
        EACH_VECTOR (i, 0, count) largest = vmax(largest, load(x + i));
    for (size_t i = 0; count < LANES && i < count; i++) found = dmax(found, x[i]);
    return count < LANES ? found : largest_lane(largest);
}

/* Four partial sums run side by side, whatever the width. */
LANEWISE double sum_of_cells(const double *x, size_t count) {
    double part[4] = {0, 0, 0, 0};
    for (size_t i = 0; i < count; i++) part[i % 4] += x[i];
    return (part[0] + part[1]) + (part[2] + part[3]);
}

/* Returns whether all cells stay in range. */
OUTLINE LANES_TARGET bool scatter(const struct tile *t, const struct cell_batch *batch) {
    bool in_range = true;
    for (size_t k = 0; k < batch->count; k++) {
        struct cell_range range = batch->range[k];
        size_t start = t->start[k], count = range.last - range.first;
        copy_cells(range.canal->work.next_h + range.first, t->next_h + start, count);
        copy_cells(range.canal->work.next_u + range.first, t->next_u + start, count);
        double speed = largest_cell(t->speed + start, count);
        struct side_flows *side = range.canal->side;
        double gained = t->has_lateral && (t->lateral[start] != 0 || side)
                            ? sum_of_cells(t->gained + start, count)
                            : 0;
        for (size_t j = start; side && j < start + count; j++)
            side->owed[range.first + j - start] =
                t->next_area[j] > 0 ? 0 : dmax(t->gained[j] - 2 * batch->dt * t->lateral[j], 0);
        range.canal->block[range.first / BLOCK_CELLS] = (struct block_result){speed, gained};
        /* A cell out of range has such a speed, since a triangle's mean depth is half its depth. */
        if (speed * speed >= dmin(0.4 * t->g * MAX_DEPTH, MAX_SPEED * MAX_SPEED)) in_range = false;
    }
    return in_range;
}

#endif
