/* Creating and destroying sections. */
#include "section/rules.h"

#define SIDE_SLOPE_RANGE ((struct range){0, 1e6})

static uint64_t hash_section(const swj_section *section) {
    uint64_t hash = 0, word;
    for (size_t at = sizeof hash; at + sizeof word <= section->size; at += sizeof word) {
        memcpy(&word, (const char *)section + at, sizeof word);
        hash = ((hash << 23 | hash >> 41) ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    }
    return hash ^ hash >> 32;
}

static void classify_section(swj_section *section, bool true_perimeter) {
    const struct section_row *first = section->row, *last = first + section->rows - 1;
    section->box = last->top == first->top && last->top_slope == 0 ? first->top : 0;
    section->plain = section->rows == 1 && true_perimeter;
    section->rectangle = section->plain ? section->box : 0;
    section->hash = hash_section(section);
}

swj_status swj_section_trapezoid(double bottom_width, double left_slope, double right_slope,
                                 swj_section **out) {
    REQUIRE_POINTER(out);
    if (bottom_width != 0) REQUIRE_WITHIN(bottom_width, WIDTH_RANGE, "bottom_width, unless 0,");
    REQUIRE_WITHIN(left_slope, SIDE_SLOPE_RANGE, "left_slope");
    REQUIRE_WITHIN(right_slope, SIDE_SLOPE_RANGE, "right_slope");
    REQUIRE(bottom_width > 0 || left_slope + right_slope >= WIDTH_RANGE.low,
            "a trapezoid with no bottom_width needs side slopes that add up to %g or more",
            WIDTH_RANGE.low);
    /* fabs turns -0 into 0, so that equal shapes have equal bytes. */
    const double given[] = {fabs(bottom_width), fabs(left_slope), fabs(right_slope)};
    double perimeter_slope = bank_length(left_slope) + bank_length(right_slope);
    struct section_row row = {
        .top = given[0],
        .top_slope = given[1] + given[2],
        .perimeter = {{given[0], perimeter_slope}, {given[0], perimeter_slope}}};
    struct draft draft = {0};
    TRY(swj_draft_add(&draft, &row));
    draft.section->size = sizeof *draft.section + sizeof row;
    memcpy(draft.section->trapezoid, given, sizeof given);
    classify_section(draft.section, true);
    *out = draft.section;
    return SWJ_OK;
}

static char *append_bytes(char *to, const void *from, size_t size) {
    if (size > 0) memcpy(to, from, size);
    return to + size;
}

static size_t table_size(const swj_section *section) {
    return sizeof *section + section->rows * sizeof *section->row;
}

/* Puts the survey, its strips and any flow table behind the rows. */
static swj_status finish_surveyed(const swj_survey *survey, const struct ruled_ground *ruled,
                                  struct draft *draft) {
    const struct ground *ground = &ruled->ground;
    const swj_section *flow = ruled->flow.section;
    size_t column = survey->count * sizeof(double), zones = survey->zone_count * sizeof(swj_zone);
    size_t table = table_size(draft->section), strips = ground->strips * sizeof(struct strip);
    size_t given = table + 2 * column + zones + strips + survey->block_count * sizeof(swj_block);
    size_t overbanks = flow ? flow->rows * sizeof(struct overbanks) : 0;
    size_t size = given + (flow ? table_size(flow) : 0) + overbanks;
    swj_section *section = realloc(draft->section, size);
    if (!section) return NO_MEMORY_FOR_SECTION;
    draft->section = section;
    char *end = append_bytes((char *)section + table, survey->station, column);
    end = append_bytes(end, survey->elevation, column);
    end = append_bytes(end, survey->zones, zones);
    end = append_bytes(end, ground->strip, strips);
    for (size_t k = 0; k < survey->block_count; k++, end += sizeof(swj_block))
        swj_copy_block((swj_block *)(void *)end, &survey->blocks[k]);
    if (flow) {
        append_bytes(append_bytes(end, flow, table_size(flow)), ruled->overbanks, overbanks);
        section->flow = given, section->composite = survey->composite;
        section->banks[0] = survey->left_bank, section->banks[1] = survey->right_bank;
    }
    section->size = size, section->bed = ground->bed;
    section->points = survey->count, section->zones = survey->zone_count;
    section->strips = ground->strips, section->blocks = survey->block_count;
    classify_section(section, ground->strip->roughness == 1);
    return SWJ_OK;
}

static swj_status tabulate_survey(const swj_survey *survey, const struct ground_point *point,
                                  struct ruled_ground *ruled, struct draft *draft) {
    if (has_rules(survey)) {
        TRY(swj_cut_panels(survey, point, ruled));
        return swj_tabulate_panels(ruled, draft);
    }
    TRY(swj_cut_ground(survey, point, survey->count, &ruled->ground));
    swj_measure_from_bed(&ruled->ground);
    return swj_tabulate_ground(&ruled->ground, swj_fit_conveyance, NULL, draft);
}

static swj_status create_surveyed(const swj_survey *survey, swj_section **out) {
    struct ground_point *point = NULL;
    struct ruled_ground ruled = {.lowest = 0};
    struct draft draft = {0};
    TRY(swj_survey_points(survey, &point));
    swj_status status = tabulate_survey(survey, point, &ruled, &draft);
    if (status == SWJ_OK) status = finish_surveyed(survey, &ruled, &draft);
    free(point), free(ruled.ground.strip), free(ruled.panel), free(ruled.stop), free(ruled.merged);
    free(ruled.sample), free(ruled.flow.section), free(ruled.overbanks);
    if (status != SWJ_OK) return free(draft.section), status;
    *out = draft.section;
    return SWJ_OK;
}

swj_status swj_section_surveyed(const double *station, const double *elevation, size_t count,
                                const swj_zone *zones, size_t zone_count, swj_section **out) {
    REQUIRE_POINTER(station);
    REQUIRE_POINTER(elevation);
    REQUIRE_POINTER(out);
    if (zone_count > 0) REQUIRE_POINTER(zones);
    return create_surveyed(
        &(swj_survey){station, elevation, count, zones, .zone_count = zone_count}, out);
}

swj_status swj_section_create(const swj_survey *survey, swj_section **out) {
    REQUIRE_POINTER(survey);
    REQUIRE_POINTER(out);
    REQUIRE_UNUSED(survey->reserved);
    REQUIRE_WITHIN(survey->left_bank, STATION_RANGE, "left_bank");
    REQUIRE_WITHIN(survey->right_bank, STATION_RANGE, "right_bank");
    if (survey->count == 0) {
        REQUIRE(!has_rules(survey) && survey->zone_count == 0,
                "count = 0, but zones, banks and blocks need a survey of points");
        return swj_section_trapezoid(survey->bottom_width, survey->left_slope, survey->right_slope,
                                     out);
    }
    REQUIRE(survey->bottom_width == 0 && survey->left_slope == 0 && survey->right_slope == 0,
            "a survey has either points or the measures of a trapezoid, not both");
    REQUIRE_POINTER(survey->station);
    REQUIRE_POINTER(survey->elevation);
    if (survey->zone_count > 0) REQUIRE_POINTER(survey->zones);
    if (survey->block_count > 0) REQUIRE_POINTER(survey->blocks);
    return create_surveyed(survey, out);
}

swj_status swj_section_of_table(const double *level, const double *value, size_t count,
                                const char *name, double to_width, swj_section **out) {
    REQUIRE(count >= 1 && count <= MAX_SURVEY_POINTS / 2, "count = %zu is not within [1, %u]",
            count, MAX_SURVEY_POINTS / 2);
    for (size_t i = 0; i < count; i++) {
        REQUIRE_WITHIN(level[i], ELEVATION_RANGE, "level[%zu]", i);
        REQUIRE_WITHIN(value[i], ((struct range){0, WIDTH_RANGE.high / to_width}), "%s[%zu]", name,
                       i);
        REQUIRE(i == 0 || level[i] >= level[i - 1], "level[%zu] = %g lies under the one before", i,
                level[i]);
        REQUIRE(i == 0 || value[i] >= value[i - 1], "%s[%zu] = %g is less than the one before",
                name, i, value[i]);
    }
    REQUIRE_WITHIN(value[count - 1], ((struct range){WIDTH_RANGE.low / to_width, DBL_MAX}),
                   "the last %s", name);
    double *station = calloc(4 * count, sizeof *station);
    if (!station) return NO_MEMORY_FOR_SECTION;
    double *elevation = station + 2 * count;
    for (size_t i = 0; i < count; i++) {
        station[count + i] = 0.5 * to_width * value[i],
                        station[count - 1 - i] = -station[count + i];
        elevation[count + i] = elevation[count - 1 - i] = level[i];
    }
    swj_status status = swj_section_surveyed(station, elevation, 2 * count, NULL, 0, out);
    free(station);
    return status;
}

swj_status swj_section_from_widths(const double *level, const double *width, size_t count,
                                   swj_section **out) {
    REQUIRE_POINTER(level);
    REQUIRE_POINTER(width);
    REQUIRE_POINTER(out);
    return swj_section_of_table(level, width, count, "width", 1, out);
}

swj_status swj_section_get_survey(const swj_section *section, swj_survey *out) {
    REQUIRE_POINTER(section);
    REQUIRE_POINTER(out);
    const double *station = section_survey(section), *measure = section->trapezoid;
    size_t count = section->points;
    *out = (swj_survey){count ? station : NULL,
                        count ? station + count : NULL,
                        count,
                        section->zones ? (const void *)(station + 2 * count) : NULL,
                        section->zones,
                        section->blocks ? section_blocks(section) : NULL,
                        section->blocks,
                        section->banks[0],
                        section->banks[1],
                        section->composite,
                        measure[0],
                        measure[1],
                        measure[2],
                        {0}};
    return SWJ_OK;
}

void swj_section_destroy(swj_section *section) { free(section); }
