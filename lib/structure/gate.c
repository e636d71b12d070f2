/* A sluice gate. Its setting is the opening. It turns into a weir as its lip rises from half the
 * head to all of it (L2). */
#include "structure/law.h"

struct two_slopes swj_gate_law(const struct control *s, double g, double head, double tail) {
    double opening = s->setting, h1 = head - s->crest;
    struct two_slopes jet = {GATE_CONTRACTION * opening, 0, 0};
    struct two_slopes gate = swj_jet_discharge(s, g, jet, h1, tail - s->crest);
    if (2 * opening <= h1) return gate;
    struct control sill = *s;
    sill.setting = 0;
    struct two_slopes weir = swj_weir_law(&sill, g, head, tail);
    if (opening >= h1) return weir;
    double share = 2 * opening / h1 - 1, more = weir.value - gate.value;
    return (struct two_slopes){gate.value + share * more,
                               gate.by_first + share * (weir.by_first - gate.by_first) -
                                   (share + 1) * more / (h1 + TINY),
                               gate.by_second + share * (weir.by_second - gate.by_second)};
}
