/* Reading the water: in the cells, at any position, at the faces and at junctions. */
#include "canal/seam.h"
#include "network/network.h"

/* The water at a cell's centre or at an end. */
struct reading {
    struct shape shape;
    double position, bed, h, u;
};

static void read_cell(const swj_canal *canal, size_t i, struct reading *r) {
    r->position = cell_centre(canal, i), r->bed = canal->bed[i], r->h = canal->state.h[i],
    r->u = canal->state.u[i];
    r->shape = cell_shape(canal, i);
}

static void read_end(const swj_canal *canal, swj_end end, struct reading *r) {
    struct end_water water = swj_end_water(canal, end);
    r->position = end_position(canal, end), r->bed = canal->end[end].bed, r->h = water.h;
    r->shape = end_shape(canal, end);
    double area = area_at(&r->shape, r->h);
    r->u = area > TINY ? water.discharge / area : 0;
}

static double field_of(const swj_canal *canal, swj_field field, const struct reading *r) {
    switch (field) {
    case SWJ_DEPTH: return r->h;
    case SWJ_VELOCITY: return r->u;
    case SWJ_LEVEL: return r->bed + r->h;
    case SWJ_BED: return r->bed;
    case SWJ_POSITION: return r->position;
    default: break;
    }
    struct wetted wet = outline_at(&r->shape, r->h);
    if (field == SWJ_AREA) return wet.area;
    if (field == SWJ_DISCHARGE) return wet.area * r->u;
    if (field == SWJ_TOP_WIDTH) return r->h > 0 ? wet.top : 0;
    double u = r->u, g = canal->conditions->g;
    if (canal->conditions->implicit && has_flow_table(&r->shape)) {
        struct shape flow = swj_flow_shape(&r->shape);
        u *= wet.area, wet = outline_at(&flow, r->h), u /= wet.area + NEGLIGIBLE;
    }
    if (field == SWJ_HEAD) return r->bed + (r->h + u * u / (2 * g));
    return u == 0 ? 0 : fabs(u) / celerity_of(g, wet.area, wet.top);
}

#define REQUIRE_FIELD(canal, field)                                                                \
    REQUIRE((unsigned)(field) <= SWJ_HEAD, "canal %zu: field = %d is no swj_field",                \
            (canal)->index, (int)(field))

swj_status swj_canal_get(const swj_canal *canal, swj_field field, double *out, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(out);
    REQUIRE_FIELD(canal, field);
    REQUIRE_CELL_COUNT(canal, count);
    struct reading reading;
    for (size_t i = 0; i < count; i++)
        read_cell(canal, i, &reading), out[i] = field_of(canal, field, &reading);
    return SWJ_OK;
}

/* Beside a dry bank, the water stays level up to its shore. */
static double field_between(const swj_canal *canal, swj_field field, const struct reading *a,
                            const struct reading *b, double x) {
    double share = clamp((x - a->position) / (b->position - a->position), 0, 1);
    if (share == 0 || share == 1) return field_of(canal, field, share == 0 ? a : b);
    const struct reading *wet = a->h > 0 ? a : b, *dry = a->h > 0 ? b : a;
    bool at_shore = dry->h == 0 && dry->bed > wet->bed + wet->h;
    if (at_shore && (field == SWJ_DEPTH || field == SWJ_LEVEL || field == SWJ_HEAD)) {
        double bed = a->bed + share * (b->bed - a->bed),
               level = dmax(field_of(canal, field == SWJ_HEAD ? field : SWJ_LEVEL, wet), bed);
        return field == SWJ_DEPTH ? level - bed : level;
    }
    double first = field_of(canal, field, a);
    return first + share * (field_of(canal, field, b) - first);
}

swj_status swj_canal_sample(const swj_canal *canal, swj_field field, const double *position,
                            double *out, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(position);
    REQUIRE_POINTER(out);
    REQUIRE_FIELD(canal, field);
    const struct range along = {-SOLVER_NOISE * canal->length, (1 + SOLVER_NOISE) * canal->length};
    for (size_t i = 0; i < count; i++)
        REQUIRE_WITHIN(position[i], along, "canal %zu: position[%zu]", canal->index, i);
    struct reading end[2], cell[2];
    bool has_end[2] = {false, false};
    for (size_t i = 0; i < count; i++) {
        size_t before = centres_before(canal, position[i]);
        const struct reading *around[2];
        for (swj_end k = SWJ_UPSTREAM; k <= SWJ_DOWNSTREAM; k++) {
            size_t next = k == SWJ_UPSTREAM ? before - 1 : before;
            around[k] = next < canal->cells ? &cell[k] : &end[k];
            if (next < canal->cells)
                read_cell(canal, next, &cell[k]);
            else if (!has_end[k])
                read_end(canal, k, &end[k]), has_end[k] = true;
        }
        out[i] = field_between(canal, field, around[0], around[1], position[i]);
    }
    return SWJ_OK;
}

swj_status swj_canal_get_faces(const swj_canal *canal, double *position, double *discharge,
                               size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(discharge);
    REQUIRE(count == canal->cells + 1, "canal %zu: count = %zu, but it has %zu faces", canal->index,
            count, canal->cells + 1);
    struct end_face ends[2];
    for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
        struct end_water water = swj_end_water(canal, end);
        struct shape shape = end_shape(canal, end);
        double area = area_at(&shape, water.h);
        ends[end] = (struct end_face){.h = water.h,
                                      .u = area > TINY ? water.discharge / area : 0,
                                      .discharge = water.discharge};
    }
    for (size_t face = 0; face < count; face++) {
        if (position) position[face] = face_position(canal, face);
        if (face == 0 || face == canal->cells)
            discharge[face] = ends[face > 0].discharge;
        else
            discharge[face] = canal->state.has_faces ? staggered_of(canal).discharge[face]
                                                     : swj_inner_discharge(canal, face, ends);
    }
    return SWJ_OK;
}

/* A face counts as falling freely from this Froude number on. */
#define FALLING_FROUDE 0.999

swj_status swj_network_get_junction_level(const swj_network *network, size_t index, double *level) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(level);
    REQUIRE_JUNCTION(network, index);
    const struct junction *junction = network->junctions[index];
    double lowest = VAST, area[2] = {0, 0}, moment[2] = {0, 0};
    for (size_t k = 0; k < junction->count; k++)
        lowest = dmin(lowest, port_end(junction->ports[k])->bed);
    for (const swj_port *port = junction->ports; port < junction->ports + junction->count; port++) {
        struct reading r;
        read_end(port->canal, port->end, &r);
        bool falls = away_from(port->end) * r.u < 0 &&
                     field_of(port->canal, SWJ_FROUDE, &r) >= FALLING_FROUDE;
        size_t apart = falls || port_end(*port)->has_structures;
        double own = area_at(&r.shape, r.h);
        area[apart] += own, moment[apart] += own * ((r.bed - lowest) + r.h);
    }
    size_t apart = area[0] == 0;
    *level = lowest + moment[apart] / (area[apart] + DBL_MIN);
    return SWJ_OK;
}
