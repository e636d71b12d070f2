/* A value that is constant, or follows a piecewise linear series, which may step and may repeat. */
#ifndef SWJ_BASE_SERIES_H
#define SWJ_BASE_SERIES_H

#include "base/error.h"

struct series {
    double constant; /* the value, if count is 0 */
    size_t count;
    double *times; /* count times, then count values */
    double period; /* 0 if it does not repeat */
};

/* The straight piece of a series that holds at a time, and just after it. */
struct segment {
    double value, end_value;
    double end;      /* the next point; INFINITY if there is none */
    double duration; /* of the whole piece, if it ramps */
};

/* Both replace what the series held. */
swj_status swj_series_hold(struct series *series, double constant, struct range range,
                           const char *name);
swj_status swj_series_set(struct series *series, const double *times, const double *values,
                          size_t count, struct range range);
swj_status swj_series_repeat(struct series *series, double period);

swj_status swj_series_get(const struct series *series, double *times, double *values, size_t count);
struct segment swj_series_segment(const struct series *series, double time);
/* The exact mean from time to time + span. */
double swj_series_mean(const struct series *series, double time, double span);

INLINE struct segment series_segment(const struct series *series, double time) {
    if (series->count) return swj_series_segment(series, time);
    return (struct segment){series->constant, series->constant, INFINITY, 0};
}

INLINE double series_at(const struct series *series, double time) {
    return series_segment(series, time).value;
}

INLINE bool series_is_zero(const struct series *series) {
    return !series->count && series->constant == 0;
}

/* The value at a time between now and the segment's end. */
INLINE double segment_at(struct segment segment, double now, double time) {
    if (segment.value == segment.end_value || time >= segment.end) return segment.end_value;
    return segment.value + (time - now) / (segment.end - now) * (segment.end_value - segment.value);
}

/* The time over which series are read. An explicit step uses their mean, which for dt = 0 is their
 * value. A trial of a ramp may use their extremes instead; no series may then have a point within
 * the time. An implicit step has two stages. The last has the value just before the step's end, and
 * the first has the value that makes up the mean. */
struct time_span {
    double time, dt;
    enum { LOWEST = -1, MEAN, HIGHEST, FIRST_STAGE, LAST_STAGE } reading;
};

INLINE struct time_span step_from(double time, double dt) {
    return (struct time_span){time, dt, MEAN};
}

INLINE bool reads_extreme(struct time_span when) {
    return when.reading == LOWEST || when.reading == HIGHEST;
}

/* The share of an implicit step at which its first stage ends, and the weight of its last stage in
 * the step's mean: 1 - sqrt(1/2). */
#define STAGE_SHARE 0.29289321881345247560

double swj_series_in_stage(const struct series *series, struct time_span when);

INLINE double series_over(const struct series *series, struct time_span when) {
    if (!series->count) return series->constant;
    if (when.reading == MEAN) return swj_series_mean(series, when.time, when.dt);
    if (!reads_extreme(when)) return swj_series_in_stage(series, when);
    double first = series_at(series, when.time), last = series_at(series, when.time + when.dt);
    return when.reading == HIGHEST ? dmax(first, last) : dmin(first, last);
}

/* How far a series can be taken for one straight line. */
struct straight_run {
    double end;    /* from here on a line to the series would miss one of its points */
    double corner; /* the last point up to there, or the start */
};

/* A line may miss a point by `absolute`, plus `relative` times the point's value. */
struct straight_run swj_series_straight(const struct series *series, double time, double end,
                                        double absolute, double relative);

/* What some series do between now and the first of their next points. */
struct forecast {
    double next_point;
    int ramps;            /* how many of them change */
    double shortest_ramp; /* the whole duration of the shortest such segment */
};

INLINE struct forecast constant_forecast(void) { return (struct forecast){INFINITY, 0, INFINITY}; }

INLINE void add_to_forecast(struct forecast *forecast, struct segment segment) {
    forecast->next_point = dmin(forecast->next_point, segment.end);
    if (segment.value == segment.end_value) return;
    forecast->ramps++;
    forecast->shortest_ramp = dmin(forecast->shortest_ramp, segment.duration);
}

#endif
