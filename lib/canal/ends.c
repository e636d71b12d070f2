/* The end cell's profile, and the state that it offers to the node. */
#include "canal/ends.h"

struct cell {
    double h, u, bed, dx;
};

INLINE struct cell cell_at(const swj_canal *canal, swj_end end, size_t from_end) {
    size_t i = cell_from(canal, end, from_end);
    int now = canal->conditions->now;
    return (struct cell){canal->h[now][i], away_from(end) * canal->u[now][i], canal->bed[i],
                         canal->dx};
}

/* A cell of the halo, with its velocity away from the canal. */
static struct cell halo_at(const swj_canal *canal, swj_end end, size_t i) {
    const swj_halo *halo = &canal->beyond[end];
    return (struct cell){halo->h[i], -away_from(end) * halo->v[i], halo->bed[i], canal->dx};
}

static bool is_open(const struct canal_end *end) { return end->kind == SWJ_OPEN && !end->joined; }
static bool is_coupled(const struct canal_end *end) { return end->kind == SWJ_COUPLED; }

/* Up to three cells from an end inwards, through seams and into a halo. Returns how many. */
static size_t row_from(const swj_canal *canal, swj_end end, struct cell row[3]) {
    size_t found = 0;
    for (;;) {
        size_t i = 0;
        do row[found++] = cell_at(canal, end, i);
        while (found < 3 && ++i < canal->cells);
        if (found == 3) return found;
        const struct canal_end *far = &canal->end[other_end(end)];
        if (is_coupled(far)) row[found++] = halo_at(canal, other_end(end), 0);
        if (!far->partner || !far->seam) return found;
        canal = far->partner;
        end = (swj_end)far->partner_end;
    }
}

/* The change from a to b, per length dx. */
INLINE struct gap gap_between(struct cell a, struct cell b, double dx) {
    double scale = a.dx == dx && b.dx == dx ? 1 : 2 * dx / (a.dx + b.dx);
    return (struct gap){scale * (b.h - a.h), scale * (b.u - a.u), scale * (b.bed - a.bed)};
}

static struct gap seen_from_behind(struct gap gap) { return (struct gap){-gap.h, gap.u, -gap.bed}; }

/* The trend of bed, level and velocity over a row: the gentler of its two gaps. */
static struct gap trend_of(const struct cell *row, size_t count) {
    if (count == 1) return (struct gap){0, 0, 0};
    struct gap a = gap_between(row[0], row[1], row[0].dx);
    struct gap b = count == 3 ? gap_between(row[1], row[2], row[0].dx) : a;
    double bed = minmod(a.bed, b.bed);
    return (struct gap){minmod(a.bed + a.h, b.bed + b.h) - bed, minmod(a.u, b.u), bed};
}

/* The gap from beyond the end to the end cell, and the end's own bed over that cell's. Where no
 * cell lies beyond, the trend goes on; it fades at a shore, where the level is no guide. */
static struct gap outer_gap(const swj_canal *canal, swj_end end, double *sill) {
    const struct canal_end *e = &canal->end[end];
    bool seam = e->partner && e->seam;
    if (seam || is_coupled(e)) {
        struct cell beyond =
            seam ? cell_at(e->partner, (swj_end)e->partner_end, 0) : halo_at(canal, end, 0);
        beyond.u = -beyond.u;
        struct gap gap = gap_between(beyond, cell_at(canal, end, 0), canal->dx);
        *sill = -0.5 * gap.bed;
        return gap;
    }
    struct cell row[3];
    size_t count = row_from(canal, end, row);
    struct gap trend = trend_of(row, count);
    *sill = -0.5 * trend.bed;
    if (count == 1) return trend;
    double shallow = 2 * lesser(row[0].h, row[1].h), deep = greater(row[0].h, row[1].h);
    double share = shallow >= deep ? (deep > DRY_DEPTH * canal->dx) : shallow / deep;
    /* Water enters an open end as if down an endless slope. Without friction it would speed up for
     * ever, and between two cells the slope may be a mere step. */
    if (is_open(e) && row[0].u > 0 && (canal->friction == 0 || count < 3)) share = 0;
    return (struct gap){share * trend.h, share * trend.u, share * trend.bed};
}

double swj_end_bed(const swj_canal *canal, swj_end end) {
    double sill;
    (void)outer_gap(canal, end, &sill);
    return canal->bed[cell_from(canal, end, 0)] + sill;
}

