/* The speeds inside a canal that limit the step. */
#include "canal/scheme_lanes.h"

/* The same number that the sweep leaves in canal->speed. */
double swj_canal_fastest_cell(const swj_canal *canal, size_t *cell) {
    const double *h = canal->h[canal->conditions->now], *u = canal->u[canal->conditions->now];
    const double *bed = canal->bed;
    struct physics physics = physics_of(canal, 0);
    double fastest = 0;
    *cell = 0;
    for (size_t i = 0; i < canal->cells; i++) {
        bool inside = i > 0 && i + 1 < canal->cells;
        double drop = inside ? fabs(minmod(bed[i] - bed[i - 1], bed[i + 1] - bed[i])) : 0;
        double speed = cell_speed(&physics, h[i], u[i], drop);
        if (speed > fastest) fastest = speed, *cell = i;
    }
    return fastest;
}

/* The celerity of the depth that lateral inflow builds while that celerity crosses a cell. Without
 * this bound, rain on a dry canal would fall in one endless step. */
double swj_canal_lateral_speed(const swj_canal *canal) {
    const struct series *lateral = &canal->lateral;
    double time = canal->conditions->time, next = swj_series_next_time(lateral, time);
    double rate = greater(series_at(lateral, time), series_at(lateral, next));
    return rate > 0 ? cbrt(canal->conditions->g * rate / canal->width * canal->dx) : 0;
}
