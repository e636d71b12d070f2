/* The paper's model: mass and both components of momentum are conserved over the triangle.
 *
 *     sum w_k h_k u_k = 0,    sum (w_k h_k u_k^2 d_k + p_k N_k) = 0,    p = g h^2 / 2
 *
 * The normals N_k add up to zero, so the momentum balance can be solved for the pressures once and
 * for all, which keeps it well scaled however long the triangle is:
 *
 *     p_j - p_0 + sum carried[j - 1][k] h_k u_k^2 = 0,    j = 1, 2 */
#include "junction/newton.h"

/* A change of width: the step carries the wider canal's pressure. */
static swj_status build_width_change(struct node *node, const struct point *heading) {
    if (!opposite(heading[0], heading[1]))
        return FAIL(SWJ_ERR_GEOMETRY,
                    "the two branches of a SWJ_TRIANGLE must be in line, but bend by %.6g rad; "
                    "SWJ_MIXING takes any angles",
                    atan2(fabs(cross(heading[0], heading[1])), -dot(heading[0], heading[1])));
    double narrow = lesser(node->width[0], node->width[1]);
    node->carried[0][0] = -node->width[0] / narrow;
    node->carried[0][1] = node->width[1] / narrow;
    return SWJ_OK;
}

swj_status swj_triangle_build(struct node *node, const struct point *heading) {
    if (node->count == 2) return build_width_change(node, heading);
    if (node->count > 3)
        return FAIL(SWJ_ERR_GEOMETRY,
                    "SWJ_TRIANGLE takes two or three branches, not %zu; SWJ_MIXING takes more",
                    node->count);
    swj_triangle triangle;
    struct point normal[3];
    TRY(swj_triangle_corners(node->width, heading, &triangle, normal));

    /* Any two sides give twice the area; the two shorter ones lose the fewest digits. */
    size_t longest = 0;
    for (size_t k = 1; k < 3; k++)
        if (dot(normal[k], normal[k]) > dot(normal[longest], normal[longest])) longest = k;
    double area = cross(normal[(longest + 1) % 3], normal[(longest + 2) % 3]);
    double height = fabs(area) / greater(hypot(normal[longest].x, normal[longest].y), DBL_MIN);
    if (height <= PARALLEL * lesser(node->width[0], lesser(node->width[1], node->width[2])))
        return FAIL(SWJ_ERR_GEOMETRY,
                    "the triangle is degenerate: its corners (%.6g, %.6g), (%.6g, %.6g) and "
                    "(%.6g, %.6g) lie on one line",
                    triangle.x[0], triangle.y[0], triangle.x[1], triangle.y[1], triangle.x[2],
                    triangle.y[2]);
    for (size_t k = 0; k < 3; k++) {
        node->carried[0][k] = node->width[k] * cross(heading[k], normal[2]) / area;
        node->carried[1][k] = node->width[k] * cross(normal[1], heading[k]) / area;
    }
    return SWJ_OK;
}

/* Cramer's rule. */
static double solve_three(double m[3][3], const double *residual, double *step) {
    double cofactor[3][3];
    for (size_t i = 0; i < 3; i++) {
        const double *a = m[(i + 1) % 3], *b = m[(i + 2) % 3];
        cofactor[i][0] = a[1] * b[2] - a[2] * b[1];
        cofactor[i][1] = a[2] * b[0] - a[0] * b[2];
        cofactor[i][2] = a[0] * b[1] - a[1] * b[0];
    }
    double det = m[0][0] * cofactor[0][0] + m[0][1] * cofactor[0][1] + m[0][2] * cofactor[0][2];
    if (fabs(det) < 1e-150) return 0;
    double inverse = -1 / det;
    for (size_t k = 0; k < 3; k++)
        step[k] = inverse * (residual[0] * cofactor[0][k] + residual[1] * cofactor[1][k] +
                             residual[2] * cofactor[2][k]);
    return det > 0 ? 1 : -1;
}

struct verdict swj_triangle_linearise(const struct node *node, struct trial_face *face,
                                      double scale) {
    /* With two branches, the third equation is that a third unknown stays as it is. */
    double jacobian[3][3] = {{0}}, residual[3] = {0}, step[3] = {0};
    struct term pressure[3] = {{0, 0}, {0, 0}, {0, 1}};
    size_t count = node->count == 2 ? 2 : 3;
    for (size_t k = 0; k < count; k++) {
        struct term discharge = discharge_term(&face[k]), carried = carried_term(&face[k]);
        pressure[k] = pressure_term(&face[k]);
        residual[0] += node->width[k] * discharge.value;
        jacobian[0][k] = node->width[k] * discharge.slope;
        for (size_t j = 1; j < 3; j++) {
            residual[j] += node->carried[j - 1][k] * carried.value;
            jacobian[j][k] = node->carried[j - 1][k] * carried.slope;
        }
    }
    for (size_t j = 1; j < 3; j++) {
        jacobian[j][j] += pressure[j].slope;
        if (j == count) break;
        residual[j] += pressure[j].value - pressure[0].value;
        jacobian[j][0] -= pressure[0].slope;
    }
    double orientation = solve_three(jacobian, residual, step);
    for (size_t k = 0; k < count; k++) face[k].step = step[k];
    return (struct verdict){residual[0], (fabs(residual[1]) + fabs(residual[2])) * scale * scale,
                            orientation};
}
