/* The sweep over one tile: profiles, fluxes, new states. Each pass is a short loop, because the CPU
 * overlaps the divisions and square roots of several vectors only while a loop's body is short. */
#ifndef SWJ_SWEEP_LANES_H
#define SWJ_SWEEP_LANES_H

#include "canal/scheme_lanes.h"
#include "canal/sweep.h"

/* Runs i over [from, to). The last vector steps back over cells that are done, so no lane is ever
 * spare and none reads past an array; no pass may therefore write what it reads. */
#define EACH_VECTOR(i, from, to)                                                                   \
    for (size_t next = (from), (i) = next; next < (to);                                            \
         next += LANES, (i) = fewer(next, (to)-LANES))

/* The paper's case needs no profiles: a flat bed, no friction, first order. */
LANEWISE void plain_fluxes(const struct physics *p, struct tile t, struct scratch *s) {
    EACH_VECTOR (i, t.first_face - 1, t.last_face) {
        lanes h = load(t.h + i);
        store(s->celerity + (i + t.shift), root(p->g * only(below(splat(p->dry), h), h)));
    }
    EACH_VECTOR (i, t.first_face, t.last_face) {
        size_t j = i + t.shift;
        struct flow left = {load(s->celerity + j - 1), load(t.u + i - 1)};
        struct flow right = {load(s->celerity + j), load(t.u + i)};
        struct flux flux = flux_of(p, riemann_at_face(left, right));
        store(s->mass + j, flux.mass);
        store(s->momentum + j, flux.momentum);
    }
}

LANEWISE struct gap gap_before(const struct physics *p, struct tile t, size_t i) {
    return (struct gap){load(t.h + i) - load(t.h + i - 1), load(t.u + i) - load(t.u + i - 1),
                        p->uneven ? load(t.bed + i) - load(t.bed + i - 1) : splat(0)};
}

LANEWISE void find_drag(const struct physics *p, struct scratch *s, size_t from, size_t to) {
    const double *x = s->per_radius, *y = p->manning ? s->cube_root : x;
    if (p->manning)
        EACH_VECTOR (j, from, to) store(s->cube_root + j, near_inverse_cube_root(load(x + j)));
    EACH_VECTOR (j, from, to) store(s->drag + j, drag_from(p, load(x + j), load(y + j)));
}

LANEWISE void find_profiles(const struct physics *p, struct tile t, struct scratch *s) {
    size_t from = t.first > 1 ? t.first - 1 : 1, to = fewer(t.last + 1, t.cells - 1);
    EACH_VECTOR (i, from, to) {
        size_t j = i + t.shift;
        struct gap l = gap_before(p, t, i), r = gap_before(p, t, i + 1);
        if (p->rough) store(s->per_radius + j, inverse_radius(p, load(t.h + i)));
        struct profile e = profile_of(p, load(t.h + i), load(t.u + i), l, r);
        store(s->h_left + j, e.h_left);
        store(s->h_right + j, e.h_right);
        store((p->rough ? s->free_left : s->u_left) + j, e.u_left);
        store((p->rough ? s->free_right : s->u_right) + j, e.u_right);
        if (p->uneven) store(s->tilt + j, e.tilt), store(s->drop + j, drop_of(l, r));
    }
    if (!p->rough) return;
    find_drag(p, s, from + t.shift, to + t.shift);
    EACH_VECTOR (j, from + t.shift, to + t.shift) {
        struct profile e = {.u_left = load(s->free_left + j), .u_right = load(s->free_right + j)};
        e = with_friction(p, e, load(s->drag + j));
        store(s->u_left + j, e.u_left);
        store(s->u_right + j, e.u_right);
    }
}

/* Hydrostatic reconstruction: the Riemann problem is that of the water above the higher edge. */
LANEWISE void find_fluxes(const struct physics *p, struct tile t, struct scratch *s) {
    EACH_VECTOR (i, t.first_face, t.last_face) {
        size_t j = i + t.shift;
        lanes h_l = load(s->h_right + j - 1), h_r = load(s->h_left + j), over_l = h_l, over_r = h_r;
        if (p->uneven) {
            lanes step =
                gap_before(p, t, i).bed - 0.5 * (load(s->tilt + j - 1) + load(s->tilt + j));
            over_l = positive(h_l - positive(step));
            over_r = positive(h_r + least(step, splat(0)));
            store(s->step_left + j, step_force(p, h_l, over_l, load(s->u_right + j - 1)));
            store(s->step_right + j, step_force(p, h_r, over_r, -load(s->u_left + j)));
        }
        store(s->celerity + j, root(p->g * over_l));
        store(s->celerity_right + j, root(p->g * over_r));
    }
    EACH_VECTOR (j, t.first_face + t.shift, t.last_face + t.shift) {
        struct flow left = {load(s->celerity + j), load(s->u_right + j - 1)};
        struct flow right = {load(s->celerity_right + j), load(s->u_left + j)};
        struct flux flux = flux_of(p, riemann_at_face(left, right));
        store(s->mass + j, flux.mass);
        store(s->momentum + j, flux.momentum);
    }
}

