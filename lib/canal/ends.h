/* What passes between a canal and the node at its end. Here left is the node's side, and velocities
 * point away from the node. */
#ifndef SWJ_ENDS_H
#define SWJ_ENDS_H

#include "canal/scheme_lanes.h"
#include "riemann/state.h"

/* What a canal offers to its node for one step. */
struct offer {
    struct physics physics; /* of plain ends, only g, per_g and dry */
    struct profile cell;
    double drag;
    double centre;   /* the bed at the end cell's centre */
    double sill;     /* the height of the face's bed over that; apart, so a datum costs no digits */
    swj_state state; /* the water above the sill */
    double speed;    /* of the end cell, where the sweep cannot know it */
};

/* Whether the end cells' profiles are the cells themselves, whatever the step. */
INLINE bool has_plain_ends(const swj_canal *canal) {
    return canal->conditions->order == 1 && !canal->sloped && canal->friction == 0 &&
           canal->cells > 1;
}

/* ends.c. Completes an offer that has its physics. */
void swj_end_reconstruct(const swj_canal *canal, swj_end end, struct offer *offer);
/* What the other side of a SWJ_COUPLED end offers. */
void swj_halo_offer(const swj_canal *canal, swj_end end, double dt, struct offer *offer);
/* Puts two offers that face each other on one sill, as the sweep does between two cells. */
void swj_offers_meet(struct offer *a, struct offer *b);
double swj_end_bed(const swj_canal *canal, swj_end end);
/* After a change of the bed, the state or the partner. */
void swj_end_refresh(swj_canal *canal, swj_end end);

INLINE void end_offer(const swj_canal *canal, swj_end end, double dt, struct offer *offer) {
    const struct conditions *c = canal->conditions;
    if (!has_plain_ends(canal)) {
        offer->physics = physics_of(canal, dt);
        swj_end_reconstruct(canal, end, offer);
        return;
    }
    size_t i = cell_from(canal, end, 0);
    double dry = DRY_DEPTH * canal->dx, h = canal->h[c->now][i] > dry ? canal->h[c->now][i] : 0;
    double u = away_from(end) * canal->u[c->now][i];
    offer->physics.g = c->g, offer->physics.per_g = c->per_g, offer->physics.dry = dry;
    offer->cell = (struct profile){h, h, u, u, 0};
    offer->centre = canal->bed[0];
    offer->sill = offer->speed = offer->drag = 0;
    offer->state = (swj_state){h, u};
}

/* Hands the node's flux to the sweep. */
INLINE void end_accept(swj_canal *canal, swj_end end, const struct offer *offer, struct flux flux) {
    struct profile e = offer->cell;
    double momentum = flux.momentum;
    if (offer->state.h < e.h_left)
        momentum += step_force(&offer->physics, e.h_left, offer->state.h, -e.u_left);
    canal->end[end].terms = end == SWJ_UPSTREAM
                                ? (struct end_terms){flux.mass, momentum,  e.h_left, e.h_right,
                                                     e.u_left,  e.u_right, e.tilt,   offer->drag}
                                : (struct end_terms){-flux.mass, momentum,  e.h_right, e.h_left,
                                                     -e.u_right, -e.u_left, -e.tilt,   offer->drag};
}

/* boundary.c. Solves an end that is not joined, for a step of dt. With dt = 0, speed receives the
 * fastest speed that the boundary can cause in a step of the Courant number cfl. */
swj_status swj_boundary_solve(swj_canal *canal, swj_end end, double dt, double cfl, double *speed);

#endif
