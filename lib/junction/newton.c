/* Damped Newton for the subcritical models, with continuation from still water.
 *
 * There may be several roots. The right one is connected to still water, so the determinant of its
 * Jacobian has the sign that it has at rest; a root of the other sign is never accepted. */
#include "junction/triangle.h"

/* A relative step this small leaves an error of round-off once it is taken. */
#define LAST_STEP 3e-8
/* A bore onto a film, far from any subcritical root. Its Jacobian could overflow. */
#define STEEPEST_WAVE 1e20
#define SHORTEST_STRIDE (1.0 / 4096)
enum { DAMPED_ITERATIONS = 24, CORRECTOR_ITERATIONS = 7, MAX_STRIDES = 400 };

#define EACH_BRANCH(k, count) UNROLLED for (size_t k = 0; (k) < (count); (k)++)

struct solver {
    const struct node *node;
    struct problem *problem;
    double scale, mass_scale;
    struct trial_face face[SWJ_MAX_BRANCHES];
    double taken[SWJ_MAX_BRANCHES]; /* the latest steps */
};

/* Puts the faces on the wave curves of these canal states, and lets the model find its step. */
INLINE struct verdict evaluate(struct solver *s, const struct flow *canal, size_t count) {
    EACH_BRANCH (k, count) {
        struct wave wave = wave_to(s->face[k].c, canal[k].c);
        s->face[k].u = canal[k].u + wave.rise;
        s->face[k].u_slope = wave.slope;
        if (wave.slope > STEEPEST_WAVE) return (struct verdict){0, 0, 0};
    }
    if (s->node->model == SWJ_TRIANGLE)
        return triangle_linearise(s->node, count, s->face, s->scale);
    return swj_equal_linearise(s->node, s->face, s->scale);
}

INLINE double misfit(const struct solver *s, struct verdict verdict) {
    return fabs(verdict.mass) * s->mass_scale + verdict.coupling;
}

/* How far the steps go beyond a share of their celerities; negative if none does. */
INLINE double steps_beyond(const struct solver *s, double share, size_t count) {
    double excess = -INFINITY;
    EACH_BRANCH (k, count) excess = greater(excess, fabs(s->face[k].step) - share * s->face[k].c);
    return excess;
}

/* The part of the step that changes no celerity by more than half. */
static double safe_share(const struct solver *s) {
    double share = 1;
    for (size_t k = 0; k < s->node->count; k++)
        if (share * fabs(s->face[k].step) > 0.5 * s->face[k].c)
            share = 0.5 * s->face[k].c / fabs(s->face[k].step);
    return share;
}

/* Iterates from the present faces. A step that does not lower the misfit is halved. */
INLINE bool iterate(struct solver *s, const struct flow *canal, int iterations, size_t count) {
    double best = INFINITY;
    EACH_BRANCH (k, count) s->taken[k] = 0;
    while (iterations-- > 0) {
        struct verdict verdict = evaluate(s, canal, count);
        s->problem->iterations++;
        if (verdict.orientation == 0) return false;
        if (steps_beyond(s, LAST_STEP, count) <= 0) {
            EACH_BRANCH (k, count) {
                s->face[k].c += s->face[k].step;
                s->face[k].u += s->face[k].step * s->face[k].u_slope;
            }
            return verdict.orientation > 0;
        }
        if (misfit(s, verdict) < best) {
            best = misfit(s, verdict);
            double share = steps_beyond(s, 0.5, count) > 0 ? safe_share(s) : 1;
            EACH_BRANCH (k, count) s->face[k].c += s->taken[k] = share * s->face[k].step;
        } else {
            for (size_t k = 0; k < count; k++) s->face[k].c -= s->taken[k] *= 0.5;
        }
    }
    return false;
}

/* Names the branch on which the flow is fastest. */
static swj_status refuse(struct problem *problem, size_t count, const struct flow *flow) {
    problem->froude = -1;
    for (size_t k = 0; k < count; k++) {
        double froude = fabs(flow[k].u) / flow[k].c;
        if (froude > problem->froude) problem->froude = froude, problem->branch = k;
    }
    return SWJ_ERR_REGIME;
}

/* Takes a root as the answer if it is subcritical, and covers the highest bed. */
INLINE swj_status accept(struct solver *s, size_t count) {
    struct problem *problem = s->problem;
    bool fast = false, low = false;
    EACH_BRANCH (k, count) {
        const struct trial_face *face = &s->face[k];
        problem->face[k] = (struct flow){face->c, face->u};
        fast |= fabs(face->u) >= face->c;
        low |= face->c * face->c <= face->below_sill;
    }
    if (!fast && !(low && s->node->model != SWJ_EQUAL_HEAD)) return SWJ_OK;
    problem->obstacle = fast ? FAST_FACE : LOW_FACE;
    return refuse(problem, count, problem->face);
}

