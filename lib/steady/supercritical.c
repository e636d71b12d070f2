/* Profiles by the standard step method. Supercritical flow is marched down from its controls, and
 * subcritical flow up from its own. A hydraulic jump stands where their momentum is equal. */
#include "base/root.h"
#include "steady/steady.h"

/* The Froude numbers from which slow water counts as a control: in the first guess, and in a
 * backwater curve. */
#define MODEL_CHOKES 0.7
#define BACKWATER_CHOKES 0.999

/* Water under this Froude number has no direction to march in. */
#define STAGNANT 1e-6
/* A face over this one is a jet, and not just choked. */
#define JET_FROUDE 1.01

/* The k-th cell from this end. */
static const struct cell *cell_behind(const struct steady *s, swj_port port, size_t k) {
    return &s->cell[s->reach[port.canal->index].first + cell_from(port.canal, port.end, k)];
}

/* The distance to the centre of that cell from the one before, or from the end. */
static double distance_to(const struct steady *s, swj_port port, size_t k) {
    double before = k ? length_of_cell(cell_behind(s, port, k - 1)) : 0;
    return 0.5 * (before + length_of_cell(cell_behind(s, port, k)));
}

/* Its velocity points away from that end. */
static struct face water_in(const struct cell *cell, swj_end end) {
    return face_on(&cell->shape, cell->canal->conditions->g, *depth_in(cell),
                   away_from(end) * *velocity_in(cell));
}

static void put_water(const struct cell *cell, swj_end end, double h, double discharge) {
    *depth_in(cell) = dmin(h, MAX_DEPTH);
    *velocity_in(cell) = away_from(end) * dmin(discharge / area_at(&cell->shape, h), MAX_SPEED);
}

static double head_in(const struct cell *cell) {
    double u = *velocity_in(cell);
    return cell->canal->bed[cell->i] + *depth_in(cell) + u * u / (2 * cell->canal->conditions->g);
}

static double lateral_rate(const swj_canal *canal) {
    return series_at(&canal->lateral, canal->conditions->time);
}

static double momentum_flux_in(const struct cell *cell, double h, double q) {
    double g = cell->canal->conditions->g;
    return q * q / area_at(&cell->shape, h) + g * swj_shape_moment(&cell->shape, h);
}

/* One step of a march into a cell, with the head that it starts from over that cell's bed. Its
 * length is negative against the flow. */
struct march_step {
    const struct cell *cell;
    double discharge, head, length;
};

/* The head that is left at this depth. Lateral inflow takes some, since it brings no momentum. */
static double head_to_spare(void *context, double h) {
    const struct march_step *step = context;
    const swj_canal *canal = step->cell->canal;
    struct wetted wet = wetted_at(&step->cell->shape, h);
    double u = step->discharge / wet.area;
    double slope = step->discharge / conveyance_in(&step->cell->shape, wet);
    double loss = canal_drag(canal) * slope * slope + dmax(lateral_rate(canal), 0) * u / wet.area;
    return step->head - h - (0.5 * u * u + step->length * loss) * canal->conditions->per_g;
}

static double head_lacking(void *context, double h) { return -head_to_spare(context, h); }

static double critical_in(struct march_step step) {
    const struct cell *cell = step.cell;
    return swj_shape_critical_depth(&cell->shape, cell->canal->conditions->g, step.discharge);
}

/* The depth at which water with this head shoots through a cell, or 0 if it cannot. */
static double supercritical_depth(struct march_step step) {
    double critical = critical_in(step);
    if (critical < NO_DEPTH || head_to_spare(&step, critical) <= 0) return 0;
    return swj_rising_root(head_to_spare, &step, 1e-3 * critical, critical, LONG_STRIDE * critical);
}

/* The depth of slow water, or the critical one if the head is too low for that. */
static double backwater_depth(struct march_step step) {
    double critical = critical_in(step);
    return swj_rising_root(head_lacking, &step, critical, *depth_in(step.cell),
                           LONG_STRIDE * critical);
}

