/* One network over many processes. A main canal passes a row of offtakes; each rank owns some of
 * them, and the main canal is cut between ranks. Before each step, neighbours swap halos and all
 * agree on the step. Each rank then runs the uncut network alone, to check its part.
 *
 *     mpicc -O2 mpi.c $(pkg-config --cflags --libs swj) -lm && mpirun -n 4 ./a.out */
#include "../check.h"

#include <math.h>
#include <mpi.h>

/* The main canal has 2 * HALF cells between two offtakes, and is cut halfway. */
enum { OFFTAKES = 256, HALF = 200, STEPS = 400 };
static const double dx = 10;

/* A canal whose first cell is this many cells from the head of the main canal. */
static swj_canal *add_canal(swj_network *network, int start, int cells, double width) {
    double bed[2 * HALF], h[2 * HALF];
    for (int i = 0; i < cells; i++) {
        bed[i] = -2e-5 * dx * (start + i + 0.5);
        h[i] = 2 + 0.3 * sin((start + i) / 45.0);
    }
    swj_canal *canal = NULL;
    check(swj_network_add_canal(network, dx * cells, width, (size_t)cells, &canal));
    check(swj_canal_set_bed(canal, bed, (size_t)cells));
    check(swj_canal_set_state(canal, h, NULL, (size_t)cells));
    check(swj_canal_set_friction(canal, SWJ_MANNING, 0.02));
    return canal;
}

/* The offtakes from first up to last. Even canals are the main one; odd canals are branches. */
static swj_network *build(int order, int first, int last) {
    swj_network *network = NULL;
    check(swj_network_create(&network));
    check(swj_network_set_order(network, order));
    swj_canal *above = add_canal(network, 2 * HALF * first, HALF, 10);
    for (int k = first; k < last; k++) {
        int place = (2 * k + 1) * HALF;
        swj_canal *branch = add_canal(network, place, HALF, 3);
        swj_canal *below = add_canal(network, place, k + 1 < last ? 2 * HALF : HALF, 10);
        const swj_port ports[3] = {
            {above, SWJ_DOWNSTREAM, 0}, {below, SWJ_UPSTREAM, 0}, {branch, SWJ_UPSTREAM, PI / 3}};
        check(swj_network_join(network, SWJ_MIXING, ports, 3, NULL));
        above = below;
    }
    return network;
}

/* A rank of MPI_PROC_NULL stands for a true end of the main canal. */
static void swap_halos(swj_canal *const edge[2], const int neighbour[2]) {
    enum { DOUBLES = sizeof(swj_halo) / sizeof(double) };
    for (int from = 0; from < 2; from++) {
        int to = 1 - from;
        swj_halo mine, theirs;
        check(swj_canal_get_halo(edge[from], (swj_end)from, &mine));
        MPI_Sendrecv(&mine, DOUBLES, MPI_DOUBLE, neighbour[from], 0, &theirs, DOUBLES, MPI_DOUBLE,
                     neighbour[to], 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        if (neighbour[to] != MPI_PROC_NULL)
            check(swj_canal_set_halo(edge[to], (swj_end)to, &theirs));
    }
}

/* Returns the seconds spent on messages, waiting for other ranks included. */
static double run_part(swj_network *part, size_t last_canal, const int neighbour[2]) {
    swj_canal *const edge[2] = {swj_network_canal(part, 0), swj_network_canal(part, last_canal)};
    double talking = 0, dt = 0;
    for (int step = 0; step < STEPS; step++) {
        talking -= MPI_Wtime();
        swap_halos(edge, neighbour);
        talking += MPI_Wtime();
        check(swj_network_stable_step(part, &dt));
        talking -= MPI_Wtime();
        MPI_Allreduce(MPI_IN_PLACE, &dt, 1, MPI_DOUBLE, MPI_MIN, MPI_COMM_WORLD);
        talking += MPI_Wtime();
        check(swj_network_step(part, dt));
    }
    return talking;
}

static size_t read_depths(swj_network *network, size_t index, double *h) {
    swj_canal_info info;
    check(swj_canal_get_info(swj_network_canal(network, index), &info));
    check(swj_canal_get(swj_network_canal(network, index), SWJ_DEPTH, h, info.cells));
    return info.cells;
}

static double distance_from_uncut(swj_network *part, int order, int first) {
    swj_network *whole = build(order, 0, OFFTAKES);
    for (int step = 0; step < STEPS; step++) check(swj_network_step(whole, INFINITY));
    double distance = 0, mine[2 * HALF], uncut[2 * HALF];
    for (size_t k = 0; swj_network_canal(part, k); k++) {
        size_t cells = read_depths(part, k, mine);
        size_t cut_off = read_depths(whole, 2 * (size_t)first + k, uncut) - cells;
        for (size_t i = 0; i < cells; i++)
            distance = fmax(distance, fabs(mine[i] - uncut[k == 0 ? cut_off + i : i]));
    }
    swj_network_destroy(whole);
    return distance;
}

int main(int argc, char **argv) {
    int rank = 0, ranks = 1, failed = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (ranks > OFFTAKES) {
        (void)fprintf(stderr, "%d ranks cannot share %d offtakes\n", ranks, OFFTAKES);
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    }
    const int first = OFFTAKES * rank / ranks, last = OFFTAKES * (rank + 1) / ranks;
    const int neighbour[2] = {rank > 0 ? rank - 1 : MPI_PROC_NULL,
                              rank + 1 < ranks ? rank + 1 : MPI_PROC_NULL};
    for (int order = 1; order <= 2; order++) {
        swj_network *part = build(order, first, last);
        MPI_Barrier(MPI_COMM_WORLD);
        double start = MPI_Wtime(), talking = run_part(part, 2 * (size_t)(last - first), neighbour);
        double running = MPI_Wtime() - start, distance = distance_from_uncut(part, order, first);
        MPI_Allreduce(MPI_IN_PLACE, &distance, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
        MPI_Allreduce(MPI_IN_PLACE, &talking, 1, MPI_DOUBLE, MPI_MIN, MPI_COMM_WORLD);
        if (rank == 0)
            printf("%d ranks, order %d: %.1e m from the uncut network; a step takes %.0f us, of "
                   "which messages %.1f us\n",
                   ranks, order, distance, 1e6 * running / STEPS, 1e6 * talking / STEPS);
        failed |= !(distance <= 1e-12);
        swj_network_destroy(part);
    }
    MPI_Finalize();
    return failed;
}
