#include "support/check.h"

#include "support/junctions.h"
#include "support/table.h"

static swj_state sample(swj_state left, swj_state right, double xi) {
    swj_state state;
    MUST(swj_riemann_sample(G, left, right, xi, &state));
    return state;
}

TEST(meets_the_reference_table) {
    struct table table = read_table("tests/data/riemann.csv");
    assert_int_equal(table.rows, 203);
    for (current_case = 0; current_case < (long)table.rows; current_case++) {
        const double *x = table.row[current_case].x;
        swj_state state = sample((swj_state){x[0], x[1]}, (swj_state){x[2], x[3]}, x[4]);
        double depth = fmax(fmax(x[0], x[2]), x[5]);
        assert_near(state.h, x[5], 1e-11 * depth);
        assert_near(state.v, x[6], 1e-11 * sqrt(G * depth));
    }
    free(table.row);
}

/* Built backwards from a chosen middle state, with waves from 1e-9 of it to a factor of 1000. */
TEST(finds_a_chosen_middle_state_to_round_off) {
    uint64_t seed = 1;
    for (current_case = 0; current_case < 20000; current_case++) {
        double h = log_uniform(&seed, 1e-3, 100), c = sqrt(G * h), v = c * uniform(&seed, -3, 3);
        double size = log_uniform(&seed, 1e-9, 7);
        double h_left = h * exp(size * uniform(&seed, -1, 0.3));
        double h_right = h * exp(size * uniform(&seed, -1, 0.3));
        swj_state left = {h_left, v + wave_function(h, h_left)};
        swj_state right = {h_right, v - wave_function(h, h_right)};
        swj_state middle = sample(left, right, v);
        assert_near(middle.h, h, 1e-14 * h);
        assert_near(middle.v, v, 1e-14 * (c + fabs(left.v) + fabs(right.v)));
    }
}

TEST(a_shock_moves_at_the_speed_of_mass_conservation) {
    swj_state ahead = {1, 0}, behind = {2, wave_function(2, 1)};
    double speed = behind.h * behind.v / (behind.h - ahead.h);
    assert_near(sample(behind, ahead, speed - 1e-9).h, 2, 1e-14);
    assert_near(sample(behind, ahead, speed + 1e-9).h, 1, 0);
}

TEST(a_dry_dam_break_is_ritters) {
    double c = sqrt(G);
    for (int i = -9; i <= 25; i++) {
        double xi = 0.1 * i * c + 1e-3, celerity = fmax(2 * c - xi, 0) / 3;
        swj_state state = sample((swj_state){1, 0}, (swj_state){0, 5}, xi);
        assert_near(state.h, celerity * celerity / G, 1e-15);
        assert_near(state.v, celerity > 0 ? xi + celerity : 0, 1e-14);
    }
}

TEST(extreme_states_give_finite_answers) {
    const double depths[] = {0, 5e-324, 1e-200, 1e-99, 1e-33, 1, 1e6};
    const double speeds[] = {-1e6, -1, 0, 1e-300, 1e6};
    for (size_t i = 0; i < (size_t)49 * 125; i++) {
        swj_state left = {depths[i % 7], speeds[i / 49 % 5]};
        swj_state right = {depths[i / 7 % 7], speeds[i / 245 % 5]};
        swj_state state = sample(left, right, speeds[i / 1225]);
        assert_true(state.h >= 0 && isfinite(state.h) && isfinite(state.v));
    }
}

TEST(the_flux_of_a_state) {
    double mass, momentum;
    MUST(swj_state_flux(10, (swj_state){2, -3}, &mass, &momentum));
    assert_near(mass, -6, 0);
    assert_near(momentum, 38, 0);
}

RUN_TESTS(UNIT(meets_the_reference_table), UNIT(finds_a_chosen_middle_state_to_round_off),
          UNIT(a_shock_moves_at_the_speed_of_mass_conservation), UNIT(a_dry_dam_break_is_ritters),
          UNIT(extreme_states_give_finite_answers), UNIT(the_flux_of_a_state))
