/* Where two like canals are joined in line, the scheme runs through their junction as through any
 * face. That is a seam. As the canals grow unlike, the junction's answer takes over by degrees, so
 * that a small change of a model makes a small change of its flow. */
#ifndef SWJ_CANAL_SEAM_H
#define SWJ_CANAL_SEAM_H

#include "canal/sweep.h"

/* Canals in line that differ by this share, or bend by so many radians, meet at a junction alone.
 */
#define UNLIKE 0.125

/* likeness.c. Finds whether an end and its partner's are flush, and whether they make a seam. */
void swj_seam_link(swj_canal *canal, swj_end end);

/* seam.c. The blended flux of an end for a step, once its junction has been solved. */
struct end_flux swj_seam_blend(const swj_canal *canal, swj_end end, struct time_span when,
                               double dt);
/* The junction's share of a seam's flux, where it gives these discharges into the two canals. */
double swj_junction_share(const struct canal_end *end, double own, double partners);
/* The present discharge through a seam into its canal, likewise. */
double swj_seam_inflow(const swj_canal *canal, swj_end end, double own, double partners);
/* That through the face before a cell which is not the first, with this water on the two ends. */
double swj_inner_discharge(const swj_canal *canal, size_t face, const struct end_face *ends);

#endif
