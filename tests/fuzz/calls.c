/* Random sequences of calls, with ordinary, extreme and invalid arguments. */
#include "fuzz/fuzz.h"
#include "support/surveyed.h"

enum { MAX_CELLS = 24, MAX_CANALS = 10, MAX_CALLS = 60 };

struct input {
    const uint8_t *data;
    size_t size;
};

static size_t pick(struct input *in, size_t count) {
    return in->size ? (in->size--, *in->data++ % count) : 0;
}

static double number(struct input *in) {
    static const double edges[] = {0,    5e-324, 1e-300, 1e-100, 1e-33, 1e-14,   1e-12,
                                   1e-9, 1e-6,   1e-3,   PI / 2, PI,    1e3,     1e6,
                                   1e9,  1e12,   1e15,   1e300,  NAN,   INFINITY};
    size_t code = pick(in, 256);
    if (code < 176) return (double)code / 32 - (code % 4 == 3 ? 5 : 0);
    return (code % 4 == 3 ? -1 : 1) * edges[(code - 176) / 4];
}

/* Runs of equal values, so that few bytes make a valid canal. */
static void numbers(struct input *in, double *x, size_t count) {
    for (size_t i = 0, run = 0; i < count; i++, run--) {
        x[i] = run ? x[i - 1] : number(in);
        if (!run) run = 1 + pick(in, MAX_CELLS);
    }
}

static swj_canal *some_canal(struct input *in, swj_network *network) {
    return swj_network_canal(network, pick(in, network_info(network).canals + 1));
}

static swj_status join(struct input *in, swj_network *network) {
    swj_port ports[4];
    size_t count = 2 + pick(in, 3);
    for (size_t k = 0; k < count; k++) {
        ports[k].canal = some_canal(in, network);
        ports[k].end = (swj_end)pick(in, 2);
        ports[k].angle = number(in);
    }
    return swj_network_join(network, (swj_model)pick(in, 6), ports, count, NULL);
}

static swj_status join_plan(struct input *in, swj_network *network) {
    swj_point nodes[3];
    swj_reach reaches[3];
    for (size_t k = 0; k < 3; k++) {
        double x[4];
        numbers(in, x, 4);
        nodes[k] = (swj_point){x[0], x[1]};
        size_t ends = pick(in, 16);
        reaches[k] = (swj_reach){some_canal(in, network), ends % 4, ends / 4, {x[2], 0}, {0, x[3]}};
    }
    size_t count = pick(in, 4);
    return swj_network_join_plan(network, (swj_model)pick(in, 6), nodes, 3, reaches, count);
}

/* NULL if it is refused. */
static swj_section *some_section(struct input *in) {
    swj_section *section = NULL;
    double x[6], z[6];
    numbers(in, x, 6), numbers(in, z, 6);
    size_t count = pick(in, 7);
    if (count < 2) return (void)swj_section_trapezoid(x[0], z[0], z[5], &section), section;
    const swj_zone zones[] = {{0, fabs(z[1])}, {x[5], fabs(z[2])}};
    for (size_t i = 1; i < count; i++) x[i] = isfinite(x[i]) ? x[i - 1] + x[i] : NAN;
    swj_survey survey = {x, z, count, zones, .zone_count = pick(in, 3)};
    swj_block block = {(swj_block_kind)pick(in, 6), x[1], x[2], 0};
    if (block.kind <= SWJ_LEVEE) {
        block.top = number(in), survey.composite = (int)pick(in, 2);
        survey.blocks = &block, survey.block_count = 1, survey.left_bank = x[1],
        survey.right_bank = x[3];
    }
    (void)swj_section_create(&survey, &section);
    return section;
}

static swj_status ask_section(struct input *in, swj_state a) {
    swj_section *section = some_section(in);
    swj_wetted wetted = {.area = 0};
    swj_state out = {0, 0};
    double x = number(in), y = number(in), depths[4] = {0};
    (void)swj_section_at_depth(section, a.h, &wetted);
    (void)swj_section_critical_depth(section, x, a.v, &depths[0]);
    (void)swj_section_normal_depth(section, x, y, a.v, &depths[1]);
    (void)swj_section_flux(section, x, a, &depths[2], &depths[3]);
    swj_status status =
        swj_section_riemann_sample(section, G, a, (swj_state){x, y}, number(in), &out);
    swj_section_destroy(section);
    hold(isfinite(wetted.conveyance + depths[0] + depths[1] + depths[3] + out.h + out.v),
         "a section's answers are finite");
    return status;
}

static swj_status give_sections(struct input *in, swj_canal *canal, const double *position) {
    swj_section *first = some_section(in), *second = some_section(in);
    const swj_section *sections[] = {first, second};
    swj_status status = swj_canal_set_sections(canal, position, sections, pick(in, 3));
    swj_section_destroy(first), swj_section_destroy(second);
    return status;
}

