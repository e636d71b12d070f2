/* What passes between a canal and the node at its end. Velocities point away from the node. */
#ifndef SWJ_CANAL_ENDS_H
#define SWJ_CANAL_ENDS_H

#include "canal/canal.h"
#include "riemann/curve.h"

INLINE struct end_cell read_end_cell(const swj_canal *canal, swj_end end, double time) {
    size_t i = cell_from(canal, end, 0);
    double half = half_toward(canal, i, end), h = canal->state.h[i];
    return (struct end_cell){
        .h = h > dry_depth_in(canal, i) ? h : 0,
        .u = away_from(end) * canal->state.u[i],
        .rise = canal->bed[i] - canal->end[end].bed,
        .lateral = half * cell_inflow_rate(canal, i, series_at(&canal->lateral, time)),
        .drag = half * canal_drag(canal),
        .manning = canal_power(canal) == TWO_THIRDS};
}

/* Gives an end its face. The flux of momentum counts only if the end's curve is exact. */
INLINE void put_end_face(swj_canal *canal, swj_end end, swj_state state, double discharge,
                         bool exact, double momentum) {
    struct end_face *face = &canal->work.face[end];
    face->h = state.h, face->u = away_from(end) * state.v;
    face->discharge = away_from(end) * discharge + 0.0;
    face->exact = exact, face->momentum = momentum;
}

/* The curve of the faces that an end can take. */
void swj_end_curve(const swj_canal *canal, swj_end end, double time, struct curve *curve);
/* Takes a face of that curve, and the discharge that it stands for. */
void swj_end_accept(swj_canal *canal, swj_end end, const struct curve *curve, struct face face,
                    double discharge);

#endif
