/* Sending each wave of a face to the cell that it reaches. This rule is ours; see S3 in
 * docs/scheme.md.
 *
 * A face is solved twice, as a profile in mixed flow is. As subcritical flow, it gives the flux of
 * water, up to the capacity of the upstream cell. As supercritical flow, it gives a discharge whose
 * excess over that capacity drives the downstream cell. No test of the Froude number chooses
 * between the two, so the fluxes are continuous at critical flow. */
#ifndef SWJ_CANAL_WAVES_LANES_H
#define SWJ_CANAL_WAVES_LANES_H

#include "canal/faces_lanes.h"

/* Second order fades out for a wave that is slower than this share of both waves' speeds. */
#define STANDING_WAVE 0.02
/* Supercritical flow has at most this many times the friction slope's root of subcritical flow. */
#define STEEPEST_CHUTE 1e10

/* One of a face's two cells, seen so that its water runs toward the face where u and q are
 * positive. */
struct side {
    lanes area, u, c, q, froude, conveyance, stiffness, carried;
    lanes back;   /* the speed of the wave that runs into it, away from the face */
    mask is_node; /* it is the face of a node, which has settled the discharge */
};

LANEWISE struct side side_of(const struct tile *t, size_t j, lanes q, lanes back, double toward) {
    struct side s = {load(t->area + j), toward * load(t->u + j), load(t->c + j), .q = toward * q};
    s.froude = toward * load(t->froude + j), s.carried = carried_by(t, j, toward), s.back = back;
    s.conveyance = load(t->conveyance + j), s.stiffness = load(t->stiffness + j);
    s.is_node = unless(everywhere(), is_positive(load(t->half + j)));
    return s;
}

/* What both cells of a face share. */
struct shared_face {
    lanes speeds; /* the sum of the two waves' speeds */
    lanes even;   /* from 0 at a step of the bed or the banks, to 1 where only the water differs */
    lanes response;       /* as in struct tile */
    lanes chute_response; /* the same, with the friction of supercritical flow */
};

/* How far a cell that runs supercritically away from the face can be braked before it is critical,
 * as a discharge. Until then no wave leaves it upstream. Lateral inflow adds to that, since it
 * slows fast water but cannot turn it back. So does a rarefaction that the flow carries along;
 * thinning is the area by which that makes this cell smaller than the other. */
LANEWISE lanes reserve_of(struct side own, struct side other, struct shared_face face,
                          lanes thinning) {
    lanes flow = own.area * vabs(own.u) + positive(own.carried + other.carried);
    lanes surplus = flow * positive(-own.u - own.c);
    lanes drift = positive(-other.back), per_speeds = 1.0 / face.speeds;
    lanes rarefaction = positive(own.back * thinning - (own.q + other.q));
    return (surplus + drift * (1.0 + 0.5 * drift * per_speeds) * rarefaction) * per_speeds;
}

/* The root of the equation of find_middles. */
LANEWISE lanes face_discharge(lanes drive, lanes linear, lanes quadratic) {
    return 2.0 * drive / (linear + face_root(linear, quadratic, vabs(drive)) + TINY);
}

/* About the conveyance that a subcritical cell would have before a hydraulic jump. */
LANEWISE lanes before_jump(struct side s) {
    return s.conveyance * vmin(s.froude * s.froude, splat(1));
}

/* What supercritical flow would pass, toward the right. Where its friction is stiff, the conveyance
 * moves to the downstream cell, toward which such a profile is marched. Its friction is never
 * weaker than that of subcritical flow. This also sets the face's responses, for the first of which
 * a supercritical cell counts with its own friction. */
LANEWISE lanes supercritical_discharge(const struct tile *t, size_t j, struct side l, struct side r,
                                       struct shared_face *face) {
    lanes linear = load(t->linear + j), quadratic = load(t->quadratic + j);
    lanes drive = load(t->drive + j) - linear * offset_at(t, j), middle = load(t->middle + j);
    mask rightward = is_positive(drive);
    lanes gap = positive(pick(rightward, l.u * l.u - l.c * l.c, r.u * r.u - r.c * r.c));
    lanes weight = upwind_weight(pick(rightward, l.stiffness, r.stiffness), gap);
    weight = pick(rightward, weight, -weight);
    lanes conveyance =
        (before_jump(l) + before_jump(r)) + weight * (before_jump(r) - before_jump(l));
    lanes offset = weight * pick(rightward, r.carried, l.carried);

    lanes least_k = least_conveyance(0.5 * (l.area + r.area));
    lanes ratio =
        (positive(load(t->face_conveyance + j)) + least_k) / (positive(conveyance) + least_k);
    ratio = vmin(ratio, splat(STEEPEST_CHUTE));
    lanes froude = pick(rightward, l.froude, r.froude),
          own = vmax(vmin(ratio, froude * froude), splat(1));
    lanes size = vabs(load(t->drive + j)), chute = vmax(ratio, own);
    face->response = linear / (face_root(linear, quadratic * own * own, size) + TINY);
    face->chute_response = linear / (face_root(linear, quadratic * chute * chute, size) + TINY);
    lanes flow =
        face_discharge(drive + linear * offset, linear, quadratic * ratio * ratio) - offset;
    return pick(rightward, vmin(flow, middle), vmax(flow, middle));
}

/* The wave, as a discharge, with which supercritical flow from the other cell drives this one on.
 * excess is what that flow would pass beyond the other's capacity, and mass what does enter. */
