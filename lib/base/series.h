/* A value that is constant, or follows a piecewise linear time series. */
#ifndef SWJ_SERIES_H
#define SWJ_SERIES_H

#include "base/error.h"

struct series {
    double constant; /* the value, if count is 0 */
    size_t count;
    double *times; /* count times, then count values */
};

/* Both replace what the series held. */
void swj_series_hold(struct series *series, double constant);
swj_status swj_series_set(struct series *series, const double *times, const double *values,
                          size_t count, struct range range);

swj_status swj_series_get(const struct series *series, double *times, double *values, size_t count);
double swj_series_interpolate(const struct series *series, double time);
/* The first point after time; INFINITY if there is none. */
double swj_series_next_time(const struct series *series, double time);

INLINE double series_at(const struct series *series, double time) {
    return series->count ? swj_series_interpolate(series, time) : series->constant;
}

#endif
