/* The linear equations of a batch of subcritical mixing junctions. */
#ifndef SWJ_IMPLICIT_BATCH_LANES_H
#define SWJ_IMPLICIT_BATCH_LANES_H

#include "implicit/batch.h"
#include "implicit/port_lanes.h"

/* A batch takes squared discharges up to this share of the least critical one. */
#define PLAINLY_CALM 0.4

/* The junctions from the i-th on. With a constant number of ports, the loops unroll. */
LANEWISE void linearise_junctions(struct junction_batch *b, size_t i, size_t ports) {
    const double g = b->g;
    struct mixing_port port[JUNCTION_BATCH_PORTS];
    lanes excess = -load(b->inflow + i), slope = splat(0), shallowest = splat(VAST);
    mask plain = everywhere();
    UNROLLED for (size_t k = 0; k < ports; k++) {
        const struct batched_port *p = &b->port[k];
        lanes q = load(p->q + i), h = load(p->h + i);
        port[k].face = steady_face_of(g, h, load(p->area + i), load(p->width + i), q);
        port[k].depth = load(b->depth + i) - load(p->rise + i), port[k].ram = splat(0);
        port[k].stream = stream_behind(g, port[k].face, port[k].depth);
        shallowest = vmin(shallowest, h),
        plain = both(plain, below(q * q, PLAINLY_CALM * load(p->calm + i)));
    }
    offer_to_ports(g, ports, positive(-excess), b->turn + i, JUNCTION_BATCH, port);
    UNROLLED for (size_t k = 0; k < ports; k++) {
        struct batched_port *p = &b->port[k];
        struct port_flow flow = {load(p->flow + i), load(p->flow_by_end + i),
                                 load(p->flow_by_cell + i)};
        struct port_in_series s =
            in_series(flow, mixing_relation(g, port[k].offer, port[k].face, load(p->q + i)));
        store(p->flow + i, s.flow.q), store(p->flow_by_end + i, s.flow.by_end);
        store(p->flow_by_cell + i, s.flow.by_cell), store(p->shift + i, s.shift);
        store(p->by_node + i, s.by_node), store(p->by_cell + i, s.by_cell);
        excess += s.flow.q, slope += s.flow.by_end;
        plain = both(plain, below(vabs(s.shift), SMALL_MOVE * port[k].face.h));
        plain = both(plain, below(vmax(port[k].offer.intake.carried, port[k].stream.speed),
                                  (1 - SOLVER_NOISE) * port[k].stream.c));
    }
    plain = both(plain, below(vabs(excess), SMALL_MOVE * shallowest * slope));
    store(b->doubted + i, pick(plain, splat(0), splat(1)));
}

LANEWISE void linearise_batch(struct junction_batch *b) {
    for (size_t i = 0; i < b->count; i += LANES) switch (b->ports) {
        case 2: linearise_junctions(b, i, 2); break;
        case 3: linearise_junctions(b, i, 3); break;
        case 4: linearise_junctions(b, i, 4); break;
        default: linearise_junctions(b, i, JUNCTION_BATCH_PORTS);
        }
}

#endif
