/* What the public functions of networks and canals share. struct swj_network is in time/step.h. */
#ifndef SWJ_NETWORK_NETWORK_H
#define SWJ_NETWORK_NETWORK_H

#include "implicit/implicit.h"

/* The argument checks of the public functions, whose messages name the canal. */
#define REQUIRE_END(canal, end)                                                                    \
    REQUIRE(is_end(end), "canal %zu: end = %d is no swj_end", (canal)->index, (int)(end))

#define REQUIRE_CELL_COUNT(canal, count)                                                           \
    REQUIRE((count) == (canal)->cells, "canal %zu: count = %zu, but it has %zu cells",             \
            (canal)->index, count, (canal)->cells)

#define REQUIRE_SUBREACH_COUNT(canal, count)                                                       \
    REQUIRE((count) > 0 && (count) == (canal)->station_count - 1 && (canal)->station_count,        \
            "canal %zu: count = %zu, but subreaches lie between sections, of which it has %zu",    \
            (canal)->index, count, (canal)->station_count)

#define REQUIRE_STRUCTURE(canal, number)                                                           \
    REQUIRE((number) < (canal)->structure_count,                                                   \
            "canal %zu: structure index = %zu, but it has %zu", (canal)->index, number,            \
            (canal)->structure_count)

#define REQUIRE_JUNCTION(network, index)                                                           \
    REQUIRE((index) < (network)->junction_count, "junction index = %zu, but the network has %zu",  \
            index, (network)->junction_count)

INLINE swj_status in_canal(const swj_canal *canal, swj_status status) {
    if (status != SWJ_OK) swj_locate_error("canal %zu: ", canal->index);
    return status;
}

/* The conditions are the first member of their network. */
INLINE swj_network *network_of(const swj_canal *canal) { return (void *)canal->conditions; }

INLINE swj_status network_changed(swj_network *network) {
    network->conditions.limits_valid = false;
    return SWJ_OK;
}

/* network.c. Returns a list of pointers with room for one more than count, or NULL. */
void *swj_list_grow(void *list, size_t count);

/* Gives the workspace room for so much more. */
swj_status swj_network_make_room(swj_network *network, struct mesh_size more);
/* A new canal gets room in the network, which changes nothing, and is then listed or freed. */
swj_status swj_network_draft_canal(swj_network *network, swj_canal *canal);
void swj_network_list_canal(swj_network *network, swj_canal *canal);
/* Does all that for a canal that has been built with this status, and names it in an error. */
swj_status swj_network_take_canal(swj_network *network, swj_canal *canal, swj_status status,
                                  swj_canal **out);

/* canal_setters.c */
swj_status swj_check_positions(const double *position, size_t count, size_t fewest);

/* structure_setters.c. A draft starts as zeros, or with its barrel. It is put into room that has
 * been reserved, which cannot fail, and gives its index. */
swj_status swj_draft_structure(const swj_structure *given, unsigned end, struct structure *draft);
swj_status swj_reserve_structure(swj_canal *canal);
size_t swj_put_structure(swj_canal *canal, const struct structure *draft);
/* Gives a structure its place in the bank. It keeps its `side` even if that fails. */
swj_status swj_place_in_bank(swj_canal *canal, struct structure *s, const swj_side *side);

/* canal_getters.c. The present water at the face of an end; the discharge is along the axis. */
struct end_water {
    double h, discharge;
};
struct end_water swj_end_water(const swj_canal *canal, swj_end end);

/* junctions.c. A draft waits in the list, behind the network's junctions and the earlier drafts,
 * and changes nothing. Drafts are then attached in their order, or freed. */
swj_status swj_network_draft_junction(swj_network *network, size_t earlier, swj_model model,
                                      const swj_port *ports, size_t count);
void swj_network_attach_junction(swj_network *network);

/* boundaries.c */
swj_status swj_check_free_end(const swj_canal *canal, swj_end end);
swj_status swj_check_halo(const swj_halo *halo);

/* series.c. One handle serves the series of lateral inflows, boundaries, structures and junctions.
 */
struct series_handle {
    struct series *series;
    struct range range;
    const char *name;          /* of its value, in messages */
    swj_canal *canal;          /* that owns it, or one at its junction */
    struct junction *junction; /* that owns it, or NULL */
    size_t structure;          /* that owns it, counted from 1; or 0 */
};

struct series_handle swj_lateral_series(swj_canal *canal);
struct series_handle swj_boundary_series(swj_canal *canal, swj_end end, swj_boundary kind);
struct series_handle swj_setting_series(swj_canal *canal, size_t index);
struct series_handle swj_junction_series(struct junction *junction);
swj_status swj_set_constant(struct series_handle handle, double value);
swj_status swj_set_points(struct series_handle handle, const double *times, const double *values,
                          size_t count);
swj_status swj_set_period(struct series_handle handle, double period);

#endif
