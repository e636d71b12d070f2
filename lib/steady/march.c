/* One iteration's new levels. Each point that gives water is marched from the neighbour that takes
 * it, by one bracketed root. In a tree the linear equations give the right discharges at once, so
 * that is the answer. Any other point follows the linear equations. */
#include "base/root.h"
#include "implicit/face.h"
#include "steady/profile.h"

/* A discharge that the linear equations stop or reverse is marched at this share of what it was,
 * and at the second if it happens again. A depth keeps at least the third share of its own by them.
 */
#define FIRST_FLOW_KEPT 0.1
#define LEAST_FLOW_KEPT 1e-3
#define LEAST_DEPTH_KEPT 0.1
/* While a discharge grows by more than this factor, it may overshoot, and its march raises no level
 * above that of the linear equations. */
#define SURE_GROWTH 2.0
/* Levels that differ by less than this share of the network's depth do not bar a flow from turning.
 */
#define LEVEL_WATER 1e-6
/* The bound on a level's change shrinks by the first factor when the level swings, and grows by the
 * second while it holds the level back. */
#define SWINGING 0.4
#define HELD_BACK 1.6
/* The discharges swing if the cosine between two corrections is under this, and the later is at
 * least half as large. The share of a correction that is taken then shrinks as a bound does, down
 * to the second number, and else recovers by the factor. */
#define SWING_COSINE (-0.3)
#define LEAST_DAMPING 1e-3
#define RECOVERING 1.3
enum { UNDAMPED_ITERATIONS = 4 };

static double bounded_change(const struct profile_search *s, size_t p) {
    const struct mesh *m = s->mesh;
    double change = m->change[p], *most = &s->most_change[p], bound = fabs(*most);
    /* The tangent of a nearly dry cell's area is no guide to a large rise. */
    struct wetted wet = {m->area[p], m->top[p], .top_slope = m->top_slope[p]};
    if (change > s->before[p])
        change = dmax(depth_after_gain(wet, 0, wet.area + (wet.top + NEGLIGIBLE) * change),
                      s->before[p]);
    /* A cell that flows into no other is not marched, and its neighbours are marched from it. */
    double beside = dmax(s->before[p - 1] + m->fall[p - 1], s->before[p + 1] - m->fall[p]);
    if (s->method == ROUTING)
        change = dmin(change, dmax(beside, s->before[p]) + SHALLOW_SHARE * s->depth);
    if (fabs(change) > bound) bound *= change * *most < 0 ? SWINGING : HELD_BACK;
    *most = copysign(dmax(bound, DRY_SHARE * s->depth), change);
    return clamp(change, dmax(-bound, (LEAST_DEPTH_KEPT - 1) * s->before[p]), bound);
}

/* Whether the linear equations keep a face's water going its way, or give it the drop to turn. */
static bool can_flow(const struct profile_search *s, size_t p) {
    const struct mesh *m = s->mesh;
    double drop = m->fall[p] + (dmax(s->linear[p], 0) - dmax(s->linear[p + 1], 0));
    return m->flow[p] * m->q[p] > 0 ||
           m->flow[p] * drop > -LEVEL_WATER * s->depth * fabs(m->flow[p]);
}

static void correct_face(const struct profile_search *s, size_t p, bool flows) {
    const struct mesh *m = s->mesh;
    double last = m->q[p], q = flows ? m->flow[p] : 0;
    double least = (s->trend[p] == STOPPED ? LEAST_FLOW_KEPT : FIRST_FLOW_KEPT) * fabs(last);
    if (s->method == ROUTING && last != 0) least = dmax(least, s->trickle[p]);
    bool stops = q * last >= 0 && fabs(q) < least;
    s->trend[p] = stops                                                 ? STOPPED
                  : q * last <= 0 || fabs(q) > SURE_GROWTH * fabs(last) ? GROWING
                                                                        : SETTLING;
    m->q[p] = stops ? copysign(least, last) : q;
    if (fabs(m->q[p]) < LEAST_FLOW_KEPT * s->trickle[p]) m->q[p] = 0;
}

