/* The paper's junction model and its claims. */
#include "support/check.h"

#include "support/junctions.h"
#include "support/table.h"

static double pressure(swj_state s) { return G / 2 * s.h * s.h; }

TEST(meets_the_reference_table) {
    struct table table = read_table("tests/data/triangle.csv");
    assert_int_equal(table.rows, 121);
    for (current_case = 0; current_case < (long)table.rows; current_case++) {
        const double *x = table.row[current_case].x;
        struct setup s = paper_junction(x[0], x[1], x[2], x[3], x[4]);
        for (size_t k = 0; k < 3; k++) s.canal[k] = (swj_state){x[5 + k], x[8 + k]};
        MUST(solve(&s));
        for (size_t k = 0; k < 3; k++) {
            assert_near(s.face[k].h, x[11 + k], 1e-9);
            assert_near(s.face[k].v, x[14 + k], 1e-9);
        }
        assert_at_most(s.report.residual, 1e-12);
    }
    free(table.row);
}

/* Only an exact Jacobian squares the error, and so gets from 0.1 to round-off in so few steps. */
TEST(newton_converges_quadratically_and_reports_the_energy) {
    struct setup s = paper_junction(1, 1, 1, PI / 6, -PI / 6);
    MUST(solve(&s));
    assert_in_range(s.report.iterations, 2, 5);
    double gain = 0;
    for (size_t k = 0; k < 3; k++) {
        gain += outflow(&s, k) * (G * s.face[k].h + s.face[k].v * s.face[k].v / 2);
        assert_int_equal(s.report.regime[k], SWJ_SUBCRITICAL);
    }
    assert_near(s.report.energy_gain, gain, 1e-12);
}

TEST(a_straight_junction_is_one_canal) {
    uint64_t seed = 2;
    for (current_case = 0; current_case < 200; current_case++) {
        double s2 = uniform(&seed, 0.1, 0.9);
        struct setup s = paper_junction(1, s2, 1 - s2, 0, 0);
        random_subcritical(&seed, &s, 0.4);
        s.canal[2] = s.canal[1];
        swj_state exact;
        MUST(swj_riemann_sample(G, s.canal[0], s.canal[1], 0, &exact));
        MUST(solve(&s));
        for (size_t k = 0; k < 3; k++) {
            assert_near(s.face[k].h, exact.h, 1e-13);
            assert_near(s.face[k].v, exact.v, 1e-13);
        }
    }
}

TEST(the_orthogonal_geometry_gives_equal_momentum_flux) {
    uint64_t seed = 3;
    for (current_case = 0; current_case < 200; current_case++) {
        double theta = uniform(&seed, 0.3, 1.2), phi = -uniform(&seed, 0.3, 1.2);
        double s3 = -sin(phi) / sin(theta);
        struct setup s = paper_junction(cos(phi) + s3 * cos(theta), 1, s3, theta, phi);
        random_subcritical(&seed, &s, 0.1);
        for (size_t k = 0; k < 3; k++) s.canal[k].h = uniform(&seed, 1, 1.15);
        MUST(solve(&s));
        assert_near(momentum_of(s.face[1]), momentum_of(s.face[0]), 1e-12);
        assert_near(momentum_of(s.face[2]), momentum_of(s.face[0]), 1e-12);
    }
}

TEST(the_t_and_straight_equations_hold) {
    uint64_t seed = 4;
    for (current_case = 0; current_case < 200; current_case++) {
        struct setup t = paper_junction(1, 0.8, 0.8, PI / 2, -PI / 2);
        random_subcritical(&seed, &t, 0.1);
        MUST(solve(&t));
        assert_near(2 * momentum_of(t.face[0]), pressure(t.face[1]) + pressure(t.face[2]), 1e-12);
        assert_near(momentum_of(t.face[1]), momentum_of(t.face[2]), 1e-12);

        struct setup s = paper_junction(1, 0.5, 0.5, 0, 0);
        random_subcritical(&seed, &s, 0.2);
        MUST(solve(&s));
        assert_near(s.face[1].h, s.face[2].h, 1e-13);
        assert_near(2 * momentum_of(s.face[0]), momentum_of(s.face[1]) + momentum_of(s.face[2]),
                    1e-12);
    }
}

