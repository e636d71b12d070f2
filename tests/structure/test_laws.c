/* The shape of the laws of structures, and their slopes, which no public call shows. This test is
 * built from the sources in lib/structure/. */
#include "support/check.h"

#include "structure/barrel.h"
#include "support/surveyed.h"

/* In m. It is far under the smallest feature of a law, and far over the round-off of a head. */
#define PERTURBATION 1e-9

struct trial {
    struct control structure;
    double first, second;
};

/* Heads from a centimetre to 5 m, and drops from 10 microns on, both ways. */
static struct trial random_trial(uint64_t *seed, swj_structure_kind kind) {
    double head = log_uniform(seed, 0.005, 5), tail = head - log_uniform(seed, 1e-5, 10);
    double setting = head * uniform(seed, 0, 1.2);
    if (swj_structure_kind_of(kind).lifts && chance(seed, 0.5)) setting = -setting;
    struct control s = {.kind = kind, .width = 2, .coefficient = 0.9, .setting = setting, .to = 1};
    return chance(seed, 0.5) ? (struct trial){s, head, tail} : (struct trial){s, tail, head};
}

static double discharge(const struct trial *t, double first_rise, double second_rise) {
    return swj_structure_discharge(&t->structure, G, t->first + first_rise, t->second + second_rise)
        .value;
}

/* At a kink, a slope may be that of either side. */
static void assert_slope(double slope, double under, double at, double over) {
    double left = (at - under) / PERTURBATION, right = (over - at) / PERTURBATION;
    double slack = 1e-4 * (1 + fabs(slope) + fabs(at));
    assert_at_least(slope, fmin(left, right) - slack);
    assert_at_most(slope, fmax(left, right) + slack);
}

static void check_trial(const struct trial *t) {
    struct two_slopes q = swj_structure_discharge(&t->structure, G, t->first, t->second);
    assert_slope(q.by_first, discharge(t, -PERTURBATION, 0), q.value,
                 discharge(t, PERTURBATION, 0));
    assert_slope(q.by_second, discharge(t, 0, -PERTURBATION), q.value,
                 discharge(t, 0, PERTURBATION));
    assert_at_least(q.by_first, -1e-12);
    assert_at_most(q.by_second, 1e-12);
}

TEST(slopes_are_the_derivatives_and_have_their_signs) {
    uint64_t seed = 1;
    for (swj_structure_kind kind = SWJ_WEIR; kind <= SWJ_PUMP; kind++)
        for (current_case = 0; current_case < 20000; current_case++) {
            struct trial t = random_trial(&seed, kind);
            check_trial(&t);
        }
}

TEST(laws_hold_at_their_extremes) {
    uint64_t seed = 2;
    for (swj_structure_kind kind = SWJ_WEIR; kind <= SWJ_PUMP; kind++)
        for (current_case = 0; current_case < 1000; current_case++) {
            struct structure_kind of = swj_structure_kind_of(kind);
            const struct control s = random_trial(&seed, kind).structure;
            double head = log_uniform(&seed, 1e-9, 1e6), free = of.law(&s, G, head, -VAST).value;
            assert_true(isfinite(free) && free >= of.law(&s, G, head, 0.9 * head).value);
            assert_near(of.law(&s, G, -head, -VAST).value, 0, 0);
            assert_near(of.lifts ? 0 : of.law(&s, G, head, head).value, 0, 0);
            assert_true(within(0, of.setting));
        }
}

/* Q = 1.705 b H^1.5, so dQ/dH = 1.5 Q / H. */
TEST(a_free_weir_has_the_textbook_slope) {
    const struct control weir = {.to = 1, .kind = SWJ_WEIR, .width = 3, .coefficient = 1};
    struct two_slopes q = swj_structure_discharge(&weir, G, 2, 0);
    assert_near(q.by_first, 1.5 * pow(2.0 / 3, 1.5) * sqrt(G) * 3 * sqrt(2), 1e-12);
    assert_near(q.by_second, 0, 0);
}

/* A culvert, a bridge, an uneven weir or a pump with a curve. The caller frees the barrel. */
static struct control random_control(uint64_t *seed, long number, struct barrel **barrel) {
    static double station[] = {0, 3, 3, 10}, crest[] = {1, 0.4, 0, 2}, head[] = {0, 1, 3},
                  delivery[] = {2, 1.5, 0.5};
    static const struct broken_line crest_line = {station, crest, 4}, curve = {head, delivery, 3};
    struct control s = {SWJ_WEIR, .width = 10, .coefficient = 1, .line = &crest_line, .to = 1};
    swj_structure made;
    struct test_bridge bridge;
    random_bridge(seed, 0, &bridge);
    swj_culvert_design culvert = random_culvert(seed, 0);
    *barrel = NULL;
    if (number % 4 == 0) MUST(swj_new_culvert(&culvert, barrel, &made));
    if (number % 4 == 1) MUST(swj_new_bridge(&bridge.bridge, barrel, &made));
    if (*barrel) s.kind = made.kind, s.width = made.width, s.line = NULL, s.barrel = *barrel;
    if (number % 4 == 3) s.kind = SWJ_PUMP, s.setting = 1.8, s.line = &curve;
    return s;
}

/* Halves an interval toward its larger change. What is left of that is a jump. */
static double jump_within(struct trial t, bool first, double width) {
    double from = 0, low = discharge(&t, 0, 0), high = discharge(&t, first * width, !first * width);
    for (int i = 0; i < 24; i++) {
        width *= 0.5;
        double middle = discharge(&t, first * (from + width), !first * (from + width));
        if (fabs(middle - low) > fabs(high - middle))
            high = middle;
        else
            low = middle, from += width;
    }
    return fabs(high - low);
}

/* Each level in turn rises from under the floor to far over the top. */
TEST(every_law_is_continuous_and_monotone_in_both_levels) {
    uint64_t seed = 3;
    const double step = 0.02;
    for (current_case = 0; current_case < 3 + case_count(200); current_case++) {
        struct barrel *barrel;
        struct control s = random_control(&seed, current_case, &barrel);
        double other = uniform(&seed, -0.5, 4);
        for (int first = 0; first < 2; first++) {
            struct trial t = {s, first ? -1 : other, first ? other : -1}, steepest = t;
            double last = discharge(&t, 0, 0), most = 0;
            for (int i = 0; i < 350; i++) {
                double next = discharge(&t, first * step, !first * step),
                       change = first ? next - last : last - next;
                assert_at_least(change, -1e-7 * (1 + fabs(last)));
                if (change > most) most = change, steepest = t;
                if (i % 25 == current_case % 25) assert_at_most(jump_within(t, first, step), 1e-3);
                t.first += first * step, t.second += !first * step, last = next;
            }
            assert_at_most(jump_within(steepest, first, step), 1e-3);
        }
        free(barrel);
    }
}

RUN_TESTS(UNIT(slopes_are_the_derivatives_and_have_their_signs), UNIT(laws_hold_at_their_extremes),
          UNIT(a_free_weir_has_the_textbook_slope),
          UNIT(every_law_is_continuous_and_monotone_in_both_levels))
