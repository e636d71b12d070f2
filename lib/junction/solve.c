/* One solve, whatever the model: choosing the solver and telling how it went. */
#include "junction/junction.h"
#include "riemann/exact_lanes.h"

/* Two equal branches in line on one bed are no junction. */
static void solve_as_one_canal(struct problem *problem) {
    struct flow left = {problem->canal[0].c, -problem->canal[0].u};
    struct flow face = riemann_at_face(left, problem->canal[1]);
    problem->face[0] = (struct flow){face.c, -face.u};
    problem->face[1] = face;
}

/* What a solver leaves of the mass balance would add up over a long run. The largest face absorbs
 * it unnoticed, so that even a film beside deep water can drain. Where all faces are too thin for
 * that, trimming the larger of inflow and outflow can neither overdraw a canal nor speed it up. */
static void close_mass_balance(const struct node *node, struct flow *face) {
    double inflow = 0, outflow = 0, capacity = 0;
    size_t largest = 0;
    for (size_t k = 0; k < node->count; k++) {
        double area = node->width[k] * face[k].c * face[k].c, q = area * face[k].u;
        outflow += greater(q, 0);
        inflow += greater(-q, 0);
        largest = area * face[k].c > capacity ? k : largest;
        capacity = greater(area * face[k].c, capacity);
    }
    double excess = outflow - inflow;
    if (excess == 0) return;
    if (fabs(excess) < 1e-10 * capacity) {
        face[largest].u -= excess / capacity * face[largest].c;
        return;
    }
    double trim = lesser(inflow, outflow) / greater(inflow, outflow);
    for (size_t k = 0; k < node->count; k++)
        face[k].u *= (face[k].u > 0) == (excess > 0) ? trim : 1;
}

swj_status swj_node_solve(const struct node *node, swj_model model, struct problem *problem) {
    problem->model = model;
    problem->iterations = 0;
    problem->residual = 0;
    if (model != SWJ_MIXING)
        TRY(swj_newton_solve(node, problem));
    else if (node->in_line && problem->bed[0] == problem->bed[1])
        solve_as_one_canal(problem);
    else
        swj_mixing_solve(node, problem);
    close_mass_balance(node, problem->face);
    return SWJ_OK;
}

static swj_regime regime_of(struct flow face) {
    if (face.c == 0) return SWJ_DRY;
    if (fabs(fabs(face.u) - face.c) <= 1e-9 * face.c) return SWJ_CHOKED;
    return fabs(face.u) < face.c ? SWJ_SUBCRITICAL : SWJ_SUPERCRITICAL;
}

void swj_problem_report(const struct node *node, const struct problem *problem, double g,
                        swj_junction_report *report) {
    memset(report, 0, sizeof *report);
    report->model = problem->model;
    report->iterations = problem->iterations;
    report->residual = problem->residual;
    for (size_t k = 0; k < node->count; k++) {
        double c = problem->face[k].c, u = problem->face[k].u;
        double discharge = node->width[k] * c * c / g * u;
        report->energy_gain += discharge * (problem->bed[k] + c * c + 0.5 * u * u);
        report->regime[k] = regime_of(problem->face[k]);
    }
}

void swj_problem_explain(const struct problem *problem) {
    static const char models[][20] = {"SWJ_TRIANGLE", "SWJ_EQUAL_LEVEL", "SWJ_EQUAL_HEAD",
                                      "SWJ_EQUAL_MOMENTUM"};
    static const char obstacles[][80] = {
        [DRY_BRANCH] = "is dry (depth 0)",
        [FAST_BRANCH] = "is not subcritical",
        [FAST_FACE] = "would not be subcritical at its face",
        [LOW_FACE] = "is the fastest of faces that would not all cover the highest bed",
        [NO_ROOT] = "is the fastest of a flow that has no subcritical root"};
    swj_set_error("branch %zu %s, at Froude number %.4g: %s has no solution, but SWJ_MIXING has",
                  problem->branch, obstacles[problem->obstacle], problem->froude,
                  models[problem->model]);
}
