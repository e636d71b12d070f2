/* Tides in the Sacramento-San Joaquin Delta: 535 reaches with surveyed sections, and 97 loops. The
 * data belongs to others and is not part of this project; docs/performance.md names its source. */
#ifndef TESTS_DELTA_H
#define TESTS_DELTA_H

#include "support/flood.h"
#include "support/table.h"

#define DAY (24 * HOUR)
#define HIGH_TIDE 2.2

/* Numbers of reaches and nodes are not consecutive, and stay under this. */
enum { MOST_IDS = 1100, TIDAL_REACH = 441 };

static inline struct table read_part(const char *folder, const char *name) {
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/delta/%s.csv", folder, name);
    return read_table(path);
}

/* A symmetric section from rows of reach, position, elevation and top width, lowest first. */
static inline swj_section *layered_section(const struct row *layer, size_t layers) {
    double *station = doubles(4 * layers), *elevation = station + 2 * layers;
    for (size_t k = 0; k < layers; k++) {
        station[layers - 1 - k] = -0.5 * layer[k].x[3], station[layers + k] = 0.5 * layer[k].x[3];
        elevation[layers - 1 - k] = elevation[layers + k] = layer[k].x[2];
    }
    swj_section *section = NULL;
    MUST(swj_section_surveyed(station, elevation, 2 * layers, NULL, 0, &section));
    free(station);
    return section;
}

/* Gives a canal the sections and the bed of one reach. */
static inline void survey_reach(swj_canal *canal, struct table layers, double id) {
    enum { MOST = 64 };
    swj_section *sections[MOST];
    double position[MOST + 1], bed[MOST + 1];
    size_t count = 0;
    for (size_t i = 0, next = 0; i < layers.rows && count < MOST; i = next) {
        const double *first = layers.row[i].x;
        while (next < layers.rows && layers.row[next].x[0] == first[0] &&
               layers.row[next].x[1] == first[1])
            next++;
        if (first[0] != id) continue;
        position[count] = first[1], bed[count] = first[2];
        sections[count++] = layered_section(layers.row + i, next - i);
    }
    if (count == 0) abort();
    MUST(swj_canal_set_sections(canal, position, (const swj_section *const *)sections, count));
    position[count] = position[count - 1] + 1, bed[count] = bed[count - 1];
    MUST(swj_canal_set_bed_line(canal, position, bed, count + 1));
    while (count > 0) swj_section_destroy(sections[--count]);
}

static inline swj_point bearing_of(double degrees) {
    return (swj_point){cos(degrees * PI / 180), sin(degrees * PI / 180)};
}

static inline void set_tide(swj_canal *canal, size_t days) {
    size_t points = 96 * days + 1;
    double *times = doubles(2 * points), *levels = times + points;
    for (size_t k = 0; k < points; k++) {
        double t = times[k] = 900 * (double)k;
        levels[k] = 1.25 + 0.65 * cos(2 * PI * t / 44714) + 0.30 * cos(2 * PI * t / 86164);
    }
    MUST(swj_canal_set_boundary_series(canal, SWJ_DOWNSTREAM, SWJ_STAGE, times, levels, points));
    free(times);
}

/* A node is a junction, or else a wall. Either may have an inflow. */
static inline void feed_node(swj_network *network, swj_canal *canal, swj_end end, double inflow) {
    swj_end_info info = end_of(canal, end);
    if (info.joined)
        MUST(swj_network_set_junction_inflow(network, info.junction, inflow));
    else
        MUST(swj_canal_set_boundary(canal, end, inflow > 0 ? SWJ_INFLOW : SWJ_WALL, inflow));
}

/* Still water at high tide, on cells of about this length, with a tide for so many days. */
static inline swj_network *new_delta(const char *folder, double cell_length, size_t days) {
    struct table reaches = read_part(folder, "reaches"), layers = read_part(folder, "sections"),
                 inflows = read_part(folder, "inflows");
    static const swj_point nodes[MOST_IDS]; /* all angles come from the bearings */
    swj_reach plan[MOST_IDS];
    double inflow[MOST_IDS] = {0};
    for (size_t i = 0; i < inflows.rows; i++)
        inflow[(size_t)inflows.row[i].x[1]] = inflows.row[i].x[2];

    swj_network *network = new_network(2);
    for (size_t i = 0; i < reaches.rows; i++) {
        const double *x = reaches.row[i].x;
        swj_canal *canal =
            add_pool(network, x[3], 1, (size_t)fmax(round(x[3] / cell_length), 1), 0);
        survey_reach(canal, layers, x[0]);
        MUST(swj_canal_set_friction(canal, SWJ_MANNING, x[4]));
        MUST(swj_canal_set_level(canal, HIGH_TIDE));
        plan[i] = (swj_reach){canal, (size_t)x[1], (size_t)x[2], .leaving = bearing_of(x[5]),
                              .arriving = bearing_of(x[6])};
    }
    MUST(swj_network_join_plan(network, SWJ_MIXING, nodes, MOST_IDS, plan, reaches.rows));
    for (size_t i = 0; i < reaches.rows; i++) {
        feed_node(network, plan[i].canal, SWJ_UPSTREAM, inflow[plan[i].from]);
        feed_node(network, plan[i].canal, SWJ_DOWNSTREAM, inflow[plan[i].to]);
        if (reaches.row[i].x[0] == TIDAL_REACH) set_tide(plan[i].canal, days);
    }
    free(reaches.row), free(layers.row), free(inflows.row);
    return network;
}

/* The gauges stand at junctions, on the faces of these ports. */
enum { GAUGES = 12 };
struct gauges {
    swj_port port[GAUGES];
};

static inline struct gauges gauges_of(const char *folder, swj_network *network) {
    struct table reaches = read_part(folder, "reaches"), given = read_part(folder, "gauges");
    struct gauges gauges;
    for (size_t k = 0; k < GAUGES; k++) {
        size_t i = 0;
        while (i < reaches.rows && reaches.row[i].x[0] != given.row[k].x[2]) i++;
        swj_end end = strcmp(given.row[k].word, "to") == 0 ? SWJ_DOWNSTREAM : SWJ_UPSTREAM;
        gauges.port[k] = (swj_port){swj_network_canal(network, i), end, 0};
    }
    free(reaches.row), free(given.row);
    return gauges;
}

#endif
