/* The junctions of a network, as users make and read them. */
#include "network/network.h"

swj_status swj_network_draft_junction(swj_network *network, size_t earlier, swj_model model,
                                      const swj_port *ports, size_t count) {
    size_t place = network->junction_count + earlier;
    struct junction *junction = NULL;
    TRY(swj_new_junction(&network->conditions, model, ports, count, &junction));
    struct junction **junctions = swj_list_grow(network->junctions, place);
    if (!junctions) {
        swj_free_junction(junction);
        return FAIL(SWJ_ERR_MEMORY, "no memory to list it");
    }
    network->junctions = junctions;
    junctions[place] = junction;
    return SWJ_OK;
}

void swj_network_attach_junction(swj_network *network) {
    struct junction *junction = network->junctions[network->junction_count];
    for (size_t k = 0; k < junction->count; k++) {
        const struct end_state *past = &junction->ports[k].canal->state.end[junction->ports[k].end];
        sum_add(&network->past_inflow, sum_total(past->inflow));
        sum_add(&network->past_outflow, sum_total(past->outflow));
    }
    swj_attach_junction(junction, network->junction_count++);
    (void)network_changed(network);
}

swj_status swj_network_join(swj_network *network, swj_model model, const swj_port *ports,
                            size_t count, size_t *index) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(ports);
    swj_status status = swj_network_draft_junction(network, 0, model, ports, count);
    if (status != SWJ_OK)
        return swj_locate_error("new junction %zu: ", network->junction_count), status;
    if (index) *index = network->junction_count;
    swj_network_attach_junction(network);
    return SWJ_OK;
}

swj_status swj_network_get_junction_inflow(const swj_network *network, size_t index,
                                           swj_inflow_info *out) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(out);
    REQUIRE_JUNCTION(network, index);
    const struct junction *junction = network->junctions[index];
    *out = (swj_inflow_info){.value = series_at(&junction->inflow, network->conditions.time),
                             .series_count = junction->inflow.count,
                             .period = junction->inflow.period,
                             .inflow = sum_total(junction->state.inflow),
                             .outflow = sum_total(junction->state.outflow)};
    return SWJ_OK;
}

/* The face of a solution's k-th branch, along the axis. On a flood plain the junction's own
 * velocity is that of the flowing part alone. */
static swj_state reported_face(const struct junction *junction, const struct junction_solution *m,
                               size_t k) {
    swj_port port = junction->ports[m->port[k]];
    struct face face = m->problem.face[k];
    double area = area_at(&m->problem.curve[k].shape, face.h);
    if (area > TINY && (port.canal->tabulated || port_end(port)->outside == SEAM))
        face.u = swj_solution_inflow(junction, m, k) / area;
    return state_along(face, port.end);
}

swj_status swj_network_get_faces(const swj_network *network, size_t index, swj_state *face,
                                 size_t count, swj_junction_report *report) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(face);
    REQUIRE_JUNCTION(network, index);
    const struct junction *junction = network->junctions[index];
    REQUIRE(count == junction->count, "count = %zu, but junction %zu has %zu ports", count, index,
            junction->count);
    struct junction_solution m;
    swj_junction_report found;
    bool kept = swj_kept_faces(junction, &m);
    if (!kept)
        TRY(swj_find_junction_faces(junction, step_from(network->conditions.time, 0),
                                    network->strict, true, &m));
    swj_problem_report(&m.problem, count, &found);
    if (report) *report = found;
    for (size_t k = 0; k < count; k++) {
        face[m.port[k]] = kept ? state_along(m.problem.face[k], junction->ports[k].end)
                               : reported_face(junction, &m, k);
        if (report) report->regime[m.port[k]] = found.regime[k];
    }
    return SWJ_OK;
}

swj_status swj_network_get_triangle(const swj_network *network, size_t index,
                                    swj_triangle_info *out) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(out);
    REQUIRE_JUNCTION(network, index);
    swj_branch branches[SWJ_MAX_BRANCHES];
    swj_branches_of_junction(network->junctions[index], branches);
    return swj_plan_triangle(&network->junctions[index]->plan, branches, out);
}

swj_status swj_network_get_junction_info(const swj_network *network, size_t index,
                                         swj_junction_info *out) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(out);
    REQUIRE_JUNCTION(network, index);
    const struct junction *junction = network->junctions[index];
    *out = (swj_junction_info){
        .model = junction->model, .count = junction->count, .fallbacks = junction->state.fallbacks};
    memcpy(out->ports, junction->ports, out->count * sizeof *out->ports);
    return SWJ_OK;
}
