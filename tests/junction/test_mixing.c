#include "support/check.h"

#include "support/junctions.h"
#include "support/table.h"

TEST(meets_the_reference_table) {
    struct table table = read_table("tests/data/mixing.csv");
    assert_int_equal(table.rows, 234);
    struct setup s = {.model = SWJ_MIXING};
    for (size_t first = 0; first < table.rows; first += s.count) {
        const struct row *row = table.row + first;
        s.count = case_size(table, first);
        current_case = (long)row->x[0];
        for (size_t k = 0; k < s.count; k++) {
            s.branch[k] = (swj_branch){row[k].x[1], row[k].x[2], row[k].x[3], SWJ_UPSTREAM};
            s.canal[k] = (swj_state){row[k].x[4], row[k].x[5]};
        }
        MUST(solve(&s));
        for (size_t k = 0; k < s.count; k++)
            assert_near(outflow(&s, k), row[k].x[6], 1e-6 * flow_scale(&s));
    }
    free(table.row);
}

static void random_flow(uint64_t *seed, struct setup *s) {
    for (size_t k = 0; k < s->count; k++) {
        double h = log_uniform(seed, chance(seed, 0.1) ? 1e-12 : 0.02, 3);
        s->canal[k].h = chance(seed, 0.15) ? 0 : h;
        s->canal[k].v = uniform(seed, -3, 3) * sqrt(G * s->canal[k].h);
        if (chance(seed, 0.5)) s->canal[k].v /= 3;
    }
}

static struct setup hard_case(uint64_t *seed) {
    struct setup s = {.model = SWJ_MIXING};
    s.count = 2 + one_of(seed, chance(seed, 0.05) ? SWJ_MAX_BRANCHES - 1 : 4);
    double datum = chance(seed, 0.5) ? 0 : 2000;
    for (size_t k = 0; k < s.count; k++) {
        s.branch[k].width = log_uniform(seed, 0.1, 10);
        s.branch[k].angle = uniform(seed, -PI, PI);
        s.branch[k].bed = datum + (chance(seed, 0.5) ? 0 : uniform(seed, 0, 2));
    }
    random_flow(seed, &s);
    return s;
}

static void assert_keeps_mass_and_makes_no_energy(const struct setup *s) {
    double mass = 0, energy = 0, scale = flow_scale(s);
    for (size_t k = 0; k < s->count; k++) {
        swj_state f = s->face[k];
        assert_true(f.h >= 0 && isfinite(f.v));
        mass += outflow(s, k);
        energy +=
            outflow(s, k) * (G * ((s->branch[k].bed - s->branch[0].bed) + f.h) + f.v * f.v / 2);
    }
    assert_near(mass, 0, 1e-11 * scale);
    assert_at_most(energy, 1e-11 * G * scale);
    assert_at_most(s->report.residual, 1e-9);
}

static struct setup solved_between(const struct setup *a, const struct setup *b, double share) {
    struct setup s = *a;
    for (size_t k = 0; k < s.count; k++) {
        s.canal[k].h += share * (b->canal[k].h - a->canal[k].h);
        s.canal[k].v += share * (b->canal[k].v - a->canal[k].v);
    }
    MUST(solve(&s));
    return s;
}

static double distance(const struct setup *a, const struct setup *b) {
    double sum = 0;
    for (size_t k = 0; k < a->count; k++) sum += fabs(outflow(a, k) - outflow(b, k));
    return sum;
}

/* Bisects the path between two flows toward its greater change. A jump would stay as large. */
static bool jumps_between(const struct setup *a, const struct setup *b) {
    double low = 0, high = 1;
    struct setup at_low = solved_between(a, b, low), at_high = solved_between(a, b, high);
    for (int i = 0; i < 36; i++) {
        double middle = (low + high) / 2;
        struct setup at_middle = solved_between(a, b, middle);
        if (distance(&at_low, &at_middle) > distance(&at_middle, &at_high))
            high = middle, at_high = at_middle;
        else
            low = middle, at_low = at_middle;
    }
    return distance(&at_low, &at_high) > 1e-5 * (flow_scale(a) + flow_scale(b));
}

