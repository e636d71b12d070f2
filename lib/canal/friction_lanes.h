/* Bed friction, du/dt = -drag u |u|. Both solves keep uniform flow exactly, and stay stable however
 * thin the water and long the step. */
#ifndef SWJ_FRICTION_LANES_H
#define SWJ_FRICTION_LANES_H

#include "base/lanes.h"
#include "canal/canal.h"

/* With x = 1 / hydraulic radius = 1 / h + 2 / width: g n^2 x^(4/3), g x / C^2, or f x / 8. */
LANEWISE lanes drag_at(const struct physics *p, lanes per_depth) {
    lanes x = per_depth + p->banks;
    if (!p->manning) return p->friction * x;
    lanes power = x * inverse_cube_root(x);
    return p->friction * (power * power);
}

/* The root v of v + a v |v| = u: a backward Euler step. */
LANEWISE lanes slowed(lanes u, lanes a) { return u / (0.5 + root(0.25 + a * magnitude(u))); }

/* The velocity at the end of a step that would give u without friction. old_loss is what friction
 * at the start would take in that time, relative to old_u. This is the trapezoidal rule while
 * friction is weak, and turns into backward Euler as it grows stiff. */
LANEWISE lanes after_friction(lanes u, lanes loss_per_speed, lanes old_u, lanes old_loss) {
    lanes weight = 1.0 / (2.0 + old_loss + loss_per_speed * magnitude(u));
    return slowed(u - (old_loss * old_u) * weight, (1.0 - weight) * loss_per_speed);
}

#endif
