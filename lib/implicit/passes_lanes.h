/* The passes of an iteration, and of a step, over the points of one block. */
#ifndef SWJ_IMPLICIT_PASSES_LANES_H
#define SWJ_IMPLICIT_PASSES_LANES_H

#include "implicit/face_lanes.h"
#include "implicit/kernels.h"

/* An iteration may be the last if it corrects no level by more than so many tolerances, nor by more
 * than the second share of the depth and the third of the tolerance together. Its own error is then
 * much smaller. */
#define LAST_CORRECTION 10.0
#define LINEAR_SHARE 0.03
#define THIN_CORRECTION 0.1
/* A step in which a wave crosses less than this share of a cell shows more than the cell can. Its
 * error counts for that much less, or a sudden inflow would stop the clock. */
#define LEAST_COURANT 0.05
/* An error in a discharge counts as this share of the wave that would carry it. */
#define WAVE_WEIGHT 0.3
/* The coefficient of the artificial viscosity, which spreads a bore over a few cells. */
#define VISCOSITY 3.0
/* A cell's velocity is at most so many times that in its faces, which matters as it is wetted. */
#define MOST_SPEED_GAIN 2.0

/* NOLINTNEXTLINE(bugprone-macro-parentheses): p is declared here */
#define EACH_POINT(p, first) for (size_t p = (first); p < (first) + MESH_BLOCK; p += LANES)

LANEWISE mask is_cell_at(const struct mesh *m, size_t p) {
    return is_positive(load(m->length + p));
}

LANEWISE lanes wet_depth(const struct mesh *m, size_t p) {
    return vclamp(load(m->depth + p), splat(0), splat(2 * MAX_DEPTH));
}

LANEWISE bool holds_depth(const struct mesh *m, const double *row, double depth) {
    return depth >= row[LOW * m->stride] && depth < row[HIGH * m->stride];
}

LANEWISE struct wetted wetted_in_mesh(const struct mesh *m, size_t p) {
    lanes h = wet_depth(m, p);
    if (!all(row_holds(m->rows + p, m->stride, h)))
        for (size_t k = p; k < p + LANES; k++) {
            double depth = clamp(m->depth[k], 0, 2 * MAX_DEPTH);
            if (!holds_depth(m, m->rows + k, depth)) (void)swj_mesh_move_row(m, k, depth, NULL);
        }
    return wetted_in_row(m->rows + p, m->stride, h);
}

/* The water that flows, in a mesh with rules. */
LANEWISE struct wetted flowing_in_mesh(const struct mesh *m, size_t p) {
    lanes h = wet_depth(m, p);
    if (!all(row_holds(m->flow_rows + p, m->stride, h)))
        for (size_t k = p; k < p + LANES; k++) {
            double depth = clamp(m->depth[k], 0, 2 * MAX_DEPTH);
            if (!holds_depth(m, m->flow_rows + k, depth)) swj_mesh_move_flow_row(m, k, depth);
        }
    return wetted_in_row(m->flow_rows + p, m->stride, h);
}

/* No subcritical water has the head to rise to a wider surface. */
LANEWISE lanes widest_top(const struct mesh *m, size_t p, struct wetted wet) {
    return vmax(load(m->widest + p), wet.top + 0.5 * wet.top_slope * wet_depth(m, p));
}

/* A discharge whose square is under `calm` can meet no control at the point. */
OUTLINE LANES_TARGET void wet_points(const struct mesh *m, size_t first) {
    EACH_POINT (p, first) {
        struct wetted wet = wetted_in_mesh(m, p);
        store(m->area + p, wet.area), store(m->top + p, wet.top),
            store(m->top_slope + p, wet.top_slope);
        if (m->has_rules) {
            wet = flowing_in_mesh(m, p);
            store(m->flow_area + p, wet.area), store(m->flow_top + p, wet.top);
        }
        struct water w = water_of(m->g, wet_depth(m, p), wet, load(m->manning + p));
        store(m->width + p, w.width), store(m->per_area + p, w.per_area);
        store(m->per_k + p, w.per_k), store(m->growth + p, w.growth);
        store(m->impedance + p, w.impedance);
        store(m->calm + p, m->g * w.area * w.area * w.area / (widest_top(m, p, wet) + TINY));
    }
}

LANEWISE struct face_side pick_side(mask m, const struct face_side *a, const struct face_side *b) {
    const struct water *x = &a->water, *y = &b->water;
    struct water water = {pick(m, x->depth, y->depth),       pick(m, x->area, y->area),
                          pick(m, x->top, y->top),           pick(m, x->width, y->width),
                          pick(m, x->per_area, y->per_area), pick(m, x->per_k, y->per_k),
                          pick(m, x->growth, y->growth),     pick(m, x->impedance, y->impedance)};
    return plain_side(water, pick(m, a->is_cell, b->is_cell), pick(m, a->swelled, b->swelled),
                      pick(m, a->viscosity, b->viscosity), pick(m, a->haste, b->haste));
}

