/* The face equation between two cells (S1), after the f-wave method of Bale, LeVeque, Mitran and
 * Rossmanith. What is not in balance between the two, by slope, friction, shape and lateral inflow,
 * makes a slow and a fast wave. Steady flow makes neither, whatever the cell length or the step.
 *
 * Between like cells, arithmetic means do. The rest fades in as their areas part, and is ours. */
#ifndef SWJ_CANAL_FACES_LANES_H
#define SWJ_CANAL_FACES_LANES_H

#include "canal/cells_lanes.h"

/* Two areas count as unlike from this share of their sum on, and fully so from twice that. */
#define AREA_JUMP 0.05
/* Two discharges are far from steady once they differ by this share of their sum. */
#define UNSTEADY 0.25
/* Under this share of the depth, a difference of first moments is mostly round-off. */
#define LEAST_DEPTH_STEP 1e-4
/* A pool's conveyance counts for at most this many times that of the stream that runs into it, or
 * the least change of the upwind weight would swing the flow. */
#define MOST_POOL_CONVEYANCE 3.0
/* In the direction of the flow, the cells' discharges count by this factor more than in S1. At 1, a
 * face beside a wall would be a tie, which round-off would decide. */
#define DIRECTION_BIAS 1.5
/* No hydraulic jump multiplies a conveyance by more. */
#define STRONGEST_JUMP 1e6

/* The part of the change in depth over two slots that their shapes explain, and not their areas. */
LANEWISE lanes narrowing(const struct tile *t, size_t from, size_t to, size_t j, lanes top) {
    lanes deepened = (load(t->stored + to) - load(t->stored + from)) / (top + TINY);
    return only(below(splat(TABULATED_SLOT), load(t->kind + j)),
                (load(t->h + to) - load(t->h + from)) - deepened);
}

/* From 1 where bed and shape explain under a quarter of the difference between two depths, to 0
 * where they explain half. Bores need momentum conserved, and steady flow over steps needs its head
 * kept. */
LANEWISE lanes bore_share(const struct tile *t, size_t j) {
    lanes ground = vabs(across(around(t->bed, j)));
    if (t->tabulated) ground += vabs(narrowing(t, j - 1, j, j, mean_of(around(t->top, j))));
    return as_share(2.0 - 4.0 * ground / (vabs(across(around(t->h, j))) + TINY));
}

/* From 0 where two cells carry one discharge, to 1 where they are far from steady, as at a shore.
 */
LANEWISE lanes unsteadiness_of(struct sides q) {
    lanes gap = (1 / UNSTEADY) * across(q) / (vabs(q.l) + vabs(q.r) + TINY);
    return vmin(gap * gap, splat(1));
}

/* The means of two cells, and the force that their difference in velocity makes. The area is the
 * one over which the mean pressure acts. */
struct means {
    lanes area, u, c, inertia;
};

/* In a prismatic table, that area is the change of the first moment over the change of depth. */
LANEWISE lanes pressure_area(const struct tile *t, size_t j, struct sides area, lanes estimate) {
    struct sides h = around(t->h, j);
    mask prismatic = below(vabs(load(t->kind + j) - TABULATED_SLOT), splat(0.5));
    mask apart = both(prismatic, below(LEAST_DEPTH_STEP * mean_of(h) + TINY, vabs(across(h))));
    lanes exact = across(around(t->moment, j)) / pick(apart, across(h), splat(1));
    return pick(apart, vclamp(exact, vmin(area.l, area.r), vmax(area.l, area.r)), estimate);
}

/* Moves the means toward Roe's. The inertia conserves momentum in a bore, and keeps the head of
 * steady flow over uneven ground. Under friction, celerities are those of the critical widths. */
LANEWISE struct means roe_means(const struct tile *t, size_t j, struct means m, lanes jump) {
    struct sides area = around(t->area, j), u = around(t->u, j),
                 weight = {vsqrt(area.l), vsqrt(area.r)};
    lanes width = mean_of(around(t->top, j));
    if (t->tabulated) {
        m.area += jump * (pressure_area(t, j, area, m.area) - m.area);
        width = pick(is_positive(load(t->drag + j)), mean_of(around(t->critical_width, j)), width);
    }
    m.u += jump * ((weight.l * u.l + weight.r * u.r) / (weight.l + weight.r + TINY) - m.u);
    m.c += jump * (celerity_of(t->g, m.area, width) - m.c);
    m.inertia += (mean_of(u) - m.u) * across(around(t->q, j));
    lanes keeps_head = jump * (1.0 - vmax(bore_share(t, j), unsteadiness_of(discharges_at(t, j))));
    m.inertia += keeps_head * (m.area * mean_of(u) * across(u) - m.inertia);
    return m;
}

/* By how much u^2 |dA| between two cells exceeds what their shapes explain, and what a rate allows
 * for the change of depth. The rate is g times a squared Froude number. */
LANEWISE lanes excess_inertia(const struct tile *t, size_t j, lanes u_squared, lanes rate) {
    struct sides area = around(t->area, j);
    lanes reshaped = u_squared * vabs(across(around(t->change, j)));
    return u_squared * vabs(across(area)) -
           mean_of(area) * (reshaped + rate * vabs(across(around(t->h, j))));
}

