/* A weir whose crest is a broken line: the law of a level one, integrated along it (L6). */
#include "structure/law.h"

/* The integrals of a height that is linear along the crest, over the part where it lies between two
 * bounds: of 1, of its root, of itself, and of its power 1.5. */
struct crest_sums {
    double length, root, height, power;
};

static void add_crest_part(struct crest_sums *sums, double length, double first, double second,
                           double least, double most) {
    double low = dmin(first, second), high = dmax(first, second);
    double from = dmax(low, least), to = dmin(high, most);
    if (from > to || high <= least) return;
    if (high > low) length *= (to - from) / (high - low);
    double a = sqrt(from), b = sqrt(to), per_sum = 1 / (a + b + TINY), square = from + a * b + to;
    sums->length += length, sums->height += length * 0.5 * (from + to);
    sums->root += length * (2.0 / 3) * square * per_sum;
    sums->power += length * 0.4 * (from * from + b * (from * a + b * square)) * per_sum;
}

/* Where the head over the crest is more than three times the drop, the crest is submerged. */
struct two_slopes swj_uneven_weir_law(const struct control *s, double g, double head, double tail) {
    const struct broken_line *line = s->line;
    double h1 = head - (s->crest + s->setting), drop = head - tail, level = s->elevation + h1;
    double from = line->x[0] + s->from * s->width, to = line->x[0] + s->to * s->width;
    struct crest_sums free = {0}, submerged = {0};
    for (size_t i = 0; h1 > 0 && i + 1 < line->count && line->x[i] < to; i++) {
        double left = dmax(line->x[i], from), right = dmin(line->x[i + 1], to);
        if (right <= left || dmin(line->y[i], line->y[i + 1]) > level) continue;
        double slope = (line->y[i + 1] - line->y[i]) / dmax(line->x[i + 1] - line->x[i], TINY),
               over = h1 - (line->y[i] - s->elevation);
        double first = over - slope * (left - line->x[i]),
               second = over - slope * (right - line->x[i]);
        add_crest_part(&free, right - left, first, second, 0, 3 * drop);
        add_crest_part(&submerged, right - left, first, second, 3 * drop, VAST);
    }
    /* The rounding of small drops is that of the deepest point, and lessens the free part too. */
    struct two_slopes v = swj_speed_after_drop(g, dmin(drop, h1), h1);
    double rounding = v.value / sqrt(2 * g * clamp(drop, TINY, dmax(h1, TINY)));
    double critical = rounding * sqrt((8.0 / 27) * g),
           area = submerged.height - dmin(drop, h1) * submerged.length;
    double by_drop = area * v.by_first;
    return (struct two_slopes){s->coefficient * (critical * free.power + area * v.value),
                               s->coefficient * (1.5 * critical * free.root + by_drop),
                               s->coefficient * (submerged.length * v.value - by_drop)};
}
