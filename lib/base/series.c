#include "base/series.h"

void swj_series_hold(struct series *series, double constant) {
    free(series->times);
    *series = (struct series){constant, 0, NULL};
}

swj_status swj_series_set(struct series *series, const double *times, const double *values,
                          size_t count, struct range range) {
    REQUIRE(count >= 1 && count <= MAX_CELLS && count <= SIZE_MAX / (2 * sizeof *times),
            "count = %zu is not within [1, %u]", count, MAX_CELLS);
    for (size_t i = 0; i < count; i++) {
        REQUIRE_WITHIN(times[i], TIME_RANGE, "times[%zu]", i);
        REQUIRE_WITHIN(values[i], range, "values[%zu]", i);
        REQUIRE(i == 0 || times[i] > times[i - 1], "times[%zu] = %.15g does not come after %.15g",
                i, times[i], times[i - 1]);
    }
    double *points = calloc(2 * count, sizeof *points);
    if (!points) return FAIL(SWJ_ERR_MEMORY, "no memory for a series of %zu points", count);
    memcpy(points, times, count * sizeof *points);
    memcpy(points + count, values, count * sizeof *points);
    free(series->times);
    *series = (struct series){0, count, points};
    return SWJ_OK;
}

swj_status swj_series_get(const struct series *series, double *times, double *values,
                          size_t count) {
    REQUIRE(count == series->count, "count = %zu, but the series has %zu points", count,
            series->count);
    for (size_t i = 0; i < count; i++) {
        times[i] = series->times[i];
        values[i] = series->times[count + i];
    }
    return SWJ_OK;
}

static size_t first_point_after(const struct series *series, double time) {
    size_t low = 0, high = series->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (series->times[middle] > time)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

double swj_series_interpolate(const struct series *series, double time) {
    const double *times = series->times, *values = times + series->count;
    size_t i = first_point_after(series, time);
    if (i == 0) return values[0];
    if (i == series->count) return values[i - 1];
    double share = (time - times[i - 1]) / (times[i] - times[i - 1]);
    return values[i - 1] + share * (values[i] - values[i - 1]);
}

double swj_series_next_time(const struct series *series, double time) {
    size_t i = first_point_after(series, time);
    return i < series->count ? series->times[i] : INFINITY;
}
