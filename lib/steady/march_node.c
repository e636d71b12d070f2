/* Marching through a node: from the ends that take its water to those that bring it. */
#include "base/root.h"
#include "implicit/node.h"
#include "steady/profile.h"

/* A level that a march would raise by more than so many depths has no root: a pump feeds it. */
#define FARTHEST_RISE 8

struct node_march {
    const struct profile_search *profile;
    struct node_solve solve;
    size_t k; /* the port whose structures are marched through */
};

INLINE bool takes_water(const struct node_march *march, size_t k) {
    return march->profile->way[march->solve.node->port[k].point] != 0;
}

/* What the node would pass on at a depth, less what it is to. Where several ends take water, they
 * disagree until the split is right, and the node takes their mean. */
static double passed_excess(void *context, double depth) {
    struct node_march *march = context;
    struct node_solve *s = &march->solve;
    struct mesh_node *node = s->node;
    double excess = 0, through = 0;
    node->depth = depth;
    if (!node->is_given && !takes_water(march, 0))
        return unless_round_off(s->open.branch->discharge - swj_node_gain(s->mesh, node, depth),
                                s->open.branch->discharge);
    if (node->open > 0) swj_steady_follow(&s->open, depth);
    for (size_t k = 0; k < node->count; k++) {
        const struct steady_branch *b = &s->open.branch[k];
        struct end_link link;
        if (!takes_water(march, k)) continue;
        through += b->discharge;
        if (k < node->open)
            excess -= b->discharge / (dmax(b->face.h, 0) + DRY_SHARE * march->profile->depth) *
                      swj_port_relation(s, k).excess;
        else
            excess += swj_port_link(s, k, b->face.h, b->discharge, &link) - b->discharge;
    }
    return unless_round_off(excess, 1000 * through);
}

static double linked_excess(void *context, double h) {
    struct node_march *march = context;
    struct end_link link;
    double q = march->solve.open.branch[march->k].discharge;
    return unless_round_off(q - swj_port_link(&march->solve, march->k, h, q, &link),
                            1000 * fabs(q));
}

/* Replaces a depth by the root, and returns true, if that can be trusted. */
static bool march_to(struct node_march *march, rising_function *excess, double *depth,
                     bool doubtful) {
    double scale = fabs(*depth) + march->profile->depth,
           lowest = swj_lowest_depth(&march->solve) - scale;
    double root = swj_rising_root(excess, march, lowest, *depth, 0.1 * FIRST_STRIDE * scale);
    if (root > lowest && root < *depth + (doubtful ? 1 : FARTHEST_RISE) * scale)
        return *depth = root, true;
    (void)excess(march, *depth);
    return false;
}

void swj_march_node(const struct profile_search *profile, struct mesh_node *node) {
    struct node_march march;
    struct node_solve *s = &march.solve;
    struct mesh *m = profile->mesh;
    march.profile = profile;
    swj_node_begin(s, m, node);
    swj_node_offer(s);
    bool cautious = false, has_outlet = !node->is_given && s->open.branch->discharge < 0;
    double guess = node->depth;
    for (size_t k = 0; k < node->count; k++) {
        const struct mesh_port *port = &node->port[k];
        bool takes = s->open.branch[k].is_fixed = takes_water(&march, k);
        cautious |= takes && is_doubtful(profile, port->face);
        if (takes && k < node->open)
            guess = profile->node_before[node - m->node] +
                    (m->depth[port->point] - profile->before[port->point]);
        has_outlet |= takes;
    }
    if (!has_outlet) return;
    node->marched = sets_level(node) || march_to(&march, passed_excess, &guess, cautious);
    if (node->open > 0) swj_steady_follow(&s->open, node->depth);
    for (size_t k = 0; k < node->count; k++) {
        double *h = &m->depth[node->port[k].point];
        const struct steady_branch *b = &s->open.branch[k];
        march.k = k;
        if (k < node->open)
            *h = b->face.h;
        else if (b->discharge < 0)
            (void)march_to(&march, linked_excess, h, is_doubtful(profile, node->port[k].face));
    }
}
