/** ## Weirs, gates and pumps
 *
 * Structures stand across a canal's end, between the canal and what lies there: a junction, or a
 * boundary of kind `SWJ_STAGE`, `SWJ_RESERVOIR` or `SWJ_FREE_OVERFALL`. That is checked at the
 * step, so calls may come in any order. Several at one end stand side by side, and the rest of that
 * end is a wall. [Structures](structures.md) gives their law. */

/** What a structure is, and so what its setting means. */
typedef enum swj_structure_kind {
    SWJ_WEIR = 0, /* setting: m by which the crest is raised, 0 to 1e6 */
    SWJ_GATE = 1, /* setting: the opening in m, 0 to 1e6 */
    SWJ_PUMP = 2  /* setting: m^3/s along the canal's axis, within 1e15 */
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
    swj_end end;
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

/** Copies the series of a setting. `count` is `series_count` of `swj_structure_info`. */
SWJ_API swj_status swj_canal_get_setting_series(const swj_canal *canal, size_t index, double *times,
                                                double *values, size_t count);
