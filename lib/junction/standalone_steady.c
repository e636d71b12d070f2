/* The public junction, for hosts that know its discharges and one depth. */
#include "base/root.h"
#include "junction/standalone.h"
#include "junction/steady.h"
#include "junction/triangle_lanes.h"

/* The discharges may miss their balance by this share of what passes. */
#define UNBALANCED 1e-6
/* Faces that meet their relation to this share of the known depth are a solution. */
#define RELATION_MET 1e-9
enum { TRIANGLE_ITERATIONS = 50 };

struct host_search {
    struct steady_junction junction;
    size_t known;
    int iterations;
};

static double offered_excess(void *context, double level) {
    struct host_search *s = context;
    const struct steady_branch *known = &s->junction.branch[s->known];
    s->iterations++;
    swj_steady_follow(&s->junction, level);
    return unless_round_off(-swj_steady_relation(&s->junction, known).excess, known->face.h);
}

/* The triangle ties its faces too closely for them to follow one by one. This is Newton's method of
 * the Riemann problem, along constant discharges. Its row for the mass holds the known face. */
static void solve_triangle(struct host_search *s) {
    struct steady_junction *j = &s->junction;
    size_t count = j->plan->count;
    for (bool moved = true; moved && s->iterations < TRIANGLE_ITERATIONS; s->iterations++) {
        struct trial_face trial[3] = {{0}};
        struct triple residual = {0, 0, 0};
        swj_steady_offers(j, 0);
        for (size_t k = 0; k < count; k++) {
            const struct steady_branch *b = &j->branch[k];
            double c = b->face.c + NEGLIGIBLE, u = b->discharge / (b->face.area + NEGLIGIBLE);
            trial[k] =
                (struct trial_face){c, u, -2 * u / c, .below_sill = j->g * b->offer.below_sill};
        }
        struct trial_face *known = &trial[s->known];
        known->u_slope = known->area = 1, residual.mass = -known->u;
        (void)triangle_steps(j->plan->carried[0], j->plan->carried[1], trial, count, &residual);
        moved = false;
        for (size_t k = 0; k < count; k++) {
            double c = trial[k].c + clamp(trial[k].step, -0.2 * trial[k].c, 0.2 * trial[k].c);
            if (k != s->known) swj_steady_put_face(j, &j->branch[k], c * c / j->g);
            moved |= fabs(trial[k].step) > ROUND_OFF * c;
        }
    }
    /* The first face defines the level. */
    swj_steady_offers(j, j->branch->bed + j->branch->face.h);
}

static swj_status read_discharges(const swj_junction *junction, const double *discharge,
                                  double level, struct steady_junction *j) {
    double balance = 0, through = 0;
    for (size_t k = 0; k < junction->plan.count; k++) {
        const swj_branch *given = &junction->branches[k];
        REQUIRE_WITHIN(discharge[k], DISCHARGE_RANGE, "branch %zu: discharge[%zu]", k, k);
        double away = fabs(discharge[k]) > NEGLIGIBLE ? away_from(given->end) * discharge[k] : 0;
        j->branch[k] = (struct steady_branch){j->branch[k].shape, given->bed, .discharge = away};
        swj_steady_put_face(j, &j->branch[k], level - given->bed);
        balance += away, through += 0.5 * fabs(away);
    }
    REQUIRE(fabs(balance) <= UNBALANCED * through,
            "the discharges do not balance: %g more leaves the junction than enters it", balance);
    return SWJ_OK;
}

/* Gives choked branches their critical faces, and returns the most head that any face lacks. */
static double hand_over_faces(struct steady_junction *j, struct junction_problem *problem) {
    double worst = 0;
    for (size_t k = 0; k < j->plan->count; k++) {
        struct steady_branch *b = &j->branch[k];
        bool falls_freely = b->discharge < 0 && is_choked(b);
        if (is_choked(b))
            swj_steady_put_face(j, b, swj_shape_critical_depth(b->shape, j->g, b->discharge));
        double lack = falls_freely ? 0 : fabs(swj_steady_relation(j, b).excess);
        if (lack > worst) worst = lack, problem->branch = k;
        problem->face[k] = face_on(b->shape, j->g, b->face.h, b->face.u);
        problem->bed[k] = b->bed, problem->curve[k].g = j->g;
    }
    return worst;
}

swj_status swj_junction_solve_steady(const swj_junction *junction, const double *discharge,
                                     size_t known, double depth, swj_state *face,
                                     swj_junction_report *report) {
    REQUIRE_POINTER(junction);
    REQUIRE_POINTER(discharge);
    REQUIRE_POINTER(face);
    const struct junction_plan *plan = &junction->plan;
    REQUIRE(known < plan->count, "known = %zu, but the junction has %zu branches", known,
            plan->count);
    REQUIRE_WITHIN(depth, ((struct range){NEGLIGIBLE, MAX_DEPTH}), "depth");
    struct shape shapes[SWJ_MAX_BRANCHES];
    struct host_search s = {{plan, plan->model, junction->g, .for_host = true}, known, 0};
    struct steady_junction *j = &s.junction;
    struct steady_branch *given = &j->branch[known];
    for (size_t k = 0; k < plan->count; k++)
        shapes[k] = junction->shapes[k], j->branch[k].shape = &shapes[k];
    double level = junction->branches[known].bed + depth;
    TRY(read_discharges(junction, discharge, level, j));
    swj_steady_put_face(j, given, depth), given->is_fixed = true;
    double froude = fabs(given->discharge) / (given->face.area * given->face.c + TINY);
    if (froude > 1 + SOLVER_NOISE)
        return FAIL(SWJ_ERR_REGIME,
                    "branch %zu is not subcritical, at Froude number %.4g: it is "
                    "choked, and its depth says nothing of the others",
                    known, froude);
    if (plan->model == SWJ_TRIANGLE)
        solve_triangle(&s);
    else
        (void)swj_rising_root(offered_excess, &s, -VAST, level, FIRST_STRIDE * depth);

    struct junction_problem problem;
    problem.model = plan->model, problem.iterations = s.iterations, problem.branch = known;
    problem.residual = hand_over_faces(j, &problem) / depth;
    bool lacks_head = is_choked(&j->branch[problem.branch]);
    if (problem.residual > RELATION_MET && !(lacks_head && report))
        return FAIL(SWJ_ERR_REGIME, "branch %zu %s: %s has no subcritical faces for this depth",
                    problem.branch, lacks_head ? "is choked" : "cannot carry its discharge",
                    swj_model_name(plan->model));
    for (size_t k = 0; k < plan->count; k++)
        face[k] = state_along(problem.face[k], junction->branches[k].end);
    if (report) swj_problem_report(&problem, plan->count, report);
    return SWJ_OK;
}
