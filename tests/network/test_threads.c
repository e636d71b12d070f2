/* The same bits on every instruction set and any number of threads. */
#include "support/check.h"

#include "support/flood.h"
#include "support/rich.h"

#include <pthread.h>
#include <stdatomic.h>

static uint64_t hash_after(swj_network *network, int steps) {
    while (steps-- > 0) MUST(swj_network_step(network, 1));
    uint64_t hash = hash_of(network);
    swj_network_destroy(network);
    return hash;
}

/* Unlike single steps, a run may take local steps. */
static uint64_t hash_at(swj_network *network, double time) {
    MUST(swj_network_advance(network, time));
    return hash_after(network, 0);
}

TEST(every_instruction_set_gives_the_same_bits) {
    skip_if_shorter_by(50); /* the emulated machine has only one set */
    for (current_case = 0; current_case < 60 + case_count(12); current_case++) {
        uint64_t hash[SWJ_SIMD_AVX512 + 1];
        for (swj_simd simd = SWJ_SIMD_PORTABLE; simd <= SWJ_SIMD_AVX512; simd++) {
            swj_network *network = (current_case < 60 ? random_network_of : rich_network_of)(
                (uint64_t)current_case << 20, 5, current_case % 4 ? 40 : 600);
            swj_simd widest, used;
            MUST(swj_network_get_simd(network, &widest));
            bool taken = swj_network_set_simd(network, simd) == SWJ_OK;
            MUST(swj_network_get_simd(network, &used));
            assert_int_equal(used, taken ? simd : widest);
            assert_true(taken || (simd != SWJ_SIMD_PORTABLE && simd != widest));
            hash[simd] = current_case < 60 ? hash_after(network, 60) : hash_at(network, 2);
            assert_int_equal(hash[simd], hash[0]);
        }
    }
}

/* The calling thread only waits, and the others take the tasks from last to first. */
struct pool {
    size_t threads, most_tasks;
    swj_task *task;
    void *work;
    atomic_long next;
};

static void *take_tasks(void *context) {
    struct pool *pool = context;
    for (long i; (i = --pool->next) >= 0;) pool->task(pool->work, (size_t)i);
    return NULL;
}

static void on_threads(void *context, swj_task *task, void *work, size_t count) {
    struct pool *pool = context;
    pthread_t thread[8];
    pool->task = task, pool->work = work, pool->next = (long)count;
    if (count > pool->most_tasks) pool->most_tasks = count;
    for (size_t k = 0; k < pool->threads; k++)
        assert_int_equal(pthread_create(&thread[k], NULL, take_tasks, pool), 0);
    for (size_t k = 0; k < pool->threads; k++) pthread_join(thread[k], NULL);
}

static swj_network *large_network(bool many) {
    if (many) return random_network_of(1, 2100, 20);
    swj_network *network = new_network(2);
    swj_canal *canal = add_dam(network, 3e4, 1, 30001, (swj_state){1, 0}, (swj_state){0.1, 0});
    set_slope(canal, 0, 1e-3);
    MUST(swj_canal_set_lateral_inflow(canal, -1e-3));
    return network;
}

TEST(any_number_of_threads_gives_the_same_bits) {
    skip_if_shorter_by(50);
    for (int many = 0; many < 2; many++) {
        uint64_t alone = hash_after(large_network(many), 10);
        for (size_t threads = 1; threads <= 8; threads += 3) {
            struct pool pool = {.threads = threads};
            swj_network *network = large_network(many);
            MUST(swj_network_set_parallel_for(network, on_threads, &pool));
            assert_int_equal(hash_after(network, 10), alone);
            assert_in_range(pool.most_tasks, 7, 256);
        }
    }
}

static swj_network *large_rich_network(int local) {
    swj_network *network = rich_network_of(2, 950, 4);
    MUST(swj_network_set_local_steps(network, local));
    MUST(swj_network_track_peaks(network, 1));
    return network;
}

TEST(threads_keep_the_bits_of_sections_structures_peaks_and_local_steps) {
    skip_if_shorter_by(50);
    for (int local = 0; local < 2; local++) {
        struct pool pool = {.threads = 3 + 2 * (size_t)local};
        swj_network *network = large_rich_network(local);
        MUST(swj_network_set_parallel_for(network, on_threads, &pool));
        assert_int_equal(hash_at(network, 0.08), hash_at(large_rich_network(local), 0.08));
        assert_in_range(pool.most_tasks, 7, 256);
    }
}

TEST(the_implicit_scheme_has_the_same_bits_on_every_instruction_set) {
    for (current_case = 0; current_case < case_count(8); current_case++) {
        uint64_t first = 0;
        for (swj_simd simd = SWJ_SIMD_PORTABLE; simd <= SWJ_SIMD_AVX512; simd++) {
            swj_network *network =
                made_implicit(current_case % 4 ? rich_network((uint64_t)current_case << 20)
                                               : new_flood((struct flood){63, 3, .banks = 1}));
            bool taken = swj_network_set_simd(network, simd) == SWJ_OK;
            uint64_t hash = hash_after(network, taken ? 15 : 0);
            if (simd == SWJ_SIMD_PORTABLE) first = hash;
            assert_true(!taken || hash == first);
        }
    }
}

