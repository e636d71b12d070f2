/* A broad-crested weir. The water on its crest is critical, unless the tailwater stands higher. Its
 * setting raises the crest. */
#include "structure/law.h"

struct two_slopes swj_weir_law(const struct control *s, double g, double head, double tail) {
    double crest = s->crest + s->setting, h1 = head - crest, h2 = tail - crest;
    struct two_slopes critical = {(2.0 / 3) * h1, 2.0 / 3, 0}, submerged = {h2, 0, 1};
    return swj_jet_discharge(s, g, critical.value > h2 ? critical : submerged, h1, h2);
}
