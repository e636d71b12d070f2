/* The junction's steady relation, against the Riemann solver and against hand calculations. */
#include "support/check.h"

#include "support/junctions.h"

static struct setup random_junction(uint64_t *seed, swj_model model) {
    struct setup s = {model, .count = model == SWJ_TRIANGLE ? 3 : 2 + one_of(seed, 4)};
    bool has_sections = model != SWJ_TRIANGLE && model != SWJ_EQUAL_MOMENTUM && chance(seed, 0.5);
    for (size_t k = 0; k < s.count; k++) {
        swj_branch *b = &s.branch[k];
        b->width = uniform(seed, 1, 3), b->bed = uniform(seed, 0, 0.2),
        b->end = (swj_end)one_of(seed, 2);
        b->angle =
            2 * PI * ((double)k + uniform(seed, -0.2, 0.2)) / (double)s.count + PI * (double)b->end;
        if (has_sections) s.section[k] = new_random_trapezoid(seed, b->width, 1);
    }
    random_subcritical(seed, &s, 0.4);
    return s;
}

/* Any subcritical faces of the Riemann solver must follow from their discharges and one depth. */
TEST(it_gives_the_riemann_solvers_faces) {
    long tried = 0, cases = case_count(2000);
    double worst = 0;
    for (current_case = 0; current_case < cases; current_case++) {
        uint64_t seed = (uint64_t)current_case << 20;
        struct setup s = random_junction(&seed, (swj_model)(current_case % 5));
        swj_junction *junction = NULL;
        MUST(create_junction(&s, &junction));
        bool slow = swj_junction_solve(junction, s.canal, s.face, &s.report) == SWJ_OK;
        double discharge[SWJ_MAX_BRANCHES];
        for (size_t k = 0; slow && k < s.count; k++) {
            discharge[k] = outward(s.branch[k]) * outflow(&s, k);
            slow = fabs(s.face[k].v) < 0.5 * sqrt(G * s.face[k].h) &&
                   s.report.regime[k] == SWJ_SUBCRITICAL;
        }
        if (slow) {
            size_t known = one_of(&seed, s.count);
            swj_state steady[SWJ_MAX_BRANCHES], again[SWJ_MAX_BRANCHES];
            MUST(swj_junction_solve_steady(junction, discharge, known, s.face[known].h, steady,
                                           NULL));
            MUST(swj_junction_solve(junction, steady, again, NULL));
            assert_near(steady[known].h, s.face[known].h, 0);
            for (size_t k = 0; k < s.count; k++)
                worst = fmax(worst,
                             fmax(fabs(again[k].h - steady[k].h), fabs(again[k].v - steady[k].v)));
            assert_at_most(worst, 1e-7);
            tried++;
        }
        swj_junction_destroy(junction);
        destroy_sections(&s);
    }
    current_case = -1;
    shown("largest change of a face", worst);
    assert_at_least((double)tried, 0.5 * (double)(cases - 5));
}

static swj_junction *new_pair(swj_model model, double first_bed, double second_width) {
    const swj_branch branches[] = {{2, 0, first_bed, SWJ_DOWNSTREAM},
                                   {second_width, 0, 0, SWJ_UPSTREAM}};
    swj_junction *junction = NULL;
    MUST(swj_junction_create(model, G, branches, 2, &junction));
    return junction;
}

/* 2 m^3/s widen from 2 m to 4, where they are 1 m deep. */
TEST(an_expansion_keeps_its_level_its_head_or_loses_borda_carnots) {
    const swj_model models[] = {SWJ_EQUAL_LEVEL, SWJ_EQUAL_HEAD, SWJ_MIXING};
    for (size_t k = 0; k < COUNT(models); k++) {
        swj_junction *junction = new_pair(models[k], 0, 4);
        swj_state face[2];
        swj_junction_report report;
        MUST(swj_junction_solve_steady(junction, (double[]){2, 2}, 1, 1, face, &report));
        double lost = face[0].h + pow(face[0].v, 2) / (2 * G) - (1 + 0.25 / (2 * G));
        assert_near(2 * face[0].h * face[0].v, 2, 1e-12);
        if (k == 0) assert_near(face[0].h, 1, 1e-12);
        if (k > 0) assert_near(lost, k == 2 ? pow(face[0].v - 0.5, 2) / (2 * G) : 0, 1e-11);
        assert_near(report.energy_gain, -2 * G * lost, 1e-10);
        assert_int_equal(report.regime[0], SWJ_SUBCRITICAL);
        swj_junction_destroy(junction);
    }
}

TEST(a_branch_that_chokes_is_reported) {
    swj_state face[2];
    swj_junction_report report;
    swj_junction *drop = new_pair(SWJ_MIXING, 2, 2), *neck = new_pair(SWJ_MIXING, 0, 0.5);
    MUST(swj_junction_solve_steady(drop, (double[]){2, 2}, 1, 1, face, &report));
    assert_int_equal(report.regime[0], SWJ_CHOKED);
    assert_near(face[0].h, cbrt(1 / G), 1e-12);
    assert_at_most(report.residual, 1e-9);
    MUST(swj_junction_solve_steady(neck, (double[]){2, 2}, 0, 1, face, &report));
    assert_int_equal(report.regime[1], SWJ_CHOKED);
    assert_at_least(report.residual, 1.5 * cbrt(16 / G) - 1.06);
    assert_fails(swj_junction_solve_steady(neck, (double[]){2, 2}, 0, 1, face, NULL),
                 SWJ_ERR_REGIME, "branch 1 is choked");
    assert_fails(swj_junction_solve_steady(neck, (double[]){2, 2}, 1, 1, face, &report),
                 SWJ_ERR_REGIME, "branch 1 is not subcritical");
    swj_junction_destroy(drop), swj_junction_destroy(neck);
}

TEST(bad_arguments_are_named) {
    swj_junction *junction = new_pair(SWJ_MIXING, 0, 2);
    swj_state face[2];
    const double q[] = {1, 1};
    assert_refused(swj_junction_solve_steady(NULL, q, 0, 1, face, NULL), "junction is NULL");
    assert_refused(swj_junction_solve_steady(junction, NULL, 0, 1, face, NULL),
                   "discharge is NULL");
    assert_refused(swj_junction_solve_steady(junction, q, 0, 1, NULL, NULL), "face is NULL");
    assert_refused(swj_junction_solve_steady(junction, q, 2, 1, face, NULL), "known = 2");
    assert_refused(swj_junction_solve_steady(junction, q, 0, 0, face, NULL), "depth");
    assert_refused(swj_junction_solve_steady(junction, (double[]){1, NAN}, 0, 1, face, NULL),
                   "discharge[1]");
    assert_refused(swj_junction_solve_steady(junction, (double[]){1, -1}, 0, 1, face, NULL),
                   "do not balance");
    swj_junction_destroy(junction);
}

RUN_TESTS(UNIT(it_gives_the_riemann_solvers_faces),
          UNIT(an_expansion_keeps_its_level_its_head_or_loses_borda_carnots),
          UNIT(a_branch_that_chokes_is_reported), UNIT(bad_arguments_are_named))
