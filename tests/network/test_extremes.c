/* Valid values at the edges of their ranges, down to subnormal numbers, in any mixture. */
#define _GNU_SOURCE
#include "support/check.h"

#include "support/random.h"

#include <fenv.h>

#define TRAPS (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)

/* One of the bounds, an everyday value, or any size between the bounds. */
static double extreme(uint64_t *seed, double low, double high) {
    size_t kind = one_of(seed, 8);
    if (kind < 2) return kind ? high : low;
    if (kind < 6) return kind < 4 ? 1 : uniform(seed, 0.1, 2);
    return fmin(fmax(log_uniform(seed, low, high), low), high);
}

static double extreme_size(uint64_t *seed, double high) {
    return chance(seed, 0.2) ? 0 : extreme(seed, 1e-320, high);
}

static double extreme_signed(uint64_t *seed, double high) {
    double size = extreme_size(seed, high);
    return chance(seed, 0.5) ? size : -size;
}

TEST(junctions_give_finite_faces_and_raise_no_exception) {
    const long bore_onto_a_film = 7220305;
    for (long i = -1; i < 100 * case_count(1000); i++) {
        current_case = i < 0 ? bore_onto_a_film : i;
        uint64_t seed = (uint64_t)current_case << 20;
        swj_model model = (swj_model)(current_case % 5);
        size_t count = 2 + one_of(&seed, 3);
        swj_branch branch[4];
        swj_state state[4];
        for (size_t k = 0; k < count; k++) {
            branch[k] = (swj_branch){extreme(&seed, 1e-9, 1e12), 0, 0, (swj_end)(k == 0)};
            branch[k].angle = extreme_signed(&seed, 1e6);
            branch[k].bed = chance(&seed, 0.5) ? 0 : extreme_signed(&seed, 1e9);
            state[k].h = extreme_size(&seed, 1e6);
            state[k].v = extreme_signed(&seed, 1e6);
        }
        double g = extreme(&seed, 1e-6, 1e6);
        swj_junction *junction = NULL;
        swj_junction_report report;
        feclearexcept(FE_ALL_EXCEPT);
        swj_status status = swj_junction_create(model, g, branch, count, &junction);
        if (status == SWJ_OK) status = swj_junction_solve(junction, state, state, &report);
        assert_at_most(fetestexcept(TRAPS), 0);
        if (model == SWJ_MIXING) MUST(status);
        for (size_t k = 0; k < count; k++) assert_at_most(state[k].h + fabs(state[k].v), 1e100);
        swj_junction_destroy(junction);
    }
}

static swj_canal *extreme_canal(uint64_t *seed, swj_network *network) {
    size_t cells = 1 + one_of(seed, 12);
    double dx = extreme(seed, 2e-6, 5e8), bed[12], h[12], v[12];
    swj_canal *canal = add_pool(network, dx * (double)cells, extreme(seed, 1e-9, 1e12), cells, 0);
    for (size_t i = 0; i < cells; i++) {
        bed[i] = i && chance(seed, 0.7) ? bed[i - 1] : extreme_signed(seed, 1e9);
        h[i] = i && chance(seed, 0.7) ? h[i - 1] : extreme_size(seed, 1e5);
        v[i] = i && chance(seed, 0.7) ? v[i - 1] : extreme_signed(seed, 1e5);
    }
    MUST(swj_canal_set_bed(canal, bed, cells));
    MUST(swj_canal_set_state(canal, h, v, cells));
    swj_friction law = (swj_friction)one_of(seed, 4);
    MUST(swj_canal_set_friction(canal, law, extreme(seed, law == SWJ_CHEZY ? 1e-6 : 1e-320, 1e6)));
    if (chance(seed, 0.3)) MUST(swj_canal_set_lateral_inflow(canal, extreme_signed(seed, 1e15)));
    swj_boundary kind = (swj_boundary)one_of(seed, SWJ_COUPLED);
    double times[2] = {0, extreme(seed, 1e-320, 1e15)}, values[2];
    for (size_t i = 0; i < 2; i++)
        values[i] =
            kind == SWJ_NORMAL_DEPTH ? extreme(seed, 1e-12, 1e3) : extreme_signed(seed, 1e9);
    MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, kind, values[0]));
    if (kind >= SWJ_INFLOW && kind <= SWJ_NORMAL_DEPTH && chance(seed, 0.3))
        MUST(swj_canal_set_boundary_series(canal, SWJ_DOWNSTREAM, kind, times, values, 2));
    if (kind == SWJ_INFLOW && chance(seed, 0.3))
        MUST(swj_canal_set_inflow_depth(canal, SWJ_DOWNSTREAM, extreme(seed, 1e-9, 1e6)));
    return canal;
}

/* A step may be refused, as when the flow would leave the ranges. */
TEST(networks_keep_a_finite_volume_and_raise_no_exception) {
    long taken = 0;
    const long trickle_of_inflow = 1068395;
    for (long i = -1; i < 10 * case_count(1000); i++) {
        current_case = i < 0 ? trickle_of_inflow : i;
        uint64_t seed = (uint64_t)current_case << 20;
        swj_network *network = new_network(1 + (int)one_of(&seed, 2));
        MUST(swj_network_set_gravity(network, extreme(&seed, 1e-6, 1e6)));
        swj_port ports[3];
        size_t count = 2 + one_of(&seed, 2);
        for (size_t k = 0; k < count; k++)
            ports[k] = (swj_port){extreme_canal(&seed, network), SWJ_UPSTREAM, 0};
        random_join(&seed, network, ports, count);
        for (int step = 0; step < 6; step++) {
            double max_dt = extreme(&seed, 1e-320, 1e12);
            feclearexcept(FE_ALL_EXCEPT);
            taken += swj_network_step(network, max_dt) == SWJ_OK;
            assert_at_most(fetestexcept(TRAPS), 0);
        }
        assert_at_most(swj_network_volume(network), 1e100);
        swj_network_destroy(network);
    }
    assert_true(taken > current_case);
}

RUN_TESTS(UNIT(junctions_give_finite_faces_and_raise_no_exception),
          UNIT(networks_keep_a_finite_volume_and_raise_no_exception))
