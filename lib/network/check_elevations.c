/* Elevations that do not fit together: beds, crests and the levels of boundaries. */
#include "network/check.h"

/* A sill or a drop of up to this share of the depth is common, and stays submerged. */
#define SUBMERGED_SHARE (1.0 / 3)
/* Bed forms and the errors of a survey reach this height, in m. */
#define BED_FORM_HEIGHT 0.25
/* A crest that is seen to hold back water errs by its whole miss in the level, and this much, in m,
 * is the accuracy that is asked of a flood level. */
#define LEVEL_ACCURACY 0.1

double swj_bed_allowance(const swj_canal *canal, swj_end end) {
    size_t i = cell_from(canal, end, 0);
    double doubt = canal->has_bed_profile ? 0 : fabs(canal->end[end].bed - canal->bed[i]);
    return doubt +
           dmax(SUBMERGED_SHARE * canal->state.h[i], BED_FORM_HEIGHT * units_per_metre(canal));
}

static double highest_value(const struct series *series) {
    double highest = series->count ? -DBL_MAX : series->constant;
    for (size_t i = 0; i < series->count; i++)
        highest = dmax(highest, series->times[series->count + i]);
    return highest;
}

/* The level that a boundary reaches at most; infinite if it names none. */
static double highest_level(const struct canal_end *e) {
    if (e->kind == SWJ_RATING_CURVE) return e->value.times[e->value.count - 1];
    return swj_boundary_value_of(e->kind) == LEVEL_VALUE ? highest_value(&e->value) : INFINITY;
}

void swj_check_boundary_level(struct warning_list *list, const swj_canal *canal, swj_end end) {
    const struct canal_end *e = &canal->end[end];
    if (!e->has_structures && highest_level(e) < e->bed)
        swj_add_warning(list, SWJ_WARN_ELEVATION, at_end(canal, end),
                        "has its bed at %g, but its boundary's level reaches only %g; is that a "
                        "depth? Give an elevation",
                        e->bed, highest_level(e));
}

static void check_crest(struct warning_list *list, const swj_canal *canal, size_t index) {
    const struct structure *s = &canal->structures[index];
    if (s->side) return;
    swj_end end = (swj_end)s->end;
    double bed = canal->end[end].bed;
    double crest = s->given.crest + (s->given.kind == SWJ_WEIR ? highest_value(&s->setting) : 0);
    if (!swj_structure_kind_of(s->given.kind).lifts && crest < bed - swj_bed_allowance(canal, end))
        swj_add_warning(list, SWJ_WARN_ELEVATION, at_end(canal, end),
                        "has its bed at %g, over the crest of structure %zu at %g; is that a "
                        "height? Give an elevation",
                        bed, index, crest);
}

/* Surveys carry elevations, which a canal does not take from them. */
static void check_surveys(struct warning_list *list, const swj_canal *canal) {
    if (!bed_is_unset(canal)) return;
    for (size_t i = 1; i < canal->station_count; i++) {
        double first = canal->stations->section->bed, other = canal->stations[i].section->bed;
        if (other == first) continue;
        swj_add_warning(list, SWJ_WARN_ELEVATION, at_cell(canal, 0),
                        "its surveys lie at %g and %g, but its bed is flat at 0; the bed is set "
                        "apart, by swj_canal_set_bed_line",
                        first, other);
        return;
    }
}

/* A crest controls the level above it unless the tailwater submerges it, so the lower of the levels
 * on its two sides gives the depth that counts. */
static void check_missed_crest(struct warning_list *list, const swj_canal *canal) {
    struct missed_crest crest = canal->missed_crest;
    size_t before = centres_before(canal, crest.position);
    size_t left = before ? before - 1 : 0, right = min_size(before, canal->cells - 1);
    double tailwater =
        dmin(canal->bed[left] + canal->state.h[left], canal->bed[right] + canal->state.h[right]);
    bool wet = canal->state.h[left] > 0 || canal->state.h[right] > 0;
    double least = (wet ? LEVEL_ACCURACY : BED_FORM_HEIGHT) * units_per_metre(canal);
    if (crest.height > dmax(SUBMERGED_SHARE * (tailwater - crest.elevation), least))
        swj_add_warning(
            list, SWJ_WARN_MISSED_CREST, at_cell(canal, cell_holding(canal, crest.position)),
            "its bed line has a crest of %g at position %g, which the cells' centres miss by %.3g, "
            "so it holds back too little water; use shorter cells, or split the canal there",
            crest.elevation, crest.position, crest.height);
}

void swj_check_elevations(struct warning_list *list, const swj_canal *canal) {
    for (size_t i = 0; i < canal->structure_count; i++) check_crest(list, canal, i);
    check_surveys(list, canal);
    check_missed_crest(list, canal);
}
