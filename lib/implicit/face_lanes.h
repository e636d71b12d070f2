/* The momentum equation of one face (I1), solved for its discharge and linearised in its two
 * levels. It is written along the flow: the giver lies upstream, and the taker downstream. */
#ifndef SWJ_IMPLICIT_FACE_LANES_H
#define SWJ_IMPLICIT_FACE_LANES_H

#include "implicit/mesh.h"
#include "section/wetted_lanes.h"

/* Friction is that of the mean conveyance over a loss of at least this share of (c^2 - u^2) / g. Up
 * to 0.6 the mean gives no saw teeth in a rectangle, and up to 0.75 in a triangle. */
#define PLAIN_LOSS 0.5
/* That fades on a flood plain, where the slope of the taker's head by its level is under this, and
 * under what the channel alone would give. */
#define FAINT_FEEL 0.2
/* The area's relative growth within a stage counts up to this, so that inertia stays positive. */
#define MOST_SWELLING 0.25
/* From this squared Froude number on, the rate of rise is taken from upstream. */
#define UPWIND_FROUDE2 0.5
/* Where water regains pressure, a greater discharge needs less head. Newton's method takes it to
 * need at least this share of the friction, or of that pressure. */
#define LEAST_DRAG 0.25
/* The least slope of the giver's head against its level, which is 0 in supercritical flow. */
#define LEAST_FEEL 0.01
/* The direction and the regime of a face change only by a head that is at least this share of the
 * wave that would change them. Over a long step, a mere ripple would otherwise do it. */
#define TRUSTED_WAVE 0.02

/* The water at a point. The conveyance K is that for n = 1. */
struct water {
    lanes depth, area, top, width; /* the width is the critical one */
    lanes per_area, per_k, growth; /* growth is d ln K / dh */
    lanes impedance;               /* the height of a wave that carries a unit discharge */
};

LANEWISE struct water water_of(double g, lanes depth, struct wetted wet, lanes manning) {
    return (struct water){depth,
                          wet.area,
                          wet.top,
                          wet.critical_width,
                          1.0 / (wet.area + NEGLIGIBLE),
                          1.0 / (conveyance_of(wet.area, wet.perimeter, manning) + MINUSCULE),
                          positive(conveyance_growth(wet, manning)),
                          1.0 / vsqrt(g * wet.area * wet.critical_width + MINUSCULE)};
}

/* A point as a face sees it for one discharge. Its head is the least at its depth or above (I2),
 * and its conveyance counts in the mean as that at the depth of this head. */
struct face_side {
    struct water water;
    lanes head_depth, head_per_area;
    lanes follows;          /* 1 if its head is that of its own depth, and 0 if not */
    lanes per_k, growth;    /* for the mean */
    lanes is_cell, swelled; /* 1 or 0; and the area that a cell has gained over the base */
    lanes viscosity, haste;
};

LANEWISE struct face_side plain_side(struct water water, lanes is_cell, lanes swelled,
                                     lanes viscosity, lanes haste) {
    return (struct face_side){water,        water.depth, water.per_area, splat(1),  water.per_k,
                              water.growth, is_cell,     swelled,        viscosity, haste};
}

struct face_terms {
    double g, least_froude;
    bool has_losses;
    lanes fall, resistance;
    lanes mass;      /* the span over g tau */
    lanes lateral;   /* the area that lateral inflow adds in the stage, twice if it is a gain */
    lanes base_q, q; /* the second is the iterate */
    lanes contraction, expansion;
};

/* Q = q + by_giver (change of its level) - by_taker (change of its level) */
struct face_flow {
    lanes q, by_giver, by_taker;
    lanes trusted; /* the root, but no further from the iterate than the head justifies */
    lanes spare;   /* the head that the iterate leaves over */
};

/* What I1 asks for a discharge Q >= 0 is linear Q + square Q^2 - drive. */
struct head_balance {
    lanes linear, square, drive;
    lanes friction;         /* its part of the square */
    lanes keeps;            /* 0 where I3 makes the giver's flow uniform, and 1 elsewhere */
    lanes is_mean, reach;   /* 1 where friction is the mean's; or the loss over which it is */
    lanes lossy;            /* the factor by which losses raise the change of the velocity head */
    lanes excess, by_ratio; /* the mean's friction over the giver's, less 1, and its slope */
};

LANEWISE lanes froude2_of(double g, struct water water, lanes q) {
    lanes u = q * water.per_area;
    return u * u * water.width * water.per_area * (1 / g);
}