/* Stores the faces as their water would flow if no point were a control. Returns where it would
 * flow the other way. */
LANEWISE mask balance_one_way(const struct mesh *m, size_t p, mask back, lanes *largest) {
    struct face_side left = side_in_mesh(m, p), right = side_in_mesh(m, p + 1);
    struct face_side giver = pick_side(back, &right, &left), taker = pick_side(back, &left, &right);
    lanes sign = pick(back, splat(-1), splat(1));
    struct face_terms terms = terms_in_mesh(m, p, sign);
    struct face_flow flow = balance_face(&terms, &giver, &taker, positive(terms.q));
    mask is_face = is_positive(terms.mass);
    mask gives = both(is_face, below(dry_depth_at(m, p), giver.water.depth));
    store(m->flow + p, only(gives, sign * flow.q));
    store(m->by_left + p, only(gives, pick(back, flow.by_taker, flow.by_giver)));
    store(m->by_right + p, only(gives, pick(back, flow.by_giver, flow.by_taker)));
    *largest = vmax(*largest, only(gives, vmax(terms.q, flow.trusted)));
    lanes drop = terms.fall + (giver.water.depth - taker.water.depth);
    return both(is_face, is_negative(pick(gives, flow.trusted, drop)));
}

OUTLINE LANES_TARGET void balance_faces(const struct mesh *m, size_t first) {
    EACH_POINT (p, first) {
        lanes largest = splat(0);
        mask back = is_negative(load(m->q + p));
        for (int turn = 0; turn < 2; turn++) {
            mask turns = balance_one_way(m, p, back, &largest);
            if (!any(turns)) break;
            back = either(unless(back, turns), unless(turns, back));
        }
        lanes calm = vmin(load(m->calm + p), load(m->calm + p + 1));
        mask doubted = below(calm, largest * largest);
        if (!any(doubted)) continue;
        double discharge[LANES];
        store(discharge, only(doubted, largest));
        for (size_t k = 0; k < LANES; k++)
            if (discharge[k] > 0) swj_check_face(m, p + k, discharge[k]);
    }
}

/* Results that only round-off has left would become subnormal, and slow. */
LANEWISE lanes flushed(lanes x) { return only(below(splat(TINY), vabs(x)), x); }

OUTLINE LANES_TARGET void correct_flows(const struct mesh *m, size_t first) {
    EACH_POINT (p, first)
        store(m->flow + p,
              flushed(load(m->flow + p) + (load(m->by_left + p) * load(m->change + p) -
                                           load(m->by_right + p) * load(m->change + p + 1))));
}

/* Changes of the discharges on both sides of a cell, as the height of the wave that would make the
 * larger. That is no more than the depth, nor than the change can fill within the step. */
LANEWISE lanes as_wave(const struct mesh *m, size_t p, const double *now, const double *before,
                       lanes depth) {
    lanes jolt = vmax(vabs(load(now + p) - load(before + p)),
                      vabs(load(now + p - 1) - load(before + p - 1)));
    lanes impedance = load(m->impedance + p),
          per_top = m->g * load(m->flow_area + p) * impedance * impedance;
    return vmin(WAVE_WEIGHT * jolt * vmin(impedance, m->dt * load(m->per_length + p) * per_top),
                depth);
}

/* The depth of a cell's next area. An end keeps its own. */
LANEWISE lanes depth_of_next_area(const struct mesh *m, size_t p) {
    struct wetted wet = {load(m->area + p), load(m->top + p), .top_slope = load(m->top_slope + p)};
    lanes area = positive(load(m->next_area + p));
    lanes h =
        only(below(splat(MINUSCULE), area), positive(depth_after_gain(wet, wet_depth(m, p), area)));
    if (!any(unless(is_cell_at(m, p), row_holds(m->rows + p, m->stride, h)))) return h;
    double depth[LANES], areas[LANES];
    store(depth, h), store(areas, area);
    for (size_t k = 0; k < LANES; k++) {
        if (m->length[p + k] > 0 && !holds_depth(m, m->rows + p + k, depth[k]))
            depth[k] = swj_mesh_move_row(m, p + k, dmin(depth[k], 2 * MAX_DEPTH), areas + k);
    }
    return load(depth);
}

