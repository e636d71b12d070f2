/* The structures of a canal: their set-up, state and workspace. */
#ifndef SWJ_NODE_STRUCTURES_H
#define SWJ_NODE_STRUCTURES_H

#include "canal/canal.h"
#include "structure/law.h"

/* What a structure did in one step. */
struct passage {
    double discharge; /* along the canal's axis */
    swj_structure_flow flow;
    bool running;
};

struct structure_state {
    struct passage last;
    struct sum volume;
};

/* Where a side structure stands, in place of an end. */
#define IN_BANK 2

struct structure {
    swj_structure given;     /* its setting is in the series */
    unsigned end;            /* a swj_end, or IN_BANK */
    struct bank_site *side;  /* in a bank; see side.h */
    struct broken_line line; /* its crest line or its pump curve, if the count is not 0 */
    struct barrel *barrel;   /* of a culvert or a bridge */
    struct series setting;
    double start_level, stop_level; /* of a pump; equal if it has none */

    struct structure_state state;

    struct passage pending; /* in the step under way */
    double passed;          /* its mean discharge in an implicit step under way */
    /* While the steady solver searches, a pump delivers this share, whatever the levels. A
     * throttled one delivers what brings the water to its stop level. */
    bool held, throttled;
    double held_share;
    int stops; /* how often the search has stopped it */
};

/* Runs s over the structures at one end. */
/* NOLINTBEGIN(bugprone-macro-parentheses): s is declared here */
#define EACH_STRUCTURE(s, canal, at)                                                               \
    for (struct structure *s = (canal)->structures;                                                \
         s && s < (canal)->structures + (canal)->structure_count; s++)                             \
        if (s->end == (unsigned)(at))
/* NOLINTEND(bugprone-macro-parentheses) */

/* The elevation from which a structure's heads count: the bed of its end, or in a bank its crest.
 */
INLINE double structure_datum(const swj_canal *canal, const struct structure *s) {
    return s->end == IN_BANK ? s->given.crest : canal->end[s->end].bed;
}

void swj_free_structure(struct structure *s);
/* A structure as it is set over a time, between still waters. A HIGHEST or LOWEST trial gets the
 * setting that passes most water. A stopped pump has the setting 0. */
struct control swj_structure_as_set(const swj_canal *canal, const struct structure *s,
                                    struct time_span when);
/* How a discharge passes that the law has given between these heads. */
swj_structure_flow swj_regime_of(const struct control *set, double g, double first, double second,
                                 double discharge);
/* For the steady solver. Gives a throttled pump the share of its setting that the height of the
 * watched level over its stop level asks for. */
void swj_throttle_pump(struct structure *pump, double over_stop);
/* A pump that drains watches the side that it draws on, and one that fills the other. In a bank,
 * the node stands for what lies opposite. */
bool swj_pump_watches_node(const struct structure *pump, struct time_span when);
/* How far the watched level has yet to move before a pump that runs, or stands, is switched. It is
 * the present level, or with `next` that in the canals' workspace at the end of the time. */
double swj_pump_margin(const swj_canal *canal, const struct structure *pump, struct time_span when,
                       bool running, bool next);
/* True for any structure that has no start and stop levels. */
bool swj_pump_runs(const swj_canal *canal, const struct structure *pump, struct time_span when);

#endif
