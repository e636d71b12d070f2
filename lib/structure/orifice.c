/* Torricelli's law, on which weirs and gates are built. */
#include "structure/law.h"

/* The square root is rounded for drops under this share of the head, or of 1 m if that is less.
 * With an infinite slope at 0, a submerged structure would not come to rest. */
#define ROUNDED 1e-3

double swj_rounded_drop(double head) { return ROUNDED * dmin(head, 1); }

struct two_slopes swj_speed_after_drop(double g, double drop, double head) {
    double rounded = swj_rounded_drop(head);
    if (drop < 0 || rounded < TINY) return (struct two_slopes){0, 0, 0};
    double full = sqrt(2 * g * dmax(drop, rounded));
    if (drop >= rounded) return (struct two_slopes){full, g / full, 0};
    double x = drop / rounded, speed = full * x * (1 + 0.5 * x * (1 - x));
    double by_drop = full / rounded * (1 + x - 1.5 * x * x);
    return (struct two_slopes){speed, by_drop,
                               head < 1 ? ROUNDED * (0.5 * speed / rounded - x * by_drop) : 0};
}

/* The water falls from the head to the surface of the jet, or of the tailwater if that is higher.
 */
struct two_slopes swj_jet_discharge(const struct control *s, double g, struct two_slopes thickness,
                                    double h1, double h2) {
    struct two_slopes y = thickness, surface = y.value > h2 ? y : (struct two_slopes){h2, 0, 1};
    struct two_slopes v = swj_speed_after_drop(g, h1 - surface.value, h1);
    double by_head = v.by_first * (1 - surface.by_first) + v.by_second;
    double by_tail = -v.by_first * surface.by_second, width = s->coefficient * s->width;
    return (struct two_slopes){width * (y.value * v.value),
                               width * (y.by_first * v.value + y.value * by_head),
                               width * (y.by_second * v.value + y.value * by_tail)};
}
