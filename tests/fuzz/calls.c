/* Random sequences of calls, with ordinary, extreme and invalid arguments. */
#include "fuzz/fuzz.h"

enum { MAX_CELLS = 24, MAX_CANALS = 6, MAX_CALLS = 60 };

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
    swj_status status = swj_junction_create(model, number(in), branch, count, &junction);
    if (status == SWJ_OK) status = swj_junction_solve(junction, state, state, &report);
    swj_junction_destroy(junction);
    hold(model != SWJ_MIXING || status <= SWJ_ERR_ARGUMENT, "the mixing model solves");
    for (size_t k = 0; k < count && status == SWJ_OK; k++)
        hold(state[k].h >= 0 && isfinite(state[k].h + state[k].v), "faces are finite");
    return status;
}

static swj_status change_canal(struct input *in, swj_canal *canal) {
    size_t cells = canal ? info_of(canal).cells : 1, code = pick(in, 8);
    swj_end end = (swj_end)pick(in, 2);
    double a[MAX_CELLS], b[MAX_CELLS];
    numbers(in, a, MAX_CELLS), numbers(in, b, MAX_CELLS);
    const double times[] = {a[0], a[MAX_CELLS - 1]}, values[] = {b[0], b[MAX_CELLS - 1]};
    const swj_halo halo = {{times[0], times[1]}, {values[0], values[1]}, {a[9], b[9]}};
    switch (pick(in, 9)) {
    case 0: return swj_canal_set_state(canal, a, b, cells);
    case 1: return swj_canal_set_bed(canal, a, cells);
    case 2: return swj_canal_set_friction(canal, (swj_friction)code, a[0]);
    case 3: return swj_canal_set_boundary(canal, end, (swj_boundary)code, a[0]);
    case 4: return swj_canal_set_boundary_series(canal, end, (swj_boundary)code, times, values, 2);
    case 5: return swj_canal_set_inflow_depth(canal, end, a[0]);
    case 6: return swj_canal_set_lateral_inflow(canal, a[0]);
    case 7: return swj_canal_set_lateral_series(canal, times, values, 2);
    default: return swj_canal_set_halo(canal, end, &halo);
    }
}

static swj_status call(struct input *in, swj_network *network) {
    double x = number(in), y = number(in);
    size_t code = pick(in, MAX_CELLS + 1);
    swj_canal *canal = NULL;
    swj_state face[4];
    switch (pick(in, 24)) {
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
    case 12: return swj_network_advance(network, x);
    case 13:
    case 14: return swj_network_step(network, x);
    default: return change_canal(in, some_canal(in, network));
    }
}

static int stop_soon(void *steps, double time, double end_time) {
    hold(time <= end_time, "a run does not overshoot");
    return ++*(int *)steps % 16 == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct input in = {data, size};
    swj_network *network = pick(&in, 2) ? sample_network() : new_network(1);
    if (network_info(network).canals == 0) add_pool(network, 12, 1, 12, 1);
    int steps = 0;
    MUST(swj_network_set_progress(network, stop_soon, &steps));
    for (int calls = 0; calls < MAX_CALLS && in.size > 0; calls++) {
        uint64_t before = hash_of(network);
        int steps_before = steps;
        if (TRAPPED(call(&in, network)) != SWJ_OK && steps == steps_before)
            hold(hash_of(network) == before, "a failed call changes nothing");
    }
    hold_sound(network);
    swj_network_destroy(network);
    return 0;
}
