/* Booking a step that every canal has swept. */
#include "canal/canal.h"

INLINE void book(struct sum *in, struct sum *out, double volume) {
    if (volume != 0) sum_add(volume > 0 ? in : out, fabs(volume));
}

void swj_canal_commit(swj_canal *canal, double dt) {
    double speed = 0, gained = 0;
    for (size_t tile = 0; tile < tiles_in(canal->cells); tile++) {
        speed = greater(speed, canal->tile[tile].speed);
        gained += canal->tile[tile].gained;
    }
    canal->speed = speed;
    book(&canal->lateral_inflow, &canal->lateral_outflow, gained * canal->dx * canal->width);
    struct canal_end *up = &canal->end[SWJ_UPSTREAM], *down = &canal->end[SWJ_DOWNSTREAM];
    up->discharge = canal->width * up->terms.mass + 0.0;
    down->discharge = canal->width * down->terms.mass + 0.0;
    book(&up->inflow, &up->outflow, dt * up->discharge);
    book(&down->outflow, &down->inflow, dt * down->discharge);
}
