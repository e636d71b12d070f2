/* One face in any regime: with a control, on a chute, or before a dry bed. The kernels leave such
 * faces to this code, and nodes use it to try other depths at their ends. */
#ifndef SWJ_IMPLICIT_FACE_H
#define SWJ_IMPLICIT_FACE_H

#include "implicit/face_lanes.h"
#include "implicit/graph.h"

/* A point with its shape, at any depth. */
struct mesh_point {
    size_t p;
    struct shape shape;
    struct face_side side;
    double discharge, critical; /* the last critical depth that was needed */
};

/* A face's equation along the axis, as the mesh keeps it. */
struct axial_flow {
    double q, by_left, by_right;
    double trusted; /* it is continuous, and rises with the left level and falls with the right */
};

/* At the depth of the last WET_POINTS. */
void swj_read_point(const struct mesh *m, size_t p, struct mesh_point *point);
void swj_put_point_depth(const struct mesh *m, struct mesh_point *point, double depth);
/* Of the face between two neighbours. */
struct axial_flow swj_face_flow(const struct mesh *m, struct mesh_point *left,
                                struct mesh_point *right);
/* The head that the face's present discharge leaves over, or lacks to pass the giver at all. It
 * rises with the giver's depth. */
double swj_spare_head(const struct mesh *m, struct mesh_point *giver, struct mesh_point *taker);

#endif
