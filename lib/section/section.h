/* A section as a table of rows against depth. It is one block of memory without pointers, so a copy
 * of its bytes is the same section, and equal input gives equal bytes. */
#ifndef SWJ_SECTION_SECTION_H
#define SWJ_SECTION_SECTION_H

#include "base/error.h"

/* The power of the hydraulic radius in a friction law: 2/3 for Manning, 1/2 for the others. */
enum radius_power { TWO_THIRDS, ONE_HALF };

/* The shape from this depth up to the next row's; the last row has no end.
 *
 * The effective perimeter is the P with which A (A / P)^power is the conveyance that friction uses
 * (X1). It is a cubic in the height over the row's depth. For one zone of roughness 1 whose
 * conveyance does not fall, it is the wetted perimeter. */
struct section_row {
    double depth, area, moment; /* the first moment of the area about the surface */
    double top, top_slope;      /* the top width just above the depth, and its derivative */
    double perimeter[2][4];     /* by radius_power, then by rising power of the height */
    double critical_factor;     /* the largest A^3 / T at or under this depth */
    double invariant;           /* the integral of sqrt(T / A) over the depth */
};

struct swj_section {
    uint64_t hash; /* of the rest, for the section pool */
    size_t size;   /* of the block, in bytes */
    size_t rows, points, zones, strips, blocks;
    size_t flow; /* the offset of its flow table, in bytes; 0 if it has no rules */
    double bed;
    double trapezoid[3]; /* as given, if there are no points */
    double banks[2];     /* as given */
    double box;          /* the width if the shape is a rectangle, however it was entered; or 0 */
    double rectangle;    /* the same, but 0 unless it is also plain */
    bool plain;          /* one row, whose perimeter is the wetted one */
    bool composite;      /* as given */
    bool is_flow_table;
    struct section_row
        row[]; /* then the survey as given, its strips, its blocks and its flow table */
};

/* Under the rules of a river, water is stored in one area and has the velocity head of another, A /
 * sqrt(alpha) of the part that conveys (X4). The flow table is a section with that second area and
 * the same conveyance. Its top width can shrink, but does not jump down. */
INLINE const swj_section *flow_table(const swj_section *section) {
    return (const void *)((const char *)section + section->flow);
}

/* The shares of the discharge on the left and the right overbank. */
struct overbanks {
    double left, right;
};

/* Of a flow table, at the foot of each row. They are linear between. */
INLINE const struct overbanks *row_overbanks(const swj_section *flow) {
    return (const void *)(flow->row + flow->rows);
}

/* The survey as given: stations, elevations, and each zone's station and roughness. */
INLINE const double *section_survey(const swj_section *section) {
    return (const double *)(const void *)(section->row + section->rows);
}

/* The row that holds a depth. */
INLINE size_t section_row_of(const swj_section *section, double depth) {
    size_t low = 0, high = section->rows;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(section->row[middle].depth <= depth ? &low : &high) = middle;
    }
    return low;
}

/* The water at a depth that lies in this row. */
struct row_water {
    double area, top, moment;
};

INLINE struct row_water row_water_at(const struct section_row *row, double depth) {
    double y = depth - row->depth, spread = row->top_slope * y;
    return (struct row_water){row->area + y * (row->top + 0.5 * spread), row->top + spread,
                              row->moment + y * (row->area + y * (0.5 * row->top + spread / 6))};
}

INLINE struct row_water section_water_at(const swj_section *section, double depth) {
    return row_water_at(section->row + section_row_of(section, depth), depth);
}

/* create.c. The section whose widths are these values, which have a name, times a factor. */
swj_status swj_section_of_table(const double *level, const double *value, size_t count,
                                const char *name, double to_width, swj_section **out);

/* The integral of sqrt(T / A) between two depths of one row, low <= high, to 1e-11 of itself. */
double swj_row_invariant(const struct section_row *row, double low, double high);

#endif
