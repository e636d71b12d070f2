/* The highest level, depth, speed and discharge that each cell has had. */
#include "canal/canal.h"

void swj_peaks_forget(swj_canal *canal) {
    for (size_t i = 0; i < PEAK_KINDS * canal->cells; i++)
        canal->state.peaks[i] = (struct peak){-DBL_MAX, 0};
    canal->state.noted = false;
}

INLINE struct peak peak_with_present(const swj_canal *canal, size_t kind, size_t i, double time) {
    struct peak peak = canal->state.peaks[PEAK_KINDS * i + kind];
    double value = kind >= PEAK_SPEED ? fabs(canal->state.u[i]) : canal->state.h[i];
    if (kind == PEAK_DISCHARGE) value *= swj_cell_area(canal, i, canal->state.h[i]);
    if (kind == PEAK_LEVEL) value += canal->bed[i];
    return value > peak.value ? (struct peak){value, time} : peak;
}

void swj_peaks_note(swj_canal *canal, double time) {
    for (size_t i = 0; i < canal->cells; i++)
        UNROLLED for (size_t kind = 0; kind < PEAK_KINDS; kind++)
            canal->state.peaks[PEAK_KINDS * i + kind] = peak_with_present(canal, kind, i, time);
    canal->state.noted = true;
}

struct peak swj_peak_so_far(const swj_canal *canal, enum peak_kind kind, size_t cell) {
    return peak_with_present(canal, kind, cell, canal->conditions->time);
}
