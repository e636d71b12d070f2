/* What a section answers on its own: the wetted part, and critical and normal depth. */
#include "base/root.h"
#include "section/survey.h"

#define UNIFORM_MANNING_RANGE ((struct range){1e-12, 1e6})
#define UNIFORM_SLOPE_RANGE ((struct range){1e-12, 1e3})

double swj_section_bed(const swj_section *section) { return section ? section->bed : 0; }

/* Adds the perimeter and the conveyance of each zone, from its strips. */
static void add_wetted_zones(const swj_section *section, double depth, swj_wetted *wetted) {
    const struct strip *strip = section_strips(section), *end = strip + section->strips;
    for (double area = 0, perimeter = 0; strip < end; strip++) {
        if (depth >= dmax(strip->low, strip->shelter)) {
            bool flat = strip->high == strip->low;
            double height = dmin(depth, strip->high) - strip->low;
            double width = flat ? strip->width : height * strip_side_slope(strip);
            area += width * (depth - strip->low - 0.5 * height);
            perimeter += flat ? width : height * bank_length(strip_side_slope(strip));
        }
        if (strip + 1 < end && strip[1].zone == strip->zone) continue;
        wetted->perimeter += perimeter;
        wetted->conveyance += conveyance_of(area, perimeter, 1) / strip->roughness;
        area = perimeter = 0;
    }
}

swj_status swj_section_at_depth(const swj_section *section, double depth, swj_wetted *out) {
    REQUIRE_POINTER(section);
    REQUIRE_POINTER(out);
    REQUIRE_WITHIN(depth, DEPTH_RANGE, "depth");
    struct row_water water = section_water_at(section, depth);
    *out = (swj_wetted){.area = water.area, .top_width = water.top, .thrust = water.moment};
    if (section->plain) {
        out->perimeter = perimeter_cubic(section->row->perimeter[TWO_THIRDS], depth);
        out->conveyance = conveyance_of(water.area, out->perimeter, 1);
    } else {
        add_wetted_zones(section, depth, out);
    }
    struct shape shape = swj_shape_between(section, NULL, 0, TWO_THIRDS);
    if (section->flow) out->conveyance = conveyance_at(&shape, depth);
    return SWJ_OK;
}

struct uniform_flow {
    struct shape shape;
    double conveyance;
};

static double conveyance_excess(void *context, double depth) {
    const struct uniform_flow *flow = context;
    return conveyance_at(&flow->shape, depth) - flow->conveyance;
}

static swj_status give_depth(double found, double discharge, double *depth) {
    REQUIRE(found <= MAX_DEPTH, "a discharge of %g needs a depth of more than %g", fabs(discharge),
            MAX_DEPTH);
    *depth = found;
    return SWJ_OK;
}

swj_status swj_section_critical_depth(const swj_section *section, double g, double discharge,
                                      double *depth) {
    REQUIRE_POINTER(section);
    REQUIRE_POINTER(depth);
    REQUIRE_WITHIN(g, GRAVITY_RANGE, "gravity g");
    REQUIRE_WITHIN(discharge, DISCHARGE_RANGE, "discharge");
    struct shape shape = swj_shape_between(flow_table(section), NULL, 0, TWO_THIRDS);
    return give_depth(swj_shape_critical_depth(&shape, g, discharge), discharge, depth);
}

swj_status swj_section_normal_depth(const swj_section *section, double manning, double slope,
                                    double discharge, double *depth) {
    const struct range downhill = {0, DISCHARGE_RANGE.high};
    REQUIRE_POINTER(section);
    REQUIRE_POINTER(depth);
    REQUIRE_WITHIN(manning, UNIFORM_MANNING_RANGE, "Manning's n");
    REQUIRE_WITHIN(slope, UNIFORM_SLOPE_RANGE, "slope");
    REQUIRE_WITHIN(discharge, downhill, "discharge");
    struct uniform_flow flow = {swj_shape_between(section, NULL, 0, TWO_THIRDS),
                                discharge * manning / sqrt(slope)};
    return give_depth(swj_root_between(conveyance_excess, &flow, 0, 2 * MAX_DEPTH), discharge,
                      depth);
}
