/* A culvert: circles, boxes or arches, side by side. */
#include "structure/barrel.h"

#include "section/wetted.h"

enum { MOST_BARRELS = 1000 };
#define BARREL_MANNING_RANGE ((struct range){0, 1e3})
#define ENTRANCE_LOSS_RANGE ((struct range){0, 10})
#define EXIT_LOSS_RANGE ((struct range){0.01, 10})

static swj_status check_culvert(const swj_culvert_design *c) {
    REQUIRE((unsigned)c->shape <= SWJ_ARCH, "shape = %d is no swj_barrel", (int)c->shape);
    REQUIRE(c->barrels >= 1 && c->barrels <= MOST_BARRELS, "barrels = %d is not within [1, %d]",
            c->barrels, MOST_BARRELS);
    REQUIRE((c->chart == 0 && c->scale == 0) || swj_find_inlet(c->chart, c->scale),
            "HDS-5 has no inlet with chart = %d and scale = %d", c->chart, c->scale);
    REQUIRE_WITHIN(c->rise, BARREL_LENGTH_RANGE, "rise");
    if (c->shape != SWJ_CIRCLE || c->span != 0)
        REQUIRE_WITHIN(c->span, BARREL_LENGTH_RANGE, "span");
    REQUIRE_WITHIN(c->wall, ((struct range){0, c->shape == SWJ_ARCH ? c->rise : 0}), "wall");
    REQUIRE_WITHIN(c->length, BARREL_LENGTH_RANGE, "length");
    REQUIRE_WITHIN(c->manning, BARREL_MANNING_RANGE, "manning");
    REQUIRE_WITHIN(c->entrance_loss, ENTRANCE_LOSS_RANGE, "entrance_loss");
    REQUIRE_WITHIN(c->exit_loss, EXIT_LOSS_RANGE, "exit_loss, which is mostly 1,");
    for (size_t k = 0; k < 2; k++) REQUIRE_WITHIN(c->invert[k], ELEVATION_RANGE, "invert[%zu]", k);
    REQUIRE(fabs(c->invert[0] - c->invert[1]) <= c->length,
            "the inverts lie %g apart, which is more than the length",
            fabs(c->invert[0] - c->invert[1]));
    REQUIRE_UNUSED(c->reserved);
    return SWJ_OK;
}

/* The width of a barrel at a depth, over its span. */
static double barrel_width(const swj_culvert_design *c, double depth) {
    double axis = c->shape == SWJ_CIRCLE ? 0.5 * c->rise : c->shape == SWJ_ARCH ? c->wall : c->rise;
    if (depth <= axis && c->shape != SWJ_CIRCLE) return 1;
    double x = (depth - axis) / (c->rise - axis);
    return sqrt(dmax(1 - x * x, 0));
}

/* Just under the top, the open barrel conveys more than the full one. It counts as that. */
static void tabulate_culvert(struct barrel *b, double span) {
    const swj_culvert_design *c = &b->culvert;
    double depth = 0, width = span * barrel_width(c, 0), area = 0, perimeter = width,
           count = c->barrels;
    for (size_t i = 0; i < BARREL_ROWS; i++) {
        double height = b->depth[i] - depth, next = span * barrel_width(c, depth = b->depth[i]);
        area += 0.5 * height * (width + next);
        perimeter += sqrt(4 * height * height + (next - width) * (next - width));
        if (i + 1 == BARREL_ROWS) perimeter += next;
        double per_conveyance = c->manning / (count * conveyance_of(area, perimeter, 1));
        b->per_area2[i] = 1 / (count * area * count * area),
        b->per_conveyance2[i] = per_conveyance * per_conveyance;
        width = next;
    }
    for (size_t i = BARREL_ROWS - 1; i-- > 0;)
        b->per_conveyance2[i] = dmax(b->per_conveyance2[i], b->per_conveyance2[i + 1]);
    b->area = count * area;
}

swj_status swj_new_culvert(const swj_culvert_design *culvert, struct barrel **out,
                           swj_structure *structure) {
    TRY(check_culvert(culvert));
    struct barrel *b = calloc(1, sizeof *b);
    if (!b) return FAIL(SWJ_ERR_MEMORY, "no memory for a culvert");
    double crest = dmin(culvert->invert[0], culvert->invert[1]),
           span = culvert->span > 0 ? culvert->span : culvert->rise;
    b->culvert = *culvert, b->length = culvert->length, b->rise = culvert->rise;
    for (size_t k = 0; k < 2; k++) b->invert[k] = culvert->invert[k] - crest;
    b->entrance = culvert->entrance_loss, b->exit = culvert->exit_loss;
    b->inlet = swj_find_inlet(culvert->chart, culvert->scale);
    swj_space_barrel_rows(b);
    tabulate_culvert(b, span);
    swj_make_barrel_convex(b);
    *structure = (swj_structure){SWJ_CULVERT, culvert->one_way, crest, span * culvert->barrels,
                                 .coefficient = 1};
    *out = b;
    return SWJ_OK;
}

struct two_slopes swj_culvert_law(const struct control *s, double g, double head, double tail) {
    return swj_barrel_result(s, swj_barrel_discharge(s, g, head, tail), head, tail);
}
