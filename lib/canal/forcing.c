/* Setting what acts on a canal: friction, boundaries, halos and lateral inflow. */
#include "canal/ends.h"

#define SLOPE_RANGE ((struct range){1e-12, 1e3})

static swj_status forcing_changed(swj_canal *canal) {
    canal->conditions->planned = false;
    return SWJ_OK;
}

swj_status swj_canal_set_friction(swj_canal *canal, swj_friction law, double coefficient) {
    REQUIRE_POINTER(canal);
    REQUIRE((unsigned)law <= SWJ_DARCY_WEISBACH, "canal %zu: law = %d is no swj_friction",
            canal->index, (int)law);
    double c = law == SWJ_NO_FRICTION ? 0 : coefficient;
    struct range range = law == SWJ_CHEZY ? (struct range){1e-6, 1e12} : (struct range){0, 1e6};
    REQUIRE_WITHIN(c, range, "canal %zu: friction coefficient", canal->index);
    double friction = law == SWJ_MANNING ? c * c : law == SWJ_CHEZY ? 1 / (c * c) : c / 8;
    canal->law = law;
    canal->coefficient = c;
    canal->friction = friction > 1e-40 ? friction : 0;
    return forcing_changed(canal);
}

static swj_status check_free_end(const swj_canal *canal, swj_end end) {
    REQUIRE_END(canal, end);
    REQUIRE(!canal->end[end].joined, "canal %zu: the %s end is joined at junction %zu",
            canal->index, end_name(end), canal->end[end].junction);
    return SWJ_OK;
}

static bool has_value(swj_boundary kind) {
    return kind == SWJ_INFLOW || kind == SWJ_STAGE || kind == SWJ_NORMAL_DEPTH;
}

static struct range range_of(swj_boundary kind) {
    return kind == SWJ_INFLOW ? DISCHARGE_RANGE : kind == SWJ_STAGE ? ELEVATION_RANGE : SLOPE_RANGE;
}

static swj_status set_kind(swj_canal *canal, swj_end end, swj_boundary kind) {
    struct canal_end *e = &canal->end[end];
    e->kind = kind;
    if (kind != SWJ_INFLOW) e->inflow_depth = 0;
    memset(&canal->beyond[end], 0, sizeof canal->beyond[end]);
    swj_end_refresh(canal, end);
    return forcing_changed(canal);
}

swj_status swj_canal_set_boundary(swj_canal *canal, swj_end end, swj_boundary kind, double value) {
    REQUIRE_POINTER(canal);
    TRY(check_free_end(canal, end));
    REQUIRE(kind != SWJ_COUPLED, "canal %zu: kind = %d (SWJ_COUPLED) is set by swj_canal_set_halo",
            canal->index, (int)kind);
    REQUIRE((unsigned)kind < SWJ_COUPLED, "canal %zu: kind = %d is no swj_boundary", canal->index,
            (int)kind);
    if (has_value(kind))
        REQUIRE_WITHIN(value, range_of(kind), "canal %zu: %s boundary value", canal->index,
                       end_name(end));
    swj_series_hold(&canal->end[end].value, has_value(kind) ? value : 0);
    return set_kind(canal, end, kind);
}

swj_status swj_canal_set_boundary_series(swj_canal *canal, swj_end end, swj_boundary kind,
                                         const double *times, const double *values, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(times);
    REQUIRE_POINTER(values);
    TRY(check_free_end(canal, end));
    REQUIRE(has_value(kind), "canal %zu: kind = %d is no boundary with a value", canal->index,
            (int)kind);
    struct series *series = &canal->end[end].value;
    TRY(in_canal(canal, swj_series_set(series, times, values, count, range_of(kind))));
    return set_kind(canal, end, kind);
}

swj_status swj_canal_set_inflow_depth(swj_canal *canal, swj_end end, double depth) {
    REQUIRE_POINTER(canal);
    TRY(check_free_end(canal, end));
    if (!within(depth, (struct range){0, 0}))
        REQUIRE_WITHIN(depth, ((struct range){1e-9, MAX_DEPTH}), "canal %zu: inflow depth",
                       canal->index);
    REQUIRE(canal->end[end].kind == SWJ_INFLOW,
            "canal %zu: make the %s end SWJ_INFLOW before giving it the depth %g", canal->index,
            end_name(end), depth);
    canal->end[end].inflow_depth = depth;
    return forcing_changed(canal);
}

swj_status swj_canal_set_lateral_inflow(swj_canal *canal, double rate) {
    REQUIRE_POINTER(canal);
    REQUIRE_WITHIN(rate, DISCHARGE_RANGE, "canal %zu: lateral inflow rate", canal->index);
    swj_series_hold(&canal->lateral, rate);
    return forcing_changed(canal);
}

swj_status swj_canal_set_lateral_series(swj_canal *canal, const double *times, const double *values,
                                        size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(times);
    REQUIRE_POINTER(values);
    TRY(in_canal(canal, swj_series_set(&canal->lateral, times, values, count, DISCHARGE_RANGE)));
    return forcing_changed(canal);
}

static swj_status check_room_for_halo(const swj_canal *canal) {
    REQUIRE(canal->cells >= 2, "canal %zu has 1 cell, and a halo needs 2", canal->index);
    return SWJ_OK;
}

swj_status swj_canal_get_halo(const swj_canal *canal, swj_end end, swj_halo *out) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(out);
    REQUIRE_END(canal, end);
    TRY(check_room_for_halo(canal));
    for (size_t k = 0; k < 2; k++) {
        size_t i = cell_from(canal, end, k);
        out->h[k] = canal->h[canal->conditions->now][i];
        out->v[k] = canal->u[canal->conditions->now][i];
        out->bed[k] = canal->bed[i];
    }
    return SWJ_OK;
}

swj_status swj_halo_check(const swj_halo *halo) {
    for (size_t k = 0; k < 2; k++) {
        REQUIRE_WITHIN(halo->h[k], DEPTH_RANGE, "halo depth h[%zu]", k);
        REQUIRE_WITHIN(halo->v[k], VELOCITY_RANGE, "halo velocity v[%zu]", k);
        REQUIRE_WITHIN(halo->bed[k], ELEVATION_RANGE, "halo bed[%zu]", k);
    }
    return SWJ_OK;
}

swj_status swj_canal_set_halo(swj_canal *canal, swj_end end, const swj_halo *halo) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(halo);
    TRY(check_free_end(canal, end));
    TRY(check_room_for_halo(canal));
    TRY(in_canal(canal, swj_halo_check(halo)));
    swj_series_hold(&canal->end[end].value, 0);
    TRY(set_kind(canal, end, SWJ_COUPLED));
    canal->beyond[end] = *halo;
    return SWJ_OK;
}
