/* The frame of a checkpoint, and of its records. */
#include "io/reader.h"

swj_status swj_reader_open(const unsigned char *bytes, size_t size, struct reader *r,
                           uint64_t *format) {
    const size_t frame = (size_t)(HEADER_WORDS + 1) * WORD;
    REQUIRE(size >= frame, "the checkpoint is short: size = %zu bytes holds no header", size);
    *r = (struct reader){.bytes = bytes, .words = HEADER_WORDS};
    REQUIRE(get_word(r) == CHECKPOINT_MAGIC, "this is no libswj checkpoint, or it is damaged: it "
                                             "does not start with SWJCKPT");
    unsigned long long version = get_word(r), stated = get_word(r);
    REQUIRE(version <= CHECKPOINT_VERSION,
            "the checkpoint has format version %llu, newer than %d, the last that libswj %s reads",
            version, CHECKPOINT_VERSION, swj_version());
    REQUIRE(version > 0 && stated >= frame && stated % WORD == 0,
            "the checkpoint is damaged: it states version %llu and %llu bytes", version, stated);
    REQUIRE(stated <= size, "the checkpoint is short: size = %zu, of %llu bytes", size, stated);
    size_t covered = (size_t)stated - WORD;
    REQUIRE(word_at(bytes + covered) == checksum(bytes, covered),
            "the checkpoint is damaged: its checksum does not match");
    r->words = covered / WORD - HEADER_WORDS;
    *format = version;
    return SWJ_OK;
}

static void skip_optional_until(struct reader *r, uint64_t tag) {
    while (!r->fault && r->words > 0 && *r->bytes >= 'a' && *r->bytes <= 'z' &&
           word_at(r->bytes) != tag) {
        (void)get_word(r);
        size_t words = get_count(r, 1);
        r->bytes += words * WORD;
        r->words -= words;
    }
}

void swj_records_skip_optional(struct reader *r) { skip_optional_until(r, 0); }

bool swj_record_open(struct reader *r, const char *tag) {
    skip_optional_until(r, tag_word(tag));
    if (r->fault || r->words == 0 || word_at(r->bytes) != tag_word(tag)) return false;
    (void)get_word(r);
    size_t words = get_count(r, 1);
    r->after = r->words - words;
    r->words = words;
    return true;
}

swj_status swj_record_close(struct reader *r, swj_status status) {
    TRY(status);
    if (r->words > 0) note_fault(r, "a record goes on past its contents");
    r->words = r->after;
    return r->fault ? SWJ_ERR_ARGUMENT : SWJ_OK;
}

swj_status swj_record_refuse(struct reader *r) {
    if (!r->fault && r->words > 0) r->unknown_tag = r->bytes;
    note_fault(r, "a record is missing");
    return SWJ_ERR_ARGUMENT;
}

swj_status swj_get_array(struct reader *r, size_t count, double **out) {
    *out = calloc(count ? count : 1, sizeof **out);
    if (!*out) return FAIL(SWJ_ERR_MEMORY, "no memory for %zu numbers", count);
    get_reals(r, *out, count);
    return SWJ_OK;
}

swj_status swj_get_series(struct reader *r, struct series *series) {
    *series = (struct series){.constant = get_real(r)};
    series->count = get_count(r, 2);
    return series->count ? swj_get_array(r, 2 * series->count, &series->times) : SWJ_OK;
}

swj_status swj_load_series(struct reader *r, struct series_handle handle) {
    struct series s;
    TRY(swj_get_series(r, &s));
    swj_status status = s.count ? swj_set_points(handle, s.times, s.times + s.count, s.count)
                                : swj_set_constant(handle, s.constant);
    free(s.times);
    return status;
}

swj_status swj_load_period(struct reader *r, struct series_handle handle) {
    double period = get_real(r);
    return period != 0 ? swj_set_period(handle, period) : SWJ_OK;
}
