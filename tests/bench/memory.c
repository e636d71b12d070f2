/* The heap that a network holds. */
#include "bench/bench.h"

#if defined(__GLIBC__) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
#include <malloc.h>

enum stepping { COMMON, LOCAL, IMPLICIT };

static double heap_of(struct workload w, enum stepping stepping) {
    struct mallinfo2 before = mallinfo2();
    swj_network *network = build_workload(w);
    MUST(swj_network_set_local_steps(network, stepping == LOCAL));
    if (stepping == IMPLICIT) implicitly(network);
    MUST(swj_network_step(network, INFINITY));
    struct mallinfo2 after = mallinfo2();
    swj_network_destroy(network);
    return (double)((after.uordblks + after.hblkhd) - (before.uordblks + before.hblkhd));
}

static void heap_row(const char *name, struct workload w, enum stepping stepping) {
    double cell = heap_of(rough_canal(w, 1000000), stepping) / 1e6;
    printf("  %s: %.1f a cell, and %.0f a reach of the flood tree with its nodes\n", name, cell,
           heap_of(flood_tree(w, 10231, 4), stepping) / 10231 - 4 * cell);
}

void bench_memory(struct workload w) {
    printf("Heap, in bytes\n");
    heap_row("rectangles", w, COMMON);
    heap_row("rectangles with local steps", w, LOCAL);
    heap_row("rectangles with the implicit scheme", w, IMPLICIT);
    w.shape = TRAPEZOID;
    heap_row("trapezoids", w, COMMON);
    w.shape = SURVEYED;
    printf("  a section of 40 points every ten cells: %.0f a cell\n",
           heap_of(rough_canal(w, 4000), COMMON) / 4000);
}
#else
void bench_memory(struct workload w) { (void)w, printf("Heap: measured with glibc only\n"); }
#endif
