/* How alike two canals in line are. Each difference is measured as a share. */
#include "canal/rows.h"
#include "canal/seam.h"
#include "section/wetted.h"

/* A smaller difference is round-off in the user's numbers. */
#define SAME 1e-13
/* A step of the bed counts as this share of the cell length would. */
#define STEP_SCALE 4e-3

/* Shapes are compared at depths that double from a millimetre to 65 m. */
#define SHALLOWEST 1e-3
enum { DEPTHS_COMPARED = 17 };

static double difference(double a, double b) { return fabs(a - b) / (dmax(a, b) + TINY); }

static double shape_difference(struct shape a, struct shape b) {
    if (swj_same_shape(&a, &b)) return 0;
    if (a.power != b.power) b.power = a.power, b.row[HIGH] = 0;
    double largest = 0;
    for (int i = 0; i < DEPTHS_COMPARED && largest < UNLIKE; i++) {
        double h = ldexp(SHALLOWEST, i);
        struct wetted own = wetted_at(&a, h), other = wetted_at(&b, h);
        largest = dmax(largest, difference(own.area, other.area));
        largest = dmax(largest, difference(own.perimeter, other.perimeter));
    }
    return largest;
}

static double friction_difference(const swj_canal *a, const swj_canal *b) {
    if (canal_power(a) != canal_power(b) && a->friction > 0 && b->friction > 0) return 1;
    return difference(sqrt(canal_drag(a)), sqrt(canal_drag(b)));
}

/* How much of a step between two ends may be the doing of the extrapolation. */
static double bed_doubt(const swj_canal *canal, swj_end end) {
    if (canal->has_bed_profile)
        return ROUND_OFF * (fabs(canal->end[end].bed) + end_spacing(canal, end));
    if (canal->cells == 1) return INFINITY;
    return fabs(canal->bed[cell_from(canal, end, 1)] - canal->bed[cell_from(canal, end, 0)]);
}

void swj_seam_link(swj_canal *canal, swj_end end) {
    struct canal_end *e = &canal->end[end];
    swj_canal *partner = e->partner;
    if (!partner) return;
    swj_end facing = (swj_end)e->partner_end;
    struct canal_end *theirs = &partner->end[facing];
    double step = fabs(swj_own_end_bed(canal, end) - swj_own_end_bed(partner, facing)) -
                  dmax(bed_doubt(canal, end), bed_doubt(partner, facing));
    double ends = shape_difference(end_shape(canal, end), end_shape(partner, facing));
    struct shape own = cell_shape(canal, cell_from(canal, end, 0));
    struct shape next = cell_shape(partner, cell_from(partner, facing, 0));
    double cells = shape_difference(own, next);
    bool open = !e->has_structures && !theirs->has_structures;
    e->flush = theirs->flush = open && step <= 0 && ends < UNLIKE;

    double shapes = dmax(ends, cells);
    double others = dmax(friction_difference(canal, partner), e->bend);
    double dx = end_spacing(canal, end), next_dx = end_spacing(partner, facing);
    others = dmax(others, difference(dx, next_dx));
    others = dmax(others, step / (STEP_SCALE * dmax(dx, next_dx)));
    double unlikeness = dmax(shapes, others);
    bool seam = open && unlikeness < UNLIKE && !canal->conditions->local_steps &&
                !canal->conditions->implicit && !is_irregular(canal) && !is_irregular(partner);
    /* Each canal computes a plain seam from its own shape, and both must get the same discharge. */
    bool plain = !canal->non_prismatic && !partner->non_prismatic && !e->has_inflow &&
                 others <= SAME && swj_same_shape(&own, &next);
    e->blended = theirs->blended = seam && !plain;
    e->least_junction_share = theirs->least_junction_share = (float)(unlikeness / UNLIKE);
    e->reshaping = theirs->reshaping = (float)cells;
    swj_end_set_outside(canal, end, seam ? SEAM : NODE);
    swj_end_set_outside(partner, facing, seam ? SEAM : NODE);
}