/* The slope of a side's head against its level, where its velocity head counts by a factor. */
LANEWISE lanes feel_of(double g, const struct face_side *side, lanes q, lanes factor) {
    lanes u = q * side->water.per_area;
    return side->follows *
           (1.0 - factor * u * u * side->water.top * side->water.per_area * (1 / g));
}

/* Adds the heads and the friction, as I3 has it at the discharge q. */
LANEWISE struct head_balance heads_and_friction(const struct face_terms *face,
                                                const struct face_side *giver,
                                                const struct face_side *taker, lanes q) {
    const double g = face->g;
    const struct water *down = &taker->water;
    lanes friction = face->resistance * giver->water.per_k * giver->water.per_k;
    lanes share = taker->per_k / (taker->per_k + giver->per_k + TINY), mean = 4.0 * share * share;
    lanes narrowing = (taker->head_per_area * taker->head_per_area -
                       giver->head_per_area * giver->head_per_area) *
                      (0.5 / g);
    lanes lossy = splat(1);
    if (face->has_losses)
        narrowing *= lossy =
            1.0 + pick(is_positive(narrowing), face->contraction, -face->expansion);
    lanes lower = giver->head_depth - taker->head_depth, excess = mean - 1.0;
    lanes wave = down->area * down->impedance,
          faint = vclamp(1.0 - froude2_of(g, *down, q), splat(NEGLIGIBLE), splat(FAINT_FEEL));
    lanes felt = PLAIN_LOSS * as_share(feel_of(g, taker, q, splat(1)) / faint);
    lanes depth = felt * g * wave * wave;
    lanes slowing = felt * (1 / g) * down->per_area * down->per_area;
    lanes loss = friction * q * q, plain = positive(depth - slowing * q * q);
    struct head_balance b = {splat(0),
                             friction * mean + narrowing,
                             face->fall + lower,
                             friction * mean,
                             splat(1),
                             splat(1),
                             splat(0),
                             lossy,
                             excess,
                             -2.0 * mean * (1.0 - share)};
    if (!any(below(plain, loss))) return b;

    /* Beyond this loss, the mean would take the giver past its normal depth. */
    lanes uniform = (lower - narrowing * q * q) * excess, squared = excess * excess + TINY;
    mask stiff = both(below(plain, loss), below(uniform, loss * squared));
    mask is_uniform = both(stiff, below(plain * squared, uniform));
    lanes limited = only(both(unless(stiff, is_uniform), is_positive(plain)), excess);
    b.keeps = pick(is_uniform, splat(0), b.keeps), b.is_mean = pick(stiff, splat(0), b.is_mean);
    b.friction = pick(stiff, friction, b.friction);
    b.reach = only(unless(stiff, is_uniform), plain);
    b.square = pick(stiff, friction + b.keeps * narrowing - limited * slowing, b.square);
    b.drive = pick(stiff, face->fall + b.keeps * lower - limited * depth, b.drive);
    return b;
}

/* A side's part of the convective term 2 u (q - dA/dt) / (g A), over Q; and its slope by the area.
 */
struct convection {
    lanes linear, by_area;
};

LANEWISE struct convection convection_at(const struct face_terms *face,
                                         const struct face_side *side, lanes weight) {
    lanes scale = weight * face->mass * side->head_per_area * side->head_per_area;
    lanes most = MOST_SWELLING * side->water.area;
    return (struct convection){scale * (face->lateral - 2.0 * vmin(side->swelled, most)),
                               only(below(side->swelled, most), 2.0 * scale)};
}

/* The sides are those of the discharge `at`, which is the iterate's unless that is far off. The
 * slope against Q is that of the secant from the iterate to the root, so that the linear equation
 * holds at both. */
