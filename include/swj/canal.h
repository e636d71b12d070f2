/** ## A canal's shape, water, bed, friction and boundaries
 *
 * Where a function takes one value per cell, `count` is the canal's number of cells. A time series
 * has `count` points, at least one, at rising `times` (s, within 1e15). It is linear between them,
 * and constant before the first and after the last. Two points at the same time make a step, and at
 * that time the second holds. Steps land on every point, unless they are local steps.
 *
 * A series can repeat. Its `period`, in s, is at least the time from its first point to its last;
 * the series then runs on linearly from its last point to the first of the next round, and also
 * repeats into the past. A period of 0, or a new series or value, ends the repeating. */

/** Friction laws, all with hydraulic radius = area / wetted perimeter. */
typedef enum swj_friction {
    SWJ_NO_FRICTION = 0,   /* the coefficient is ignored */
    SWJ_MANNING = 1,       /* n in s/m^(1/3), 0 to 1e6 */
    SWJ_CHEZY = 2,         /* C in m^(1/2)/s, 1e-6 to 1e12 */
    SWJ_DARCY_WEISBACH = 3 /* f, 0 to 1e6 */
} swj_friction;

/** What lies beyond an end that is not joined. Where no value is named, it is ignored. See
 * [Real canals](canals.md#boundaries) for what each does when the flow reverses, chokes or dries.
 */
typedef enum swj_boundary {
    SWJ_OPEN = 0,           /* zero gradient */
    SWJ_WALL = 1,           /* no flow */
    SWJ_INFLOW = 2,         /* value: m^3/s into the canal, within 1e15; negative withdraws */
    SWJ_STAGE = 3,          /* value: water level, bed + h, in m, within 1e9 */
    SWJ_NORMAL_DEPTH = 4,   /* value: friction slope, 1e-12 to 1e3 */
    SWJ_FREE_OVERFALL = 5,  /* water leaves at critical depth, or faster */
    SWJ_NON_REFLECTING = 6, /* an endless canal, in the state that this end was last given */
    SWJ_COUPLED = 7,        /* another network or program; only swj_canal_set_halo sets it */
    SWJ_RESERVOIR = 8,   /* value: the level of a still lake; water that enters keeps that head */
    SWJ_RATING_CURVE = 9 /* only swj_canal_set_rating_curve sets it */
} swj_boundary;

/** Gives the canal `count` sections, 1 to 1e9, at rising positions in m from the upstream end
 * (within 1e18). Beyond them the shape is constant, and between two the areas and conveyances blend
 * linearly at equal depth. The bed is set apart. Depths and velocities stay as they are, and the
 * budget counts the change of volume as `placed`. The network keeps one copy of equal sections.
 *
 * Errors: `SWJ_ERR_GEOMETRY` if the model of a junction at an end cannot take the new shape;
 * `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_canal_set_sections(swj_canal *canal, const double *position,
                                          const swj_section *const *sections, size_t count);

/** The river from one section to the next. Members that are left at zero have no effect. */
typedef struct swj_subreach {
    double left_length, right_length; /* of the overbanks, in m; 0 for the main channel's */
    double contraction,
        expansion;      /* the shares, 0 to 1, of a change of velocity head that are lost */
    double reserved[4]; /* must be 0 */
} swj_subreach;

/** Sets the overbank lengths and the losses between the canal's sections; `count` is one less than
 * their number. An overbank's length is 1e-3 to 1e3 times the main channel's. New sections undo
 * this. Only `SWJ_IMPLICIT` honours it.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_canal_set_subreaches(swj_canal *canal, const swj_subreach *subreaches,
                                            size_t count);

/** Sets depths and velocities, in the ranges of `swj_state`. `v` may be NULL for water at rest. A
 * dry cell's velocity is 0, whatever is given. */
SWJ_API swj_status swj_canal_set_state(swj_canal *canal, const double *h, const double *v,
                                       size_t count);

/** Fills the canal with still water up to `level`, in m, within 1e9. Cells above it are dry. The
 * budget counts the change as `placed`. */
SWJ_API swj_status swj_canal_set_level(swj_canal *canal, double level);

/** Sets the bed's elevation at the cell centres, in m, within 1e9. Depths stay as they are. */
SWJ_API swj_status swj_canal_set_bed(swj_canal *canal, const double *bed, size_t count);

/** Sets the bed as a broken line through `count` points, 1 to 1e9, at rising positions in m from
 * the upstream end (within 1e18), and constant beyond them. Unlike `swj_canal_set_bed` it also
 * fixes the beds of both ends, so a canal of one cell has a slope. Depths stay as they are. */
SWJ_API swj_status swj_canal_set_bed_line(swj_canal *canal, const double *position,
                                          const double *elevation, size_t count);

/** Sets the friction law. In feet, with gravity 32.174, pass Manning's n divided by 1.486. */
SWJ_API swj_status swj_canal_set_friction(swj_canal *canal, swj_friction law, double coefficient);

/** Sets the boundary at an end that is not joined, in place of any earlier one. */
SWJ_API swj_status swj_canal_set_boundary(swj_canal *canal, swj_end end, swj_boundary kind,
                                          double value);

/** As `swj_canal_set_boundary`, with a value that follows a time series. `kind` is `SWJ_INFLOW`,
 * `SWJ_STAGE`, `SWJ_RESERVOIR` or `SWJ_NORMAL_DEPTH`.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_canal_set_boundary_series(swj_canal *canal, swj_end end, swj_boundary kind,
                                                 const double *times, const double *values,
                                                 size_t count);

/** Lets the series of a boundary repeat. */
SWJ_API swj_status swj_canal_repeat_boundary_series(swj_canal *canal, swj_end end, double period);

/** Makes an end that is not joined `SWJ_RATING_CURVE`. The outflow, in m³/s, is linear in the level
 * between `count` points, 2 to 1e9, at rising levels; it may not fall. Below them it is the first
 * discharge, and above them the last slope goes on. The canal gives at most what it can deliver.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_canal_set_rating_curve(swj_canal *canal, swj_end end, const double *level,
                                              const double *discharge, size_t count);

/** Makes a `SWJ_INFLOW` end a supercritical inflow, which enters at `depth` (m, 1e-9 to 1e6; 0
 * undoes it). The depth applies while the discharge is supercritical at it and the canal does not
 * submerge it. It is kept for as long as the end stays `SWJ_INFLOW`. */
SWJ_API swj_status swj_canal_set_inflow_depth(swj_canal *canal, swj_end end, double depth);

/** Sets the inflow along the whole canal, in m³/s per metre, within 1e15. It brings no momentum. A
 * negative `rate` withdraws, at most the water that is there. */
SWJ_API swj_status swj_canal_set_lateral_inflow(swj_canal *canal, double rate);

/** As `swj_canal_set_lateral_inflow`, with a rate that follows a time series.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_canal_set_lateral_series(swj_canal *canal, const double *times,
                                                const double *values, size_t count);

/** Lets the lateral series repeat. */
SWJ_API swj_status swj_canal_repeat_lateral_series(swj_canal *canal, double period);
