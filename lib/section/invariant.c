/* The integral in the Riemann invariant. It is elliptic in a trapezoid; with s = sqrt(A) it is that
 * of 2 / sqrt(T) over s, which is smooth down to a dry bed. */
#include "section/section.h"

/* Gauss-Legendre rules on [-1, 1], each node standing for a pair. */
struct gauss_pair {
    double node, weight;
};

static const struct gauss_pair gauss_4[] = {{0.3399810435848563, 0.6521451548625461},
                                            {0.8611363115940526, 0.3478548451374538}};
static const struct gauss_pair gauss_8[] = {{0.1834346424956498, 0.3626837833783620},
                                            {0.5255324099163290, 0.3137066458778873},
                                            {0.7966664774136267, 0.2223810344533745},
                                            {0.9602898564975363, 0.1012285362903763}};

/* The share by which the top width may change under each rule, for an error below 1e-11. */
#define GROWTH_GAUSS_4 0.02
#define GROWTH_GAUSS_8 0.4

/* From water of this area and top width > 0, up by a height. Uses T^2 = T0^2 + 2 top_slope (A -
 * A0). */
static double invariant_panel(double area, double top, double top_slope, double height) {
    double added = height * (top + 0.5 * top_slope * height), s = sqrt(area);
    if (added <= 0) return 0;
    double half = 0.5 * added / (s + sqrt(area + added)), sum = 0;
    if (top_slope == 0) return 4 * half / sqrt(top);
    bool narrow = fabs(top_slope) * height <= GROWTH_GAUSS_4 * top;
    const struct gauss_pair *rule = narrow ? gauss_4 : gauss_8;
    for (size_t i = 0; i < (narrow ? 2U : 4U); i++) {
        double under = half * (1 - rule[i].node), over = half * (1 + rule[i].node);
        double a = sqrt(sqrt(top * top + 2 * top_slope * under * (2 * s + under)));
        double b = sqrt(sqrt(top * top + 2 * top_slope * over * (2 * s + over)));
        sum += rule[i].weight * (a + b) / (a * b);
    }
    return 2 * half * sum;
}

double swj_row_invariant(const struct section_row *row, double low, double high) {
    double rest = high - low, sum = 0;
    if (rest <= 0) return 0;
    if (row->top == 0) return sqrt(8.0) * rest / (sqrt(low) + sqrt(high)); /* a triangle */
    struct row_water water = row_water_at(row, low);
    double growth = copysign(GROWTH_GAUSS_8, row->top_slope);
    while (fabs(row->top_slope) * rest > GROWTH_GAUSS_8 * water.top &&
           water.top > NEGLIGIBLE * row->top) {
        double height = growth * water.top / row->top_slope;
        sum += invariant_panel(water.area, water.top, row->top_slope, height);
        water.area += height * water.top * (1 + 0.5 * growth);
        water.top *= 1 + growth;
        rest -= height;
    }
    return sum + invariant_panel(water.area, water.top, row->top_slope, rest);
}
