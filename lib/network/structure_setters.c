/* Adding structures to a canal, their crest lines and curves, and the levels that switch pumps. */
#include "network/network.h"
#include "node/snapshot.h"
#include "section/survey.h"
#include "structure/barrel.h"

#define COEFFICIENT_RANGE ((struct range){1e-6, 10})

static swj_status check_structure(const swj_structure *s) {
    struct structure_kind kind = swj_structure_kind_of(s->kind);
    REQUIRE(kind.law, "kind = %d is no swj_structure_kind", (int)s->kind);
    REQUIRE(s->one_way >= -1 && s->one_way <= 1, "one_way = %d is not -1, 0 or 1", s->one_way);
    REQUIRE_WITHIN(s->crest, ELEVATION_RANGE, "crest");
    REQUIRE_WITHIN(s->setting, kind.setting, "setting");
    REQUIRE_UNUSED(s->reserved);
    if (kind.lifts) return SWJ_OK;
    REQUIRE_WITHIN(s->width, WIDTH_RANGE, "width");
    REQUIRE_WITHIN(s->coefficient, COEFFICIENT_RANGE, "coefficient");
    return SWJ_OK;
}

swj_status swj_draft_structure(const swj_structure *given, unsigned end, struct structure *draft) {
    REQUIRE(draft->barrel || (given->kind != SWJ_CULVERT && given->kind != SWJ_BRIDGE),
            "kind = %d is added by swj_canal_add_%s", (int)given->kind,
            given->kind == SWJ_CULVERT ? "culvert" : "bridge");
    TRY(check_structure(given));
    draft->given = *given, draft->end = end, draft->setting.constant = given->setting,
    draft->state.last.running = true;
    if (swj_structure_kind_of(given->kind).lifts) draft->given.width = draft->given.coefficient = 0;
    return SWJ_OK;
}

swj_status swj_reserve_structure(swj_canal *canal) {
    size_t count = canal->structure_count;
    REQUIRE(count < MAX_STRUCTURES, "it already has %d structures, the most that it can have",
            MAX_STRUCTURES);
    if (canal->work.snapshot) TRY(swj_reserve_snapshot(canal, count + 1));
    struct structure *structures = realloc(canal->structures, (count + 1) * sizeof *structures);
    if (!structures) return FAIL(SWJ_ERR_MEMORY, "no memory for a structure");
    canal->structures = structures;
    return canal_changed(canal);
}

size_t swj_put_structure(swj_canal *canal, const struct structure *draft) {
    canal->structures[canal->structure_count] = *draft;
    if (draft->end != IN_BANK) {
        struct canal_end *e = &canal->end[draft->end];
        e->has_structures = true;
        swj_canal_relink(canal);
        if (e->junction) (void)swj_replan_junction(e->junction);
    }
    return canal->structure_count++;
}

static struct side_flows *new_side_flows(const swj_canal *canal) {
    struct side_flows *flows =
        canal->side ? canal->side : calloc(1, sizeof *flows + 2 * canal->cells * sizeof(double));
    if (flows) flows->owed = flows->gained + canal->cells;
    return flows;
}

swj_status swj_place_in_bank(swj_canal *canal, struct structure *s, const swj_side *side) {
    swj_canal *into = side->into ? side->into : canal;
    TRY(swj_new_side(canal, side, &s->side));
    TRY(swj_network_make_room(network_of(canal), (struct mesh_size){.pieces = s->side->pieces}));
    struct side_flows *own = new_side_flows(canal),
                      *opposite = into == canal ? own : new_side_flows(into);
    if (!own || !opposite) {
        if (!canal->side) free(own);
        if (!into->side && into != canal) free(opposite);
        return FAIL(SWJ_ERR_MEMORY, "no memory for the flows of side structures");
    }
    canal->side = own, into->side = opposite, network_of(canal)->pieces += s->side->pieces;
    swj_canal_relink(canal), swj_canal_relink(into);
    return canal_changed(canal);
}

/* Adds a structure that has been drafted with this status, or frees it. */
static swj_status add_drafted(swj_canal *canal, struct structure *draft, swj_status status,
                              const swj_side *side, size_t *index) {
    if (status == SWJ_OK) status = swj_reserve_structure(canal);
    if (status == SWJ_OK && side) status = swj_place_in_bank(canal, draft, side);
    if (status != SWJ_OK) {
        swj_free_structure(draft);
        swj_locate_error("canal %zu: new structure %zu: ", canal->index, canal->structure_count);
        return status;
    }
    size_t added = swj_put_structure(canal, draft);
    if (index) *index = added;
    return SWJ_OK;
}

swj_status swj_canal_add_structure(swj_canal *canal, swj_end end, const swj_structure *structure,
                                   size_t *index) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(structure);
    REQUIRE_END(canal, end);
    struct structure draft = {.side = NULL};
    return add_drafted(canal, &draft, swj_draft_structure(structure, end, &draft), NULL, index);
}

swj_status swj_canal_add_side_structure(swj_canal *canal, const swj_side *side,
                                        const swj_structure *structure, size_t *index) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(side);
    REQUIRE_POINTER(structure);
    struct structure draft = {.side = NULL};
    return add_drafted(canal, &draft, swj_draft_structure(structure, IN_BANK, &draft), side, index);
}

/* ---- Culverts and bridges ---- */

