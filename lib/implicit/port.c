/* What a node asks of the end of one canal: the junction's model, a level, or the law of the
 * structures there. */
#include "base/root.h"
#include "implicit/node.h"

/* An end is settled to this share of its depth or its discharge, since Newton's method goes on. */
#define PORT_SETTLED 1e-4
/* The slopes of a link are differences over this share of the depths. */
#define LINK_DIFFERENCE 1e-7
/* A structure's law may ask for more as more comes, since that brings head. Newton's method takes
 * it to ask for at most this share. */
#define MOST_FEEDBACK 0.9

/* A boundary is a junction of one branch, at its level; but a lake gives its head. */
static swj_model model_of(const struct mesh_node *node, double discharge) {
    if (!node->junction)
        return node->boundary->rule.is_lake && discharge > 0 ? SWJ_EQUAL_HEAD : SWJ_EQUAL_LEVEL;
    if (node->open < 2) return SWJ_EQUAL_LEVEL;
    return node->fell_back ? SWJ_MIXING : node->junction->plan.model;
}

static void put_port_face(struct node_solve *s, size_t k, double h, double discharge) {
    struct steady_branch *b = &s->open.branch[k];
    s->mesh->depth[s->node->port[k].point] = h, b->discharge = discharge;
    s->open.model = model_of(s->node, discharge);
    swj_steady_put_face(&s->open, b, h);
}

void swj_node_begin(struct node_solve *s, struct mesh *m, struct mesh_node *node) {
    static const struct junction_plan alone = {SWJ_EQUAL_LEVEL, .count = 1};
    s->mesh = m, s->node = node, s->scale = 0, s->starved = false;
    s->open.plan = node->junction ? &node->junction->plan : &alone;
    s->open.g = m->g, s->open.inflow = node->inflow, s->open.for_host = false;
    for (size_t k = 0; k < node->count; k++) {
        const struct mesh_port *port = &node->port[k];
        struct steady_branch *b = &s->open.branch[k];
        swj_read_point(m, port->point, &s->end[k]);
        s->face[k] = port_flow_in(m, port);
        b->shape = &s->end[k].shape, b->bed = port->rise, b->is_fixed = false;
        put_port_face(s, k, m->depth[port->point], port->away * m->q[port->face]);
        s->scale = dmax(s->scale, dmax(m->depth[port->point], m->depth[port->cell]));
    }
}

/* What the structures add brings no momentum, and counts with the junction's inflow. */
void swj_node_offer(struct node_solve *s) {
    const struct mesh_node *node = s->node;
    const struct steady_branch *b = s->open.branch;
    s->open.inflow = node->inflow, s->open.velocity_head = 0;
    for (size_t k = node->open; k < node->count; k++) s->open.inflow -= b[k].discharge;
    if (node->open > 0) swj_steady_offers(&s->open, node->depth);
    s->offered_at = node->depth;
    for (size_t k = 0; k < node->open; k++)
        s->offering_h[k] = b[k].face.h, s->offering_q[k] = b[k].discharge;
}

void swj_node_move(struct node_solve *s, double depth) {
    s->node->depth = depth;
    for (size_t k = 0; k < s->node->open; k++)
        put_port_face(s, k, s->offering_h[k] + (depth - s->offered_at), s->offering_q[k]);
    if (s->node->open > 0) swj_steady_offers(&s->open, depth);
}

/* As in node/junction_structures.c, a single open port makes its face the outer side. */
static struct link_side outer_side(const struct node_solve *s, size_t k) {
    const struct mesh_node *node = s->node;
    const struct steady_branch *open = s->open.branch;
    struct link_side side = still_side(node->depth - node->port[k].rise);
    if (node->open != 1) return side.head += s->open.velocity_head, side;
    double h = dmax(node->depth - open->bed, 0), g = s->open.g;
    struct wetted wet = outline_at(open->shape, h);
    double u = steady_face_of(g, h, wet.area, wet.critical_width, dmin(open->discharge, 0)).u;
    side.head += u * u * (0.5 / g), side.area = wet.area, side.depth = h, side.shape = open->shape;
    if (node->count == 2) side.level = side.head;
    side.diverted = dmax(-node->inflow, 0);
    for (size_t i = 1; i < node->count; i++)
        side.diverted += i == k ? 0 : dmax(open[i].discharge, 0);
    return side;
}