/* Volumes follow from the discharges (I5), so no water is lost wherever the iteration stops. */
OUTLINE LANES_TARGET struct findings correct_depths(const struct mesh *m, size_t first) {
    lanes error = splat(0), correction = error, moved = error, overdrawn = error;
    EACH_POINT (p, first) {
        mask is_cell = is_cell_at(m, p);
        lanes gain = (load(m->flow + p - 1) - load(m->flow + p)) * load(m->per_length + p);
        lanes area = load(m->base_area + p) + m->tau * (gain + inflow_in_mesh(m, p));
        store(m->next_area + p, area);
        lanes old = load(m->depth + p), h = depth_of_next_area(m, p), deeper = vmax(h, old);
        lanes size = vmax(vmax(vabs(h - old), vmin(-load(m->change + p), splat(m->tolerance))),
                          as_wave(m, p, m->flow, m->q, deeper));
        lanes since =
            vmax(vabs(h - load(m->start_depth + p)), as_wave(m, p, m->flow, m->start_q, deeper));
        lanes allowed = vmin(LINEAR_SHARE * h + THIN_CORRECTION * m->tolerance,
                             splat(LAST_CORRECTION * m->tolerance));
        size = only(is_cell, size);
        store(m->error + p, size / allowed), store(m->depth + p, pick(is_cell, h, old));
        error = vmax(error, size / allowed), correction = vmax(correction, size);
        moved = vmax(moved, only(is_cell, since)),
        overdrawn = vmax(overdrawn, only(is_cell, -area));
    }
    return (struct findings){largest_lane(error), largest_lane(correction), largest_lane(moved),
                             largest_lane(overdrawn), 0};
}

/* ---- The two stages of a step (I7) ---- */

/* Goes on along the rates, to a time after the step's start. mesh->change gets the cells' rise. */
LANEWISE void predict(const struct mesh *m, size_t p, double time) {
    lanes old = load(m->depth + p);
    lanes h = vmax(load(m->start_depth + p) + time * load(m->depth_rate + p), 0.5 * old);
    store(m->depth + p, pick(is_cell_at(m, p), h, old)), store(m->change + p, h - old);
    store(m->q + p, load(m->start_q + p) + time * load(m->q_rate + p));
}

OUTLINE LANES_TARGET void start_step(const struct mesh *m, size_t first) {
    EACH_POINT (p, first) {
        struct wetted wet = wetted_in_mesh(m, p);
        lanes u = load(m->velocity + p);
        store(m->base_area + p, wet.area);
        if (m->has_rules) {
            u *= wet.area, wet = flowing_in_mesh(m, p);
            u /= wet.area + NEGLIGIBLE, store(m->flow_base + p, wet.area);
        }
        store(m->haste + p, u * u * widest_top(m, p, wet) / (m->g * wet.area + TINY));
        store(m->start_depth + p, load(m->depth + p));
        store(m->start_q + p, load(m->q + p)), store(m->base_q + p, load(m->q + p));
        predict(m, p, m->tau);
    }
}

/* Von Neumann and Richtmyer's viscosity, for the step. It grows with the jumps of the velocity
 * between a cell and its neighbours, so it is of second order in smooth flow. Water thinner than
 * the tolerance has none, since one step can multiply its area without bound. */
OUTLINE LANES_TARGET void find_viscosity(const struct mesh *m, size_t first) {
    EACH_POINT (p, first) {
        lanes u = load(m->velocity + p), own = load(m->base_area + p), area = own, jumps = splat(0);
        lanes deepest = load(m->start_depth + p);
        UNROLLED for (ptrdiff_t k = -1; k <= 1; k += 2) {
            lanes beside = vmax(load(m->base_area + p + k), own);
            lanes at_end = u * own / (beside + NEGLIGIBLE);
            jumps += vabs(
                pick(is_positive(load(m->length + p + k)), load(m->velocity + p + k), at_end) - u);
            area = vmax(area, beside), deepest = vmax(deepest, load(m->start_depth + p + k));
        }
        lanes head = (VISCOSITY / (m->g * m->tau)) * jumps * load(m->length + p);
        store(m->viscosity + p,
              only(below(splat(m->tolerance), deepest), head / (area + NEGLIGIBLE)));
    }
}

OUTLINE LANES_TARGET struct findings extrapolate(const struct mesh *m, size_t first) {
    lanes overdrawn = splat(0);
    EACH_POINT (p, first) {
        lanes base = load(m->base_area + p), flowed = load(m->flow_base + p);
        if (m->has_rules)
            store(m->flow_base + p, flowed + ((1 - STAGE_SHARE) / STAGE_SHARE) *
                                                 (flowing_in_mesh(m, p).area - flowed));
        base += ((1 - STAGE_SHARE) / STAGE_SHARE) * (load(m->next_area + p) - base);
        store(m->base_area + p, base), overdrawn = vmax(overdrawn, only(is_cell_at(m, p), -base));
    }
    return (struct findings){.overdrawn = largest_lane(overdrawn)};
}

