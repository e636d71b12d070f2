/* Side structures, which stand in a canal's bank. Each is cut into pieces that lie between one cell
 * of its canal and one of the canal opposite. What a piece passes is lateral flow to both. */
#ifndef SWJ_NODE_SIDE_H
#define SWJ_NODE_SIDE_H

#include "node/structures.h"

/* Index 0 is the structure's own canal, and 1 the one opposite. Discharges run from 0 to 1. */
struct bank_piece {
    size_t cell[2];
    double from, to;        /* shares of the structure's width */
    double discharge;       /* state: at the end of the last step */
    double pending, passed; /* in the step under way: at its end, and its mean */
    /* The explicit steady solver adds an offset to each depth, which is otherwise 0: how far its
     * own has lain over that of its first guess. */
    double offset[2], guessed[2];
};

struct bank_site {
    swj_side given;
    size_t pieces;
    struct bank_piece piece[];
};

/* Runs s over the structures in a canal's banks, and p over the pieces of one. */
#define EACH_SIDE(s, canal) EACH_STRUCTURE (s, canal, IN_BANK)
/* NOLINTBEGIN(bugprone-macro-parentheses): p is declared here */
#define EACH_PIECE(p, s)                                                                           \
    for (struct bank_piece *p = (s)->side->piece; p < (s)->side->piece + (s)->side->pieces; p++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Checks the place, and cuts it into pieces. */
swj_status swj_new_side(const swj_canal *canal, const swj_side *given, struct bank_site **out);
/* What a piece passes between cells of these depths, with the structure as it is set. */
double swj_piece_discharge(const swj_canal *canal, const struct bank_site *side,
                           const struct bank_piece *piece, const struct control *set,
                           const double *depth);
/* The depths on both sides of a piece. With `next`, those of the canals' workspace. */
void swj_piece_depths(const swj_canal *canal, const struct bank_site *side,
                      const struct bank_piece *piece, bool next, double *depth);
/* The mean level along one of its stretches, in either water. */
double swj_side_level(const swj_canal *canal, const struct bank_site *side, bool opposite,
                      bool next);
/* What its law passes in that water. */
struct passage swj_side_passage(const swj_canal *canal, const struct structure *s,
                                struct time_span when, bool next);

#endif