static swj_status solve_alone(struct input *in) {
    swj_branch branch[4];
    swj_state state[4];
    size_t count = 2 + pick(in, 3);
    double x[5];
    for (size_t k = 0; k < count; k++) {
        for (size_t i = 0; i < 5; i++) x[i] = number(in);
        branch[k] = (swj_branch){x[0], x[1], x[2], (swj_end)(k % 2)};
        state[k] = (swj_state){x[3], x[4]};
    }
    swj_model model = (swj_model)pick(in, 5);
    swj_junction *junction = NULL;
    swj_junction_report report;
    swj_section *section = pick(in, 2) ? some_section(in) : NULL;
    const swj_section *sections[4] = {section, NULL, section, NULL};
    swj_status status =
        swj_junction_create_with_sections(model, number(in), branch, sections, count, &junction);
    swj_section_destroy(section);
    if (status == SWJ_OK) status = swj_junction_solve(junction, state, state, &report);
    hold(model != SWJ_MIXING || status <= SWJ_ERR_ARGUMENT, "the mixing model solves");
    if (status == SWJ_OK && pick(in, 2)) {
        const double discharge[4] = {x[4], x[4], count == 4 ? x[3] : 0, x[3]};
        status =
            swj_junction_solve_steady(junction, discharge, pick(in, 4), number(in), state, &report);
    }
    swj_junction_destroy(junction);
    for (size_t k = 0; k < count && status == SWJ_OK; k++)
        hold(state[k].h >= 0 && isfinite(state[k].h + state[k].v), "faces are finite");
    return status;
}

static swj_status change_canal(struct input *in, swj_canal *canal) {
    size_t cells = canal && info_of(canal).cells <= MAX_CELLS ? info_of(canal).cells : 1,
           code = pick(in, 11);
    swj_end end = (swj_end)pick(in, 2);
    double a[MAX_CELLS], b[MAX_CELLS];
    numbers(in, a, MAX_CELLS), numbers(in, b, MAX_CELLS);
    const double times[] = {a[0], a[MAX_CELLS - 1]}, values[] = {b[0], b[MAX_CELLS - 1]};
    const swj_halo halo = {{times[0], times[1]}, {values[0], values[1]}, {a[9], b[9]}};
    const swj_structure structure = {
        (swj_structure_kind)(code % 4), (int)code / 4 - 1, a[0], b[0], b[9], .setting = a[9]};
    switch (pick(in, 20)) {
    case 0: return swj_canal_set_state(canal, a, b, cells);
    case 1: return swj_canal_set_bed(canal, a, cells);
    case 2: return swj_canal_set_friction(canal, (swj_friction)code, a[0]);
    case 3: return swj_canal_set_boundary(canal, end, (swj_boundary)code, a[0]);
    case 4: return swj_canal_set_boundary_series(canal, end, (swj_boundary)code, times, values, 2);
    case 5: return swj_canal_set_inflow_depth(canal, end, a[0]);
    case 6: return swj_canal_set_lateral_inflow(canal, a[0]);
    case 7: return swj_canal_set_lateral_series(canal, times, values, 2);
    case 8: return give_sections(in, canal, times);
    case 9: return swj_canal_set_bed_line(canal, times, values, 2);
    case 10: return swj_canal_set_level(canal, a[0]);
    case 11: return swj_canal_set_rating_curve(canal, end, times, values, 2);
    case 12: return swj_canal_add_structure(canal, end, &structure, NULL);
    case 13: return swj_canal_set_setting(canal, code % 4, a[0]);
    case 14: return swj_canal_set_setting_series(canal, code % 4, times, values, 2);
    case 15: return swj_canal_set_pump_levels(canal, code % 4, a[0], b[0]);
    case 16: return swj_canal_repeat_setting_series(canal, code % 4, a[0]);
    case 17: return swj_canal_repeat_boundary_series(canal, end, a[0]);
    case 18: return swj_canal_repeat_lateral_series(canal, a[0]);
    default: return swj_canal_set_halo(canal, end, &halo);
    }
}

/* Sections are at most a few cells apart. */
static swj_status add_surveyed_canal(struct input *in, swj_network *network, const double *x) {
    swj_section *first = some_section(in), *second = some_section(in);
    const swj_section *sections[] = {first, second, first};
    const double position[] = {0, x[0], isfinite(x[0]) ? x[0] + x[1] : NAN};
    swj_canal *canal = NULL;
    swj_status status =
        swj_network_add_surveyed_canal(network, position, sections, 3, 0.3 * position[2], &canal);
    swj_section_destroy(first), swj_section_destroy(second);
    return status;
}

