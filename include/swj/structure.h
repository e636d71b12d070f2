/** ## Weirs, gates, pumps, culverts and bridges
 *
 * Structures stand across a canal's end, between the canal and what lies there: a junction, or a
 * boundary of kind `SWJ_STAGE`, `SWJ_RESERVOIR` or `SWJ_FREE_OVERFALL`. That is checked at the
 * step, so calls may come in any order. Several at one end stand side by side, and the rest of that
 * end is a wall. Others stand in a canal's bank. [Structures](structures.md) gives their laws. */

/** What a structure is, and so what its setting means. */
typedef enum swj_structure_kind {
    SWJ_WEIR = 0, /* setting: m by which the crest is raised, 0 to 1e6 */
    SWJ_GATE = 1, /* setting: the opening in m, 0 to 1e6 */
    SWJ_PUMP = 2, /* setting: m^3/s along the canal's axis, within 1e15 */
    SWJ_CULVERT =
        3,         /* setting: the share of it that is blocked, 0 to 1; see swj_canal_add_culvert */
    SWJ_BRIDGE = 4 /* setting: likewise; see swj_canal_add_bridge */
} swj_structure_kind;

/** A structure. A pump ignores `width` and `coefficient`, and draws only water above its crest. */
typedef struct swj_structure {
    swj_structure_kind kind;
    int one_way;  /* 0: both ways; 1: a flap lets water pass only along the axis; -1: against it */
    double crest; /* elevation in m, within 1e9 */
    double width; /* m, 1e-9 to 1e12 */
    double coefficient; /* 1e-6 to 10; 1 for the ideal broad crest */
    double setting;
    double reserved[8]; /* must be 0 */
} swj_structure;

/** Adds a structure at an end; a canal can have 256. `index`, which may be NULL, receives the
 * structure's number in this canal.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_canal_add_structure(swj_canal *canal, swj_end end,
                                           const swj_structure *structure, size_t *index);

/** Adds a structure across the canal at any `position`, in m from its upstream end. Unless that is
 * an end, the canal is cut there. It keeps the upper part, and has the structure at its new
 * downstream end. The lower part becomes a new canal behind a new junction, and takes along the old
 * downstream end with its structures, which are numbered anew. Both parts keep their cells, water
 * and set-up; their peaks start afresh.
 *
 * `below` and `index` may be NULL. `below` receives the new canal, or NULL if there is none. A
 * canal cannot be cut once it is coupled, or once a side structure leads into it or out of it.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_canal_insert_structure(swj_canal *canal, double position,
                                              const swj_structure *structure, swj_canal **below,
                                              size_t *index);

/** Where a structure stands in a canal's bank, and where its water goes. Positions are in m from
 * each canal's upstream end. A stretch may have no length, and the second may run against its axis.
 */
typedef struct swj_side {
    double from, to; /* the stretch of the canal along which it stands */
    swj_canal *into; /* a basin or any other canal; NULL lets the water fall out of the model */
    double into_from, into_to; /* the stretch of that canal which lies opposite */
} swj_side;

/** Adds a structure in the canal's bank. Its width is spread evenly along the stretch, and its axis
 * points out of the canal. It sees the levels of the cells on both sides, and the water that it
 * passes counts as lateral flow in each. `index` may be NULL.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_canal_add_side_structure(swj_canal *canal, const swj_side *side,
                                                const swj_structure *structure, size_t *index);

/** Gives weir `index` an uneven crest, through 2 to 100,000 points whose stations (±1e12 m) do not
 * fall. Its width becomes the distance from the first to the last, and its crest the lowest
 * elevation. In a bank, the first point lies at `from`, and the last at `to`.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_canal_set_crest_line(swj_canal *canal, size_t index, const double *station,
                                            const double *elevation, size_t count);

/** Gives pump `index` a curve of 2 to 100,000 points: discharges in m³/s that do not rise, at
 * rising heads in m. The pump delivers what the curve gives for its lift, but no more than its
 * setting. Under the first head the first discharge holds, and over the last the last slope goes
 * on.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_canal_set_pump_curve(swj_canal *canal, size_t index, const double *head,
                                            const double *discharge, size_t count);

/** The shape of a culvert's barrel. */
typedef enum swj_barrel {
    SWJ_CIRCLE = 0, /* or an ellipse, if its span is not its rise */
    SWJ_BOX = 1,
    SWJ_ARCH = 2 /* half an ellipse on two walls, over a flat floor */
} swj_barrel;

/** A culvert of equal barrels, as in the FHWA's HDS-5. Lengths are in m, 1e-6 to 1e6. */
typedef struct swj_culvert_design {
    swj_barrel shape;
    int barrels;       /* 1 to 1,000 */
    int chart, scale;  /* of HDS-5, for inlet control; with 0 and 0, the inlet has critical flow */
    int one_way;       /* as in swj_structure */
    double span, rise; /* a circle's span may be 0 */
    double wall;       /* the height of an arch's walls, from 0 to its rise */
    double length;
    double manning;       /* n, 0 to 1e3; in feet, divided by 1.486 */
    double entrance_loss; /* the share of the barrel's velocity head, 0 to 10 */
    double exit_loss;     /* of what that exceeds the tailwater's, 0.01 to 10; mostly 1 */
    double invert[2];     /* elevations at the start of the axis and at its end, within 1e9 */
    double reserved[8];   /* must be 0 */
} swj_culvert_design;

