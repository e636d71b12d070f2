#include "canal/ghosts.h"

#include "section/wetted.h"

double swj_friction_rise(const swj_canal *canal, swj_end end, double h, double u) {
    if (canal->friction == 0 || u == 0) return 0;
    struct shape shape = cell_shape(canal, cell_from(canal, end, 0));
    struct wetted wet = wetted_at(&shape, h);
    double k = conveyance_in(&shape, wet);
    double slope = wet.area * u / (k + MINUSCULE * wet.area + TINY);
    return away_from(end) * canal_drag(canal) * canal->conditions->per_g * end_spacing(canal, end) *
           slope * fabs(slope);
}

static double outward_rise(const swj_canal *canal, swj_end end) {
    return 2 * (canal->end[end].bed - canal->bed[cell_from(canal, end, 0)]);
}

/* Beyond an open end the bed goes on as far as the water's surface does, so that still water stays
 * still. Water enters as if down an endless slope; without friction it would speed up for ever. */
static double open_rise(const swj_canal *canal, swj_end end) {
    struct ghost last = own_cell(canal, end, 0);
    double bed = outward_rise(canal, end);
    if (bed == 0) return 0;
    double rise = minmod(bed, swj_friction_rise(canal, end, last.h, last.u));
    if (canal->cells < 3 || (canal->friction == 0 && bed > 0)) return rise;
    struct ghost inner = own_cell(canal, end, 1);
    double shallow = 2 * dmin(last.h, inner.h), deep = dmax(last.h, inner.h);
    double share = shallow >= deep ? 1 : shallow / deep; /* at a shore the surface is no guide */
    double surface = share * minmod(bed, (last.bed - inner.bed) + (last.h - inner.h));
    return fabs(surface) > fabs(rise) ? surface : rise;
}

static struct ghost outside_cell(const swj_canal *canal, swj_end end, size_t i) {
    const struct canal_end *e = &canal->end[end];
    const swj_halo *far = &canal->beyond[end];
    if (e->outside == NODE) return node_face(canal, end);
    struct ghost ghost = own_cell(canal, end, 0);
    if (e->outside == HALO) {
        ghost.h = far->h[i], ghost.u = far->v[i], ghost.bed = far->bed[i];
    } else if (e->outside == ZERO_GRADIENT) {
        ghost.bed += (double)(i + 1) * open_rise(canal, end);
    } else if (e->outside == FAR_FIELD) {
        double rise = minmod(2 * far->bed[1], swj_friction_rise(canal, end, far->h[0], far->v[0]));
        ghost.h = far->h[0], ghost.u = far->v[0];
        ghost.bed = far->bed[0] + (far->bed[1] + ((double)i + 0.5) * rise);
    } else {
        ghost = own_cell(e->partner, (swj_end)e->partner_end, i);
    }
    return ghost;
}

/* At a seam, the axis of the next canal may point the other way. */
struct ghost swj_ghost_at(const swj_canal *canal, swj_end end, size_t i) {
    const struct canal_end *e = &canal->end[end];
    return turned(outside_cell(canal, end, i), e->outside == SEAM && e->partner_end == end);
}

size_t swj_end_ghosts(const swj_canal *canal, swj_end end, struct ghost ghost[2]) {
    const struct canal_end *e = &canal->end[end];
    ghost[0] = swj_ghost_at(canal, end, 0);
    if (ghost[0].is_face) return 1;
    if (e->outside == SEAM && e->partner->cells == 1)
        ghost[1] = turned(swj_ghost_at(e->partner, other_end((swj_end)e->partner_end), 0),
                          e->partner_end == end);
    else
        ghost[1] = swj_ghost_at(canal, end, 1);
    return 2;
}

void swj_end_keep_far_field(swj_canal *canal, swj_end end) {
    struct ghost last = own_cell(canal, end, 0);
    canal->beyond[end] = (swj_halo){.h = {last.h, 0}, .v = {last.u, 0}};
    swj_end_fit_far_bed(canal, end);
}

void swj_end_fit_far_bed(swj_canal *canal, swj_end end) {
    swj_halo *far = &canal->beyond[end];
    if (canal->end[end].outside != FAR_FIELD) return;
    double rise = swj_friction_rise(canal, end, far->h[0], far->v[0]);
    far->bed[0] = canal->bed[cell_from(canal, end, 0)];
    far->bed[1] = 0.5 * minmod(outward_rise(canal, end), rise);
}

double swj_ghost_speed(const swj_canal *canal, swj_end end) {
    const swj_halo *far = &canal->beyond[end];
    if (canal->end[end].outside != FAR_FIELD && canal->end[end].outside != HALO) return 0;
    return swj_wave_speed(canal, cell_from(canal, end, 0), far->h[0], far->v[0]);
}
