/* Short ways to set up and read networks, for tests and benchmarks. */
#ifndef TESTS_BUILD_H
#define TESTS_BUILD_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <swj.h>

#define G 9.81
#define PI 3.14159265358979323846
#define COUNT(array) (sizeof(array) / sizeof *(array))

#ifndef MUST
#define MUST(call) must(call, #call)
static inline void must(swj_status status, const char *call) {
    if (status == SWJ_OK) return;
    (void)fprintf(stderr, "%s: %s\n", call, swj_last_error());
    abort();
}
#endif

static inline double *doubles(size_t count) {
    double *values = calloc(count + 1, sizeof *values);
    if (!values) abort();
    return values;
}

static inline swj_network *new_network(int order) {
    swj_network *network = NULL;
    MUST(swj_network_create(&network));
    MUST(swj_network_set_order(network, order));
    return network;
}

static inline swj_canal_info info_of(const swj_canal *canal) {
    swj_canal_info info;
    MUST(swj_canal_get_info(canal, &info));
    return info;
}

static inline swj_end_info end_of(const swj_canal *canal, swj_end end) {
    swj_end_info info;
    MUST(swj_canal_get_end_info(canal, end, &info));
    return info;
}

static inline swj_network_info network_info(const swj_network *network) {
    swj_network_info info;
    MUST(swj_network_get_info(network, &info));
    return info;
}

static inline swj_scheme_info scheme_info(const swj_network *network) {
    swj_scheme_info info;
    MUST(swj_network_get_scheme_info(network, &info));
    return info;
}

static inline swj_network *implicitly(swj_network *network) {
    MUST(swj_network_set_scheme(network, SWJ_IMPLICIT));
    return network;
}

static inline swj_budget budget_of(const swj_network *network) {
    swj_budget budget;
    MUST(swj_network_get_budget(network, &budget));
    return budget;
}

/* What a budget fails to close by, relative to the water that it has seen. */
static inline double budget_error(swj_budget b) {
    double seen = fabs(b.placed) + b.inflow + b.lateral_inflow;
    double gap =
        b.stored - (b.placed + b.inflow - b.outflow + b.lateral_inflow - b.lateral_outflow);
    return gap == 0 ? 0 : fabs(gap) / seen;
}

/* The caller frees the field. */
static inline double *field_of(const swj_canal *canal, swj_field field) {
    size_t cells = info_of(canal).cells;
    double *values = doubles(cells);
    MUST(swj_canal_get(canal, field, values, cells));
    return values;
}

static inline double cell_of(const swj_canal *canal, swj_field field, size_t cell) {
    double *values = field_of(canal, field), value = values[cell];
    free(values);
    return value;
}

static inline double largest_of(const swj_canal *canal, swj_field field) {
    double *values = field_of(canal, field), largest = 0;
    for (size_t i = 0, cells = info_of(canal).cells; i < cells; i++)
        if (!(fabs(values[i]) <= largest)) largest = fabs(values[i]);
    free(values);
    return largest;
}

/* A canal with one state upstream of its middle, and another downstream. */
static inline swj_canal *add_dam(swj_network *network, double length, double width, size_t cells,
                                 swj_state left, swj_state right) {
    swj_canal *canal = NULL;
    MUST(swj_network_add_canal(network, length, width, cells, &canal));
    double *h = doubles(2 * cells), *v = h + cells;
    for (size_t i = 0; i < cells; i++) {
        h[i] = 2 * i < cells ? left.h : right.h;
        v[i] = 2 * i < cells ? left.v : right.v;
    }
    MUST(swj_canal_set_state(canal, h, v, cells));
    free(h);
    return canal;
}

static inline swj_canal *add_pool(swj_network *network, double length, double width, size_t cells,
                                  double depth) {
    return add_dam(network, length, width, cells, (swj_state){depth, 0}, (swj_state){depth, 0});
}

