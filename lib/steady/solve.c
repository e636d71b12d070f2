/* The steady solve as users call it, and that of the implicit scheme. */
#include "steady/steady.h"

/* Ends the search for the structures, whose pieces keep the flow if one was found. */
static void release_structures(const swj_network *network, bool found) {
    for (size_t i = 0; i < network->canal_count; i++)
        for (size_t k = 0; k < network->canals[i]->structure_count; k++) {
            struct structure *s = &network->canals[i]->structures[k];
            s->held = s->throttled = false;
        }
    EACH_SIDE_OF(network, canal, s)
    EACH_PIECE(p, s)
    p->offset[0] = p->offset[1] = 0, p->discharge = found ? p->pending + 0.0 : p->discharge;
    swj_gather_sides(network, false);
}

/* The canals report the profile's discharges, as they would those of a step. */
static void place_profile(struct mesh *m) {
    swj_note_stage(m, 0);
    swj_show_end_cells(m);
    for (size_t i = 0; i < m->reach_count; i++) {
        swj_canal *canal = m->network->canals[i];
        swj_mesh_write_water(m, i, i + 1);
        swj_canal_place_water(canal, canal->work.next_h, canal->work.next_u);
        canal->state.stepped = canal->state.has_faces = true, canal->state.moved = false;
        canal->state.end[0].discharge = m->q[m->reach[i].first] + 0.0;
        canal->state.end[1].discharge = m->q[m->reach[i].last - 1] + 0.0;
        for (size_t k = 0; k < canal->structure_count; k++) {
            struct structure *s = &canal->structures[k];
            if (s->side) s->pending = swj_side_passage(canal, s, m->when, true);
            s->state.last = s->pending;
            if (s->held) s->state.last.running = s->held_share > 0;
        }
    }
    for (size_t n = 0; n < m->junction_count; n++)
        m->node[n].junction->state.fallbacks += m->node[n].fell_back;
}

static swj_status solve_implicit(swj_network *network) {
    TRY(swj_implicit_prepare(network));
    struct heap heap = {0};
    struct profile_search profile = {.mesh = network->mesh};
    swj_status status = swj_find_profile(&profile, &heap);
    if (status == SWJ_OK && network->strict) status = swj_refuse_fallback(network->mesh);
    if (status == SWJ_OK) place_profile(network->mesh);
    network->mesh->is_steady = network->conditions.limits_valid = false;
    network->mesh->least_froude = 0;
    heap_free(&heap);
    return status;
}

swj_status swj_network_solve_steady(swj_network *network) {
    REQUIRE_POINTER(network);
    if (network->canal_count == 0) return SWJ_OK;
    swj_status status =
        network->conditions.implicit ? solve_implicit(network) : swj_solve_explicit(network);
    release_structures(network, status == SWJ_OK);
    if (status != SWJ_ERR_MEMORY) return status;
    return FAIL(status, "no memory for the steady flow of %zu canals", network->canal_count);
}
