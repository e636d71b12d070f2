/* A step needs under 64 KiB of stack. Each call runs on a thread whose stack is painted first, and
 * has used it down to the deepest word that lost its paint. */
#define _GNU_SOURCE
#include "support/check.h"

#include "support/rich.h"
#include "support/structures.h"

#include <pthread.h>

#define KIB 1024.0
#define PROMISED_KIB 64
#define PAINT UINT64_C(0xa5c3965a3c69a5c3)

/* The promise is for optimised code, and sanitizers pad every frame. The tests are built with the
 * library's CFLAGS, so their own macros tell which kind of build this is. */
#if !defined(__OPTIMIZE__) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define NOT_PROMISED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer) ||                         \
    __has_feature(memory_sanitizer) || __has_feature(undefined_behavior_sanitizer)
#define NOT_PROMISED
#endif
#endif

static void skip_unless_promised(void) {
#ifdef NOT_PROMISED
    skip();
#endif
}

typedef swj_status call(void *argument);

struct probe {
    call *run;
    void *argument;
    uint64_t *stack;
    swj_status status;
    double kib;
};

/* It has room for a call that breaks the promise by far, and starts on a page of any size. */
enum { STACK_BYTES = 512 * 1024 };
static uint64_t *painted_stack(void) {
    static uint64_t *stack;
    if (!stack) stack = aligned_alloc(65536, STACK_BYTES);
    if (!stack) abort();
    for (size_t i = 0; i < STACK_BYTES / sizeof *stack; i++) stack[i] = PAINT;
    return stack;
}

static void *run_probe(void *argument) {
    struct probe *probe = argument;
    probe->status = probe->run(probe->argument);
    const volatile uint64_t *deepest = probe->stack;
    while (*deepest == PAINT) deepest++;
    probe->kib = (double)((uintptr_t)__builtin_frame_address(0) - (uintptr_t)deepest) / KIB;
    return NULL;
}

/* The KiB that a call uses below its caller's frame. */
static double stack_of(call *run, void *argument, swj_status expected) {
    struct probe probe = {.run = run, .argument = argument, .stack = painted_stack()};
    pthread_attr_t attributes;
    pthread_t thread;
    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstack(&attributes, probe.stack, STACK_BYTES), 0);
    assert_int_equal(pthread_create(&thread, &attributes, run_probe, &probe), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    assert_int_equal(pthread_attr_destroy(&attributes), 0);
    assert_int_equal(probe.status, expected);
    return probe.kib;
}

static swj_status use_100_kib(void *argument) {
    volatile char bytes[100 * 1024];
    (void)argument;
    for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = 0;
    return SWJ_OK;
}

TEST(the_paint_shows_a_known_use) {
    skip_unless_promised();
    assert_near(stack_of(use_100_kib, NULL, SWJ_OK), 100, 1);
}

static swj_status step(void *network) { return swj_network_step(network, 1); }

static swj_status advance(void *network) {
    return swj_network_advance(network, swj_network_time(network) + 1);
}

static void on_calling_thread(void *calls, swj_task *task, void *work, size_t count) {
    ++*(size_t *)calls;
    for (size_t i = 0; i < count; i++) task(work, i);
}

/* Adds some canals to a network. */
typedef void part(swj_network *network);

enum way { STEP, COMMON_STEPS, LOCAL_STEPS, WAYS };

static double stack_of_way(swj_network *network, enum way way, swj_status expected) {
    MUST(swj_network_set_local_steps(network, way == LOCAL_STEPS));
    return stack_of(way == STEP ? step : advance, network, expected);
}

/* Small networks do not use a parallel-for, so flat forks are added to them. Rivers take longer to
 * set up, and have just enough cells for the widest vectors. */
enum { FILLING_FORKS = 43, CELLS = 64, RIVER_CELLS = 12 };

/* Canals start with this dam break, on cells of 10 m. */
static const swj_state left = {1.5, 0.5}, right = {1, 0.5};

