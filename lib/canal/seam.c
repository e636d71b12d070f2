/* The flux of a seam whose canals differ a little (S11). Both the scheme's face and the junction's
 * are solved on a few slots of a tile, and blended. Both canals solve the same slots in the same
 * order, so they agree on the discharge. */
#include "canal/seam.h"

#include "canal/rows_lanes.h"
#include "section/wetted.h"

/* The face that is solved lies between these slots. */
enum { LEFT_SLOT = 1, RIGHT_SLOT = 2, SEAM_SLOTS = 4 };

/* Shapes that differ by less are one prism. */
#define PRISMATIC 1e-6

/* Four cells in a row, with their velocities to the right, and what they share. */
struct seam_row {
    struct ghost cell[SEAM_SLOTS];
    double reshaping;
    struct time_span when;
    double dt;
    int order;
    bool is_inner; /* the face lies within a canal */
};

static void fill_slot(struct tile *t, const struct seam_row *row, size_t j) {
    struct ghost cell = row->cell[j];
    const swj_canal *canal = cell.canal;
    double dx = cell_length(canal, cell.cell);
    struct shape shape = ghost_shape(cell);
    struct wetted wet = wetted_at(&shape, cell.h);
    t->h[j] = cell.h, t->bed[j] = cell.bed;
    t->u[j] =
        cell.is_face && canal->tabulated && wet.area > TINY ? cell.discharge / wet.area : cell.u;
    t->half[j] = cell.is_face ? 0 : 0.5 * dx;
    t->ratio[j] = row->dt / dx, t->drag[j] = dx * canal_drag(canal);
    t->lateral[j] =
        t->half[j] * cell_inflow_rate(canal, cell.cell, series_over(&canal->lateral, row->when));
    t->skew[j] = cell_skew(canal, cell.cell), t->unequal |= canal->centre != NULL;
    t->manning[j] = canal_power(canal) == TWO_THIRDS;
    store_wetted(t, j, wet), t->critical_width[j] = wet.critical_width;
    t->moment[j] = swj_shape_moment(&shape, cell.h), t->change[j] = (double)j * row->reshaping;
    enum slot_kind kind = slot_kind_of(canal);
    if (row->reshaping > PRISMATIC)
        kind = NON_PRISMATIC_SLOT;
    else if (kind == NON_PRISMATIC_SLOT && !row->is_inner)
        kind = TABULATED_SLOT;
    t->kind[j] = kind;
    t->flat |= kind == FLAT_SLOT, t->tabulated |= kind >= TABULATED_SLOT;
    t->has_lateral |= t->lateral[j] != 0;
}

/* What the face in the middle of a row does to the cell on one side, as seen from that cell with
 * the face on its left. */
static struct end_flux solve_row(const struct seam_row *row, bool right) {
    struct tile tile, *t = &tile;
    const struct conditions *conditions = row->cell->canal->conditions;
    t->g = conditions->g, t->per_g = conditions->per_g, t->order = row->order;
    t->flat = t->tabulated = t->has_lateral = t->unequal = false, t->has_side_slopes = true,
    t->end = RIGHT_SLOT;
    for (size_t j = 0; j < SEAM_SLOTS; j++) fill_slot(t, row, j);
    swj_solve_faces(t);
    size_t j = RIGHT_SLOT;
    if (right)
        return (struct end_flux){t->mass[j], t->to_right[j], t->friction_q_right[j],
                                 withheld_of(t)[j], t->response[j]};
    return (struct end_flux){-t->mass[j], -t->to_left[j], -t->friction_q_left[j],
                             -withheld_of(t)[j], t->response[j]};
}

/* Puts the cells outside an end on one side of the row. The first order needs only one of them. */
static void put_ghosts(struct seam_row *row, const swj_canal *canal, swj_end end, bool on_right,
                       double inflow) {
    struct ghost ghost[2];
    (void)swj_end_ghosts(canal, end, ghost);
    if (row->order == 1) ghost[1] = ghost[0];
    for (size_t k = 0; k < 2; k++) {
        struct ghost cell = ghost[k];
        struct shape shape = ghost_shape(cell);
        double area = area_at(&shape, cell.h);
        /* The cells are shown without the junction's inflow, which flows on away from the face. */
        if (area > TINY) cell.u += away_from(end) * inflow / area;
        cell.discharge += away_from(end) * inflow;
        bool reversed = on_right == (end == SWJ_UPSTREAM);
        row->cell[on_right ? RIGHT_SLOT + k : LEFT_SLOT - k] = turned(cell, reversed);
    }
}

/* The scheme's face, where the junction gives these discharges into the two canals. Its inflow goes
 * to the one that receives the flow. */
