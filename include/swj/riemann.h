/** ## One canal's Riemann problem */

/** Depth `h` in m, 0 to 1e6, and velocity `v` along the canal's own axis in m/s, -1e6 to 1e6. */
typedef struct swj_state {
    double h, v;
} swj_state;

/** The exact solution at x/t = `xi` (m/s, finite), for water in state `left` at x < 0 and `right`
 * at x > 0. Gravity `g` is in m/s², 1e-6 to 1e6. Where the bed is dry, `h` and `v` are 0. */
SWJ_API swj_status swj_riemann_sample(double g, swj_state left, swj_state right, double xi,
                                      swj_state *out);

/** The flux of `state` along the axis, per unit width: `mass` = h v in m²/s, and `momentum` =
 * h v² + g h²/2 in m³/s². A finite-volume code applies it to a sampled state or a face state. */
SWJ_API swj_status swj_state_flux(double g, swj_state state, double *mass, double *momentum);
