/* The structures that stand at the ends of a canal: their set-up, state and workspace. */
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

struct structure {
    swj_structure given; /* its setting is in the series */
    swj_end end;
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
        if (s->end == (at))
/* NOLINTEND(bugprone-macro-parentheses) */

/* A structure as it is set over a time, with its crest counted from the bed of its end. A HIGHEST
 * or LOWEST trial gets the setting that passes most water. A stopped pump has the setting 0. */
swj_structure swj_structure_as_set(const swj_canal *canal, const struct structure *s,
                                   struct time_span when);
/* A pump that drains watches the side that it draws on, and one that fills the other. */
bool swj_pump_watches_node(const struct structure *pump, struct time_span when);
/* How far the watched level has yet to move before a pump that runs, or stands, is switched. It is
 * the present level, or with `next` that in the canals' workspace at the end of the time. */
double swj_pump_margin(const swj_canal *canal, const struct structure *pump, struct time_span when,
                       bool running, bool next);
/* True for any structure that has no start and stop levels. */
bool swj_pump_runs(const swj_canal *canal, const struct structure *pump, struct time_span when);

#endif
