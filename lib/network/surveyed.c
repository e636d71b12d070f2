/* Canals whose cells lie at their sections, and basins. */
#include "network/network.h"

/* The number of equal parts into which the gap after a section is cut. */
static double parts_of_gap(const double *position, size_t i, double max_spacing) {
    double gap = position[i + 1] - position[i];
    return gap > max_spacing ? ceil((1 - ROUND_OFF) * gap / max_spacing) : 1;
}

/* The width that swj_canal_info reports: that of the first section, at its top. */
static double nominal_width(const swj_section *section) {
    return clamp(section->row[section->rows - 1].top, WIDTH_RANGE.low, WIDTH_RANGE.high);
}

static swj_status put_centres(swj_canal *canal, const double *position, size_t count,
                              double max_spacing) {
    double *centre = calloc(canal->cells, sizeof *centre);
    if (!centre) return FAIL(SWJ_ERR_MEMORY, "no memory for a canal of %zu cells", canal->cells);
    centre[0] = 0.5 * canal->length;
    for (size_t i = 0, cell = 0; i + 1 < count; i++) {
        size_t parts = (size_t)parts_of_gap(position, i, max_spacing);
        for (size_t k = i == 0; k < parts; k++)
            centre[cell++] =
                position[i] + (position[i + 1] - position[i]) * ((double)k / (double)parts);
    }
    return swj_canal_take_centres(canal, centre);
}

/* The positions count from the first. The elevations get room behind them. */
static swj_status build_surveyed(swj_network *network, double *position,
                                 const swj_section *const *sections, size_t count,
                                 double max_spacing, swj_canal **out) {
    double cells = -1, *bed = position + count;
    TRY(swj_check_positions(position, count, 2));
    for (size_t i = 0; i + 1 < count; i++) cells += parts_of_gap(position, i, max_spacing);
    REQUIRE(cells <= MAX_CELLS, "max_spacing = %g makes more than %u cells", max_spacing,
            MAX_CELLS);
    TRY(swj_canal_new(&network->conditions, position[count - 1], nominal_width(*sections),
                      (size_t)dmax(cells, 1), out));
    TRY(put_centres(*out, position, count, max_spacing));
    struct station *stations = NULL;
    TRY(swj_stations_new(*out, position, sections, count, &stations));
    swj_stations_adopt(*out, stations, count);
    for (size_t i = 0; i < count; i++) bed[i] = sections[i]->bed;
    return swj_canal_set_bed_line(*out, position, bed, count);
}

static swj_status new_surveyed(swj_network *network, const double *position,
                               const swj_section *const *sections, size_t count, double max_spacing,
                               swj_canal **out) {
    TRY(swj_check_positions(position, count, 2));
    for (size_t i = 0; i < count; i++) REQUIRE(sections[i] != NULL, "sections[%zu] is NULL", i);
    REQUIRE_WITHIN(max_spacing, ((struct range){CELL_LENGTH_RANGE.low, INFINITY}), "max_spacing");
    double *own = calloc(count, 2 * sizeof *own);
    if (!own) return FAIL(SWJ_ERR_MEMORY, "no memory for %zu sections", count);
    for (size_t i = 0; i < count; i++) own[i] = position[i] - position[0];
    swj_status status = build_surveyed(network, own, sections, count, max_spacing, out);
    free(own);
    return status;
}

swj_status swj_network_add_surveyed_canal(swj_network *network, const double *position,
                                          const swj_section *const *sections, size_t count,
                                          double max_spacing, swj_canal **out) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(position);
    REQUIRE_POINTER(sections);
    REQUIRE_POINTER(out);
    swj_canal *canal = NULL;
    swj_status status = new_surveyed(network, position, sections, count, max_spacing, &canal);
    return swj_network_take_canal(network, canal, status, out);
}

/* At its largest it is a square. */
static swj_status new_basin(swj_network *network, const double *level, const double *area,
                            size_t count, swj_canal **out) {
    const struct range areas = {CELL_LENGTH_RANGE.low * CELL_LENGTH_RANGE.low,
                                CELL_LENGTH_RANGE.high * CELL_LENGTH_RANGE.high};
    REQUIRE(count > 0, "count = 0, but a basin needs an area");
    REQUIRE_WITHIN(area[count - 1], areas, "the last area");
    double length = sqrt(area[count - 1]), start = 0;
    swj_section *section = NULL;
    struct station *stations = NULL;
    TRY(swj_section_of_table(level, area, count, "area", 1 / length, &section));
    swj_status status = swj_canal_new(&network->conditions, length, length, 1, out);
    if (status == SWJ_OK)
        status = swj_stations_new(*out, &start, (const swj_section *const *)&section, 1, &stations);
    swj_section_destroy(section);
    TRY(status);
    swj_stations_adopt(*out, stations, 1);
    for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++)
        TRY(swj_canal_set_boundary(*out, end, SWJ_WALL, 0));
    return swj_canal_set_bed_line(*out, &start, &stations->section->bed, 1);
}

swj_status swj_network_add_basin(swj_network *network, const double *level, const double *area,
                                 size_t count, swj_canal **out) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(level);
    REQUIRE_POINTER(area);
    REQUIRE_POINTER(out);
    swj_canal *canal = NULL;
    swj_status status = new_basin(network, level, area, count, &canal);
    return swj_network_take_canal(network, canal, status, out);
}
