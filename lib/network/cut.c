/* Cutting a canal in two for a structure. Both parts are first built as new canals, and all room is
 * reserved. Only then does the old canal take over the upper part, which cannot fail. */
#include "canal/rows.h"
#include "network/network.h"
#include "node/snapshot.h"

/* A centre is lost if it lies nearer to the cut than this share of its cell. */
#define AT_THE_CUT 1e-6

struct cut {
    swj_canal *canal, *part[2];
    double position;
    struct structure structure;
};

/* The cells whose centres lie in one part. */
struct cell_span {
    size_t first, count;
};

static struct cell_span cells_of_part(const struct cut *cut, size_t k) {
    const swj_canal *canal = cut->canal;
    double near = AT_THE_CUT * cell_length(canal, cell_holding(canal, cut->position));
    size_t before = centres_before(canal, cut->position + (k ? near : -near));
    return k ? (struct cell_span){before, canal->cells - before} : (struct cell_span){0, before};
}

/* Equal cells that are cut at a face stay equal. */
static swj_status copy_centres(const swj_canal *canal, swj_canal *part, struct cell_span span,
                               double start) {
    if (span.count == 0 ||
        (!canal->centre && fabs(part->dx - canal->dx) <= ROUND_OFF * canal->length))
        return SWJ_OK;
    double *centre = calloc(span.count, sizeof *centre);
    if (!centre) return FAIL(SWJ_ERR_MEMORY, "no memory for a canal of %zu cells", span.count);
    for (size_t i = 0; i < span.count; i++) centre[i] = cell_centre(canal, span.first + i) - start;
    return swj_canal_take_centres(part, centre);
}

/* A part keeps the stations on it, and the next on each side. */
static swj_status copy_stations(const swj_canal *canal, swj_canal *part, double start, double end) {
    if (canal->station_count == 0) return SWJ_OK;
    size_t first = swj_station_before(canal, start), last = swj_station_before(canal, end);
    if (last + 1 < canal->station_count && canal->stations[last].position < end) last++;
    size_t count = last + 1 - first;
    double *position = calloc(count, sizeof *position);
    const swj_section **sections = calloc(count, sizeof(void *));
    struct station *stations = NULL;
    for (size_t i = 0; position && sections && i < count; i++)
        position[i] = canal->stations[first + i].position - start,
        sections[i] = canal->stations[first + i].section;
    swj_status status = SWJ_OK;
    if (!position || !sections) status = FAIL(SWJ_ERR_MEMORY, "no memory for %zu sections", count);
    if (status == SWJ_OK) status = swj_check_positions(position, count, 1);
    if (status == SWJ_OK) status = swj_stations_new(part, position, sections, count, &stations);
    free(position), free(sections);
    TRY(status);
    for (size_t i = 0; i + 1 < count; i++)
        stations[i].subreach = canal->stations[first + i].subreach;
    swj_stations_adopt(part, stations, count);
    return SWJ_OK;
}

/* A part without an old centre has one cell, with the water that was there. */
static swj_status copy_water(const swj_canal *canal, swj_canal *part, struct cell_span span,
                             double start) {
    const double x[] = {start, dmin(start + part->length, canal->length),
                        start + 0.5 * part->length};
    double bed[3];
    TRY(swj_canal_sample(canal, SWJ_BED, x, bed, 3));
    part->has_bed_profile = true, part->end[0].bed = bed[0], part->end[1].bed = bed[1],
    part->bed[0] = bed[2];
    TRY(swj_canal_sample(canal, SWJ_DEPTH, x + 2, part->state.h, 1));
    for (size_t i = 0; i < span.count; i++) {
        part->bed[i] = canal->bed[span.first + i],
        part->state.h[i] = canal->state.h[span.first + i];
        part->state.u[i] =
            part->state.h[i] > dry_depth_in(part, i) ? canal->state.u[span.first + i] : 0;
    }
    return swj_canal_set_friction(part, canal->law, canal->coefficient);
}

static swj_status build_part(struct cut *cut, size_t k) {
    const swj_canal *canal = cut->canal;
    double start = k ? cut->position : 0, end = k ? canal->length : cut->position;
    struct cell_span span = cells_of_part(cut, k);
    TRY(swj_canal_new(canal->conditions, end - start, canal->width, span.count ? span.count : 1,
                      &cut->part[k]));
    TRY(copy_centres(canal, cut->part[k], span, start));
    TRY(copy_stations(canal, cut->part[k], start, end));
    return copy_water(canal, cut->part[k], span, start);
}

/* The junction is drafted last, so that no failure has to free it. */
static swj_status prepare_cut(struct cut *cut) {
    swj_canal *canal = cut->canal;
    REQUIRE(!canal->side, "it cannot be cut, since it has side structures; add those last");
    REQUIRE(canal->end[0].kind != SWJ_COUPLED && canal->end[1].kind != SWJ_COUPLED,
            "it cannot be cut, since it is coupled");
    TRY(build_part(cut, 0));
    TRY(build_part(cut, 1));
    swj_canal *lower = cut->part[1];
    const struct series *lateral = &canal->lateral;
    lower->lateral.constant = lateral->constant;
    if (lateral->count)
        TRY(swj_series_set(&lower->lateral, lateral->times, lateral->times + lateral->count,
                           lateral->count, FINITE_RANGE));
    lower->lateral.period = lateral->period;
    TRY(swj_network_draft_canal(network_of(canal), lower));
    if (lower->work.snapshot) TRY(swj_reserve_snapshot(lower, canal->structure_count));
    lower->structures = calloc(canal->structure_count + 1, sizeof *lower->structures);
    if (!lower->structures) return FAIL(SWJ_ERR_MEMORY, "no memory for a structure");
    TRY(swj_reserve_structure(canal));
    const swj_port ports[] = {{cut->part[0], SWJ_DOWNSTREAM, 0}, {lower, SWJ_UPSTREAM, 0}};
    return swj_network_draft_junction(network_of(canal), 0, SWJ_MIXING, ports, 2);
}

