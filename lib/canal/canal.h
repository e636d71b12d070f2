/* One canal: its cells, and what lies outside its two ends. It knows no nodes. They read the curve
 * that an end offers, and hand back a face; see ends.h.
 *
 * Its data is of three kinds. The set-up is constant during a step. The state is the water and the
 * budgets, and changes only when a step is committed. The workspace holds a step under way. */
#ifndef SWJ_CANAL_CANAL_H
#define SWJ_CANAL_CANAL_H

#include "base/series.h"
#include "base/sum.h"
#include "section/pool.h"
#include "section/shape.h"

/* The sweep takes a long canal in blocks of this many cells, which fit the first-level cache. */
enum { BLOCK_CELLS = 124 };

/* What the canals of one network share. */
struct conditions {
    double g, per_g, time;
    int order;
    swj_simd simd;
    /* The last Courant pass, or the implicit scheme's mesh, still holds. Every setter clears this.
     */
    bool limits_valid;
    bool local_steps, implicit; /* with either, no end is a seam */
    struct section_pool pool;
};

/* ---- Set-up ---- */

/* A node gives an end its face. Beyond any other end, the scheme runs on into ghost cells. */
enum outside {
    ZERO_GRADIENT, /* SWJ_OPEN: copies of the end cell */
    FAR_FIELD,     /* SWJ_NON_REFLECTING: the water that was there at the start */
    HALO,          /* SWJ_COUPLED: cells that the host supplies */
    SEAM,          /* the cells of a like canal in line; see seam.h */
    NODE
};

struct canal_end {
    double bed;
    struct junction *junction;
    unsigned char outside; /* an enum outside */
    bool has_structures;
    bool leads; /* its node is solved when a step comes to this end, and to no other */

    /* Of a seam, or of an end that could be one */
    unsigned char partner_end;
    bool flush;                 /* the partner continues this canal's bed */
    bool blended;               /* the junction is solved too, and has a share in the flux */
    bool has_inflow;            /* at the junction */
    swj_canal *partner;         /* joined in line, or nearly so, by SWJ_MIXING */
    float bend;                 /* in radians */
    float reshaping;            /* the share by which the shapes of the two end cells differ */
    float least_junction_share; /* of the flux; an inflow adds to it */

    /* Of a boundary */
    swj_boundary kind;
    struct series value; /* a rating curve has levels for times, and discharges for values */
    double inflow_depth;
    bool chosen; /* the kind was set, and is not just the default */
};

/* As in swj_subreach. */
struct subreach {
    double overbank_length[2], contraction, expansion;
};

INLINE bool is_plain_subreach(struct subreach reach) {
    return reach.overbank_length[0] + reach.overbank_length[1] + reach.contraction +
               reach.expansion ==
           0;
}

/* A section at a position along the canal. */
struct station {
    double position;
    const swj_section *section;
    /* The sum of swj_section_contrast over all earlier pairs of stations. */
    double change;
    struct subreach subreach; /* up to the next station */
};

/* A point of the bed line, and its height over the beds that the scheme has on both sides of it. */
struct missed_crest {
    double position, elevation, height;
};

/* ---- State ---- */

enum peak_kind { PEAK_LEVEL, PEAK_DEPTH, PEAK_SPEED, PEAK_DISCHARGE, PEAK_KINDS };

struct peak {
    double value, time;
};

struct end_state {
    double discharge; /* of the last step, along the axis */
    struct sum inflow, outflow;
};

struct canal_state {
    double *h, *u;
    struct peak *peaks; /* PEAK_KINDS for each cell, or NULL */
    double *staggered;  /* under the implicit scheme, or NULL; see staggered_of */
    double speed;       /* of the fastest cell */
    bool has_faces;     /* the staggered state belongs to the present water */
    bool stale;         /* that speed must be found anew */
    bool stepped;       /* the ends' discharges are those of a step */
    bool moved;         /* a step has moved the present water over the present bed */
    bool noted;         /* the peaks have seen the present water */
    struct end_state end[2];
    struct sum placed, lateral_inflow, lateral_outflow;
};

