/* The general solver of boundaries. It finds the face at which a canal's curve meets the rule. */
#include "base/root.h"
#include "node/node.h"

struct face_search {
    const swj_canal *canal;
    const struct canal_end *end;
    const struct curve *curve;
    struct boundary_rule rule;
    struct free_outflow outflow;
    struct face face; /* the latest trial */
};

static double taken_at(struct face_search *s, double h) {
    s->face = swj_curve_face(s->curve, &s->outflow, h).face;
    return discharge_of(s->face);
}

/* The residual of S9. */
static double discharge_excess(void *context, double h) {
    struct face_search *s = context;
    return taken_at(s, h) - swj_inflow_by_rule(&s->rule, &s->curve->shape, s->end->bed, h);
}

/* The residual of S10 at a lake. */
static double head_excess(void *context, double h) {
    struct face_search *s = context;
    double u = taken_at(s, h) > 0 ? s->face.u : 0;
    return (h - s->rule.stage) + u * u / (2 * s->curve->g);
}

/* Water that leaves meets the level, and so does water that enters, unless it comes from a lake. */
static void meet_level(struct face_search *s, struct boundary_solution *solution) {
    double stage = s->rule.stage;
    if (taken_at(s, stage) > 0 && s->rule.is_lake)
        (void)swj_rising_root(head_excess, s, s->outflow.free_depth, stage, FIRST_STRIDE * stage);
    solution->face = s->face, solution->discharge = discharge_of(s->face);
}

/* A rule that asks for more than the canal's free outflow gets that outflow. */
static void meet_discharge(struct face_search *s, struct boundary_solution *solution) {
    const struct curve *curve = s->curve;
    double q = s->rule.inflow, critical = swj_shape_critical_depth(&curve->shape, curve->g, q);
    double guess = dmax(expected_depth(curve), critical);
    s->face = s->outflow.face;
    if (q > discharge_of(s->face) || !s->rule.is_given)
        (void)swj_rising_root(discharge_excess, s, s->outflow.free_depth, guess,
                              FIRST_STRIDE * guess);
    solution->face = s->face, solution->discharge = discharge_of(s->face);
    if (s->rule.outfall > 0) solution->discharge = dmin(solution->discharge, 0);
    if (!s->rule.is_given || q <= discharge_of(s->outflow.face)) return;

    /* A given discharge passes exactly. A jet with it enters if it can push its jump into the
     * canal. */
    solution->discharge = q;
    if (s->face.area > 0) solution->face.u = clamp(q / s->face.area, -VAST, s->face.c);
    struct face jet = face_carrying(curve, s->end->inflow_depth, q);
    if (jet.u > jet.c && swj_face_momentum(curve, jet) > swj_face_momentum(curve, solution->face))
        solution->face = jet;
}

static void solve_through_structures(const swj_canal *canal, swj_end end, struct time_span when,
                                     double stage, struct boundary_solution *solution) {
    struct end_link *link = &solution->link;
    swj_link_begin(link, canal, end, &solution->curve, when);
    swj_link_solve(link, still_side(stage));
    struct face jet =
        swj_jet_if_swept(&solution->curve, link->face, stage * swj_link_jet_share(link));
    solution->face = swj_jet_at_cell(&solution->curve, jet, link->face);
    solution->discharge = link->discharge;
}

void swj_find_boundary_face(const swj_canal *canal, swj_end end, struct time_span when,
                            struct boundary_solution *solution) {
    swj_end_curve(canal, end, when.time, &solution->curve);
    struct face_search s = {canal, &canal->end[end], &solution->curve,
                            .rule = swj_boundary_rule(canal, end, when)};
    if (s.end->has_structures) {
        solve_through_structures(canal, end, when, s.rule.stage, solution);
        return;
    }
    s.outflow = swj_free_outflow(s.curve);
    (s.rule.sets_level ? meet_level : meet_discharge)(&s, solution);
}

void swj_accept_boundary(swj_canal *canal, swj_end end, const struct boundary_solution *solution) {
    swj_end_accept(canal, end, &solution->curve, solution->face, solution->discharge);
    if (canal->end[end].has_structures) swj_link_accept(&solution->link, solution->discharge);
}
