/* Reading a network's settings and its budget. */
#include "network/network.h"

double swj_network_time(const swj_network *network) {
    if (network) return network->conditions.time;
    return FAIL(NAN, "%s: network is NULL", __func__);
}

double swj_network_volume(const swj_network *network) {
    if (!network) return FAIL(NAN, "%s: network is NULL", __func__);
    struct sum volume = {0, 0};
    for (size_t i = 0; i < network->canal_count; i++)
        sum_add(&volume, swj_canal_volume(network->canals[i]));
    return sum_total(volume);
}

swj_canal *swj_network_canal(swj_network *network, size_t index) {
    if (!network) return FAIL(NULL, "%s: network is NULL", __func__);
    return index < network->canal_count ? network->canals[index] : NULL;
}

swj_status swj_network_get_info(const swj_network *network, swj_network_info *out) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(out);
    *out = (swj_network_info){.canals = network->canal_count,
                              .junctions = network->junction_count,
                              .gravity = network->conditions.g,
                              .cfl = network->cfl,
                              .order = network->conditions.order,
                              .strict = network->strict,
                              .steps = network->steps};
    return SWJ_OK;
}

swj_status swj_network_get_options(const swj_network *network, int *local_steps, int *peaks) {
    REQUIRE_POINTER(network);
    if (local_steps) *local_steps = network->conditions.local_steps;
    if (peaks) *peaks = network->tracks_peaks;
    return SWJ_OK;
}

swj_status swj_network_get_scheme_info(const swj_network *network, swj_scheme_info *out) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(out);
    *out = (swj_scheme_info){.scheme = network->conditions.implicit ? SWJ_IMPLICIT : SWJ_EXPLICIT,
                             .tolerance = swj_network_tolerance(network),
                             .steps = network->steps,
                             .iterations = network->control.iterations,
                             .rejections = network->control.rejections};
    return SWJ_OK;
}

swj_status swj_network_get_simd(const swj_network *network, swj_simd *out) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(out);
    *out = network->conditions.simd;
    return SWJ_OK;
}

swj_status swj_network_get_budget(const swj_network *network, swj_budget *out) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(out);
    struct sum in = network->past_inflow, left = network->past_outflow;
    struct sum placed = {0, 0}, gained = {0, 0}, lost = {0, 0};
    for (size_t i = 0; i < network->canal_count; i++) {
        const swj_canal *canal = network->canals[i];
        sum_add(&placed, sum_total(canal->state.placed));
        sum_add(&gained, sum_total(canal->state.lateral_inflow));
        sum_add(&lost, sum_total(canal->state.lateral_outflow));
        for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
            if (canal->end[end].junction) continue;
            sum_add(&in, sum_total(canal->state.end[end].inflow));
            sum_add(&left, sum_total(canal->state.end[end].outflow));
        }
    }
    for (size_t i = 0; i < network->junction_count; i++) {
        sum_add(&gained, sum_total(network->junctions[i]->state.inflow));
        sum_add(&lost, sum_total(network->junctions[i]->state.outflow));
    }
    EACH_SIDE_OF(network, canal, s)
    if (!s->side->given.into) sum_add(&lost, sum_total(s->state.volume));
    *out = (swj_budget){.stored = swj_network_volume(network),
                        .placed = sum_total(placed),
                        .inflow = sum_total(in),
                        .outflow = sum_total(left),
                        .lateral_inflow = sum_total(gained),
                        .lateral_outflow = sum_total(lost)};
    return SWJ_OK;
}
