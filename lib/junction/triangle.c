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
    swj_triangle_info triangle;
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

/* One value for each equation: mass, and the momentum balances j = 1 and 2. */
struct triple {
    double mass, first, second;
};

INLINE struct triple triple_cross(struct triple a, struct triple b) {
    return (struct triple){a.first * b.second - a.second * b.first,
                           a.second * b.mass - a.mass * b.second,
                           a.mass * b.first - a.first * b.mass};
}

INLINE double triple_dot(struct triple a, struct triple b) {
    return a.mass * b.mass + a.first * b.first + a.second * b.second;
}

/* Adds face k to the residual, and returns its column of the Jacobian. */
INLINE struct triple column_of(const struct node *node, const struct trial_face *face, size_t k,
                               struct triple *residual) {
    struct term q = discharge_term(&face[k]), m = carried_term(&face[k]),
                p = pressure_term(&face[k]);
    double w = node->width[k], a = node->carried[0][k], b = node->carried[1][k];
    struct term first = {a * m.value, a * m.slope}, second = {b * m.value, b * m.slope};
    if (k != 2) first.value += k ? p.value : -p.value, first.slope += k ? p.slope : -p.slope;
    if (k != 1) second.value += k ? p.value : -p.value, second.slope += k ? p.slope : -p.slope;
    residual->mass += w * q.value, residual->first += first.value, residual->second += second.value;
    return (struct triple){w * q.slope, first.slope, second.slope};
}

struct verdict swj_triangle_linearise(const struct node *node, struct trial_face *face,
                                      double scale) {
    struct triple r = {0, 0, 0}, a = column_of(node, face, 0, &r), b = column_of(node, face, 1, &r);
    struct triple c = {0, 0, 1}; /* with two branches, the third equation is idle */
    if (node->count == 3)
        c = column_of(node, face, 2, &r);
    else
        r.second = 0;
    struct triple bc = triple_cross(b, c); /* Cramer's rule */
    double determinant = triple_dot(a, bc);
    if (fabs(determinant) < 1e-150) return (struct verdict){0, 0, 0};
    double inverse = -1 / determinant;
    face[0].step = inverse * triple_dot(r, bc);
    face[1].step = inverse * triple_dot(r, triple_cross(c, a));
    face[2].step = inverse * triple_dot(r, triple_cross(a, b));
    return (struct verdict){r.mass, (fabs(r.first) + fabs(r.second)) * scale * scale,
                            determinant > 0 ? 1 : -1};
}
