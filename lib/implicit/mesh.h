/* The implicit scheme's view of a network. docs/implicit.md has its equations, I1 to I7.
 *
 * Each canal is a row of points: its upstream end, its cells, and its downstream end. Points have
 * depths, and the faces between them have discharges. Face p lies between points p and p + 1. All
 * canals stand one after another in the same arrays, so the face between two of them is idle. Ends
 * and nodes hold no water, and their depths can be negative, under a drop or a dry bed.
 *
 * The mesh is workspace. Its set-up and its water are read from the canals, and a step that
 * succeeds writes its water back. Its nodes are in graph.h, which the kernels cannot include. */
#ifndef SWJ_IMPLICIT_MESH_H
#define SWJ_IMPLICIT_MESH_H

#include "base/series.h"
#include "section/shape.h"
#include "time/sparse.h"

/* The kernels take points in blocks of this many, which every vector width divides. */
enum { MESH_BLOCK = 64, MESH_MARGIN = 8 };

/* The largest values in one block of points, or in all. */
struct findings {
    double error;      /* of an iteration or a step, over what is allowed */
    double correction; /* that an iteration has made, as a height */
    double moved;      /* that height since the step began */
    double overdrawn;  /* area that a cell lacks */
    double deepest;
};

/* The last iterations, newest first; see anderson.c. */
struct history {
    double *iterate, *result[3], *correction[3];
    int count; /* of corrections */
};

/* What a network needs of a mesh. */
struct mesh_size {
    size_t canals, cells, pieces;
    bool has_rules;
};

struct mesh {
    /* Memory */
    void *room;
    size_t room_size;
    struct heap heap;

    /* The layout, for so many canals and junctions */
    swj_network *network;
    size_t reach_count, junction_count, node_count, piece_count, run_count, points, blocks, stride;
    struct mesh_reach *reach;
    struct mesh_run *run;
    struct mesh_piece *piece;
    struct mesh_node *node;
    struct mesh_port *port;
    struct mesh_boundary *boundary;
    double *turns;
    struct mesh_node **sorted; /* so that junctions of one kind follow each other */
    size_t *reach_of;          /* each point */
    size_t *vertex_point;      /* of the vertices that follow the nodes; see struct mesh_run */
    struct pattern pattern;    /* of the vertices */
    double *matrix, *side;
    struct findings *found; /* in each block */

    /* The set-up of points */
    double *length, *per_length; /* 0 for an end */
    double *skew;                /* see cell_skew */
    double *manning;             /* 1 under Manning's law */
    double *descent[2];          /* the bed's fall since its last crest, for flow from that end */
    double *rows;                /* ROW_TERMS arrays, a stride apart; see section/shape.h */
    double *widest;              /* the top width that fast water in that row could rise to */
    /* and of faces */
    double *fall;       /* of the bed along the axis */
    double *span;       /* the distance between its points; 0 for an idle face */
    double *resistance; /* friction takes this times (Q / K)^2 of the head */
    double g, shortest; /* the length of the shortest cell */
    bool has_lateral, has_structures;

    /* Under the rules of rivers, the water that flows has another shape than what is stored; see
     * flow_table. Without any, these four are `rows`, `area`, `top` and `base_area`. */
    bool has_rules;
    double *flow_rows, *flow_area, *flow_top, *flow_base;
    /* With rules, of each face: see swj_subreach. An overbank is longer by this share. */
    double *contraction, *expansion, *longer[2];
    double *channel_resistance; /* `resistance`, if no water took the overbanks */

    /* The step under way */
    double dt, end_time, tolerance;
    double deepest; /* the depth of the deepest cell */
    double *start_depth, *start_q, *depth_rate, *q_rate, *predicted_q;
    double *velocity;        /* of the cells, at its start */
    double *viscosity;       /* a cell adds this to its head for each unit of area that it gains */
    double *haste;           /* its squared Froude number at the start, with the widest top */
    double *passed, *gained; /* the means of discharges and of lateral inflows */

    /* Its stage: a backward Euler step of length tau, from the base */
    struct time_span when;
    double tau;
    bool is_steady;    /* the steady solver takes the step */
    bool holds_pieces; /* at their iterate, whatever the levels */
    /* Still water has no friction, so a first correction would send any flow round a loop of it.
     * The steady solver's linear equations take a face to resist as at this Froude number at least.
     */
    double least_froude;
    double *base_area, *base_q, *lateral;
    double *side_inflow; /* with side structures: as `lateral`, by the iterate of their pieces */

    /* The iterate, and what follows from its depths; see struct water */
    double *depth, *q;
    double *area, *top, *top_slope, *width, *per_area, *per_k, *growth, *impedance, *calm;

