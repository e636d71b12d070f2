/* The opening under a bridge. Low flow loses energy by contraction, friction and expansion, and
 * pressure flow passes as through an orifice (L9). */
#include "structure/barrel.h"

/* While its tailwater is low, the opening is a sluice gate, with this share of the coefficient. */
#define SLUICE_SHARE 0.625
/* Low flow passes more than pressure flow at one head. So once the water reaches the deck, the
 * discharge grows by only this share of what pressure flow does, until that has caught up. */
#define CATCHING_UP 0.25

static double pressure_flow(const struct control *s, double g, double head, double tail) {
    const struct barrel *b = s->barrel;
    double over = head - s->crest;
    double submerged = swj_speed_after_drop(g, dmin(head - tail, over), over).value;
    return b->bridge.orifice * b->area *
           dmin(submerged, SLUICE_SHARE * sqrt(2 * g * dmax(over - b->centroid, 0)));
}

struct two_slopes swj_bridge_law(const struct control *s, double g, double head, double tail) {
    double soffit = s->crest + s->barrel->rise, discharge = swj_barrel_discharge(s, g, head, tail);
    if (head > soffit) {
        double pressure = pressure_flow(s, g, head, tail);
        double held = swj_barrel_discharge(s, g, soffit, tail) +
                      CATCHING_UP * (pressure - pressure_flow(s, g, soffit, tail));
        discharge = dmin(discharge, dmax(pressure, held));
    }
    return swj_barrel_result(s, discharge, head, tail);
}