static struct end_flux scheme_flux(const swj_canal *canal, swj_end end, struct seam_row row,
                                   double own, double partners) {
    const struct canal_end *e = &canal->end[end];
    const swj_canal *partner = e->partner;
    double inflow = e->has_inflow ? own + partners : 0, own_inflow = own > 0 ? inflow : 0;
    row.reshaping = e->reshaping;
    put_ghosts(&row, canal, end, !e->leads, inflow - own_inflow);
    put_ghosts(&row, partner, (swj_end)e->partner_end, e->leads, own_inflow);
    struct end_flux flux = solve_row(&row, e->leads);
    flux.mass += own_inflow, flux.friction_q += own_inflow;
    return flux;
}

/* The junction's face, as the sweep would see it at a node. */
static struct end_flux junction_flux(const swj_canal *canal, swj_end end, struct seam_row row) {
    const struct canal_end *e = &canal->end[end];
    bool reversed = end == SWJ_DOWNSTREAM;
    row.reshaping = canal->non_prismatic ? e->reshaping : 0;
    row.cell[0] = row.cell[LEFT_SLOT] = turned(node_face(canal, end), reversed);
    row.cell[RIGHT_SLOT] = row.cell[RIGHT_SLOT + 1] = turned(own_cell(canal, end, 0), reversed);
    struct end_flux flux = solve_row(&row, true);
    flux.mass = away_from(end) * canal->work.face[end].discharge;
    struct shape shape = ghost_shape(row.cell[RIGHT_SLOT]);
    if (canal->work.face[end].exact)
        flux.force = exact_force(canal, end, area_at(&shape, row.cell[RIGHT_SLOT].h));
    return flux;
}

/* An inflow is one more difference between the two canals: its share of what flows through. */
double swj_junction_share(const struct canal_end *end, double own, double partners) {
    double inflow = end->has_inflow ? fabs(own + partners) : 0;
    if (inflow == 0) return end->least_junction_share;
    double through = own * partners < 0 ? dmin(fabs(own), fabs(partners)) : 0;
    if (inflow >= UNLIKE * through) return 1;
    return dmax(end->least_junction_share, inflow / (UNLIKE * through));
}

struct end_flux swj_seam_blend(const swj_canal *canal, swj_end end, struct time_span when,
                               double dt) {
    const struct canal_end *e = &canal->end[end];
    swj_end facing = (swj_end)e->partner_end;
    double own = away_from(end) * canal->work.face[end].discharge,
           partners = away_from(facing) * e->partner->work.face[facing].discharge;
    double share = 1 - swj_junction_share(e, own, partners);
    struct seam_row row = {.when = when, .dt = dt, .order = canal->conditions->order};
    struct end_flux node = junction_flux(canal, end, row);
    struct end_flux scheme = share > 0 ? scheme_flux(canal, end, row, own, partners) : node;
    return (struct end_flux){node.mass + share * (scheme.mass - node.mass),
                             node.force + share * (scheme.force - node.force),
                             node.friction_q + share * (scheme.friction_q - node.friction_q),
                             node.withheld + share * (scheme.withheld - node.withheld),
                             node.response + share * (scheme.response - node.response)};
}

double swj_seam_inflow(const swj_canal *canal, swj_end end, double own, double partners) {
    double share = swj_junction_share(&canal->end[end], own, partners);
    if (share == 1) return own;
    struct seam_row row = {.when = step_from(canal->conditions->time, 0), .order = 1};
    double scheme = scheme_flux(canal, end, row, own, partners).mass;
    return scheme + share * (own - scheme);
}

/* Place 0 is the face of the upstream end. The cells follow, and then the other face. */
static struct ghost cell_or_end(const swj_canal *canal, size_t place, const struct end_face *ends) {
    if (place > 0 && place <= canal->cells) return own_cell(canal, SWJ_UPSTREAM, place - 1);
    swj_end end = place > 0 ? SWJ_DOWNSTREAM : SWJ_UPSTREAM;
    return face_as_ghost(canal, end, &ends[end]);
}

double swj_inner_discharge(const swj_canal *canal, size_t face, const struct end_face *ends) {
    struct seam_row row = {.when = step_from(canal->conditions->time, 0),
                           .order = canal->conditions->order,
                           .is_inner = true};
    for (size_t j = 0; j < SEAM_SLOTS; j++) row.cell[j] = cell_or_end(canal, face - 1 + j, ends);
    if (canal->non_prismatic) {
        const double *change = canal->work.rows + CHANGE * row_places(canal->cells);
        row.reshaping = change[place_of(face)] - change[place_of(face - 1)];
    }
    return solve_row(&row, true).mass;
}