static void find_profile(struct offer *offer, struct cell cell, struct gap outer,
                         struct gap inner) {
    const struct physics *p = &offer->physics;
    offer->centre = cell.bed;
    offer->cell = profile_of(p, cell.h, cell.u, outer, inner);
    offer->drag = p->rough ? drag_at(p, inverse_radius(p, cell.h)) : 0;
    if (p->rough) offer->cell = with_friction(p, offer->cell, offer->drag);
}

/* The face lies on the edge's bed, or a step above it. */
static void raise_sill(struct offer *offer, double step) {
    step = greater(step, 0);
    offer->sill = step - 0.5 * offer->cell.tilt;
    offer->state = (swj_state){greater(offer->cell.h_left - step, 0), offer->cell.u_left};
}

void swj_offers_meet(struct offer *a, struct offer *b) {
    double step = (b->centre - a->centre) - 0.5 * (b->cell.tilt - a->cell.tilt);
    raise_sill(a, step);
    raise_sill(b, -step);
}

void swj_end_reconstruct(const swj_canal *canal, swj_end end, struct offer *offer) {
    struct cell cell = cell_at(canal, end, 0);
    double sill, unused;
    struct gap outer = outer_gap(canal, end, &sill);
    struct gap inner = canal->cells > 1
                           ? gap_between(cell, cell_at(canal, end, 1), cell.dx)
                           : seen_from_behind(outer_gap(canal, other_end(end), &unused));
    /* Zero gradient means no slopes, but the cell's other end must see the same profile. */
    if (is_open(&canal->end[end]) || (canal->cells == 1 && is_open(&canal->end[other_end(end)])))
        offer->physics.second_order = false;
    find_profile(offer, cell, outer, inner);
    offer->speed = cell_speed(&offer->physics, cell.h, cell.u, drop_of(outer, inner));
    double step = sill + 0.5 * offer->cell.tilt;
    /* An open end passes no deeper water than the inner face, or a hollow would fill for ever. */
    if (is_open(&canal->end[end])) step = lesser(inner.bed - offer->cell.tilt, -inner.h);
    raise_sill(offer, step);
}

void swj_halo_offer(const swj_canal *canal, swj_end end, double dt, struct offer *offer) {
    struct cell near = halo_at(canal, end, 0);
    double unused;
    offer->physics = physics_of(canal, dt);
    find_profile(offer, near, seen_from_behind(outer_gap(canal, end, &unused)),
                 gap_between(near, halo_at(canal, end, 1), near.dx));
}

/* The rise of the bed from an end cell to the next, and its trend, from the canal's own cells. */
static double own_rise(const swj_canal *canal, swj_end end, double *trend) {
    struct cell row[3];
    size_t count = fewer(canal->cells, 3);
    for (size_t i = 0; i < 3; i++) row[i] = cell_at(canal, end, fewer(i, count - 1));
    *trend = trend_of(row, count).bed;
    return row[1].bed - row[0].bed;
}

/* Partners are one canal unless their beds meet in a higher step than their cells do. */
static void refresh_seam(swj_canal *canal, swj_end end) {
    struct canal_end *e = &canal->end[end];
    swj_end facing = (swj_end)e->partner_end;
    double trend, their_trend;
    double rise = own_rise(canal, end, &trend);
    double their_rise = own_rise(e->partner, facing, &their_trend);
    double step = (cell_at(canal, end, 0).bed - cell_at(e->partner, facing, 0).bed) -
                  0.5 * (trend - their_trend);
    e->seam = fabs(step) <= greater(fabs(rise), fabs(their_rise));
    e->partner->end[facing].seam = e->seam;
}

void swj_end_refresh(swj_canal *canal, swj_end end) {
    struct canal_end *e = &canal->end[end];
    if (e->partner) refresh_seam(canal, end);
    if (e->kind != SWJ_NON_REFLECTING) return;
    struct offer offer = {.physics = physics_of(canal, 0)};
    offer.physics.second_order = false;
    swj_end_reconstruct(canal, end, &offer);
    canal->beyond[end] = (swj_halo){.h = {offer.state.h, 0},
                                    .v = {away_from(end) * offer.state.v, 0},
                                    .bed = {offer.centre, offer.sill}};
}
