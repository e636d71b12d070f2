/* Making a public junction, and solving its Riemann problem. */
#include "junction/standalone.h"

#include "junction/batch.h"

/* Hosts whose schemes undershoot leave depths this far under 0, in m. */
#define HOST_ROUND_OFF 1e-10

static swj_status fill_junction(swj_junction *junction, swj_model model, const swj_branch *branches,
                                const swj_section *const *sections, size_t count) {
    junction->branches = (void *)(junction->storage + plan_doubles(count));
    junction->shapes = (void *)(junction->branches + count);
    for (size_t k = 0; k < count; k++) {
        if (sections && sections[k]) {
            const swj_section *kept = swj_pool_acquire(&junction->pool, sections[k]);
            if (!kept) return FAIL(SWJ_ERR_MEMORY, "no memory for the section of branch %zu", k);
            junction->shapes[k] = swj_shape_between(kept, NULL, 0, TWO_THIRDS);
        } else {
            REQUIRE_WITHIN(branches[k].width, WIDTH_RANGE, "branch %zu: width", k);
            junction->shapes[k] = shape_of_width(branches[k].width, TWO_THIRDS);
        }
        junction->branches[k] = branches[k];
        junction->branches[k].width = junction->shapes[k].width;
    }
    TRY(swj_plan_build(&junction->plan, junction->storage, model, junction->branches, count));
    double lowest = INFINITY;
    for (size_t k = 0; k < count; k++) lowest = dmin(lowest, branches[k].bed);
    for (size_t k = 0; k < count; k++) junction->branches[k].bed -= lowest;
    return SWJ_OK;
}

swj_status swj_junction_create_with_sections(swj_model model, double g, const swj_branch *branches,
                                             const swj_section *const *sections, size_t count,
                                             swj_junction **out) {
    REQUIRE_POINTER(branches);
    REQUIRE_POINTER(out);
    REQUIRE_WITHIN(g, GRAVITY_RANGE, "gravity g");
    TRY(swj_plan_check_size(model, count));
    size_t size = sizeof(swj_junction) + plan_doubles(count) * sizeof(double) +
                  count * (sizeof *branches + sizeof(struct shape));
    swj_junction *junction = calloc(1, size);
    if (!junction) return FAIL(SWJ_ERR_MEMORY, "no memory for a junction of %zu branches", count);
    junction->g = g;
    swj_status status = fill_junction(junction, model, branches, sections, count);
    if (status == SWJ_OK)
        *out = junction;
    else
        swj_junction_destroy(junction);
    return status;
}

swj_status swj_junction_create(swj_model model, double g, const swj_branch *branches, size_t count,
                               swj_junction **out) {
    return swj_junction_create_with_sections(model, g, branches, NULL, count, out);
}

/* Dry water has no velocity, so a host's 0 / 0 does no harm. */
static swj_status read_branch(const swj_junction *junction, swj_state state, size_t k,
                              struct curve *curve) {
    if (within(state.h, (struct range){-HOST_ROUND_OFF, 0})) state = (swj_state){0, 0};
    REQUIRE_WITHIN(state.h, DEPTH_RANGE, "branch %zu: depth canal[%zu].h", k, k);
    REQUIRE_WITHIN(state.v, VELOCITY_RANGE, "branch %zu: velocity canal[%zu].v", k, k);
    curve->shape = junction->shapes[k];
    curve_begin(curve, junction->g, state.h, away_from(junction->branches[k].end) * state.v);
    return SWJ_OK;
}

