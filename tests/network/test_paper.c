/* The paper's scheme on its networks, and the trends that it reports. */
#include "support/check.h"

#include "support/table.h"

struct geometry {
    double s[3], theta, phi;
    bool merging;
};

/* Water at rest, 1 m deep, and 1.5 m in the far half of canal 1; if merging, of canal 3 too. */
static swj_network *paper_network(struct geometry g, double length, size_t cells) {
    const swj_state low = {1, 0}, high = {1.5, 0};
    swj_network *network = new_network(1);
    swj_canal *canal[3];
    for (size_t k = 0; k < 3; k++)
        canal[k] = add_dam(network, length, 2 * g.s[k], cells, k == 0 ? high : low,
                           k == 2 && g.merging ? high : low);
    join_fork(network, SWJ_TRIANGLE, canal, g.theta, g.phi);
    MUST(swj_network_set_strict(network, 1));
    return network;
}

TEST(meets_the_reference_runs) {
    struct table table = read_table("tests/data/paper_runs.csv");
    assert_int_equal(table.rows, 5 * 72);
    for (const struct row *run = table.row; run < table.row + table.rows; run += 72) {
        const double *x = run->x;
        struct geometry g = {{x[1], x[2], x[3]}, x[4], x[5], strcmp(run->word, "merging") == 0};
        swj_network *network = paper_network(g, 3.5, 24);
        for (int step = 0; step < 36; step++) MUST(swj_network_step(network, 0.025));
        assert_near(swj_network_time(network), 0.9, 1e-14);
        for (const struct row *row = run; row < run + 72; row++) {
            swj_canal *canal = swj_network_canal(network, (size_t)row->x[6] - 1);
            assert_near(cell_of(canal, SWJ_DEPTH, (size_t)row->x[7]), row->x[8], 1e-9);
            assert_near(cell_of(canal, SWJ_VELOCITY, (size_t)row->x[7]), row->x[9], 1e-9);
        }
        swj_network_destroy(network);
    }
    free(table.row);
}

struct faces {
    swj_state of[3];
};

static struct faces faces_at_one_second(struct geometry g, size_t cells) {
    struct faces faces;
    swj_network *network = paper_network(g, 5, cells);
    MUST(swj_network_advance(network, 1));
    MUST(swj_network_get_faces(network, 0, faces.of, 3, NULL));
    swj_network_destroy(network);
    return faces;
}

static struct faces run(double s2, double s3, double theta, double phi, bool merging) {
    return faces_at_one_second((struct geometry){{1, s2, s3}, theta, phi, merging}, 500);
}

TEST(the_junction_state_does_not_depend_on_the_grid) {
    /* The state behind the bore of the dam break meets still water. */
    const swj_branch branches[] = {
        {2, 0, 0, SWJ_DOWNSTREAM}, {2, -PI / 6, 0, SWJ_UPSTREAM}, {2, PI / 6, 0, SWJ_UPSTREAM}};
    swj_state exact[3] = {{1.2368437510415586, 0.7054103723288687}, {1, 0}, {1, 0}};
    swj_junction *junction = NULL;
    MUST(swj_junction_create(SWJ_TRIANGLE, G, branches, 3, &junction));
    MUST(swj_junction_solve(junction, exact, exact, NULL));
    swj_junction_destroy(junction);
    double last_error = 0.01 * (exact[1].h - exact[0].h); /* a hundredth of the junction's jump */
    for (size_t cells = 100; cells <= 800; cells *= 2) {
        struct faces f =
            faces_at_one_second((struct geometry){{1, 1, 1}, PI / 6, -PI / 6, 0}, cells);
        double error = fmax(fabs(f.of[0].h - exact[0].h), fabs(f.of[1].h - exact[1].h));
        assert_at_most(error, last_error);
        last_error = 0.75 * error;
    }
}

TEST(a_straight_junction_equals_one_canal) {
    swj_network *fork = paper_network((struct geometry){{1, 0.3, 0.7}, 0, 0, false}, 5, 100);
    swj_network *single = new_network(1);
    swj_canal *canal = add_pool(single, 10, 2, 200, 1);
    double h[200];
    for (size_t i = 0; i < 200; i++) h[i] = i < 50 ? 1.5 : 1;
    MUST(swj_canal_set_state(canal, h, NULL, 200));
    for (int step = 0; step < 120; step++) {
        MUST(swj_network_step(fork, 0.01));
        MUST(swj_network_step(single, 0.01));
    }
    for (size_t i = 0; i < 300; i++)
        assert_near(cell_of(swj_network_canal(fork, i / 100), SWJ_DEPTH, i % 100),
                    cell_of(canal, SWJ_DEPTH, i < 200 ? i : i - 100), 1e-13);
    swj_network_destroy(fork);
    swj_network_destroy(single);
}

