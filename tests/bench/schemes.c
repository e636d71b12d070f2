/* The flood tree under both schemes, and how the implicit one's cost grows with the network. */
#include "bench/bench.h"

#include "support/flood.h"

/* The outflow is read every five minutes, and compared from hour 1 to hour 8. */
enum { FLOOD_READINGS = 96 };

struct flood_run {
    double seconds, outflow[FLOOD_READINGS];
    swj_scheme_info work;
};

static struct flood_run run_flood(struct flood flood, swj_scheme scheme, swj_simd simd,
                                  int rounds) {
    struct flood_run run = {.seconds = INFINITY};
    while (rounds-- > 0) {
        swj_network *network = new_flood(flood);
        MUST(swj_network_set_scheme(network, scheme));
        MUST(swj_network_set_simd(network, simd));
        double start = cpu_seconds();
        for (size_t k = 0; k < FLOOD_READINGS; k++) {
            MUST(swj_network_advance(network, 300 * (double)(k + 1)));
            run.outflow[k] = end_of(flood_outlet(network), SWJ_DOWNSTREAM).discharge;
        }
        run.seconds = fmin(run.seconds, cpu_seconds() - start), run.work = scheme_info(network);
        swj_network_destroy(network);
    }
    return run;
}

static double percent_between(const struct flood_run *run, const struct flood_run *finest) {
    double sum = 0, count = 0, peak = 0;
    for (size_t k = 11; k < FLOOD_READINGS; k++) {
        sum += pow(run->outflow[k] - finest->outflow[k], 2), count++;
        peak = fmax(peak, finest->outflow[k]);
    }
    return 100 * sqrt(sum / count) / peak;
}

/* In ns for a cell and an iteration. */
static double implicit_cost(size_t reaches, size_t cells, swj_simd simd) {
    struct flood_run run =
        run_flood((struct flood){reaches, .cells = cells}, SWJ_IMPLICIT, simd, 1);
    return 1e9 * run.seconds / (double)(reaches * cells * run.work.iterations);
}

void bench_schemes(struct workload w) {
    printf("The flood tree of 1,023 reaches with %s: millions of baseline cell-steps, and the "
           "error of\n"
           "the outflow against 16 cells a reach under the explicit scheme\n",
           simd_names[w.simd]);
    struct flood_run finest = run_flood((struct flood){1023, .cells = 16}, SWJ_EXPLICIT, w.simd, 1);
    for (swj_scheme scheme = SWJ_EXPLICIT; scheme <= SWJ_IMPLICIT; scheme++)
        for (size_t cells = 1; cells <= 4; cells *= 2) {
            struct flood_run run =
                run_flood((struct flood){1023, .cells = cells}, scheme, w.simd, ROUNDS);
            printf(
                "  %s, %zu cells a reach  %5.2f  %.3f%%  (%.3f s, %llu steps, %llu iterations)\n",
                scheme == SWJ_IMPLICIT ? "implicit" : "explicit", cells,
                1e3 * run.seconds / baseline_cost(), percent_between(&run, &finest), run.seconds,
                (unsigned long long)run.work.steps, (unsigned long long)run.work.iterations);
        }
    for (size_t cells = 2; cells <= 10; cells += 8) {
        double large = INFINITY, small = INFINITY;
        for (int round = 0; round < 3; round++) {
            large = fmin(large, implicit_cost(10231, cells, w.simd));
            small = fmin(small, implicit_cost(1023, cells, w.simd));
        }
        printf("  implicit, %2zu cells: 10,231 reaches / 1,023, for a cell and an iteration  %.2f  "
               "(%.1f / %.1f ns)\n",
               cells, large / small, large, small);
    }
}