double swj_port_link(const struct node_solve *s, size_t k, double h, double q,
                     struct end_link *link) {
    const struct mesh_port *port = &s->node->port[k];
    const struct shape *shape = &s->end[k].shape;
    struct wetted wet = outline_at(shape, dmax(h, 0));
    double u = steady_face_of(s->open.g, h, wet.area, wet.critical_width, dmin(q, 0)).u;
    double head = h + u * u * (0.5 / s->open.g);
    link->canal = port->canal, link->end = port->end, link->when = s->mesh->when;
    link->inner = (struct link_side){head, head, wet.area, dmax(h, 0), shape, 0};
    link->outer = outer_side(s, k);
    if (s->mesh->is_steady) swj_throttle_pumps(link);
    return swj_link_discharge(link);
}

/* The laws' own slopes leave out jets and the cap on the head, so these are differences. The
 * tangent of a square root overshoots, so a link whose discharge is about to fall takes the secant.
 */
static struct relation link_relation(struct node_solve *s, size_t k) {
    const struct steady_branch *b = &s->open.branch[k];
    const struct mesh_port *port = &s->node->port[k];
    struct end_link link;
    double h = b->face.h, q = b->discharge, law = swj_port_link(s, k, h, q, &link);
    double depth = s->node->depth,
           rise = LINK_DIFFERENCE * s->scale + ROUND_OFF * fabs(h) + NEGLIGIBLE;
    double by_head = dmax(law - swj_port_link(s, k, h + rise, q, &link), 0) / rise, by_node = 0;
    if (!sets_level(s->node)) {
        s->node->depth += rise;
        by_node = dmax(swj_port_link(s, k, h, q, &link) - law, 0) / rise;
        s->node->depth = depth;
    }
    double u = dmin(b->face.u, 0), froude2 = u * u / (b->face.c * b->face.c + TINY);
    double feedback =
        is_choked(b) ? 0 : -by_head * u / (s->open.g * b->face.area * (1 - froude2) + TINY);
    double iterate =
        law > 0 ? port->away * s->mesh->q[port->face] : -port->away * s->mesh->q[port->face];
    double doubt = clamp(2 * fabs(law) / (dmax(iterate, 0) + fabs(law) + TINY), 1, 2);
    feedback = dmin(feedback, MOST_FEEDBACK);
    if (by_head + s->face[k].by_end < MINUSCULE) return (struct relation){.by_depth = 1};
    return (struct relation){0, law - feedback * q, doubt * by_head, 1 - feedback, doubt * by_node};
}

struct relation swj_port_relation(struct node_solve *s, size_t k) {
    if (k >= s->node->open) return link_relation(s, k);
    return swj_steady_relation(&s->open, &s->open.branch[k]);
}

struct port_search {
    struct node_solve *solve;
    size_t k;
    struct mesh_point cell;
};

static double port_excess(void *context, double h) {
    struct port_search *search = context;
    struct node_solve *s = search->solve;
    size_t k = search->k;
    const struct mesh_port *port = &s->node->port[k];
    swj_put_point_depth(s->mesh, &s->end[k], h);
    struct axial_flow flow = port->end == SWJ_UPSTREAM
                                 ? swj_face_flow(s->mesh, &s->end[k], &search->cell)
                                 : swj_face_flow(s->mesh, &search->cell, &s->end[k]);
    s->face[k] = port->end == SWJ_UPSTREAM
                     ? (struct port_flow){flow.q, flow.by_left, flow.by_right}
                     : (struct port_flow){-flow.q, flow.by_right, flow.by_left};
    double q = port->away * flow.trusted;
    put_port_face(s, k, h, q);
    struct end_link link;
    bool linked = k >= s->node->open;
    double excess = linked ? q - swj_port_link(s, k, h, q, &link) : swj_port_relation(s, k).excess;
    return fabs(excess) <= PORT_SETTLED * fabs(linked ? q : h) ? 0 : excess;
}

double swj_settle_port(struct node_solve *s, size_t k) {
    struct port_search search = {s, k, .cell.p = 0};
    const struct steady_branch *b = &s->open.branch[k];
    swj_read_point(s->mesh, s->node->port[k].cell, &search.cell);
    double stride = FIRST_STRIDE * (s->scale + s->mesh->tolerance), h = b->face.h;
    if (k < s->node->open && h <= 0) h = b->offer.mixing.intake.head;
    (void)swj_rising_root(port_excess, &search, -VAST, h, stride);
    return b->discharge;
}
