/** ## Reading results and set-up */

/** The time in s. NaN if `network` is NULL. */
SWJ_API double swj_network_time(const swj_network *network);

/** The water in all canals, in m³; junctions hold none. NaN if `network` is NULL. */
SWJ_API double swj_network_volume(const swj_network *network);

/** The canal of this number, in the order added. NULL past the end, or if `network` is NULL. */
SWJ_API swj_canal *swj_network_canal(swj_network *network, size_t index);

/** A quantity with one value per cell. */
typedef enum swj_field {
    SWJ_DEPTH = 0,     /* m */
    SWJ_VELOCITY = 1,  /* m/s along the axis */
    SWJ_DISCHARGE = 2, /* m^3/s along the axis */
    SWJ_LEVEL = 3,     /* bed + depth, m */
    SWJ_BED = 4,       /* m */
    SWJ_POSITION = 5,  /* cell centres or their sections, m from the upstream end */
    SWJ_AREA = 6,      /* m^2 */
    SWJ_TOP_WIDTH = 7, /* m; 0 where dry */
    SWJ_FROUDE = 8,    /* |v| / sqrt(g area / top width), of the water that flows; 0 where dry */
    SWJ_HEAD = 9       /* level + v^2 / 2g, m; under SWJ_IMPLICIT with the alpha of the section */
} swj_field;

/** Copies a field to `out`. `count` is the canal's number of cells. */
SWJ_API swj_status swj_canal_get(const swj_canal *canal, swj_field field, double *out,
                                 size_t count);

/** A field at any positions, in m from the upstream end, from 0 to the canal's length. It is linear
 * between the cells, and at the ends it is that of the faces. */
SWJ_API swj_status swj_canal_sample(const swj_canal *canal, swj_field field, const double *position,
                                    double *out, size_t count);

/** The present discharge through each face, in m³/s along the axis, from the upstream end on.
 * `count` is one more than the canal's number of cells. `position`, which may be NULL, receives
 * where they lie. */
SWJ_API swj_status swj_canal_get_faces(const swj_canal *canal, double *position, double *discharge,
                                       size_t count);

/** The level at junction `index`, in m: the mean over its faces, by their areas. It leaves out
 * those behind structures, and those from which water falls freely, unless there are no others. A
 * dry junction gives its lowest bed. */
SWJ_API swj_status swj_network_get_junction_level(const swj_network *network, size_t index,
                                                  double *level);

/** The water that really moved since the network was created, in m³. To round-off,
 * `stored = placed + inflow - outflow + lateral_inflow - lateral_outflow`. */
typedef struct swj_budget {
    double stored;          /* now */
    double placed;          /* put in, less taken out, by setters and steady solves */
    double inflow, outflow; /* through ends */
    double lateral_inflow, lateral_outflow; /* along canals, by side structures, and at junctions */
    double reserved[6];
} swj_budget;

/** The network's budget. `inflow` and `outflow` are what crossed its boundaries. What side
 * structures pass between its canals is not in it. */
SWJ_API swj_status swj_network_get_budget(const swj_network *network, swj_budget *out);

/** One canal's budget. `inflow` and `outflow` are what crossed its two ends, joined or not. */
SWJ_API swj_status swj_canal_get_budget(const swj_canal *canal, swj_budget *out);

/** Solves junction `index` for the present state, as a step would, and gives one face state per
 * port, in the order joined. `count` is the number of ports. `report` may be NULL.
 *
 * Errors: in a strict network, those of `swj_junction_solve`. */
SWJ_API swj_status swj_network_get_faces(const swj_network *network, size_t index, swj_state *face,
                                         size_t count, swj_junction_report *report);

/** As `swj_junction_get_triangle`, for junction `index` of a network. */
SWJ_API swj_status swj_network_get_triangle(const swj_network *network, size_t index,
                                            swj_triangle_info *out);

/** A network's size and settings. */
typedef struct swj_network_info {
    size_t canals, junctions;
    double gravity, cfl;
    int order, strict;
    uint64_t steps; /* taken so far */
    double reserved[8];
} swj_network_info;

/** Reads a network's size and settings. */
SWJ_API swj_status swj_network_get_info(const swj_network *network, swj_network_info *out);

/** Reads whether local steps and peaks are on. `local_steps` and `peaks` may be NULL. */
SWJ_API swj_status swj_network_get_options(const swj_network *network, int *local_steps,
                                           int *peaks);

/** The scheme, and the work that its steps have taken so far. */
typedef struct swj_scheme_info {
    swj_scheme scheme;
    double tolerance;    /* of an implicit step, in the unit of length */
    uint64_t steps;      /* of both schemes */
    uint64_t iterations; /* of Newton's method in implicit steps, at least two for each */
    uint64_t rejections; /* implicit steps that were tried again, shorter */
    double reserved[8];
} swj_scheme_info;

