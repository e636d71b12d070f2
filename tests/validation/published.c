/* Errors against other people's data, which is not part of this project. The argument is the folder
 * that holds it; docs/validation.md names the sources and the columns. */
#include "support/steady.h"
#include "support/table.h"

static struct table read_from(const char *folder, const char *name) {
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    return read_table(path);
}

static double depth_at(const swj_canal *canal, double x) {
    swj_canal_info info = info_of(canal);
    double place = x / info.length * (double)info.cells - 0.5, share = place - floor(place);
    return (1 - share) * cell_of(canal, SWJ_DEPTH, (size_t)place) +
           share * cell_of(canal, SWJ_DEPTH, (size_t)place + 1);
}

static double macdonald(struct table t, struct steady s, double outlet_level, int order) {
    double *bed = doubles(t.rows), error = 0;
    for (size_t i = 0; i < t.rows; i++) bed[i] = t.row[i].x[1];
    swj_network *network = new_network(order);
    swj_canal *canal = add_steady(network, s, bed, t.rows, outlet_level);
    MUST(swj_network_advance(network, 15 * s.length));
    for (size_t i = 0; i < t.rows; i++) error += fabs(cell_of(canal, SWJ_DEPTH, i) - t.row[i].x[2]);
    swj_network_destroy(network);
    free(bed);
    return error / (double)t.rows;
}

static int by_time(const void *a, const void *b) {
    double s = ((const struct row *)a)->x[1], t = ((const struct row *)b)->x[1];
    return (s > t) - (s < t);
}

static double obstacle(struct table t, int order) {
    enum { CELLS = 760 };
    swj_network *network = new_network(order);
    swj_canal *canal = add_pool(network, 38, VERY_WIDE, CELLS, 0);
    double bed[CELLS], h[CELLS], error = 0;
    for (size_t i = 0; i < CELLS; i++) {
        double x = 0.05 * ((double)i + 0.5);
        bed[i] = fmax(0.4 * (1 - fabs(x - 28.5) / 3), 0);
        h[i] = x < 15.5 ? 0.75 : x > 28.5 ? fmax(0.15 - bed[i], 0) : 0;
    }
    MUST(swj_canal_set_bed(canal, bed, CELLS));
    MUST(swj_canal_set_state(canal, h, NULL, CELLS));
    MUST(swj_canal_set_friction(canal, SWJ_MANNING, 0.0125));
    MUST(swj_canal_set_boundary(canal, SWJ_UPSTREAM, SWJ_WALL, 0));
    MUST(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_WALL, 0));
    qsort(t.row, t.rows, sizeof *t.row, by_time);
    for (const struct row *row = t.row; row < t.row + t.rows; row++) {
        MUST(swj_network_advance(network, fmax(row->x[1], 0)));
        error += fabs(depth_at(canal, row->x[0]) - row->x[2]);
    }
    swj_network_destroy(network);
    return error / (double)t.rows;
}

static double transient(struct table t, bool merging, swj_model model, int order) {
    enum { CELLS = 800 };
    const double heading[2][3] = {{PI, -PI / 12, PI / 3}, {PI, -3 * PI / 8, 5 * PI / 12}};
    swj_network *network = new_network(order);
    swj_port ports[3];
    double h[CELLS], error = 0, count = 0;
    for (size_t k = 0; k < 3; k++) {
        ports[k] = (swj_port){add_pool(network, 8, 1, CELLS, 1), SWJ_UPSTREAM, heading[merging][k]};
        for (size_t i = 0; i < CELLS; i++) h[i] = i >= 250 ? 1.5 : 1;
        if (k == 0 || (k == 2 && merging))
            MUST(swj_canal_set_state(ports[k].canal, h, NULL, CELLS));
    }
    MUST(swj_network_join(network, model, ports, 3, NULL));
    MUST(swj_network_advance(network, 1.5));
    for (const struct row *row = t.row; row < t.row + t.rows; row++) {
        if (strcmp(row->word, merging ? "merging" : "diverging") != 0) continue;
        error += fabs(depth_at(ports[(size_t)row->x[1] - 1].canal, row->x[2]) - row->x[3]);
        count++;
    }
    swj_network_destroy(network);
    return error / count;
}

int main(int argc, char **argv) {
    if (argc != 2) return (void)fputs("usage: make published DATA=folder\n", stderr), 2;
    struct table jump = read_from(argv[1], "macdonald_jump.csv");
    struct table rain = read_from(argv[1], "macdonald_rain.csv");
    struct table gauges = read_from(argv[1], "obstacle_dam_break.csv");
    struct table profiles = read_from(argv[1], "fullswof2d_profiles.csv");
    const struct steady jumping = {100, 2, 0, SWJ_MANNING, 0.0328, NULL, 0};
    const struct steady rainy = {1000, 1, 0.001, SWJ_DARCY_WEISBACH, 0.093, NULL, 0};
    for (int order = 1; order <= 2; order++) {
        printf("Mean depth errors in m, order %d\n", order);
        printf("  MacDonald, jump     %.2e\n", macdonald(jump, jumping, 2.87871, order));
        printf("  MacDonald, rain     %.2e\n", macdonald(rain, rainy, 0.748324, order));
        printf("  obstacle dam break  %.4f\n", obstacle(gauges, order));
        for (int merging = 0; merging < 2; merging++)
            printf("  %-9s           triangle %.4f, mixing %.4f\n",
                   merging ? "merging" : "diverging",
                   transient(profiles, merging, SWJ_TRIANGLE, order),
                   transient(profiles, merging, SWJ_MIXING, order));
    }
    free(jump.row), free(rain.row), free(gauges.row), free(profiles.row);
    return 0;
}