TEST(and_on_any_number_of_threads) {
    skip_if_shorter_by(50);
    for (int rich = 0; rich < 2; rich++) {
        uint64_t hash[2];
        struct pool pool = {.threads = 3};
        for (int shared = 0; shared < 2; shared++) {
            swj_network *network = made_implicit(
                rich ? large_rich_network(0) : new_flood((struct flood){4095, .cells = 2}));
            MUST(swj_network_set_parallel_for(network, shared ? on_threads : NULL, &pool));
            hash[shared] = rich ? hash_at(network, 1e-6) : hash_after(network, 4);
        }
        assert_int_equal(hash[1], hash[0]);
        assert_in_range(pool.most_tasks, 3, 256);
    }
}

/* A line of trapezoidal reaches, with a weir after every tenth. */
static swj_network *long_canal(void) {
    swj_network *network = new_network(2);
    swj_section *section = new_trapezoid(3, 1, 2);
    swj_canal *last = NULL;
    for (int k = 0; k < 140; k++) {
        swj_canal *canal = add_pool(network, 200, 3, 4, 0);
        swj_structure weir = {SWJ_WEIR, .crest = 0.4 - 0.1 * k, .width = 4, .coefficient = 1};
        set_slope(canal, -0.1 * k, 5e-4);
        MUST(swj_canal_set_sections(canal, &(double){0}, &(const swj_section *){section}, 1));
        MUST(swj_canal_set_friction(canal, SWJ_MANNING, 0.02));
        if (k % 10 == 9) MUST(swj_canal_add_structure(canal, SWJ_DOWNSTREAM, &weir, NULL));
        if (last) join_in_line(network, SWJ_MIXING, last, canal);
        last = canal;
    }
    MUST(swj_canal_set_boundary(swj_network_canal(network, 0), SWJ_UPSTREAM, SWJ_INFLOW, 3));
    MUST(swj_canal_set_boundary(last, SWJ_DOWNSTREAM, SWJ_FREE_OVERFALL, 0));
    swj_section_destroy(section);
    return network;
}

TEST(a_steady_solve_gives_the_same_bits_on_threads_and_in_plain_c) {
    struct pool pool = {.threads = 2};
    swj_network *plain = long_canal(), *threaded = long_canal();
    MUST(swj_network_set_simd(plain, SWJ_SIMD_PORTABLE));
    MUST(swj_network_set_parallel_for(threaded, on_threads, &pool));
    MUST(swj_network_solve_steady(plain));
    MUST(swj_network_solve_steady(threaded));
    assert_int_equal(hash_after(threaded, 1), hash_after(plain, 1));
}

TEST(an_error_in_a_worker_reaches_the_caller) {
    struct pool pool = {.threads = 3};
    swj_network *network = large_network(true);
    swj_canal *last = add_pool(network, 10, 1, 10, 1);
    MUST(swj_network_set_parallel_for(network, on_threads, &pool));
    MUST(swj_canal_set_boundary(last, SWJ_UPSTREAM, SWJ_NORMAL_DEPTH, 1e-3));
    assert_refused(swj_network_step(network, 1), "canal 2100: the upstream end");
    MUST(swj_canal_set_boundary(last, SWJ_UPSTREAM, SWJ_INFLOW, 1e13));
    uint64_t before = hash_of(network);
    assert_fails(swj_network_step(network, 1), SWJ_ERR_REGIME, "canal 2100: cell 0");
    assert_int_equal(hash_after(network, 0), before);
}

struct own_run {
    swj_network *network;
    const swj_junction *shared;
    int number;
    bool sound;
};

static void *run_own_network(void *context) {
    struct own_run *run = context;
    char words[32];
    (void)snprintf(words, sizeof words, "order = %d ", 10 + run->number);
    run->sound = swj_last_error()[0] == '\0';
    run->sound &= swj_network_set_order(run->network, 10 + run->number) == SWJ_ERR_ARGUMENT;
    for (int step = 0; step < 300; step++) {
        swj_state state[2] = {{2, 0}, {1, 0}};
        run->sound &= swj_network_step(run->network, 1) == SWJ_OK;
        run->sound &= swj_junction_solve(run->shared, state, state, NULL) == SWJ_OK;
    }
    run->sound &= strstr(swj_last_error(), words) != NULL;
    return NULL;
}

TEST(eight_networks_on_eight_threads_keep_their_own_bits_and_errors) {
    const swj_branch bend[] = {{1, 0, 0, SWJ_DOWNSTREAM}, {1, 1, 0, SWJ_UPSTREAM}};
    swj_junction *shared = NULL;
    MUST(swj_junction_create(SWJ_MIXING, G, bend, 2, &shared));
    struct own_run run[8];
    pthread_t thread[8];
    for (int k = 0; k < 8; k++) {
        run[k] = (struct own_run){random_network((uint64_t)k), shared, k, false};
        assert_int_equal(pthread_create(&thread[k], NULL, run_own_network, &run[k]), 0);
    }
    for (int k = 0; k < 8; k++) pthread_join(thread[k], NULL);
    for (int k = 0; k < 8; k++) {
        assert_true(run[k].sound);
        assert_int_equal(hash_after(run[k].network, 0),
                         hash_after(random_network((uint64_t)k), 300));
    }
    swj_junction_destroy(shared);
}

RUN_TESTS(UNIT(the_implicit_scheme_has_the_same_bits_on_every_instruction_set),
          UNIT(and_on_any_number_of_threads), UNIT(every_instruction_set_gives_the_same_bits),
          UNIT(any_number_of_threads_gives_the_same_bits),
          UNIT(threads_keep_the_bits_of_sections_structures_peaks_and_local_steps),
          UNIT(a_steady_solve_gives_the_same_bits_on_threads_and_in_plain_c),
          UNIT(an_error_in_a_worker_reaches_the_caller),
          UNIT(eight_networks_on_eight_threads_keep_their_own_bits_and_errors))