/* Water that only spreads over a flood plain does not slow the channel. So under friction, the
 * velocity head may change with the depth no faster than the Froude numbers of the critical widths
 * allow, and beyond that only as far as the two shapes differ. Otherwise the head could fall as the
 * level rises, and uniform flow would break up. */
LANEWISE lanes inertia_on_plain(const struct tile *t, size_t j, lanes u_squared, lanes least_rate,
                                lanes inertia) {
    struct sides area = around(t->area, j), width = around(t->critical_width, j);
    lanes per_depth = vsqrt(width.l * width.r / (area.l * area.r + TINY));
    lanes excess = excess_inertia(t, j, u_squared, vmax(least_rate, u_squared * per_depth));
    lanes lost = positive(excess) / (u_squared * vabs(across(area)) + TINY);
    lanes without = mean_of(around(t->u, j)) * across(around(t->q, j));
    return pick(both(is_positive(excess), is_positive(load(t->drag + j))),
                inertia + lost * (without - inertia), inertia);
}

/* The force between two cells that friction would have to balance. It leaves their mean area in the
 * scratch. In a trapezoid, the term in the top widths makes that area exact. A first try gives up,
 * and returns false, unless arithmetic means will do. */
LANEWISE bool find_force(struct tile *t, size_t j, bool has_side_slopes, bool tabulated,
                         bool first_try) {
    struct sides area = around(t->area, j), u = around(t->u, j);
    struct means m = {mean_of(area), mean_of(u), mean_of(around(t->c, j)),
                      mean_of(around(t->q, j)) * across(u)};
    lanes dh = across(around(t->h, j)), step = vabs(across(area)), jump = splat(0);
    if (has_side_slopes)
        m.area -= (1.0 / 12) * vmin(vabs(across(around(t->top, j)) * dh), 2.0 * step);
    lanes excess = (1 / AREA_JUMP) * step - (area.l + area.r);
    if (any(is_positive(excess)) && any(both(has_cell(t, j), is_positive(excess)))) {
        if (first_try) return false;
        jump = as_share(excess / (area.l + area.r + TINY));
        m = roe_means(t, j, m, jump);
        t->has_area_jumps = true;
    }
    lanes u_squared = vabs(u.l * u.r), rate = splat(PLAIN_FROUDE * PLAIN_FROUDE * t->g);
    if (tabulated && any(is_positive(excess_inertia(t, j, u_squared, rate)))) {
        if (first_try) return false;
        m.inertia = inertia_on_plain(t, j, u_squared, rate, m.inertia);
    }
    lanes force = (t->g * (across(around(t->bed, j)) + dh)) * m.area + m.inertia;
    if (t->has_lateral) /* inflow brings no momentum; a withdrawal takes its own along */
        force += m.u * (positive(carried_by(t, j - 1, 1)) + positive(carried_by(t, j, -1)));
    store(t->mean_u + j, m.u), store(t->mean_c + j, m.c), store(t->force + j, force);
    store(t->area_jump + j, jump), store(t->scratch[0] + j, m.area + TINY);
    return true;
}

/* Apart from the loop, whose registers it would crowd. */
OUTLINE LANES_TARGET void find_unlike_force(struct tile *t, size_t j) {
    (void)find_force(t, j, t->has_side_slopes, t->tabulated, false);
}

OUTLINE LANES_TARGET void find_forces(struct tile *t) {
    const bool has_side_slopes = t->has_side_slopes, tabulated = t->tabulated;
    t->has_area_jumps = false;
    EACH_VECTOR (j, 1, t->end + 2)
        if (!USUALLY(find_force(t, j, has_side_slopes, tabulated, true))) find_unlike_force(t, j);
}

/* Twice the mean conveyance of subcritical flow between two cells (S2). Where friction is stiff, it
 * moves to the upstream cell, toward which such a profile is marched. A supercritical cell counts
 * with about the conveyance that it would have after a hydraulic jump. */
LANEWISE lanes subcritical_conveyance(struct tile *t, size_t j, bool near_critical) {
    struct sides stiffness = around(t->stiffness, j), q = discharges_at(t, j);
    struct sides k = around(t->conveyance, j);
    lanes carried = (DIRECTION_BIAS * load(t->mean_c + j)) * (q.l + q.r),
          force = load(t->force + j);
    mask rightward = below(force, carried), leftward = below(carried, force);
    lanes gap = vmin(load(t->gap + j - 1), load(t->gap + j));
    if (near_critical) {
        struct sides froude = around(t->froude, j);
        k.l *= vclamp(froude.l * froude.l, splat(1), splat(STRONGEST_JUMP));
        k.r *= vclamp(froude.r * froude.r, splat(1), splat(STRONGEST_JUMP));
    }
    k = (struct sides){pick(leftward, vmin(k.l, MOST_POOL_CONVEYANCE * k.r), k.l),
                       pick(rightward, vmin(k.r, MOST_POOL_CONVEYANCE * k.l), k.r)};
    /* This is upwind_weight, from -1 for the left cell to 1 for the right one. */
    lanes shift = pick(rightward, -stiffness.l, only(leftward, stiffness.r));
    lanes upwind = shift / (vabs(shift) + (gap * gap + DBL_MIN));
    if (t->has_lateral)
        store(t->offset + j,
              upwind * pick(rightward, carried_by(t, j - 1, 1), carried_by(t, j, -1)));
    return (k.l + k.r) + upwind * across(k);
}

