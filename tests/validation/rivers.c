/* Errors against measurements in a flume and two rivers. The data belongs to others and is not part
 * of this project; docs/validation.md names the sources and the columns. The first argument is the
 * folder that holds it. A second, bellos, oriege or malpasset, asks for that case's figure as CSV.
 */
#include "support/rivers.h"
#include "support/table.h"

struct study {
    const char *folder;
    bool csv;
    swj_scheme scheme;
};

static swj_network *network_for(struct study study) {
    swj_network *network = new_network(2);
    MUST(swj_network_set_scheme(network, study.scheme));
    return network;
}

static struct table read_study(struct study study, const char *name) {
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/%s.csv", study.folder, name);
    return read_table(path);
}

/* A field between the centres of the cells. */
static double value_at(const double *field, size_t cells, double length, double x) {
    double place = fmin(fmax(x / length * (double)cells - 0.5, 0), (double)cells - 1.000001);
    return field[(size_t)place] +
           (place - floor(place)) * (field[(size_t)place + 1] - field[(size_t)place]);
}

static double field_at(const swj_canal *canal, swj_field field, double x) {
    double *values = field_of(canal, field);
    double value = value_at(values, info_of(canal).cells, info_of(canal).length, x);
    free(values);
    return value;
}

static int by_time(const void *a, const void *b) {
    double s = ((const struct row *)a)->x[1], t = ((const struct row *)b)->x[1];
    return (s > t) - (s < t);
}

static bool bellos(struct study study) {
    struct table flume = read_study(study, "bellos_flume"),
                 gauges = read_study(study, "bellos_gauges");
    size_t cells = flume.rows;
    double *x = doubles(4 * cells), *width = x + cells, *bed = width + cells, *h = bed + cells,
           error = 0;
    for (size_t i = 0; i < cells; i++) {
        const double *row = flume.row[i].x;
        x[i] = row[0] + 8.5, width[i] = row[1], bed[i] = row[2], h[i] = row[3];
    }
    swj_network *network = network_for(study);
    swj_canal *canal = add_pool(network, 21.25, 1, cells, 0);
    set_trapezoids(canal, x, width, 0, cells);
    MUST(swj_canal_set_bed(canal, bed, cells));
    MUST(swj_canal_set_state(canal, h, NULL, cells));
    MUST(swj_canal_set_friction(canal, SWJ_MANNING, 0.01));
    set_ends(canal, 0, canal, SWJ_FREE_OVERFALL, 0);
    qsort(gauges.row, gauges.rows, sizeof *gauges.row, by_time);
    if (study.csv) puts("x,t,measured,computed");
    for (const struct row *row = gauges.row; row < gauges.row + gauges.rows; row++) {
        MUST(swj_network_advance(network, fmax(row->x[1], 0)));
        double depth = field_at(canal, SWJ_DEPTH, row->x[0] + 8.5);
        error += fabs(depth - row->x[2]) / (double)gauges.rows;
        if (study.csv) printf("%g,%g,%g,%g\n", row->x[0], row->x[1], row->x[2], depth);
    }
    if (!study.csv) printf("Bellos: mean gauge error %.4f m\n", error);
    swj_network_destroy(network);
    free(x), free(flume.row), free(gauges.row);
    /* The implicit scheme lacks the supercritical flow below the dam. */
    return error <= (study.scheme == SWJ_IMPLICIT ? 0.012 : 0.004);
}

/* A dry river from rows of chainage, station and elevation. Each section has the roughness of its
 * chainage, which the canal's n multiplies. */
static swj_canal *add_river(swj_network *network, struct table survey, size_t cells,
                            double (*roughness)(double x)) {
    enum { MOST = 256 };
    swj_section *sections[MOST];
    double x[MOST], bed[MOST], station[MOST], elevation[MOST], start = survey.row[0].x[0];
    size_t count = 0;
    for (size_t first = 0, points; first < survey.rows && count < MOST; first += points, count++) {
        points = case_size(survey, first);
        for (size_t i = 0; i < points && i < MOST; i++)
            station[i] = survey.row[first + i].x[1], elevation[i] = survey.row[first + i].x[2];
        swj_zone zone = {station[0], roughness(survey.row[first].x[0])};
        MUST(swj_section_surveyed(station, elevation, points, &zone, 1, &sections[count]));
        x[count] = survey.row[first].x[0] - start, bed[count] = swj_section_bed(sections[count]);
    }
    if (count < 2) abort();
    swj_canal *canal = add_pool(network, x[count - 1], 1, cells, 0);
    MUST(swj_canal_set_sections(canal, x, (const swj_section *const *)sections, count));
    MUST(swj_canal_set_bed_line(canal, x, bed, count));
    MUST(swj_canal_set_friction(canal, SWJ_MANNING, 1));
    while (count > 0) swj_section_destroy(sections[--count]);
    return canal;
}

