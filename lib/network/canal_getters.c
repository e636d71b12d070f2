/* Reading a canal: its set-up, peaks and budget, and what passes its ends and structures. */
#include "canal/ghosts.h"
#include "network/network.h"
#include "structure/barrel.h"

swj_status swj_canal_get_peaks(const swj_canal *canal, swj_field field, double *values,
                               double *times, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(values);
    REQUIRE(field == SWJ_LEVEL || field == SWJ_DEPTH || field == SWJ_VELOCITY ||
                field == SWJ_DISCHARGE,
            "canal %zu: field = %d has no peaks; SWJ_LEVEL, SWJ_DEPTH, SWJ_VELOCITY and "
            "SWJ_DISCHARGE have",
            canal->index, (int)field);
    REQUIRE_CELL_COUNT(canal, count);
    REQUIRE(canal->state.peaks,
            "canal %zu keeps no peaks; call swj_network_track_peaks before the run", canal->index);
    enum peak_kind kind = field == SWJ_DEPTH      ? PEAK_DEPTH
                          : field == SWJ_VELOCITY ? PEAK_SPEED
                                                  : PEAK_DISCHARGE;
    for (size_t i = 0; i < count; i++) {
        struct peak peak = swj_peak_so_far(canal, field == SWJ_LEVEL ? PEAK_LEVEL : kind, i);
        values[i] = peak.value;
        if (times) times[i] = peak.time;
    }
    return SWJ_OK;
}

/* Before the first step, an end reports the flow of the present state. This is its node, solved for
 * that state. The link points into the rest. */
struct present {
    struct junction_solution solution;
    struct boundary_solution boundary;
    const struct end_link *link; /* if the end has structures */
    double depth, inflow;
};

static void solve_present(const swj_canal *canal, swj_end end, struct present *p) {
    const struct canal_end *e = &canal->end[end];
    struct time_span now = step_from(canal->conditions->time, 0);
    if (!e->junction) {
        swj_find_boundary_face(canal, end, now, &p->boundary);
        p->link = &p->boundary.link, p->depth = p->boundary.face.h,
        p->inflow = p->boundary.discharge;
        return;
    }
    (void)swj_find_junction_faces(e->junction, now, false, true, &p->solution);
    size_t k = 0;
    while (port_end(e->junction->ports[p->solution.port[k]]) != e) k++;
    p->link = &p->solution.link[k], p->depth = p->solution.problem.face[k].h;
    p->inflow = swj_solution_inflow(e->junction, &p->solution, k);
}

static bool can_be_solved(const swj_canal *canal, swj_end end) {
    const struct canal_end *e = &canal->end[end];
    return e->junction || (e->outside == NODE && !swj_boundary_fault(canal, end));
}

/* The end cell's discharge away from the end, less the lateral inflow of its outer half. */
static double carried_from(const swj_canal *canal, swj_end end) {
    struct curve curve;
    swj_end_curve(canal, end, canal->conditions->time, &curve);
    bool carried = curve.has_source_terms && canal->end[end].outside != ZERO_GRADIENT;
    return carried ? curve.half.discharge : discharge_of(curve.canal);
}

/* Where the scheme runs on beyond an end, the level is the mean of the cells on both sides. */
static double depth_between_cells(const swj_canal *canal, swj_end end) {
    struct ghost own = own_cell(canal, end, 0), next = own;
    if (canal->end[end].outside != NODE) next = swj_ghost_at(canal, end, 0);
    return own.h > 0
               ? dmax(0.5 * ((own.h + next.h) + (own.bed + next.bed)) - canal->end[end].bed, 0)
               : 0;
}

struct end_water swj_end_water(const swj_canal *canal, swj_end end) {
    struct present present;
    if (canal->state.has_faces)
        return (struct end_water){
            swj_kept_face(canal, end).h,
            staggered_of(canal).discharge[end == SWJ_UPSTREAM ? 0 : canal->cells]};
    if (!can_be_solved(canal, end))
        return (struct end_water){depth_between_cells(canal, end),
                                  away_from(end) * carried_from(canal, end)};
    solve_present(canal, end, &present);
    return (struct end_water){present.depth, away_from(end) * present.inflow};
}

static struct passage present_passage(const swj_canal *canal, size_t index) {
    const struct structure *structure = &canal->structures[index];
    if (structure->side)
        return swj_side_passage(canal, structure, step_from(canal->conditions->time, 0), false);
    if (!can_be_solved(canal, (swj_end)structure->end))
        return (struct passage){0, SWJ_NO_FLOW, structure->state.last.running};
    struct present present;
    solve_present(canal, (swj_end)structure->end, &present);
    return swj_link_passage(present.link, structure, present.inflow);
}

