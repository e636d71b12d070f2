/** ## Plans, checks and peaks
 *
 * [Networks](networks.md) has an example of each. */

/** A position or a direction on a map, in any one unit, within 1e15. */
typedef struct swj_point {
    double x, y;
} swj_point;

/** A canal on a map. Its axis runs from the node `from` to the node `to`. Where it bends, `leaving`
 * and `arriving` give the bearing of the axis at these nodes, as vectors of any length. Left at
 * zero, each is the straight line between the nodes. */
typedef struct swj_reach {
    swj_canal *canal;
    size_t from, to;
    swj_point leaving, arriving;
} swj_reach;

/** Makes a junction of `model` at each node where two or more ends meet, and works out the angles.
 * Junctions are numbered in the order of their nodes, with ports in the order of the reaches. An
 * end that is alone at its node stays as it is. There are 1 to 1e9 nodes, and a canal
 * is in at most one reach. If one junction cannot be made, none is.
 *
 * Errors: those of `swj_network_join`, with the node's number; `SWJ_ERR_GEOMETRY` if an end to be
 * joined has no bearing, and both nodes of its reach lie at one point; `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_network_join_plan(swj_network *network, swj_model model,
                                         const swj_point *nodes, size_t node_count,
                                         const swj_reach *reaches, size_t reach_count);

/** What a warning is about. Later releases may add kinds. */
typedef enum swj_warning_kind {
    SWJ_WARN_LOOSE_END = 0,      /* an end is neither joined nor given a boundary */
    SWJ_WARN_IMPOSSIBLE_END = 1, /* a step will refuse this end as it is set up */
    SWJ_WARN_SEPARATE_PART = 2,  /* nothing joins this canal to the largest part of the network */
    SWJ_WARN_ANGLE = 3,          /* angles look like degrees, or point the wrong way */
    SWJ_WARN_BED_STEP = 4,       /* beds miss each other at a junction */
    SWJ_WARN_ELEVATION = 5,      /* a level, a crest or a bed seems to have another datum */
    SWJ_WARN_FRICTION = 6,       /* the coefficient seems to be that of another law */
    SWJ_WARN_SHORT_STEP = 7,     /* one cell sets the step far below the rest */
    SWJ_WARN_DISCHARGE_COEFFICIENT = 8, /* a weir's or gate's seems to be that of another law */
    SWJ_WARN_ZONE_ROUGHNESS = 9,        /* zones hold Manning's n, but the canal's n is not 1 */
    SWJ_WARN_FLOOD_PLAIN = 10,          /* a flood plain has no zone of its own */
    SWJ_WARN_MISSED_CREST = 11, /* a crest of the bed line lies between the cells' centres */
    SWJ_WARN_IGNORED_RULE =
        12 /* the explicit scheme cannot honour a rule of a section or a subreach */
} swj_warning_kind;

/** A likely mistake. Its place is always a cell; for a whole canal it is cell 0. */
typedef struct swj_warning {
    swj_warning_kind kind;
    int end; /* the swj_end that it concerns, or -1 */
    size_t canal, cell;
    size_t junction; /* at that end, or SIZE_MAX */
    char text[256];  /* the place and the reason in words, ended by a zero */
    double reserved[4];
} swj_warning;

/** Looks for likely mistakes in a network that is ready to run, and prints nothing. `*count`
 * receives their number, and `warnings` the first `capacity` of them. `warnings` may be NULL if
 * `capacity` is 0.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_network_check(const swj_network *network, swj_warning *warnings,
                                     size_t capacity, size_t *count);

/** With `on` 1, every cell keeps its highest level, depth, speed and discharge from now on, in
 * canals added later too; earlier peaks are forgotten. That takes 64 bytes a cell, or 128 with
 * local steps. With 0, the default, they are freed.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_network_track_peaks(swj_network *network, int on);

/** Copies each cell's peak, and the time in s at which it was first reached. `field` is
 * `SWJ_LEVEL`, `SWJ_DEPTH`, or `SWJ_VELOCITY` or `SWJ_DISCHARGE` in either direction. Peaks cover
 * the present state, and those that steps began and ended with. `count` is the canal's number of
 * cells. `times` may be NULL. */
SWJ_API swj_status swj_canal_get_peaks(const swj_canal *canal, swj_field field, double *values,
                                       double *times, size_t count);
