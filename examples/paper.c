/* The experiments of Briani, Puppo and Ribot, "Angle dependence in coupling conditions for shallow
 * water equations at canal junctions". The argument names one; its runs go to the output as CSV.
 * x is measured from the junction, and is negative in canal 1. */
#include "check.h"

#include <string.h>

enum { MOST_CELLS = 1000 };

/* Water starts at rest, 1 m deep, and 1.5 m deep in the far half of canal 1; if it merges, of
 * canal 3 too. Angles are in degrees, and s are half-widths. */
static const struct run {
    const char *experiment, *label;
    double theta, phi, s[3], length, time;
    size_t cells;
    int merges;
    swj_model model;
} runs[] = {
    {"convergence", "N = 12", 30, -30, {1, 1, 1}, 3.5, 0.9, 12, 0, SWJ_TRIANGLE},
    {"convergence", "N = 24", 30, -30, {1, 1, 1}, 3.5, 0.9, 24, 0, SWJ_TRIANGLE},
    {"convergence", "N = 48", 30, -30, {1, 1, 1}, 3.5, 0.9, 48, 0, SWJ_TRIANGLE},
    {"convergence", "N = 96", 30, -30, {1, 1, 1}, 3.5, 0.9, 96, 0, SWJ_TRIANGLE},
    {"single", "straight junction", 0, 0, {1, 0.5, 0.5}, 5, 1, 500, 0, SWJ_TRIANGLE},
    {"symmetric", "theta = 0", 0, 0, {1, 0.5, 0.5}, 5, 1, 500, 0, SWJ_TRIANGLE},
    {"symmetric", "theta = 15", 15, -15, {1, 0.5, 0.5}, 5, 1, 500, 0, SWJ_TRIANGLE},
    {"symmetric", "theta = 30", 30, -30, {1, 0.5, 0.5}, 5, 1, 500, 0, SWJ_TRIANGLE},
    {"symmetric", "theta = 60", 60, -60, {1, 0.5, 0.5}, 5, 1, 500, 0, SWJ_TRIANGLE},
    {"asymmetric", "phi = 0", 22.5, 0, {1, 0.5, 0.5}, 5, 1, 500, 0, SWJ_TRIANGLE},
    {"asymmetric", "phi = -22.5", 22.5, -22.5, {1, 0.5, 0.5}, 5, 1, 500, 0, SWJ_TRIANGLE},
    {"asymmetric", "phi = -45", 22.5, -45, {1, 0.5, 0.5}, 5, 1, 500, 0, SWJ_TRIANGLE},
    {"asymmetric", "phi = -67.5", 22.5, -67.5, {1, 0.5, 0.5}, 5, 1, 500, 0, SWJ_TRIANGLE},
    {"widths", "s3 = 0.5", 45, -45, {1, 1, 0.5}, 5, 1, 500, 0, SWJ_TRIANGLE},
    {"widths", "s3 = 1", 45, -45, {1, 1, 1}, 5, 1, 500, 0, SWJ_TRIANGLE},
    {"widths", "s3 = 1.5", 45, -45, {1, 1, 1.5}, 5, 1, 500, 0, SWJ_TRIANGLE},
    {"widths", "s3 = 2", 45, -45, {1, 1, 2}, 5, 1, 500, 0, SWJ_TRIANGLE},
    {"merging", "phi = -60", 60, -60, {1, 1, 1}, 5, 1, 500, 1, SWJ_TRIANGLE},
    {"merging", "phi = -30", 60, -30, {1, 1, 1}, 5, 1, 500, 1, SWJ_TRIANGLE},
    {"merging", "phi = -15", 60, -15, {1, 1, 1}, 5, 1, 500, 1, SWJ_TRIANGLE},
    {"merging", "phi = 0", 60, 0, {1, 1, 1}, 5, 1, 500, 1, SWJ_TRIANGLE},
    {"diverging_transient", "triangle", 60, -15, {1, 1, 1}, 5, 1.5, 500, 0, SWJ_TRIANGLE},
    {"diverging_transient",
     "equal momentum",
     60,
     -15,
     {1, 1, 1},
     5,
     1.5,
     500,
     0,
     SWJ_EQUAL_MOMENTUM},
    {"diverging_transient", "mixing", 60, -15, {1, 1, 1}, 5, 1.5, 500, 0, SWJ_MIXING},
    {"merging_transient", "triangle", 75, -67.5, {1, 1, 1}, 5, 1.5, 500, 1, SWJ_TRIANGLE},
    {"merging_transient",
     "equal momentum",
     75,
     -67.5,
     {1, 1, 1},
     5,
     1.5,
     500,
     1,
     SWJ_EQUAL_MOMENTUM},
    {"merging_transient", "mixing", 75, -67.5, {1, 1, 1}, 5, 1.5, 500, 1, SWJ_MIXING},
};