static swj_canal *add_flat(swj_network *network, double width) {
    return add_dam(network, 10 * CELLS, width, CELLS, left, right);
}

static void flat_fork(swj_network *network) {
    swj_canal *canals[] = {add_flat(network, 4), add_flat(network, 3), add_flat(network, 2)};
    join_fork(network, SWJ_TRIANGLE, canals, 0.5, -0.4);
}

static double stack_of_part(part *add, swj_simd simd, enum way way, bool shared,
                            swj_status expected) {
    swj_network *network = new_network(2);
    size_t calls = 0;
    double kib = 0;
    if (swj_network_set_simd(network, simd) == SWJ_OK) {
        add(network);
        for (int i = 0; shared && i < FILLING_FORKS; i++) flat_fork(network);
        if (shared) MUST(swj_network_set_parallel_for(network, on_calling_thread, &calls));
        kib = stack_of_way(network, way, expected);
        assert_true(!shared || calls > 0);
    }
    swj_network_destroy(network);
    return kib;
}

/* Tries every way to step on every instruction set: alone, and through a parallel-for, whose tasks
 * come on top of the step's own frames. */
static void check_part(part *add, swj_status expected) {
    skip_unless_promised();
    double alone = 0, shared = 0;
    for (swj_simd simd = SWJ_SIMD_PORTABLE; simd <= SWJ_SIMD_AVX512; simd++)
        for (enum way way = STEP; way < WAYS; way++) {
            alone = fmax(alone, stack_of_part(add, simd, way, false, expected));
            shared = fmax(shared, stack_of_part(add, simd, way, true, expected));
        }
    shown("KiB of stack alone", alone);
    shown("KiB of stack through a parallel-for", shared);
    assert_true(fmax(alone, shared) < PROMISED_KIB);
}

/* It has a slope and friction, and one survey blends into another. */
static swj_canal *add_river(swj_network *network, double width, double top) {
    swj_canal *canal = add_dam(network, 10 * RIVER_CELLS, width, RIVER_CELLS, left, right);
    swj_section *first = new_compound(width, 0.8, 10, 0.3, 2);
    swj_section *last = new_compound(1.02 * width, 0.8, 10, 0.3, 2);
    const double x[] = {0, 10 * RIVER_CELLS}, bed[] = {top, top - 0.1};
    MUST(swj_canal_set_sections(canal, x, (const swj_section *[]){first, last}, 2));
    MUST(swj_canal_set_bed_line(canal, x, bed, 2));
    MUST(swj_canal_set_friction(canal, SWJ_MANNING, 0.03));
    swj_section_destroy(first);
    swj_section_destroy(last);
    return canal;
}

static const double ramp_times[] = {0, 20}, ramp[] = {0.1, 0.9};

static void add_ramping(swj_canal *canal, swj_end end, swj_structure structure) {
    size_t index = add_structure(canal, end, structure);
    MUST(swj_canal_set_setting_series(canal, index, ramp_times, ramp, 2));
}

static void surveyed_fork(swj_network *network) {
    swj_canal *canals[] = {add_river(network, 4, 0.1), add_river(network, 3, 0),
                           add_river(network, 2, 0)};
    join_fork(network, SWJ_MIXING, canals, 0.5, -0.4);
    MUST(swj_canal_set_boundary_series(canals[0], SWJ_UPSTREAM, SWJ_INFLOW, ramp_times, ramp, 2));
    MUST(swj_canal_set_boundary(canals[1], SWJ_DOWNSTREAM, SWJ_NORMAL_DEPTH, 1e-3));
    MUST(swj_canal_set_boundary(canals[2], SWJ_DOWNSTREAM, SWJ_FREE_OVERFALL, 0));
}

