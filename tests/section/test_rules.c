/* The rules of river sections, against hand calculations on the valley of support/surveyed.h. */
#include "support/check.h"

#include "support/surveyed.h"

struct part {
    double area, perimeter, roughness;
};

static double conveyance(struct part p) {
    return p.area * pow(p.area / p.perimeter, 2.0 / 3) / p.roughness;
}

/* At a depth of 3 m. The walls at the outer edges are wet, and those of the channel are its own. */
static const struct part left = {40, 41, 0.06}, channel = {30, 14, 0.03}, right = {20, 21, 0.06};

static swj_wetted with_block(swj_block block, double depth) {
    swj_section *section = new_valley(100, (swj_survey){.blocks = &block, .block_count = 1});
    swj_wetted wetted = wetted_at(section, depth);
    swj_section_destroy(section);
    return wetted;
}

static void check_left_plain(swj_block block, double stored, struct part flowing) {
    swj_wetted wetted = with_block(block, 3);
    double expected =
        (flowing.area > 0 ? conveyance(flowing) : 0) + conveyance(channel) + conveyance(right);
    assert_near(wetted.area, stored + channel.area + right.area, 1e-9);
    assert_near(wetted.conveyance, expected, 2e-3 * expected);
}

TEST(an_obstruction_raises_the_ground) {
    check_left_plain((swj_block){SWJ_OBSTRUCTION, 10, 20, 102.5}, 35, (struct part){35, 42, 0.06});
}

TEST(an_ineffective_area_stores_and_conveys_nothing_until_it_is_overtopped) {
    check_left_plain((swj_block){SWJ_INEFFECTIVE, -INFINITY, 30, 104}, 40,
                     (struct part){10, 10, 0.06});
    check_left_plain((swj_block){SWJ_INEFFECTIVE, -INFINITY, 40, INFINITY}, 40, (struct part){0});
    check_left_plain((swj_block){SWJ_INEFFECTIVE, -INFINITY, 30, 102.5}, 40, left);
    check_left_plain((swj_block){SWJ_PERMANENTLY_INEFFECTIVE, -INFINITY, 30, 102.5}, 40,
                     (struct part){25, 41, 0.06});
}

TEST(a_levee_keeps_the_plain_dry_until_it_is_overtopped) {
    check_left_plain((swj_block){SWJ_LEVEE, -INFINITY, 30, 104}, 10, (struct part){10, 11, 0.06});
    assert_near(with_block((swj_block){SWJ_LEVEE, -INFINITY, 30, 102.5}, 3).area, 90, 1e-9);
}

/* A millimetre adds under 2%, where all of the plain at once would add 20% and more. */
TEST(nothing_jumps_or_falls_as_a_block_is_overtopped) {
    for (swj_block_kind kind = SWJ_OBSTRUCTION; kind <= SWJ_LEVEE; kind++) {
        swj_block block = {kind, -INFINITY, 38, 103.5};
        swj_section *section = new_valley(100, (swj_survey){.blocks = &block, .block_count = 1});
        for (int mm = 1500; mm < 4500; mm++) {
            swj_wetted a = wetted_at(section, 1e-3 * mm), b = wetted_at(section, 1e-3 * (mm + 1));
            assert_near(b.area / a.area, 1.01, 0.01);
            assert_near(b.conveyance / a.conveyance, 1.01, 0.01 + 1e-12);
        }
        swj_section_destroy(section);
    }
}

/* Horton: n = (sum of P n^1.5, over P)^(2/3). */
TEST(a_composite_channel_has_one_roughness) {
    const swj_zone zones[] = {{0, 0.06}, {40, 0.02}, {44, 0.05}, {50, 0.06}};
    swj_section *section =
        new_valley(0, (swj_survey){.zones = zones, .zone_count = 4, .composite = 1});
    double n = pow((5 * pow(0.02, 1.5) + 7 * pow(0.05, 1.5)) / 12, 2.0 / 3),
           expected = conveyance((struct part){10, 12, n});
    assert_near(wetted_at(section, 1).conveyance, expected, 2e-3 * expected);
    swj_section_destroy(section);
}

TEST(a_table_of_widths_is_linear_between_its_levels) {
    swj_section *section = NULL;
    MUST(swj_section_from_widths((double[]){5, 6, 6, 8}, (double[]){0, 4, 10, 14}, 4, &section));
    assert_near(wetted_at(section, 2).area, 2 + 11, 1e-12);
    assert_near(wetted_at(section, 4).area, 2 + 24 + 14, 1e-12);
    swj_section_destroy(section);
}

