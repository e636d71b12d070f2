/* The explicit time step. docs/code.md follows one from start to end.
 *
 * A macro step takes all canals from one time to the next. Within it, a canal of time level k takes
 * steps of 2^-k of its length, and chooses its level anew before each. A node is solved at each
 * step of its fastest canal. The slower ones wait, and are then swept with the mean of its faces.
 * That is local time stepping, as by Osher and Sanders. Without it, all canals have level 0, and
 * the macro step is one common step. */
#ifndef SWJ_TIME_STEP_H
#define SWJ_TIME_STEP_H

#include "node/node.h"
#include "node/side.h"

/* In the measure of work by which threads share a sweep, a canal counts as so many more cells. */
enum { CANAL_WORK = 4 };

/* What limits the next step. */
struct limits {
    double rate; /* the largest wave speed per cell length */
    swj_canal *canal;
    size_t cell;       /* or INNER_CELL, which is found on demand */
    double next_point; /* of any time series */
    bool deferred;     /* some node waits for the length of the step */
};
#define INNER_CELL SIZE_MAX

/* What one thread's share of a phase has found. */
enum { MAX_SHARES = 256 };
struct share {
    swj_status status;
    struct limits limits;
};

/* The parts of a canal that limit its step are its two ends, and then its cells. */
enum { CELLS_PART = 2, CANAL_PARTS };

/* A canal's workspace under local steps. Nothing in it outlasts a macro step. */
struct local_canal {
    /* As in struct limits. A junction's next point is at the end that leads. */
    double rate[CANAL_PARTS], next_point[CANAL_PARTS];
    double start; /* of its step under way */
    int level;
    bool drives[2];          /* its node is solved at this canal's steps */
    bool summed[2];          /* that node has been solved more than once in this step */
    size_t offset;           /* in the work of its level */
    struct end_face sums[2]; /* of those faces over time; h u stands for u */
};

/* The state of the implicit scheme's control of its steps. */
struct step_control {
    double next_dt;     /* that the error of the last step allows; 0 before the first */
    size_t canal, cell; /* that had the largest error; the canal is SIZE_MAX if none had any */
    uint64_t iterations, rejections;
};

struct swj_network {
    /* Set-up */
    struct conditions conditions;
    double cfl;
    double tolerance; /* of an implicit step; 0 for the default */
    bool strict, tracks_peaks;
    swj_canal **canals;
    struct junction **junctions;
    size_t canal_count, junction_count;
    size_t pieces;      /* of all side structures */
    bool has_had_rules; /* so the mesh has room for them */
    size_t work;        /* cells, and CANAL_WORK for each canal */
    swj_progress *progress;
    swj_parallel_for *parallel_for;
    void *progress_context, *parallel_context;

    /* State, with conditions.time */
    uint64_t steps;
    struct step_control control;
    struct sum past_inflow, past_outflow; /* through boundaries that have since been joined */

    /* Workspace */
    struct limits limits;      /* see conditions.limits_valid */
    struct local_canal *local; /* by the canals' numbers, if local steps are on */
    swj_canal **order;         /* room for two lists of all canals, likewise */
    size_t local_room;
    struct mesh *mesh; /* under the implicit scheme */
    struct share share[MAX_SHARES];
};

/* Canals that take one time step together. */
struct step {
    swj_network *network;
    swj_canal **canals;
    size_t count;
    struct local_canal *local; /* NULL in a common step */
    double time, end_time;
    void *job; /* what else the phases need; only the implicit scheme has one */
};

/* A tick is a step of the finest level. */
enum { FINEST_LEVEL = 20, MACRO_TICKS = 1 << FINEST_LEVEL };

struct macro_step {
    /* Finer levels come first, so the canals whose steps end at any one tick lead the list. */
    struct step all;
    double span; /* from its time to its end_time, to a rounding */
    uint32_t tick;
    int finest, finest_allowed;
    size_t from_level[FINEST_LEVEL + 2]; /* the number of canals of a level or a finer one */
};

INLINE size_t network_cells(const swj_network *network) {
    return network->work - CANAL_WORK * network->canal_count;
}

