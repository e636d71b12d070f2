/* The steady solver against stepping to rest, and its growth with the size of the network. Times
 * are those of the processor. docs/steady.md quotes the output. */
#include "support/looped.h"
#include "support/trees.h"

#include <time.h>

static double seconds_since(clock_t start) { return (double)(clock() - start) / CLOCKS_PER_SEC; }

/* The flow grows with the network, so its gates are opened wider than those of the tests. */
static swj_network *square_network(size_t side, double loops, uint64_t seed) {
    swj_network *network =
        looped_network_of(seed, (struct grid_layout){side, side, loops, 0.2, 0, 20}, 1);
    for (size_t i = 0, canals = network_info(network).canals; i < canals; i++) {
        swj_canal *canal = swj_network_canal(network, i);
        swj_structure_info info;
        if (swj_canal_structure_count(canal) == 0) continue;
        MUST(swj_canal_get_structure_info(canal, 0, &info));
        if (info.structure.kind == SWJ_GATE)
            MUST(swj_canal_set_setting(canal, 0, info.structure.setting + 0.5));
    }
    return network;
}

static double largest_gap(swj_network *network, const double *steady) {
    size_t count;
    double *h = all_depths(network, &count), gap = 0;
    for (size_t i = 0; i < count; i++) gap = fmax(gap, fabs(h[i] - steady[i]));
    free(h);
    return gap;
}

/* Stepping is at rest once 100 steps move no depth by more than 1e-5 m. It is given up after 40
 * times the solver's time. */
static void race(size_t side, double loops) {
    swj_network *solved = square_network(side, loops, 0), *stepped = square_network(side, loops, 0);
    clock_t start = clock();
    MUST(swj_network_solve_steady(solved));
    double solving = seconds_since(start);
    start = clock();
    bool rests = false;
    while (!rests && seconds_since(start) < 40 * solving) rests = drift_in(stepped, 100) <= 1e-5;
    double stepping = seconds_since(start);
    size_t cells;
    double *steady = all_depths(solved, &cells);
    printf("%zu reaches, %zu cells: solve %.2f s, %llu steps %.1f s, ratio %.0f, %s, gap %.1e m\n",
           network_info(solved).canals, cells, solving,
           (unsigned long long)network_info(stepped).steps, stepping, stepping / solving,
           rests ? "at rest" : "not at rest", largest_gap(stepped, steady));
    free(steady);
    swj_network_destroy(solved);
    swj_network_destroy(stepped);
}

/* Loops under 0 stand for a tree of rough rivers, with as many reaches as the square has nodes. */
static void grow(const char *name, swj_scheme scheme, double loops, size_t largest) {
    for (size_t side = largest; side >= 6; side /= 2) {
        size_t reaches = 0, failed = 0, runs = (loops < 0 ? 1 : 2) * largest / side;
        double seconds = 0, discharge;
        for (uint64_t seed = 0; seed < runs; seed++) {
            swj_network *network = loops < 0 ? rough_tree(seed, side * side / 2, &discharge)
                                             : square_network(side, loops, seed);
            MUST(swj_network_set_scheme(network, scheme));
            clock_t start = clock();
            failed += swj_network_solve_steady(network) != SWJ_OK;
            seconds += seconds_since(start);
            reaches += network_info(network).canals;
            swj_network_destroy(network);
        }
        printf("%s, %s, %5zu reaches: %.0f us a reach, %zu of %zu unsolved\n",
               scheme == SWJ_IMPLICIT ? "implicit" : "explicit", name, reaches / runs,
               1e6 * seconds / (double)reaches, failed, runs);
    }
}

int main(int count, char **argument) {
    (void)setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    if (count < 2 || strcmp(argument[1], "race") == 0) race(24, 0.6);
    if (count < 2 || strcmp(argument[1], "explicit") == 0)
        grow("few loops", SWJ_EXPLICIT, 0, 48), grow("mesh", SWJ_EXPLICIT, 0.6, 48);
    if (count >= 2 && strcmp(argument[1], "implicit") != 0) return 0;
    grow("few loops", SWJ_IMPLICIT, 0, 100);
    grow("mesh", SWJ_IMPLICIT, 0.6, 76);
    grow("rough trees", SWJ_IMPLICIT, -1, 100);
    return 0;
}