static swj_status build_river(struct input *in, swj_network *network) {
    swj_canal *canal = some_canal(in, network), *made = NULL;
    size_t code = pick(in, 12), index = pick(in, 3),
           room = network_info(network).canals < MAX_CANALS;
    double x[8];
    numbers(in, x, 8);
    const swj_structure structure = {(swj_structure_kind)(code % 3), 0, x[4], x[5], 1, x[6], {0}};
    const swj_culvert_design culvert = {(swj_barrel)(code % 3),
                                        1,
                                        (int)code / 6,
                                        (int)code / 6,
                                        0,
                                        x[0],
                                        x[1],
                                        0,
                                        x[2],
                                        x[3],
                                        0.5,
                                        1,
                                        {x[4], x[5]},
                                        {0}};
    const swj_opening_point points[] = {{0, x[0], x[1], 0.03}, {x[2], x[3], x[4], x[5]}};
    const swj_bridge_opening bridge = {points, 2,  &(swj_pier){x[6], x[7]}, code % 2, 1, 0.3, 0.5,
                                       0.8,    {0}};
    const swj_subreach subreach = {x[0], x[1], x[2], x[3], {0}},
                       subreaches[] = {subreach, subreach};
    switch (pick(in, 10)) {
    case 0: return room ? add_surveyed_canal(in, network, x) : SWJ_OK;
    case 1: return room ? swj_network_add_basin(network, x, x + 2, 1 + code % 2, &made) : SWJ_OK;
    case 2: return room ? swj_canal_insert_structure(canal, x[0], &structure, NULL, NULL) : SWJ_OK;
    case 3:
        return swj_canal_add_side_structure(
            canal, &(swj_side){x[0], x[1], some_canal(in, network), x[2], x[3]}, &structure, NULL);
    case 4: return swj_canal_add_culvert(canal, index, &culvert, NULL);
    case 5: return swj_canal_add_bridge(canal, index, &bridge, NULL);
    case 6: return swj_canal_set_crest_line(canal, index, x, x + 2, 2);
    case 7: return swj_canal_set_pump_curve(canal, index, x, x + 2, 2);
    case 8: return swj_canal_set_subreaches(canal, subreaches, index);
    default: return swj_canal_sample(canal, (swj_field)code, x, x + 1, 1);
    }
}

static swj_status call(struct input *in, swj_network *network) {
    double x = number(in), y = number(in);
    size_t code = pick(in, MAX_CELLS + 1);
    swj_canal *canal = NULL;
    swj_state face[4];
    switch (pick(in, 51)) {
    case 0: return swj_network_set_gravity(network, x);
    case 1: return swj_network_set_cfl(network, x);
    case 2: return swj_network_set_order(network, (int)code % 3);
    case 3: return swj_network_set_strict(network, (int)code % 3);
    case 4: return swj_network_set_time(network, x);
    case 5: return swj_network_set_simd(network, (swj_simd)code);
    case 6: return swj_network_limiting_cell(network, &canal, &code);
    case 7: return swj_network_get_faces(network, code % 3, face, 2 + code / 9, NULL);
    case 8: return swj_riemann_sample(G, (swj_state){x, y}, (swj_state){y, x}, number(in), face);
    case 9: return solve_alone(in);
    case 10: return join(in, network);
    case 11:
        if (network_info(network).canals == MAX_CANALS) return SWJ_OK;
        return swj_network_add_canal(network, x, y, code, &canal);
    case 12: return advance_briefly(network, x);
    case 13:
    case 14: return swj_network_step(network, x);
    case 15: return swj_network_set_junction_inflow(network, code % 4, x);
    case 16:
        return swj_network_set_junction_series(network, code % 4, (double[]){0, x},
                                               (double[]){y, number(in)}, 2);
    case 17: return swj_network_repeat_junction_series(network, code % 4, x);
    case 18: return swj_network_set_local_steps(network, (int)code % 3);
    case 19: return swj_network_track_peaks(network, (int)code % 3);
    case 20: return solve_if_small(network);
    case 21: return join_plan(in, network);
    case 22: return ask_section(in, (swj_state){x, y});
    case 23:
    case 24: return swj_network_set_scheme(network, (swj_scheme)(code % 3));
    case 25: return swj_network_set_tolerance(network, x);
    default: return code % 3 ? change_canal(in, some_canal(in, network)) : build_river(in, network);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct input in = {data, size};
    size_t start = pick(&in, 5);
    swj_network *network = start == 4   ? random_surveyed_network(pick(&in, 256), SWJ_EXPLICIT)
                           : start == 3 ? full_sample_network()
                           : start == 1 ? sample_network()
                                        : new_network(1);
    if (network_info(network).canals == 0) add_pool(network, 12, 1, 12, 1);
    if (pick(&in, 2)) made_implicit(network);
    int steps = 0;
    MUST(swj_network_set_progress(network, stop_soon, &steps));
    uint64_t before = hash_of(network);
    for (int calls = 0; calls < MAX_CALLS && in.size > 0; calls++) {
        int steps_before = steps;
        bool failed = TRAPPED(call(&in, network)) != SWJ_OK && steps == steps_before;
        uint64_t after = hash_of(network);
        hold(!failed || after == before, "a failed call changes nothing");
        before = after;
    }
    hold_sound(network);
    swj_network_destroy(network);
    return 0;
}