TEST(parallel_walls_of_unequal_width_lose_no_water) {
    struct setup cases[] = {paper_junction(1, 1, 2, PI / 2, -PI / 2),
                            paper_junction(1, 1.5, 2, 0, 0), paper_junction(1, 0.5, 2, 1, 0)};
    for (struct setup *s = cases; s < cases + COUNT(cases); s++) {
        MUST(solve(s));
        assert_at_least(outflow(s, 1), 0.1);
        assert_near(outflow(s, 0) + outflow(s, 1) + outflow(s, 2), 0, 1e-14);
    }
}

TEST(a_widening_is_the_straight_case_with_two_halves) {
    struct setup halves = paper_junction(1, 0.9, 0.9, 0, 0),
                 whole = paper_junction(1, 1.8, 1, 0, 0);
    whole.count = 2;
    MUST(solve(&halves));
    MUST(solve(&whole));
    for (size_t k = 0; k < 2; k++) assert_near(whole.face[k].v, halves.face[k].v, 1e-13);
}

static double degeneracy(double s1, double s2, double s3, double theta, double phi) {
    double b = s1 * sin(theta - phi) + s3 * sin(phi) - s2 * sin(theta);
    return b * b + 4 * s2 * s3 * sin(phi) * sin(theta);
}

/* With a regular Jacobian, a small disturbance of still water has a small answer. */
TEST(the_jacobian_is_regular_at_rest_unless_the_triangle_is_degenerate) {
    uint64_t seed = 5;
    for (current_case = 0; current_case < 500; current_case++) {
        double theta = uniform(&seed, 0.1, 1.5), phi = -uniform(&seed, 0.1, 1.5);
        double s2 = uniform(&seed, 0.5, 2), s3 = uniform(&seed, 0.5, 2);
        double s1 = (2 * sqrt(-s2 * s3 * sin(phi) * sin(theta)) + s2 * sin(theta) - s3 * sin(phi)) /
                    sin(theta - phi);
        assert_near(degeneracy(s1, s2, s3, theta, phi), 0, 1e-13);
        struct setup s = paper_junction(s1, s2, s3, theta, phi);
        assert_fails(solve(&s), SWJ_ERR_GEOMETRY, "degenerate");

        s = paper_junction(s1 * (current_case % 2 ? 1.05 : 0.7), s2, s3, theta, phi);
        s.canal[0].h = 1 + 1e-8;
        MUST(solve(&s));
        assert_at_most(s.report.iterations, 2);
        for (size_t k = 0; k < 3; k++) assert_near(s.face[k].h, 1 + 0.5e-8, 0.5e-8);
    }
}

static swj_triangle_info triangle_of(struct setup s) {
    swj_junction *junction = NULL;
    swj_triangle_info triangle;
    MUST(swj_junction_create(s.model, G, s.branch, s.count, &junction));
    MUST(swj_junction_get_triangle(junction, &triangle));
    swj_junction_destroy(junction);
    return triangle;
}

TEST(the_corners_are_the_papers) {
    double s1 = 1, s2 = 0.7, s3 = 1.2, theta = 0.9, phi = -0.5;
    swj_triangle_info t = triangle_of(paper_junction(s1, s2, s3, theta, phi));
    double x[] = {(s3 * cos(phi) + s2 * cos(theta)) / sin(theta - phi),
                  (s1 * cos(theta) - s3) / sin(theta), (s2 - s1 * cos(phi)) / sin(phi)};
    double y[] = {(s3 * sin(phi) + s2 * sin(theta)) / sin(theta - phi), s1, -s1};
    for (size_t k = 0; k < 3; k++) {
        assert_near(t.x[k], x[k], 1e-14);
        assert_near(t.y[k], y[k], 1e-14);
    }
    assert_false(t.ill_conditioned);
}

TEST(a_nearly_straight_main_canal_is_ill_conditioned) {
    const double thetas[] = {0, 1e-6}, side_velocity[] = {0.418, 0.009};
    for (size_t i = 0; i < 2; i++) {
        struct setup s = paper_junction(1, 1, 1.02, thetas[i], -PI / 2);
        assert_true(triangle_of(s).ill_conditioned);
        MUST(solve(&s));
        assert_near(s.face[1].v, side_velocity[i], 5e-4);
    }
    assert_false(triangle_of(paper_junction(1, 1, 1, 1e-6, -PI / 2)).ill_conditioned);
}

