/* Reading one canal. It is rebuilt through the public setters, so that a checkpoint can hold
 * nothing that they would refuse. */
#include "io/reader.h"

static swj_status get_boundary(struct reader *r, swj_canal *canal, swj_end end, swj_boundary kind) {
    struct series s;
    TRY(swj_get_series(r, &s));
    if (s.count == 0)
        return swj_canal_set_boundary(canal, end, kind == SWJ_COUPLED ? SWJ_OPEN : kind,
                                      s.constant);
    const double *values = s.times + s.count;
    swj_status status =
        kind == SWJ_RATING_CURVE
            ? swj_canal_set_rating_curve(canal, end, s.times, values, s.count)
            : swj_canal_set_boundary_series(canal, end, kind, s.times, values, s.count);
    free(s.times);
    return status;
}

/* Its second bed is a difference between elevations. */
static swj_status check_far_field(swj_halo beyond) {
    beyond.bed[1] /= 2;
    return swj_check_halo(&beyond);
}

static swj_status get_end(struct reader *r, swj_canal *canal, swj_end end) {
    struct end_state *e = &canal->state.end[end];
    swj_boundary kind = (swj_boundary)get_small(r);
    TRY(get_boundary(r, canal, end, kind));
    double depth = get_real(r);
    if (depth != 0) TRY(swj_canal_set_inflow_depth(canal, end, depth));
    swj_halo beyond;
    get_reals(r, beyond.h, 2);
    get_reals(r, beyond.v, 2);
    get_reals(r, beyond.bed, 2);
    TRY(kind == SWJ_COUPLED ? swj_canal_set_halo(canal, end, &beyond) : check_far_field(beyond));
    canal->beyond[end] = beyond;
    e->discharge = get_budget_entry(r);
    e->inflow = get_sum(r);
    e->outflow = get_sum(r);
    return SWJ_OK;
}

static swj_status add_loaded_canal(struct reader *r, swj_network *network, double length,
                                   double width, size_t cells, swj_canal **out) {
    REQUIRE(!r->centre || r->centre_count == cells, "canal %zu has a grid of %zu cells for %zu",
            network->canal_count, r->centre_count, cells);
    swj_canal *canal = NULL;
    swj_status status = swj_canal_new(&network->conditions, length, width, cells, &canal);
    if (status == SWJ_OK && r->centre)
        status = swj_canal_take_centres(canal, r->centre), r->centre = NULL;
    return swj_network_take_canal(network, canal, status, out);
}

swj_status swj_load_plain_canal(struct reader *r, swj_network *network) {
    double length = get_real(r), width = get_real(r);
    size_t cells = get_count(r, 3);
    swj_canal *canal = NULL;
    TRY(add_loaded_canal(r, network, length, width, cells, &canal));
    double *h = canal->work.next_h, *u = canal->work.next_u;
    get_reals(r, h, cells); /* the next state's arrays are free until a step */
    TRY(swj_canal_set_bed(canal, h, cells));
    get_reals(r, h, cells);
    get_reals(r, u, cells);
    TRY(swj_canal_set_state(canal, h, u, cells));
    swj_friction law = (swj_friction)get_small(r);
    TRY(swj_canal_set_friction(canal, law, get_real(r)));
    TRY(swj_load_series(r, swj_lateral_series(canal)));
    canal->state.stepped = canal->state.moved = network->steps > 0;
    canal->state.placed = get_sum(r);
    canal->state.lateral_inflow = get_sum(r);
    canal->state.lateral_outflow = get_sum(r);
    TRY(get_end(r, canal, SWJ_UPSTREAM));
    return get_end(r, canal, SWJ_DOWNSTREAM);
}

/* ---- What format 2 adds ---- */

static swj_status get_canal(struct reader *r, swj_network *network) {
    TRY(swj_load_plain_canal(r, network));
    swj_canal *canal = network->canals[network->canal_count - 1];
    canal->state.stepped = canal->state.moved = get_flag(r);
    TRY(swj_load_period(r, swj_lateral_series(canal)));
    for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
        canal->end[end].chosen = get_flag(r);
        double period = get_real(r);
        if (period != 0) TRY(swj_canal_repeat_boundary_series(canal, end, period));
    }
    return SWJ_OK;
}

static swj_status get_bed_line(struct reader *r, swj_canal *canal) {
    for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
        double bed = get_real(r);
        REQUIRE_WITHIN(bed, ELEVATION_RANGE, "canal %zu: the %s bed", canal->index, end_name(end));
        canal->end[end].bed = bed;
    }
    canal->has_bed_profile = true;
    swj_canal_relink(canal);
    return SWJ_OK;
}

