/* Writing the words and records of a checkpoint. */
#ifndef SWJ_IO_WRITER_H
#define SWJ_IO_WRITER_H

#include "io/checkpoint.h"

/* Without bytes, it only counts. */
struct writer {
    unsigned char *bytes;
    size_t size;
    size_t body; /* where that of the open record starts */
};

INLINE void put_word(struct writer *w, uint64_t word) {
    for (size_t i = 0; w->bytes && i < WORD; i++)
        w->bytes[w->size + i] = (unsigned char)(word >> (8 * i));
    w->size += WORD;
}

INLINE void put_real(struct writer *w, double x) {
    uint64_t word;
    memcpy(&word, &x, sizeof word);
    put_word(w, word);
}

INLINE void put_reals(struct writer *w, const double *x, size_t count) {
    if (!w->bytes) w->size += count * WORD;
    for (size_t i = 0; w->bytes && i < count; i++) put_real(w, x[i]);
}

INLINE void begin_record(struct writer *w, const char *tag) {
    put_word(w, tag_word(tag));
    put_word(w, 0);
    w->body = w->size;
}

INLINE void end_record(const struct writer *w) {
    struct writer length = {w->bytes, w->body - WORD, 0};
    put_word(&length, (w->size - w->body) / WORD);
}

INLINE void put_sum(struct writer *w, struct sum sum) {
    put_real(w, sum.rounded);
    put_real(w, sum.error);
}

INLINE void put_series(struct writer *w, const struct series *series) {
    put_real(w, series->constant);
    put_word(w, series->count);
    put_reals(w, series->times, 2 * series->count);
}

/* save_structure.c. The records of one structure, and those of all places in banks. */
void swj_save_structure(struct writer *w, const struct structure *structure);
void swj_save_sides(struct writer *w, const swj_network *network);

#endif
