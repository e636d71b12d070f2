/* The ground of a section with rules: raised by its obstructions, and cut into panels. */
#include "section/rules.h"

enum { MAX_BLOCKS = 1000 };
#define ANY_NUMBER ((struct range){-INFINITY, INFINITY})

static swj_status check_rules(const swj_survey *survey) {
    REQUIRE(survey->station[survey->count - 1] > survey->station[0],
            "the stations fall; with banks, blocks or a composite channel they must rise");
    REQUIRE(survey->composite == 0 || survey->composite == 1, "composite = %d is neither 0 nor 1",
            survey->composite);
    REQUIRE(survey->left_bank <= survey->right_bank, "left_bank = %g lies right of right_bank = %g",
            survey->left_bank, survey->right_bank);
    REQUIRE(survey->block_count <= MAX_BLOCKS, "a survey has at most %d blocks, not %zu",
            MAX_BLOCKS, survey->block_count);
    for (size_t k = 0; k < survey->block_count; k++) {
        const swj_block *block = &survey->blocks[k];
        REQUIRE((unsigned)block->kind <= SWJ_LEVEE, "block %zu: kind = %d is no swj_block_kind", k,
                (int)block->kind);
        REQUIRE_WITHIN(block->from, ANY_NUMBER, "block %zu: from", k);
        REQUIRE_WITHIN(block->to, ((struct range){block->from, INFINITY}), "block %zu: to", k);
        REQUIRE_WITHIN(block->top, ((struct range){ELEVATION_RANGE.low, INFINITY}),
                       "block %zu: top", k);
    }
    return SWJ_OK;
}

void swj_copy_block(swj_block *to, const swj_block *from) {
    memset(to, 0, sizeof *to);
    to->kind = from->kind, to->top = dmin(from->top, ELEVATION_RANGE.high);
    to->from = clamp(from->from, STATION_RANGE.low, STATION_RANGE.high);
    to->to = clamp(from->to, STATION_RANGE.low, STATION_RANGE.high);
}

/* ---- Raising the ground ---- */

struct ground_line {
    struct ground_point *point;
    size_t count;
};

static void add_ground_point(struct ground_line *line, double x, double z) {
    const struct ground_point *last = line->point + line->count - (line->count > 0);
    if (line->count == 0 || last->x != x || last->z != z)
        line->point[line->count++] = (struct ground_point){x, z};
}

static struct ground_point ground_between(const struct ground_point *a, double x) {
    const struct ground_point *b = a + 1;
    return (struct ground_point){x, a->z + (b->z - a->z) * ((x - a->x) / (b->x - a->x))};
}

/* Raises the ground between two stations, which may be one, to a top. */
static swj_status raise_ground(struct ground_line *line, double from, double to, double top) {
    const struct ground_point *p = line->point, *end = p + line->count;
    if (to <= p->x || from >= end[-1].x) return SWJ_OK;
    from = dmax(from, p->x), to = dmin(to, end[-1].x);
    struct ground_line raised = {calloc(2 * line->count + 5, sizeof *p), 0};
    if (!raised.point) return NO_MEMORY_FOR_SECTION;
    for (; p->x < from; p++) add_ground_point(&raised, p->x, p->z);
    struct ground_point at = p->x == from ? *p : ground_between(p - 1, from);
    add_ground_point(&raised, from, at.z), add_ground_point(&raised, from, dmax(at.z, top));
    while (p < end && (p->x <= to || at.x < to)) {
        struct ground_point next = p->x <= to ? *p++ : ground_between(p - 1, to);
        if ((at.z - top) * (next.z - top) < 0)
            add_ground_point(
                &raised,
                clamp(at.x + (next.x - at.x) * ((top - at.z) / (next.z - at.z)), at.x, next.x),
                top);
        at = next, add_ground_point(&raised, at.x, dmax(at.z, top));
    }
    add_ground_point(&raised, to, at.z);
    for (; p < end; p++) add_ground_point(&raised, p->x, p->z);
    free(line->point);
    *line = raised;
    return SWJ_OK;
}

static swj_status raise_blocks(const swj_survey *survey, struct ground_line *line) {
    for (size_t k = 0; k < survey->block_count; k++) {
        swj_block b;
        swj_copy_block(&b, &survey->blocks[k]);
        if (b.kind == SWJ_OBSTRUCTION) TRY(raise_ground(line, b.from, b.to, b.top));
        if (b.kind == SWJ_LEVEE) TRY(raise_ground(line, b.from, b.from, b.top));
        if (b.kind == SWJ_LEVEE) TRY(raise_ground(line, b.to, b.to, b.top));
    }
    return SWJ_OK;
}