/** Adds a culvert through structure `road`, which is mostly the weir that the road makes when it is
 * overtopped. In a bank, it lies at the middle of that one's stretch. `index` may be NULL.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_canal_add_culvert(swj_canal *canal, size_t road,
                                         const swj_culvert_design *culvert, size_t *index);

/** A point across a bridge's opening. Where the soffit is not over the bed, the opening is shut. */
typedef struct swj_opening_point {
    double station;     /* m, within 1e12; it may repeat, but not fall */
    double bed, soffit; /* elevations of the ground and of the deck's underside, within 1e9 */
    double manning;     /* n from here to the next point, 1e-6 to 1e3; in feet, divided by 1.486 */
} swj_opening_point;

/** A pier, from the ground to the deck. */
typedef struct swj_pier {
    double station, width; /* m; the station is that of its middle */
} swj_pier;

/** The opening under a bridge, which has walls at its first and last point. */
typedef struct swj_bridge_opening {
    const swj_opening_point *points;
    size_t count; /* 2 to 100,000 */
    const swj_pier *piers;
    size_t pier_count;             /* up to 1,000 */
    double length;                 /* m along the flow, 1e-6 to 1e6 */
    double contraction, expansion; /* as in swj_subreach; the second is at least 0.01 */
    double orifice;                /* the coefficient of pressure flow, 0.1 to 10; mostly 0.8 */
    double reserved[8];            /* must be 0 */
} swj_bridge_opening;

/** Adds a bridge's opening under structure `deck`, as `swj_canal_add_culvert` adds a culvert.
 * `index` may be NULL.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_canal_add_bridge(swj_canal *canal, size_t deck,
                                        const swj_bridge_opening *bridge, size_t *index);

/** Sets the setting of structure `index`, in place of any series. */
SWJ_API swj_status swj_canal_set_setting(swj_canal *canal, size_t index, double setting);

/** Lets the setting of structure `index` follow a time series.
 *
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_canal_set_setting_series(swj_canal *canal, size_t index, const double *times,
                                                const double *values, size_t count);

/** Lets the series of a setting repeat. */
SWJ_API swj_status swj_canal_repeat_setting_series(swj_canal *canal, size_t index, double period);

/** Switches pump `index` at two levels, in m, within 1e9. With `start` above `stop` it drains, and
 * watches the side that it draws from. With `start` below `stop` it fills, and watches the side
 * that it delivers to. It stands until a step starts with the level at or past `start`, and then
 * runs until one starts at or past `stop`. Equal levels let it always run, which is the default. */
SWJ_API swj_status swj_canal_set_pump_levels(swj_canal *canal, size_t index, double start,
                                             double stop);

/** How water passes a structure. */
typedef enum swj_structure_flow {
    SWJ_NO_FLOW = 0,
    SWJ_FREE_FLOW = 1,    /* the tailwater does not matter; a pump delivers its setting */
    SWJ_DROWNED_FLOW = 2, /* the tailwater holds it back */
    SWJ_STARVED_FLOW = 3  /* it would pass more, if the giving side could deliver that */
} swj_structure_flow;

/** A structure, and the water that passed it. `flow` and `discharge` are those of the last step, or
 * of its end if it was implicit; before the first step and after a steady solve, those of the
 * present state. */
typedef struct swj_structure_info {
    swj_structure structure; /* with the setting at the present time */
    swj_end end;             /* 0 in a bank */
    swj_structure_flow flow;
    int running;                    /* 0 if a pump's levels have stopped it, otherwise 1 */
    double discharge;               /* m^3/s along the axis */
    double volume;                  /* m^3 along the axis so far, less those against it */
    double start_level, stop_level; /* of a pump; equal if it has none */
    size_t series_count;            /* points of the setting's series; 0 for a constant one */
    double period;                  /* of that series; 0 if it does not repeat */
    double reserved[8];
} swj_structure_info;

/** The number of a canal's structures. 0 if `canal` is NULL. */
SWJ_API size_t swj_canal_structure_count(const swj_canal *canal);

/** Reads structure `index`. */
SWJ_API swj_status swj_canal_get_structure_info(const swj_canal *canal, size_t index,
                                                swj_structure_info *out);

/** The rest of a structure's set-up. What it does not have is zero. The arrays lie in the network,
 * and last until the structure is given others. */
typedef struct swj_structure_details {
    int in_bank; /* 1 for a side structure */
    swj_side side;
    const double *x,
        *y; /* the stations and elevations of a crest line, or a pump's heads and discharges */
    size_t count; /* of those */
    swj_culvert_design culvert;
    swj_bridge_opening bridge;
    double reserved[8];
} swj_structure_details;

/** Reads the rest of the set-up of structure `index`. */
SWJ_API swj_status swj_canal_get_structure_details(const swj_canal *canal, size_t index,
                                                   swj_structure_details *out);

/** Copies the series of a setting. `count` is `series_count` of `swj_structure_info`. */
SWJ_API swj_status swj_canal_get_setting_series(const swj_canal *canal, size_t index, double *times,
                                                double *values, size_t count);
