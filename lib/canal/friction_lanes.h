/* Bed friction, du/dt = -drag u |u|. Both solves keep uniform flow exactly, and stay stable however
 * thin the water and long the step. */
#ifndef SWJ_FRICTION_LANES_H
#define SWJ_FRICTION_LANES_H

#include "base/lanes.h"
#include "canal/canal.h"

/* One over the hydraulic radius: 1 / h + 2 / width. */
LANEWISE lanes inverse_radius(const struct physics *p, lanes h) {
    return 1.0 / most(h, splat(p->dry)) + p->banks;
}

/* g n^2 x^(4/3), g x / C^2, or f x / 8, where x is the inverse radius. For Manning, y is its
 * near_inverse_cube_root. */
LANEWISE lanes drag_from(const struct physics *p, lanes x, lanes y) {
    if (!p->manning) return p->friction * x;
    lanes power = x * refine_inverse_cube_root(x, y);
    return (p->friction * power) * power;
}

LANEWISE lanes drag_at(const struct physics *p, lanes x) {
    return drag_from(p, x, near_inverse_cube_root(x));
}

/* The root v of b v + a v |v| = u. With b = 1 it is a backward Euler step. */
LANEWISE lanes slowed(lanes u, lanes a, lanes b) {
    return u / (0.5 * b + root(0.25 * (b * b) + a * magnitude(u)));
}

/* The velocity at the end of a step that would give u without friction. old_loss is what friction
 * at the start would take in that time, relative to old_u; it gets the weight 1 / b. That is the
 * trapezoidal rule while friction is weak, and turns into backward Euler as it grows stiff. */
LANEWISE lanes after_friction(lanes u, lanes loss_per_speed, lanes old_u, lanes old_loss) {
    lanes b = 2.0 + old_loss + loss_per_speed * magnitude(u);
    return slowed(b * u - old_loss * old_u, (b - 1.0) * loss_per_speed, b);
}

#endif