swj_status swj_canal_get_structure_info(const swj_canal *canal, size_t index,
                                        swj_structure_info *out) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(out);
    REQUIRE_STRUCTURE(canal, index);
    const struct structure *s = &canal->structures[index];
    struct passage passage = canal->state.stepped ? s->state.last : present_passage(canal, index);
    *out = (swj_structure_info){.structure = s->given,
                                .end = s->side ? SWJ_UPSTREAM : (swj_end)s->end,
                                .flow = passage.flow,
                                .running = passage.running,
                                .discharge = passage.discharge,
                                .volume = sum_total(s->state.volume),
                                .start_level = s->start_level,
                                .stop_level = s->stop_level,
                                .series_count = s->setting.count,
                                .period = s->setting.period};
    out->structure.setting = series_at(&s->setting, canal->conditions->time);
    return SWJ_OK;
}

swj_status swj_canal_get_structure_details(const swj_canal *canal, size_t index,
                                           swj_structure_details *out) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(out);
    REQUIRE_STRUCTURE(canal, index);
    const struct structure *s = &canal->structures[index];
    *out = (swj_structure_details){s->side != NULL, .x = s->line.x, .y = s->line.y,
                                   .count = s->line.count};
    if (s->side) out->side = s->side->given;
    if (s->barrel) out->culvert = s->barrel->culvert, out->bridge = s->barrel->bridge;
    return SWJ_OK;
}

swj_status swj_canal_get_details(const swj_canal *canal, swj_canal_details *out) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(out);
    *out = (swj_canal_details){
        canal->station_count, !canal->centre, canal->has_bed_profile, canal->lateral.period,
        .boundary_period = {canal->end[0].value.period, canal->end[1].value.period}};
    return SWJ_OK;
}

swj_status swj_canal_get_sections(const swj_canal *canal, double *position,
                                  const swj_section **sections, size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(position);
    REQUIRE_POINTER(sections);
    REQUIRE(count == canal->station_count, "canal %zu: count = %zu, but it has %zu sections",
            canal->index, count, canal->station_count);
    for (size_t i = 0; i < count; i++)
        position[i] = canal->stations[i].position, sections[i] = canal->stations[i].section;
    return SWJ_OK;
}

swj_status swj_canal_get_subreaches(const swj_canal *canal, swj_subreach *subreaches,
                                    size_t count) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(subreaches);
    REQUIRE_SUBREACH_COUNT(canal, count);
    for (size_t i = 0; i < count; i++) {
        struct subreach r = canal->stations[i].subreach;
        subreaches[i] = (swj_subreach){
            r.overbank_length[0], r.overbank_length[1], r.contraction, r.expansion, {0}};
    }
    return SWJ_OK;
}

swj_status swj_canal_get_info(const swj_canal *canal, swj_canal_info *out) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(out);
    *out = (swj_canal_info){.index = canal->index,
                            .cells = canal->cells,
                            .length = canal->length,
                            .width = canal->width,
                            .friction = canal->law,
                            .coefficient = canal->coefficient,
                            .lateral_inflow = series_at(&canal->lateral, canal->conditions->time),
                            .series_count = canal->lateral.count};
    return SWJ_OK;
}

size_t swj_canal_structure_count(const swj_canal *canal) {
    return canal ? canal->structure_count : FAIL((size_t)0, "%s: canal is NULL", __func__);
}

swj_status swj_canal_get_end_info(const swj_canal *canal, swj_end end, swj_end_info *out) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(out);
    REQUIRE_END(canal, end);
    const struct canal_end *e = &canal->end[end];
    const struct end_state *state = &canal->state.end[end];
    *out = (swj_end_info){
        .joined = e->junction != NULL,
        .junction = e->junction ? e->junction->index : 0,
        .kind = e->kind,
        .value = e->kind == SWJ_RATING_CURVE ? 0 : series_at(&e->value, canal->conditions->time),
        .series_count = e->value.count,
        .inflow_depth = e->inflow_depth,
        .bed = e->bed,
        .discharge =
            canal->state.stepped ? state->discharge : swj_end_water(canal, end).discharge + 0.0,
        .inflow = sum_total(state->inflow),
        .outflow = sum_total(state->outflow)};
    return SWJ_OK;
}

swj_status swj_canal_get_budget(const swj_canal *canal, swj_budget *out) {
    REQUIRE_POINTER(canal);
    REQUIRE_POINTER(out);
    const struct end_state *up = canal->state.end, *down = up + SWJ_DOWNSTREAM;
    *out = (swj_budget){.stored = swj_canal_volume(canal),
                        .placed = sum_total(canal->state.placed),
                        .inflow = sum_total(up->inflow) + sum_total(down->inflow),
                        .outflow = sum_total(up->outflow) + sum_total(down->outflow),
                        .lateral_inflow = sum_total(canal->state.lateral_inflow),
                        .lateral_outflow = sum_total(canal->state.lateral_outflow)};
    if (canal->side)
        out->lateral_inflow += sum_total(canal->side->inflow),
            out->lateral_outflow += sum_total(canal->side->outflow);
    return SWJ_OK;
}