/* What side structures do to a canal that they lead into or out of; see node/side.h. */
struct side_flows {
    struct sum inflow, outflow; /* so far */
    double *owed;               /* of each cell: the volume that the sweep could not withdraw */
    double gained[];            /* by each cell in a second, at the structures' last discharges */
};

/* ---- Workspace ---- */

/* The face at an end, along the axis. A node gives the first five members. */
struct end_face {
    double h, u, discharge;
    double momentum; /* its flux, if exact */
    bool exact;      /* the end's curve is the exact wave curve */
    bool deferred;   /* the node has a series that ramps, and waits for the length of the step */
    double passed;   /* the discharge that the sweep let through */
};

struct canal_workspace {
    double *next_h, *next_u;
    struct end_face face[2];
    double *rows;              /* of a tabulated canal; see rows.h */
    struct snapshot *snapshot; /* room for a copy of the state, or NULL; see node/snapshot.h */
};

/* What the sweep found in one block. */
struct block_result {
    double speed;  /* of the fastest new cell */
    double gained; /* the volume that lateral inflow added */
};

/* What every step reads comes last, from `conditions` on, so that it lies next to the cells. */
struct swj_canal {
    size_t index;
    double length, width, coefficient; /* as given */
    struct missed_crest missed_crest;  /* for swj_network_check alone; no checkpoint holds it */
    /* HALO: two cells. FAR_FIELD: h[0] and v[0], on a bed of bed[0] + bed[1]. */
    swj_halo beyond[2];
    struct station *stations;
    size_t station_count;
    struct structure *structures;
    size_t structure_count;

    struct conditions *conditions;
    size_t cells;
    size_t offset;           /* of its first cell in the network's measure of work */
    double dx, per_dx;       /* of the shortest cell */
    double *centre;          /* of each cell, or NULL if all are equal */
    struct side_flows *side; /* or NULL */
    double *bed;
    double steepest; /* the largest difference between the beds of two neighbouring cells */
    double friction; /* n^2, 1 / C^2 or f / 8; see canal_drag */
    double bottom, top_slope, perimeter_slope; /* of its trapezoid, unless it is tabulated */
    swj_friction law;
    bool has_bed_profile; /* the beds of the ends were given */
    bool tabulated;       /* its shape is no single trapezoid */
    bool non_prismatic;
    bool has_rules; /* in a section or a subreach */
    struct series lateral;
    struct canal_end end[2];

    struct canal_state state;
    struct canal_workspace work;
    struct block_result block[]; /* then the arrays of the cells */
};

/* ---- The grid. A cell's centre is where its water is known. The faces between cells lie halfway
 * between those, so a centre need not be in the middle of its cell. ---- */

