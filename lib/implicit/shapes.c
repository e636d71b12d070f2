/* The shapes of the points of a mesh, and the rows of them that the kernels read. */
#include "canal/rows.h"
#include "implicit/graph.h"
#include "section/wetted.h"

/* Subcritical water has a head of at most this many depths. */
#define HIGHEST_HEAD 1.5

static size_t place_of_point(const struct mesh *m, size_t p) {
    const struct mesh_reach *reach = &m->reach[m->reach_of[p]];
    if (p > reach->first && p < reach->last) return place_of(p - reach->first - 1);
    return place_beyond(canal_of_point(m, p), p == reach->first ? SWJ_UPSTREAM : SWJ_DOWNSTREAM);
}

void swj_stored_shape(const struct mesh *m, size_t p, struct shape *shape) {
    const swj_canal *canal = canal_of_point(m, p);
    if (canal->tabulated)
        swj_tabulated_shape(canal, place_of_point(m, p), shape);
    else
        *shape = shape_at(canal, 0);
}

void swj_mesh_shape(const struct mesh *m, size_t p, struct shape *shape) {
    swj_stored_shape(m, p, shape);
    if (!m->has_rules || !has_flow_table(shape)) return;
    *shape = swj_flow_shape(shape);
    for (size_t k = 0; k < ROW_TERMS; k++) shape->row[k] = m->flow_rows[p + k * m->stride];
}

static void put_row(const struct mesh *m, size_t p, const struct shape *shape, double *rows) {
    for (size_t k = 0; k < ROW_TERMS; k++) rows[p + k * m->stride] = shape->row[k];
    double high = shape->row[HIGH] < VAST ? HIGHEST_HEAD * shape->row[HIGH] : 0;
    if (rows == m->flow_rows) m->widest[p] = swj_shape_widest(shape, shape->row[LOW], high);
}

static double move_stored_row(const struct mesh *m, size_t p, double h, const double *area,
                              struct shape *shape) {
    swj_canal *canal = canal_of_point(m, p);
    size_t place = place_of_point(m, p);
    if (area || !row_holds(canal->work.rows + place, row_places(canal->cells), h))
        h = swj_move_row(canal, place, h, area);
    swj_tabulated_shape(canal, place, shape);
    return h;
}

double swj_mesh_move_row(const struct mesh *m, size_t p, double h, const double *area) {
    struct shape shape;
    if (!canal_of_point(m, p)->tabulated) return h;
    h = move_stored_row(m, p, h, area, &shape);
    put_row(m, p, &shape, m->rows);
    return h;
}

void swj_mesh_move_flow_row(const struct mesh *m, size_t p, double h) {
    struct shape shape;
    swj_mesh_shape(m, p, &shape);
    if (shape.from && (shape.from->is_flow_table || (shape.to && shape.to->is_flow_table)))
        swj_find_row(&shape, h);
    else
        (void)move_stored_row(m, p, h, NULL, &shape);
    put_row(m, p, &shape, m->flow_rows);
}

/* Friction acts over the mean of the three lengths, by their discharges. */
void swj_share_resistance(const struct mesh *m, size_t face, struct overbanks left,
                          struct overbanks right) {
    double longer = m->longer[0][face] * (left.left + right.left) +
                    m->longer[1][face] * (left.right + right.right);
    m->resistance[face] = m->channel_resistance[face] * (1 + 0.5 * longer);
}

static void share_resistances(struct mesh *m, size_t first, size_t last) {
    for (const struct mesh_reach *r = m->reach + first; r < m->reach + last; r++) {
        struct overbanks before = {0, 0};
        for (size_t p = r->first; r->has_overbanks && p <= r->last; p++) {
            struct shape shape;
            swj_mesh_shape(m, p, &shape);
            struct overbanks here = swj_overbanks_at(&shape, clamp(m->depth[p], 0, 2 * MAX_DEPTH));
            if (p > r->first) swj_share_resistance(m, p - 1, before, here);
            before = here;
        }
    }
}

enum { OVERBANK_GRAIN = 64 };

void swj_weigh_overbanks(struct mesh *m) {
    if (m->has_rules) swj_mesh_share(m, share_resistances, m->reach_count, OVERBANK_GRAIN);
}
