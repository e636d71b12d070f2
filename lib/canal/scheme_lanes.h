/* The scheme for one cell and one face, as docs/canals.md describes it. The sweep runs it on
 * vectors, and the nodes on single end cells. */
#ifndef SWJ_SCHEME_LANES_H
#define SWJ_SCHEME_LANES_H

#include "canal/friction_lanes.h"
#include "riemann/exact_lanes.h"

/* The change from one cell to the next. Beds enter as differences, so a datum costs nothing. */
struct gap {
    lanes h, u, bed;
};

/* A cell's two edges, half a step ahead. Its bed rises by tilt from left to right. */
struct profile {
    lanes h_left, h_right, u_left, u_right, tilt;
};

struct flux {
    lanes mass, momentum;
};

LANEWISE lanes minmod(lanes a, lanes b) { return most(least(a, b), least(most(a, b), splat(0))); }

/* The slope nearest to the wanted one that makes no new extremum between the gaps a and b. */
LANEWISE lanes monotone(lanes wanted, lanes a, lanes b) {
    lanes low = least(most(a, b), splat(0)), high = positive(least(a, b));
    return most(least(wanted, high + high), low + low);
}

/* The monotonized central limiter. */
LANEWISE lanes limited(lanes a, lanes b) { return monotone(0.5 * (a + b), a, b); }

/* First order: one depth and one velocity. The bed tilts as far as the levels around it do, so that
 * thin uniform flow sees a ramp, and still water sees stairs. */
LANEWISE struct profile constant_profile(const struct physics *p, lanes h, lanes u, struct gap l,
                                         struct gap r) {
    lanes tilt = minmod(minmod(l.bed, r.bed), minmod(l.bed + l.h, r.bed + r.h));
    mask wet = below(splat(p->dry), h);
    h = only(wet, h);
    u = only(wet, u - (0.5 * p->ratio * p->g) * tilt);
    return (struct profile){h, h, u, u, tilt};
}

LANEWISE lanes shallowest(lanes h, struct gap l, struct gap r) {
    return least(h, least(h - l.h, h + r.h));
}

/* Second order: MUSCL-Hancock. The depth's slope gives way where the level would not be monotone,
 * which keeps still water still. The bed's never does: that would leave steps at the faces, which
 * dam thin films and set off waves in near-critical flow. */
LANEWISE struct profile linear_profile(const struct physics *p, lanes h, lanes u, struct gap l,
                                       struct gap r) {
    lanes dh = limited(l.h, r.h), du = limited(l.u, r.u), tilt = splat(0), rise = dh;
    if (p->uneven) {
        tilt = limited(l.bed, r.bed);
        rise = monotone(dh + tilt, l.bed + l.h, r.bed + r.h);
        dh = rise - tilt;
    }
    lanes h_half = h - (0.5 * p->ratio) * (u * dh + h * du);
    lanes u_half = u - (0.5 * p->ratio) * (u * du + p->g * rise);
    if (p->fed) h_half += 0.5 * p->lateral;
    if (p->fed && p->lateral > 0) u_half *= h / (h + (0.5 * p->lateral + DBL_MIN));
    return (struct profile){h_half - 0.5 * dh, h_half + 0.5 * dh, u_half - 0.5 * du,
                            u_half + 0.5 * du, tilt};
}

/* Whether a cell of depth h keeps some water, whatever its neighbours do: no edge can lose more
 * than its depth times (its outward velocity + 0.3 c). Friction may yet stop the mean velocity. */
LANEWISE mask keeps_water(const struct physics *p, lanes h, struct profile e) {
    lanes spread = p->rough ? positive(0.5 * (e.u_right - e.u_left)) : splat(0);
    lanes carried = e.h_right * most(e.u_right, spread) + e.h_left * most(-e.u_left, spread);
    lanes left_over = 0.95 * h - p->ratio * carried, sum = e.h_left + e.h_right;
    lanes spill_squared = (0.09 * p->ratio * p->ratio * p->g) * most(e.h_left, e.h_right);
    return both(below(splat(0), least(left_over, least(e.h_left, e.h_right))),
                below(spill_squared * (sum * sum), left_over * left_over));
}

/* Second order needs water that covers the kinks of the bed, in the cell and on both sides. */
LANEWISE struct profile profile_of(const struct physics *p, lanes h, lanes u, struct gap l,
                                   struct gap r) {
    if (!p->second_order) return constant_profile(p, h, u, l, r);
    lanes kink = p->uneven ? magnitude(r.bed - l.bed) + p->dry : splat(p->dry);
    struct profile a = linear_profile(p, h, u, l, r);
    mask linear = both(below(kink, shallowest(h, l, r)), keeps_water(p, h, a));
    if (USUALLY(all(linear))) return a;
    struct profile b = constant_profile(p, h, u, l, r);
    return (struct profile){pick(linear, a.h_left, b.h_left), pick(linear, a.h_right, b.h_right),
                            pick(linear, a.u_left, b.u_left), pick(linear, a.u_right, b.u_right),
                            pick(linear, a.tilt, b.tilt)};
}

/* The same profile, slowed by half a step of friction. */
LANEWISE struct profile with_friction(const struct physics *p, struct profile e, lanes drag) {
    lanes spread = 0.5 * (e.u_right - e.u_left);
    lanes u = slowed(e.u_left + spread, (0.5 * p->dt) * drag, splat(1));
    return (struct profile){e.h_left, e.h_right, u - spread, u + spread, e.tilt};
}

LANEWISE struct flux flux_of(const struct physics *p, struct flow face) {
    lanes gh = face.c * face.c, h = gh * p->per_g;
    return (struct flux){h * face.u, h * (face.u * face.u + 0.5 * gh)};
}

/* The force of a step in the bed on an edge of depth h, of which the depth over passes the step.
 * It is hydrostatic, but a step that blocks nearly all of the water also stops it, as a wall would;
 * or else a puddle would keep its speed for ever. */
LANEWISE lanes step_force(const struct physics *p, lanes h, lanes over, lanes u_toward) {
    lanes pressure = (0.5 * p->g) * (h - over) * (h + over), blocked = h - 8.0 * over;
    if (USUALLY(!any(below(splat(0), blocked)))) return pressure;
    return positive(pressure + positive(blocked) * root(p->g * h) * u_toward);
}

/* The speed that limits the step. Thin water on a bed that drops by more than its depth within a
 * cell gains speed faster than its waves travel, and so counts as that deep. */
LANEWISE lanes cell_speed(const struct physics *p, lanes h, lanes u, lanes drop) {
    return magnitude(u) + root(p->g * only(below(splat(p->dry), h), most(h, drop)));
}

LANEWISE lanes drop_of(struct gap l, struct gap r) { return magnitude(minmod(l.bed, r.bed)); }

#endif
