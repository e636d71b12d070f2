/* The junctions that were solved in two dimensions, and a model's error on them. */
#ifndef TESTS_CASES_2D_H
#define TESTS_CASES_2D_H

#include "support/table.h"

enum { CASES_2D = 60 };

struct case_2d {
    size_t count;
    swj_branch branch[8];
    swj_state canal[8];
    double discharge[8];
};

static inline void read_cases_2d(struct case_2d cases[CASES_2D]) {
    struct table table = read_table("tests/data/junctions_2d.csv");
    const struct row *row = table.row;
    for (struct case_2d *c = cases; c < cases + CASES_2D; c++) {
        c->count = case_size(table, (size_t)(row - table.row));
        for (size_t k = 0; k < c->count; k++, row++) {
            c->branch[k] = (swj_branch){row->x[1], row->x[2] * PI / 180, 0, SWJ_UPSTREAM};
            c->canal[k] = (swj_state){row->x[3], row->x[4]};
            c->discharge[k] = row->x[5];
        }
    }
    free(table.row);
}

/* The RMS error of the discharges over the flow through the node; negative if unsolved. */
static inline double error_2d(swj_model model, const struct case_2d *c) {
    swj_junction *junction = NULL;
    swj_state face[8];
    swj_status status = swj_junction_create(model, G, c->branch, c->count, &junction);
    if (status == SWJ_OK) status = swj_junction_solve(junction, c->canal, face, NULL);
    swj_junction_destroy(junction);
    if (status != SWJ_OK) return -1;
    double squares = 0, through = 0;
    for (size_t k = 0; k < c->count; k++) {
        squares += pow(c->branch[k].width * face[k].h * face[k].v - c->discharge[k], 2);
        through += fabs(c->discharge[k]) / 2;
    }
    return sqrt(squares / (double)c->count) / through;
}

struct score {
    int solved;
    double mean, worst;
};

static inline struct score score_2d(swj_model model, const struct case_2d cases[CASES_2D]) {
    struct score score = {0, 0, 0};
    for (size_t i = 0; i < CASES_2D; i++) {
        double error = error_2d(model, &cases[i]);
        if (error < 0) continue;
        score.solved++;
        score.mean += (error - score.mean) / score.solved;
        score.worst = fmax(score.worst, error);
    }
    return score;
}

#endif
