/* The speeds with which a canal's cells limit the step: those that they have, and those that they
 * are about to gain from rain or from their slope. */
#include "base/root.h"
#include "canal/ghosts.h"
#include "canal/speed_lanes.h"
#include "section/wetted.h"

/* While a slope is being wetted, the flow that leaves a cell can be this many times what it shows.
 */
#define HIDDEN_RUNOFF 3
#define RUNOFF_WAVE (HIDDEN_RUNOFF * FLOOD_WAVE)

double swj_wave_speed(const swj_canal *canal, size_t cell, double h, double u) {
    double top_slope = canal->tabulated ? 0 : canal->top_slope;
    double mean = mean_depth(h, canal->bottom + top_slope * h, top_slope);
    return cell_speed(canal->conditions->g, dry_depth_in(canal, cell), h, u, mean);
}

double swj_canal_fastest_cell(const swj_canal *canal, size_t *cell) {
    double fastest = 0, highest_rate = 0;
    *cell = 0;
    for (size_t i = 0; i < canal->cells; i++) {
        double speed = swj_wave_speed(canal, i, canal->state.h[i], canal->state.u[i]);
        speed = with_flood_wave(speed, canal->state.u[i], canal->friction);
        double rate = speed * (shortest_cell(canal) / cell_length(canal, i));
        if (rate > highest_rate) highest_rate = rate, *cell = i;
        fastest = dmax(fastest, speed);
    }
    return fastest;
}

/* Water on a slope, which falls by a height over one cell. */
struct runoff {
    const swj_canal *canal;
    struct shape shape;
    double length, fall, discharge;
};

/* Its velocity in uniform flow, or after a free fall from one cell to the next if that is less. */
static double runoff_velocity(const struct runoff *r, struct wetted wet) {
    double g = r->canal->conditions->g, drag = canal_drag(r->canal) * r->length;
    double k = conveyance_in(&r->shape, wet);
    double per_k = (wet.area + TINY) / (k + TINY);
    return sqrt(g * r->fall / dmax(drag * per_k * per_k, 0.5));
}

static double runoff_excess(void *context, double h) {
    const struct runoff *r = context;
    struct wetted wet = wetted_at(&r->shape, h);
    double excess = wet.area * runoff_velocity(r, wet) - r->discharge;
    return fabs(excess) < SOLVER_NOISE * r->discharge ? 0 : excess;
}

/* The speed of a discharge that is critical, or that runs down the steepest cell if that is faster.
 * It is only worked out where it could exceed the known speed. */
static double speed_of_inflow(struct runoff r, double known) {
    double g = r.canal->conditions->g, depth = known * known / g;
    if (area_at(&r.shape, depth) * known < r.discharge) {
        depth = dmax(depth, swj_shape_critical_depth(&r.shape, g, r.discharge));
        known = sqrt(g * depth);
    }
    if (r.fall == 0 || known == 0) return known;
    depth = swj_shape_depth_of_area(&r.shape, RUNOFF_WAVE * r.discharge / known, depth);
    if (runoff_excess(&r, depth) <= 0) return known;
    depth = swj_rising_root(runoff_excess, &r, 0, depth, 0.5 * depth);
    double velocity = runoff_velocity(&r, wetted_at(&r.shape, depth));
    /* The flow that a cell does not show yet is still no faster than a free fall. */
    return dmax(known, dmin(RUNOFF_WAVE * velocity, FLOOD_WAVE * sqrt(2 * g * r.fall)));
}

/* Without this bound, rain on a dry canal would fall in one endless step. */
double swj_canal_lateral_speed(const swj_canal *canal, double rate) {
    struct runoff r = {canal, shape_at(canal, 0), shortest_cell(canal), canal->steepest,
                       rate * (canal->length / (double)canal->cells)};
    for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++)
        r.fall = dmax(r.fall, 2 * fabs(canal->end[end].bed - canal->bed[cell_from(canal, end, 0)]));
    double speed = canal->state.speed;
    for (size_t i = 0; i < (canal->non_prismatic ? canal->station_count : 1); i++) {
        if (canal->non_prismatic) r.shape = shape_at(canal, canal->stations[i].position);
        speed = speed_of_inflow(r, speed);
    }
    return speed;
}

/* How far both the bed and the water's surface fall from a cell to its neighbour toward an end. At
 * a node, the bed alone tells that of water which is too shallow to reach the next cell's bed. */
static double fall_toward(const swj_canal *canal, size_t i, swj_end end) {
    struct ghost next = {.h = canal->state.h[i], .bed = 2 * canal->end[end].bed - canal->bed[i]};
    size_t j = end == SWJ_UPSTREAM ? i - 1 : i + 1;
    if (j < canal->cells)
        next.h = canal->state.h[j], next.bed = canal->bed[j];
    else if (canal->end[end].outside != NODE)
        next = swj_ghost_at(canal, end, 0);
    else if (canal->state.h[i] >= fabs(canal->bed[i] - next.bed))
        return 0;
    double fall = canal->bed[i] - next.bed;
    return minmod(fall, fall + (canal->state.h[i] - next.h));
}

/* Water that already runs has a speed of its own to show. So has water whose waves are faster than
 * a free fall from one cell to the next. */
double swj_canal_starting_speed(const swj_canal *canal) {
    double speed = canal->state.speed;
    if (canal->cells > 1 && FLOOD_WAVE * sqrt(2 * canal->conditions->g * canal->steepest) <= speed)
        return speed;
    for (size_t i = 0; i < canal->cells; i++) {
        double fall = fabs(
            minmod(-fall_toward(canal, i, SWJ_UPSTREAM), fall_toward(canal, i, SWJ_DOWNSTREAM)));
        if (fall == 0 || canal->state.h[i] <= dry_depth_in(canal, i)) continue;
        struct runoff r = {canal, cell_shape(canal, i), cell_length(canal, i), fall, 0};
        double velocity = runoff_velocity(&r, wetted_at(&r.shape, canal->state.h[i]));
        speed = dmax(speed, FLOOD_WAVE * (velocity - HIDDEN_RUNOFF * fabs(canal->state.u[i])));
    }
    return speed;
}