TEST(impossible_geometries_are_named) {
    struct setup s = paper_junction(1, 1, 1, 0.5, 0.5);
    assert_fails(solve(&s), SWJ_ERR_GEOMETRY, "branches 1 and 2 share the heading 0.5");
    s.count = 2;
    assert_fails(solve(&s), SWJ_ERR_GEOMETRY, "bend by 0.5");
    s.count = 4;
    s.branch[3] = s.branch[1];
    assert_fails(solve(&s), SWJ_ERR_GEOMETRY, "not 4");
}

TEST(flows_without_a_solution_are_named_and_leave_the_faces_alone) {
    struct setup s = paper_junction(1, 1, 1, 0.5, -0.5);
    s.canal[1].h = 0;
    assert_fails(solve(&s), SWJ_ERR_REGIME, "branch 1 is dry");
    s.canal[1] = (swj_state){1, 2 * sqrt(G)};
    assert_fails(solve(&s), SWJ_ERR_REGIME, "branch 1 is not subcritical, at Froude number 2");
    s.canal[1] = s.canal[2] = (swj_state){0.01, 0};
    assert_fails(solve(&s), SWJ_ERR_REGIME, "Froude number");
    for (size_t k = 0; k < 3; k++) assert_near(s.face[k].h, 0, 0);
}

/* The paper's equations, from its corners and the textbook wave function. */
static void assert_is_subcritical_root(const struct setup *s) {
    swj_triangle_info t = triangle_of(*s);
    double mass = 0, x = 0, y = 0;
    for (size_t k = 0; k < 3; k++) {
        swj_state f = s->face[k];
        double out = outward(s->branch[k]), carried = out * s->branch[k].width * f.h * f.v * f.v;
        size_t left = (k + 2) % 3, right = (k + 1) % 3;
        assert_near(out * (f.v - s->canal[k].v), wave_function(f.h, s->canal[k].h), 1e-11);
        assert_true(f.v * f.v < G * f.h);
        mass += outflow(s, k);
        x += carried * cos(s->branch[k].angle) + pressure(f) * (t.y[left] - t.y[right]);
        y += carried * sin(s->branch[k].angle) + pressure(f) * (t.x[right] - t.x[left]);
    }
    assert_near(fabs(mass) + fabs(x) + fabs(y), 0, 1e-10 * (1 + t.reach));
}

TEST(every_success_is_a_subcritical_root) {
    uint64_t seed = 6;
    int solved = 0, continued = 0;
    for (current_case = 0; current_case < 6000; current_case++) {
        double theta = uniform(&seed, 0.1, 2), phi = -uniform(&seed, 0.1, 2);
        double s2 = uniform(&seed, 0.3, 3), s3 = uniform(&seed, 0.3, 3);
        struct setup s = paper_junction(1, s2, s3, theta, phi);
        random_subcritical(&seed, &s, 0.9);
        swj_status status = solve(&s);
        if (status == SWJ_ERR_REGIME) continue;
        MUST(status);
        assert_is_subcritical_root(&s);
        solved++;
        continued += s.report.iterations > 24;
    }
    assert_true(solved > 2000 && continued > 0);
}

RUN_TESTS(UNIT(meets_the_reference_table),
          UNIT(newton_converges_quadratically_and_reports_the_energy),
          UNIT(a_straight_junction_is_one_canal),
          UNIT(the_orthogonal_geometry_gives_equal_momentum_flux),
          UNIT(the_t_and_straight_equations_hold),
          UNIT(parallel_walls_of_unequal_width_lose_no_water),
          UNIT(a_widening_is_the_straight_case_with_two_halves),
          UNIT(the_jacobian_is_regular_at_rest_unless_the_triangle_is_degenerate),
          UNIT(the_corners_are_the_papers), UNIT(a_nearly_straight_main_canal_is_ill_conditioned),
          UNIT(impossible_geometries_are_named),
          UNIT(flows_without_a_solution_are_named_and_leave_the_faces_alone),
          UNIT(every_success_is_a_subcritical_root))
