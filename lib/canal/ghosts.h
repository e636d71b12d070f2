/* The cells that the scheme sees outside an end. */
#ifndef SWJ_CANAL_GHOSTS_H
#define SWJ_CANAL_GHOSTS_H

#include "canal/canal.h"

/* A cell, or the face of a node, with its velocity along the axis of the canal that sees it. */
struct ghost {
    double h, u, bed;
    const swj_canal *canal; /* whose shape and lateral inflow it has */
    size_t cell;            /* of that canal */
    bool is_face;
    swj_end end;      /* of a face, in that canal */
    double discharge; /* of a face */
};

INLINE struct ghost own_cell(const swj_canal *canal, swj_end end, size_t from_end) {
    size_t i = cell_from(canal, end, from_end);
    return (struct ghost){canal->state.h[i], canal->state.u[i], canal->bed[i], canal, i,
                          .is_face = false};
}

INLINE struct ghost face_as_ghost(const swj_canal *canal, swj_end end,
                                  const struct end_face *face) {
    return (struct ghost){face->h, face->u, canal->end[end].bed, canal, cell_from(canal, end, 0),
                          true,    end,     face->discharge};
}

INLINE struct ghost node_face(const swj_canal *canal, swj_end end) {
    return face_as_ghost(canal, end, &canal->work.face[end]);
}

INLINE struct shape ghost_shape(struct ghost ghost) {
    return ghost.is_face ? end_shape(ghost.canal, ghost.end) : cell_shape(ghost.canal, ghost.cell);
}

INLINE struct ghost turned(struct ghost ghost, bool reversed) {
    if (reversed) ghost.u = -ghost.u, ghost.discharge = -ghost.discharge;
    return ghost;
}

/* How much higher uniform flow of this state stands one cell further out. */
double swj_friction_rise(const swj_canal *canal, swj_end end, double h, double u);
/* The i-th ghost from an end. Unless the end is a node, the first is no node's face, and so can be
 * read while other threads solve nodes. */
struct ghost swj_ghost_at(const swj_canal *canal, swj_end end, size_t i);
/* Gives the ghosts from the end outwards: two, or up to a node's face. Returns how many. */
size_t swj_end_ghosts(const swj_canal *canal, swj_end end, struct ghost ghost[2]);
/* Makes the end cell's present water that of the far field. */
void swj_end_keep_far_field(swj_canal *canal, swj_end end);
/* Fits the bed under a far field to the canal as it is now. Its water stays. */
void swj_end_fit_far_bed(swj_canal *canal, swj_end end);
/* The wave speed in a halo or a far field, which the sweep does not report; otherwise 0. */
double swj_ghost_speed(const swj_canal *canal, swj_end end);

#endif
