/* A junction with structures. Each port that has some draws a discharge that depends on the node's
 * level. Elevations count from the lowest bed of the open ports. */
#include "base/root.h"
#include "node/node.h"

/* A height, in m, that gives a search among dry branches some room. */
#define HAIR 1e-6

struct forebay {
    struct junction_solution *solution;
    struct free_outflow outflow; /* of the only open port */
    double scale;                /* of the depths */
};

/* Returns what the port's structures draw from the node. */
static double solve_port_link(struct junction_solution *s, size_t k, struct link_side node) {
    node.level -= s->problem.bed[k], node.head -= s->problem.bed[k];
    swj_link_solve(&s->link[k], node);
    return s->link[k].discharge;
}

/* Where the node is a face, that holds back the structures which feed it. But it does not hold back
 * the water that the others draw, or that is withdrawn at the node, so those are solved again. */
static double drawn_by_structures(struct junction_solution *s, struct link_side node) {
    double drawn = 0, diverted = dmax(-s->problem.nodal.inflow, 0);
    for (size_t k = s->open; k < s->count; k++) diverted += dmax(solve_port_link(s, k, node), 0);
    for (size_t k = s->open; k < s->count; k++) {
        const struct end_link *link = &s->link[k];
        if (diverted > 0 && !link->drop.inward && link->drop.capped_share < 1) {
            node.diverted = diverted;
            (void)solve_port_link(s, k, node);
            diverted -= link->drop.diverted;
        }
        drawn += link->discharge;
    }
    return drawn;
}

static struct drawn draw_from_node(const void *context, double level, double velocity_head) {
    struct junction_solution *s = ((const struct forebay *)context)->solution;
    struct link_side node = still_side(level);
    node.head += velocity_head;
    struct drawn drawn = {drawn_by_structures(s, node), 0};
    for (size_t k = s->open; k < s->count; k++) drawn.slope += s->link[k].discharge_by_head;
    return drawn;
}

/* With one open port, the node is that port's face, so the law holds between two faces. Under the
 * depth of free outflow only the level goes on falling. With no open port, the node is a still
 * pool. */
static double forebay_excess(void *context, double level) {
    struct forebay *forebay = context;
    struct junction_solution *s = forebay->solution;
    if (s->open == 0) return drawn_by_structures(s, still_side(level)) - s->problem.nodal.inflow;
    const struct curve *curve = s->problem.curve;
    double lowest = just_above(&forebay->outflow, forebay->scale);
    struct face face = swj_curve_face(curve, &forebay->outflow, dmax(level, lowest)).face;
    struct link_side node = side_of_face(curve, face, level - face.h);
    if (s->count > 2) node.level = level;
    bool is_free = level <= lowest || discharge_of(face) <= discharge_of(forebay->outflow.face);
    s->problem.face[0] = is_free ? forebay->outflow.face : face;
    double taken = discharge_of(s->problem.face[0]) + drawn_by_structures(s, node);
    return unless_round_off(taken - s->problem.nodal.inflow, 10 * face.area * face.c);
}

static void solve_forebay(struct forebay *forebay) {
    struct junction_problem *problem = &forebay->solution->problem;
    for (size_t k = 0; k < forebay->solution->count; k++)
        forebay->scale = dmax(forebay->scale, expected_depth(&problem->curve[k]));
    if (forebay->solution->open == 1) forebay->outflow = swj_free_outflow(problem->curve);
    (void)swj_rising_root(forebay_excess, forebay, problem->nodal.floor,
                          expected_depth(problem->curve), FIRST_STRIDE * forebay->scale + HAIR);
    problem->model = SWJ_MIXING, problem->iterations = 0, problem->residual = 0;
}

/* A level at which no structure takes water from the node. */
static double lowest_crest(const struct junction_solution *s) {
    double lowest = 0, fastest = 0;
    for (size_t k = s->open; k < s->count; k++)
        EACH_STRUCTURE (one, s->link[k].canal, s->link[k].end)
            lowest = dmin(lowest, s->problem.bed[k] +
                                      (one->given.crest - s->link[k].canal->end[one->end].bed));
    for (size_t k = 0; k < s->open; k++) /* their velocity head counts too */
        fastest = dmax(fastest, 2 * face_speed(s->problem.curve[k].canal));
    return lowest - (fastest * fastest / s->problem.curve->g + HAIR);
}

/* The mean head of the water that feeds the node, over the bed of one port. What is pumped or
 * poured in, or comes through a barrel, counts as having none. */
static double head_fed_to(const struct junction_solution *s, size_t to) {
    const struct junction_problem *problem = &s->problem;
    double inflow = dmax(problem->nodal.inflow, 0), energy = 0;
    for (size_t k = 0; k < s->count; k++) {
        if (problem->face[k].u >= 0) continue;
        double q = -discharge_of(problem->face[k]), bed = problem->bed[k] - problem->bed[to];
        double share = k < s->open ? 1 : swj_link_jet_share(&s->link[k]);
        energy += share * q * side_of_face(&problem->curve[k], problem->face[k], bed).head;
        inflow += q;
    }
    return energy / (inflow + DBL_MIN);
}

/* A jet may leave a structure into its own canal, or into the only open one. Between two faces it
 * keeps the head of fast water that passes without a jump. */
static void let_jets_run(struct junction_solution *s) {
    bool between_faces = s->open == 1 && s->count == 2;
    for (size_t k = s->open == 1 ? 0 : s->open; k < s->count; k++) {
        if (s->problem.face[k].u <= 0) continue;
        double head = head_fed_to(s, k);
        if (k >= s->open && !between_faces) head = dmin(head, s->link[k].outer.head);
        if (k >= s->open) head *= swj_link_jet_share(&s->link[k]);
        const struct curve *curve = &s->problem.curve[k];
        struct face *face = &s->problem.face[k], jet = swj_jet_if_swept(curve, *face, head);
        bool for_report = s->problem.wants_residual;
        *face = for_report ? jet : swj_jet_at_cell(curve, jet, *face);
    }
}

/* A structure's discharge is its law's, so only an open face takes up the round-off. */
static void close_with_structures(struct junction_solution *s) {
    struct face *face = s->problem.face;
    for (size_t k = s->open; k < s->count; k++) face[k] = s->link[k].face, face[k].c = 0;
    s->inflow = swj_close_balance(face, s->count, s->problem.nodal.inflow);
    for (size_t k = s->open; k < s->count; k++) face[k].c = s->link[k].face.c;
}

void swj_solve_with_structures(const struct junction *junction, struct time_span when,
                               struct junction_solution *s) {
    struct junction_problem *problem = &s->problem;
    struct forebay forebay = {.solution = s};
    for (size_t k = s->open; k < s->count; k++) {
        swj_port port = junction->ports[s->port[k]];
        swj_link_begin(&s->link[k], port.canal, port.end, &problem->curve[k], when);
    }
    problem->nodal =
        (struct nodal_inflow){problem->nodal.inflow, draw_from_node, &forebay, lowest_crest(s)};
    if (s->open >= 2)
        (void)swj_problem_solve(&junction->plan, SWJ_MIXING, problem);
    else
        solve_forebay(&forebay);
    problem->nodal.context = NULL;
    close_with_structures(s);
    let_jets_run(s);
}
