/* The sections along a canal. */
#include "canal/rows.h"

size_t swj_station_before(const swj_canal *canal, double position) {
    size_t low = 0, high = canal->station_count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(canal->stations[middle].position <= position ? &low : &high) = middle;
    }
    return low;
}

double swj_station_share(const swj_canal *canal, size_t before, double position) {
    const struct station *from = &canal->stations[before], *to = from + 1;
    if (before + 1 == canal->station_count || position <= from->position) return 0;
    return to->section == from->section
               ? 0
               : (position - from->position) / (to->position - from->position);
}

struct shape swj_shape_along(const swj_canal *canal, double position) {
    size_t before = canal->non_prismatic ? swj_station_before(canal, position) : 0;
    double share = canal->non_prismatic ? swj_station_share(canal, before, position) : 0;
    const struct station *from = &canal->stations[before];
    return swj_shape_between(from->section, share > 0 ? from[1].section : NULL, share,
                             canal_power(canal));
}

static bool same_rows(const swj_section *a, const swj_section *b) {
    return a->rows == b->rows &&
           memcmp(a->row, b->row, a->rows * sizeof *a->row) == 0; /* NOLINT: rows have no padding */
}

/* However the two were entered. */
static bool same_table(const swj_section *a, const swj_section *b) {
    if (a == b || (a->rectangle > 0 && a->rectangle == b->rectangle)) return true;
    if ((a->flow || b->flow) && !(a->flow && b->flow && same_rows(flow_table(a), flow_table(b))))
        return false;
    return same_rows(a, b);
}

/* One block holds the stations and, unless they are all one trapezoid, the cells' rows. */
swj_status swj_stations_new(swj_canal *canal, const double *position,
                            const swj_section *const *sections, size_t count,
                            struct station **out) {
    bool tabulated = false;
    for (size_t i = 0; i < count; i++)
        tabulated |= !sections[i]->plain || !same_table(sections[i], sections[0]);
    size_t rows = tabulated ? PLACE_TERMS * row_places(canal->cells) : 0, kept = 0;
    struct station *stations = NULL;
    if (count > 0 && count < SIZE_MAX / 256 && canal->cells < SIZE_MAX / 256)
        stations = calloc(1, count * sizeof *stations + rows * sizeof(double));
    for (; stations && kept < count; kept++) {
        const swj_section *copy = swj_pool_acquire(&canal->conditions->pool, sections[kept]);
        if (!copy) break;
        stations[kept] = (struct station){position[kept], copy, .change = 0};
        if (kept > 0)
            stations[kept].change =
                stations[kept - 1].change + swj_section_contrast(sections[kept - 1], copy);
    }
    if (kept == count) return *out = stations, SWJ_OK;
    swj_stations_free(canal, stations, kept);
    return FAIL(SWJ_ERR_MEMORY, "no memory for %zu sections", count);
}

void swj_stations_free(swj_canal *canal, struct station *stations, size_t count) {
    while (count-- > 0) swj_pool_release(&canal->conditions->pool, stations[count].section);
    free(stations);
}

bool swj_stations_have_rules(const struct station *stations, size_t count) {
    for (const struct station *s = stations; s < stations + count; s++)
        if (s->section->flow || !is_plain_subreach(s->subreach)) return true;
    return false;
}

void swj_stations_adopt(swj_canal *canal, struct station *stations, size_t count) {
    sum_add(&canal->state.placed, -swj_canal_volume(canal));
    swj_stations_free(canal, canal->stations, canal->station_count);
    canal->stations = stations;
    canal->station_count = count;
    canal->state.has_faces = false, canal->has_rules = swj_stations_have_rules(stations, count);
    const struct section_row *first = stations->section->row;
    canal->bottom = first->top, canal->top_slope = first->top_slope;
    canal->perimeter_slope = first->perimeter[0][1];
    canal->non_prismatic = canal->tabulated = false;
    for (size_t i = 0; i < count; i++) {
        canal->non_prismatic |= !same_table(stations[i].section, stations->section);
        canal->tabulated |= canal->non_prismatic || !stations[i].section->plain;
    }
    canal->work.rows = canal->tabulated ? (double *)(void *)(stations + count) : NULL;
    (void)swj_channel_changed(canal);
    sum_add(&canal->state.placed, swj_canal_volume(canal));
}
