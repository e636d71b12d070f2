/* Running the kernels, on the network's instruction set and the caller's threads. */
#include "base/cpu.h"
#include "implicit/batch_lanes.h"
#include "implicit/graph.h"
#include "implicit/passes_lanes.h"

/* The least blocks that are worth handing to another thread. */
enum { BLOCK_GRAIN = 32 };

void swj_pass_1(struct mesh *m, enum mesh_pass pass, size_t first, size_t last) {
    run_pass(m, pass, first, last);
}

void swj_junctions_1(struct junction_batch *batch) { linearise_batch(batch); }

/* A task, or else a pass. */
struct mesh_job {
    struct mesh *mesh;
    mesh_task *task;
    enum mesh_pass pass;
};

static swj_status run_mesh_job(const struct step *step, size_t first, size_t last,
                               struct limits *limits) {
    (void)limits;
    const struct mesh_job *job = step->job;
    size_t width = simd_width(step->network->conditions.simd);
    if (job->task)
        job->task(job->mesh, first, last);
    else
        KERNEL(swj_pass, width)(job->mesh, job->pass, first, last);
    return SWJ_OK;
}

/* The steady solver stays on the calling thread. */
static void share_job(struct mesh_job job, size_t count, size_t grain) {
    struct step step = {job.mesh->network, .job = &job};
    struct limits unused;
    (void)swj_run_phase(&step, run_mesh_job, count, job.mesh->is_steady ? count + 1 : grain,
                        &unused);
}

void swj_mesh_share(struct mesh *m, mesh_task *task, size_t count, size_t grain) {
    share_job((struct mesh_job){m, .task = task}, count, grain);
}

struct findings swj_mesh_pass(struct mesh *m, enum mesh_pass pass) {
    share_job((struct mesh_job){m, .pass = pass}, m->blocks, BLOCK_GRAIN);
    struct findings all = {0};
    for (const struct findings *f = m->found; f < m->found + m->blocks; f++)
        all = (struct findings){dmax(all.error, f->error), dmax(all.correction, f->correction),
                                dmax(all.moved, f->moved), dmax(all.overdrawn, f->overdrawn),
                                dmax(all.deepest, f->deepest)};
    return all;
}

size_t swj_mesh_worst_point(const struct mesh *m) {
    size_t block = 0;
    for (size_t k = 1; k < m->blocks; k++)
        if (m->found[k].error > m->found[block].error) block = k;
    size_t worst = 1;
    for (size_t p = block * MESH_BLOCK; p < (block + 1) * MESH_BLOCK; p++)
        if (m->error[p] > m->error[worst]) worst = p;
    return worst;
}