/* At such a junction, the sweep blends the junction's flux with the scheme's. */
static void nearly_alike(swj_network *network) {
    join_in_line(network, SWJ_MIXING, add_river(network, 4, 0.1), add_river(network, 4.1, 0));
    join_in_line(network, SWJ_MIXING, add_flat(network, 4), add_flat(network, 4.1));
    MUST(swj_network_set_junction_series(network, network_info(network).junctions - 2, ramp_times,
                                         (const double[]){0.01, 0.02}, 2));
}

/* The last so many branches have a structure at the junction, whose inflow ramps too. */
static void add_star(swj_network *network, size_t branches, size_t closed) {
    const swj_structure structures[] = {gate_of(0.1, 2, 0), weir_of(0.2, 2), pump_of(0, 0)};
    swj_port ports[SWJ_MAX_BRANCHES];
    size_t index = 0;
    for (size_t k = 0; k < branches; k++) {
        swj_end end = k % 2 ? SWJ_UPSTREAM : SWJ_DOWNSTREAM;
        ports[k] = (swj_port){add_river(network, 3, k % 2 ? 0 : 0.1), end, 0.09 * (double)k};
        if (k + closed >= branches) add_ramping(ports[k].canal, end, structures[k % 3]);
    }
    MUST(swj_network_join(network, SWJ_MIXING, ports, branches, &index));
    MUST(swj_network_set_junction_series(network, index, ramp_times, ramp, 2));
}

/* None, one and several open branches are each solved in their own way. */
static void ramping_structures(swj_network *network) {
    for (size_t closed = 1; closed <= 3; closed++) add_star(network, 3, closed);
    swj_canal *intake = add_river(network, 3, 0);
    MUST(swj_canal_set_boundary(intake, SWJ_UPSTREAM, SWJ_RESERVOIR, 2));
    add_ramping(intake, SWJ_UPSTREAM, gate_of(0.1, 2, 0));
}

static void largest_star(swj_network *network) { add_star(network, SWJ_MAX_BRANCHES, 1); }

/* Water enters faster than its waves, which the triangle cannot take. */
static void refused_junction(swj_network *network) {
    const swj_state fast = {1, 8};
    swj_canal *canals[] = {add_dam(network, 10 * CELLS, 4, CELLS, fast, fast), add_flat(network, 3),
                           add_flat(network, 2)};
    join_fork(network, SWJ_TRIANGLE, canals, 0.5, -0.4);
    MUST(swj_network_set_strict(network, 1));
}

/* Two streams meet at the greatest depth allowed, so the sweep itself formats the error text. */
static void add_overflow(swj_network *network, swj_friction friction) {
    swj_canal *canal =
        add_dam(network, 1e4 * CELLS, 1, CELLS, (swj_state){1e6, 100}, (swj_state){1e6, -100});
    MUST(swj_canal_set_friction(canal, friction, 0.03));
}

static void flat_overflow(swj_network *network) { add_overflow(network, SWJ_NO_FRICTION); }
static void rough_overflow(swj_network *network) { add_overflow(network, SWJ_MANNING); }

TEST(flat_frictionless_canals) { check_part(flat_fork, SWJ_OK); }
TEST(surveyed_sections) { check_part(surveyed_fork, SWJ_OK); }
TEST(canals_in_line_that_differ_slightly) { check_part(nearly_alike, SWJ_OK); }
TEST(structures_with_ramping_series) { check_part(ramping_structures, SWJ_OK); }
TEST(a_junction_of_32_branches) { check_part(largest_star, SWJ_OK); }
TEST(a_step_that_fails_at_a_junction) { check_part(refused_junction, SWJ_ERR_REGIME); }
TEST(a_step_that_fails_in_a_flat_canal) { check_part(flat_overflow, SWJ_ERR_REGIME); }
TEST(a_step_that_fails_in_a_rough_canal) { check_part(rough_overflow, SWJ_ERR_REGIME); }

/* These find what the cases above miss: first order, dry cells, jets, and canals at different
 * time levels. */