/* The budget and the far field were saved with the sections in place. */
static swj_status restore_sections(swj_canal *canal, const double *position,
                                   const swj_section *const *sections, size_t count) {
    struct sum placed = canal->state.placed;
    const swj_halo beyond[2] = {canal->beyond[0], canal->beyond[1]};
    TRY(swj_canal_set_sections(canal, position, sections, count));
    canal->state.placed = placed;
    memcpy(canal->beyond, beyond, sizeof beyond);
    return SWJ_OK;
}

static swj_status get_stations(struct reader *r, swj_canal *canal) {
    size_t count = get_count(r, 2);
    double *position = NULL;
    TRY(swj_get_array(r, count, &position));
    const swj_section **sections = calloc(count + 1, sizeof(void *));
    for (size_t i = 0; sections && i < count; i++) {
        uint64_t number = get_word(r);
        sections[i] = number < r->section_count ? r->sections[number] : NULL;
    }
    swj_status status = SWJ_ERR_MEMORY;
    if (sections)
        status = restore_sections(canal, position, sections, count);
    else
        swj_set_error("no memory for %zu stations", count);
    free(sections);
    free(position);
    return status;
}

static swj_status get_subreaches(struct reader *r, swj_canal *canal) {
    size_t count = canal->station_count - 1;
    swj_subreach *given = calloc(count + 1, sizeof *given);
    if (!given) return FAIL(SWJ_ERR_MEMORY, "no memory for %zu subreaches", count);
    for (swj_subreach *s = given; s < given + count; s++) {
        s->left_length = get_real(r), s->right_length = get_real(r);
        s->contraction = get_real(r), s->expansion = get_real(r);
    }
    swj_status status = swj_canal_set_subreaches(canal, given, count);
    free(given);
    return status;
}

static swj_status get_peaks(struct reader *r, swj_canal *canal, size_t first, size_t last) {
    for (struct peak *p = canal->state.peaks; p < canal->state.peaks + PEAK_KINDS * canal->cells;
         p += PEAK_KINDS)
        for (size_t kind = first; kind <= last; kind++) {
            p[kind].value = get_real(r), p[kind].time = get_real(r);
            REQUIRE_WITHIN(p[kind].time, TIME_RANGE, "canal %zu: the time of a peak", canal->index);
        }
    return SWJ_OK;
}

static swj_status get_faces(struct reader *r, swj_canal *canal) {
    for (size_t i = 0; i < staggered_size(canal->cells); i++) {
        canal->state.staggered[i] = get_real(r);
        REQUIRE_WITHIN(canal->state.staggered[i], ((struct range){-VAST, VAST}),
                       "canal %zu: the state of a face", canal->index);
    }
    canal->state.has_faces = true;
    return SWJ_OK;
}

swj_status swj_load_canal(struct reader *r, swj_network *network, bool *found) {
    if (swj_record_open(r, "GRID    ")) {
        r->centre_count = get_count(r, 1);
        TRY(swj_record_close(r, swj_get_array(r, r->centre_count, &r->centre)));
    }
    *found = swj_record_open(r, "CANAL   ");
    if (!*found) return r->centre ? swj_record_refuse(r) : SWJ_OK;
    TRY(swj_record_close(r, get_canal(r, network)));
    swj_canal *canal = network->canals[network->canal_count - 1];
    if (swj_record_open(r, "UNMOVED ")) {
        canal->state.moved = false;
        TRY(swj_record_close(r, SWJ_OK));
    }
    if (swj_record_open(r, "BEDLINE ")) TRY(swj_record_close(r, get_bed_line(r, canal)));
    if (swj_record_open(r, "STATIONS")) TRY(swj_record_close(r, get_stations(r, canal)));
    if (canal->station_count && swj_record_open(r, "SUBREACH"))
        TRY(swj_record_close(r, get_subreaches(r, canal)));
    TRY(swj_load_structures(r, canal));
    if (canal->state.peaks) {
        if (!swj_record_open(r, "PEAKS   ")) return swj_record_refuse(r);
        TRY(swj_record_close(r, get_peaks(r, canal, PEAK_LEVEL, PEAK_SPEED)));
        if (swj_record_open(r, "peakflow"))
            TRY(swj_record_close(r, get_peaks(r, canal, PEAK_DISCHARGE, PEAK_DISCHARGE)));
    }
    bool has_faces = canal->state.staggered && swj_record_open(r, "FACES   ");
    return has_faces ? swj_record_close(r, get_faces(r, canal)) : SWJ_OK;
}
