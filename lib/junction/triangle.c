/* The coefficients of the paper's model, which triangle.h defines. */
#include "junction/junction.h"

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