TEST(a_symmetric_fork_moves_steadily_away_from_the_single_canal) {
    const double angles[] = {0, PI / 12, PI / 6, PI / 3};
    struct faces straight = run(0.5, 0.5, 0, 0, false), last = straight;
    for (size_t i = 1; i < 4; i++) {
        struct faces f = run(0.5, 0.5, angles[i], -angles[i], false);
        assert_near(f.of[1].h, f.of[2].h, 1e-13);
        for (size_t k = 0; k < 3; k++) {
            double gone = last.of[k].h - straight.of[k].h, further = f.of[k].h - last.of[k].h;
            assert_true(fabs(further) > 1e-5 && gone * further >= 0);
        }
        last = f;
    }
}

TEST(turning_canal_2_away_sends_water_to_canal_3) {
    struct faces first = run(0.5, 0.5, PI / 8, 0, false), last = first;
    for (int k = 1; k < 4; k++) {
        struct faces f = run(0.5, 0.5, PI / 8, -k * PI / 8, false);
        assert_true(f.of[1].h < last.of[1].h && f.of[2].h > last.of[2].h);
        assert_near(f.of[0].h, first.of[0].h, 0.002);
        last = f;
    }
}

TEST(widening_canal_3_lowers_it_and_canal_1) {
    struct faces last = run(1, 0.5, PI / 4, -PI / 4, false);
    for (int k = 2; k <= 4; k++) {
        struct faces f = run(1, 0.5 * k, PI / 4, -PI / 4, false);
        assert_true(f.of[0].h < last.of[0].h && f.of[2].h < last.of[2].h);
        assert_true(f.of[0].v > last.of[0].v);
        assert_true(k == 2 || f.of[1].h > last.of[1].h);
        last = f;
    }
}

TEST(in_merging_flow_straightening_canal_2_raises_canal_1_and_lowers_canal_3) {
    const double angles[] = {-PI / 6, -PI / 12, 0};
    struct faces last = run(1, 1, PI / 3, -PI / 3, true);
    for (size_t i = 0; i < 3; i++) {
        struct faces f = run(1, 1, PI / 3, angles[i], true);
        assert_true(f.of[0].h > last.of[0].h && f.of[2].h < last.of[2].h);
        assert_true(f.of[0].v > 0 && f.of[1].v > 0 && f.of[2].v < 0);
        last = f;
    }
}

TEST(still_water_stays_exactly_still) {
    swj_network *network = paper_network((struct geometry){{1, 0.6, 1.3}, 1, -0.4, false}, 5, 20);
    fill_to_level(swj_network_canal(network, 0), 1);
    MUST(swj_network_advance(network, 10));
    for (size_t k = 0; k < 3; k++)
        assert_near(largest_of(swj_network_canal(network, k), SWJ_VELOCITY), 0, 0);
    swj_network_destroy(network);
}

TEST(a_closed_loop_keeps_its_volume) {
    swj_network *network = paper_network((struct geometry){{1, 0.6, 0.8}, 1, -0.4, false}, 5, 40);
    swj_port ports[3] = {{swj_network_canal(network, 0), SWJ_UPSTREAM, 0},
                         {swj_network_canal(network, 1), SWJ_DOWNSTREAM, 0.7},
                         {swj_network_canal(network, 2), SWJ_DOWNSTREAM, -0.5}};
    MUST(swj_network_join(network, SWJ_TRIANGLE, ports, 3, NULL));
    MUST(swj_network_advance(network, 200));
    assert_near(swj_network_volume(network) / (5 * (2 * 1.25 + 1.2 + 1.6)), 1, 1e-13);
    swj_network_destroy(network);
}

TEST(face_states_limit_the_step) {
    swj_network *network = new_network(1);
    swj_canal *canal[3] = {add_pool(network, 10, 2, 10, 1.5), add_pool(network, 10, 2, 10, 1),
                           add_pool(network, 10, 2, 10, 1)};
    join_fork(network, SWJ_TRIANGLE, canal, PI / 6, -PI / 6);
    swj_canal *limiting = NULL;
    size_t cell = 0;
    MUST(swj_network_limiting_cell(network, &limiting, &cell));
    assert_true(limiting == canal[0] && cell == 9);
    MUST(swj_network_step(network, INFINITY));
    assert_near(swj_network_time(network), 0.9 / (1.100646 + sqrt(G * 1.100485)), 1e-7);
    swj_network_destroy(network);
}

RUN_TESTS(UNIT(meets_the_reference_runs), UNIT(the_junction_state_does_not_depend_on_the_grid),
          UNIT(a_straight_junction_equals_one_canal),
          UNIT(a_symmetric_fork_moves_steadily_away_from_the_single_canal),
          UNIT(turning_canal_2_away_sends_water_to_canal_3),
          UNIT(widening_canal_3_lowers_it_and_canal_1),
          UNIT(in_merging_flow_straightening_canal_2_raises_canal_1_and_lowers_canal_3),
          UNIT(still_water_stays_exactly_still), UNIT(a_closed_loop_keeps_its_volume),
          UNIT(face_states_limit_the_step))
