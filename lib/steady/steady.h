/* The explicit scheme's steady solver; docs/steady.md gives the method. The implicit scheme's
 * profile is its first guess. Newton's method then solves for the state that a time step does not
 * change, with pseudo-transient continuation. Trial states lie in the canals. A plain step is an
 * explicit time step of a trial state. */
#ifndef SWJ_STEADY_STEADY_H
#define SWJ_STEADY_STEADY_H

#include "node/snapshot.h"
#include "steady/profile.h"

/* The least typical depth, in m, which stands for no water at all. */
#define NO_DEPTH 1e-20

/* Under this share of the typical depth, water is a thin film, whose depth is of no account as long
 * as it passes on what it gets. Under DRY_SHARE it is left to plain steps. */
#define THIN_FILM_SHARE 1e-5

/* A residual is the share by which a plain step would change a cell. Under the first, the water is
 * steady. Under the second, Newton's method converges without help. */
#define AT_REST 1e-10
#define NEARLY_AT_REST 1e-7

/* A cell before it was changed for a derivative. */
struct unperturbed {
    swj_state state;
    double area, by;
};

/* Pairs of a cell hold an area or a depth, and then a discharge. */
struct cell {
    swj_canal *canal;
    size_t i;
    struct shape shape;
    struct pair anchor; /* the area and discharge from which a long step starts */

    /* Of the trial state */
    double area, top, celerity;
    swj_state next;   /* after a plain step */
    struct pair rate; /* at which that changes its area and discharge */
    bool moved;       /* since the rates were found */
    bool outdated;    /* the derivatives by its state */
    bool downward;    /* the side on which those are taken */
    struct unperturbed kept;

    /* Of the search. Changes and residuals are relative. */
    double courant;         /* of its own step in pseudo-time */
    double residual, worst; /* the change that a plain step would make, now and of late */
    double change, travel;  /* by the last correction, and since its derivatives were found */
    unsigned times_worst;   /* how often it had the largest residual */
    size_t failures;        /* corrections that have not lessened its residual */
};

/* A junction, or an end that is not joined. */
struct node {
    swj_port port; /* one of its ends */
    bool touched;
    bool listed; /* in the group that is being gathered */
};

/* A canal, as the search sees it. */
struct reach {
    size_t first, last; /* its cells, the last not included */
    size_t fault;       /* the cell with the largest residual */
    double residual;    /* of that cell */
    size_t crawled;     /* the cells by which that fault has moved, one at a time */
    unsigned placings;  /* how often that has led to a try at placing its jumps */
    size_t node[2];
    size_t first_pump, pump_count;
    bool touched; /* by a change of the trial state */
    bool marked;  /* for plain steps */
    double dt;    /* of the step from which its rates are taken */
    double lost;  /* the share of its water that those rates lose to round-off in a second */
    struct end_face solved[2];
};

/* Which cells a step of this order couples, and the room for their equations. The graph's vertices
 * are the cells, and then the nodes. */
struct stencil {
    int order;
    struct graph graph;
    struct graph colours; /* the cells of each; no cell feels two of one colour */
    struct pattern pattern;
    size_t *slot; /* for each edge from v to w, that of row w and column v */
    struct block *derivatives, *matrix;
};

/* A pump that is switched at two levels. During the search it is held, running or not. */
struct switched {
    swj_canal *canal;
    struct structure *structure;
    bool running;
};

/* Canals that hang together, and the nodes at their ends. */
struct group {
    size_t *reach, *node;
    size_t reach_count, node_count;
};

struct steady {
    swj_network *network;
    struct heap heap;
    size_t cell_count, node_count, pump_count;
    struct cell *cell;
    struct node *node;
    struct reach *reach;
    struct switched *pump;
    struct stencil stencil[2]; /* by order; the second is made on demand */
    struct group group;
    struct pair *side;
    size_t *chosen; /* room for a list of cells */
    double depth;   /* typical of the network */
    double dt;      /* if not 0, the step that all canals take */
    bool holds_dt;  /* whatever the order and the state */
    double lag;     /* the time in which its slowest level follows the flow */
    size_t fault;   /* the cell that is furthest from rest */
};

