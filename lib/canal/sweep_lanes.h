/* The sweep over one tile, in three passes: profiles, fluxes, new states. */
#ifndef SWJ_SWEEP_LANES_H
#define SWJ_SWEEP_LANES_H

#include "canal/scheme_lanes.h"
#include "canal/sweep.h"

/* Runs i over [from, to). The last vector steps back over cells that are done, so no lane is ever
 * spare, and none reads past an array. */
#define EACH_VECTOR(i, from, to)                                                                   \
    for (size_t next = (from), i = next; next < (to); next += LANES, i = fewer(next, (to)-LANES))

/* Face i is the left face of cell i. Both are at [i + shift] in the scratch arrays. */
struct tile {
    const double *h, *u, *bed;
    size_t cells, first, last, shift;
    size_t first_face, last_face; /* the faces that lie between two cells */
};

#define SCRATCH (TILE + 24)
struct scratch {
    _Alignas(64) double h_left[SCRATCH], h_right[SCRATCH], u_left[SCRATCH], u_right[SCRATCH];
    double tilt[SCRATCH], drag[SCRATCH], drop[SCRATCH], celerity[SCRATCH];
    double mass[SCRATCH], on_left[SCRATCH], on_right[SCRATCH]; /* momentum, as each side sees it */
    double gained[SCRATCH];
};

/* The paper's case needs no profiles: a flat bed, no friction, first order. */
LANEWISE void plain_fluxes(const struct physics *p, struct tile t, struct scratch *s) {
    EACH_VECTOR(i, t.first_face - 1, t.last_face) {
        lanes h = load(t.h + i);
        store(s->celerity + (i + t.shift), root(p->g * only(below(splat(p->dry), h), h)));
    }
    EACH_VECTOR(i, t.first_face, t.last_face) {
        size_t j = i + t.shift;
        struct flow left = {load(s->celerity + j - 1), load(t.u + i - 1)};
        struct flow right = {load(s->celerity + j), load(t.u + i)};
        struct flux flux = flux_of(p, riemann_at_face(left, right));
        store(s->mass + j, flux.mass);
        store(s->on_left + j, flux.momentum);
    }
}

LANEWISE struct gap gap_before(const struct physics *p, struct tile t, size_t i) {
    return (struct gap){load(t.h + i) - load(t.h + i - 1), load(t.u + i) - load(t.u + i - 1),
                        p->uneven ? load(t.bed + i) - load(t.bed + i - 1) : splat(0)};
}

LANEWISE void find_profiles(const struct physics *p, struct tile t, struct scratch *s) {
    size_t from = t.first > 1 ? t.first - 1 : 1, to = fewer(t.last + 1, t.cells - 1);
    EACH_VECTOR(i, from, to) {
        size_t j = i + t.shift;
        struct gap l = gap_before(p, t, i), r = gap_before(p, t, i + 1);
        struct profile e = profile_of(p, load(t.h + i), load(t.u + i), l, r);
        store(s->h_left + j, e.h_left);
        store(s->h_right + j, e.h_right);
        store(s->u_left + j, e.u_left);
        store(s->u_right + j, e.u_right);
        if (p->friction > 0) store(s->drag + j, e.drag);
        if (p->uneven) store(s->tilt + j, e.tilt), store(s->drop + j, drop_of(l, r));
    }
}

/* An end cell's drop depends on what lies beyond, so its node looks after that speed. */
LANEWISE void give_profile(const struct end_terms *end, struct scratch *s, size_t j) {
    s->h_left[j] = end->h_left, s->h_right[j] = end->h_right;
    s->u_left[j] = end->u_left, s->u_right[j] = end->u_right;
    s->tilt[j] = end->tilt, s->drag[j] = end->drag, s->drop[j] = 0;
}

/* Hydrostatic reconstruction: the Riemann problem is that of the water above the higher edge. */
LANEWISE void find_fluxes(const struct physics *p, struct tile t, struct scratch *s) {
    EACH_VECTOR(i, t.first_face, t.last_face) {
        size_t j = i + t.shift;
        lanes h_l = load(s->h_right + j - 1), u_l = load(s->u_right + j - 1), over_l = h_l;
        lanes h_r = load(s->h_left + j), u_r = load(s->u_left + j), over_r = h_r;
        if (p->uneven) {
            lanes step =
                gap_before(p, t, i).bed - 0.5 * (load(s->tilt + j - 1) + load(s->tilt + j));
            over_l = positive(h_l - positive(step));
            over_r = positive(h_r - positive(-step));
        }
        struct flow left = {root(p->g * over_l), u_l}, right = {root(p->g * over_r), u_r};
        struct flux flux = flux_of(p, riemann_at_face(left, right));
        store(s->mass + j, flux.mass);
        if (p->uneven) {
            store(s->on_left + j, flux.momentum + step_force(p, h_l, over_l, u_l));
            store(s->on_right + j, flux.momentum + step_force(p, h_r, over_r, -u_r));
        } else {
            store(s->on_left + j, flux.momentum);
        }
    }
}

