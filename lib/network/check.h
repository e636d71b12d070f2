/* What the parts of swj_network_check share: the list of warnings, and their places. */
#ifndef SWJ_NETWORK_CHECK_H
#define SWJ_NETWORK_CHECK_H

#include "network/network.h"

enum { NO_END = -1 };

struct warning_list {
    swj_warning *warnings;
    size_t capacity, count;
};

struct place {
    const swj_canal *canal;
    int end;
    size_t cell;
};

INLINE struct place at_end(const swj_canal *canal, swj_end end) {
    return (struct place){canal, (int)end, cell_from(canal, end, 0)};
}

INLINE struct place at_cell(const swj_canal *canal, size_t cell) {
    return (struct place){canal, NO_END, cell};
}

/* The library has no unit of length, but gravity implies one. */
INLINE double units_per_metre(const swj_canal *canal) {
    return canal->conditions->g / STANDARD_GRAVITY;
}

/* Whether the bed is still as the canal was created with. */
INLINE bool bed_is_unset(const swj_canal *canal) {
    return !canal->has_bed_profile && canal->steepest == 0 && canal->bed[0] == 0;
}

/* check.c. The text begins with the place. */
PRINTF_LIKE(4, 5)
void swj_add_warning(struct warning_list *list, swj_warning_kind kind, struct place place,
                     const char *format, ...);

/* check_elevations.c */
void swj_check_boundary_level(struct warning_list *list, const swj_canal *canal, swj_end end);
void swj_check_elevations(struct warning_list *list, const swj_canal *canal);
/* How far two elevations at an end may differ by design, or by the extrapolation of its bed. */
double swj_bed_allowance(const swj_canal *canal, swj_end end);

/* check_bed_steps.c */
void swj_check_bed_steps(struct warning_list *list, const struct junction *junction);

/* check_flood_plains.c. The height of a survey's highest point over its bed. */
double swj_survey_height(const swj_section *section);
void swj_check_flood_plains(struct warning_list *list, const swj_canal *canal);

/* check_rules.c */
void swj_check_rules(struct warning_list *list, const swj_canal *canal);

/* check_coefficients.c */
void swj_check_coefficients(struct warning_list *list, const swj_canal *canal);

#endif
