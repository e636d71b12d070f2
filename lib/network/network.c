/* A network's life, its settings, and its list of canals. */
#include "network/network.h"

#include "base/cpu.h"
#include "node/snapshot.h"

#define COURANT_RANGE ((struct range){1e-4, 1})
#define TOLERANCE_RANGE ((struct range){1e-9, MAX_DEPTH})
#define DEFAULT_COURANT 0.9

swj_status swj_network_create(swj_network **out) {
    REQUIRE_POINTER(out);
    swj_network *network = calloc(1, sizeof *network);
    if (!network) return FAIL(SWJ_ERR_MEMORY, "no memory for a network");
    network->conditions = (struct conditions){.g = STANDARD_GRAVITY,
                                              .per_g = 1 / STANDARD_GRAVITY,
                                              .order = 1,
                                              .simd = swj_widest_simd()};
    network->cfl = DEFAULT_COURANT, network->control.canal = SIZE_MAX;
    *out = network;
    return SWJ_OK;
}

void swj_network_destroy(swj_network *network) {
    if (!network) return;
    for (size_t i = 0; i < network->canal_count; i++) {
        swj_canal *canal = network->canals[i];
        for (size_t k = 0; k < canal->structure_count; k++)
            swj_free_structure(&canal->structures[k]);
        free(canal->structures);
        swj_canal_free(canal);
    }
    for (size_t i = 0; i < network->junction_count; i++) swj_free_junction(network->junctions[i]);
    swj_pool_free(&network->conditions.pool);
    free(network->canals);
    free(network->junctions);
    free(network->local);
    swj_mesh_free(network->mesh);
    free(network);
}

/* A list's room is the next power of two, so it is full when its count is one. */
void *swj_list_grow(void *list, size_t count) {
    return count & (count - 1) ? list : realloc(list, (count ? 2 * count : 1) * sizeof(void *));
}

/* This room is workspace, so it is never copied. It grows by a quarter at least. */
static swj_status reserve_local_steps(swj_network *network, size_t canals) {
    if (network->local && canals <= network->local_room) return SWJ_OK;
    if (network->local) canals += canals / 4;
    struct local_canal *local = calloc(canals + 1, sizeof *local + 2 * sizeof(swj_canal *));
    if (!local) return FAIL(SWJ_ERR_MEMORY, "no memory for local steps");
    free(network->local);
    network->local = local, network->local_room = canals, network->order = (void *)(local + canals);
    return SWJ_OK;
}

/* Gives a canal the room that the network's options need, and frees what they do not. */
static swj_status fit_options(const swj_network *network, swj_canal *canal) {
    struct canal_state *state = &canal->state;
    const struct conditions *options = &network->conditions;
    if (!network->tracks_peaks) free(state->peaks), state->peaks = NULL;
    if (!options->local_steps) free(canal->work.snapshot), canal->work.snapshot = NULL;
    if (!options->implicit)
        free(state->staggered), state->staggered = NULL, state->has_faces = false;
    if (network->tracks_peaks && !state->peaks) {
        state->peaks = calloc(canal->cells, PEAK_KINDS * sizeof *state->peaks);
        if (!state->peaks)
            return FAIL(SWJ_ERR_MEMORY, "no memory for the peaks of %zu cells", canal->cells);
        swj_peaks_forget(canal);
    }
    if (options->implicit && !state->staggered) {
        state->staggered = calloc(staggered_size(canal->cells), sizeof *state->staggered);
        if (!state->staggered)
            return FAIL(SWJ_ERR_MEMORY, "no memory for the faces of %zu cells", canal->cells);
    }
    return options->local_steps ? swj_reserve_snapshot(canal, canal->structure_count) : SWJ_OK;
}

/* It also frees what the options do not need. */
swj_status swj_network_make_room(swj_network *network, struct mesh_size more) {
    const struct conditions *options = &network->conditions;
    struct mesh_size size = swj_mesh_size_of(network);
    size.canals += more.canals, size.cells += more.cells, size.pieces += more.pieces,
        size.has_rules |= more.has_rules;
    if (!options->local_steps) free(network->local), network->local = NULL;
    if (!options->implicit) swj_mesh_free(network->mesh), network->mesh = NULL;
    if (options->local_steps) TRY(reserve_local_steps(network, size.canals));
    if (options->implicit) TRY(swj_mesh_reserve(&network->mesh, size));
    network->has_had_rules = size.has_rules;
    return SWJ_OK;
}

swj_status swj_network_draft_canal(swj_network *network, swj_canal *canal) {
    TRY(fit_options(network, canal));
    TRY(swj_network_make_room(network, (struct mesh_size){1, canal->cells, 0, canal->has_rules}));
    swj_canal **canals = swj_list_grow(network->canals, network->canal_count);
    if (!canals) return FAIL(SWJ_ERR_MEMORY, "no memory to list it");
    network->canals = canals;
    return SWJ_OK;
}

void swj_network_list_canal(swj_network *network, swj_canal *canal) {
    canal->index = network->canal_count++;
    canal->offset = network->work;
    network->work += canal->cells + CANAL_WORK;
    network->canals[canal->index] = canal;
    (void)network_changed(network);
}

