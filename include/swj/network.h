/** ## Building and running a network
 *
 * The defaults are the paper's: first order, open ends, a flat bed, no friction. Every setter, and
 * adding canals and junctions, may come between steps. Canals, junctions, branches and cells are
 * numbered from 0, in the order given. */

/** Canals, the junctions between them, and a clock. */
typedef struct swj_network swj_network;

/** A canal: a row of cells between two ends. It is owned by its network, and valid as long as that
 * is. */
typedef struct swj_canal swj_canal;

/** One canal end at a junction. `angle` is the direction of the canal's own axis there, as in
 * `swj_branch`. */
typedef struct swj_port {
    swj_canal *canal;
    swj_end end;
    double angle;
} swj_port;

/** Creates an empty network at time 0.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_network_create(swj_network **out);

/** Frees `network`, which may be NULL, and its canals. */
SWJ_API void swj_network_destroy(swj_network *network);

/** Sets gravity in m/s², 1e-6 to 1e6. The default is 9.81. */
SWJ_API swj_status swj_network_set_gravity(swj_network *network, double g);

/** The two ways to step. [Choosing a scheme](schemes.md) compares them. */
typedef enum swj_scheme {
    SWJ_EXPLICIT = 0, /* the default: bores, dam breaks, jumps, the paper */
    SWJ_IMPLICIT = 1  /* rivers, tides, long runs, steady profiles */
} swj_scheme;

/** Sets the scheme, between any two steps, and keeps the water. Under `SWJ_IMPLICIT` the Courant
 * number, the order and local steps have no effect, and a step refuses a coupled end and a
 * supercritical inflow.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_network_set_scheme(swj_network *network, swj_scheme scheme);

/** Sets the error in level that one implicit step may make, 1e-9 to 1e6 in the unit of length.
 * Steps are as long as that allows. The default is 3 mm, scaled with gravity. In shallow water,
 * less is allowed: 3% of the greatest depth. */
SWJ_API swj_status swj_network_set_tolerance(swj_network *network, double level);

/** Sets the Courant number, 1e-4 to 1. The default is 0.9. */
SWJ_API swj_status swj_network_set_cfl(swj_network *network, double cfl);

/** Sets the order in space and time: 1 (Godunov, the default) or 2. */
SWJ_API swj_status swj_network_set_order(swj_network *network, int order);

/** With `strict` 0, the default, a junction whose model has no solution in a step uses `SWJ_MIXING`
 * for that step, and counts it in `swj_junction_info`. With 1 the step fails instead. */
SWJ_API swj_status swj_network_set_strict(swj_network *network, int strict);

/** Sets the clock, in s, within 1e15. Time series are read against it. */
SWJ_API swj_status swj_network_set_time(swj_network *network, double time);

/** Adds a dry canal of 1 to 1e9 `cells`, each 1e-6 to 1e9 m long. It is a rectangle of this
 * `width`, 1e-9 to 1e12 m, until it is given sections.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_network_add_canal(swj_network *network, double length, double width,
                                         size_t cells, swj_canal **out);

/** Adds a dry canal through `count` sections, 2 to 1e9, at rising positions in m (within 1e18),
 * each at its surveyed elevation. The first and the last are its ends, and its own positions count
 * from the first. Every other has a cell, which reaches halfway to its neighbours, or on to the
 * end. Gaps longer than `max_spacing`, which may be `INFINITY`, get further cells; there is at
 * least one.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_network_add_surveyed_canal(swj_network *network, const double *position,
                                                  const swj_section *const *sections, size_t count,
                                                  double max_spacing, swj_canal **out);

/** Adds a dry basin, whose surface has these areas in m² at these levels, as for
 * `swj_section_from_widths`. It is a canal of one cell between two walls. Either end can be joined
 * or given a boundary, and any number of side structures can lead into it or out of it.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_network_add_basin(swj_network *network, const double *level,
                                         const double *area, size_t count, swj_canal **out);

/** Joins `count` canal ends, 2 to `SWJ_MAX_BRANCHES`; both ends of one canal may be among them.
 * Each must belong to `network`, be joined nowhere else, and be `SWJ_OPEN` or `SWJ_WALL`. `index`,
 * which may be NULL, receives the junction's number.
 *
 * Errors: `SWJ_ERR_GEOMETRY` as for `swj_junction_create`; `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_network_join(swj_network *network, swj_model model, const swj_port *ports,
                                    size_t count, size_t *index);

/** Adds water at junction `index`, in m³/s, within 1e15. It brings no momentum. A negative value
 * withdraws, at most what the branches can give. The network's budget counts it as lateral. */