/* Rows of x, bed and level, and after two empty lines the gauges. */
static void print_profile(const swj_canal *canal, double start, const double *level,
                          struct table gauges, size_t measured, size_t mascaret) {
    puts("x,bed,level");
    for (size_t i = 0; i < info_of(canal).cells; i++)
        printf("%g,%g,%g\n", start + cell_of(canal, SWJ_POSITION, i), cell_of(canal, SWJ_BED, i),
               level[i]);
    puts("\n\nx,measured,mascaret,computed");
    for (const struct row *row = gauges.row; row < gauges.row + gauges.rows; row++)
        printf("%g,%g,%g,%g\n", row->x[0], row->x[measured], row->x[mascaret],
               value_at(level, info_of(canal).cells, info_of(canal).length, row->x[0] - start));
}

static double oriege_roughness(double x) { return (void)x, 0.05; }

static bool oriege(struct study study) {
    struct table survey = read_study(study, "oriege_sections"),
                 levels = read_study(study, "oriege_levels");
    swj_network *network = network_for(study);
    swj_canal *canal = add_river(network, survey, 500, oriege_roughness);
    set_ends(canal, 12.36, canal, SWJ_STAGE, 817.45);
    MUST(swj_network_advance(network, 20000));
    double swing = swing_of(network, canal, SWJ_DOWNSTREAM, 12.36), error = 0,
           *level = field_of(canal, SWJ_LEVEL);
    for (const struct row *row = levels.row; row < levels.row + levels.rows; row++)
        error += fabs(field_at(canal, SWJ_LEVEL, row->x[0]) - row->x[1]) / (double)levels.rows;
    if (study.csv)
        print_profile(canal, 0, level, levels, 1, 2);
    else
        printf("Oriege: mean level error %.3f m; the outflow swings by %.0e of itself\n", error,
               swing);
    swj_network_destroy(network);
    free(level), free(survey.row), free(levels.row);
    return error <= 0.15 && swing <= 1e-6;
}

static double malpasset_roughness(double x) {
    return 1.0 / (x < 199 ? 35 : x < 498.1 ? 15 : x < 851.3 ? 5 : x < 1232.9 ? 10 : 25);
}

static bool malpasset(struct study study) {
    enum { CELLS = 796 };
    const double start = -4820;
    struct table survey = read_study(study, "malpasset_sections"),
                 gauges = read_study(study, "malpasset_gauges");
    swj_network *network = network_for(study);
    swj_canal *canal = add_river(network, survey, CELLS, malpasset_roughness);
    double *h = field_of(canal, SWJ_BED), highest[CELLS], error = 0;
    for (size_t i = 0; i < CELLS; i++)
        h[i] = start + cell_of(canal, SWJ_POSITION, i) < 0 ? fmax(100 - h[i], 0) : 0;
    MUST(swj_canal_set_state(canal, h, NULL, CELLS));
    set_ends(canal, 0, canal, SWJ_WALL, 0);
    double volume = swj_network_volume(network);
    MUST(swj_canal_get(canal, SWJ_LEVEL, highest, CELLS));
    while (swj_network_time(network) < 3000) {
        MUST(swj_network_step(network, 3000));
        MUST(swj_canal_get(canal, SWJ_LEVEL, h, CELLS));
        for (size_t i = 0; i < CELLS; i++) highest[i] = fmax(highest[i], h[i]);
    }
    for (const struct row *row = gauges.row; row < gauges.row + gauges.rows; row++)
        error +=
            fabs(value_at(highest, CELLS, info_of(canal).length, row->x[0] - start) - row->x[2]) /
            (double)gauges.rows;
    double lost = fabs(swj_network_volume(network) / volume - 1);
    if (study.csv)
        print_profile(canal, start, highest, gauges, 2, 4);
    else
        printf("Malpasset: mean error of the highest levels %.2f m; volume kept to %.0e\n", error,
               lost);
    swj_network_destroy(network);
    free(h), free(survey.row), free(gauges.row);
    return error <= 3 && lost <= 1e-11;
}

int main(int argc, char **argv) {
    if (argc < 2) return (void)fputs("usage: make published DATA=folder\n", stderr), 2;
    bool met = true, csv = argc > 2;
    for (int implicit = 0; implicit < 2 - csv; implicit++) {
        struct study study = {argv[1], csv, implicit ? SWJ_IMPLICIT : SWJ_EXPLICIT};
        if (!csv) printf("The %s scheme\n", implicit ? "implicit" : "explicit");
        if (!csv || strcmp(argv[2], "bellos") == 0) met &= bellos(study);
        if (!csv || strcmp(argv[2], "oriege") == 0) met &= oriege(study);
        if (!csv || strcmp(argv[2], "malpasset") == 0) met &= malpasset(study);
    }
    return !met;
}