swj_status swj_network_take_canal(swj_network *network, swj_canal *canal, swj_status status,
                                  swj_canal **out) {
    if (status == SWJ_OK) status = swj_network_draft_canal(network, canal);
    if (status != SWJ_OK) {
        if (canal) swj_canal_free(canal);
        swj_locate_error("new canal %zu: ", network->canal_count);
        return status;
    }
    swj_network_list_canal(network, *out = canal);
    return SWJ_OK;
}

swj_status swj_network_add_canal(swj_network *network, double length, double width, size_t cells,
                                 swj_canal **out) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(out);
    swj_canal *canal = NULL;
    swj_status status = swj_canal_new(&network->conditions, length, width, cells, &canal);
    return swj_network_take_canal(network, canal, status, out);
}

/* Only an option that is turned on can fail, and it is then turned off again. */
static swj_status switch_option(swj_network *network, bool *option, int on) {
    REQUIRE(on == 0 || on == 1, "on = %d is neither 0 nor 1", on);
    if (*option == on) return SWJ_OK;
    *option = on;
    swj_status status = swj_network_make_room(network, (struct mesh_size){0});
    for (size_t i = 0; (status == SWJ_OK || !on) && i < network->canal_count; i++)
        status = fit_options(network, network->canals[i]);
    if (status == SWJ_OK || !on) return SWJ_OK;
    *option = false;
    (void)swj_network_make_room(network, (struct mesh_size){0});
    for (size_t i = 0; i < network->canal_count; i++)
        (void)fit_options(network, network->canals[i]);
    return status;
}

swj_status swj_network_track_peaks(swj_network *network, int on) {
    REQUIRE_POINTER(network);
    TRY(switch_option(network, &network->tracks_peaks, on));
    for (size_t i = 0; on && i < network->canal_count; i++) swj_peaks_forget(network->canals[i]);
    return SWJ_OK;
}

/* Both options decide whether there are seams. */
static swj_status switch_stepping(swj_network *network, bool *option, int on) {
    TRY(switch_option(network, option, on));
    for (size_t i = 0; i < network->canal_count; i++) swj_canal_relink(network->canals[i]);
    return network_changed(network);
}

swj_status swj_network_set_local_steps(swj_network *network, int on) {
    REQUIRE_POINTER(network);
    return switch_stepping(network, &network->conditions.local_steps, on);
}

swj_status swj_network_set_scheme(swj_network *network, swj_scheme scheme) {
    REQUIRE_POINTER(network);
    REQUIRE((unsigned)scheme <= SWJ_IMPLICIT, "scheme = %d is no swj_scheme", (int)scheme);
    TRY(switch_stepping(network, &network->conditions.implicit, scheme == SWJ_IMPLICIT));
    if (scheme == SWJ_EXPLICIT)
        network->control.next_dt = 0, network->control.canal = SIZE_MAX, network->control.cell = 0;
    return SWJ_OK;
}

swj_status swj_network_set_tolerance(swj_network *network, double level) {
    REQUIRE_POINTER(network);
    REQUIRE_WITHIN(level, TOLERANCE_RANGE, "tolerance level");
    network->tolerance = level;
    return SWJ_OK;
}

swj_status swj_network_set_gravity(swj_network *network, double g) {
    REQUIRE_POINTER(network);
    REQUIRE_WITHIN(g, GRAVITY_RANGE, "gravity g");
    network->conditions.g = g;
    network->conditions.per_g = 1 / g;
    for (size_t i = 0; i < network->canal_count; i++) network->canals[i]->state.stale = true;
    return network_changed(network);
}

swj_status swj_network_set_cfl(swj_network *network, double cfl) {
    REQUIRE_POINTER(network);
    REQUIRE_WITHIN(cfl, COURANT_RANGE, "cfl");
    network->cfl = cfl;
    return network_changed(network);
}

swj_status swj_network_set_order(swj_network *network, int order) {
    REQUIRE_POINTER(network);
    REQUIRE(order == 1 || order == 2, "order = %d is neither 1 nor 2", order);
    network->conditions.order = order;
    return network_changed(network);
}

swj_status swj_network_set_strict(swj_network *network, int strict) {
    REQUIRE_POINTER(network);
    REQUIRE(strict == 0 || strict == 1, "strict = %d is neither 0 nor 1", strict);
    network->strict = strict;
    return network_changed(network);
}

swj_status swj_network_set_time(swj_network *network, double time) {
    REQUIRE_POINTER(network);
    REQUIRE_WITHIN(time, TIME_RANGE, "time");
    network->conditions.time = time;
    return network_changed(network);
}

swj_status swj_network_set_progress(swj_network *network, swj_progress *progress, void *context) {
    REQUIRE_POINTER(network);
    network->progress = progress;
    network->progress_context = context;
    return SWJ_OK;
}

swj_status swj_network_set_parallel_for(swj_network *network, swj_parallel_for *parallel_for,
                                        void *context) {
    REQUIRE_POINTER(network);
    network->parallel_for = parallel_for;
    network->parallel_context = context;
    return SWJ_OK;
}

swj_status swj_network_set_simd(swj_network *network, swj_simd simd) {
    REQUIRE_POINTER(network);
    REQUIRE(swj_has_simd(simd), "simd = %d is no swj_simd that this build and this CPU have",
            (int)simd);
    network->conditions.simd = simd;
    return SWJ_OK;
}