static swj_status add_barrel(swj_canal *canal, size_t through, struct structure *draft,
                             swj_status status, size_t *index) {
    const struct structure *road = &canal->structures[through];
    swj_structure given = draft->given;
    swj_side side = road->side ? road->side->given : (swj_side){0};
    side.from = side.to = 0.5 * (side.from + side.to),
    side.into_from = side.into_to = 0.5 * (side.into_from + side.into_to);
    if (status == SWJ_OK) status = swj_draft_structure(&given, road->end, draft);
    return add_drafted(canal, draft, status, road->side ? &side : NULL, index);
}

swj_status swj_canal_add_culvert(swj_canal *canal, size_t road, const swj_culvert_design *culvert,
                                 size_t *index) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(culvert);
    REQUIRE_STRUCTURE(canal, road);
    struct structure draft = {.side = NULL};
    return add_barrel(canal, road, &draft, swj_new_culvert(culvert, &draft.barrel, &draft.given),
                      index);
}

swj_status swj_canal_add_bridge(swj_canal *canal, size_t deck, const swj_bridge_opening *bridge,
                                size_t *index) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(bridge);
    REQUIRE_STRUCTURE(canal, deck);
    struct structure draft = {.side = NULL};
    return add_barrel(canal, deck, &draft, swj_new_bridge(bridge, &draft.barrel, &draft.given),
                      index);
}

/* ---- Crest lines and pumps ---- */

static swj_status check_crest_line(const double *station, const double *elevation, size_t count) {
    for (size_t i = 0; i < count; i++) {
        REQUIRE_WITHIN(station[i], STATION_RANGE, "station[%zu]", i);
        REQUIRE_WITHIN(elevation[i], ELEVATION_RANGE, "elevation[%zu]", i);
        REQUIRE(i == 0 || station[i] >= station[i - 1], "station[%zu] = %.15g lies before the last",
                i, station[i]);
    }
    REQUIRE_WITHIN(station[count - 1] - station[0], WIDTH_RANGE, "the width of the crest");
    return SWJ_OK;
}

static swj_status check_pump_curve(const double *head, const double *discharge, size_t count) {
    for (size_t i = 0; i < count; i++) {
        REQUIRE_WITHIN(head[i], ELEVATION_RANGE, "head[%zu]", i);
        REQUIRE_WITHIN(discharge[i], ((struct range){0, DISCHARGE_RANGE.high}), "discharge[%zu]",
                       i);
        REQUIRE(i == 0 || head[i] > head[i - 1], "head[%zu] = %.15g is not above the last", i,
                head[i]);
        REQUIRE(i == 0 || discharge[i] <= discharge[i - 1],
                "discharge[%zu] = %.15g rises with the head", i, discharge[i]);
    }
    return SWJ_OK;
}

static swj_status put_line(struct structure *s, swj_structure_kind kind, const double *x,
                           const double *y, size_t count) {
    REQUIRE(s->given.kind == kind, "it is no %s", kind == SWJ_WEIR ? "weir" : "pump");
    REQUIRE(count >= 2 && count <= MAX_SURVEY_POINTS, "count = %zu is not within [2, %u]", count,
            MAX_SURVEY_POINTS);
    TRY((kind == SWJ_WEIR ? check_crest_line : check_pump_curve)(x, y, count));
    double *both = calloc(2 * count, sizeof *both);
    if (!both) return FAIL(SWJ_ERR_MEMORY, "no memory for %zu points", count);
    struct broken_line line = {memcpy(both, x, count * sizeof *x),
                               memcpy(both + count, y, count * sizeof *y), count};
    free(s->line.x), s->line = line;
    if (kind != SWJ_WEIR) return SWJ_OK;
    s->given.width = line.x[count - 1] - line.x[0], s->given.crest = ELEVATION_RANGE.high;
    for (size_t i = 1; i < count; i++)
        if (line.x[i] > line.x[i - 1])
            s->given.crest = dmin(s->given.crest, dmin(line.y[i - 1], line.y[i]));
    return SWJ_OK;
}

static swj_status set_line(swj_canal *canal, size_t index, swj_structure_kind kind, const double *x,
                           const double *y, size_t count) {
    REQUIRE_STRUCTURE(canal, index);
    swj_status status = put_line(&canal->structures[index], kind, x, y, count);
    if (status != SWJ_OK)
        return swj_locate_error("canal %zu: structure %zu: ", canal->index, index), status;
    return canal_changed(canal);
}

swj_status swj_canal_set_crest_line(swj_canal *canal, size_t index, const double *station,
                                    const double *elevation, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(station);
    REQUIRE_POINTER(elevation);
    return set_line(canal, index, SWJ_WEIR, station, elevation, count);
}

swj_status swj_canal_set_pump_curve(swj_canal *canal, size_t index, const double *head,
                                    const double *discharge, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(head);
    REQUIRE_POINTER(discharge);
    return set_line(canal, index, SWJ_PUMP, head, discharge, count);
}

swj_status swj_canal_set_pump_levels(swj_canal *canal, size_t index, double start, double stop) {
    REQUIRE_POINTER(canal);
    REQUIRE_STRUCTURE(canal, index);
    struct structure *pump = &canal->structures[index];
    REQUIRE(swj_structure_kind_of(pump->given.kind).lifts, "canal %zu: structure %zu is no pump",
            canal->index, index);
    REQUIRE_WITHIN(start, ELEVATION_RANGE, "canal %zu: structure %zu: start level", canal->index,
                   index);
    REQUIRE_WITHIN(stop, ELEVATION_RANGE, "canal %zu: structure %zu: stop level", canal->index,
                   index);
    bool *running = &pump->state.last.running;
    *running = start == stop || (*running && pump->start_level != pump->stop_level);
    pump->start_level = start, pump->stop_level = stop;
    return canal_changed(canal);
}