INLINE double cell_centre(const swj_canal *canal, size_t cell) {
    return canal->centre ? canal->centre[cell] : ((double)cell + 0.5) * canal->dx;
}
/* Face i lies before cell i. */
INLINE double face_position(const swj_canal *canal, size_t face) {
    if (face == 0 || face == canal->cells) return face ? canal->length : 0;
    return 0.5 * (cell_centre(canal, face - 1) + cell_centre(canal, face));
}
/* From a cell's centre to its face toward an end. */
INLINE double half_toward(const swj_canal *canal, size_t cell, swj_end end) {
    if (!canal->centre) return 0.5 * canal->dx;
    return fabs(face_position(canal, cell + (end == SWJ_DOWNSTREAM)) - canal->centre[cell]);
}
INLINE double cell_length(const swj_canal *canal, size_t cell) {
    return canal->centre ? face_position(canal, cell + 1) - face_position(canal, cell) : canal->dx;
}
/* By how much a cell's downstream half is the longer, over its length. */
INLINE double cell_skew(const swj_canal *canal, size_t cell) {
    return 2 * half_toward(canal, cell, SWJ_DOWNSTREAM) / cell_length(canal, cell) - 1;
}
INLINE double shortest_cell(const swj_canal *canal) { return canal->dx; }
INLINE double per_shortest_cell(const swj_canal *canal) { return canal->per_dx; }
/* The number of cells whose centres lie at or before a position. */
INLINE size_t centres_before(const swj_canal *canal, double position) {
    size_t low = 0, high = canal->cells;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (cell_centre(canal, middle) <= position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
/* The cell that holds a position, or the nearest one. */
INLINE size_t cell_holding(const swj_canal *canal, double position) {
    size_t next = min_size(centres_before(canal, position), canal->cells - 1);
    return next - (next > 0 && position < face_position(canal, next));
}

/* The i-th cell from an end. */
INLINE size_t cell_from(const swj_canal *canal, swj_end end, size_t i) {
    return end == SWJ_UPSTREAM ? i : canal->cells - 1 - i;
}
/* From the end cell's centre to its mirror image beyond the end. */
INLINE double end_spacing(const swj_canal *canal, swj_end end) {
    return 2 * half_toward(canal, cell_from(canal, end, 0), end);
}
INLINE double end_position(const swj_canal *canal, swj_end end) {
    return end == SWJ_UPSTREAM ? 0 : canal->length;
}
INLINE double dry_depth_in(const swj_canal *canal, size_t cell) {
    return DRY_DEPTH * cell_length(canal, cell);
}
INLINE size_t blocks_in(size_t cells) { return (cells + BLOCK_CELLS - 1) / BLOCK_CELLS; }
INLINE swj_end other_end(swj_end end) { return (swj_end)(SWJ_DOWNSTREAM - end); }
INLINE const char *end_name(swj_end end) { return end == SWJ_UPSTREAM ? "upstream" : "downstream"; }

/* What the implicit scheme keeps besides the depths. Rates are per second, and start its next step.
 */
struct staggered {
    double *discharge, *discharge_rate; /* of each face, of which there is one more than cells */
    double *depth_rate;                 /* of each cell */
    double *end_depth, *node_depth;     /* of each end, over its bed; they can be negative */
    double *mixed; /* of each end: 1 if SWJ_MIXING has stood in for its junction's model, or 0 */
};

INLINE size_t staggered_size(size_t cells) { return 3 * cells + 8; }
INLINE struct staggered staggered_of(const swj_canal *canal) {
    double *first = canal->state.staggered, *ends = first + 3 * canal->cells + 2;
    return (struct staggered){
        first, first + canal->cells + 1, ends - canal->cells, ends, ends + 2, ends + 4};
}

/* Such a canal's cells differ in their length or their inflow. It has no seams. */
INLINE bool is_irregular(const swj_canal *canal) { return canal->centre || canal->side; }

/* The lateral inflow of a cell for each unit of its length, where the canal's own has this rate. */
INLINE double cell_inflow_rate(const swj_canal *canal, size_t cell, double rate) {
    return canal->side ? rate + canal->side->gained[cell] / cell_length(canal, cell) : rate;
}

INLINE bool needs_node(const struct canal_end *e) { return e->outside == NODE || e->blended; }

/* g times the friction slope is this times (Q / K)^2, where K is the conveyance for n = 1. */
INLINE double canal_drag(const swj_canal *canal) {
    return canal->law == SWJ_DARCY_WEISBACH ? canal->friction
                                            : canal->conditions->g * canal->friction;
}
INLINE enum radius_power canal_power(const swj_canal *canal) {
    return canal->law <= SWJ_MANNING ? TWO_THIRDS : ONE_HALF;
}

INLINE swj_status canal_changed(swj_canal *canal) {
    canal->conditions->limits_valid = false;
    return SWJ_OK;
}

/* cells.c */
swj_status swj_canal_new(struct conditions *conditions, double length, double width, size_t cells,
                         swj_canal **out);
/* Gives a new canal unequal cells. It takes the array, also if it fails. */
swj_status swj_canal_take_centres(swj_canal *canal, double *centre);
void swj_canal_free(swj_canal *canal);
double swj_cell_area(const swj_canal *canal, size_t cell, double h);
double swj_canal_volume(const swj_canal *canal);
/* Replaces the water, and counts the difference as placed. v may be NULL. */
void swj_canal_place_water(swj_canal *canal, const double *h, const double *v);
/* Makes the swept water the present one, at end_time, and adds the step to the budgets. */
void swj_canal_commit(swj_canal *canal, double dt, double end_time);

/* stations.c */
size_t swj_station_before(const swj_canal *canal, double position);
/* The share of the next station in the blend at a position. */
double swj_station_share(const swj_canal *canal, size_t before, double position);
struct shape swj_shape_along(const swj_canal *canal, double position);
swj_status swj_stations_new(swj_canal *canal, const double *position,
                            const swj_section *const *sections, size_t count, struct station **out);
void swj_stations_free(swj_canal *canal, struct station *stations, size_t count);
bool swj_stations_have_rules(const struct station *stations, size_t count);
/* Gives the canal new stations, and frees its old ones. */
void swj_stations_adopt(swj_canal *canal, struct station *stations, size_t count);

/* rows.c. A tabulated canal keeps its shapes in places. Each block has two more on both sides, for
 * its ghosts, since threads share nothing. A shape comes with the row that its water was last in.
 */
INLINE size_t place_of(size_t cell) { return cell + 2 + 4 * (cell / BLOCK_CELLS); }
INLINE size_t place_beyond(const swj_canal *canal, swj_end end) {
    return end == SWJ_UPSTREAM ? place_of(0) - 1 : place_of(canal->cells - 1) + 1;
}
void swj_tabulated_shape(const swj_canal *canal, size_t place, struct shape *shape);

INLINE struct shape shape_at(const swj_canal *canal, double position) {
    if (canal->station_count) return swj_shape_along(canal, position);
    return shape_of_width(canal->width, canal_power(canal));
}
INLINE struct shape cell_shape(const swj_canal *canal, size_t cell) {
    struct shape shape;
    if (!canal->tabulated) return shape_at(canal, 0);
    return swj_tabulated_shape(canal, place_of(cell), &shape), shape;
}
INLINE struct shape end_shape(const swj_canal *canal, swj_end end) {
    struct shape shape;
    if (!canal->tabulated || canal->end[end].outside != NODE)
        return shape_at(canal, end_position(canal, end));
    return swj_tabulated_shape(canal, place_beyond(canal, end), &shape), shape;
}

/* bed.c. Finds what lies outside the ends, and their beds, for the canal and those in line with it.
 */
void swj_canal_relink(swj_canal *canal);
/* Renews all that follows from the bed, the sections and the friction. */
swj_status swj_channel_changed(swj_canal *canal);
/* The bed at an end, as the canal's own cells or bed line give it. */
double swj_own_end_bed(const swj_canal *canal, swj_end end);

/* speed.c. |u| + c of water in a cell, as far as it limits the step. */
double swj_wave_speed(const swj_canal *canal, size_t cell, double h, double u);
/* The same number that the sweep leaves in the state. The cell is the one soonest crossed. */
double swj_canal_fastest_cell(const swj_canal *canal, size_t *cell);
/* That speed, or the one at which a positive lateral inflow will run off. */
double swj_canal_lateral_speed(const swj_canal *canal, double rate);
/* The fastest cell's speed, or that which water placed at rest on a slope is about to gain. */
double swj_canal_starting_speed(const swj_canal *canal);

/* peaks.c */
void swj_peaks_forget(swj_canal *canal);
void swj_peaks_note(swj_canal *canal, double time);
/* The peak of a cell, with its present water counted. */
struct peak swj_peak_so_far(const swj_canal *canal, enum peak_kind kind, size_t cell);

#endif
