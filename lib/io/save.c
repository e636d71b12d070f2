/* Writing a checkpoint. */
#include "io/checkpoint.h"

/* Without bytes, it only counts. */
struct writer {
    unsigned char *bytes;
    size_t size;
    size_t body; /* where that of the open record starts */
};

static void put_word(struct writer *w, uint64_t word) {
    for (size_t i = 0; w->bytes && i < WORD; i++)
        w->bytes[w->size + i] = (unsigned char)(word >> (8 * i));
    w->size += WORD;
}

static void put_real(struct writer *w, double x) {
    uint64_t word;
    memcpy(&word, &x, sizeof word);
    put_word(w, word);
}

static void put_reals(struct writer *w, const double *x, size_t count) {
    if (!w->bytes) w->size += count * WORD;
    for (size_t i = 0; w->bytes && i < count; i++) put_real(w, x[i]);
}

static void begin_record(struct writer *w, const char *tag) {
    put_word(w, tag_word(tag));
    put_word(w, 0);
    w->body = w->size;
}

static void end_record(const struct writer *w) {
    struct writer length = {w->bytes, w->body - WORD, 0};
    put_word(&length, (w->size - w->body) / WORD);
}

static void put_sum(struct writer *w, struct sum sum) {
    put_real(w, sum.rounded);
    put_real(w, sum.error);
}

static void put_series(struct writer *w, const struct series *series) {
    put_real(w, series->constant);
    put_word(w, series->count);
    put_reals(w, series->times, 2 * series->count);
}

static void put_section(struct writer *w, const swj_section *section) {
    begin_record(w, "SECTION ");
    put_word(w, section->points);
    if (section->points == 0) {
        put_reals(w, section->trapezoid, 3);
    } else {
        put_reals(w, section_survey(section), 2 * section->points);
        put_word(w, section->zones);
        put_reals(w, section_survey(section) + 2 * section->points, 2 * section->zones);
    }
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

static void put_structure(struct writer *w, const struct structure *structure) {
    begin_record(w, "STRUCTUR");
    put_word(w, structure->end);
    put_word(w, structure->given.kind);
    put_word(w, (uint64_t)structure->given.one_way + 1);
    put_real(w, structure->given.crest);
    put_real(w, structure->given.width);
    put_real(w, structure->given.coefficient);
    put_series(w, &structure->setting);
    put_real(w, structure->setting.period);
    put_real(w, structure->start_level);
    put_real(w, structure->stop_level);
    put_word(w, structure->state.last.running);
    put_word(w, structure->state.last.flow);
    put_real(w, structure->state.last.discharge);
    put_sum(w, structure->state.volume);
    end_record(w);
}

static void put_peaks(struct writer *w, const struct peak *peaks, size_t count) {
    begin_record(w, "PEAKS   ");
    for (size_t i = 0; i < count; i++) put_real(w, peaks[i].value), put_real(w, peaks[i].time);
    end_record(w);
}

static void put_faces(struct writer *w, const swj_canal *canal) {
    begin_record(w, "FACES   ");
    put_reals(w, canal->state.staggered, staggered_size(canal->cells));
    end_record(w);
}

static void put_canal_records(struct writer *w, const swj_canal *canal, bool has_run) {
    put_canal(w, canal, has_run);
    if (canal->state.stepped && !canal->state.moved) begin_record(w, "UNMOVED "), end_record(w);
    if (canal->has_bed_profile) put_bed_line(w, canal);
    if (canal->station_count) put_stations(w, canal->stations, canal->station_count);
    for (size_t i = 0; i < canal->structure_count; i++) put_structure(w, &canal->structures[i]);
    if (canal->state.peaks) put_peaks(w, canal->state.peaks, PEAK_KINDS * canal->cells);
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
