/* Setting a canal's water, bed, friction, sections and subreaches. */
#include "canal/ghosts.h"
#include "network/network.h"

#define CHEZY_RANGE ((struct range){1e-6, 1e12})
/* The factor by which an overbank may be longer or shorter than its channel. */
#define LONGEST_OVERBANK 1e3
#define ROUGHNESS_RANGE ((struct range){0, 1e6})

static swj_status check_cells(const swj_canal *canal, const double *values, size_t count,
                              struct range range, const char *name) {
    REQUIRE_CELL_COUNT(canal, count);
    for (size_t i = 0; i < count; i++)
        REQUIRE_WITHIN(values[i], range, "canal %zu: cell %zu: %s[%zu]", canal->index, i, name, i);
    return SWJ_OK;
}

swj_status swj_check_positions(const double *position, size_t count, size_t fewest) {
    REQUIRE(count >= fewest && count <= MAX_CELLS, "count = %zu is not within [%zu, %u]", count,
            fewest, MAX_CELLS);
    for (size_t i = 0; i < count; i++) {
        REQUIRE_WITHIN(position[i], POSITION_RANGE, "position[%zu]", i);
        REQUIRE(i == 0 || position[i] > position[i - 1],
                "position[%zu] = %.15g does not come after %.15g", i, position[i], position[i - 1]);
    }
    return SWJ_OK;
}

swj_status swj_canal_set_state(swj_canal *canal, const double *h, const double *v, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(h);
    TRY(check_cells(canal, h, count, DEPTH_RANGE, "depth h"));
    if (v) TRY(check_cells(canal, v, count, VELOCITY_RANGE, "velocity v"));
    swj_canal_place_water(canal, h, v);
    for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++)
        if (canal->end[end].outside == FAR_FIELD) swj_end_keep_far_field(canal, end);
    return canal_changed(canal);
}

swj_status swj_canal_set_level(swj_canal *canal, double level) {
    REQUIRE_POINTER(canal);
    REQUIRE_WITHIN(level, ELEVATION_RANGE, "canal %zu: level", canal->index);
    for (size_t i = 0; i < canal->cells; i++)
        canal->work.next_h[i] = dmax(level - canal->bed[i], 0);
    return swj_canal_set_state(canal, canal->work.next_h, NULL, canal->cells);
}

swj_status swj_canal_set_friction(swj_canal *canal, swj_friction law, double coefficient) {
    REQUIRE_POINTER(canal);
    REQUIRE((unsigned)law <= SWJ_DARCY_WEISBACH, "canal %zu: law = %d is no swj_friction",
            canal->index, (int)law);
    double c = law == SWJ_NO_FRICTION ? 0 : coefficient;
    struct range range = law == SWJ_CHEZY ? CHEZY_RANGE : ROUGHNESS_RANGE;
    REQUIRE_WITHIN(c, range, "canal %zu: friction coefficient", canal->index);
    double friction = law == SWJ_MANNING ? c * c : law == SWJ_CHEZY ? 1 / (c * c) : c / 8;
    canal->law = law;
    canal->coefficient = c;
    canal->friction = friction > NEGLIGIBLE ? friction : 0;
    return swj_channel_changed(canal);
}

/* ---- The bed ---- */

static void put_bed(swj_canal *canal, size_t cell, double bed) {
    if (canal->bed[cell] != bed) canal->state.moved = canal->state.has_faces = false;
    canal->bed[cell] = bed;
}

swj_status swj_canal_set_bed(swj_canal *canal, const double *bed, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(bed);
    TRY(check_cells(canal, bed, count, ELEVATION_RANGE, "bed"));
    for (size_t i = 0; i < count; i++) put_bed(canal, i, bed[i]);
    canal->has_bed_profile = false;
    canal->missed_crest = (struct missed_crest){0};
    return swj_channel_changed(canal);
}

/* The search for x goes on from point *at. */
static double on_bed_line(const double *position, const double *elevation, size_t count, double x,
                          size_t *at) {
    while (*at < count && position[*at] <= x) ++*at;
    size_t i = *at;
    if (i == 0 || i == count) return elevation[i ? i - 1 : 0];
    double share = (x - position[i - 1]) / (position[i] - position[i - 1]);
    return clamp(elevation[i - 1] + share * (elevation[i] - elevation[i - 1]), ELEVATION_RANGE.low,
                 ELEVATION_RANGE.high);
}

/* Keeps the highest point of a bed line that sampling it has lost. */
static void note_missed_crest(swj_canal *canal, double position, double elevation) {
    if (position <= 0 || position >= canal->length) return;
    size_t before = centres_before(canal, position);
    double left = before > 0 ? canal->bed[before - 1] : canal->end[SWJ_UPSTREAM].bed;
    double right = before < canal->cells ? canal->bed[before] : canal->end[SWJ_DOWNSTREAM].bed;
    double height = elevation - dmax(left, right);
    if (height > canal->missed_crest.height)
        canal->missed_crest = (struct missed_crest){position, elevation, height};
}

