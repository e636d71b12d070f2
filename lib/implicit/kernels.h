/* The passes over the points of a mesh, for each width of vector. */
#ifndef SWJ_IMPLICIT_KERNELS_H
#define SWJ_IMPLICIT_KERNELS_H

#include "implicit/mesh.h"

/* Takes the blocks from first up to last. */
typedef void pass_kernel(struct mesh *m, enum mesh_pass pass, size_t first, size_t last);
pass_kernel swj_pass_1, swj_pass_2, swj_pass_4, swj_pass_8;

/* face.c. Solves a face again if this discharge, or less, may meet a control there. */
void swj_check_face(const struct mesh *m, size_t p, double discharge);

#endif
