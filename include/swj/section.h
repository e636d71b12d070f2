/** ## Cross-sections */

/** A shape, measured from its lowest point. It never changes once created. Whatever is given a
 * section keeps what it needs, so the caller may destroy the section at once. In a `swj_state`, `h`
 * is then the depth over that point, and `v` the discharge over the area. */
typedef struct swj_section swj_section;

/** A trapezoid, rectangle or triangle whose banks have no top. `bottom_width` is 0, or 1e-9 to
 * 1e12 m. Slopes are horizontal over vertical, 0 to 1e6; a triangle's add up to at least 1e-9.
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_section_trapezoid(double bottom_width, double left_slope, double right_slope,
                                         swj_section **out);

/** A part of a section, from the station `from` to the next zone's; the first zone reaches back to
 * the end of the survey. Each zone conveys water on its own, and the lines between zones are not
 * wetted perimeter. `roughness`, 1e-6 to 1e6, multiplies the canal's resistance as Manning's n
 * does: with n = 1 it is the zone's n. */
typedef struct swj_zone {
    double from, roughness;
} swj_zone;

/** The ground from one bank to the other, through 2 to 100,000 points. Stations (±1e12 m) rise or
 * fall, and may repeat; elevations are within ±1e9 m, and at most 1e12 m lie between the banks.
 * Vertical walls rise from the first and last point, and all ground below the level is wet. An
 * overhang of up to a tenth of the survey's width becomes a wall at its middle; a larger one is
 * refused.
 *
 * There are up to 1,000 `zones`, at rising stations; where the survey's stations fall, theirs may
 * too. `zones` may be NULL if `zone_count` is 0, for one zone of roughness 1.
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_section_surveyed(const double *station, const double *elevation,
                                        size_t count, const swj_zone *zones, size_t zone_count,
                                        swj_section **out);

/** A section from its top width at 1 to 50,000 levels, which is linear between them. Neither may
 * fall. Vertical walls rise from the last. It is the survey of a symmetric channel, and has the
 * ranges of one.
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_section_from_widths(const double *level, const double *width, size_t count,
                                           swj_section **out);

/** What a block does to the part of a section that it covers, while the water is under its top. */
typedef enum swj_block_kind {
    SWJ_OBSTRUCTION = 0, /* the ground is raised to the top */
    SWJ_INEFFECTIVE = 1, /* it stores water and conveys none; once overtopped, all of it conveys */
    SWJ_PERMANENTLY_INEFFECTIVE = 2, /* the same, but only the water over the top ever conveys */
    SWJ_LEVEE = 3 /* walls at both its stations keep it dry; once overtopped, all of it is wet */
} swj_block_kind;

/** A part of a section between two stations, up to the elevation `top`. `from` may be `-INFINITY`,
 * and `to` and `top` `INFINITY`. So a levee on the left bank has its own station as `to`. */
typedef struct swj_block {
    swj_block_kind kind;
    double from, to, top;
} swj_block;

/** A section with the rules of river engineering. Members that are left at zero have no effect.
 * [Rivers](rivers.md) gives the rules. */
typedef struct swj_survey {
    const double *station, *elevation; /* as for swj_section_surveyed */
    size_t count;                      /* of those; 0 for a trapezoid */
    const swj_zone *zones;
    size_t zone_count;
    const swj_block *blocks; /* up to 1,000, which may overlap */
    size_t block_count;
    double left_bank, right_bank; /* the stations between which the main channel lies */
    int composite; /* 1: the main channel's zones convey as one, with Horton's mean roughness */
    double bottom_width, left_slope, right_slope; /* as for swj_section_trapezoid */
    double reserved[8];                           /* must be 0 */
} swj_survey;

/** Creates any section. Banks divide the conveyance, and give the velocity coefficient α. With
 * banks, blocks or a composite channel, the stations must rise.
 * Errors: `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_section_create(const swj_survey *survey, swj_section **out);

/** Reads what a section was created from. The arrays lie in the section, and last as long. Infinite
 * stations and tops come back as the ends of their ranges. */
SWJ_API swj_status swj_section_get_survey(const swj_section *section, swj_survey *out);

/** Frees `section`, which may be NULL. */
SWJ_API void swj_section_destroy(swj_section *section);

/** The elevation of the lowest point, as surveyed; a slot of no width does not count, nor does
 * ground behind a levee. It is 0 for a trapezoid, and for NULL. */
SWJ_API double swj_section_bed(const swj_section *section);

/** The part of a section that lies under water. */
typedef struct swj_wetted {
    double area, top_width, perimeter;
    double thrust;     /* the integral of the area over the depth; g times it is a force */
    double conveyance; /* the sum over zones of A R^(2/3) / roughness; with rules, friction's */
    double reserved[8];
} swj_wetted;

/** The wetted part at `depth`, 0 to 1e6 m. Flat ground at the very level of the water is wet. */
SWJ_API swj_status swj_section_at_depth(const swj_section *section, double depth, swj_wetted *out);

/** The lowest depth at which `discharge` (±1e15 m³/s) has a Froude number of 1; a flood plain can
 * give several. A discharge that needs more than 1e6 m is refused. */
SWJ_API swj_status swj_section_critical_depth(const swj_section *section, double g,
                                              double discharge, double *depth);

/** The depth of uniform flow of `discharge` (0 to 1e15 m³/s), with Manning's n (1e-12 to 1e6) on a
 * `slope` (1e-12 to 1e3). Like a canal's friction, it uses a conveyance that never falls as the
 * water rises. A discharge that needs more than 1e6 m is refused. */
SWJ_API swj_status swj_section_normal_depth(const swj_section *section, double manning,
                                            double slope, double discharge, double *depth);

/** `swj_riemann_sample` in a prismatic canal of this section. It is exact for every shape, with the
 * compound waves that a flood plain gives. */
SWJ_API swj_status swj_section_riemann_sample(const swj_section *section, double g, swj_state left,
                                              swj_state right, double xi, swj_state *out);

/** The flux of `state` through the whole section: `mass` = A v in m³/s, and `momentum` =
 * A v² + g `thrust` in m⁴/s². */
SWJ_API swj_status swj_section_flux(const swj_section *section, double g, swj_state state,
                                    double *mass, double *momentum);
