/* Tides in the Delta: the cost and the error of both schemes, and a whole year. */
#include "bench/bench.h"

#include "support/delta.h"

/* The gauges are read every quarter of an hour, and compared from the second day on. */
enum { DAYS = 3, READINGS = 96 * DAYS };

struct delta_run {
    double seconds, baseline; /* for a day, and in ns for a cell-step */
    swj_scheme_info work;
    double level[READINGS][GAUGES];
};

static void run_delta(const char *folder, double cell_length, swj_scheme scheme, swj_simd simd,
                      int rounds, struct delta_run *run) {
    run->seconds = run->baseline = INFINITY;
    while (rounds-- > 0) {
        swj_network *network = new_delta(folder, cell_length, DAYS);
        struct gauges gauges = gauges_of(folder, network);
        MUST(swj_network_set_scheme(network, scheme));
        MUST(swj_network_set_local_steps(network, cell_length > 375));
        MUST(swj_network_set_simd(network, simd));
        double start = cpu_seconds();
        for (size_t k = 0; k < READINGS; k++) {
            MUST(swj_network_advance(network, 900 * (double)(k + 1)));
            for (size_t i = 0; i < GAUGES; i++)
                run->level[k][i] = level_at_port(network, gauges.port[i]);
        }
        run->seconds = fmin(run->seconds, (cpu_seconds() - start) / DAYS);
        run->baseline = fmin(run->baseline, baseline_cost()), run->work = scheme_info(network);
        swj_network_destroy(network);
    }
}

static double millimetres_between(const struct delta_run *a, const struct delta_run *b) {
    double sum = 0, count = 0;
    for (size_t k = 95; k < READINGS; k++)
        for (size_t i = 0; i < GAUGES; i++) sum += pow(a->level[k][i] - b->level[k][i], 2), count++;
    return 1e3 * sqrt(sum / count);
}

static const char *delta_folder(void) {
    const char *folder = getenv("SWJ_DATA");
    if (folder && *folder) return folder;
    printf("The Delta needs DATA=folder; see docs/performance.md\n");
    return NULL;
}

void bench_delta(struct workload w) {
    static struct delta_run finest[2], run;
    const char *folder = delta_folder();
    if (!folder) return;
    printf("A day in the Delta with %s: millions of baseline cell-steps, and the error against\n"
           "cells of 375 m under the explicit scheme, and under the same one\n",
           simd_names[w.simd]);
    for (swj_scheme scheme = SWJ_EXPLICIT; scheme <= SWJ_IMPLICIT; scheme++)
        run_delta(folder, 375, scheme, w.simd, 1, &finest[scheme]);
    for (swj_scheme scheme = SWJ_EXPLICIT; scheme <= SWJ_IMPLICIT; scheme++)
        for (int length = 1500; length >= 750; length /= 2) {
            run_delta(folder, length, scheme, w.simd, scheme == SWJ_IMPLICIT ? 9 : 1, &run);
            printf("  %s, %4d m  %6.2f  %4.1f mm  %4.1f mm  (%.3f s; in 3 days %llu steps, %llu "
                   "iterations)\n",
                   scheme == SWJ_IMPLICIT ? "implicit" : "explicit", length,
                   1e3 * run.seconds / run.baseline, millimetres_between(&run, finest),
                   millimetres_between(&run, &finest[scheme]), run.seconds,
                   (unsigned long long)run.work.steps, (unsigned long long)run.work.iterations);
        }
}

void bench_year(struct workload w) {
    const char *folder = delta_folder();
    if (!folder) return;
    swj_network *network = implicitly(new_delta(folder, 1500, 365));
    MUST(swj_network_set_simd(network, w.simd));
    double start = cpu_seconds();
    MUST(swj_network_advance(network, 365 * DAY));
    double seconds = cpu_seconds() - start;
    swj_budget budget = budget_of(network);
    swj_scheme_info work = scheme_info(network);
    printf("A year in the Delta, implicit, on cells of 1,500 m: %.1f s, or %.2f million baseline "
           "cell-steps a day\n"
           "  %llu steps, %llu iterations, %llu rejections; the budget closes to %.1e of the water "
           "stored\n",
           seconds, 1e3 * seconds / 365 / fmin(baseline_cost(), baseline_cost()),
           (unsigned long long)work.steps, (unsigned long long)work.iterations,
           (unsigned long long)work.rejections,
           budget_error(budget) * (budget.placed + budget.inflow + budget.lateral_inflow) /
               budget.stored);
    swj_network_destroy(network);
}
