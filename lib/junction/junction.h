/* A junction maps the states next to a node to the states on its faces. It knows no canals.
 *
 * Inside, velocities point away from the node, a depth h appears as c^2 = g h, and a bed as g times
 * its height over the lowest one, so that neither gravity nor the datum enters an equation. */
#ifndef SWJ_JUNCTION_H
#define SWJ_JUNCTION_H

#include "base/error.h"
#include "riemann/state.h"

/* Two directions are parallel if the sine between them is smaller. */
#define PARALLEL 1e-9

struct point {
    double x, y;
};

INLINE double dot(struct point a, struct point b) { return a.x * b.x + a.y * b.y; }
INLINE double cross(struct point a, struct point b) { return a.x * b.y - a.y * b.x; }

INLINE bool opposite(struct point a, struct point b) {
    return fabs(cross(a, b)) < PARALLEL && dot(a, b) < 0;
}

/* A model on a geometry. Beds and gravity come with each solve, since a network can change them. */
struct node {
    swj_model model;
    size_t count;
    bool in_line;         /* two opposite branches of one width */
    double *width;        /* count values */
    double *turn;         /* count x count: the share of speed that survives the turn from i to j */
    double carried[2][3]; /* the triangle's momentum balance; see triangle.h */
};

/* One solve. */
struct problem {
    struct flow canal[SWJ_MAX_BRANCHES], face[SWJ_MAX_BRANCHES];
    double bed[SWJ_MAX_BRANCHES];
    bool wants_residual;
    int iterations;
    double residual;
    swj_model model; /* that was used */
    /* After a failure: what stood in the way, on which branch, at which Froude number. */
    enum { DRY_BRANCH, FAST_BRANCH, FAST_FACE, LOW_FACE, NO_ROOT } obstacle;
    size_t branch;
    double froude;
};

/* Takes the beds in m, over any datum. */
INLINE void problem_set_beds(struct problem *problem, size_t count, double g, const double *bed) {
    double lowest = bed[0];
    for (size_t k = 1; k < count; k++) lowest = lesser(lowest, bed[k]);
    for (size_t k = 0; k < count; k++) problem->bed[k] = g * (bed[k] - lowest);
}

/* Face k as users see it, along the axis of a canal whose state was given. Adding 0 mends -0. */
INLINE swj_state problem_face(const struct problem *problem, size_t k, double g, swj_state given,
                              swj_end end) {
    swj_state face = state_near(g, problem->face[k], given, problem->canal[k].c);
    return (swj_state){face.h, away_from(end) * face.v + 0.0};
}

/* geometry.c. The node's arrays go to storage, which holds node_doubles(count) values. */
INLINE size_t node_doubles(size_t count) { return count + count * count; }
swj_status swj_node_check_size(swj_model model, size_t count);
swj_status swj_node_build(struct node *node, double *storage, swj_model model,
                          const swj_branch *branches, size_t count);
swj_status swj_node_triangle(const struct node *node, const swj_branch *branches,
                             swj_triangle_info *out);

/* solve.c. These take and give velocities away from the node, and set no error text. */
swj_status swj_node_solve(const struct node *node, swj_model model, struct problem *problem);
void swj_problem_report(const struct node *node, const struct problem *problem, double g,
                        swj_junction_report *report);
/* Sets the error text for a failed solve. */
void swj_problem_explain(const struct problem *problem);

/* corners.c and triangle.c */
swj_status swj_triangle_corners(const double *width, const struct point *heading,
                                swj_triangle_info *triangle, struct point *normal);
swj_status swj_triangle_build(struct node *node, const struct point *heading);

/* mixing.c */
double swj_mixing_turn(struct point from, struct point to);
void swj_mixing_solve(const struct node *node, struct problem *problem);

/* newton.c */
swj_status swj_newton_solve(const struct node *node, struct problem *problem);

#endif