TEST(random_junctions_solve_keep_mass_make_no_energy_and_are_continuous) {
    for (current_case = 0; current_case < case_count(20000); current_case++) {
        uint64_t seed = (uint64_t)current_case << 20;
        struct setup s = hard_case(&seed), other = s;
        MUST(solve(&s));
        assert_keeps_mass_and_makes_no_energy(&s);
        random_flow(&seed, &other);
        struct setup nudged = solved_between(&s, &other, 1e-12);
        assert_at_most(distance(&s, &nudged), 1e-6 * (flow_scale(&s) + flow_scale(&other)));
    }
}

/* In rare flows the model has two solutions; docs/models.md gives the cause. */
TEST(hardly_any_path_between_two_flows_has_a_jump) {
    long paths = case_count(4000), jumps = 0;
    for (current_case = 0; current_case < paths; current_case++) {
        uint64_t seed = (uint64_t)current_case << 20;
        struct setup s = hard_case(&seed), other = s;
        random_flow(&seed, &other);
        jumps += jumps_between(&s, &other);
    }
    print_message("%ld of %ld paths have a jump\n", jumps, paths);
    assert_at_most((double)jumps, 1e-4 * (double)paths);
}

TEST(a_branch_that_dries_does_so_without_a_jump) {
    struct setup wet = paper_junction(1, 1, 1, 0.2, -0.2);
    wet.model = SWJ_MIXING;
    wet.canal[0].v = 2;
    struct setup dry = wet;
    wet.canal[2].h = 1e-20, dry.canal[2].h = 0;
    MUST(solve(&wet));
    MUST(solve(&dry));
    assert_at_most(distance(&wet, &dry), 1e-9);
}

TEST(a_perched_branch_starts_to_flow_without_a_jump) {
    struct setup s = paper_junction(1, 1, 1, 0.5, -0.5);
    s.model = SWJ_MIXING;
    s.branch[2].bed = 1.5;
    s.canal[2].h = 0;
    for (int i = -50; i <= 50; i++) {
        double head = 0.01 * i * fabs(0.02 * i);
        s.canal[0].h = s.canal[1].h = 1.5 + head;
        MUST(solve(&s));
        double broad_weir = 2 * sqrt(G) * pow(2.0 / 3 * fmax(head, 0), 1.5);
        assert_near(outflow(&s, 2), 0.8 * broad_weir, 0.2 * broad_weir);
        assert_int_equal(s.report.regime[2], head > 0 ? SWJ_CHOKED : SWJ_DRY);
    }
}

TEST(the_report_names_each_regime) {
    struct setup s = {.model = SWJ_MIXING,
                      .count = 4,
                      .branch = {{1, 0, 0, SWJ_DOWNSTREAM},
                                 {1, 1, 3, SWJ_DOWNSTREAM},
                                 {8, 0, 0, SWJ_UPSTREAM},
                                 {1, 2, 5, SWJ_UPSTREAM}},
                      .canal = {{0.5, 8}, {1, 0}, {1, 0}, {0, 0}}};
    const swj_regime expected[] = {SWJ_SUPERCRITICAL, SWJ_CHOKED, SWJ_SUBCRITICAL, SWJ_DRY};
    MUST(solve(&s));
    assert_memory_equal(s.report.regime, expected, sizeof expected);
    assert_near(s.face[0].h, 0.5, 0);
    assert_near(s.face[1].h, 4.0 / 9, 1e-15);
}

TEST(two_equal_branches_in_line_are_a_riemann_problem) {
    uint64_t seed = 7;
    struct setup s = paper_junction(1, 1, 1, 0, 0);
    s.model = SWJ_MIXING, s.count = 2;
    for (current_case = 0; current_case < 500; current_case++) {
        swj_state exact;
        random_flow(&seed, &s);
        MUST(solve(&s));
        MUST(swj_riemann_sample(G, s.canal[0], s.canal[1], 0, &exact));
        assert_near(s.face[0].h, exact.h, 1e-14);
        assert_near(s.face[1].v, exact.v, 1e-14);
    }
}

RUN_TESTS(UNIT(meets_the_reference_table),
          UNIT(random_junctions_solve_keep_mass_make_no_energy_and_are_continuous),
          UNIT(hardly_any_path_between_two_flows_has_a_jump),
          UNIT(a_branch_that_dries_does_so_without_a_jump),
          UNIT(a_perched_branch_starts_to_flow_without_a_jump), UNIT(the_report_names_each_regime),
          UNIT(two_equal_branches_in_line_are_a_riemann_problem))
