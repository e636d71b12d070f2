/* Faces whose water is near critical flow, or beyond it. */
#include "implicit/face.h"

#include "implicit/kernels.h"
#include "section/wetted.h"

/* The search for a discharge ends within this share of it, since Newton's method goes on. */
#define NEAR_ENOUGH 0.01
enum { FACE_ITERATIONS = 40 };
/* On a flood plain the critical discharge does not rise with the level. Newton's method takes it to
 * do so by this share of the usual. */
#define PLAIN_CAPACITY_SLOPE 0.1
/* Its slope there is a difference over this share of the depth. */
#define PLAIN_DIFFERENCE 1e-6

void swj_read_point(const struct mesh *m, size_t p, struct mesh_point *point) {
    point->p = p, point->side = side_in_mesh(m, p), point->discharge = point->critical = 0;
    swj_mesh_shape(m, p, &point->shape);
}

void swj_put_point_depth(const struct mesh *m, struct mesh_point *point, double depth) {
    double h = clamp(depth, 0, 2 * MAX_DEPTH);
    struct water water = water_of(m->g, h, wetted_at(&point->shape, h), m->manning[point->p]);
    point->side = plain_side(water, point->side.is_cell, water.area - m->flow_base[point->p],
                             point->side.viscosity, point->side.haste);
}

static struct face_side side_at(const struct mesh *m, struct mesh_point *point, double q) {
    struct face_side side = point->side;
    double h = side.water.depth, froude2 = froude2_of(m->g, side.water, q);
    if (q == 0) return side;
    if (h == 0 || froude2 > 1) {
        double guess = point->critical > 0 ? point->critical : h * sqrt(sqrt(froude2));
        if (point->discharge != q)
            point->critical = swj_critical_depth_near(&point->shape, m->g, q, guess);
        point->discharge = q, h = dmax(h, point->critical);
    }
    side.head_depth = swj_shape_least_energy(&point->shape, m->g, q, h);
    if (side.head_depth == side.water.depth) return side;
    struct wetted wet = wetted_at(&point->shape, side.head_depth);
    side.follows = side.growth = 0, side.head_per_area = 1 / (wet.area + NEGLIGIBLE);
    side.per_k = 1 / (conveyance_in(&point->shape, wet) + MINUSCULE);
    return side;
}

/* The most that a point can give (I4), and the slope of that by its depth. */
struct capacity {
    double q, slope;
};

static struct capacity most_from(const struct mesh *m, const struct mesh_point *giver,
                                 const struct mesh_point *taker) {
    const struct water *w = &giver->side.water;
    size_t p = giver->p, face = min_size(p, taker->p), behind = face == p ? p - 1 : p;
    double c = celerity_of(m->g, w->area, w->width), critical = w->area * c;
    double descent = m->descent[face == p ? SWJ_UPSTREAM : SWJ_DOWNSTREAM][p];
    double sign = face == p ? 1 : -1, widening = w->top * w->per_area;
    if (descent > 0 && sign * m->fall[face] > 0) {
        double fall =
            dmin(sign * m->fall[face], sign * m->fall[behind] * m->span[face] / m->span[behind]);
        double uniform = sqrt(fall / (m->resistance[face] + MINUSCULE)) / w->per_k;
        double falling = w->area * sqrt(c * c + 2 * m->g * descent);
        if (uniform >= falling) return (struct capacity){falling, falling * widening};
        if (uniform > critical)
            return (struct capacity){uniform,
                                     uniform * dmax(w->growth, PLAIN_CAPACITY_SLOPE * widening)};
    }
    if (w->width == w->top)
        return (struct capacity){critical, critical * (widening + 0.5 / w->depth)};
    struct wetted higher = outline_at(&giver->shape, (1 + PLAIN_DIFFERENCE) * w->depth);
    double gain = higher.area * celerity_of(m->g, higher.area, higher.critical_width) - critical;
    return (struct capacity){
        critical, dmax(gain / PLAIN_DIFFERENCE, PLAIN_CAPACITY_SLOPE * critical) / w->depth};
}

static struct face_flow balance_at_discharge(const struct mesh *m, const struct face_terms *terms,
                                             struct mesh_point *giver, struct mesh_point *taker,
                                             double q) {
    struct face_side up = side_at(m, giver, q), down = side_at(m, taker, q);
    return balance_face(terms, &up, &down, q);
}

