/* Reading the words and records of a checkpoint. No count is believed before its bytes are seen. */
#ifndef SWJ_IO_READER_H
#define SWJ_IO_READER_H

#include "io/checkpoint.h"

#define BUDGET_RANGE ((struct range){-1e100, 1e100})

/* Past the end it reads zeros, and the first fault stays. */
struct reader {
    const unsigned char *bytes;
    size_t words; /* left in the open record, or else in the checkpoint */
    size_t after; /* the open record */
    const char *fault;
    const unsigned char *unknown_tag; /* the tag of the record at fault, if it may be a newer one */
    const swj_section **sections;     /* the network's copies, in the order of their records */
    size_t section_count;
    double *centre; /* of the next canal's cells, if they are unequal */
    size_t centre_count;
};

INLINE void note_fault(struct reader *r, const char *fault) {
    if (!r->fault) r->fault = fault;
}

INLINE uint64_t get_word(struct reader *r) {
    if (r->words == 0) return note_fault(r, "its contents end early"), 0;
    r->words--;
    r->bytes += WORD;
    return word_at(r->bytes - WORD);
}

/* An enum value or the like, which its setter checks. */
INLINE int get_small(struct reader *r) {
    uint64_t word = get_word(r);
    if (word > 255) return note_fault(r, "a code is out of range"), 0;
    return (int)word;
}

INLINE bool get_flag(struct reader *r) {
    uint64_t word = get_word(r);
    if (word > 1) note_fault(r, "a flag is neither 0 nor 1");
    return word == 1;
}

/* The number of items that follow, each of at least so many words. */
INLINE size_t get_count(struct reader *r, size_t words_each) {
    uint64_t count = get_word(r);
    if (count > r->words / words_each) return note_fault(r, "a count exceeds its size"), 0;
    return (size_t)count;
}

INLINE double get_real(struct reader *r) {
    uint64_t word = get_word(r);
    if ((~word >> 52 & 0x7ff) == 0) return note_fault(r, "a number is not finite"), 0;
    double x;
    memcpy(&x, &word, sizeof x);
    return x;
}

INLINE void get_reals(struct reader *r, double *x, size_t count) {
    for (size_t i = 0; i < count; i++) x[i] = get_real(r);
}

INLINE double get_budget_entry(struct reader *r) {
    double x = get_real(r);
    if (!within(x, BUDGET_RANGE)) note_fault(r, "a budget is out of range");
    return r->fault ? 0 : x;
}

INLINE struct sum get_sum(struct reader *r) {
    double rounded = get_budget_entry(r);
    return (struct sum){rounded, get_budget_entry(r)};
}

/* reader.c. Checks the header and the checksum, and finds the words between them. */
swj_status swj_reader_open(const unsigned char *bytes, size_t size, struct reader *r,
                           uint64_t *format);
/* Opens the next record if it has this tag. It is then read, and closed before any other. */
bool swj_record_open(struct reader *r, const char *tag);
/* Returns the status of reading the record, or that of the reader's fault. */
swj_status swj_record_close(struct reader *r, swj_status status);
/* The fault when the next record is not one that may come next. */
swj_status swj_record_refuse(struct reader *r);
/* Passes over the records that a reader need not know. */
void swj_records_skip_optional(struct reader *r);
/* The caller frees the reals. */
swj_status swj_get_array(struct reader *r, size_t count, double **out);
swj_status swj_get_series(struct reader *r, struct series *series);
swj_status swj_load_series(struct reader *r, struct series_handle handle);
swj_status swj_load_period(struct reader *r, struct series_handle handle);

/* load_canal.c. A canal as format 1 has it, and the records of the next one in format 2, if there
 * is one. */
swj_status swj_load_plain_canal(struct reader *r, swj_network *network);
swj_status swj_load_canal(struct reader *r, swj_network *network, bool *found);

/* load_structure.c. The records of a canal's structures, and later of their places in banks. */
swj_status swj_load_structures(struct reader *r, swj_canal *canal);
swj_status swj_load_sides(struct reader *r, swj_network *network);
#endif