/* A batch of one is much faster than the general solver of the mixing model. */
OUTLINE bool solve_if_subcritical(const struct junction_plan *plan,
                                  struct junction_problem *problem) {
    size_t count = plan->count;
    if (plan->model != SWJ_MIXING || count > BATCH_PORTS) return false;
    struct node_batch b;
    b.rule = MIXING_RULE, b.count = 1, b.ports = count, b.g = problem->curve->g, b.inflow[0] = 0;
    for (size_t k = 0; k < count; k++) {
        const struct curve *curve = &problem->curve[k];
        struct batch_port *p = &b.port[k];
        if (curve->shape.width == 0 || curve->canal.h <= BATCH_DEPTH) return false;
        p->h[0] = curve->canal.h, p->u[0] = curve->canal.u, p->bed[0] = problem->bed[k];
        p->bottom[0] = curve->shape.width,
        p->top_slope[0] = p->perimeter_slope[0] = p->tabulated[0] = 0;
        p->rise[0] = p->lateral[0] = p->drag[0] = p->manning[0] = 0;
    }
    for (size_t k = 0; k < count * count; k++) b.turn[k][0] = plan->turn[k];
    swj_nodes_1(&b);
    if (b.iterations[0] == 0) return false;
    double excess = 0, scale = 0;
    for (size_t k = 0; k < count; k++) {
        problem->face[k] =
            face_on(&problem->curve[k].shape, b.g, b.port[k].face_h[0], b.port[k].face_u[0]);
        excess += discharge_of(problem->face[k]);
        scale += problem->face[k].area * problem->face[k].c;
    }
    problem->model = SWJ_MIXING, problem->iterations = (int)b.iterations[0];
    problem->residual = fabs(excess) / scale;
    return true;
}

/* Between two equal branches in line, the mixing model comes down to the Riemann problem. Solving
 * that instead gives a host the very bits of the faces inside its canals. */
static bool solve_if_riemann(const struct junction_plan *plan, struct junction_problem *problem) {
    const struct curve *left = problem->curve, *right = left + 1;
    if (plan->model != SWJ_MIXING || plan->count != 2 ||
        plan->turn[1] > 0.5 * PARALLEL * PARALLEL || problem->bed[0] != problem->bed[1] ||
        !swj_same_shape(&left->shape, &right->shape))
        return false;
    swj_state a = {left->canal.h, -left->canal.u}, b = {right->canal.h, right->canal.u}, face = a;
    if (left->shape.from)
        (void)swj_section_riemann_sample(left->shape.from, left->g, a, b, 0, &face);
    else
        (void)swj_riemann_sample(left->g, a, b, 0, &face);
    problem->face[0] = face_on(&left->shape, left->g, face.h, -face.v);
    problem->face[1] = face_on(&right->shape, left->g, face.h, face.v);
    problem->model = SWJ_MIXING, problem->iterations = 0, problem->residual = 0;
    return true;
}

swj_status swj_junction_solve(const swj_junction *junction, const swj_state *canal, swj_state *face,
                              swj_junction_report *report) {
    REQUIRE_POINTER(junction);
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(face);
    const struct junction_plan *plan = &junction->plan;
    struct junction_problem problem;
    size_t k = 0;
    do {
        TRY(read_branch(junction, canal[k], k, &problem.curve[k]));
        problem.bed[k] = junction->branches[k].bed;
    } while (++k < plan->count);
    problem.nodal = (struct nodal_inflow){0, NULL, NULL, 0};
    problem.wants_residual = report != NULL;
    bool solved = solve_if_riemann(plan, &problem) || solve_if_subcritical(plan, &problem);
    swj_status status = solved ? SWJ_OK : swj_problem_solve(plan, plan->model, &problem);
    if (status != SWJ_OK) {
        swj_problem_explain(&problem);
        return status;
    }
    (void)swj_close_balance(problem.face, plan->count, 0);
    for (k = 0; k < plan->count; k++)
        face[k] = state_along(problem.face[k], junction->branches[k].end);
    if (report) swj_problem_report(&problem, plan->count, report);
    return SWJ_OK;
}

swj_status swj_junction_get_triangle(const swj_junction *junction, swj_triangle_info *out) {
    REQUIRE_POINTER(junction);
    REQUIRE_POINTER(out);
    return swj_plan_triangle(&junction->plan, junction->branches, out);
}

void swj_junction_destroy(swj_junction *junction) {
    if (junction) swj_pool_free(&junction->pool);
    free(junction);
}
