/* The public junction: a plan with its own gravity, shapes, beds and signs. */
#ifndef SWJ_JUNCTION_STANDALONE_H
#define SWJ_JUNCTION_STANDALONE_H

#include "junction/junction.h"
#include "section/pool.h"

struct swj_junction {
    struct junction_plan plan;
    double g;
    struct section_pool pool;
    swj_branch *branches; /* with beds over the lowest, and the width 0 unless it is a rectangle */
    struct shape *shapes;
    double storage[]; /* the plan's arrays, the branches and the shapes */
};

#endif