/* Follows the root while the canals go from still water to their true states. The path ends early
 * where the root meets another and both vanish. */
static swj_status continue_from_rest(struct solver *s) {
    const struct flow *canal = s->problem->canal;
    size_t count = s->node->count;
    ASSUME(count >= 2);
    struct flow between[SWJ_MAX_BRANCHES];
    double rest[SWJ_MAX_BRANCHES], root_so_far[SWJ_MAX_BRANCHES], over_sill = 0;
    for (size_t k = 0; k < count; k++)
        over_sill += greater(canal[k].c * canal[k].c - s->face[k].below_sill, 0) / (double)count;
    for (size_t k = 0; k < count; k++) {
        rest[k] = over_sill + s->face[k].below_sill;
        root_so_far[k] = sqrt(rest[k]);
    }
    double done = 0, stride = 0.25;
    for (int strides = 0; strides < MAX_STRIDES && stride >= SHORTEST_STRIDE; strides++) {
        double t = lesser(done + stride, 1);
        for (size_t k = 0; k < count; k++) {
            between[k].c = sqrt((1 - t) * rest[k] + t * canal[k].c * canal[k].c);
            between[k].u = t * canal[k].u;
            s->face[k].c = root_so_far[k];
        }
        if (!iterate(s, between, CORRECTOR_ITERATIONS, count)) {
            stride = 0.5 * (t - done);
            continue;
        }
        if (t == 1) return accept(s, count);
        for (size_t k = 0; k < count; k++) root_so_far[k] = s->face[k].c;
        done = t;
        stride = lesser(1.5 * stride, 0.25);
    }
    s->problem->obstacle = NO_ROOT;
    swj_status status = refuse(s->problem, count, canal);
    return stride < SHORTEST_STRIDE ? status : SWJ_ERR_CONVERGENCE;
}

INLINE swj_status check_subcritical(struct problem *problem, size_t count) {
    EACH_BRANCH (k, count) {
        struct flow canal = problem->canal[k];
        if (fabs(canal.u) < canal.c) continue;
        problem->obstacle = canal.c > 0 ? FAST_BRANCH : DRY_BRANCH;
        problem->froude = canal.c > 0 ? fabs(canal.u) / canal.c : 0;
        problem->branch = k;
        return SWJ_ERR_REGIME;
    }
    return SWJ_OK;
}

/* Newton starts where small waves would balance the mass and even out the levels. Differences
 * within the velocity head stay, since a running junction keeps those. All is found as a change
 * from the canal states, so that still water starts exactly on its root. */
INLINE void start_near_root(struct solver *s, double fastest, size_t count) {
    const struct flow *canal = s->problem->canal;
    const double *bed = s->problem->bed;
    double above[SWJ_MAX_BRANCHES], rise = 0, admittance = 0, head = fastest * fastest;
    EACH_BRANCH (k, count) {
        above[k] = (canal[k].c - canal[0].c) * (canal[k].c + canal[0].c) + (bed[k] - bed[0]);
        above[k] -= clamp(above[k], -head, head);
        admittance += s->node->width[k] * canal[k].c;
        rise += s->node->width[k] * canal[k].c * (above[k] - canal[k].c * canal[k].u);
    }
    rise *= 1 / admittance; /* the division need not wait for the sum */
    EACH_BRANCH (k, count) {
        double depth = canal[k].c * canal[k].c;
        s->face[k].c = sqrt(greater(depth + (rise - above[k]), 0.5 * depth));
    }
}

INLINE swj_status solve_branches(const struct node *node, struct problem *problem, size_t count) {
    TRY(check_subcritical(problem, count));
    struct solver s;
    s.node = node;
    s.problem = problem;
    double sill = 0, c = 0, fastest = 0, width = 0;
    EACH_BRANCH (k, count) {
        sill = greater(sill, problem->bed[k]);
        c = greater(c, problem->canal[k].c);
        fastest = greater(fastest, fabs(problem->canal[k].u));
        width += node->width[k];
    }
    s.mass_scale = 1 / (width * c * c * c);
    s.scale = width * c * s.mass_scale;
    EACH_BRANCH (k, count) s.face[k].below_sill = sill - problem->bed[k];
    start_near_root(&s, fastest, count);
    if (!iterate(&s, problem->canal, DAMPED_ITERATIONS, count) || accept(&s, count) != SWJ_OK)
        TRY(continue_from_rest(&s));
    if (problem->wants_residual)
        problem->residual = misfit(&s, evaluate(&s, problem->canal, count));
    return SWJ_OK;
}

/* Most junctions have three branches, and get a copy without loops. */
swj_status swj_newton_solve(const struct node *node, struct problem *problem) {
    ASSUME(node->count >= 2);
    if (node->count == 3) return solve_branches(node, problem, 3);
    return solve_branches(node, problem, node->count);
}
