/* The explicit scheme's first guess, which is the implicit scheme's steady flow. */
#include "steady/steady.h"

/* Every level is raised by this share of the network's depth, to see where the water goes. */
#define PROBING_RISE 1e-6
/* Shares of that rise which a cell retains after a long step. Under the first, the flow sets its
 * level. Under the second, it follows the flow with a lag. Over the third, it lies in a closed
 * pool. */
#define DRAINED 1e-4
#define LAGGING 0.1
#define CLOSED 0.999
/* A speed under this share of the celerity is the round-off of still water. */
#define STILL_WATER 1e-7

INLINE size_t point_of(const struct mesh *m, const struct cell *cell) {
    return m->reach[cell->canal->index].first + 1 + cell->i;
}

/* The implicit scheme holds fast water near its critical depth, and so does this. */
static void adopt_profile(const struct steady *s, const struct mesh *m) {
    for (const struct cell *cell = s->cell; cell < s->cell + s->cell_count; cell++) {
        size_t p = point_of(m, cell);
        double h = dmin(m->depth[p], MAX_DEPTH), u = m->velocity[p];
        *depth_in(cell) = h,
        *velocity_in(cell) = u * u > STILL_WATER * STILL_WATER * m->g * h ? u : 0;
    }
}

/* Chooses the water from which the search's long step starts. A pool keeps the volume that the
 * profile has given it. Where the flow sets the level, the true flow may not reach as far as the
 * profile's, so only the given water counts. So it does everywhere if no profile was found. */
static void anchor_pools(struct steady *s, struct mesh *m, bool solved) {
    bool dry = m->piece_count == 0;
    for (size_t v = 0; v < s->cell_count; v++) dry &= given_depth(&s->cell[v]) == 0;
    for (size_t p = 0; p < m->points; p++)
        m->base_area[p] = m->area[p] + PROBING_RISE * s->depth * m->top[p];
    m->holds_pieces = true;
    swj_mesh_solve_linear(m);
    anchor_at_trial(s);
    for (struct cell *cell = s->cell; cell < s->cell + s->cell_count; cell++) {
        double retained = m->change[point_of(m, cell)] / (PROBING_RISE * s->depth),
               given = area_at(&cell->shape, given_depth(cell));
        if (retained < LAGGING) s->lag = dmax(s->lag, retained * m->tau);
        if (!solved)
            cell->anchor = (struct pair){given, 0};
        else if (retained < DRAINED || (dry && retained > CLOSED))
            cell->anchor = (struct pair){dmin(cell->anchor.x, given), 0};
    }
}

static swj_status guess_from_mesh(struct steady *s, struct mesh *m) {
    struct profile_search profile = {.mesh = m};
    TRY(swj_mesh_lay_out(m, s->network));
    swj_mesh_read_set_up(m);
    swj_mesh_read_water(m);
    swj_status status = swj_find_profile(&profile, &m->heap);
    if (status != SWJ_OK && status != SWJ_ERR_CONVERGENCE) return status;
    for (struct switched *pump = s->pump; pump < s->pump + s->pump_count; pump++)
        pump->running = pump->structure->held_share > 0, pump->structure->throttled = false;
    s->depth = dmax(profile.depth, NO_DEPTH);
    adopt_profile(s, m);
    for (const struct mesh_piece *p = m->piece; p < m->piece + m->piece_count; p++)
        for (size_t k = 0; k < 2; k++) p->piece->guessed[k] = m->depth[p->point[k]];
    swj_gather_sides(s->network, true);
    anchor_pools(s, m, status == SWJ_OK);
    for (size_t i = 0; i < s->network->canal_count; i++)
        swj_steady_add_supercritical(s, s->network->canals[i]);
    if (status == SWJ_OK) swj_steady_find_depth_scale(s);
    return SWJ_OK;
}

swj_status swj_steady_guess(struct steady *s) {
    struct mesh *m = NULL;
    TRY(swj_mesh_reserve(&m, swj_mesh_size_of(s->network)));
    swj_status status = guess_from_mesh(s, m);
    swj_mesh_free(m);
    return status;
}
