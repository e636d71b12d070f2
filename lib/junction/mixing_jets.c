/* What the mixing model adds for jets: streams that the node is too low to hold back. */
#include "junction/mixing.h"

/* A jet's spare head fades out over this share of the depth that submerges it. */
#define FADING_SHARE 0.125

static double specific_energy(double g, struct face face) {
    return face.h + face.u * face.u * (0.5 / g);
}

/* A jet has head that neither the node's depth nor its own speed after a jump accounts for. */
static double spare_head(double g, const struct mixer_branch *b, double depth) {
    double tranquil = depth + b->jet.speed * b->jet.speed * (0.5 / g);
    return dmax(specific_energy(g, b->outflow.face) - tranquil, 0);
}

double swj_jet_ram(const struct junction_plan *plan, const struct junction_problem *problem,
                   const struct mixer_branch *branch, size_t to, double per_inflow) {
    double ram = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const struct mixer_branch *b = &branch[i];
        double depth = problem->level - problem->bed[i];
        if (i == to || b->stream.discharge == 0 || depth <= 0 || depth >= b->outflow.free_depth)
            continue;
        ram += b->stream.discharge * per_inflow *
               ram_of(turn_between(plan, i, to), depth, b->outflow.face.h,
                      spare_head(problem->curve[i].g, b, depth), b->outflow.free_depth);
    }
    return ram;
}

/* The spare head that a jet takes through the node. It fades as the jet is about to be submerged.
 */
static double surviving_head(double g, const struct mixer_branch *b) {
    if (b->head >= b->outflow.free_depth || b->outflow.face.h == 0) return 0;
    double clear = 1 - dmax(b->head, 0) / b->outflow.free_depth;
    return dmin(spare_head(g, b, b->head),
                clear / FADING_SHARE * specific_energy(g, b->outflow.face));
}

void swj_sweep_jumps(const struct junction_plan *plan, struct junction_problem *problem,
                     const struct mixer_branch *branch, double nodal_inflow) {
    double g = problem->curve[0].g, power[SWJ_MAX_BRANCHES], all_power = 0;
    double inflow = nodal_inflow, energy = nodal_inflow * problem->level;
    for (size_t i = 0; i < plan->count; i++) {
        const struct mixer_branch *b = &branch[i];
        double q = dmax(-discharge_of(problem->face[i]), 0), surviving = surviving_head(g, b);
        double lost = b->head < b->outflow.free_depth ? spare_head(g, b, b->head) - surviving : 0;
        power[i] = q * surviving;
        all_power += power[i];
        inflow += q;
        energy += q * (problem->bed[i] + specific_energy(g, problem->face[i]) - lost);
    }
    if (all_power <= TINY_DISCHARGE || inflow <= TINY_DISCHARGE) return;
    for (size_t j = 0; j < plan->count; j++) {
        if (discharge_of(problem->face[j]) <= TINY_DISCHARGE) continue;
        double kept = 0; /* oblique jumps take the rest */
        for (size_t i = 0; i < plan->count; i++)
            kept += power[i] * kept_in_turn(turn_between(plan, i, j));
        double own = problem->bed[j] + specific_energy(g, problem->face[j]);
        /* Up to the mean head of the inflow, and nothing once the jets have none to spare. */
        double extra_head = kept / all_power * dmin(energy / inflow - own, 2 * all_power / inflow);
        double head = specific_energy(g, problem->face[j]) + extra_head;
        if (extra_head > 0)
            problem->face[j] = swj_jet_if_swept(&problem->curve[j], problem->face[j], head);
    }
}
