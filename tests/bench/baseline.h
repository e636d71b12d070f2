#ifndef BENCH_BASELINE_H
#define BENCH_BASELINE_H

struct baseline {
    double nanoseconds; /* per cell and step */
    double time, middle_depth;
};

struct baseline run_baseline(int n, int steps);

#endif
