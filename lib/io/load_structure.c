/* Reading structures. They pass the same checks as in their setters. */
#include "io/reader.h"
#include "structure/barrel.h"

static swj_status get_culvert(struct reader *r, struct structure *draft) {
    swj_culvert_design c = {.shape = (swj_barrel)get_small(r)};
    uint64_t barrels = get_word(r);
    c.barrels = barrels <= INT16_MAX ? (int)barrels : 0;
    c.chart = get_small(r), c.scale = get_small(r), c.one_way = get_small(r) - 1;
    double *const reals[] = {&c.span,          &c.rise,      &c.wall,  &c.length,   &c.manning,
                             &c.entrance_loss, &c.exit_loss, c.invert, c.invert + 1};
    for (size_t i = 0; i < sizeof reals / sizeof *reals; i++) *reals[i] = get_real(r);
    return swj_new_culvert(&c, &draft->barrel, &draft->given);
}

static swj_status get_bridge(struct reader *r, struct structure *draft) {
    swj_bridge_opening b = {.length = get_real(r)};
    b.contraction = get_real(r), b.expansion = get_real(r), b.orifice = get_real(r),
    b.count = get_count(r, 4);
    swj_opening_point *points = calloc(b.count + 1, sizeof *points);
    for (swj_opening_point *p = points; points && p < points + b.count; p++)
        p->station = get_real(r), p->bed = get_real(r), p->soffit = get_real(r),
        p->manning = get_real(r);
    b.pier_count = points ? get_count(r, 2) : 0;
    swj_pier *piers = points ? calloc(b.pier_count + 1, sizeof *piers) : NULL;
    for (swj_pier *p = piers; piers && p < piers + b.pier_count; p++)
        p->station = get_real(r), p->width = get_real(r);
    b.points = points, b.piers = piers;
    swj_status status = SWJ_OK;
    if (!piers) status = FAIL(SWJ_ERR_MEMORY, "no memory for a bridge");
    if (status == SWJ_OK) status = swj_new_bridge(&b, &draft->barrel, &draft->given);
    free(points), free(piers);
    return status;
}

/* What a barrel has given stands. */
static swj_status get_place_and_kind(struct reader *r, swj_canal *canal, struct structure *draft) {
    unsigned end = (unsigned)get_small(r);
    swj_structure given = {.kind = (swj_structure_kind)get_small(r)};
    given.one_way = get_small(r) - 1;
    given.crest = get_real(r);
    given.width = get_real(r);
    given.coefficient = get_real(r);
    REQUIRE(end <= IN_BANK, "canal %zu: end = %u is no swj_end", canal->index, end);
    REQUIRE(!draft->barrel || given.kind == draft->given.kind,
            "canal %zu: a barrel has a structure of another kind", canal->index);
    if (draft->barrel) given = draft->given;
    TRY(in_canal(canal, swj_draft_structure(&given, end, draft)));
    TRY(in_canal(canal, swj_reserve_structure(canal)));
    (void)swj_put_structure(canal, draft);
    draft->barrel = NULL;
    return SWJ_OK;
}

static swj_status get_structure(struct reader *r, swj_canal *canal, struct structure *draft) {
    size_t index = canal->structure_count;
    TRY(get_place_and_kind(r, canal, draft));
    TRY(swj_load_series(r, swj_setting_series(canal, index)));
    TRY(swj_load_period(r, swj_setting_series(canal, index)));
    double start = get_real(r), stop = get_real(r);
    if (swj_structure_kind_of(draft->given.kind).lifts || start != 0 || stop != 0)
        TRY(swj_canal_set_pump_levels(canal, index, start, stop));
    struct structure *structure = &canal->structures[index];
    structure->state.last.running = get_flag(r);
    REQUIRE(structure->state.last.running || start != stop,
            "canal %zu: structure %zu stands without levels", canal->index, index);
    int flow = get_small(r);
    REQUIRE(flow <= SWJ_STARVED_FLOW, "flow = %d is no swj_structure_flow", flow);
    structure->state.last.flow = (swj_structure_flow)flow;
    structure->state.last.discharge = get_budget_entry(r);
    structure->state.volume = get_sum(r);
    return SWJ_OK;
}

static swj_status get_line(struct reader *r, swj_canal *canal) {
    size_t index = canal->structure_count - 1, count = get_count(r, 2);
    double *x = NULL;
    TRY(swj_get_array(r, 2 * count, &x));
    bool is_pump = canal->structures[index].given.kind == SWJ_PUMP;
    swj_status status = (is_pump ? swj_canal_set_pump_curve
                                 : swj_canal_set_crest_line)(canal, index, x, x + count, count);
    free(x);
    return status;
}

static swj_status get_structure_records(struct reader *r, swj_canal *canal, struct structure *draft,
                                        bool *found) {
    if (swj_record_open(r, "BARRELS "))
        TRY(swj_record_close(r, get_culvert(r, draft)));
    else if (swj_record_open(r, "BRIDGE  "))
        TRY(swj_record_close(r, get_bridge(r, draft)));
    *found = swj_record_open(r, "STRUCTUR");
    if (!*found) return draft->barrel ? swj_record_refuse(r) : SWJ_OK;
    TRY(swj_record_close(r, get_structure(r, canal, draft)));
    return swj_record_open(r, "LINE    ") ? swj_record_close(r, get_line(r, canal)) : SWJ_OK;
}

swj_status swj_load_structures(struct reader *r, swj_canal *canal) {
    for (bool found = true; found;) {
        struct structure draft = {.barrel = NULL};
        swj_status status = get_structure_records(r, canal, &draft, &found);
        free(draft.barrel);
        TRY(status);
    }
    return SWJ_OK;
}

static swj_status get_side(struct reader *r, swj_network *network, swj_canal *canal,
                           struct structure *s) {
    uint64_t into = get_word(r);
    REQUIRE(into <= network->canal_count, "canal %zu: a side structure leads into no canal",
            canal->index);
    swj_side side = {.into = into ? network->canals[into - 1] : NULL};
    side.from = get_real(r), side.to = get_real(r), side.into_from = get_real(r),
    side.into_to = get_real(r);
    TRY(in_canal(canal, swj_place_in_bank(canal, s, &side)));
    EACH_PIECE(p, s) {
        p->discharge = get_real(r);
        REQUIRE_WITHIN(p->discharge, ((struct range){-VAST, VAST}),
                       "canal %zu: the discharge of a side structure", canal->index);
    }
    return SWJ_OK;
}

swj_status swj_load_sides(struct reader *r, swj_network *network) {
    for (size_t i = 0; i < network->canal_count; i++) EACH_SIDE(s, network->canals[i]) {
            if (!swj_record_open(r, "SIDE    ")) return swj_record_refuse(r);
            TRY(swj_record_close(r, get_side(r, network, network->canals[i], s)));
        }
    for (size_t i = 0; i < network->canal_count; i++) {
        struct side_flows *flows = network->canals[i]->side;
        if (!flows) continue;
        if (!swj_record_open(r, "SIDEFLOW")) return swj_record_refuse(r);
        flows->inflow = get_sum(r), flows->outflow = get_sum(r);
        TRY(swj_record_close(r, SWJ_OK));
    }
    swj_gather_sides(network, false);
    return SWJ_OK;
}