swj_status swj_canal_set_bed_line(swj_canal *canal, const double *position, const double *elevation,
                                  size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(position);
    REQUIRE_POINTER(elevation);
    TRY(in_canal(canal, swj_check_positions(position, count, 1)));
    for (size_t i = 0; i < count; i++)
        REQUIRE_WITHIN(elevation[i], ELEVATION_RANGE, "canal %zu: elevation[%zu]", canal->index, i);
    size_t at = 0;
    canal->end[SWJ_UPSTREAM].bed = on_bed_line(position, elevation, count, 0, &at);
    for (size_t i = 0; i < canal->cells; i++)
        put_bed(canal, i, on_bed_line(position, elevation, count, cell_centre(canal, i), &at));
    canal->end[SWJ_DOWNSTREAM].bed = on_bed_line(position, elevation, count, canal->length, &at);
    canal->has_bed_profile = true;
    canal->missed_crest = (struct missed_crest){0};
    for (size_t i = 0; i < count; i++) note_missed_crest(canal, position[i], elevation[i]);
    return swj_channel_changed(canal);
}

/* ---- Sections, which the junctions at the ends must be able to take ---- */

static swj_status replan_ends(swj_canal *canal) {
    for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++) {
        struct junction *junction = canal->end[end].junction;
        swj_status status = junction ? swj_replan_junction(junction) : SWJ_OK;
        if (status == SWJ_OK) continue;
        swj_locate_error("canal %zu: junction %zu, at its %s end: ", canal->index, junction->index,
                         end_name(end));
        return status;
    }
    return SWJ_OK;
}

/* Lets the junctions see the canal as if it had these stations. */
static swj_status try_stations(swj_canal *canal, struct station *stations, size_t count) {
    struct station *own = canal->stations;
    size_t own_count = canal->station_count;
    bool non_prismatic = canal->non_prismatic;
    canal->stations = stations, canal->station_count = count, canal->non_prismatic = true;
    swj_status status = replan_ends(canal);
    canal->stations = own, canal->station_count = own_count, canal->non_prismatic = non_prismatic;
    if (status != SWJ_OK) (void)replan_ends(canal);
    return status;
}

swj_status swj_canal_set_sections(swj_canal *canal, const double *position,
                                  const swj_section *const *sections, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(position);
    REQUIRE_POINTER(sections);
    TRY(in_canal(canal, swj_check_positions(position, count, 1)));
    for (size_t i = 0; i < count; i++)
        REQUIRE(sections[i] != NULL, "canal %zu: sections[%zu] is NULL", canal->index, i);
    struct station *stations = NULL;
    TRY(in_canal(canal, swj_stations_new(canal, position, sections, count, &stations)));
    struct mesh_size more = {.has_rules = swj_stations_have_rules(stations, count)};
    swj_status status = in_canal(canal, swj_network_make_room(network_of(canal), more));
    if (status == SWJ_OK) status = try_stations(canal, stations, count);
    if (status != SWJ_OK) {
        swj_stations_free(canal, stations, count);
        return status;
    }
    swj_stations_adopt(canal, stations, count);
    return replan_ends(canal);
}

/* ---- Subreaches ---- */

static swj_status check_subreach(const swj_subreach *reach, double length) {
    const struct range lengths = {length / LONGEST_OVERBANK, length * LONGEST_OVERBANK},
                       shares = {0, 1};
    if (reach->left_length != 0)
        REQUIRE_WITHIN(reach->left_length, lengths, "left_length, unless 0,");
    if (reach->right_length != 0)
        REQUIRE_WITHIN(reach->right_length, lengths, "right_length, unless 0,");
    REQUIRE_WITHIN(reach->contraction, shares, "contraction");
    REQUIRE_WITHIN(reach->expansion, shares, "expansion");
    REQUIRE_UNUSED(reach->reserved);
    return SWJ_OK;
}

swj_status swj_canal_set_subreaches(swj_canal *canal, const swj_subreach *subreaches,
                                    size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(subreaches);
    REQUIRE_SUBREACH_COUNT(canal, count);
    struct station *s = canal->stations;
    for (size_t i = 0; i < count; i++)
        if (check_subreach(&subreaches[i], s[i + 1].position - s[i].position) != SWJ_OK)
            return swj_locate_error("canal %zu: subreach %zu: ", canal->index, i), SWJ_ERR_ARGUMENT;
    TRY(in_canal(canal,
                 swj_network_make_room(network_of(canal), (struct mesh_size){.has_rules = true})));
    for (const swj_subreach *r = subreaches; r < subreaches + count; r++)
        s[r - subreaches].subreach =
            (struct subreach){{r->left_length, r->right_length}, r->contraction, r->expansion};
    canal->has_rules = swj_stations_have_rules(s, count + 1);
    return canal_changed(canal);
}
