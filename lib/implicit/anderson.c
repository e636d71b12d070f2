/* Anderson's acceleration. The linear equations leave out how the branches of a junction act on
 * each other, and pressure that is regained. Where that slows the iteration, or makes it swing, the
 * last three results are combined so that their corrections cancel best. */
#include "implicit/graph.h"

/* Two differences of corrections are taken as parallel within this squared sine. */
#define NEARLY_PARALLEL 1e-6
/* The most that a combination may reach beyond the results, in their differences. */
#define FARTHEST_REACH 30

/* The iterate as one vector: depths, discharges, and the depths of the nodes. */
static void copy_iterate(const struct mesh *m, double *to) {
    memcpy(to, m->depth, m->points * sizeof *to);
    memcpy(to + m->points, m->q, m->points * sizeof *to);
    for (size_t n = 0; n < m->node_count; n++) to[2 * m->points + n] = m->node[n].depth;
}

/* Only cells and faces count, the latter by the height of their wave. */
static double weight_of_entry(const struct mesh *m, size_t i) {
    if (i < m->points) return m->length[i] > 0;
    size_t p = i - m->points;
    return m->span[p] > 0 ? dmin(dmin(m->impedance[p], m->impedance[p + 1]),
                                 m->per_area[p] + m->per_area[p + 1])
                          : 0;
}

/* The weights of the two earlier results, by least squares. */
static struct pair best_weights(const struct mesh *m, const struct history *h) {
    double aa = 0, ab = 0, bb = 0, af = 0, bf = 0;
    for (size_t i = 0; i < 2 * m->points; i++) {
        double weight = weight_of_entry(m, i), f = weight * h->correction[0][i];
        double a = f - weight * h->correction[1][i];
        double b = h->count > 2 ? f - weight * h->correction[2][i] : 0;
        aa += a * a, ab += a * b, bb += b * b, af += a * f, bf += b * f;
    }
    double determinant = aa * bb - ab * ab;
    if (determinant <= NEARLY_PARALLEL * aa * bb + TINY) return (struct pair){af / (aa + TINY), 0};
    return (struct pair){(af * bb - bf * ab) / determinant, (bf * aa - af * ab) / determinant};
}

static void rotate(double **three) {
    double *oldest = three[2];
    three[2] = three[1], three[1] = three[0], three[0] = oldest;
}

void swj_accelerate(struct mesh *m, bool goes_on) {
    struct history *h = &m->history;
    size_t size = 2 * m->points + m->node_count;
    h->count = goes_on ? h->count + 1 : 0;
    rotate(h->result), rotate(h->correction);
    copy_iterate(m, h->result[0]);
    for (size_t i = 0; goes_on && i < size; i++)
        h->correction[0][i] = h->result[0][i] - h->iterate[i];
    struct pair w = h->count > 1 ? best_weights(m, h) : (struct pair){0, 0};
    if (!(fabs(w.x) + fabs(w.y) < FARTHEST_REACH)) w = (struct pair){0, 0};
    for (size_t i = 0; i < size; i++) {
        double last = h->result[0][i];
        h->iterate[i] = last + (w.x * (h->result[1][i] - last) + w.y * (h->result[2][i] - last));
        if (i < m->points && m->length[i] > 0) h->iterate[i] = dmax(h->iterate[i], 0.5 * last);
    }
    memcpy(m->depth, h->iterate, m->points * sizeof(double));
    memcpy(m->q, h->iterate + m->points, m->points * sizeof(double));
    for (size_t n = 0; n < m->node_count; n++) m->node[n].depth = h->iterate[2 * m->points + n];
}
