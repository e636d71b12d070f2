/* From the waves of each face to its fluxes. */
#ifndef SWJ_CANAL_FLUXES_LANES_H
#define SWJ_CANAL_FLUXES_LANES_H

#include "canal/waves_lanes.h"

/* The step over the shorter of a face's cells. */
LANEWISE lanes ratio_at(const struct tile *t, size_t face) {
    return t->unequal ? vmax(load(t->ratio + face - 1), load(t->ratio + face))
                      : load(t->ratio + face);
}

/* S4: the limited Lax-Wendroff part of one family of waves, as twice a discharge. */
LANEWISE void limit_waves(const struct tile *t, const double *waves, const double *speeds,
                          double *out) {
    EACH_VECTOR (j, 2, t->end + 1) {
        lanes speed = load(speeds + j), share = positive(1.0 - vabs(speed) * ratio_at(t, j));
        lanes upwind = pick(is_positive(speed), load(waves + j - 1), load(waves + j + 1));
        store(out + j, pick(is_positive(speed), share, -share) * limited(load(waves + j), upwind));
    }
}

/* Second order fades where friction is stiff, and beside nodes. It also fades in slow or steady
 * water over rough ground, where it would let ripples grow; at a Froude number of 1/3, a shore has
 * all. */
LANEWISE lanes second_order_share(const struct tile *t, size_t j, bool has_area_jumps) {
    lanes response = load(t->response + j), share = response * (1.0 - 0.5 * response);
    if (has_area_jumps && any(is_positive(load(t->area_jump + j)))) {
        lanes froude = vmax(vabs(load(t->froude + j - 1)), vabs(load(t->froude + j)));
        lanes moving = unsteadiness_of(discharges_at(t, j)) * vmin(3.0 * froude, splat(1));
        share *= 1.0 - load(t->area_jump + j) * (1.0 - vmax(bore_share(t, j), moving));
    }
    return only(is_inner_face(t, j), share);
}

/* A node's face has no second order. But the waves of lateral inflow push on a cell from both
 * sides, and if only one side had second order, rain would tilt a pond. */
LANEWISE lanes second_order_inflow(const struct tile *t, size_t j) {
    mask inward = is_positive(load(t->half + j));
    lanes speed = pick(inward, load(t->fast + j), -load(t->slow + j)),
          response = load(t->response + j);
    lanes wave = pick(inward, minmod(load(t->fast_wave + j), -carried_by(t, j, -1)),
                      minmod(load(t->slow_wave + j), -carried_by(t, j - 1, 1)));
    lanes share = response * (2.0 - response) * positive(1.0 - speed * load(t->ratio + j));
    return pick(is_inner_face(t, j), splat(0), share * positive(speed) * wave);
}

/* The fluxes, within the bound that keeps every cell from running dry (S5). */
OUTLINE LANES_TARGET void find_fluxes(struct tile *t) {
    const bool second_order = t->order == 2, has_area_jumps = t->has_area_jumps,
               has_lateral = t->has_lateral;
    double *slow_part = t->scratch[0], *fast_part = t->scratch[1];
    if (second_order) limit_waves(t, t->slow_wave, t->slow, slow_part);
    if (second_order) limit_waves(t, t->fast_wave, t->fast, fast_part);
    EACH_VECTOR (j, 2, t->end + 1) {
        lanes mass = load(t->first_mass + j), momentum = splat(0);
        if (second_order) {
            lanes a = load(slow_part + j), b = load(fast_part + j);
            lanes share = second_order_share(t, j, has_area_jumps);
            mass += share * (a + b);
            momentum = share * (load(t->slow + j) * a + load(t->fast + j) * b);
        }
        if (second_order && has_lateral) momentum += second_order_inflow(t, j);
        struct sides q = discharges_at(t, j), spare = around(t->critical_q, j);
        spare.l *= MOST_SHARE_GIVEN, spare.r *= MOST_SHARE_GIVEN;
        store(t->mass + j, vclamp(mass, vmin(q.r, splat(0)) - spare.r, positive(q.l) + spare.l));
        store(t->to_left + j, load(t->first_left + j) + momentum);
        store(t->to_right + j, load(t->first_right + j) - momentum);
    }
}

/* Faces whose cells are all flat, frictionless rectangles get the flat kernel's flux, so that a
 * canal gives the same flow however it is cut. */
OUTLINE LANES_TARGET void use_flat_fluxes(struct tile *t) {
    EACH_VECTOR (j, 2, t->end + 1) {
        struct sides bed = around(t->bed, j), kind = around(t->kind, j), half = around(t->half, j);
        lanes uneven = vabs(across(bed)) + kind.l + kind.r;
        if (t->order == 2) {
            uneven += vabs(bed.l - load(t->bed + j - 2)) + load(t->kind + j - 2);
            uneven += vabs(bed.r - load(t->bed + j + 1)) + load(t->kind + j + 1);
        }
        mask flat = unless(is_inner_face(t, j), is_positive(uneven));
        if (!any(flat)) continue;
        struct flat_step p = {t->g, t->per_g, load(t->ratio + j),
                              (2 * DRY_DEPTH) * vmax(half.l, half.r)};
        struct flux flux = flat_flux(p, t->order, t->h + j, t->u + j);
        struct sides h = around(t->h, j), u = around(t->u, j);
        lanes width = load(t->top + j), left = h.l * (u.l * u.l + 0.5 * t->g * h.l);
        lanes right = h.r * (u.r * u.r + 0.5 * t->g * h.r);
        store(t->mass + j, pick(flat, width * flux.mass, load(t->mass + j)));
        store(t->to_left + j, pick(flat, width * (flux.momentum - left), load(t->to_left + j)));
        store(t->to_right + j, pick(flat, width * (right - flux.momentum), load(t->to_right + j)));
    }
}

#endif