/* ---- Panels ---- */

static int by_zone_station(const void *first, const void *second) {
    const swj_zone *a = first, *b = second;
    return (a->from > b->from) - (a->from < b->from);
}

/* Gives the stations at which panels begin, in their order, and returns how many there are. */
static size_t list_panel_stations(const swj_survey *survey, swj_zone *start) {
    size_t count = 0, kept = 1;
    start[count++].from = -DBL_MAX;
    start[count++].from = survey->left_bank, start[count++].from = survey->right_bank;
    for (size_t k = 1; k < survey->zone_count; k++) start[count++].from = survey->zones[k].from;
    for (const swj_block *b = survey->blocks; b && b < survey->blocks + survey->block_count; b++)
        start[count++].from = dmax(b->from, -DBL_MAX), start[count++].from = dmin(b->to, DBL_MAX);
    qsort(start, count, sizeof *start, by_zone_station);
    for (size_t k = 1; k < count; k++)
        if (start[k].from != start[kept - 1].from) start[kept++] = start[k];
    return kept;
}

/* Its tops are still elevations. */
static struct panel panel_from(const swj_survey *survey, double x) {
    struct panel panel = {
        .part = MAIN_CHANNEL, .levee = -VAST, .ineffective = -VAST, .permanent = -VAST};
    if (survey->left_bank < survey->right_bank)
        panel.part = (enum section_part)((x >= survey->left_bank) + (x >= survey->right_bank));
    for (const swj_block *b = survey->blocks; b && b < survey->blocks + survey->block_count; b++) {
        if (x < b->from || x >= b->to || b->kind == SWJ_OBSTRUCTION) continue;
        double *top = b->kind == SWJ_LEVEE         ? &panel.levee
                      : b->kind == SWJ_INEFFECTIVE ? &panel.ineffective
                                                   : &panel.permanent;
        *top = dmax(*top, dmin(b->top, ELEVATION_RANGE.high));
    }
    return panel;
}

static void describe_panels(const swj_survey *survey, swj_zone *start, struct ruled_ground *ruled) {
    for (size_t k = 0, zone = 0; k < ruled->panels; k++) {
        struct panel *panel = &ruled->panel[k];
        size_t before = zone;
        while (zone + 1 < survey->zone_count && survey->zones[zone + 1].from <= start[k].from)
            zone++;
        start[k].roughness = survey->zone_count ? survey->zones[zone].roughness : 1;
        *panel = panel_from(survey, start[k].from);
        bool same_zone = zone == before || (survey->composite && panel->part == MAIN_CHANNEL);
        if (k > 0) panel->zone = panel[-1].zone + (!same_zone || panel->part != panel[-1].part);
    }
}

static swj_status measure_panels(struct ruled_ground *ruled) {
    struct ground *ground = &ruled->ground;
    struct strip *end = ground->strip + ground->strips;
    bool is_open = false;
    for (struct strip *s = ground->strip; s < end; s++)
        s->shelter = ruled->panel[s->zone].levee, is_open |= s->width > 0 && s->shelter <= s->low;
    REQUIRE(is_open, "the levees leave no ground open; a levee's block is the ground behind it");
    swj_measure_from_bed(ground);
    for (const struct strip *s = ground->strip; s < end; s++)
        ruled->lowest = dmin(ruled->lowest, s->low);
    for (struct panel *p = ruled->panel; p < ruled->panel + ruled->panels; p++)
        p->levee -= ground->bed, p->ineffective -= ground->bed, p->permanent -= ground->bed;
    return SWJ_OK;
}

swj_status swj_cut_panels(const swj_survey *survey, const struct ground_point *point,
                          struct ruled_ground *ruled) {
    TRY(check_rules(survey));
    size_t most = 3 + survey->zone_count + 2 * survey->block_count;
    struct ground_line line = {calloc(survey->count, sizeof *point), survey->count};
    swj_zone *start = calloc(most, sizeof *start);
    ruled->panel = calloc(most, sizeof *ruled->panel);
    swj_status status = line.point && start && ruled->panel ? SWJ_OK : NO_MEMORY_FOR_SECTION;
    if (status == SWJ_OK) {
        memcpy(line.point, point, survey->count * sizeof *point);
        status = raise_blocks(survey, &line);
    }
    if (status == SWJ_OK) {
        swj_survey panels = *survey;
        panels.zones = start,
        panels.zone_count = ruled->panels = list_panel_stations(survey, start);
        describe_panels(survey, start, ruled);
        status = swj_cut_ground(&panels, line.point, line.count, &ruled->ground);
    }
    free(line.point), free(start);
    return status == SWJ_OK ? measure_panels(ruled) : status;
}
