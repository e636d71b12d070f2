/* The public junction: a node with its own gravity, beds and signs. */
#include "junction/junction.h"

struct swj_junction {
    struct node node;
    double g;
    swj_branch *branches;
    double storage[]; /* the node's arrays, then the branches */
};

swj_status swj_junction_create(swj_model model, double g, const swj_branch *branches, size_t count,
                               swj_junction **out) {
    REQUIRE_POINTER(branches);
    REQUIRE_POINTER(out);
    REQUIRE_WITHIN(g, GRAVITY_RANGE, "gravity g");
    TRY(swj_node_check_size(model, count));
    swj_junction *junction = calloc(1, sizeof *junction + node_doubles(count) * sizeof(double) +
                                           count * sizeof *branches);
    if (!junction) return FAIL(SWJ_ERR_MEMORY, "no memory for a junction of %zu branches", count);
    swj_status status = swj_node_build(&junction->node, junction->storage, model, branches, count);
    if (status != SWJ_OK) {
        free(junction);
        return status;
    }
    junction->g = g;
    junction->branches = (void *)(junction->storage + node_doubles(count));
    memcpy(junction->branches, branches, count * sizeof *branches);
    *out = junction;
    return SWJ_OK;
}

swj_status swj_junction_solve(const swj_junction *junction, const swj_state *canal, swj_state *face,
                              swj_junction_report *report) {
    REQUIRE_POINTER(junction);
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(face);
    const struct node *node = &junction->node;
    swj_state away[SWJ_MAX_BRANCHES];
    double bed[SWJ_MAX_BRANCHES];
    struct problem problem;
    size_t k = 0;
    do {
        REQUIRE_WITHIN(canal[k].h, DEPTH_RANGE, "branch %zu: depth canal[%zu].h", k, k);
        REQUIRE_WITHIN(canal[k].v, VELOCITY_RANGE, "branch %zu: velocity canal[%zu].v", k, k);
        away[k] = (swj_state){canal[k].h, away_from(junction->branches[k].end) * canal[k].v};
        problem.canal[k] = flow_of(junction->g, away[k]);
        bed[k] = junction->branches[k].bed;
    } while (++k < node->count);
    problem_set_beds(&problem, node->count, junction->g, bed);
    problem.wants_residual = report != NULL;
    swj_status status = swj_node_solve(node, node->model, &problem);
    if (status != SWJ_OK) {
        swj_problem_explain(&problem);
        return status;
    }
    for (k = 0; k < node->count; k++)
        face[k] = problem_face(&problem, k, junction->g, away[k], junction->branches[k].end);
    if (report) swj_problem_report(node, &problem, junction->g, report);
    return SWJ_OK;
}

swj_status swj_junction_get_triangle(const swj_junction *junction, swj_triangle_info *out) {
    REQUIRE_POINTER(junction);
    REQUIRE_POINTER(out);
    return swj_node_triangle(&junction->node, junction->branches, out);
}

void swj_junction_destroy(swj_junction *junction) { free(junction); }