/* 1 km of the valley at a slope of 0.001, with a depth of 3 m at its end. */
static swj_canal *steady_valley(swj_network *network, swj_subreach subreach, double discharge) {
    swj_section *sections[] = {new_valley(1, (swj_survey){0}), new_valley(0, (swj_survey){0})};
    swj_canal *canal = add_surveyed(network, (double[]){0, 1000}, sections, 2, 100);
    MUST(swj_canal_set_friction(canal, SWJ_MANNING, 1));
    MUST(swj_canal_set_subreaches(canal, &subreach, 1));
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, discharge));
    MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_STAGE, 3));
    MUST(swj_network_solve_steady(network));
    return canal;
}

/* The friction acts over the lengths' mean, weighted by the discharges. */
TEST(overbank_lengths_weigh_the_friction_and_alpha_the_velocity_head) {
    const struct part parts[] = {left, channel, right};
    const double length[] = {600, 1000, 1200};
    double sum = 0, weighted = 0, cubes = 0;
    for (size_t k = 0; k < 3; k++) {
        double own = conveyance(parts[k]);
        sum += own, weighted += own * length[k], cubes += pow(own, 3) / pow(parts[k].area, 2);
    }
    double discharge = sum * sqrt(1 / (weighted / sum)),
           head = cubes / pow(sum, 3) * discharge * discharge / (2 * G);
    swj_network *network = implicitly(new_network(2));
    swj_canal *canal = steady_valley(network, (swj_subreach){600, 1200, 0, 0, {0}}, discharge);
    assert_near(sample_of(canal, SWJ_DEPTH, 0), 3, 2e-3);
    assert_near(sample_of(canal, SWJ_HEAD, 500) - sample_of(canal, SWJ_LEVEL, 500), head,
                0.01 * head);

    swj_warning warnings[8];
    size_t count = 0, ignored = 0;
    for (int pass = 0; pass < 2; pass++) {
        MUST(swj_network_check(network, warnings, COUNT(warnings), &count));
        for (size_t i = 0; i < count; i++) ignored += warnings[i].kind == SWJ_WARN_IGNORED_RULE;
        assert_int_equal(ignored > 0, pass);
        MUST(swj_network_set_scheme(network, SWJ_EXPLICIT));
    }
    swj_network_destroy(network);
}

/* A standard step, without friction, up through rectangles of 10, 10, 5 and 10 m. */
TEST(contraction_and_expansion_lose_their_shares_of_the_velocity_head) {
    const double x[] = {0, 50, 70, 100}, width[] = {10, 10, 5, 10}, q = 20;
    swj_section *sections[4];
    for (size_t i = 0; i < 4; i++) sections[i] = new_rectangle(0, width[i]);
    swj_network *network = implicitly(new_network(2));
    swj_canal *canal = add_surveyed(network, x, sections, 4, INFINITY);
    const swj_subreach loss = {0, 0, 0.3, 0.5, {0}}, losses[] = {loss, loss, loss};
    MUST(swj_canal_set_subreaches(canal, losses, 3));
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, q));
    MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_STAGE, 2));
    MUST(swj_network_solve_steady(network));
    double below = 2;
    for (size_t i = 3; i-- > 0;) {
        double lower = pow(q / (width[i + 1] * below), 2) / (2 * G), depth = below;
        for (int k = 0; k < 100; k++) {
            double upper = pow(q / (width[i] * depth), 2) / (2 * G);
            depth = below + lower - upper + (lower > upper ? 0.3 : 0.5) * fabs(lower - upper);
        }
        assert_near(sample_of(canal, SWJ_LEVEL, x[i]), depth, 2e-3);
        below = depth;
    }
    swj_network_destroy(network);
}

RUN_TESTS(UNIT(an_obstruction_raises_the_ground),
          UNIT(an_ineffective_area_stores_and_conveys_nothing_until_it_is_overtopped),
          UNIT(a_levee_keeps_the_plain_dry_until_it_is_overtopped),
          UNIT(nothing_jumps_or_falls_as_a_block_is_overtopped),
          UNIT(a_composite_channel_has_one_roughness),
          UNIT(a_table_of_widths_is_linear_between_its_levels),
          UNIT(overbank_lengths_weigh_the_friction_and_alpha_the_velocity_head),
          UNIT(contraction_and_expansion_lose_their_shares_of_the_velocity_head))
