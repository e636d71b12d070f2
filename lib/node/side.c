/* The pieces of a side structure, and what they pass. */
#include "node/side.h"

static swj_status check_stretch(const swj_canal *canal, double from, double to, const char *name) {
    const struct range along = {0, canal->length * (1 + ROUND_OFF)};
    REQUIRE_WITHIN(from, along, "%sfrom", name);
    REQUIRE_WITHIN(to, along, "%sto", name);
    return SWJ_OK;
}

/* The cell in which a stretch goes on after a share of its length, and the share at which it leaves
 * that cell. */
static size_t cell_on_stretch(const swj_canal *canal, double from, double to, double share,
                              double *leaves) {
    size_t cell = cell_holding(canal, from + (share + SOLVER_NOISE) * (to - from));
    bool is_last = cell == cell_from(canal, to > from ? SWJ_DOWNSTREAM : SWJ_UPSTREAM, 0);
    if (is_last || fabs(to - from) < NEGLIGIBLE) return cell;
    double next = (face_position(canal, cell + (to > from)) - from) / (to - from);
    if (next > share && next < 1 - SOLVER_NOISE) *leaves = dmin(*leaves, next);
    return cell;
}

/* Without room for the pieces, it only counts them. */
static size_t cut_pieces(const swj_canal *canal, const swj_side *given, struct bank_piece *room) {
    size_t count = 0;
    for (struct bank_piece p = {.to = 0}; p.to < 1; count++) {
        p.from = p.to, p.to = 1;
        p.cell[0] = cell_on_stretch(canal, given->from, given->to, p.from, &p.to);
        if (given->into)
            p.cell[1] =
                cell_on_stretch(given->into, given->into_from, given->into_to, p.from, &p.to);
        if (room) room[count] = p;
    }
    return count;
}

swj_status swj_new_side(const swj_canal *canal, const swj_side *given, struct bank_site **out) {
    const swj_canal *into = given->into;
    TRY(check_stretch(canal, given->from, given->to, ""));
    REQUIRE(given->from <= given->to, "from = %g lies behind to = %g", given->from, given->to);
    REQUIRE(!into || into->conditions == canal->conditions,
            "into: canal %zu belongs to another network", into->index);
    if (into) TRY(check_stretch(into, given->into_from, given->into_to, "into_"));
    size_t pieces = cut_pieces(canal, given, NULL);
    struct bank_site *side = calloc(1, sizeof *side + pieces * sizeof *side->piece);
    if (!side) return FAIL(SWJ_ERR_MEMORY, "no memory for a structure along %zu cells", pieces);
    side->given = into ? *given : (swj_side){given->from, given->to, NULL, 0, 0};
    side->pieces = cut_pieces(canal, given, side->piece);
    for (const struct bank_piece *p = side->piece; into == canal && p < side->piece + pieces; p++) {
        size_t cell = p->cell[0];
        if (cell == p->cell[1])
            return free(side),
                   FAIL(SWJ_ERR_ARGUMENT, "it leads from cell %zu into that same cell", cell);
    }
    *out = side;
    return SWJ_OK;
}

/* The levels on both sides of a piece, over the structure's crest. */
static void piece_heads(const swj_canal *canal, const struct bank_site *side,
                        const struct bank_piece *piece, double crest, const double *depth,
                        double *head) {
    for (size_t k = 0; k < 2; k++) {
        const swj_canal *on = k ? side->given.into : canal;
        head[k] = on ? (on->bed[piece->cell[k]] - crest) + (depth[k] + piece->offset[k]) : -VAST;
    }
}

/* Over a bed that lies above the crest, the flow tapers off as the cell runs dry. */
double swj_piece_discharge(const swj_canal *canal, const struct bank_site *side,
                           const struct bank_piece *piece, const struct control *set,
                           const double *depth) {
    struct control part = *set;
    double head[2];
    part.from = piece->from, part.to = piece->to;
    piece_heads(canal, side, piece, set->elevation, depth, head);
    double discharge = swj_structure_discharge(&part, canal->conditions->g, head[0], head[1]).value;
    size_t giver = discharge < 0;
    double buried = dmin(head[giver] - depth[giver], TAPER);
    if (depth[giver] <= 0) return 0;
    return depth[giver] < buried ? discharge * depth[giver] / buried : discharge;
}

void swj_piece_depths(const swj_canal *canal, const struct bank_site *side,
                      const struct bank_piece *piece, bool next, double *depth) {
    for (size_t k = 0; k < 2; k++) {
        const swj_canal *on = k ? side->given.into : canal;
        depth[k] = on ? (next ? on->work.next_h : on->state.h)[piece->cell[k]] : 0;
    }
}

double swj_side_level(const swj_canal *canal, const struct bank_site *side, bool opposite,
                      bool next) {
    double level = 0, depth[2], head[2];
    for (const struct bank_piece *p = side->piece; p < side->piece + side->pieces; p++) {
        swj_piece_depths(canal, side, p, next, depth);
        piece_heads(canal, side, p, 0, depth, head);
        level += (p->to - p->from) * head[opposite];
    }
    return level;
}

/* The regime is that of the piece which passes most. */
struct passage swj_side_passage(const swj_canal *canal, const struct structure *s,
                                struct time_span when, bool next) {
    struct control set = swj_structure_as_set(canal, s, when), part = set;
    struct passage passage = {0, SWJ_NO_FLOW, swj_pump_runs(canal, s, when)};
    double most = 0, depth[2], head[2];
    EACH_PIECE(p, s) {
        swj_piece_depths(canal, s->side, p, next, depth);
        double discharge = swj_piece_discharge(canal, s->side, p, &set, depth);
        passage.discharge += discharge;
        if (fabs(discharge) <= most) continue;
        most = fabs(discharge), part.from = p->from, part.to = p->to;
        piece_heads(canal, s->side, p, s->given.crest, depth, head);
        passage.flow = swj_regime_of(&part, canal->conditions->g, head[0], head[1], discharge);
    }
    return passage;
}