/** Reads the scheme and its counters. `swj_network_limiting_cell` tells what limits the step. */
SWJ_API swj_status swj_network_get_scheme_info(const swj_network *network, swj_scheme_info *out);

/** A junction of a network, as it was joined. */
typedef struct swj_junction_info {
    swj_model model;
    size_t count;       /* of ports */
    uint64_t fallbacks; /* steps and steady solves in which SWJ_MIXING stood in for the model */
    swj_port ports[SWJ_MAX_BRANCHES];
    double reserved[8];
} swj_junction_info;

/** Reads the set-up and the count of fallbacks of junction `index`. */
SWJ_API swj_status swj_network_get_junction_info(const swj_network *network, size_t index,
                                                 swj_junction_info *out);

/** The inflow at a junction. */
typedef struct swj_inflow_info {
    double value;           /* m^3/s that are asked for, at the present time */
    size_t series_count;    /* points of its series; 0 for a constant value */
    double period;          /* of that series; 0 if it does not repeat */
    double inflow, outflow; /* m^3 really added and withdrawn so far */
    double reserved[8];
} swj_inflow_info;

/** Reads the inflow at junction `index`. */
SWJ_API swj_status swj_network_get_junction_inflow(const swj_network *network, size_t index,
                                                   swj_inflow_info *out);

/** Copies a junction's time series. `count` is `series_count` of `swj_inflow_info`. */
SWJ_API swj_status swj_network_get_junction_series(const swj_network *network, size_t index,
                                                   double *times, double *values, size_t count);

/** A canal's set-up. */
typedef struct swj_canal_info {
    size_t index, cells;
    double length, width;
    swj_friction friction;
    double coefficient;    /* of the friction law */
    double lateral_inflow; /* at the present time */
    size_t series_count;   /* points of the lateral series; 0 for a constant rate */
    double reserved[8];
} swj_canal_info;

/** Reads a canal's set-up. */
SWJ_API swj_status swj_canal_get_info(const swj_canal *canal, swj_canal_info *out);

/** The rest of a canal's set-up. */
typedef struct swj_canal_details {
    size_t section_count;  /* 0 for the rectangle that it was added as */
    int equal_cells;       /* 1 or 0 */
    int has_bed_line;      /* 1 if the beds of its ends were given, 0 if they are extrapolated */
    double lateral_period; /* of its lateral series; 0 if that does not repeat */
    double boundary_period[2]; /* likewise, by swj_end */
    double reserved[8];
} swj_canal_details;

/** Reads the rest of a canal's set-up. */
SWJ_API swj_status swj_canal_get_details(const swj_canal *canal, swj_canal_details *out);

/** Copies the positions of the canal's sections, and points to the network's own copies of them.
 * These last until the canal is given others, and must not be destroyed. `count` is `section_count`
 * of `swj_canal_details`. */
SWJ_API swj_status swj_canal_get_sections(const swj_canal *canal, double *position,
                                          const swj_section **sections, size_t count);

/** Copies the subreaches. `count` is one less than `section_count`. */
SWJ_API swj_status swj_canal_get_subreaches(const swj_canal *canal, swj_subreach *subreaches,
                                            size_t count);

/** The set-up of a canal end, and the water that crossed it. Before the first step and after a
 * steady solve, `discharge` is that of the present state. */
typedef struct swj_end_info {
    int joined;          /* 1 at a junction, 0 at a boundary */
    size_t junction;     /* its number, if joined */
    swj_boundary kind;   /* if not joined */
    double value;        /* of the boundary, at the present time */
    size_t series_count; /* points of its series; 0 for a constant value */
    double inflow_depth; /* m; 0 if not set */
    double bed;          /* m: from the bed line, or extrapolated from the cells */
    double discharge;    /* m^3/s along the axis, during the last step; if implicit, at its end */
    double inflow, outflow; /* m^3 into and out of the canal so far */
    double reserved[8];
} swj_end_info;

/** Reads the set-up of a canal end, and the water that crossed it. */
SWJ_API swj_status swj_canal_get_end_info(const swj_canal *canal, swj_end end, swj_end_info *out);

/** Copies a boundary's time series, or the levels and discharges of its rating curve. `count` is
 * `series_count` of `swj_end_info`. */
SWJ_API swj_status swj_canal_get_boundary_series(const swj_canal *canal, swj_end end, double *times,
                                                 double *values, size_t count);

/** Copies the lateral time series. `count` is `series_count` of `swj_canal_info`. */
SWJ_API swj_status swj_canal_get_lateral_series(const swj_canal *canal, double *times,
                                                double *values, size_t count);