INLINE uint32_t ticks_of(int level) { return (uint32_t)MACRO_TICKS >> level; }

/* Whether a step solves and commits the node at this end. Each node has one such end. */
INLINE bool drives(const struct step *step, const swj_canal *canal, swj_end end) {
    return step->local ? step->local[canal->index].drives[end] : canal->end[end].leads;
}

/* A tie goes to the first canal, and there to INNER_CELL, in whatever order they come. Adding 1
 * wraps INNER_CELL to 0. */
INLINE void limit_by(struct limits *limits, double rate, swj_canal *canal, size_t cell) {
    if (USUALLY(rate < limits->rate) || rate == 0) return;
    if (rate > limits->rate || canal->index < limits->canal->index ||
        (canal == limits->canal && cell + 1 < limits->cell + 1))
        limits->rate = rate, limits->canal = canal, limits->cell = cell;
}

/* S12 */
INLINE double courant_step(const swj_network *network) {
    return network->limits.rate > TINY ? network->cfl / network->limits.rate : INFINITY;
}

/* The clock must resolve a step to 256 roundings, or rounding would break its limit. */
INLINE bool clock_resolves(double time, double dt) { return dt >= 256 * DBL_EPSILON * fabs(time); }

/* macro_step.c. Fills network->limits for a common step, unless they are still valid. */
swj_status swj_find_limits(swj_network *network);
/* Plans a macro step that ends by end_time, with local steps or without. */
swj_status swj_plan_macro_step(swj_network *network, double end_time, bool local,
                               struct macro_step *m);
/* Takes it, or as much of it as the plan holds for. After a failure, the state is as it was. */
swj_status swj_take_macro_step(struct macro_step *m);

/* phases.c. Solves the nodes for the present state, and finds what limits the step. A node whose
 * series ramps only gets a bound on its speed. */
swj_status swj_courant_pass(const struct step *step, struct limits *limits);
/* Adds what the series will bring before step->end_time, for local steps. */
void swj_look_ahead(const struct step *step, struct limits *limits);
/* Solves the nodes that have waited, sweeps the cells, and commits the step. */
swj_status swj_take_step(const struct step *step);

/* sides.c. Bounds the step by what side structures pour into cells, and by their series. */
void swj_limit_by_sides(const swj_network *network, struct limits *limits);
/* After the sweep, finds what they really pass, and corrects the next water by that. */
swj_status swj_exchange_at_sides(const struct step *step);
/* Before the canals are committed, under both schemes, adds a step to the pieces and the budgets.
 */
void swj_commit_sides(const swj_network *network, struct time_span when);
/* Tells the canals what the pieces have last passed; or with `pending`, what they are about to. */
void swj_gather_sides(const swj_network *network, bool pending);

/* Runs s over all side structures, and canal over pointers to their canals. */
/* NOLINTBEGIN(bugprone-macro-parentheses): canal is declared here */
#define EACH_SIDE_OF(network, canal, s)                                                            \
    for (swj_canal **canal = (network)->canals;                                                    \
         (network)->pieces && canal < (network)->canals + (network)->canal_count; canal++)         \
    EACH_SIDE(s, *canal)
/* NOLINTEND(bugprone-macro-parentheses) */

/* time_levels.c. The length of a macro step, up to longest, after a Courant pass over all canals.
 */
double swj_best_span(const swj_network *network, double longest);
/* Gives the first canals of the list their levels, from the coarsest on, and sorts them. Returns
 * false, and leaves the order as it is, if the macro step must end first. */
bool swj_set_time_levels(struct macro_step *m, const struct step *step, int coarsest);

/* tasks.c. A phase does the items from first up to last, and may be run twice on them. */
typedef swj_status phase(const struct step *step, size_t first, size_t last, struct limits *limits);
/* Runs a phase over count items, in shares of at least grain, and merges what they find. */
swj_status swj_run_phase(const struct step *step, phase *run, size_t count, size_t grain,
                         struct limits *limits);

/* The least work that is worth handing to another thread: some tens of microseconds. */
enum { NODE_GRAIN = 64, COMMIT_GRAIN = 512, CELL_GRAIN = 4096 };

#endif
