/* A shape at one depth, on one lane. */
#ifndef SWJ_SECTION_WETTED_H
#define SWJ_SECTION_WETTED_H

#include "section/flow_area.h"
#include "section/wetted_lanes.h"

INLINE struct wetted wetted_at(const struct shape *shape, double h) {
    if (!shape->from) return wetted_trapezoid((struct trapezoid){shape->width, 0, 2}, h);
    if (!row_holds(shape->row, 1, h)) swj_find_row((struct shape *)shape, h);
    return wetted_in_row(shape->row, 1, h);
}

INLINE struct wetted wetted_in_section_row(const struct section_row *row, double h) {
    return wetted_part(row->area, row->top, row->top_slope, row->critical_factor, h - row->depth);
}

/* The same without the perimeter. It needs no new row, so it suits a search over many depths. */
struct wetted swj_outline_at(const struct shape *shape, double h);

INLINE struct wetted outline_at(const struct shape *shape, double h) {
    return shape->from ? swj_outline_at(shape, h) : wetted_at(shape, h);
}

INLINE double area_at(const struct shape *shape, double h) { return outline_at(shape, h).area; }

INLINE double conveyance_in(const struct shape *shape, struct wetted wet) {
    return conveyance_of(wet.area, wet.perimeter, shape->power == TWO_THIRDS);
}

INLINE double conveyance_at(const struct shape *shape, double h) {
    return conveyance_in(shape, wetted_at(shape, h));
}

/* flow_area.c. The part of a face's section that flows, seen from a cell with this velocity. */
struct flow_limit swj_flow_limit(const struct shape *face, struct wetted cell, swj_state state,
                                 double g);
struct wetted swj_flowing_part(const struct shape *shape, double h, const struct flow_limit *cell);

#endif
