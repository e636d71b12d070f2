/* What a step must not pass over: the corners of series, and the switching of pumps. */
#include "implicit/implicit.h"

/* A series that is no level may be missed by the share of its value that the tolerance is of 1 m,
 * but by no more than this. */
#define MOST_MISSED 0.05
/* A pump is switched with the level past its mark by at most half the tolerance, and by at most
 * this share of the gap between its two levels. */
#define SWITCHING_GAP 0.01

struct series_scan {
    double time, end, level, share;
    double straight; /* up to which all series are */
    double corner;   /* the last one by `end`, of those that bend too much before the wanted end */
    double wanted;
};

static void scan_series(struct series_scan *scan, const struct series *series, bool is_level) {
    if (!series->count) return;
    double absolute = is_level ? scan->level : 0, relative = is_level ? 0 : scan->share;
    struct straight_run run =
        swj_series_straight(series, scan->time, scan->wanted, absolute, relative);
    scan->straight = dmin(scan->straight, run.end);
    if (run.end < scan->wanted && run.corner <= scan->end)
        scan->corner = dmax(scan->corner, run.corner);
}

static void scan_all_series(const struct mesh *m, struct series_scan *scan) {
    for (const struct mesh_node *node = m->node; node < m->node + m->node_count; node++) {
        if (!node->varies) continue;
        const struct canal_end *e = &node->port->canal->end[node->port->end];
        if (node->junction)
            scan_series(scan, &node->junction->inflow, false);
        else if (e->kind != SWJ_RATING_CURVE)
            scan_series(scan, &e->value, swj_boundary_value_of(e->kind) == LEVEL_VALUE);
    }
    for (size_t i = 0; (m->has_lateral || m->has_structures) && i < m->reach_count; i++) {
        const swj_canal *canal = m->network->canals[i];
        scan_series(scan, &canal->lateral, false);
        for (size_t k = 0; k < canal->structure_count; k++)
            scan_series(scan, &canal->structures[k].setting, false);
    }
}

/* The step ends on a corner, so that a peak is met exactly. Where many series bend at different
 * times, it ends on the last corner that all allow, and not on each. */
double swj_series_allow(const struct mesh *m, double end_time) {
    const struct conditions *now = &m->network->conditions;
    double tolerance = swj_network_tolerance(m->network);
    double share = dmin(tolerance * STANDARD_GRAVITY / now->g, MOST_MISSED);
    struct series_scan scan = {now->time, now->time, tolerance, share,
                               end_time,  now->time, end_time};
    scan_all_series(m, &scan);
    if (scan.straight == end_time) return end_time;
    scan.end = scan.straight;
    scan_all_series(m, &scan);
    return scan.corner > now->time ? scan.corner : scan.straight;
}

void swj_show_end_cells(const struct mesh *m) {
    for (const struct mesh_port *p = m->port; p < m->port + 2 * m->reach_count; p++)
        p->canal->work.next_h[cell_from(p->canal, p->end, 0)] = m->depth[p->cell];
    for (const struct mesh_piece *p = m->piece; p < m->piece + m->piece_count; p++)
        for (size_t k = 0; k < (leaves_model(p) ? 1U : 2U); k++)
            canal_of_point(m, p->point[k])->work.next_h[p->piece->cell[k]] = m->depth[p->point[k]];
}

double swj_pumps_allow(struct mesh *m) {
    if (!m->has_structures) return 1;
    swj_show_end_cells(m);
    double share = 1;
    for (size_t i = 0; i < m->reach_count; i++) {
        const swj_canal *canal = m->network->canals[i];
        for (const struct structure *s = canal->structures;
             s && s < canal->structures + canal->structure_count; s++) {
            if (s->start_level == s->stop_level) continue;
            bool running = swj_pump_runs(canal, s, m->when);
            double past = -swj_pump_margin(canal, s, m->when, running, true);
            double allowed =
                dmin(0.5 * m->tolerance, SWITCHING_GAP * fabs(s->start_level - s->stop_level));
            if (past <= allowed) continue;
            double margin = swj_pump_margin(canal, s, m->when, running, false);
            if (margin > 0) share = dmin(share, (margin + 0.5 * allowed) / (margin + past));
        }
    }
    return share;
}