struct water {
    lanes h, q, carrier; /* the velocity is q / carrier */
};

/* Lateral inflow brings no momentum. A withdrawal takes its own along, and at most all water. */
LANEWISE struct water after_fluxes(const struct physics *p, lanes old_h, lanes old_u,
                                   struct scratch *s, size_t j) {
    lanes force = load(s->momentum + j + 1) - load(s->momentum + j);
    if (p->uneven)
        force += (load(s->step_left + j + 1) - load(s->step_right + j)) +
                 (0.5 * p->g) * (load(s->h_left + j) + load(s->h_right + j)) * load(s->tilt + j);
    lanes before = positive(old_h - p->ratio * (load(s->mass + j + 1) - load(s->mass + j)));
    lanes q = old_h * old_u - p->ratio * force;
    if (!p->fed) return (struct water){before, q, most(before, splat(p->dry))};
    lanes h = positive(before + p->lateral);
    store(s->gained + j, h - before);
    /* Half leaves at the old velocity, for second order; but where that is much of the cell, the
     * rest would be flung forward. */
    lanes early = least(0.5 * positive(before - h), 0.01 * h);
    return (struct water){h, q - early * old_u, most(most(before, h) - early, splat(p->dry))};
}

struct extremes {
    lanes speed, size; /* size: the largest depth or velocity */
};

LANEWISE void settle(const struct physics *p, struct tile t, const struct scratch *s, size_t i,
                     lanes h, lanes u, struct extremes *found) {
    u = only(below(splat(p->dry), h), u);
    store(t.next_u + i, u);
    lanes drop = p->uneven ? load(s->drop + (i + t.shift)) : h;
    found->speed = most(found->speed, cell_speed(p, h, u, drop));
    found->size = most(found->size, most(h, magnitude(u)));
}

LANEWISE struct extremes update_cells(const struct physics *p, struct tile t, struct scratch *s) {
    struct extremes found = {splat(0), splat(0)};
    EACH_VECTOR (i, t.first, t.last) {
        size_t j = i + t.shift;
        lanes old_h = load(t.h + i), old_u = load(t.u + i);
        struct water water = after_fluxes(p, old_h, old_u, s, j);
        store(t.next_h + i, water.h);
        if (!p->rough) {
            settle(p, t, s, i, water.h, water.q / water.carrier, &found);
            continue;
        }
        lanes per_carrier = 1.0 / water.carrier, old_q = magnitude(old_u) * old_h;
        store(s->free_u + j, water.q * per_carrier);
        store(s->old_loss + j, (p->dt * load(s->drag + j)) * old_q * per_carrier);
        store(s->per_radius + j, p->fed ? inverse_radius(p, water.h) : per_carrier + p->banks);
    }
    if (!p->rough) return found;
    find_drag(p, s, t.first + t.shift, t.last + t.shift);
    EACH_VECTOR (i, t.first, t.last) {
        size_t j = i + t.shift;
        lanes u = after_friction(load(s->free_u + j), p->dt * load(s->drag + j), load(t.u + i),
                                 load(s->old_loss + j));
        settle(p, t, s, i, load(t.next_h + i), u, &found);
    }
    return found;
}

LANEWISE struct extremes sweep_with(const struct physics *p, struct tile t, struct scratch *s) {
    if (p->second_order || p->uneven || p->rough) {
        find_profiles(p, t, s);
        find_fluxes(p, t, s);
    } else {
        plain_fluxes(p, t, s);
    }
    return update_cells(p, t, s);
}

/* Restates what is known, so that the compiler drops the tests from this copy of the sweep. */
LANEWISE struct extremes sweep_case(struct physics p, bool second_order, bool real, struct tile t,
                                    struct scratch *s) {
    p.second_order = second_order;
    p.uneven = p.rough = p.manning = real;
    p.fed = false;
    return sweep_with(&p, t, s);
}

/* With its own copy of the constants, which no store to the scratch arrays can change. */
LANEWISE struct extremes sweep_any(struct physics p, struct tile t, struct scratch *s) {
    return sweep_with(&p, t, s);
}

LANEWISE struct tile_extremes sweep_tile(const struct physics *p, struct tile t,
                                         struct scratch *s) {
    bool ideal = !p->fed && !p->uneven && !p->rough,
         real = !p->fed && p->uneven && p->rough && p->manning;
    struct extremes found = ideal && !p->second_order ? sweep_case(*p, false, false, t, s)
                            : ideal                   ? sweep_case(*p, true, false, t, s)
                            : real && p->second_order ? sweep_case(*p, true, true, t, s)
                                                      : sweep_any(*p, t, s);
    return (struct tile_extremes){largest_lane(found.speed),
                                  any(below(splat(MAX_DEPTH), found.size))};
}

#endif
