/* The phases of a step, in their order. */
#ifndef SWJ_PHASES_H
#define SWJ_PHASES_H

#include "network/network.h"

/* Solves every node for the present state, and so fills network->plan. */
swj_status swj_survey(swj_network *network);
/* Solves again the nodes whose answer depends on the step. */
swj_status swj_solve_nodes(swj_network *network, double dt);
/* Writes every canal's next state beside its present one. */
swj_status swj_sweep_canals(swj_network *network, double dt);
/* Books the water that moved. Nothing before this changes what users can see. */
void swj_commit(swj_network *network, double dt);

#endif