LANEWISE lanes offset_at(const struct tile *t, size_t j) {
    return t->has_lateral ? load(t->offset + j) : splat(0);
}

/* Far under the conveyance of any water, and safe to divide by. */
LANEWISE lanes least_conveyance(lanes area) { return MINUSCULE * area + TINY; }

/* Four times the friction between two cells, over Q |Q|. A node's face spans half a cell. It leaves
 * that in the place of the middle discharges. */
OUTLINE LANES_TARGET void find_drags(struct tile *t) {
    const bool near_critical = t->near_critical;
    EACH_VECTOR (j, 1, t->end + 2)
        store(t->face_conveyance + j, subcritical_conveyance(t, j, near_critical));
    EACH_VECTOR (j, 1, t->end + 2) {
        lanes area = load(t->scratch[0] + j),
              sum = in_half(t, t->drag, j - 1, 1) + in_half(t, t->drag, j, -1);
        lanes per_k = 2.0 / (positive(load(t->face_conveyance + j)) + least_conveyance(area));
        sum += only(is_inner_face(t, j), sum);
        store(t->middle + j, vmin((sum * per_k) * (area * per_k), splat(1 / TINY)));
    }
}

/* 0 where both waves may travel in the mean of two cells: these are alike, or differ by a wave. It
 * rises to 1 where each wave needs its own cell's water, as between a lake and a ditch, from where
 * the areas count as unlike to where they differ by three quarters of their mean. */
LANEWISE lanes own_water_share(const struct tile *t, size_t j, lanes per_mean, lanes c) {
    struct sides top = around(t->top, j), slope = around(t->top_slope, j);
    lanes height = t->per_g * vabs(load(t->force + j)) * per_mean,
          step = vabs(across(around(t->area, j)));
    lanes wave = vmax(c * height * vmin(top.l + slope.l * height, top.r + slope.r * height),
                      (1 / UNSTEADY) * vabs(across(discharges_at(t, j))));
    lanes still = 1.0 - vmin(wave, c * step) / (c * step + TINY * MINUSCULE);
    lanes unlike = 1.5 * (step * per_mean - 2 * AREA_JUMP);
    return as_share(vmin(vmin(still, unlike), 1.0 - bore_share(t, j)));
}

/* The discharge between the two waves. S1 is brought into the form
 *
 *     linear Q + quadratic Q |Q| / 4 = drive
 *
 * for the discharge Q that feels the friction. */
OUTLINE LANES_TARGET void find_middles(struct tile *t) {
    const bool has_area_jumps = t->has_area_jumps, has_lateral = t->has_lateral;
    EACH_VECTOR (j, 1, t->end + 2) {
        lanes mean_u = load(t->mean_u + j), mean_c = load(t->mean_c + j);
        lanes force = load(t->force + j), drag = load(t->middle + j);
        struct sides q = discharges_at(t, j), u = {mean_u, mean_u}, c = {mean_c, mean_c},
                     weight = c;
        if (has_area_jumps && any(is_positive(load(t->area_jump + j)))) {
            struct sides area = around(t->area, j), own_u = around(t->u, j),
                         own_c = around(t->c, j);
            lanes per_mean = 1.0 / (mean_of(area) + TINY);
            lanes own =
                only(is_positive(load(t->area_jump + j)), own_water_share(t, j, per_mean, mean_c));
            lanes tilt = (0.5 * own) * across(area) * per_mean,
                  both_areas = (1.0 - tilt) * (1.0 + tilt);
            u.l += own * (own_u.l - mean_u), u.r += own * (own_u.r - mean_u);
            c.l += own * (own_c.l - mean_c), c.r += own * (own_c.r - mean_c);
            weight = (struct sides){c.l * (1.0 + tilt), c.r * (1.0 - tilt)};
            force *= both_areas, drag = positive(drag * both_areas);
        }
        lanes drive = (weight.l * q.l + weight.r * q.r) - force, linear = weight.l + weight.r;
        if (has_lateral) drive += linear * load(t->offset + j);
        store(t->drive + j, drive), store(t->linear + j, linear), store(t->quadratic + j, drag);
        store(t->root + j, face_root(linear, drag, vabs(drive)));
        store(t->slow + j, u.l - c.l), store(t->fast + j, u.r + c.r);
    }
    EACH_VECTOR (j, 1, t->end + 2) {
        lanes linear = load(t->linear + j), root = load(t->root + j) + TINY, sum = linear + root;
        lanes per_both = 1.0 / (sum * root),
              middle = (2.0 * load(t->drive + j)) * (root * per_both);
        store(t->middle + j, has_lateral ? middle - load(t->offset + j) : middle);
        store(t->response + j, (linear * sum) * per_both);
    }
}

#endif
