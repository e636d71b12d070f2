/* From branches as users give them to a node. */
#include "junction/junction.h"

swj_status swj_node_check_size(swj_model model, size_t count) {
    REQUIRE((unsigned)model <= SWJ_MIXING, "model = %d is no swj_model", (int)model);
    REQUIRE(count >= 2 && count <= SWJ_MAX_BRANCHES, "count = %zu branches is not within [2, %d]",
            count, SWJ_MAX_BRANCHES);
    return SWJ_OK;
}

static swj_status check_branch(const swj_branch *branch, size_t k) {
    REQUIRE_WITHIN(branch->width, WIDTH_RANGE, "branch %zu: width", k);
    REQUIRE_WITHIN(branch->angle, ANGLE_RANGE, "branch %zu: angle", k);
    REQUIRE_WITHIN(branch->bed, ELEVATION_RANGE, "branch %zu: bed", k);
    REQUIRE(is_end(branch->end), "branch %zu: end = %d is no swj_end", k, (int)branch->end);
    return SWJ_OK;
}

/* The unit vector along a branch, away from the node. */
static struct point heading_of(const swj_branch *branch) {
    double sign = away_from(branch->end);
    return (struct point){sign * cos(branch->angle), sign * sin(branch->angle)};
}

swj_status swj_node_build(struct node *node, double *storage, swj_model model,
                          const swj_branch *branches, size_t count) {
    struct point heading[SWJ_MAX_BRANCHES] = {{0, 0}};
    *node = (struct node){.model = model, .count = count};
    node->width = storage;
    node->turn = storage + count;
    for (size_t k = 0; k < count; k++) {
        TRY(check_branch(&branches[k], k));
        node->width[k] = branches[k].width;
        heading[k] = heading_of(&branches[k]);
    }
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j <= i; j++)
            node->turn[i * count + j] = node->turn[j * count + i] =
                swj_mixing_turn(heading[i], heading[j]);
    node->in_line = count == 2 && opposite(heading[0], heading[1]) &&
                    fabs(node->width[0] - node->width[1]) <= 4 * DBL_EPSILON * node->width[0];
    return model == SWJ_TRIANGLE ? swj_triangle_build(node, heading) : SWJ_OK;
}

swj_status swj_node_triangle(const struct node *node, const swj_branch *branches,
                             swj_triangle_info *out) {
    if (node->model != SWJ_TRIANGLE || node->count != 3)
        return FAIL(SWJ_ERR_GEOMETRY, "a junction of model %d with %zu branches has no triangle",
                    (int)node->model, node->count);
    struct point heading[3], normal[3];
    for (size_t k = 0; k < 3; k++) heading[k] = heading_of(&branches[k]);
    return swj_triangle_corners(node->width, heading, out, normal);
}
