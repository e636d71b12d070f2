/* Reading back a canal's set-up and budget. */
#include "canal/ends.h"

swj_status swj_canal_get_info(const swj_canal *canal, swj_canal_info *out) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(out);
    *out = (swj_canal_info){.index = canal->index,
                            .cells = canal->cells,
                            .length = canal->length,
                            .width = canal->width,
                            .friction = canal->law,
                            .coefficient = canal->coefficient,
                            .lateral_inflow = series_at(&canal->lateral, canal->conditions->time),
                            .series_count = canal->lateral.count};
    return SWJ_OK;
}

swj_status swj_canal_get_end_info(const swj_canal *canal, swj_end end, swj_end_info *out) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(out);
    REQUIRE_END(canal, end);
    const struct canal_end *e = &canal->end[end];
    *out = (swj_end_info){.joined = e->joined,
                          .junction = e->junction,
                          .kind = e->kind,
                          .value = series_at(&e->value, canal->conditions->time),
                          .series_count = e->value.count,
                          .inflow_depth = e->inflow_depth,
                          .bed = swj_end_bed(canal, end),
                          .discharge = e->discharge,
                          .inflow = sum_total(e->inflow),
                          .outflow = sum_total(e->outflow)};
    return SWJ_OK;
}

swj_status swj_canal_get_boundary_series(const swj_canal *canal, swj_end end, double *times,
                                         double *values, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(times);
    REQUIRE_POINTER(values);
    REQUIRE_END(canal, end);
    return in_canal(canal, swj_series_get(&canal->end[end].value, times, values, count));
}

swj_status swj_canal_get_lateral_series(const swj_canal *canal, double *times, double *values,
                                        size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(times);
    REQUIRE_POINTER(values);
    return in_canal(canal, swj_series_get(&canal->lateral, times, values, count));
}

swj_status swj_canal_get_budget(const swj_canal *canal, swj_budget *out) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(out);
    const struct canal_end *up = &canal->end[SWJ_UPSTREAM], *down = &canal->end[SWJ_DOWNSTREAM];
    *out = (swj_budget){.stored = swj_canal_volume(canal),
                        .placed = sum_total(canal->placed),
                        .inflow = sum_total(up->inflow) + sum_total(down->inflow),
                        .outflow = sum_total(up->outflow) + sum_total(down->outflow),
                        .lateral_inflow = sum_total(canal->lateral_inflow),
                        .lateral_outflow = sum_total(canal->lateral_outflow)};
    return SWJ_OK;
}
