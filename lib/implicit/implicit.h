/* The implicit scheme, as the public calls use it. */
#ifndef SWJ_IMPLICIT_IMPLICIT_H
#define SWJ_IMPLICIT_IMPLICIT_H

#include "implicit/graph.h"

/* In the network's unit of length. */
double swj_network_tolerance(const swj_network *network);

/* step.c. Checks the set-up, and brings the network's mesh up to date. */
swj_status swj_implicit_prepare(swj_network *network);
/* The end of the step that would be tried, on the way to a time. With `evenly`, the rest of that
 * way is cut into equal steps, so that the last is no sliver. */
double swj_implicit_step_end(const swj_network *network, double limit, bool evenly);
/* No step is longer. */
double swj_implicit_longest_step(const swj_network *network);
swj_status swj_implicit_step(swj_network *network, double limit, bool evenly);
/* Fails if the mixing model has stood in for that of a junction. */
swj_status swj_refuse_fallback(const struct mesh *m);

/* commit.c. The face that the scheme has left at an end, with its velocity away from the node. */
struct face swj_kept_face(const swj_canal *canal, swj_end end);
/* Gives the faces that the scheme has left at a junction, in the order of its ports.
 * Returns false if it has left none. */
bool swj_kept_faces(const struct junction *junction, struct junction_solution *s);

/* events.c. Where a step up to this time must end, so as to pass over no pulse of a series. */
double swj_series_allow(const struct mesh *m, double end_time);
/* Puts the depths that pumps and side structures see into the canals' workspace, for
 * swj_pump_margin. */
void swj_show_end_cells(const struct mesh *m);
/* The share of the solved step after which a pump is to be switched, or 1. */
double swj_pumps_allow(struct mesh *m);

#endif