INLINE double length_of_cell(const struct cell *cell) { return cell_length(cell->canal, cell->i); }
INLINE double *depth_in(const struct cell *cell) { return &cell->canal->state.h[cell->i]; }
INLINE double *velocity_in(const struct cell *cell) { return &cell->canal->state.u[cell->i]; }

/* The depth before the solve. */
INLINE double given_depth(const struct cell *cell) {
    return cell->canal->work.snapshot->canal.h[cell->i];
}

INLINE double film_depth(const struct steady *s, const struct cell *cell) {
    return dmax(DRY_SHARE * s->depth, 2 * dry_depth_in(cell->canal, cell->i));
}

INLINE bool is_wet(const struct steady *s, const struct cell *cell) {
    return *depth_in(cell) > film_depth(s, cell);
}

INLINE void anchor_at_trial(struct steady *s) {
    for (struct cell *cell = s->cell; cell < s->cell + s->cell_count; cell++) {
        double area = area_at(&cell->shape, *depth_in(cell));
        cell->anchor = (struct pair){area, area * *velocity_in(cell)};
    }
}

INLINE size_t end_cell_of(const struct steady *s, swj_port port) {
    return s->reach[port.canal->index].first + cell_from(port.canal, port.end, 0);
}

/* explicit.c */
swj_status swj_solve_explicit(swj_network *network);

/* stencil.c. Both return false if memory runs out. */
bool swj_steady_lay_out(struct steady *s);
bool swj_stencil_build(struct steady *s, int order);

/* guess.c. Replaces the water by a first guess, and anchors the cells. */
swj_status swj_steady_guess(struct steady *s);

/* supercritical.c. Adds jets, supercritical flow and jumps to the first guess, which holds fast
 * water near its critical depth. */
void swj_steady_add_supercritical(const struct steady *s, swj_canal *canal);
/* Moves the jumps of a canal to where the momentum of both sides balances. Returns false,
 * and changes nothing, unless water runs through all its cells and jumps. */
bool swj_steady_place_jumps(const struct steady *s, swj_canal *canal);

/* rates.c. Solves the listed nodes for the trial state; without a list, those that are touched. */
void swj_steady_solve_nodes(const struct steady *s, const size_t *list, size_t count);
/* Renews the rates around the cells that have moved. At first order each canal takes a step of its
 * own length. */
swj_status swj_steady_rates(struct steady *s, const struct stencil *stencil);
/* Sets dt to the step that the network would take, or to 0 if nothing limits that. */
swj_status swj_steady_share_step(struct steady *s);
/* Renews the outdated derivatives of those rates, by depth and discharge. They are negated. */
swj_status swj_steady_derivatives(struct steady *s, const struct stencil *stencil);
/* The parts of a plain step of the group. The last writes the next state beside the trial one. */
double swj_group_stable_step(const struct steady *s);
swj_status swj_group_sweep(const struct steady *s, double dt);

/* group.c. Makes the group of the marked canals that hang together with this one, nearest first,
 * and takes their marks off. */
void swj_group_gather(struct steady *s, size_t first);
double swj_group_affordable_steps(const struct steady *s);
/* Takes plain steps at the network's present order, until one would leave the range of states. */
void swj_group_run(struct steady *s, size_t steps);

/* settle.c. Searches from the trial state, with plain steps between the attempts. */
bool swj_steady_settle(struct steady *s, int order, int attempts);
/* Takes the typical depth from the trial state, unless that is dry. */
void swj_steady_find_depth_scale(struct steady *s);
/* The largest relative change that a plain step would make. */
double swj_steady_residual(struct steady *s, int order);

/* stability.c. Fails if a disturbance of the steady trial state keeps growing. It has then stepped
 * on from that state, and left the anchors at it. */
swj_status swj_steady_check_stable(struct steady *s, int order);

#endif
