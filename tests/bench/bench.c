/* Speed and memory, as ratios within one run. Each time is the best of several, and the two sides
 * of a ratio take turns. An argument picks one section. */
#include "bench/baseline.h"
#include "bench/workloads.h"
#include "support/cases_2d.h"

#include <time.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { ROUNDS = 5 };
static const char *const simd_names[] = {"portable", "SSE2", "NEON", "AVX2", "AVX-512"};

static double seconds(void) {
    struct timespec now;
    (void)timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool available(swj_simd simd) {
    swj_network *network = new_network(1);
    swj_status status = swj_network_set_simd(network, simd);
    swj_network_destroy(network);
    return status == SWJ_OK;
}

/* Nanoseconds per cell and step. Two steps before the clock starts touch all the memory. */
static double cost_of(struct workload w) {
    swj_network *network = build_workload(w);
    double start = 0;
    for (size_t step = 0; step < w.steps + 2; step++) {
        if (step == 2) start = seconds();
        MUST(swj_network_step(network, INFINITY));
    }
    double cost = 1e9 * (seconds() - start) / (double)(w.cells * w.steps);
    swj_network_destroy(network);
    return cost;
}

static void compare(const char *name, struct workload a, struct workload b) {
    double cost_a = INFINITY, cost_b = INFINITY;
    for (int round = 0; round < ROUNDS; round++)
        cost_a = fmin(cost_a, cost_of(a)), cost_b = fmin(cost_b, cost_of(b));
    printf("  %-52s %5.2f  (%.2f / %.2f ns)\n", name, cost_a / cost_b, cost_a, cost_b);
}

static double baseline_cost(void) { return run_baseline(4000, 2000).nanoseconds; }

static void speed_row(const char *name, struct workload w) {
    double baseline = INFINITY, cost[5] = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY};
    for (int round = 0; round < 3; round++) {
        baseline = fmin(baseline, baseline_cost());
        for (w.simd = SWJ_SIMD_PORTABLE; w.simd <= SWJ_SIMD_AVX512; w.simd++)
            if (available(w.simd)) cost[w.simd] = fmin(cost[w.simd], cost_of(w));
    }
    printf("  %-34s", name);
    for (size_t i = 0; i < COUNT(cost); i++)
        if (cost[i] < INFINITY) printf("  %s %.1f", simd_names[i], baseline / cost[i]);
    printf("  (baseline %.1f ns)\n", baseline);
}

static void sweep(struct workload w) {
    struct baseline baseline = run_baseline(4000, 2000);
    swj_network *network = build_workload(w);
    for (size_t step = 0; step < w.steps; step++) MUST(swj_network_step(network, INFINITY));
    double depth = cell_of(swj_network_canal(network, 0), SWJ_DEPTH, 2000);
    double apart = fmax(fabs(swj_network_time(network) / baseline.time - 1),
                        fabs(depth / baseline.middle_depth - 1));
    swj_network_destroy(network);
    printf("One core, times the baseline's speed (answers differ by %.1e)\n", apart);
    if (!(apart < 1e-9)) abort();
    speed_row("first order", w);
    w.order = 2;
    speed_row("second order", w);
    w.rough = true;
    speed_row("second order, slope and friction", w);
    speed_row("first order, 4 million cells", (struct workload){4000000, 10, .order = 1});
}

static double building_time(struct workload w) {
#ifdef __GLIBC__
    malloc_trim(0); /* so that every size pays for fresh pages */
#endif
    double start = seconds();
    swj_network *network = build_workload(w);
    double time = seconds() - start;
    swj_network_destroy(network);
    return time;
}

static void networks(struct workload w) {
    printf("Networks with %s, cost per cell\n", simd_names[w.simd]);
    struct workload canal = w, tree = w, large, dry;
    canal.cells = tree.cells = (size_t)1001 * TREE_CELLS;
    canal.steps = tree.steps = 400;
    tree.tree = true;
    for (int mixing = 0; mixing < 2; mixing++) {
        tree.model = mixing ? SWJ_MIXING : SWJ_TRIANGLE;
        compare(mixing ? "1,001 canals, mixing / one canal" : "1,001 canals, triangle / one canal",
                tree, canal);
        large = tree, large.cells = (size_t)10001 * TREE_CELLS, large.steps = 400;
        compare("  10,001 canals / 1,001", large, tree);
    }
    dry = tree, dry.half_dry = true;
    compare("tree with dry leaves / wet tree", dry, tree);
    dry = w, dry.half_dry = true;
    compare("half-dry canal / wet canal", dry, w);
    large.cells = (size_t)100001 * TREE_CELLS;
    tree.cells = (size_t)10001 * TREE_CELLS;
    printf("  building and filling 10,001 canals: %.3f s", building_time(tree));
    printf("; 100,001: %.3f s\n", building_time(large));
}

