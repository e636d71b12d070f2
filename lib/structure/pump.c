/* A pump. It delivers its setting, or what its curve allows, as long as its intake is covered (L5).
 */
#include "structure/law.h"

/* The discharge at a lift, and its slope by that. */
static struct two_slopes on_pump_curve(const struct broken_line *curve, double lift) {
    size_t i = 0;
    if (lift <= curve->x[0]) return (struct two_slopes){curve->y[0], 0, 0};
    while (i + 2 < curve->count && curve->x[i + 1] <= lift) i++;
    double slope = (curve->y[i + 1] - curve->y[i]) / dmax(curve->x[i + 1] - curve->x[i], TINY);
    double discharge = curve->y[i] + slope * (lift - curve->x[i]);
    return (struct two_slopes){dmax(discharge, 0), discharge > 0 ? slope : 0, 0};
}

struct two_slopes swj_pump_law(const struct control *s, double g, double head, double tail) {
    (void)g;
    struct two_slopes full =
        s->line ? on_pump_curve(s->line, tail - head) : (struct two_slopes){VAST, 0, 0};
    if (full.value >= fabs(s->setting)) full = (struct two_slopes){fabs(s->setting), 0, 0};
    double primed = (head - s->crest) / TAPER, share = clamp(primed, 0, 1);
    double priming = primed > 0 && primed < 1 ? full.value / TAPER : 0;
    return (struct two_slopes){full.value * share, priming - share * full.by_first,
                               share * full.by_first};
}