/* A straight bed, from its height at x = 0. */
static inline void set_slope(swj_canal *canal, double top, double slope) {
    size_t cells = info_of(canal).cells;
    double *bed = field_of(canal, SWJ_POSITION);
    for (size_t i = 0; i < cells; i++) bed[i] = top - slope * bed[i];
    MUST(swj_canal_set_bed(canal, bed, cells));
    free(bed);
}

static inline void fill_to_level(swj_canal *canal, double level) {
    size_t cells = info_of(canal).cells;
    double *h = field_of(canal, SWJ_BED);
    for (size_t i = 0; i < cells; i++) h[i] = fmax(level - h[i], 0);
    MUST(swj_canal_set_state(canal, h, NULL, cells));
    free(h);
}

/* Canal 0 ends where canals 1 and 2 begin, at the paper's angles phi and theta. */
static inline void join_fork(swj_network *network, swj_model model, swj_canal *const canal[3],
                             double theta, double phi) {
    swj_port ports[3] = {{canal[0], SWJ_DOWNSTREAM, 0},
                         {canal[1], SWJ_UPSTREAM, phi},
                         {canal[2], SWJ_UPSTREAM, theta}};
    MUST(swj_network_join(network, model, ports, 3, NULL));
}

static inline void join_in_line(swj_network *network, swj_model model, swj_canal *a, swj_canal *b) {
    swj_port ports[2] = {{a, SWJ_DOWNSTREAM, 0}, {b, SWJ_UPSTREAM, 0}};
    MUST(swj_network_join(network, model, ports, 2, NULL));
}

/* The right-angled confluence of Weber, Schumate and Mawer, under still water. */
static inline swj_network *weber_confluence(int order, swj_model model, bool side_is_greater) {
    const size_t cells[] = {26, 18, 26};
    swj_network *network = new_network(order);
    swj_canal *canal[3];
    for (size_t k = 0; k < 3; k++) {
        canal[k] = add_pool(network, 0.914 / 4 * (double)cells[k], 0.914, cells[k], 0.31);
        MUST(swj_canal_set_friction(canal[k], SWJ_MANNING, 0.011));
    }
    swj_port ports[] = {{canal[0], SWJ_DOWNSTREAM, 0},
                        {canal[1], SWJ_DOWNSTREAM, PI / 2},
                        {canal[2], SWJ_UPSTREAM, 0}};
    MUST(swj_network_join(network, model, ports, 3, NULL));
    MUST(swj_canal_set_boundary(canal[side_is_greater], SWJ_UPSTREAM, SWJ_INFLOW, 0.127));
    MUST(swj_canal_set_boundary(canal[!side_is_greater], SWJ_UPSTREAM, SWJ_INFLOW, 0.043));
    MUST(swj_canal_set_boundary(canal[2], SWJ_DOWNSTREAM, SWJ_STAGE,
                                side_is_greater ? 0.3054 : 0.31));
    return network;
}

/* The level on the face of an end that is joined. */
static inline double level_at_port(const swj_network *network, swj_port port) {
    swj_end_info end = end_of(port.canal, port.end);
    swj_junction_info junction;
    swj_state face[SWJ_MAX_BRANCHES];
    MUST(swj_network_get_junction_info(network, end.junction, &junction));
    MUST(swj_network_get_faces(network, end.junction, face, junction.count, NULL));
    size_t k = 0;
    while (junction.ports[k].canal != port.canal || junction.ports[k].end != port.end) k++;
    return end.bed + face[k].h;
}

/* A hash of everything that a checkpoint holds (FNV-1a). */
static inline uint64_t hash_of(const swj_network *network) {
    size_t size = swj_network_saved_size(network);
    unsigned char *bytes = (unsigned char *)doubles(size / sizeof(double));
    MUST(swj_network_save(network, bytes, size));
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < size; i++) hash = (hash ^ bytes[i]) * 0x100000001b3U;
    free(bytes);
    return hash;
}

#endif