    /* Its linear equations: Q = flow + by_left change[p] - by_right change[p + 1] */
    double *flow, *change, *by_left, *by_right; /* the last two lie a stride apart */
    double *from_first, *from_next;             /* what elimination leaves of a cell's equation */
    double *next_area, *error;
    struct history history;
};

/* mesh.c. Gives the mesh room for a network of this size. Only a network with very many loops needs
 * more, which its layout then allocates. */
swj_status swj_mesh_reserve(struct mesh **mesh, struct mesh_size size);
struct mesh_size swj_mesh_size_of(const swj_network *network);
void swj_mesh_free(struct mesh *m);
/* Unless it is laid out for the network as that is. */
swj_status swj_mesh_lay_out(struct mesh *m, swj_network *network);

/* read.c */
void swj_mesh_read_set_up(struct mesh *m);
void swj_mesh_read_water(struct mesh *m);
/* Reads the series for mesh->when. */
void swj_mesh_read_lateral(const struct mesh *m);

/* shapes.c. The shapes of a point's stored water, and of the water that flows. */
void swj_stored_shape(const struct mesh *m, size_t p, struct shape *shape);
void swj_mesh_shape(const struct mesh *m, size_t p, struct shape *shape);
/* Gives a point the row of a depth. With an area, the depth is a guess, and that of the area is
 * taken and returned. */
double swj_mesh_move_row(const struct mesh *m, size_t p, double h, const double *area);
void swj_mesh_move_flow_row(const struct mesh *m, size_t p, double h);
/* Gives a face the resistance that goes with these shares of the overbanks at its two points. */
void swj_share_resistance(const struct mesh *m, size_t face, struct overbanks left,
                          struct overbanks right);
/* The same for all faces, at the iterate. */
void swj_weigh_overbanks(struct mesh *m);

/* kernels.c. Runs one pass over all points, on the caller's threads. */
enum mesh_pass {
    START_STEP, /* makes the present water the base, and predicts the first stage */
    FIND_VISCOSITY,
    EXTRAPOLATE,    /* finds the base of the last stage */
    PREDICT_LAST,   /* and predicts it */
    FINISH_STEP,    /* estimates the error */
    WET_POINTS,     /* from depths to areas and conveyances */
    BALANCE_FACES,  /* linearises each face's equation */
    CORRECT_FLOWS,  /* takes the changes of level into the discharges */
    CORRECT_DEPTHS, /* and those into the volumes and the depths */
    CELL_VELOCITIES
};
struct findings swj_mesh_pass(struct mesh *m, enum mesh_pass pass);
/* The point with the largest error in the last pass. */
size_t swj_mesh_worst_point(const struct mesh *m);
typedef void mesh_task(struct mesh *m, size_t first, size_t last);
/* Shares a task over so many items among the caller's threads. */
void swj_mesh_share(struct mesh *m, mesh_task *task, size_t count, size_t grain);

/* linear.c. Linearises all equations around the iterate, and solves them for mesh->change. */
void swj_mesh_solve_linear(struct mesh *m);

/* balance.c. Makes the discharges of each node add up to its gain. */
void swj_balance_nodes(const struct mesh *m, double *q);
/* Trims the discharges that have left an area negative over this time. Returns false if it could
 * not. */
bool swj_cover_deficits(const struct mesh *m, double *area, double time);

/* pieces.c. The equations of side structures at the iterate. */
void swj_linearise_pieces(const struct mesh *m);
/* Takes the changes of level into those, and then a share of the way there into the iterate. */
void swj_correct_pieces(const struct mesh *m);
void swj_take_piece_flows(const struct mesh *m, double share);
/* Trims what the pieces take from a cell whose area is negative. Returns whether there was any. */
bool swj_trim_pieces(const struct mesh *m, double *area, size_t p, double time);

/* anderson.c. Replaces the result of an iteration by a better iterate. Unless it goes on from the
 * last call, that only notes the result. */
void swj_accelerate(struct mesh *m, bool goes_on);

/* newton.c. Moves the ends and the nodes, by no more than their depths. Returns whether all moves
 * were small. */
bool swj_correct_nodes(const struct mesh *m);
/* Solves the stage from the predicted iterate. */
bool swj_solve_stage(struct mesh *m, uint64_t *iterations);

/* commit.c. Adds a stage to the means of nodes and structures. */
void swj_note_stage(struct mesh *m, double weight);
/* Writes the water into the canals' workspace, and their staggered state. */
void swj_mesh_write_water(struct mesh *m, size_t first, size_t last);
void swj_mesh_commit(struct mesh *m);

#endif
