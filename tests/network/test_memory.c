/* Allocations, seen through the linker's --wrap. */
#include "support/check.h"

#include "support/checkpoint.h"
#include "support/looped.h"
#include "support/surveyed.h"

/* Volatile, because the compiler believes that an allocation touches none of our variables. */
static volatile long allocations, live, fail_at = -1;
static volatile size_t largest;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void __real_free(void *block);

static bool refuses(size_t size) {
    if (size > largest) largest = size;
    return allocations++ == fail_at;
}

void *__wrap_calloc(size_t count, size_t size) {
    if (refuses(count * size)) return NULL;
    live++;
    return __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size) {
    if (refuses(size)) return NULL;
    live += !old;
    return __real_realloc(old, size);
}

/* A compiler may turn realloc(NULL, size) into this. */
void *__wrap_malloc(size_t size) { return __wrap_realloc(NULL, size); }

void __wrap_free(void *block) {
    live -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static long failures;

/* Fails each allocation of a call in turn, until it succeeds. The network must stay as it was. */
#define SURVIVES(network, call)                                                                    \
    for (long skipped = 0;; skipped++, failures++) {                                               \
        uint64_t before = hash_of(network);                                                        \
        fail_at = allocations + skipped;                                                           \
        swj_status status = (call);                                                                \
        fail_at = -1;                                                                              \
        if (status == SWJ_OK) break;                                                               \
        assert_fails(status, SWJ_ERR_MEMORY, "no memory");                                         \
        assert_int_equal(hash_of(network), before);                                                \
    }

TEST(every_allocation_may_fail) {
    long live_before = live;
    const double times[] = {0, 1}, values[] = {1, 2};
    const swj_branch bend[] = {{1, 0, 0, SWJ_DOWNSTREAM}, {1, 1, 0, SWJ_UPSTREAM}};
    swj_network *sample = sample_network(), *network = NULL;
    swj_junction *junction = NULL;
    swj_canal *canal[6] = {NULL};
    SURVIVES(sample, swj_junction_create(SWJ_MIXING, G, bend, 2, &junction));
    SURVIVES(sample, swj_network_create(&network));
    for (size_t k = 0; k < 6; k++) {
        SURVIVES(network, swj_network_add_canal(network, 10, 1, 10, &canal[k]));
        if (k == 3) SURVIVES(network, swj_network_set_local_steps(network, 1));
        swj_port ports[] = {{canal[k ? k - 1 : 0], SWJ_DOWNSTREAM, 0}, {canal[k], SWJ_UPSTREAM, 1}};
        if (k > 0) SURVIVES(network, swj_network_join(network, SWJ_MIXING, ports, 2, NULL));
        SURVIVES(network, swj_canal_set_lateral_series(canal[0], times, values, 2));
        SURVIVES(network, swj_canal_set_boundary_series(canal[0], SWJ_UPSTREAM, SWJ_STAGE, times,
                                                        values, 2));
    }
    MUST(swj_network_advance(network, 2));
    assert_in_range(failures, 30, 100);
    swj_junction_destroy(junction);
    swj_network_destroy(sample), swj_network_destroy(network);
    assert_int_equal(live, live_before);
}

TEST(every_allocation_for_a_section_may_fail) {
    long live_before = live, failures_before = failures;
    const double x[] = {0, 4, 5, 7, 8, 15}, z[] = {3, 1, 0, 0.1, 1, 2};
    const swj_zone zones[] = {{0, 2}, {4, 1}, {8, 3}};
    const swj_branch bend[] = {{1, 0, 0, SWJ_DOWNSTREAM}, {1, 1, 0, SWJ_UPSTREAM}};
    swj_network *network = new_network(1);
    swj_canal *canal = add_pool(network, 10, 1, 10, 1);
    swj_section *made[6] = {NULL};
    const swj_section *const *sections = (const swj_section *const *)made;
    swj_junction *junction = NULL;
    SURVIVES(network, swj_section_surveyed(x, z, 6, zones, 3, &made[0]));
    for (size_t k = 1; k < 6; k++) SURVIVES(network, swj_section_trapezoid(x[k], 1, 1, &made[k]));
    SURVIVES(network,
             swj_junction_create_with_sections(SWJ_MIXING, G, bend, sections, 2, &junction));
    SURVIVES(network, swj_canal_set_sections(canal, x, sections, 2));
    SURVIVES(network, swj_canal_set_sections(canal, x, sections + 1, 5));
    assert_at_least((double)(failures - failures_before), 20);
    for (size_t k = 0; k < 6; k++) swj_section_destroy(made[k]);
    swj_junction_destroy(junction);
    swj_network_destroy(network);
    assert_int_equal(live, live_before);
}

/* Peaks and local steps each need more room when the other is on, and when canals are added. */
static void survive_building_works(swj_network *network, int peaks_first) {
    const double times[] = {0, 1}, values[] = {0.1, 0.2};
    const swj_structure gate = {SWJ_GATE, .width = 1, .coefficient = 1};
    const swj_point nodes[] = {{0, 0}, {1, 0}, {2, 1}, {3, 1}, {4, 0}};
    swj_reach reaches[4] = {{.canal = add_pool(network, 10, 1, 3, 1), .to = 1}};
    if (peaks_first) SURVIVES(network, swj_network_track_peaks(network, 1));
    SURVIVES(network, swj_network_set_local_steps(network, 1));
    for (size_t k = 1; k < 4; k++) {
        reaches[k] = (swj_reach){.from = k, .to = k + 1};
        SURVIVES(network, swj_network_add_canal(network, 10, 1, 3, &reaches[k].canal));
    }
    SURVIVES(network, swj_network_track_peaks(network, 1));
    SURVIVES(network, swj_network_join_plan(network, SWJ_MIXING, nodes, 5, reaches, 4));
    swj_canal *last = reaches[3].canal;
    for (size_t k = 0; k < 2; k++) {
        SURVIVES(network, swj_canal_add_structure(last, SWJ_UPSTREAM, &gate, NULL));
        SURVIVES(network, swj_canal_set_setting_series(last, 0, times, values, 2));
        SURVIVES(network, swj_canal_set_rating_curve(last, SWJ_DOWNSTREAM, times, values, 2));
        SURVIVES(network, swj_network_set_junction_series(network, 1, times, values, 2));
    }
    MUST(swj_canal_set_boundary(reaches[0].canal, SWJ_UPSTREAM, SWJ_RESERVOIR, 1));
}

static void survive_building_structures(swj_network *network, swj_canal *river, swj_canal *basin) {
    uint64_t seed = 1;
    const swj_culvert_design culvert = random_culvert(&seed, 0);
    const swj_structure road = weir_of(3, 10);
    struct test_bridge b;
    random_bridge(&seed, 0, &b);
    SURVIVES(network, swj_canal_insert_structure(river, 45, &road, NULL, NULL));
    SURVIVES(network, swj_canal_add_bridge(river, 0, &b.bridge, NULL));
    SURVIVES(network,
             swj_canal_add_side_structure(river, &(swj_side){0, 40, basin, 0, 0}, &road, NULL));
    SURVIVES(network, swj_canal_set_crest_line(river, 2, (double[]){0, 9}, (double[]){1, 2}, 2));
    SURVIVES(network, swj_canal_add_culvert(river, 2, &culvert, NULL));
}

TEST(every_allocation_for_a_surveyed_river_may_fail) {
    long live_before = live;
    swj_network *network = new_network(2), *loaded = NULL;
    swj_section *valley = new_valley(0, (swj_survey){0}), *section = NULL;
    swj_survey survey;
    swj_canal *river = NULL, *basin = NULL;
    MUST(swj_network_track_peaks(network, 1));
    MUST(swj_section_get_survey(valley, &survey));
    survey.blocks = &(swj_block){SWJ_LEVEE, 0, 9, 3}, survey.block_count = 1;
    SURVIVES(network, swj_section_create(&survey, &section));
    const swj_section *sections[] = {valley, section, valley};
    const swj_subreach subreaches[] = {{.expansion = 0.3}, {.left_length = 50}};
    SURVIVES(network, swj_network_add_surveyed_canal(network, (double[]){0, 30, 100}, sections, 3,
                                                     20, &river));
    SURVIVES(network, swj_canal_set_subreaches(river, subreaches, 2));
    SURVIVES(network, swj_network_add_basin(network, (double[]){0}, (double[]){100}, 1, &basin));
    MUST(swj_canal_set_boundary(river, SWJ_UPSTREAM, SWJ_INFLOW, 5));
    MUST(swj_canal_set_boundary(river, SWJ_DOWNSTREAM, SWJ_STAGE, 1));
    survive_building_structures(network, river, basin);
    SURVIVES(network, swj_network_set_scheme(network, SWJ_IMPLICIT));
    SURVIVES(network, swj_network_solve_steady(network));
    size_t size;
    unsigned char *bytes = saved(network, &size);
    SURVIVES(network, swj_network_load(bytes, size, &loaded));
    free(bytes), swj_section_destroy(valley), swj_section_destroy(section);
    swj_network_destroy(network), swj_network_destroy(loaded);
    assert_int_equal(live, live_before);
}

TEST(every_allocation_for_works_plans_and_solvers_may_fail) {
    long live_before = live, failures_before = failures;
    for (int peaks_first = 0; peaks_first < 2; peaks_first++) {
        swj_network *network = new_network(1);
        size_t warnings = 0;
        survive_building_works(network, peaks_first);
        SURVIVES(network, swj_network_check(network, NULL, 0, &warnings));
        MUST(swj_network_advance(network, 2));
        SURVIVES(network, swj_network_solve_steady(network));
        MUST(swj_network_advance(network, 4));
        swj_network_destroy(network);
    }
    assert_at_least((double)(failures - failures_before), 60);
    assert_int_equal(live, live_before);
}

TEST(every_allocation_in_loading_may_fail) {
    static unsigned char first_format[8192];
    FILE *file = fopen("tests/data/checkpoint_1.swj", "rb");
    assert_non_null(file);
    size_t size = fread(first_format, 1, sizeof first_format, file);
    (void)fclose(file);
    long live_before = live, failures_before = failures;
    swj_network *sample = full_sample_network(), *loaded = NULL;
    SURVIVES(sample, swj_network_load(first_format, size, &loaded));
    swj_network_destroy(loaded);
    unsigned char *bytes = saved(sample, &size);
    SURVIVES(sample, swj_network_load(bytes, size, &loaded));
    assert_int_equal(hash_of(loaded), hash_of(sample));
    assert_at_least((double)(failures - failures_before), 80);
    free(bytes);
    swj_network_destroy(sample), swj_network_destroy(loaded);
    assert_int_equal(live, live_before);
}

TEST(stepping_solving_and_saving_allocate_nothing) {
    const swj_branch bend[] = {{1, 0, 0, SWJ_DOWNSTREAM}, {1, 1, 0, SWJ_UPSTREAM}};
    static unsigned char bytes[32768];
    swj_network *network = full_sample_network();
    swj_junction *junction = NULL;
    swj_state state[3] = {{2, 0}, {1, 0}};
    MUST(swj_junction_create(SWJ_EQUAL_HEAD, G, bend, 2, &junction));
    MUST(swj_network_set_local_steps(network, 1));
    long before = allocations;
    MUST(swj_junction_solve(junction, state, state, NULL));
    MUST(swj_network_advance(network, 50));
    MUST(swj_network_set_local_steps(network, 0));
    MUST(swj_network_advance(network, 100));
    MUST(swj_network_set_order(network, 1));
    MUST(swj_network_step(network, INFINITY));
    MUST(swj_network_get_faces(network, 0, state, 3, NULL));
    MUST(swj_network_save(network, bytes, sizeof bytes));
    assert_int_equal(allocations, before);
    swj_junction_destroy(junction);
    swj_network_destroy(network);
}

TEST(every_allocation_for_the_implicit_scheme_may_fail) {
    long live_before = live, failures_before = failures;
    swj_network *network = new_network(1);
    swj_canal *canal = add_pool(network, 100, 2, 10, 1);
    SURVIVES(network, swj_network_set_scheme(network, SWJ_IMPLICIT));
    MUST(swj_network_step(network, 1));
    SURVIVES(network, swj_network_add_canal(network, 1e4, 2, 1000, &canal));
    MUST(swj_network_step(network, 1));
    SURVIVES(network, swj_network_solve_steady(network));
    swj_network_destroy(network);
    assert_at_least((double)(failures - failures_before), 10);
    assert_int_equal(live, live_before);
}

/* Not even the first step, which plans the elimination of a mesh of loops. */
TEST(implicit_steps_allocate_nothing) {
    for (size_t side = 2; side <= (size_t)case_count(20); side *= 3) {
        swj_network *network =
            implicitly(looped_network_of(1, (struct grid_layout){side, side, 1, 0.1, 0, 2}, 1));
        (void)add_pool(network, 10, 1, 1, 1);
        long before = allocations;
        MUST(swj_network_step(network, 1e-3));
        MUST(swj_network_set_time(network, 1));
        MUST(swj_network_advance(network, 1.001));
        assert_int_equal(allocations, before);
        swj_network_destroy(network);
    }
}

TEST(no_count_in_a_checkpoint_causes_a_large_allocation) {
    swj_network *network = full_sample_network();
    size_t size;
    unsigned char *bytes = saved(network, &size);
    largest = 0;
    for (size_t word = 3; word < size / 8 - 1; word += (size_t)case_stride()) {
        swj_network *loaded = NULL;
        MUST(swj_network_save(network, bytes, size));
        put_word(bytes, word, 1000000);
        seal(bytes, size);
        if (swj_network_load(bytes, size, &loaded) == SWJ_OK) swj_network_destroy(loaded);
    }
    assert_in_range(largest, 1, 4 * size); /* the tables of a section outgrow its survey */
    free(bytes);
    swj_network_destroy(network);
}

RUN_TESTS(UNIT(every_allocation_for_the_implicit_scheme_may_fail),
          UNIT(implicit_steps_allocate_nothing), UNIT(every_allocation_may_fail),
          UNIT(every_allocation_for_a_section_may_fail),
          UNIT(every_allocation_for_a_surveyed_river_may_fail),
          UNIT(every_allocation_for_works_plans_and_solvers_may_fail),
          UNIT(every_allocation_in_loading_may_fail),
          UNIT(stepping_solving_and_saving_allocate_nothing),
          UNIT(no_count_in_a_checkpoint_causes_a_large_allocation))
