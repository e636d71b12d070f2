/* The steady flow of the implicit scheme, which is also the explicit scheme's first guess.
 * docs/steady.md gives the method. It is the end of a few very long implicit steps, so pools keep
 * their water. In each, the linear equations give discharges that conserve water, and the levels
 * are then marched upstream from the outlets, as in the standard step method. */
#ifndef SWJ_STEADY_PROFILE_H
#define SWJ_STEADY_PROFILE_H

#include "implicit/implicit.h"

/* A cell under this share of the typical depth counts as dry. */
#define DRY_SHARE 1e-9
/* Under this share of it, changes are measured against that share, and not against the depth. */
#define SHALLOW_SHARE 1e-2

/* How the iterations of a long step find their levels. */
enum method {
    ROUTING,  /* marched, with no regard to volumes: hollows stay full, and no way dries */
    MARCHING, /* marched */
    NEWTON    /* by the linear equations alone */
};

/* What the last iteration did to a discharge. */
enum trend { SETTLING, GROWING, STOPPED };

struct profile_search {
    struct mesh *mesh;
    double depth;   /* typical of the network */
    double ceiling; /* water that gets deeper has no way out */
    size_t fault;   /* the cell that the last iteration has moved most */
    enum method method;
    int iterations; /* of the step under way */
    bool is_near;   /* its last iteration has changed little, and no pool at all */
    double damping; /* the share of its corrections that it takes */

    /* Of each point */
    double *before, *linear; /* its depth before the iteration, and by the linear equations */
    double *most_change;     /* that they may make; its sign is that of the last */
    double *given;           /* its area before the flood */
    signed char *way;        /* the neighbour that it is marched from: -1, 1, or 0 for none */
    /* Of each face */
    double *trickle;   /* a discharge of no account */
    double *last_step; /* of its discharge, in trickles */
    unsigned char *trend;
    /* Of each canal */
    bool *is_tributary;
    /* Of each node */
    double *start_depth, *node_before; /* its depth before the step, and before the iteration */
    size_t *waiting; /* its ports that take water, and have not yet been marched */
    size_t *queue;
    size_t *visits; /* the last walk that passed it; the last entry counts the walks */
};

/* While a discharge may be far off, its march raises no level above that of the linear equations.
 */
INLINE bool is_doubtful(const struct profile_search *s, size_t face) {
    return s->trend[face] == GROWING || (s->trend[face] == STOPPED && s->method != ROUTING);
}

/* profile.c. Leaves the flow in the mesh, which is laid out and read. Pumps with levels are left
 * held, running or not. */
swj_status swj_find_profile(struct profile_search *s, struct heap *heap);
swj_status swj_refuse_unrest(size_t canal, size_t cell);

/* long_step.c. Solves the mesh's stage from its iterate. */
bool swj_solve_long_step(struct profile_search *s, enum method method);
/* The largest relative change of a cell since it had these depths and discharges. */
double swj_largest_change(struct profile_search *s, const double *depth, const double *q);
size_t swj_deepest_cell(const struct mesh *m);

/* pumps.c. Holds each pump with levels as the next step would run it. */
void swj_hold_pumps(const struct mesh *m);
/* A pump that the step's end would start runs through all of it. One that it would stop is
 * throttled instead, so that the step ends at its stop level. Returns whether the step must be
 * taken again. */
bool swj_switch_held_pumps(const struct mesh *m);
/* After their step. Fails if one has been stopped too often. */
swj_status swj_stop_throttled_pumps(const struct mesh *m, bool *stopped);
swj_status swj_refuse_cycle(const swj_canal *canal, const struct structure *pump);

/* flooding.c. The depth that is given, or that an inflow or a lake would bring. */
double swj_typical_depth(const struct mesh *m);
/* Floods the iterate by that, with every hollow full. */
void swj_flood_mesh(struct profile_search *s);

/* march.c. Takes the solution of the linear equations into the iterate. */
void swj_march(struct profile_search *s);
/* Marches each point that has a way, at the iterate's discharges. */
void swj_march_ways(const struct profile_search *s);

/* tributaries.c. Gives the tributaries of a flood their own discharges, and the levels of those. */
void swj_march_tributaries(struct profile_search *s);

/* march_node.c. Finds a node's level from the ends that take its water, and then the other ends. */
void swj_march_node(const struct profile_search *profile, struct mesh_node *node);

#endif