SWJ_API swj_status swj_network_set_junction_inflow(swj_network *network, size_t index,
                                                   double discharge);

/** As `swj_network_set_junction_inflow`, with a discharge that follows a time series.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_network_set_junction_series(swj_network *network, size_t index,
                                                   const double *times, const double *values,
                                                   size_t count);

/** Lets the series of a junction repeat. */
SWJ_API swj_status swj_network_repeat_junction_series(swj_network *network, size_t index,
                                                      double period);

/** Takes one step, of `max_dt` s or the stable step if that is shorter. `max_dt` is positive, and
 * may be `INFINITY` unless the stable step is infinite too. An implicit step is shorter still if
 * its error asks for that. Allocates nothing.
 *
 * Errors: `SWJ_ERR_ARGUMENT` if a `SWJ_NORMAL_DEPTH` end has no friction, or a structure stands at
 * an end that cannot have one, or the scheme cannot honour an end; `SWJ_ERR_REGIME` if a junction
 * of a strict network has no solution, or the flow leaves the range of `swj_state`;
 * `SWJ_ERR_CONVERGENCE` if the stable step is too short for the clock to resolve, or no implicit
 * step succeeds. */
SWJ_API swj_status swj_network_step(swj_network *network, double max_dt);

/** Takes as many steps as it takes to land exactly on `end_time`, in s, from the present time to
 * 1e15. If a step fails, the network stays at the last one that succeeded, and can go on from
 * there. Allocates nothing.
 *
 * Errors: those of `swj_network_step`; `SWJ_ERR_CONVERGENCE` if more than 1e10 steps remain and
 * there is no progress function; `SWJ_STOPPED` if the progress function ends the run. */
SWJ_API swj_status swj_network_advance(swj_network *network, double end_time);

/** Replaces the water by the steady flow for the present boundary values and settings, from any
 * state. Stepping on then changes nothing. Where the flow leaves a volume open, as in a closed
 * pool, the volume is kept. The clock stands still, and the budget counts the change as `placed`.
 * [Steady flow](steady.md) gives the method and its limits.
 *
 * Errors: `SWJ_ERR_REGIME` if there is no steady flow, and `SWJ_ERR_CONVERGENCE` if none is found
 * or the explicit scheme finds it unstable; both name the place at fault. `SWJ_ERR_ARGUMENT` as for
 * `swj_network_step`; `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_network_solve_steady(swj_network *network);

/** With `on` 1, `swj_network_advance` lets each canal take [steps of its own
 * length](local-steps.md), and series act through their mean over a step. The default is 0.
 * Progress, the count of steps, the discharges of ends and structures, and the undoing of a failed
 * step then refer to the instants at which all canals meet. `swj_network_step` still takes one
 * common step, and so does a network with side structures.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_network_set_local_steps(swj_network *network, int on);

/** Called after each step of `swj_network_advance`, on the calling thread. It may read the network
 * and call setters. It returns 0 to go on, and anything else to stop. */
typedef int swj_progress(void *context, double time, double end_time);

/** Sets the progress function and the `context` that it receives. Both may be NULL. */
SWJ_API swj_status swj_network_set_progress(swj_network *network, swj_progress *progress,
                                            void *context);
