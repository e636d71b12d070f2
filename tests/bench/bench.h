/* Speed and memory, as ratios within one run. Each time is the best of several, and the two sides
 * of a ratio take turns. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include "bench/baseline.h"
#include "bench/workloads.h"

enum { ROUNDS = 5 };
extern const char *const simd_names[5];

/* timing.c. Work on one core is timed by the processor time that it takes. */
double cpu_seconds(void);
double wall_seconds(void);
bool available(swj_simd simd);
/* These are in nanoseconds per cell and step. */
double cost_by(double (*seconds)(void), struct workload w);
double cost_of(struct workload w);
double baseline_cost(void);
/* Prints the cost of a over that of b. */
void compare(const char *name, struct workload a, struct workload b);

/* The parts of the benchmark. Each is given the baseline's waves, with an instruction set. */
typedef void bench_part(struct workload waves);
bench_part bench_sweep, bench_sections, bench_networks, bench_flood, bench_local, bench_delta,
    bench_year, bench_schemes, bench_junctions, bench_memory, bench_threads;

#endif
