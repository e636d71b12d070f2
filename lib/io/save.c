/* Writing a checkpoint. */
#include "io/writer.h"

static void put_rules(struct writer *w, const swj_survey *survey) {
    put_real(w, survey->left_bank), put_real(w, survey->right_bank);
    put_word(w, (uint64_t)survey->composite);
    put_word(w, survey->block_count);
    for (size_t k = 0; k < survey->block_count; k++) {
        const swj_block *block = &survey->blocks[k];
        put_word(w, block->kind);
        put_reals(w, (const double[]){block->from, block->to, block->top}, 3);
    }
}

static void put_section(struct writer *w, const swj_section *section) {
    swj_survey survey;
    (void)swj_section_get_survey(section, &survey);
    begin_record(w, section->flow ? "RULED   " : "SECTION ");
    put_word(w, section->points);
    if (section->points == 0) {
        put_reals(w, section->trapezoid, 3);
    } else {
        put_reals(w, section_survey(section), 2 * section->points);
        put_word(w, section->zones);
        put_reals(w, section_survey(section) + 2 * section->points, 2 * section->zones);
    }
    if (section->flow) put_rules(w, &survey);
    end_record(w);
}

static void put_end(struct writer *w, const swj_canal *canal, size_t end) {
    put_word(w, canal->end[end].kind);
    put_series(w, &canal->end[end].value);
    put_real(w, canal->end[end].inflow_depth);
    put_reals(w, canal->beyond[end].h, 2);
    put_reals(w, canal->beyond[end].v, 2);
    put_reals(w, canal->beyond[end].bed, 2);
    put_real(w, canal->state.end[end].discharge);
    put_sum(w, canal->state.end[end].inflow);
    put_sum(w, canal->state.end[end].outflow);
}

static void put_canal(struct writer *w, const swj_canal *canal, bool has_run) {
    begin_record(w, "CANAL   ");
    put_real(w, canal->length);
    put_real(w, canal->width);
    put_word(w, canal->cells);
    put_reals(w, canal->bed, canal->cells);
    put_reals(w, canal->state.h, canal->cells);
    put_reals(w, canal->state.u, canal->cells);
    put_word(w, canal->law);
    put_real(w, canal->coefficient);
    put_series(w, &canal->lateral);
    put_sum(w, canal->state.placed);
    put_sum(w, canal->state.lateral_inflow);
    put_sum(w, canal->state.lateral_outflow);
    for (size_t end = 0; end < 2; end++) put_end(w, canal, end);
    put_word(w, canal->state.stepped);
    put_real(w, canal->lateral.period);
    for (size_t end = 0; end < 2; end++) {
        /* Setting an open end again must not tell two equal runs apart. */
        put_word(w, canal->end[end].chosen || has_run);
        put_real(w, canal->end[end].value.period);
    }
    end_record(w);
}

static void put_bed_line(struct writer *w, const swj_canal *canal) {
    begin_record(w, "BEDLINE ");
    for (size_t end = 0; end < 2; end++) put_real(w, canal->end[end].bed);
    end_record(w);
}

static void put_stations(struct writer *w, const struct station *stations, size_t count) {
    begin_record(w, "STATIONS");
    put_word(w, count);
    for (size_t i = 0; i < count; i++) put_real(w, stations[i].position);
    for (size_t i = 0; i < count; i++) put_word(w, pool_index(stations[i].section));
    end_record(w);
}

static void put_subreaches(struct writer *w, const struct station *stations, size_t count) {
    bool plain = true;
    for (size_t i = 0; i < count; i++) plain &= is_plain_subreach(stations[i].subreach);
    if (plain) return;
    begin_record(w, "SUBREACH");
    for (const struct station *s = stations; s + 1 < stations + count; s++) {
        put_reals(w, s->subreach.overbank_length, 2);
        put_real(w, s->subreach.contraction), put_real(w, s->subreach.expansion);
    }
    end_record(w);
}

static void put_peaks(struct writer *w, const char *tag, const swj_canal *canal, size_t first,
                      size_t last) {
    begin_record(w, tag);
    for (const struct peak *p = canal->state.peaks;
         p < canal->state.peaks + PEAK_KINDS * canal->cells; p += PEAK_KINDS)
        for (size_t kind = first; kind <= last; kind++)
            put_real(w, p[kind].value), put_real(w, p[kind].time);
    end_record(w);
}

static void put_grid(struct writer *w, const swj_canal *canal) {
    begin_record(w, "GRID    ");
    put_word(w, canal->cells);
    put_reals(w, canal->centre, canal->cells);
    end_record(w);
}

