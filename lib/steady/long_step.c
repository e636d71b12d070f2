/* The iterations of one very long step, and when they end. */
#include "steady/profile.h"

enum { MARCHES_OF_STEP = 80, ITERATIONS_OF_STEP = 120 };
/* Iterations have stalled if so many in a row fail to halve the least change so far. */
enum { STALLED_ITERATIONS = 5 };
/* Relative changes. An iteration ends the step under the first, or after the marches under the
 * second. Under the third the water has found its way, and under the fourth it is accelerated. */
#define SOLVED 1e-9
#define ROUGHLY_SOLVED 1e-6
#define ROUTED 1e-4
#define NEARLY_SOLVED 0.03
/* See least_froude in struct mesh. It fades with the changes. */
#define FIRST_FROUDE 0.1
/* A node and an end agree to this share of their depths, unless fewer trickles than this pass. */
#define MISMATCH 1e-5
#define FEW_TRICKLES 1e4
/* Water through which fewer pass may be a pool that the long step fills or drains. */
#define POOL_TRICKLES 1e6

double swj_largest_change(struct profile_search *s, const double *depth, const double *q) {
    const struct mesh *m = s->mesh;
    double largest = 0;
    for (size_t p = 0; p < m->points; p++) {
        if (m->length[p] == 0) continue;
        double deeper = dmax(m->depth[p], depth[p]);
        double jolt = dmax(fabs(m->q[p] - q[p]), fabs(m->q[p - 1] - q[p - 1])) * m->impedance[p];
        double change = dmax(fabs(m->depth[p] - depth[p]), dmin(jolt, deeper)) /
                        (deeper + SHALLOW_SHARE * s->depth + NEGLIGIBLE);
        if (change > largest) largest = change, s->fault = p;
    }
    return largest;
}

size_t swj_deepest_cell(const struct mesh *m) {
    size_t deepest = 1;
    for (size_t p = 0; p < m->points; p++)
        if (m->length[p] > 0 && m->depth[p] > m->depth[deepest]) deepest = p;
    return deepest;
}

/* A march can stand still at a flow that is none: one whose discharges the linear equations would
 * turn, or whose ends miss their nodes. */
static bool is_consistent(const struct profile_search *s) {
    const struct mesh *m = s->mesh;
    for (const struct mesh_port *p = m->port; p < m->port + 2 * m->reach_count; p++) {
        double few = FEW_TRICKLES * s->trickle[p->face],
               scale = fabs(m->depth[p->point]) + s->depth;
        if (fabs(m->flow[p->face] - m->q[p->face]) > few * s->damping) return false;
        if (fabs(m->q[p->face]) > few && fabs(p->shift) > MISMATCH * s->damping * scale)
            return false;
    }
    return true;
}

/* Only a long step that has converged shares the given water rightly among the pools. */
static bool pools_have_settled(const struct profile_search *s) {
    const struct mesh *m = s->mesh;
    for (size_t p = 0; m->deepest > 0 && p < m->points; p++) {
        if (m->length[p] == 0) continue;
        bool is_pool = fabs(m->q[p - 1]) + fabs(m->q[p]) < POOL_TRICKLES * s->trickle[p];
        if (is_pool && fabs(m->depth[p] - s->before[p]) > SOLVED * s->damping * s->depth)
            return false;
    }
    return true;
}

bool swj_solve_long_step(struct profile_search *s, enum method method) {
    struct mesh *m = s->mesh;
    double first_change = s->depth + m->depth[swj_deepest_cell(m)];
    for (size_t p = 0; p < m->points; p++) s->most_change[p] = first_change;
    bool near = false;
    double least = VAST;
    int stalled = 0;
    s->method = method, s->damping = 1, m->least_froude = method == ROUTING ? FIRST_FROUDE : 0;
    for (s->iterations = 0;
         s->iterations < (method == ROUTING ? MARCHES_OF_STEP : ITERATIONS_OF_STEP);
         s->iterations++) {
        memcpy(m->predicted_q, m->q, m->points * sizeof(double));
        if (method == ROUTING)
            (void)swj_mesh_pass(m, WET_POINTS),
                memcpy(m->base_area, m->area, m->points * sizeof(double));
        swj_mesh_solve_linear(m);
        swj_march(s);
        double change = swj_largest_change(s, s->before, m->predicted_q) / s->damping;
        m->least_froude = dmin(change, FIRST_FROUDE);
        s->is_near = change * s->damping < NEARLY_SOLVED && pools_have_settled(s);
        bool consistent = is_consistent(s), late = s->iterations >= MARCHES_OF_STEP;
        if (method == ROUTING ? change < ROUTED
                              : consistent && change < (late ? ROUGHLY_SOLVED : SOLVED))
            return true;
        if (m->depth[swj_deepest_cell(m)] > MAX_DEPTH) break;
        stalled = change < 0.5 * least ? 0 : stalled + 1, least = dmin(least, change);
        if (stalled >= STALLED_ITERATIONS && s->is_near) break;
        /* Where a level is all but free, as on a flood plain, only the linear equations find it. */
        if (s->method == MARCHING && (late || (!consistent && change < ROUGHLY_SOLVED)))
            s->method = NEWTON, change = 1;
        if (change < NEARLY_SOLVED) swj_accelerate(m, near);
        near = change < NEARLY_SOLVED;
    }
    return false;
}
