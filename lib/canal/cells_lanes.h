/* What the faces need to know of each cell in a tile. */
#ifndef SWJ_CANAL_CELLS_LANES_H
#define SWJ_CANAL_CELLS_LANES_H

#include "canal/flat_lanes.h"
#include "canal/tile.h"
#include "riemann/face_lanes.h"

/* Up to this Froude number, water on a flood plain keeps its own celerity and all its inertia. */
#define PLAIN_FROUDE 0.6
/* From this Froude number up to 1, a cell passes from subcritical to supercritical treatment. */
#define NEARLY_CRITICAL 0.9
/* A wave of up to this share of A c leaves still water subcritical, and within its capacity. */
#define SAFE_WAVE 0.25

/* A quantity on both sides of a face, or at both faces of a cell. */
struct sides {
    lanes l, r;
};

LANEWISE struct sides around(const double *x, size_t face) {
    return (struct sides){load(x + face - 1), load(x + face)};
}
LANEWISE struct sides faces_of(const double *x, size_t cell) { return around(x, cell + 1); }
LANEWISE lanes across(struct sides x) { return x.r - x.l; }
LANEWISE lanes mean_of(struct sides x) { return 0.5 * (x.l + x.r); }

/* A cell's quantity for each half, where `toward` is 1 for its right half and -1 for its left. */
LANEWISE lanes in_half(const struct tile *t, const double *x, size_t j, double toward) {
    return t->unequal ? load(x + j) * (1.0 + toward * load(t->skew + j)) : load(x + j);
}

LANEWISE lanes carried_by(const struct tile *t, size_t j, double toward) {
    return t->has_lateral ? in_half(t, t->carried, j, toward) : splat(0);
}

/* The discharges of both cells, with the lateral inflow between their centres and the face. */
LANEWISE struct sides discharges_at(const struct tile *t, size_t face) {
    struct sides q = around(t->q, face);
    if (t->has_lateral) q.l += carried_by(t, face - 1, 1), q.r -= carried_by(t, face, -1);
    return q;
}

/* Any other face lies between two ranges, and is never read. */
LANEWISE mask has_cell(const struct tile *t, size_t face) {
    return is_positive(load(t->half + face - 1) + load(t->half + face));
}

LANEWISE mask is_inner_face(const struct tile *t, size_t face) {
    return is_positive(load(t->half + face - 1) * load(t->half + face));
}

/* From 0 for a subcritical cell to 1 for a supercritical one. */
LANEWISE lanes supercritical_share(lanes froude) {
    return as_share((froude - NEARLY_CRITICAL) * (1 / (1 - NEARLY_CRITICAL)));
}

LANEWISE lanes dry_depth(const struct tile *t, size_t j) {
    return (2 * DRY_DEPTH) * load(t->half + j);
}

/* One division serves the whole shape. It leaves 1 / R and the celerity in the scratch. */
OUTLINE LANES_TARGET void describe_shapes(struct tile *t) {
    const double g = t->g;
    double *per_radius = t->scratch[0], *per_product = t->scratch[1], *celerity = t->scratch[3];
    EACH_VECTOR (j, 0, t->end + 2) {
        lanes area = only(below(dry_depth(t, j), load(t->h + j)), load(t->stored + j));
        lanes product = area * (load(t->top + j) * load(t->perimeter + j));
        store(t->area + j, area);
        store(per_product + j, only(is_positive(area), 1.0 / (product + TINY * MINUSCULE)));
    }
    EACH_VECTOR (j, 0, t->end + 2) {
        lanes area = load(t->area + j), perimeter = load(t->perimeter + j),
              per = load(per_product + j);
        lanes per_area = (load(t->top + j) * perimeter) * per, squared = (area * area) * per;
        lanes power = 1.0 + (1.0 / 3) * load(t->manning + j);
        store(t->per_area + j, per_area), store(celerity + j, vsqrt((g * perimeter) * squared));
        store(per_radius + j, perimeter * per_area + TINY);
        store(t->relief + j,
              positive(1.0 + power * (1.0 - load(t->perimeter_slope + j) * squared)));
    }
}

/* The conveyance, as conveyance_of has it, and how stiff the friction over one cell is. */
OUTLINE LANES_TARGET void describe_friction(struct tile *t) {
    double *per_radius = t->scratch[0], *cube_root = t->scratch[1], *refined = t->scratch[2];
    EACH_VECTOR (j, 0, t->end + 2)
        store(cube_root + j, near_inverse_cube_root(load(per_radius + j)));
    EACH_VECTOR (j, 0, t->end + 2)
        store(refined + j, refine_inverse_cube_root(load(per_radius + j), load(cube_root + j)));
    EACH_VECTOR (j, 0, t->end + 2) {
        lanes x = load(per_radius + j), y = load(refined + j), power = y * y, per_power = x * y;
        mask other = below(load(t->manning + j), splat(0.5));
        if (any(other)) per_power = pick(other, vsqrt(x), per_power);
        if (any(other)) power = pick(other, 1.0 / per_power, power);
        lanes area = load(t->area + j), u = load(t->u + j), drag = load(t->drag + j);
        lanes per_k2 = per_power * per_power;
        store(t->conveyance + j, area * power),
            store(t->stiffness + j, stiffness_of(drag * per_k2 * (u * u)));
        store(t->resistance + j, drag * pick(is_positive(area), area * per_k2, splat(1 / TINY)));
    }
}

/* Where water has just spread over a flood plain, its mean velocity can exceed its celerity
 * although the channel is subcritical. With friction the equations are then unstable. So the
 * celerity of fast water is raised, at most to that of its critical width. */
LANEWISE lanes celerity_on_plain(const struct tile *t, size_t j, lanes u, lanes c) {
    lanes least_c = vabs(u) * (1 / PLAIN_FROUDE), width = load(t->critical_width + j);
    if (!any(below(c, least_c))) return c;
    mask raised = both(below(c, least_c),
                       both(below(width, load(t->top + j)), is_positive(load(t->drag + j))));
    return pick(raised, vclamp(least_c, c, celerity_of(t->g, load(t->area + j), width)), c);
}

OUTLINE LANES_TARGET void describe_flow(struct tile *t) {
    const bool tabulated = t->tabulated, has_lateral = t->has_lateral;
    const double per_g = t->per_g, *celerity = t->scratch[3];
    lanes fastest = splat(0);
    EACH_VECTOR (j, 0, t->end + 2) {
        lanes area = load(t->area + j), u = load(t->u + j), own_c = load(celerity + j);
        lanes c = tabulated ? celerity_on_plain(t, j, u, own_c) : own_c;
        lanes froude = u * (own_c * load(t->top + j) * load(t->per_area + j) * per_g);
        if (tabulated && any(below(own_c, c)))
            froude = pick(below(own_c, c), u / (c + TINY), froude);
        if (has_lateral) store(t->carried + j, carried_lateral(load(t->lateral + j), area, u, c));
        store(t->q + j, area * u), store(t->critical_q + j, area * c);
        store(t->c + j, c), store(t->froude + j, froude);
        store(t->safe_wave + j,
              (area * c) * (SAFE_WAVE - (SAFE_WAVE / NEARLY_CRITICAL) * vabs(froude)));
        store(t->gap + j, positive(c * c - u * u));
        fastest = vmax(fastest, vabs(froude));
    }
    t->near_critical = any(below(splat(NEARLY_CRITICAL), fastest));
}

#endif