/* Water turns along a whole run of faces, or not at all. A cell that gives to both sides is marched
 * from the side that takes more. */
static void choose_ways(const struct profile_search *s, const struct mesh_reach *reach) {
    const struct mesh *m = s->mesh;
    for (size_t first = reach->first, last = first; first < reach->last; first = last) {
        bool flows = true;
        do flows &= can_flow(s, last++);
        while (last < reach->last && m->flow[last] * m->flow[first] > 0);
        for (size_t p = first; p < last; p++) correct_face(s, p, flows || m->flow[p] * m->q[p] > 0);
    }
    for (size_t p = reach->first; p <= reach->last; p++) {
        double left = p > reach->first ? -m->q[p - 1] : 0, right = m->q[p];
        s->way[p] = (signed char)(dmax(left, right) < MINUSCULE ? 0 : left > right ? -1 : 1);
    }
}

struct march_search {
    const struct mesh *mesh;
    struct mesh_point *giver, *taker;
};

static double marched_excess(void *context, double h) {
    struct march_search *search = context;
    swj_put_point_depth(search->mesh, search->giver, h);
    return unless_round_off(swj_spare_head(search->mesh, search->giver, search->taker), 16 * h);
}

static void march_point(const struct profile_search *s, struct mesh_point *giver,
                        struct mesh_point *taker) {
    const struct mesh *m = s->mesh;
    size_t p = giver->p, face = min_size(p, taker->p);
    struct march_search search = {m, giver, taker};
    double raised = m->depth[taker->p] - s->linear[taker->p];
    /* Where there are several roots, starting from the last keeps to it. */
    double moved = m->depth[taker->p] - s->before[taker->p], guess = dmax(s->before[p], 0);
    double stride = dmin(fabs(s->linear[p] - guess) + fabs(moved), guess) + SOLVER_NOISE * s->depth;
    double h = swj_rising_root(marched_excess, &search, 0, guess, stride);
    if (is_doubtful(s, face)) h = clamp(s->linear[p] + dmax(raised, 0), 0, h);
    m->depth[p] = h < DRY_SHARE * s->depth && s->method != ROUTING ? 0 : dmin(h, 2 * MAX_DEPTH);
    swj_put_point_depth(m, giver, m->depth[p]);
}

/* Marches upstream from a point that has its depth. Returns the length of the queue, which has the
 * node at the end if that waits for no more. */
static size_t march_from(const struct profile_search *s, size_t p, int toward, size_t queued) {
    const struct mesh *m = s->mesh;
    const struct mesh_reach *reach = &m->reach[m->reach_of[p]];
    size_t end = toward > 0 ? reach->last : reach->first;
    struct mesh_point points[2], *taker = NULL;
    for (size_t k = 0; p != end; k++) {
        size_t next = toward > 0 ? p + 1 : p - 1;
        if (s->way[next] != -toward) return queued;
        if (!taker)
            swj_read_point(m, p, taker = &points[1]), swj_put_point_depth(m, taker, m->depth[p]);
        swj_read_point(m, next, &points[k % 2]);
        march_point(s, &points[k % 2], taker);
        taker = &points[k % 2], p = next;
    }
    size_t node = reach->node[toward > 0 ? SWJ_DOWNSTREAM : SWJ_UPSTREAM];
    if (taker && s->waiting[node] > 0 && --s->waiting[node] == 0) s->queue[queued++] = node;
    return queued;
}

/* Newton's method can swing for ever about the split in a loop. While the corrections of the
 * discharges swing and do not fade, ever less of them is taken. Any share conserves water. */
static void damp_swings(struct profile_search *s) {
    const struct mesh *m = s->mesh;
    double along = 0, now = 0, last = 0;
    for (size_t p = 0; p < m->points; p++) {
        if (m->span[p] == 0) continue;
        double step = (m->flow[p] - m->q[p]) / s->trickle[p];
        along += step * s->last_step[p], now += step * step,
            last += s->last_step[p] * s->last_step[p];
        s->last_step[p] = step;
    }
    bool swings = along < SWING_COSINE * sqrt(now) * sqrt(last) && 4 * now > last;
    s->damping = clamp(s->damping * (swings ? SWINGING : RECOVERING), LEAST_DAMPING, 1);
    if (s->iterations < UNDAMPED_ITERATIONS) s->damping = 1;
    if (s->damping == 1) return;
    for (size_t p = 0; p < m->points; p++)
        m->flow[p] = m->q[p] + s->damping * (m->flow[p] - m->q[p]), m->change[p] *= s->damping;
    for (size_t n = 0; n < m->node_count; n++) m->side[n] *= s->damping;
    for (size_t k = 0; k < 2 * m->reach_count; k++) m->port[k].shift *= s->damping;
}

