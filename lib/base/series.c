#include "base/series.h"

#define SHORTEST_PERIOD_OF_SERIES 1e-6 /* s */

swj_status swj_series_hold(struct series *series, double constant, struct range range,
                           const char *name) {
    REQUIRE_WITHIN(constant, range, "%s", name);
    free(series->times);
    *series = (struct series){constant, 0, NULL, 0};
    return SWJ_OK;
}

swj_status swj_series_set(struct series *series, const double *times, const double *values,
                          size_t count, struct range range) {
    REQUIRE(times && values, "%s is NULL", times ? "values" : "times");
    REQUIRE(count >= 1 && count <= MAX_CELLS && count <= SIZE_MAX / (2 * sizeof *times),
            "count = %zu is not within [1, %u]", count, MAX_CELLS);
    for (size_t i = 0; i < count; i++) {
        REQUIRE_WITHIN(times[i], TIME_RANGE, "times[%zu]", i);
        REQUIRE_WITHIN(values[i], range, "values[%zu]", i);
        REQUIRE(i == 0 || times[i] >= times[i - 1], "times[%zu] = %.15g does not come after %.15g",
                i, times[i], times[i - 1]);
        REQUIRE(i < 2 || times[i] > times[i - 2],
                "times[%zu] = %.15g is the third point at that time, and a step has two", i,
                times[i]);
    }
    double *points = calloc(2 * count, sizeof *points);
    if (!points) return FAIL(SWJ_ERR_MEMORY, "no memory for a series of %zu points", count);
    memcpy(points, times, count * sizeof *points);
    memcpy(points + count, values, count * sizeof *points);
    free(series->times);
    *series = (struct series){0, count, points, 0};
    return SWJ_OK;
}

/* The round-off in the time that a series spans: in doubles, 0.4 - 0.1 is more than 0.3. */
static double round_off_in(const struct series *series) {
    return 2 * DBL_EPSILON * (fabs(series->times[0]) + fabs(series->times[series->count - 1]));
}

swj_status swj_series_repeat(struct series *series, double period) {
    REQUIRE(series->count > 0, "there is no series to repeat");
    double span = series->times[series->count - 1] - series->times[0] - round_off_in(series);
    if (!within(period, (struct range){0, 0}))
        REQUIRE_WITHIN(period,
                       ((struct range){dmax(span, SHORTEST_PERIOD_OF_SERIES), 2 * MAX_TIME}),
                       "period, which must cover the series,");
    series->period = period + 0.0;
    return SWJ_OK;
}

swj_status swj_series_get(const struct series *series, double *times, double *values,
                          size_t count) {
    REQUIRE(times && values, "%s is NULL", times ? "values" : "times");
    REQUIRE(count == series->count, "count = %zu, but the series has %zu points", count,
            series->count);
    for (size_t i = 0; i < count; i++) {
        times[i] = series->times[i];
        values[i] = series->times[count + i];
    }
    return SWJ_OK;
}

/* The cycle of a series that holds at a time. One that does not repeat has a single, endless cycle.
 */
struct cycle {
    double shift; /* of its points */
    double end;   /* the first point of the next cycle */
    double last;  /* points from this time on, before the shift, lie on that one */
};

static struct cycle cycle_at(const struct series *series, double time) {
    double first = series->times[0], period = series->period;
    if (period == 0) return (struct cycle){0, INFINITY, INFINITY};
    double count = floor((time - first) / period);
    count += (first + (count + 1) * period <= time) - (first + count * period > time);
    return (struct cycle){count * period, first + (count + 1) * period,
                          first + period - 2 * round_off_in(series)};
}

INLINE double point_time(const struct series *series, struct cycle cycle, size_t i) {
    double time = series->times[i];
    if (series->period == 0) return time;
    return i > 0 && time >= cycle.last ? cycle.end : dmin(time + cycle.shift, cycle.end);
}

INLINE size_t first_point_after(const struct series *series, struct cycle cycle, double time) {
    size_t low = 0, high = series->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (point_time(series, cycle, middle) > time)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

struct segment swj_series_segment(const struct series *series, double time) {
    const double *values = series->times + series->count;
    struct cycle cycle = cycle_at(series, time);
    size_t i = first_point_after(series, cycle, time);
    if (i == 0) return (struct segment){values[0], values[0], point_time(series, cycle, 0), 0};
    struct segment line = {values[i - 1], values[0], cycle.end, 0};
    if (i < series->count) line.end_value = values[i], line.end = point_time(series, cycle, i);
    /* Past the last point; or the clock is too coarse to tell the cycles apart. */
    if (line.end == INFINITY || line.end <= time)
        return (struct segment){line.value, line.value, INFINITY, 0};
    double start = point_time(series, cycle, i - 1);
    line.value = segment_at(line, start, time), line.duration = line.end - start;
    return line;
}

static double series_integral(const struct series *series, double from, double to) {
    double integral = 0;
    while (from < to) {
        struct segment segment = swj_series_segment(series, from);
        double end = dmin(segment.end, to);
        integral += (end - from) * 0.5 * (segment.value + segment_at(segment, from, end));
        from = end;
    }
    return integral;
}

double swj_series_mean(const struct series *series, double time, double span) {
    struct segment segment = swj_series_segment(series, time);
    if (time + span <= segment.end)
        return 0.5 * (segment.value + segment_at(segment, time, time + span));
    double period = series->period, cycles = period > 0 ? floor(span / period) : 0,
           first = series->times[0];
    double whole = cycles > 0 ? cycles * series_integral(series, first, first + period) : 0;
    return (whole + series_integral(series, time + cycles * period, time + span)) / span;
}

/* A step's end is its start plus its length only to a rounding, so a point that near counts as the
 * end. */
static double value_before(const struct series *series, double time, double span) {
    double end = time + span, near = dmax(end - 4 * DBL_EPSILON * (fabs(time) + span), time);
    return segment_at(swj_series_segment(series, near), near, end);
}

double swj_series_in_stage(const struct series *series, struct time_span when) {
    double last = value_before(series, when.time, when.dt);
    if (when.reading == LAST_STAGE) return last;
    return last + (swj_series_mean(series, when.time, when.dt) - last) / (1 - STAGE_SHARE);
}

/* One run passes at most so many points, which bounds its cost. */
enum { MOST_POINTS_PASSED = 4096 };

/* Bristol's swinging door: each point narrows the range of slopes that the line may have. */
struct straight_run swj_series_straight(const struct series *series, double time, double end,
                                        double absolute, double relative) {
    struct segment segment = series_segment(series, time);
    double start = segment.value, at = time, low = -VAST * VAST, high = VAST * VAST;
    for (int passed = 0; segment.end < end; passed++) {
        double before = segment.end_value, allowed = absolute + relative * fabs(before);
        at = segment.end, segment = series_segment(series, at);
        double span = dmax(at - time, NEGLIGIBLE), rise = segment.value - start;
        low = dmax(low, (dmax(before - start, rise) - allowed) / span);
        high = dmin(high, (dmin(before - start, rise) + allowed) / span);
        if (rise < low * span || rise > high * span || passed == MOST_POINTS_PASSED)
            return (struct straight_run){at, at};
        /* The series may leave that range on its way to the next point. */
        double next = dmin(segment.end, end), length = next - at;
        double reached = segment_at(segment, at, next) - start;
        double edge = clamp(reached / (span + length), low, high);
        if (edge == reached / (span + length)) continue;
        double inside = fabs(edge * span - rise), outside = fabs(reached - edge * (span + length));
        return (struct straight_run){at + length * (inside / (inside + outside + TINY)), at};
    }
    return (struct straight_run){end, at};
}
