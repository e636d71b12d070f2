/* The linear equations of any node. One that is far from its balance is first solved on its own,
 * with its cells as they are. */
#include "implicit/node.h"

#include "base/root.h"

/* A node is settled to this share of what passes it, since Newton's method goes on. */
#define NODE_SETTLED 1e-3
/* The slope of a boundary's outflow is a difference over this share of its depth. */
#define RULE_DIFFERENCE 1e-7

double swj_lowest_depth(const struct node_solve *s) {
    double lowest = 0;
    for (const struct mesh_port *p = s->node->port; p < s->node->port + s->node->count; p++)
        EACH_STRUCTURE (one, p->canal, p->end)
            lowest =
                dmin(lowest, p->rise + (one->given.crest - p->canal->end[p->end].bed) - s->scale);
    return lowest;
}

static double node_excess(void *context, double depth) {
    struct node_solve *s = context;
    swj_node_move(s, depth);
    double excess = -swj_node_gain(s->mesh, s->node, depth), through = fabs(excess);
    for (size_t k = 0; k < s->node->count; k++) {
        double q = swj_settle_port(s, k);
        excess += q, through += fabs(q);
    }
    if (depth > MAX_DEPTH && excess < 0) return 0;
    return fabs(excess) <= NODE_SETTLED * through ? 0 : excess;
}

/* An inflow that finds every way out shut has no root, and the node then stays as it was. */
static void settle_node(struct node_solve *s) {
    struct mesh_node *node = s->node;
    double before = node->depth, lowest = swj_lowest_depth(s);
    if (sets_level(node)) {
        (void)swj_settle_port(s, 0);
        return;
    }
    (void)swj_rising_root(node_excess, s, lowest, before,
                          LONG_STRIDE * s->scale + FIRST_STRIDE * s->mesh->tolerance);
    if (node->depth > MAX_DEPTH) (void)node_excess(s, before);
    s->starved = node->depth <= lowest;
}

static void linearise_gain(const struct mesh *m, struct mesh_node *node) {
    node->gain = sets_level(node) ? 0 : swj_node_gain(m, node, node->depth), node->drain = 0;
    if (sets_level(node) || node->is_given) return;
    double rise = RULE_DIFFERENCE * fabs(node->depth) + NEGLIGIBLE;
    node->drain = dmax(node->gain - swj_node_gain(m, node, node->depth + rise), 0) / rise;
}

/* How the excess of an open port grows through its offer, as its face rises alone. Its own stream
 * then swells, and dilutes the others. */
static double dilution_of(const struct node_solve *s, size_t k, double rise) {
    struct steady_junction j = s->open;
    struct steady_branch *b = &j.branch[k];
    if (b->face.h <= s->node->depth - b->bed) return 0;
    swj_steady_put_face(&j, b, b->face.h + rise);
    double before = swj_steady_relation(&j, b).excess;
    swj_steady_offers(&j, s->node->depth);
    return dmax(swj_steady_relation(&j, b).excess - before, 0) / rise;
}

/* Near critical flow an offer hardly follows the level, and only differences tell how much. */
static void find_relations(struct node_solve *s, struct relation *asked) {
    const struct mesh_node *node = s->node;
    const size_t count = node->count, open = node->open < count ? node->open : count;
    for (size_t k = 0; k < count; k++) asked[k] = swj_port_relation(s, k);
    if (s->open.model != SWJ_MIXING) return;
    double depth = node->depth,
           rise = RULE_DIFFERENCE * s->scale + ROUND_OFF * fabs(depth) + NEGLIGIBLE;
    for (size_t k = 0; k < open; k++)
        asked[k].by_depth += asked[k].by_node = dilution_of(s, k, rise);
    swj_node_move(s, depth + rise);
    for (size_t k = 0; k < open; k++) {
        swj_steady_put_face(&s->open, &s->open.branch[k], s->offering_h[k]);
        double fall = asked[k].excess - swj_port_relation(s, k).excess;
        asked[k].by_node = dmax(asked[k].by_node + fall / rise, LEAST_RESPONSE);
    }
    swj_node_move(s, depth);
}

/* Returns whether Newton's method can be trusted with the node. */
static bool put_ports(struct node_solve *s) {
    const struct mesh *m = s->mesh;
    struct mesh_node *node = s->node;
    linearise_gain(m, node);
    double excess = -node->gain, slope = node->drain;
    bool near = true;
    struct relation asked[SWJ_MAX_BRANCHES];
    find_relations(s, asked);
    for (size_t k = 0; k < node->count; k++) {
        struct mesh_port *port = &node->port[k];
        struct port_in_series series = in_series(s->face[k], asked[k]);
        double h = m->depth[port->point], moves = fabs(dmax(h + series.shift, 0) - dmax(h, 0));
        put_port(m, port, series);
        excess += series.flow.q, slope += series.flow.by_end;
        near &= moves <= SMALL_MOVE * dmax(h, m->depth[port->cell]);
    }
    node->pinned = sets_level(node) || (s->starved && excess > 0) || slope < MINUSCULE;
    return near && (sets_level(node) || fabs(excess) <= SMALL_MOVE * s->scale * slope);
}

/* The other models need wet, subcritical branches, all above the highest bed. */
static bool suits_model(const struct node_solve *s) {
    double sill = 0, lowest = VAST;
    for (const struct steady_branch *b = s->open.branch; b < s->open.branch + s->node->count; b++) {
        if (b->face.h <= 0 || is_choked(b)) return false;
        sill = dmax(sill, b->bed), lowest = dmin(lowest, b->bed + b->face.h);
    }
    return lowest > sill;
}

static void check_model(struct node_solve *s) {
    struct mesh_node *node = s->node;
    if (!node->junction || node->open < node->count || s->open.model == SWJ_MIXING) return;
    if (!suits_model(s)) node->fell_back = true, s->open.model = SWJ_MIXING;
}

/* Most boundaries are a wall, an inflow or a stage, whose end follows the node. */
static bool put_plain_boundary(const struct mesh *m, struct mesh_node *node) {
    struct mesh_port *port = node->port;
    if (node->junction || node->open == 0 || node->boundary->rule.is_lake) return false;
    struct port_flow face = port_flow_in(m, port);
    double shift = node->depth - m->depth[port->point],
           scale = dmax(node->depth, m->depth[port->cell]);
    linearise_gain(m, node);
    face.q += face.by_end * shift;
    double slope = face.by_end + node->drain, excess = sets_level(node) ? 0 : face.q - node->gain;
    if (fabs(shift) > SMALL_MOVE * scale || fabs(excess) > SMALL_MOVE * scale * slope) return false;
    put_port(m, port, (struct port_in_series){face, shift, 1, 0});
    node->pinned = sets_level(node) || slope < MINUSCULE;
    return true;
}

void swj_linearise_node(struct mesh *m, struct mesh_node *node) {
    bool marched = m->is_steady && node->marched;
    node->marched = false;
    if (put_plain_boundary(m, node)) return;
    struct node_solve s;
    swj_node_begin(&s, m, node);
    check_model(&s);
    swj_node_offer(&s);
    for (size_t k = node->open; k < node->count; k++) (void)swj_settle_port(&s, k);
    if ((put_ports(&s) && !node->swings) || (marched && (sets_level(node) || !node->pinned)))
        return;
    settle_node(&s);
    check_model(&s);
    swj_node_offer(&s);
    (void)put_ports(&s);
    if (node->pinned && node->is_given) swj_trim_node(m, node, m->flow, NULL, 0);
}
