/* The speed baseline: the paper's scheme on one canal as a textbook writes it, in scalar C, built
 * with -O3 -march=native.
 *
 * Workload "waves": cells 1 m long, open ends, water at rest with h = 1 + 0.2 sin(2 pi x / 400),
 * CFL 0.9. No face is trivial, and bores form on the way. Any first-order Godunov code reproduces
 * the time reached and the middle cell's depth. */
#include "baseline.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

#define G 9.81
#define PI 3.14159265358979323846

static double wave(double h, double k, double *slope) {
    if (h <= k) {
        *slope = sqrt(G / h);
        return 2 * (sqrt(G * h) - sqrt(G * k));
    }
    double r = sqrt(G * (h + k) / (2 * h * k));
    *slope = r - G * (h - k) / (4 * h * h * r);
    return (h - k) * r;
}

/* The workload stays subcritical, so the face always sees the middle state. */
static void flux(double hl, double vl, double hr, double vr, double *mass, double *momentum) {
    double c = (sqrt(G * hl) + sqrt(G * hr)) / 2 + (vl - vr) / 4, h = c * c / G, fl, fr, dl, dr,
           step;
    do {
        fl = wave(h, hl, &dl), fr = wave(h, hr, &dr);
        step = (fl + fr + vr - vl) / (dl + dr);
        h -= step;
    } while (fabs(step) > 1e-12 * h);
    double v = (vl + vr + fr - fl) / 2;
    *mass = h * v, *momentum = h * v * v + G / 2 * h * h;
}

struct baseline run_baseline(int n, int steps) {
    double *h = calloc(4 * (size_t)(n + 1), sizeof *h), *q = h + n + 1, *f = q + n + 1,
           *m = f + n + 1, t = 0;
    for (int i = 0; i < n; i++) h[i] = 1 + .2 * sin(2 * PI * (i + .5) / 400);
    clock_t start = clock();
    for (int s = 0; s < steps; s++) {
        double fastest = 0;
        for (int i = 0; i < n; i++) {
            double speed = fabs(q[i] / h[i]) + sqrt(G * h[i]);
            if (speed > fastest) fastest = speed;
        }
        for (int i = 0; i <= n; i++) {
            int l = i > 0 ? i - 1 : 0, r = i < n ? i : n - 1;
            flux(h[l], q[l] / h[l], h[r], q[r] / h[r], f + i, m + i);
        }
        double dt = .9 / fastest;
        for (int i = 0; i < n; i++) h[i] -= dt * (f[i + 1] - f[i]), q[i] -= dt * (m[i + 1] - m[i]);
        t += dt;
    }
    struct baseline result = {1e9 * (double)(clock() - start) / CLOCKS_PER_SEC / n / steps, t,
                              h[n / 2]};
    free(h);
    return result;
}