LANEWISE lanes wave_onto(struct side own, struct side other, struct shared_face face, lanes excess,
                         lanes mass, lanes reserve) {
    /* Stiff friction brakes a flood whatever the reserve. It does so fully before the cell takes
     * its discharge from this face; see friction_discharge. */
    lanes fast = supercritical_share(-own.froude), gained = mass + own.q;
    lanes braked = (1.0 - face.chute_response) * as_share(2.0 * fast) * positive(gained);
    lanes wave = vmax(excess, -reserve - braked);
    /* Water that falls speeds up on a chute, and its force is lost in a pool of twice its area. But
     * the slope of a shore keeps the water that leaves it from being sucked back, as it would be by
     * a wall. */
    lanes kept = vmax(vmax(face.even, fast), as_share(2.0 - own.area / (other.area + TINY)));
    wave = vmin(wave, vmax(kept * wave, positive(-gained) * positive(own.back) / face.speeds));
    return pick(own.is_node, splat(0), wave);
}

/* The share of the sum of both speeds under which a wave counts as standing. Its upwind side is
 * then about to change, so its second order fades out. */
LANEWISE lanes standing_share(struct sides froude) {
    return STANDING_WAVE + 0.5 * vabs(across(froude));
}

LANEWISE void store_unless(mask kept, double *to, lanes value) {
    store(to, pick(kept, load(to), value));
}

/* Splits the faces other than the plain ones, whose split is in the tile already. */
OUTLINE LANES_TARGET void split_face(struct tile *t, size_t j, mask plain) {
    struct sides q = discharges_at(t, j);
    lanes slow = load(t->slow + j), fast = load(t->fast + j), jump = load(t->area_jump + j);
    lanes linear = load(t->linear + j);
    struct side l = side_of(t, j - 1, q.l, -slow, 1), r = side_of(t, j, q.r, fast, -1);
    struct shared_face face = {vmax(fast - slow, 0.5 * linear) + MINUSCULE, .even = splat(1)};
    if (any(is_positive(jump))) face.even = vmax(bore_share(t, j), 1.0 - jump);
    lanes shot = supercritical_discharge(t, j, l, r, &face);

    lanes deepening = minmod(mean_of(around(t->top, j)) * across(around(t->h, j)), r.area - l.area);
    struct sides reserve = {reserve_of(l, r, face, deepening), reserve_of(r, l, face, -deepening)};
    lanes high = capacity_of(l.q, l.area, l.u, l.c), low = -capacity_of(r.q, r.area, r.u, r.c);
    lanes drive = load(t->drive + j) + linear * across(reserve);
    lanes wanted = face_discharge(drive, linear, load(t->quadratic + j)) - offset_at(t, j);
    lanes mass = vclamp(wanted, low, high);
    store_unless(plain, withheld_of(t) + j, wanted - mass);
    mass = pick(l.is_node, q.l, pick(r.is_node, q.r, mass));
    struct sides onto = {wave_onto(l, r, face, low - shot - reserve.r, -mass, reserve.l),
                         wave_onto(r, l, face, shot - high - reserve.l, mass, reserve.r)};

    /* A wave that cannot run into its own cell pushes on the other, unless a step takes its force.
     */
    struct sides wave = {mass - q.l, q.r - mass}, speed = {positive(-slow), positive(fast)};
    lanes left = face.speeds * onto.l - speed.l * wave.l + (fast - speed.r) * wave.r * face.even;
    lanes right = speed.r * wave.r - face.speeds * onto.r + (slow + speed.l) * wave.l * face.even;
    lanes per_standing = 1.0 / (standing_share(around(t->froude, j)) * face.speeds);
    lanes slow_wave = pick(is_positive(slow), onto.r, wave.l - onto.l);
    lanes fast_wave = pick(is_negative(fast), onto.l, wave.r - onto.r);
    store_unless(plain, t->first_mass + j, mass),
        store_unless(plain, t->response + j, face.response);
    store_unless(plain, t->first_left + j, left), store_unless(plain, t->first_right + j, right);
    store_unless(plain, t->slow_wave + j, slow_wave * vmin(vabs(slow) * per_standing, splat(1)));
    store_unless(plain, t->fast_wave + j, fast_wave * vmin(vabs(fast) * per_standing, splat(1)));
    store_unless(plain, t->friction_q_left + j, mass + (face.response * onto.r - onto.l));
    store_unless(plain, t->friction_q_right + j, mass + (onto.r - face.response * onto.l));
}

/* Most faces are plain: they lie between two subcritical cells, and are far from draining either.
 * For those the general rule comes down to one wave into each cell. */
OUTLINE LANES_TARGET void split_faces(struct tile *t) {
    t->withholds = false;
    EACH_VECTOR (j, 1, t->end + 2) {
        struct sides q = discharges_at(t, j), half = around(t->half, j),
                     froude = around(t->froude, j);
        lanes middle = load(t->middle + j), slow = load(t->slow + j), fast = load(t->fast + j);
        /* A node's face sends no wave into the node. */
        middle = pick(is_positive(half.l), pick(is_positive(half.r), middle, q.r), q.l);
        lanes slow_wave = middle - q.l, fast_wave = q.r - middle;
        store(t->first_mass + j, middle);
        store(t->friction_q_left + j, middle), store(t->friction_q_right + j, middle);
        store(t->first_left + j, slow * slow_wave), store(t->first_right + j, fast * fast_wave);
        store(t->slow_wave + j, slow_wave), store(t->fast_wave + j, fast_wave);
        struct sides room = around(t->safe_wave, j);
        lanes margin = vmin(room.l - vabs(slow_wave), room.r - vabs(fast_wave));
        margin = vmin(margin, vmin(-slow, fast) - standing_share(froude) * (fast - slow));
        if (USUALLY(all(is_positive(margin)))) continue;
        mask plain = unless(everywhere(), unless(has_cell(t, j), is_positive(margin)));
        if (!all(plain)) split_face(t, j, plain);
    }
}

#endif