/* The head of the jet that a gate or an inflow sends into an end; -INFINITY if there is none. */
static double jet_head(const struct steady *s, swj_port port) {
    const swj_canal *canal = port.canal;
    const struct canal_end *e = port_end(port);
    if (!node_has_structures(port) && e->inflow_depth == 0) return -INFINITY;
    swj_steady_solve_nodes(s, &s->reach[canal->index].node[port.end], 1);
    const struct end_face *face = &canal->work.face[port.end];
    struct shape shape = end_shape(canal, port.end);
    struct face jet = face_on(&shape, canal->conditions->g, face->h, away_from(port.end) * face->u);
    return jet.u > JET_FROUDE * jet.c
               ? e->bed + jet.h + 0.5 * jet.u * jet.u * canal->conditions->per_g
               : -INFINITY;
}

/* Water shoots on from a jet with this head, and from each control, for as long as it has more
 * momentum than the slow water there. */
static void march_supercritical(const struct steady *s, swj_port port, double head, double chokes) {
    const swj_canal *canal = port.canal;
    for (size_t k = 0; k < canal->cells; k++) {
        const struct cell *cell = cell_behind(s, port, k);
        struct face slow = water_in(cell, port.end);
        double q = discharge_of(slow), bed = canal->bed[cell->i], fast = 0;
        if (head > bed && slow.u > STAGNANT * slow.c)
            fast = supercritical_depth(
                (struct march_step){cell, q, head - bed, distance_to(s, port, k)});
        bool choked = slow.u > chokes * slow.c;
        bool supercritical = fast > 0 && (choked || momentum_flux_in(cell, fast, q) >
                                                        momentum_flux_in(cell, slow.h, q));
        if (supercritical) put_water(cell, port.end, fast, q);
        head = supercritical || choked ? head_in(cell) : -INFINITY;
    }
}

/* Fills a canal with the backwater of its last cell, for this discharge in its first. */
static void march_backwater(const struct steady *s, swj_port port, double first) {
    const swj_canal *canal = port.canal;
    double head = 0, start = cell_centre(canal, cell_from(canal, port.end, 0));
    for (size_t k = canal->cells; k-- > 0;) {
        const struct cell *cell = cell_behind(s, port, k);
        double q = first + lateral_rate(canal) * fabs(cell_centre(canal, cell->i) - start),
               h = *depth_in(cell);
        if (k + 1 < canal->cells)
            h = backwater_depth((struct march_step){cell, q, head - canal->bed[cell->i],
                                                    -distance_to(s, port, k + 1)});
        put_water(cell, port.end, h, q);
        head = head_in(cell);
    }
}

/* Whether water runs from this end through every cell, and jumps on its way. */
static bool jumps_behind(const struct steady *s, swj_port port) {
    bool fast = false, jumps = false;
    for (size_t k = 0; k < port.canal->cells; k++) {
        const struct cell *cell = cell_behind(s, port, k);
        struct face water = water_in(cell, port.end);
        if (!is_wet(s, cell) || water.u <= STAGNANT * water.c) return false;
        fast |= water.u > water.c;
        jumps |= fast && water.u < water.c;
    }
    return jumps;
}

bool swj_steady_place_jumps(const struct steady *s, swj_canal *canal) {
    for (swj_port port = {canal, SWJ_UPSTREAM, 0}; port.end <= SWJ_DOWNSTREAM; port.end++) {
        double first = discharge_of(water_in(cell_behind(s, port, 0), port.end));
        if (!jumps_behind(s, port) || first + lateral_rate(canal) * canal->length <= 0) continue;
        double jet = jet_head(s, port);
        march_backwater(s, port, first);
        march_supercritical(s, port, jet, BACKWATER_CHOKES);
        return true;
    }
    return false;
}

void swj_steady_add_supercritical(const struct steady *s, swj_canal *canal) {
    for (swj_port port = {canal, SWJ_UPSTREAM, 0}; port.end <= SWJ_DOWNSTREAM; port.end++)
        march_supercritical(s, port, jet_head(s, port), MODEL_CHOKES);
    (void)swj_steady_place_jumps(s, canal);
}
