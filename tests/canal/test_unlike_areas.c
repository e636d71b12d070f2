/* Faces between unlike areas: each case needs a term of the flux that no other test does. */
#include "support/check.h"

#include "support/rivers.h"

/* Gives a canal rectangles of two widths, at two positions. */
static void set_widths(swj_canal *canal, const double x[2], double first, double second) {
    swj_section *a = new_trapezoid(first, 0, 0), *b = new_trapezoid(second, 0, 0);
    MUST(swj_canal_set_sections(canal, x, (const swj_section *[]){a, b}, 2));
    swj_section_destroy(a), swj_section_destroy(b);
}

/* The mean area of a face must be the one over which the pressure acts. */
TEST(a_bore_off_a_flood_plain_is_sharp) {
    swj_section *section = new_compound(4, 1, 20, 0.2, 1);
    assert_at_most(
        shown("L1 error over flood plains", section_dam_error(section, 400, 2, 0.5, 0.7)), 0.016);
    swj_section_destroy(section);
}

/* Bernoulli's equation, across one face. */
TEST(steady_flow_keeps_its_head_through_a_change_of_width) {
    const double widths[] = {4, 25};
    for (size_t k = 0; k < COUNT(widths); k++) {
        swj_network *network = new_network(2);
        swj_canal *canal = add_pool(network, 200, 1, 20, 1.5);
        set_widths(canal, (double[]){96, 104}, 10, widths[k]);
        MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_INFLOW, 12));
        MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_STAGE, 1.5));
        MUST(swj_network_solve_steady(network));
        assert_near(cell_of(canal, SWJ_HEAD, 2), cell_of(canal, SWJ_HEAD, 17), 1e-3);
        swj_network_destroy(network);
    }
}

static double *wave_in_a_funnel(size_t cells) {
    swj_network *network = new_network(2);
    swj_canal *canal = add_pool(network, 100, 1, cells, 1);
    set_widths(canal, (double[]){0, 100}, 10, 3);
    double *h = doubles(cells);
    for (size_t i = 0; i < cells; i++) {
        double x = ((double)i + 0.5) * 100 / (double)cells - 50;
        h[i] = 1 + 0.05 * exp(-x * x / 60);
    }
    MUST(swj_canal_set_state(canal, h, NULL, cells));
    for (size_t k = 0; k < cells; k++) MUST(swj_network_step(network, 8 / (double)cells));
    MUST(swj_canal_get(canal, SWJ_DEPTH, h, cells));
    swj_network_destroy(network);
    return h;
}

static double mean_gap(const double *coarse, const double *fine, size_t cells) {
    double sum = 0;
    for (size_t i = 0; i < cells; i++)
        sum += fabs(coarse[i] - 0.5 * (fine[2 * i] + fine[2 * i + 1]));
    return sum / (double)cells;
}

/* The force of the narrowing walls must grow with the area during a step. */
TEST(the_order_is_two_in_a_varying_width) {
    skip_if_shorter_by(10);
    double *a = wave_in_a_funnel(400), *b = wave_in_a_funnel(800), *c = wave_in_a_funnel(1600);
    assert_at_least(shown("order in a funnel", log2(mean_gap(a, b, 400) / mean_gap(b, c, 800))),
                    1.9);
    free(a), free(b), free(c);
}

/* A bore onto a film would be supercritical, so the face chokes: q = sqrt(g h^3). */
TEST(a_stage_floods_a_film_at_critical_flow) {
    swj_network *network = new_network(2);
    swj_canal *canal = add_pool(network, 50, 1, 100, 1e-3);
    MUST(swj_canal_set_friction(canal, SWJ_MANNING, 1e-4));
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_STAGE, 1));
    MUST(swj_network_advance(network, 3));
    assert_near(end_of(canal, SWJ_UPSTREAM).inflow / 3, sqrt(G), 1e-3 * sqrt(G));
    swj_network_destroy(network);
}

RUN_TESTS(UNIT(a_bore_off_a_flood_plain_is_sharp),
          UNIT(steady_flow_keeps_its_head_through_a_change_of_width),
          UNIT(the_order_is_two_in_a_varying_width), UNIT(a_stage_floods_a_film_at_critical_flow))