TEST(random_networks) {
    skip_unless_promised();
    double kib = 0;
    for (current_case = 0; current_case < case_count(20); current_case++)
        for (swj_simd simd = SWJ_SIMD_PORTABLE; simd <= SWJ_SIMD_AVX512; simd++) {
            swj_network *network = rich_network((uint64_t)current_case << 20);
            if (swj_network_set_simd(network, simd) == SWJ_OK)
                for (enum way way = STEP; way < WAYS; way++)
                    kib = fmax(kib, stack_of_way(network, way, SWJ_OK));
            swj_network_destroy(network);
        }
    current_case = -1;
    assert_true(shown("KiB of stack", kib) < PROMISED_KIB);
}

/* A junction of 32 branches with structures goes deepest. */
TEST(the_implicit_scheme) {
    skip_unless_promised();
    double kib = 0;
    for (current_case = 0; current_case < 4; current_case++) {
        swj_network *network =
            current_case ? rich_network((uint64_t)current_case << 20) : new_network(2);
        if (current_case == 0) largest_star(network);
        kib = fmax(kib, stack_of(step, made_implicit(network), SWJ_OK));
        swj_network_destroy(network);
    }
    current_case = -1;
    assert_true(shown("KiB of stack", kib) < PROMISED_KIB);
}

struct lone_junction {
    swj_junction *junction;
    swj_state state[SWJ_MAX_BRANCHES], face[SWJ_MAX_BRANCHES];
    swj_junction_report report;
};

static swj_status solve(void *argument) {
    struct lone_junction *j = argument;
    return swj_junction_solve(j->junction, j->state, j->face, &j->report);
}

/* With as many branches as the model takes, and surveys if it takes them. */
static double stack_of_junction(swj_model model, double speed, swj_status expected) {
    size_t count = model == SWJ_TRIANGLE ? 3 : SWJ_MAX_BRANCHES;
    swj_section *survey = new_compound(3, 0.8, 10, 0.3, 2);
    const swj_section *sections[SWJ_MAX_BRANCHES];
    swj_branch branches[SWJ_MAX_BRANCHES];
    struct lone_junction j;
    for (size_t k = 0; k < count; k++) {
        branches[k] = (swj_branch){3, 2 * PI * (double)k / (double)count, 0, SWJ_DOWNSTREAM};
        sections[k] = model == SWJ_TRIANGLE || model == SWJ_EQUAL_MOMENTUM ? NULL : survey;
        j.state[k] = k % 2 ? (swj_state){1.1, -0.2} : (swj_state){1.2, speed};
    }
    MUST(swj_junction_create_with_sections(model, G, branches, sections, count, &j.junction));
    double kib = stack_of(solve, &j, expected);
    swj_junction_destroy(j.junction);
    swj_section_destroy(survey);
    return kib;
}

/* It has no choice of instruction set. Only the mixing model takes fast water. */
TEST(a_junction_on_its_own) {
    skip_unless_promised();
    double kib = 0;
    for (swj_model model = SWJ_TRIANGLE; model <= SWJ_MIXING; model++) {
        kib = fmax(kib, stack_of_junction(model, 0.2, SWJ_OK));
        kib = fmax(kib, stack_of_junction(model, 8, model == SWJ_MIXING ? SWJ_OK : SWJ_ERR_REGIME));
    }
    assert_true(shown("KiB of stack", kib) < PROMISED_KIB);
}

RUN_TESTS(UNIT(the_implicit_scheme), UNIT(the_paint_shows_a_known_use),
          UNIT(flat_frictionless_canals), UNIT(surveyed_sections),
          UNIT(canals_in_line_that_differ_slightly), UNIT(structures_with_ramping_series),
          UNIT(a_junction_of_32_branches), UNIT(a_step_that_fails_at_a_junction),
          UNIT(a_step_that_fails_in_a_flat_canal), UNIT(a_step_that_fails_in_a_rough_canal),
          UNIT(random_networks), UNIT(a_junction_on_its_own))
