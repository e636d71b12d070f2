/* The kinds of structure, and what all their laws share: direction and flaps. */
#include "structure/law.h"

#define BLOCKED_RANGE ((struct range){0, 1})

struct structure_kind swj_structure_kind_of(swj_structure_kind kind) {
    switch (kind) {
    case SWJ_WEIR: return (struct structure_kind){swj_weir_law, DEPTH_RANGE, .jets = true};
    case SWJ_GATE:
        return (struct structure_kind){swj_gate_law, DEPTH_RANGE, .opens = true, .jets = true,
                                       .regains = true};
    case SWJ_PUMP: return (struct structure_kind){swj_pump_law, DISCHARGE_RANGE, .lifts = true};
    case SWJ_CULVERT:
        return (struct structure_kind){swj_culvert_law, BLOCKED_RANGE, .opens = false};
    case SWJ_BRIDGE: return (struct structure_kind){swj_bridge_law, BLOCKED_RANGE, .opens = false};
    }
    return (struct structure_kind){.law = NULL};
}

struct two_slopes swj_structure_discharge(const struct control *s, double g, double first,
                                          double second) {
    struct structure_kind kind = swj_structure_kind_of(s->kind);
    bool forward = kind.lifts ? s->setting > 0 : first >= second;
    if (s->one_way == (forward ? -1 : 1) || !kind.law) return (struct two_slopes){0, 0, 0};
    bool uneven = s->kind == SWJ_WEIR && s->line;
    structure_law *law = uneven ? swj_uneven_weir_law : kind.law;
    double part = uneven ? 1 : s->to - s->from;
    struct control turned = *s;
    turned.backward = !forward;
    struct two_slopes q = forward ? law(&turned, g, first, second) : law(&turned, g, second, first);
    if (forward) return (struct two_slopes){part * q.value, part * q.by_first, part * q.by_second};
    return (struct two_slopes){-part * q.value, -part * q.by_second, -part * q.by_first};
}