static void put_faces(struct writer *w, const swj_canal *canal) {
    begin_record(w, "FACES   ");
    put_reals(w, canal->state.staggered, staggered_size(canal->cells));
    end_record(w);
}

static void put_canal_records(struct writer *w, const swj_canal *canal, bool has_run) {
    if (canal->centre) put_grid(w, canal);
    put_canal(w, canal, has_run);
    if (canal->state.stepped && !canal->state.moved) begin_record(w, "UNMOVED "), end_record(w);
    if (canal->has_bed_profile) put_bed_line(w, canal);
    if (canal->station_count) put_stations(w, canal->stations, canal->station_count);
    if (canal->has_rules) put_subreaches(w, canal->stations, canal->station_count);
    for (size_t i = 0; i < canal->structure_count; i++)
        swj_save_structure(w, &canal->structures[i]);
    if (canal->state.peaks) put_peaks(w, "PEAKS   ", canal, PEAK_LEVEL, PEAK_SPEED);
    if (canal->state.peaks && canal->state.peaks[PEAK_DISCHARGE].value > -DBL_MAX)
        put_peaks(w, "peakflow", canal, PEAK_DISCHARGE, PEAK_DISCHARGE);
    if (canal->state.has_faces) put_faces(w, canal);
}

static void put_junction(struct writer *w, const struct junction *junction) {
    begin_record(w, "JUNCTION");
    put_word(w, junction->model);
    put_word(w, junction->count);
    for (size_t k = 0; k < junction->count; k++) {
        put_word(w, junction->ports[k].canal->index);
        put_word(w, junction->ports[k].end);
        put_real(w, junction->ports[k].angle);
    }
    put_word(w, junction->state.fallbacks);
    put_series(w, &junction->inflow);
    put_real(w, junction->inflow.period);
    put_sum(w, junction->state.inflow);
    put_sum(w, junction->state.outflow);
    end_record(w);
}

static void put_settings(struct writer *w, const swj_network *network) {
    begin_record(w, "NETWORK ");
    put_real(w, network->conditions.g);
    put_real(w, network->cfl);
    put_real(w, network->conditions.time);
    put_word(w, (uint64_t)network->conditions.order);
    put_word(w, network->strict);
    put_word(w, network->steps);
    put_word(w, network->conditions.local_steps);
    put_word(w, network->tracks_peaks);
    end_record(w);
}

static void put_scheme(struct writer *w, const swj_network *network) {
    const struct step_control *control = &network->control;
    if (!network->conditions.implicit && network->tolerance == 0 && control->iterations == 0)
        return;
    begin_record(w, "SCHEME  ");
    put_word(w, network->conditions.implicit);
    put_real(w, network->tolerance);
    put_real(w, control->next_dt);
    put_word(w, control->canal == SIZE_MAX ? 0 : control->canal + 1);
    put_word(w, control->cell);
    put_word(w, control->iterations);
    put_word(w, control->rejections);
    end_record(w);
}

static void put_network(struct writer *w, const swj_network *network, size_t size) {
    const struct section_pool *pool = &network->conditions.pool;
    put_word(w, CHECKPOINT_MAGIC);
    put_word(w, CHECKPOINT_VERSION);
    put_word(w, size);
    put_settings(w, network);
    put_scheme(w, network);
    for (size_t i = 0; i < pool->count; i++) put_section(w, pool_section(pool, i));
    for (size_t i = 0; i < network->canal_count; i++)
        put_canal_records(w, network->canals[i], network->steps > 0);
    swj_save_sides(w, network);
    for (size_t i = 0; i < network->junction_count; i++) put_junction(w, network->junctions[i]);
    begin_record(w, "PAST    ");
    put_sum(w, network->past_inflow);
    put_sum(w, network->past_outflow);
    end_record(w);
    put_word(w, w->bytes ? checksum(w->bytes, w->size) : 0);
}

size_t swj_network_saved_size(const swj_network *network) {
    if (!network) return FAIL((size_t)0, "%s: network is NULL", __func__);
    struct writer counter = {NULL, 0, 0};
    put_network(&counter, network, 0);
    return counter.size;
}

swj_status swj_network_save(const swj_network *network, void *buffer, size_t size) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(buffer);
    size_t needed = swj_network_saved_size(network);
    REQUIRE(size >= needed, "size = %zu, but the checkpoint takes %zu bytes", size, needed);
    struct writer writer = {buffer, 0, 0};
    put_network(&writer, network, needed);
    return SWJ_OK;
}