OUTLINE LANES_TARGET void predict_last(const struct mesh *m, size_t first) {
    const double per_tau = 1 / m->tau;
    EACH_POINT (p, first) {
        lanes q = load(m->q + p), start = load(m->start_q + p);
        store(m->passed + p, (1 - STAGE_SHARE) * q);
        store(m->gained + p, (1 - STAGE_SHARE) * load(m->lateral + p));
        store(m->depth_rate + p, (load(m->depth + p) - load(m->start_depth + p)) * per_tau);
        store(m->q_rate + p, (q - start) * per_tau);
        store(m->base_q + p, start + ((1 - STAGE_SHARE) / STAGE_SHARE) * (q - start));
        predict(m, p, m->dt);
        store(m->predicted_q + p, load(m->q + p));
    }
}

/* The error is the distance from the prediction. The rates become those of the last stage. */
OUTLINE LANES_TARGET struct findings finish_step(const struct mesh *m, size_t first) {
    const double per_tau = 1 / m->tau;
    lanes error = splat(0), deepest = error, moved = error;
    EACH_POINT (p, first) {
        lanes h = load(m->depth + p), q = load(m->q + p), rate = load(m->depth_rate + p);
        lanes predicted = load(m->start_depth + p) + m->dt * rate;
        lanes miss = vmax(vabs(h - positive(predicted)), as_wave(m, p, m->q, m->predicted_q, h));
        lanes courant = (m->dt / LEAST_COURANT) * vsqrt(m->g * positive(h + m->tolerance)) *
                        load(m->per_length + p);
        miss *= vmin(courant, splat(1));
        store(m->error + p, miss), error = vmax(error, miss);
        lanes since = vmax(vabs(h - load(m->start_depth + p)), as_wave(m, p, m->q, m->start_q, h));
        deepest = vmax(deepest, only(is_cell_at(m, p), h)),
        moved = vmax(moved, only(is_cell_at(m, p), since));
        store(m->depth_rate + p, flushed(rate + (h - predicted) * per_tau));
        store(m->q_rate + p,
              flushed(load(m->q_rate + p) + (q - load(m->predicted_q + p)) * per_tau));
        store(m->passed + p, load(m->passed + p) + STAGE_SHARE * q);
        store(m->gained + p, load(m->gained + p) + STAGE_SHARE * load(m->lateral + p));
    }
    return (struct findings){largest_lane(error), .moved = largest_lane(moved),
                             .deepest = largest_lane(deepest)};
}

/* The speed of the water that a face takes from the point before or after it. */
LANEWISE lanes speed_in_face(lanes q, const double *per_area_before) {
    return vabs(q) * pick(is_negative(q), load(per_area_before + 1), load(per_area_before));
}

OUTLINE LANES_TARGET void cell_velocities(const struct mesh *m, size_t first) {
    EACH_POINT (p, first) {
        lanes left = load(m->q + p - 1), right = load(m->q + p);
        lanes u = 0.5 * ((left + right) - load(m->skew + p) * (right - left)) /
                  (positive(load(m->next_area + p)) + TINY);
        lanes fastest =
            vmax(speed_in_face(left, m->per_area + p - 1), speed_in_face(right, m->per_area + p));
        lanes most = vmin(MOST_SPEED_GAIN * fastest, splat(MAX_SPEED));
        mask moves = below(DRY_DEPTH * load(m->length + p), load(m->depth + p));
        store(m->velocity + p, only(is_cell_at(m, p), only(moves, vclamp(u, -most, most) + 0.0)));
    }
}

LANEWISE void run_pass(const struct mesh *m, enum mesh_pass pass, size_t first, size_t last) {
    for (size_t block = first; block < last; block++) {
        size_t p = block * MESH_BLOCK;
        struct findings *found = &m->found[block];
        switch (pass) {
        case START_STEP: start_step(m, p); break;
        case FIND_VISCOSITY: find_viscosity(m, p); break;
        case EXTRAPOLATE: *found = extrapolate(m, p); break;
        case PREDICT_LAST: predict_last(m, p); break;
        case FINISH_STEP: *found = finish_step(m, p); break;
        case WET_POINTS: wet_points(m, p); break;
        case BALANCE_FACES: balance_faces(m, p); break;
        case CORRECT_FLOWS: correct_flows(m, p); break;
        case CORRECT_DEPTHS: *found = correct_depths(m, p); break;
        case CELL_VELOCITIES: cell_velocities(m, p); break;
        }
    }
}

#endif