struct water {
    lanes h, u;
};

/* Lateral inflow brings no momentum. A withdrawal takes its own along, and at most what is there.
 */
LANEWISE struct water next_state(const struct physics *p, struct water old, struct scratch *s,
                                 size_t j) {
    lanes force = load(s->on_left + j + 1) - load((p->uneven ? s->on_right : s->on_left) + j);
    if (p->uneven)
        force += (0.5 * p->g) * (load(s->h_left + j) + load(s->h_right + j)) * load(s->tilt + j);
    lanes h = positive(old.h - p->ratio * (load(s->mass + j + 1) - load(s->mass + j)));
    lanes q = old.h * old.u - p->ratio * force, carrier = h;
    if (p->lateral != 0) {
        lanes before = h;
        h = positive(h + p->lateral);
        store(s->gained + j, h - before);
        /* Half leaves at the old velocity, for second order; but where that is much of the cell,
         * the rest would be flung forward. */
        lanes early = least(0.5 * positive(before - h), 0.01 * h);
        q -= early * old.u;
        carrier = most(before, h) - early;
    }
    lanes dry = splat(p->dry), u;
    if (p->friction > 0) {
        lanes per_carrier = 1.0 / most(carrier, dry);
        lanes per_depth = p->lateral < 0 ? 1.0 / most(h, dry) : per_carrier;
        lanes old_loss = (p->dt * load(s->drag + j)) * (magnitude(old.u) * old.h) * per_carrier;
        u = after_friction(q * per_carrier, p->dt * drag_at(p, per_depth), old.u, old_loss);
    } else {
        u = q / most(carrier, dry);
    }
    return (struct water){h, only(below(dry, h), u)};
}

LANEWISE double update_cells(const struct physics *p, struct tile t, struct scratch *s,
                             swj_canal *canal) {
    double *h = canal->h[!canal->conditions->now], *u = canal->u[!canal->conditions->now];
    lanes fastest = splat(0), largest = splat(0);
    EACH_VECTOR(i, t.first, t.last) {
        size_t j = i + t.shift;
        struct water water = next_state(p, (struct water){load(t.h + i), load(t.u + i)}, s, j);
        store(h + i, water.h);
        store(u + i, water.u);
        lanes drop = p->uneven ? load(s->drop + j) : water.h;
        fastest = most(fastest, cell_speed(p, water.h, water.u, drop));
        largest = most(largest, most(water.h, magnitude(water.u)));
    }
    canal->tile[t.first / TILE].speed = largest_lane(fastest);
    return largest_lane(largest);
}

/* In one order for every width. */
LANEWISE double sum_of(const double *x, size_t count) {
    double part[4] = {0, 0, 0, 0};
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        for (size_t k = 0; k < 4; k++) part[k] += x[i + k];
    for (; i < count; i++) part[0] += x[i];
    return (part[0] + part[1]) + (part[2] + part[3]);
}

LANEWISE double sweep_with(const struct physics *p, swj_canal *canal, size_t tile,
                           struct scratch *s) {
    size_t cells = canal->cells, first = tile * TILE, last = fewer(first + TILE, cells);
    int now = canal->conditions->now;
    struct tile t = {
        canal->h[now],     canal->u[now],         canal->bed, cells, first, last, 8 - first,
        first ? first : 1, fewer(last + 1, cells)};
    const struct end_terms *up = &canal->end[0].terms, *down = &canal->end[1].terms;
    if (first == 0) {
        s->mass[t.shift] = up->mass;
        s->on_left[t.shift] = s->on_right[t.shift] = up->momentum;
    }
    if (last == cells) {
        s->mass[last + t.shift] = down->mass;
        s->on_left[last + t.shift] = down->momentum;
    }
    if (p->second_order || p->uneven || p->friction > 0) {
        if (first == 0) give_profile(up, s, t.shift);
        if (last + 1 >= cells) give_profile(down, s, cells - 1 + t.shift);
        find_profiles(p, t, s);
        find_fluxes(p, t, s);
    } else {
        plain_fluxes(p, t, s);
    }
    double largest = update_cells(p, t, s, canal);
    canal->tile[tile].gained = p->lateral != 0 ? sum_of(s->gained + 8, last - first) : 0;
    return largest;
}

/* The paper's case gets a copy of its own, in which the compiler drops every test of the physics.
 */
LANEWISE double sweep_tile(swj_canal *canal, const struct physics *physics, size_t tile) {
    struct scratch scratch;
    const struct physics p = *physics;
    if (p.second_order || p.uneven || p.friction > 0 || p.lateral != 0)
        return sweep_with(&p, canal, tile, &scratch);
    const struct physics paper = {.g = p.g, .per_g = p.per_g, .ratio = p.ratio, .dry = p.dry};
    return sweep_with(&paper, canal, tile, &scratch);
}

#endif
