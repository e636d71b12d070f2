#include "support/check.h"

#include "support/checkpoint.h"
#include "support/random.h"

TEST(a_loaded_network_goes_on_with_the_same_bits) {
    for (current_case = 0; current_case < 40; current_case++) {
        swj_network *network =
            current_case ? random_network((uint64_t)current_case << 20) : sample_network();
        swj_network *loaded = NULL;
        size_t size;
        MUST(swj_network_advance(network, current_case % 2 ? 4 : 40));
        unsigned char *bytes = saved(network, &size);
        MUST(swj_network_load(bytes, size + 8, &loaded));
        assert_int_equal(hash_of(loaded), hash_of(network));
        MUST(swj_network_advance(network, 100));
        MUST(swj_network_advance(loaded, 100));
        assert_int_equal(hash_of(loaded), hash_of(network));
        free(bytes);
        swj_network_destroy(network);
        swj_network_destroy(loaded);
    }
}

static void assert_sample_canals(swj_network *network) {
    for (size_t k = 0; k < 5; k++) {
        swj_canal_info info = info_of(swj_network_canal(network, k));
        assert_true(info.index == k && info.cells == 4 + k && info.length == 40 && info.width == 2);
        assert_int_equal(info.friction, (k + 1) % 4);
        assert_near(info.coefficient, k == 1 ? 50 : k == 3 ? 0 : 0.02, 0);
    }
    assert_null(swj_network_canal(network, 5));
    double times[3], values[3];
    MUST(swj_canal_get_boundary_series(swj_network_canal(network, 0), SWJ_UPSTREAM, times, values,
                                       3));
    assert_true(times[1] == 30 && values[1] == 3);
    MUST(swj_canal_get_lateral_series(swj_network_canal(network, 1), times, values, 3));
    assert_true(times[2] == 90 && values[2] == -0.004);
    swj_end_info inlet = end_of(swj_network_canal(network, 0), SWJ_UPSTREAM);
    assert_true(inlet.kind == SWJ_INFLOW && inlet.series_count == 3 && inlet.inflow_depth == 0.25);
    assert_near(inlet.value, 3 - 2.5 / 6, 1e-15);
    assert_near(inlet.inflow, 60 + 10 * (3 - 2.5 / 12), 1e-12);
    assert_near(inlet.bed, 10.04, 1e-14);
    assert_int_equal(end_of(swj_network_canal(network, 3), SWJ_DOWNSTREAM).kind,
                     SWJ_NON_REFLECTING);
    assert_int_equal(end_of(swj_network_canal(network, 4), SWJ_UPSTREAM).kind, SWJ_COUPLED);
    assert_int_equal(end_of(swj_network_canal(network, 3), SWJ_UPSTREAM).junction, 1);
}

/* The sample holds sample_network() at 40 s. It is never written again. */
TEST(the_sample_of_format_1_opens_whole) {
    static unsigned char bytes[8192];
    FILE *file = fopen("tests/data/checkpoint_1.swj", "rb");
    assert_non_null(file);
    size_t size = fread(bytes, 1, sizeof bytes, file);
    (void)fclose(file);
    swj_network *network = NULL;
    MUST(swj_network_load(bytes, size, &network));
    swj_network_info info = network_info(network);
    assert_true(info.canals == 5 && info.junctions == 2 && info.order == 2 && info.steps > 0);
    assert_true(info.gravity == 9.8 && info.cfl == 0.8 && swj_network_time(network) == 40);
    assert_sample_canals(network);
    swj_junction_info fork;
    MUST(swj_network_get_junction_info(network, 0, &fork));
    assert_true(fork.model == SWJ_TRIANGLE && fork.count == 3 && fork.fallbacks > 0);
    assert_true(fork.ports[2].canal == swj_network_canal(network, 2) && fork.ports[2].angle == 0.7);
    assert_near(budget_of(network).placed, 160, 1e-12);
    assert_near(budget_of(network).lateral_outflow, 1.6, 1e-12);
    MUST(swj_network_advance(network, 100));
    assert_at_most(budget_error(budget_of(network)), 1e-13);
    swj_network_destroy(network);
}

TEST(short_damaged_and_newer_checkpoints_are_refused_with_the_reason) {
    swj_network *network = sample_network(), *loaded = NULL;
    size_t size;
    unsigned char *bytes = saved(network, &size);
    assert_refused(swj_network_save(network, bytes, size - 1), "the checkpoint takes");
    for (size_t cut = 0; cut < size; cut++)
        assert_refused(swj_network_load(bytes, cut, &loaded), "short");
    for (size_t i = 0; i < size; i++) {
        bytes[i] ^= 0x10;
        assert_refused(swj_network_load(bytes, size, &loaded), i / 8 == 1   ? "newer"
                                                               : i / 8 == 2 ? "checkpoint is"
                                                                            : "damaged");
        bytes[i] ^= 0x10;
    }
    put_word(bytes, 1, 2);
    seal(bytes, size);
    assert_refused(swj_network_load(bytes, size, &loaded), "format version 2, newer than 1");
    assert_null(loaded);
    free(bytes);
    swj_network_destroy(network);
}

TEST(nonsense_behind_a_right_checksum_is_refused_or_harmless) {
    const uint64_t words[] = {0, 7, 999999999, 0x7ff8000000000000U, 0x7fe0000000000000U};
    swj_network *network = sample_network();
    size_t size, refused = 0;
    unsigned char *bytes = saved(network, &size);
    for (size_t i = 3 * COUNT(words); i < (size / 8 - 1) * COUNT(words); i++) {
        swj_network *loaded = NULL;
        MUST(swj_network_save(network, bytes, size));
        put_word(bytes, i / COUNT(words), words[i % COUNT(words)]);
        seal(bytes, size);
        swj_status status = swj_network_load(bytes, size, &loaded);
        if (status != SWJ_OK) assert_refused(status, "the checkpoint is damaged: ");
        refused += status != SWJ_OK;
        if (loaded && swj_network_step(loaded, 1) == SWJ_OK)
            assert_true(isfinite(swj_network_volume(loaded)));
        swj_network_destroy(loaded);
    }
    assert_in_range(refused, size / 8, 4 * size / 8);
    free(bytes);
    swj_network_destroy(network);
}

RUN_TESTS(UNIT(a_loaded_network_goes_on_with_the_same_bits),
          UNIT(the_sample_of_format_1_opens_whole),
          UNIT(short_damaged_and_newer_checkpoints_are_refused_with_the_reason),
          UNIT(nonsense_behind_a_right_checksum_is_refused_or_harmless))
