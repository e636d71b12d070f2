#include "canal/ends.h"

void swj_end_curve(const swj_canal *canal, swj_end end, double time, struct curve *curve) {
    double g = canal->conditions->g;
    struct end_cell cell = read_end_cell(canal, end, time);
    struct shape shape = cell_shape(canal, cell_from(canal, end, 0));
    curve->shape = end_shape(canal, end);
    if (cell.rise == 0 && cell.lateral == 0 && cell.drag == 0 && !shape.to &&
        swj_same_shape(&shape, &curve->shape)) {
        curve_begin(curve, g, cell.h, cell.u);
        return;
    }
    struct wetted wet = wetted_at(&shape, cell.h);
    curve->limit = swj_flow_limit(&curve->shape, wet, (swj_state){cell.h, cell.u}, g);
    curve->g = g;
    curve->canal =
        (struct face){cell.h, wet.area, celerity_of(g, wet.area, wet.critical_width), cell.u};
    curve->has_source_terms = true;
    curve->half = half_cell_of(g, cell, wet, curve->canal.c);
    /* A series may not deliver during the step what it does now. */
    if (canal->lateral.count || canal->side)
        curve->half.capacity =
            dmin(curve->half.capacity, most_given(wet.area, -cell.u, curve->canal.c));
}

void swj_end_accept(swj_canal *canal, swj_end end, const struct curve *curve, struct face face,
                    double discharge) {
    bool exact = !curve->has_source_terms;
    put_end_face(canal, end, (swj_state){face.h, face.u}, discharge, exact,
                 exact ? swj_face_momentum(curve, face) : 0);
}
