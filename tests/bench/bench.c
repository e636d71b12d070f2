/* bench                      runs every part
 * bench PART                 runs one
 * bench WORKLOAD [SIMD]      runs one workload for two seconds, for a profiler */
#include "bench/bench.h"

static bool run_parts(const char *only, struct workload waves) {
    const struct {
        const char *name;
        bench_part *run;
        bool by_width; /* it runs again with AVX2 */
    } parts[] = {{"sweep", bench_sweep, false},         {"sections", bench_sections, false},
                 {"networks", bench_networks, true},    {"flood", bench_flood, true},
                 {"local", bench_local, false},         {"delta", bench_delta, false},
                 {"year", bench_year, false},           {"schemes", bench_schemes, false},
                 {"junctions", bench_junctions, false}, {"memory", bench_memory, false},
                 {"threads", bench_threads, false}};
    bool found = false;
    for (size_t i = 0; i < COUNT(parts); i++) {
        if (only && strcmp(only, parts[i].name) != 0) continue;
        found = true;
        parts[i].run(waves);
        struct workload narrower = waves;
        narrower.simd = SWJ_SIMD_AVX2;
        if (parts[i].by_width && waves.simd == SWJ_SIMD_AVX512) parts[i].run(narrower);
    }
    return found;
}

static bool run_workload(const char *name, struct workload w) {
    struct workload trapezoid = w, surveyed = w, choppy = w, second = w;
    trapezoid.shape = TRAPEZOID, surveyed.shape = SURVEYED, choppy.choppy = true, second.order = 2;
    const struct {
        const char *name;
        struct workload w;
    } all[] = {{"waves", w},
               {"waves2", second},
               {"rectangle", rough_canal(w, 4000)},
               {"trapezoid", rough_canal(trapezoid, 4000)},
               {"surveyed", rough_canal(surveyed, 4000)},
               {"triangle", wave_tree(w, 1001, SWJ_TRIANGLE)},
               {"choppy", wave_tree(choppy, 1001, SWJ_TRIANGLE)},
               {"mixing", wave_tree(w, 1001, SWJ_MIXING)},
               {"large", wave_tree(w, 10001, SWJ_TRIANGLE)},
               {"flood50", flood_tree(w, 1023, 50)},
               {"flood10", flood_tree(w, 1023, 10)},
               {"flood4", flood_tree(w, 1023, 4)},
               {"trapezoids4", flood_tree(trapezoid, 1023, 4)},
               {"large4", flood_tree(w, 10231, 4)}};
    for (size_t i = 0; i < COUNT(all); i++) {
        if (strcmp(name, all[i].name) != 0) continue;
        double cost = INFINITY;
        while (cpu_seconds() < 2) cost = fmin(cost, cost_of(all[i].w));
        printf("%s with %s: %.2f ns per cell and step\n", name, simd_names[w.simd], cost);
        return true;
    }
    printf("%s is no part, and none of the workloads:", name);
    for (size_t i = 0; i < COUNT(all); i++) printf(" %s", all[i].name);
    printf("\n");
    return false;
}

int main(int argc, char **argv) {
    struct workload waves = {4000, 2000, 1, .simd = SWJ_SIMD_AVX512};
    while (!available(waves.simd) || (argc > 2 && strcmp(argv[2], simd_names[waves.simd]) != 0)) {
        if (waves.simd == SWJ_SIMD_PORTABLE) return printf("This CPU has no %s\n", argv[2]), 1;
        waves.simd--;
    }
    if (argc < 2) return !run_parts(NULL, waves);
    return !run_parts(argv[1], waves) && !run_workload(argv[1], waves);
}