/* The sides depend on the discharge, so each try proposes the next, within a bracket. A trusted
 * discharge under 0 means that the water flows the other way. */
static struct face_flow flow_from(const struct mesh *m, struct mesh_point *giver,
                                  struct mesh_point *taker) {
    size_t face = min_size(giver->p, taker->p);
    struct face_terms terms = terms_in_mesh(m, face, face == giver->p ? 1 : -1);
    double drop = terms.fall + (giver->side.water.depth - taker->side.water.depth);
    if (giver->side.water.depth <= dry_depth_at(m, face))
        return (struct face_flow){.trusted = drop < 0 ? -1 : 0};
    struct capacity most = most_from(m, giver, taker);
    terms.q = dmin(terms.q, most.q);
    struct face_flow still = balance_at_discharge(m, &terms, giver, taker, dmax(terms.q, 0)),
                     flow = still;
    double at = dmax(terms.q, 0), low = 0, high = INFINITY;
    for (int i = 0; i < FACE_ITERATIONS; i++) {
        if (flow.trusted >= most.q && (1 + NEAR_ENOUGH) * at >= most.q)
            return (struct face_flow){most.q, most.slope, 0, most.q, 0};
        if (fabs(flow.trusted - at) <= NEAR_ENOUGH * at || (flow.trusted <= 0 && at == 0)) break;
        if (flow.trusted <= 0 && drop <= 0) break;
        *(flow.trusted > at ? &low : &high) = at;
        double next =
            at == 0 && taker->side.water.depth < NEAR_ENOUGH * drop ? most.q : flow.trusted;
        at = dmin(next > low && next < high ? next : 0.75 * low + 0.25 * high, most.q);
        flow = balance_at_discharge(m, &terms, giver, taker, at);
        if (high - low <= NEAR_ENOUGH * low) break;
    }
    return flow;
}

struct axial_flow swj_face_flow(const struct mesh *m, struct mesh_point *left,
                                struct mesh_point *right) {
    bool back = m->q[left->p] < 0;
    struct face_flow flow = back ? flow_from(m, right, left) : flow_from(m, left, right);
    if (flow.trusted < 0) {
        back = !back;
        flow = back ? flow_from(m, right, left) : flow_from(m, left, right);
        flow.trusted = dmax(flow.trusted, 0);
    }
    if (back) return (struct axial_flow){-flow.q, flow.by_taker, flow.by_giver, -flow.trusted};
    return (struct axial_flow){flow.q, flow.by_giver, flow.by_taker, flow.trusted};
}

double swj_spare_head(const struct mesh *m, struct mesh_point *giver, struct mesh_point *taker) {
    size_t face = min_size(giver->p, taker->p);
    if (m->reach[m->reach_of[face]].has_overbanks)
        swj_share_resistance(m, face, swj_overbanks_at(&giver->shape, giver->side.water.depth),
                             swj_overbanks_at(&taker->shape, taker->side.water.depth));
    struct face_terms terms = terms_in_mesh(m, face, face == giver->p ? 1 : -1);
    double h = giver->side.water.depth, room = h > 0 ? most_from(m, giver, taker).q : 0;
    double spare = balance_at_discharge(m, &terms, giver, taker, terms.q).spare;
    double scale = dmax(h, giver->critical);
    return dmin(dmax(spare, -scale), scale * (room - terms.q) / (room + terms.q));
}

/* Most faces that the kernels doubt turn out to have no control. */
static bool is_calm(const struct mesh *m, struct mesh_point *point, double q) {
    const struct water *water = &point->side.water;
    return water->depth > 0 && froude2_of(m->g, *water, q) <= 1 &&
           swj_shape_least_energy(&point->shape, m->g, q, water->depth) == water->depth;
}

void swj_check_face(const struct mesh *m, size_t p, double discharge) {
    struct mesh_point left, right;
    swj_read_point(m, p, &left), swj_read_point(m, p + 1, &right);
    if (is_calm(m, &left, discharge) && is_calm(m, &right, discharge)) return;
    struct axial_flow flow = swj_face_flow(m, &left, &right);
    m->flow[p] = flow.q, m->by_left[p] = flow.by_left, m->by_right[p] = flow.by_right;
}