static double solve_cost(swj_model model, const struct case_2d *cases) {
    enum { REPEATS = 2000 };
    swj_junction *junction[CASES_2D];
    const swj_state *canal[CASES_2D];
    swj_state face[8];
    size_t count = 0;
    for (const struct case_2d *c = cases; c < cases + CASES_2D; c++) {
        if (error_2d(model, c) < 0) continue;
        canal[count] = c->canal;
        MUST(swj_junction_create(model, G, c->branch, c->count, &junction[count++]));
    }
    double start = seconds();
    for (int repeat = 0; repeat < REPEATS; repeat++)
        for (size_t i = 0; i < count; i++)
            MUST(swj_junction_solve(junction[i], canal[i], face, NULL));
    double cost = 1e9 * (seconds() - start) / REPEATS / (double)count;
    while (count > 0) swj_junction_destroy(junction[--count]);
    return cost;
}

static void junctions(struct workload w) {
    (void)w;
    static struct case_2d cases[CASES_2D];
    read_cases_2d(cases);
    double baseline = INFINITY, triangle = INFINITY, mixing = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        baseline = fmin(baseline, baseline_cost());
        triangle = fmin(triangle, solve_cost(SWJ_TRIANGLE, cases));
        mixing = fmin(mixing, solve_cost(SWJ_MIXING, cases));
    }
    printf("A standalone solve, in baseline cell-steps\n");
    printf("  triangle %.1f (%.0f ns)  mixing %.1f (%.0f ns)\n", triangle / baseline, triangle,
           mixing / baseline, mixing);
}

#if defined(__GLIBC__) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
static double heap_of(struct workload w) {
    struct mallinfo2 before = mallinfo2();
    swj_network *network = build_workload(w);
    MUST(swj_network_step(network, INFINITY));
    struct mallinfo2 after = mallinfo2();
    swj_network_destroy(network);
    return (double)((after.uordblks + after.hblkhd) - (before.uordblks + before.hblkhd));
}

static void memory(struct workload w) {
    printf("Heap, in bytes\n");
    for (w.order = 1; w.order <= 2; w.order++) {
        w.tree = false, w.cells = 1000000;
        double per_cell = heap_of(w) / (double)w.cells;
        w.tree = true, w.cells = (size_t)10001 * TREE_CELLS;
        printf("  order %d: %.1f a cell, and %.0f a canal of the tree with its junctions\n",
               w.order, per_cell, heap_of(w) / 10001 - TREE_CELLS * per_cell);
    }
}
#else
static void memory(struct workload w) { (void)w, printf("Heap: measured with glibc only\n"); }
#endif

#ifdef _OPENMP
static void two_threads(void *context, swj_task *task, void *work, size_t count) {
    (void)context;
#pragma omp parallel for num_threads(2) schedule(static)
    for (size_t i = 0; i < count; i++) task(work, i);
}

/* What the machine allows: two networks of half the size, which share nothing. */
static double cost_of_halves(struct workload w) {
    double cost = 0;
    w.cells = (w.cells + TREE_CELLS) / 2;
#pragma omp parallel num_threads(2) reduction(max : cost)
    cost = cost_of(w) / 2;
    return cost;
}

static void threads(struct workload one) {
    const char *names[] = {"one canal", "one canal, second order, slope and friction",
                           "20,001 canals"};
    printf("A million cells, speed on two threads over one\n");
    one.cells = (size_t)20001 * TREE_CELLS, one.steps = 100, one.model = SWJ_MIXING;
    for (int row = 0; row < 3; row++) {
        one.rough = row == 1, one.order = 1 + one.rough, one.tree = row == 2;
        struct workload two = one;
        two.parallel_for = two_threads;
        double alone = INFINITY, shared = INFINITY, halves = INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            alone = fmin(alone, cost_of(one));
            shared = fmin(shared, cost_of(two));
            halves = fmin(halves, cost_of_halves(one));
        }
        printf("  %-52s %5.2f  (%.2f / %.2f ns; two separate halves %.2f)\n", names[row],
               alone / shared, alone, shared, alone / halves);
    }
}
#else
static void threads(struct workload w) { (void)w, printf("Threads: measured with OpenMP only\n"); }
#endif

int main(int argc, char **argv) {
    const struct {
        const char *name;
        void (*run)(struct workload);
    } sections[] = {{"sweep", sweep},
                    {"networks", networks},
                    {"junctions", junctions},
                    {"memory", memory},
                    {"threads", threads}};
    struct workload waves = {4000, 2000, .order = 1};
    for (waves.simd = SWJ_SIMD_AVX512; !available(waves.simd);) waves.simd--;
    for (size_t i = 0; i < COUNT(sections); i++) {
        if (argc > 1 && strcmp(argv[1], sections[i].name) != 0) continue;
        sections[i].run(waves);
        if (sections[i].run != networks || waves.simd != SWJ_SIMD_AVX512) continue;
        struct workload narrower = waves;
        narrower.simd = SWJ_SIMD_AVX2;
        networks(narrower);
    }
    return 0;
}
