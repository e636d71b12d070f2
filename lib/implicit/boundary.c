/* What enters a node other than by its ports: an inflow, or what a boundary lets pass. */
#include "canal/ghosts.h"
#include "implicit/graph.h"
#include "section/wetted.h"

/* Water that leaves by an open end tends to its normal depth once friction takes this share of the
 * slope. Slower water counts as a pool, which goes on beyond the end. */
#define FLOWING_SHARE 0.05

const char *swj_step_fault(const swj_canal *canal, swj_end end) {
    const struct canal_end *e = &canal->end[end];
    const char *fault = swj_boundary_fault(canal, end);
    if (fault || !canal->conditions->implicit) return fault;
    if (e->outside == HALO) return "is SWJ_COUPLED, which needs SWJ_EXPLICIT";
    return e->inflow_depth > 0 ? "has a supercritical inflow depth, which needs SWJ_EXPLICIT"
                               : NULL;
}

static struct far_water far_water_of(const struct mesh *m, const struct mesh_port *port, double h,
                                     double u) {
    struct shape shape;
    swj_mesh_shape(m, port->point, &shape);
    struct face face = face_on(&shape, m->g, h, u);
    return (struct far_water){face.h, face.u, face.c, 0, 0};
}

/* An open end meets its own water of the step's start, which slope and friction then act on. */
static struct far_water open_water(const struct mesh *m, const struct mesh_port *port) {
    struct shape shape;
    swj_mesh_shape(m, port->point, &shape);
    double h = dmax(m->start_depth[port->point], 0), q = port->away * m->base_q[port->face];
    struct wetted wet = wetted_at(&shape, h);
    double c = celerity_of(m->g, wet.area, wet.critical_width), span = m->span[port->face];
    struct far_water far = far_water_of(m, port, h, clamp(q / (wet.area + TINY), -c, c));
    double root = q / (conveyance_in(&shape, wet) + MINUSCULE),
           fall = port->away * m->fall[port->face];
    double lost = m->resistance[port->face] * root * root;
    bool downhill = q == 0 ? fall < 0 : q * fall > 0;
    if (m->resistance[port->face] == 0) return far;
    if (downhill && h > 0 && lost <= (q > 0 ? 1 : FLOWING_SHARE) * fabs(fall)) return far;
    far.gained = downhill ? m->g * fall / span : 0,
    far.braked = m->g * m->resistance[port->face] / span;
    return far;
}

void swj_node_read_rule(const struct mesh *m, struct mesh_node *node) {
    const struct mesh_port *port = node->port;
    if (node->junction) {
        node->inflow = series_over(&node->junction->inflow, m->when);
        return;
    }
    const struct canal_end *e = &port->canal->end[port->end];
    node->boundary->rule = swj_boundary_rule(port->canal, port->end, m->when);
    node->boundary->is_far = e->outside != NODE;
    node->is_given = node->boundary->rule.is_given && e->outside == NODE,
    node->inflow = node->boundary->rule.inflow;
    if (sets_level(node))
        node->depth = node->open ? dmax(node->boundary->rule.stage, 0) : node->boundary->rule.stage;
    if (e->outside == ZERO_GRADIENT && m->when.reading != LAST_STAGE)
        node->boundary->far = open_water(m, port);
    if (e->outside == FAR_FIELD || e->outside == HALO) {
        struct ghost far = swj_ghost_at(port->canal, port->end, 0);
        double bed = 0.5 * (far.bed + port->canal->bed[far.cell]);
        node->boundary->far =
            far_water_of(m, port, far.h > 0 ? far.h + (bed - e->bed) : 0, port->away * far.u);
    }
}

/* I6. Under the depth at which the wave is critical, the inflow stays that of this depth. */
static double far_inflow(const struct mesh *m, const struct far_water *far,
                         const struct shape *shape, double depth) {
    double critical = far->c > 0 ? clamp((far->u + 2 * far->c) / (3 * far->c), 0, 1) : 0;
    double h = dmax(depth, critical * critical * far->h);
    double time = m->when.reading == LAST_STAGE ? m->dt : m->tau;
    struct wetted wet = wetted_at(shape, h);
    double c = celerity_of(m->g, wet.area, wet.critical_width);
    double ratio = wet.area / (conveyance_in(shape, wet) + MINUSCULE);
    double free = far->u + time * far->gained - 2 * m->g * (h - far->h) / (c + far->c + NEGLIGIBLE);
    double u = 2 * free / (1 + sqrt(1 + 4 * time * far->braked * ratio * ratio * fabs(free)));
    return wet.area * dmin(u, c);
}

double swj_node_gain(const struct mesh *m, const struct mesh_node *node, double depth) {
    if (node->is_given) return node->inflow;
    const struct mesh_port *port = node->port;
    struct shape shape;
    swj_mesh_shape(m, port->point, &shape);
    if (node->boundary->is_far) return far_inflow(m, &node->boundary->far, &shape, dmax(depth, 0));
    return swj_inflow_by_rule(&node->boundary->rule, &shape, port->canal->end[port->end].bed,
                              dmax(depth, 0));
}
