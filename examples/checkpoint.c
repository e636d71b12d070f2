/* Stopping and going on. The first run fills a canal for 40 s and saves it to the file named by the
 * argument; each later run loads that file, goes on for 60 s, and saves it again. */
#include "check.h"

static void give_up(const char *path) {
    perror(path);
    exit(EXIT_FAILURE);
}

static swj_network *start(void) {
    const double times[] = {0, 100}, discharges[] = {0, 2};
    swj_network *network = NULL;
    swj_canal *canal = NULL;
    check(swj_network_create(&network));
    check(swj_network_add_canal(network, 200, 2, 100, &canal));
    check(swj_canal_set_friction(canal, SWJ_MANNING, 0.02));
    check(swj_canal_set_boundary_series(canal, SWJ_UPSTREAM, SWJ_INFLOW, times, discharges, 2));
    check(swj_canal_set_boundary(canal, SWJ_DOWNSTREAM, SWJ_WALL, 0));
    return network;
}

static swj_network *load(FILE *file, const char *path) {
    long length = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    if (length < 0 || fseek(file, 0, SEEK_SET) != 0) give_up(path);
    size_t size = (size_t)length;
    void *bytes = malloc(size + 1);
    if (!bytes || fread(bytes, 1, size, file) != size || fclose(file) != 0) give_up(path);
    swj_network *network = NULL;
    check(swj_network_load(bytes, size, &network));
    free(bytes);
    return network;
}

/* The old checkpoint is replaced only once the new one is complete. */
static void save(const swj_network *network, const char *path) {
    char draft[FILENAME_MAX];
    size_t size = swj_network_saved_size(network);
    void *bytes = malloc(size);
    if (!bytes || snprintf(draft, sizeof draft, "%s.new", path) >= FILENAME_MAX) give_up(path);
    check(swj_network_save(network, bytes, size));
    FILE *file = fopen(draft, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) give_up(draft);
    if (rename(draft, path) != 0) give_up(path);
    free(bytes);
}

int main(int argc, char **argv) {
    if (argc != 2) {
        (void)fprintf(stderr, "usage: %s FILE\n", argv[0]);
        return EXIT_FAILURE;
    }
    FILE *file = fopen(argv[1], "rb");
    swj_network *network = file ? load(file, argv[1]) : start();
    double time = swj_network_time(network);
    check(swj_network_advance(network, time == 0 ? 40 : time + 60));
    save(network, argv[1]);
    printf("From %g s to %g s; the canal holds %.6f m^3\n", time, swj_network_time(network),
           swj_network_volume(network));
    swj_network_destroy(network);
    return 0;
}