static void print_row(const char *label, int canal, double x, double h, double v) {
    printf("%s,%d,%.6g,%.12g,%.12g\n", label, canal, x, h, v);
}

static void run_junction(const struct run *run) {
    const double angle[3] = {0, run->phi * PI / 180, run->theta * PI / 180};
    double h[MOST_CELLS], v[MOST_CELLS], x[MOST_CELLS];
    swj_network *network = NULL;
    swj_port ports[3];
    check(swj_network_create(&network));
    check(swj_network_set_strict(network, 1));
    for (int k = 0; k < 3; k++) {
        ports[k] = (swj_port){NULL, k == 0 ? SWJ_DOWNSTREAM : SWJ_UPSTREAM, angle[k]};
        for (size_t i = 0; i < run->cells; i++)
            h[i] = (2 * i < run->cells ? k == 0 : k == 2 && run->merges) ? 1.5 : 1;
        check(swj_network_add_canal(network, run->length, 2 * run->s[k], run->cells,
                                    &ports[k].canal));
        check(swj_canal_set_state(ports[k].canal, h, NULL, run->cells));
    }
    check(swj_network_join(network, run->model, ports, 3, NULL));
    check(swj_network_advance(network, run->time));
    for (int k = 0; k < 3; k++) {
        check(swj_canal_get(ports[k].canal, SWJ_POSITION, x, run->cells));
        check(swj_canal_get(ports[k].canal, SWJ_DEPTH, h, run->cells));
        check(swj_canal_get(ports[k].canal, SWJ_VELOCITY, v, run->cells));
        for (size_t i = 0; i < run->cells; i++)
            print_row(run->label, k + 1, k == 0 ? x[i] - run->length : x[i], h[i], v[i]);
    }
    swj_network_destroy(network);
}

/* What the straight junction must equal: the same dam break in an endless canal. */
static void print_exact(const struct run *run) {
    for (size_t i = 0; i < 3 * run->cells; i++) {
        int k = (int)(i / run->cells);
        double x = run->length * (((double)(i % run->cells) + 0.5) / (double)run->cells - (k == 0));
        swj_state exact;
        check(swj_riemann_sample(9.81, (swj_state){1.5, 0}, (swj_state){1, 0},
                                 (x + run->length / 2) / run->time, &exact));
        print_row("exact single canal", k + 1, x, exact.h, exact.v);
    }
}

int main(int argc, char **argv) {
    int found = 0;
    for (const struct run *run = runs; argc == 2 && run < runs + COUNT(runs); run++) {
        if (strcmp(run->experiment, argv[1]) != 0) continue;
        if (!found++) printf("run,canal,x,depth,velocity\n");
        run_junction(run);
        if (strcmp(run->experiment, "single") == 0) print_exact(run);
    }
    if (found) return 0;
    (void)fprintf(stderr, "usage: %s EXPERIMENT, which is one of:\n", argv[0]);
    for (size_t i = 0; i < COUNT(runs); i++)
        if (i == 0 || strcmp(runs[i].experiment, runs[i - 1].experiment) != 0)
            (void)fprintf(stderr, "  %s\n", runs[i].experiment);
    return EXIT_FAILURE;
}