static void move_downstream_end(swj_canal *canal, swj_canal *lower) {
    struct canal_end *e = &lower->end[SWJ_DOWNSTREAM];
    *e = canal->end[SWJ_DOWNSTREAM], lower->beyond[SWJ_DOWNSTREAM] = canal->beyond[SWJ_DOWNSTREAM];
    canal->end[SWJ_DOWNSTREAM] = (struct canal_end){0},
    canal->beyond[SWJ_DOWNSTREAM] = (swj_halo){.h = {0}};
    for (size_t k = 0; e->junction && k < e->junction->count; k++) {
        swj_port *port = &e->junction->ports[k];
        if (port->canal == canal && port->end == SWJ_DOWNSTREAM) port->canal = lower;
    }
    if (e->partner) e->partner->end[e->partner_end].partner = lower;
    size_t kept = 0;
    for (const struct structure *s = canal->structures;
         s < canal->structures + canal->structure_count; s++)
        *(s->end == SWJ_DOWNSTREAM ? &lower->structures[lower->structure_count++]
                                   : &canal->structures[kept++]) = *s;
    canal->structure_count = kept;
}

/* The canal's own arrays have room for the part's cells, which are no more. */
static void become_upper_part(swj_canal *canal, swj_canal *part) {
    size_t size = part->cells * sizeof(double);
    free(canal->centre), canal->centre = part->centre, part->centre = NULL;
    canal->cells = part->cells, canal->length = part->length, canal->dx = part->dx,
    canal->per_dx = part->per_dx;
    memcpy(canal->bed, part->bed, size), memcpy(canal->state.h, part->state.h, size),
        memcpy(canal->state.u, part->state.u, size);
    canal->has_bed_profile = true, canal->end[SWJ_DOWNSTREAM].bed = part->end[SWJ_DOWNSTREAM].bed;
    if (canal->missed_crest.position >= canal->length)
        canal->missed_crest = (struct missed_crest){0};
    if (canal->work.rows) swj_reset_rows(canal);
    if (part->station_count) swj_stations_adopt(canal, part->stations, part->station_count);
    part->stations = NULL, part->station_count = 0;
    canal->state.has_faces = canal->state.stepped = canal->state.moved = false;
    if (canal->state.peaks) swj_peaks_forget(canal);
}

/* What has left the old canal downstream counts as having passed through both parts. */
static size_t make_cut(struct cut *cut) {
    swj_canal *canal = cut->canal, *lower = cut->part[1];
    swj_network *network = network_of(canal);
    struct end_state passed = canal->state.end[SWJ_DOWNSTREAM];
    struct sum placed = canal->state.placed;
    sum_add(&placed, -swj_canal_volume(canal));
    network->work -= canal->cells - cut->part[0]->cells;
    for (size_t i = canal->index + 1; i < network->canal_count; i++)
        network->canals[i]->offset -= canal->cells - cut->part[0]->cells;
    move_downstream_end(canal, lower);
    become_upper_part(canal, cut->part[0]);
    swj_network_list_canal(network, lower);
    network->junctions[network->junction_count]->ports->canal = canal;
    canal->state.end[SWJ_DOWNSTREAM] = (struct end_state){0};
    swj_network_attach_junction(network);
    (void)swj_channel_changed(canal), (void)swj_channel_changed(lower);
    canal->state.end[SWJ_DOWNSTREAM] = lower->state.end[SWJ_DOWNSTREAM] = passed;
    lower->state.end[SWJ_UPSTREAM] =
        (struct end_state){passed.discharge, passed.outflow, passed.inflow};
    canal->state.placed = placed, lower->state.placed = (struct sum){swj_canal_volume(lower), 0};
    sum_add(&canal->state.placed, swj_canal_volume(canal));
    if (network->control.canal == canal->index)
        network->control.cell = min_size(network->control.cell, canal->cells - 1);
    return swj_put_structure(canal, &cut->structure);
}

swj_status swj_canal_insert_structure(swj_canal *canal, double position,
                                      const swj_structure *structure, swj_canal **below,
                                      size_t *index) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(structure);
    double near = ROUND_OFF * canal->length;
    REQUIRE_WITHIN(position, ((struct range){-near, canal->length + near}), "canal %zu: position",
                   canal->index);
    struct cut cut = {canal, .position = position};
    if (position <= near || position >= canal->length - near) {
        TRY(swj_canal_add_structure(canal, position <= near ? SWJ_UPSTREAM : SWJ_DOWNSTREAM,
                                    structure, index));
        if (below) *below = NULL;
        return SWJ_OK;
    }
    swj_status status = swj_draft_structure(structure, SWJ_DOWNSTREAM, &cut.structure);
    if (status == SWJ_OK) status = prepare_cut(&cut);
    if (status == SWJ_OK) {
        size_t added = make_cut(&cut);
        if (index) *index = added;
        if (below) *below = cut.part[1];
    } else if (cut.part[1]) {
        free(cut.part[1]->structures), swj_canal_free(cut.part[1]);
    }
    if (cut.part[0]) swj_canal_free(cut.part[0]);
    if (status != SWJ_OK)
        swj_locate_error("canal %zu: new structure at %g: ", canal->index, position);
    return status;
}