LANEWISE struct face_flow balance_face(const struct face_terms *face, const struct face_side *giver,
                                       const struct face_side *taker, lanes at) {
    const double g = face->g;
    const struct water *up = &giver->water, *down = &taker->water;
    struct head_balance b = heads_and_friction(face, giver, taker, at);

    /* Inertia, with the part of the convective term that is not in the heads. */
    lanes per_mean = 2.0 / (up->area + down->area + NEGLIGIBLE), mass = face->mass * per_mean;
    lanes froude2 = froude2_of(g, *down, at),
          fastest = vmax(vmax(giver->haste, taker->haste), froude2);
    lanes central = as_share((1.0 - fastest) * (1 / (1 - UPWIND_FROUDE2)));
    lanes of_taker = taker->is_cell * central * (1.0 - 0.5 * giver->is_cell);
    lanes of_giver = giver->is_cell * (1.0 - of_taker);
    struct convection by_up = convection_at(face, giver, of_giver),
                      by_down = convection_at(face, taker, of_taker);
    b.linear = mass + (by_up.linear + by_down.linear);
    b.drive += mass * face->base_q +
               (giver->viscosity * giver->swelled - taker->viscosity * taker->swelled);

    /* What would make a greater discharge need less head is taken at the iterate. */
    lanes q = face->q, forward = positive(q), friction = face->resistance * up->per_k * up->per_k;
    lanes least = LEAST_DRAG * vmax(b.friction, b.friction - b.square);
    lanes linear = vmax(b.linear, (1 - 2 * MOST_SWELLING) * mass), square = vmax(b.square, least);
    lanes drive = b.drive + forward * ((linear - b.linear) + (square - b.square) * forward);
    lanes root =
        2.0 * drive / (linear + vsqrt(linear * linear + 4.0 * square * vabs(drive)) + TINY);
    lanes both_q = vabs(q) + vabs(root), secant = linear + square * both_q;
    lanes slope = vmax(b.linear + b.square * both_q,
                       vmax(0.5 * linear + least * both_q, LEAST_DRAG * secant));
    if (face->least_froude > 0)
        slope = vmax(slope,
                     (face->least_froude * g) * b.friction * up->area * up->area * up->impedance);
    lanes per_slope = 1.0 / (slope + TINY), spare = drive - q * (linear + square * vabs(q));
    lanes stride = vabs(spare) * ((g / TRUSTED_WAVE) * up->area * up->width * up->impedance);
    lanes trusted = vclamp(root, q - stride, q + stride), flowing = positive(trusted);

    /* The slopes against the levels. */
    lanes loss = friction * positive(root) * (0.5 * both_q);
    lanes by_ratio = (b.is_mean * loss + b.reach) * b.by_ratio;
    lanes hastened = 0.5 * mass * per_mean * (trusted - face->base_q);
    lanes by_giver = b.keeps * feel_of(g, giver, flowing, b.lossy) + by_ratio * giver->growth +
                     2.0 * loss * up->growth * (1.0 + b.is_mean * b.excess) +
                     up->top * (giver->viscosity + hastened + flowing * by_up.by_area);
    lanes by_taker =
        b.keeps * feel_of(g, taker, flowing, b.lossy) + by_ratio * taker->growth +
        only(is_positive(b.reach), PLAIN_LOSS * b.excess * (1.0 + 2.0 * froude2)) +
        down->top * (taker->viscosity - taker->follows * (hastened + flowing * by_down.by_area));
    return (struct face_flow){root + (root - q) * (secant - slope) * per_slope,
                              vmax(by_giver, splat(LEAST_FEEL)) * per_slope,
                              positive(by_taker) * per_slope, trusted, spare};
}

/* ---- Reading the mesh ---- */

LANEWISE struct face_side side_in_mesh(const struct mesh *m, size_t p) {
    struct water water = {positive(load(m->depth + p)), load(m->flow_area + p),
                          load(m->flow_top + p),        load(m->width + p),
                          load(m->per_area + p),        load(m->per_k + p),
                          load(m->growth + p),          load(m->impedance + p)};
    return plain_side(water, only(is_positive(load(m->length + p)), splat(1)),
                      water.area - load(m->flow_base + p), load(m->viscosity + p),
                      load(m->haste + p));
}

LANEWISE lanes inflow_in_mesh(const struct mesh *m, size_t p) {
    return m->piece_count ? load(m->lateral + p) + load(m->side_inflow + p) : load(m->lateral + p);
}

/* Inflow brings no momentum, and a withdrawal takes its own along. An end's face has one cell. */
LANEWISE struct face_terms terms_in_mesh(const struct mesh *m, size_t p, lanes sign) {
    lanes lateral = splat(0);
    if (m->has_lateral || m->piece_count) {
        lanes left = inflow_in_mesh(m, p), right = inflow_in_mesh(m, p + 1);
        lanes share =
            pick(is_positive(load(m->length + p) * load(m->length + p + 1)), splat(0.5), splat(1));
        lateral = (m->tau * share) * ((left + positive(left)) + (right + positive(right)));
    }
    return (struct face_terms){m->g,
                               m->least_froude,
                               m->has_rules,
                               sign * load(m->fall + p),
                               load(m->resistance + p),
                               load(m->span + p) * (1 / (m->g * m->tau)),
                               lateral,
                               sign * load(m->base_q + p),
                               sign * load(m->q + p),
                               m->has_rules ? load(m->contraction + p) : splat(0),
                               m->has_rules ? load(m->expansion + p) : splat(0)};
}

/* No water leaves a point that is no deeper than this. */
LANEWISE lanes dry_depth_at(const struct mesh *m, size_t face) {
    return DRY_DEPTH * load(m->span + face);
}

#endif
