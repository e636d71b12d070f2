/* The bed at the ends of a canal, which follows from its cells and from those of the next canal. */
#include "base/lanes.h"
#include "canal/ghosts.h"
#include "canal/rows.h"
#include "canal/seam.h"

/* A bed is smooth where its slope changes by less than this share from one cell to the next. */
#define SMOOTH_BED 0.2

/* A cell's bed, and twice the distances to its faces: toward the end in question, and away. */
struct bed_point {
    double bed, dx, inner_dx;
};

INLINE struct bed_point bed_point_of(const swj_canal *canal, swj_end end, size_t from_end) {
    size_t i = cell_from(canal, end, from_end);
    return (struct bed_point){canal->bed[i], 2 * half_toward(canal, i, end),
                              2 * half_toward(canal, i, other_end(end))};
}

/* Up to three cells from an end inwards, and on through flush partners or into a halo. */
static size_t beds_from(const swj_canal *canal, swj_end end, bool beyond, struct bed_point row[3]) {
    size_t found = 0;
    for (;;) {
        for (size_t i = 0; found < 3 && i < canal->cells; i++)
            row[found++] = bed_point_of(canal, end, i);
        const struct canal_end *far = &canal->end[other_end(end)];
        if (found == 3 || !beyond) return found;
        if (far->outside == HALO)
            row[found++] = (struct bed_point){canal->beyond[other_end(end)].bed[0],
                                              end_spacing(canal, other_end(end)), 0};
        if (!far->flush) return found;
        canal = far->partner;
        end = (swj_end)far->partner_end;
    }
}

/* The rise from a to b, over half a length dx. */
static double half_rise(struct bed_point a, struct bed_point b, double dx) {
    return (b.bed - a.bed) * (dx / (a.inner_dx + b.dx));
}

/* A smooth bed runs on to the end as a parabola, and any other with the gentler of its last slopes.
 */
static double extrapolated_bed(const swj_canal *canal, swj_end end, bool beyond) {
    struct bed_point row[3] = {{0, 0, 0}};
    size_t count = beds_from(canal, end, beyond, row);
    if (count < 2) return row[0].bed;
    double near = half_rise(row[0], row[1], row[0].dx);
    double far = count == 3 ? half_rise(row[1], row[2], row[0].dx) : near,
           gentler = minmod(near, far);
    bool smooth = fabs(far - near) <= SMOOTH_BED * fabs(gentler) && row[0].dx == row[2].dx;
    /* The parabola through three centres, or else the gentler of two lines. */
    return row[0].bed - (smooth ? near - 0.75 * (far - near) : gentler);
}

double swj_own_end_bed(const swj_canal *canal, swj_end end) {
    return canal->has_bed_profile ? canal->end[end].bed : extrapolated_bed(canal, end, false);
}

static double end_bed(const swj_canal *canal, swj_end end) {
    const struct canal_end *e = &canal->end[end];
    struct bed_point own = bed_point_of(canal, end, 0);
    if (canal->has_bed_profile) return e->bed;
    if (e->outside == HALO) return own.bed + 0.5 * (canal->beyond[end].bed[0] - own.bed);
    if (!e->flush) return extrapolated_bed(canal, end, true);
    if (e->partner->has_bed_profile) return e->partner->end[e->partner_end].bed;
    struct bed_point next = bed_point_of(e->partner, (swj_end)e->partner_end, 0);
    if (own.bed == next.bed) return own.bed;
    return (own.bed * next.dx + next.bed * own.dx) / (own.dx + next.dx);
}

/* An end's bed depends on cells up to three canals away. */
void swj_canal_relink(swj_canal *canal) {
    swj_seam_link(canal, SWJ_UPSTREAM);
    swj_seam_link(canal, SWJ_DOWNSTREAM);
    for (swj_end way = SWJ_UPSTREAM; way <= SWJ_DOWNSTREAM; way++) {
        swj_canal *next = canal;
        swj_end out = way;
        for (int hops = 0; next && hops <= 3; hops++) {
            for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++)
                next->end[end].bed = end_bed(next, end);
            const struct canal_end *e = &next->end[out];
            next = e->partner;
            out = other_end((swj_end)e->partner_end);
        }
    }
}

swj_status swj_channel_changed(swj_canal *canal) {
    canal->steepest = 0;
    for (size_t i = 1; i < canal->cells; i++)
        canal->steepest = dmax(canal->steepest, fabs(canal->bed[i] - canal->bed[i - 1]));
    swj_reset_rows(canal);
    swj_canal_relink(canal);
    for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) swj_end_fit_far_bed(canal, end);
    canal->state.stale = true, canal->state.noted = false;
    return canal_changed(canal);
}