static void follow_linear_equations(const struct profile_search *s) {
    const struct mesh *m = s->mesh;
    memcpy(s->before, m->depth, m->points * sizeof(double));
    for (size_t p = 0; p < m->points; p++) {
        if (m->length[p] == 0) continue;
        m->depth[p] += m->change[p] = bounded_change(s, p);
        if (m->depth[p] < DRY_SHARE * s->depth)
            m->depth[p] = s->method == ROUTING ? DRY_SHARE * s->depth : 0;
    }
    for (size_t n = 0; n < m->node_count; n++) s->node_before[n] = m->node[n].depth;
    (void)swj_correct_nodes(m);
    memcpy(s->linear, m->depth, m->points * sizeof(double));
}

static void march_queued(const struct profile_search *s, size_t queued) {
    while (queued > 0) {
        struct mesh_node *node = &s->mesh->node[s->queue[--queued]];
        swj_march_node(s, node);
        for (const struct mesh_port *port = node->port; port < node->port + node->count; port++)
            if (s->way[port->point] == 0)
                queued = march_from(s, port->point, (int)port->away, queued);
    }
}

/* Follows the water from a node that still waits, until it comes back to one. */
static size_t node_in_circle(const struct profile_search *s, size_t first) {
    const struct mesh *m = s->mesh;
    size_t n = first, mark = ++s->visits[m->node_count];
    while (s->visits[n] != mark) {
        const struct mesh_node *node = &m->node[n];
        s->visits[n] = mark;
        for (const struct mesh_port *port = node->port; port < node->port + node->count; port++) {
            const struct mesh_reach *reach = &m->reach[port->canal->index];
            size_t next = reach->node[other_end(port->end)];
            if (s->way[port->point] != 0 && s->way[reach->port[other_end(port->end)]->point] == 0 &&
                s->waiting[next] > 0)
                n = next;
        }
    }
    return n;
}

/* Water that circles in a loop has no outlet, so one of the loop's nodes is taken as it is. */
void swj_march_ways(const struct profile_search *s) {
    const struct mesh *m = s->mesh;
    size_t queued = 0;
    for (size_t n = 0; n < m->node_count; n++) {
        s->waiting[n] = 0, m->node[n].marched = false;
        for (size_t k = 0; k < m->node[n].count; k++)
            s->waiting[n] += s->way[m->node[n].port[k].point] != 0;
        if (s->waiting[n] == 0) s->queue[queued++] = n;
    }
    for (size_t p = 0; p < m->points; p++)
        if (m->length[p] > 0 && s->way[p] == 0)
            queued = march_from(s, p, 1, march_from(s, p, -1, queued));
    march_queued(s, queued);
    for (size_t n = 0; n < m->node_count; n++)
        while (s->waiting[n] > 0)
            s->waiting[s->queue[0] = node_in_circle(s, n)] = 0, march_queued(s, 1);
}

void swj_march(struct profile_search *s) {
    struct mesh *m = s->mesh;
    (void)swj_mesh_pass(m, CORRECT_FLOWS);
    swj_balance_nodes(m, m->flow);
    damp_swings(s);
    swj_take_piece_flows(m, s->damping);
    follow_linear_equations(s);
    if (s->method == NEWTON) {
        memcpy(m->q, m->flow, m->points * sizeof(double));
        for (size_t n = 0; n < m->node_count; n++) m->node[n].marched = false;
        return;
    }
    for (size_t i = 0; i < m->reach_count; i++) choose_ways(s, &m->reach[i]);
    swj_march_ways(s);
}
