/** ## Coupling, threads and checkpoints */

/** The step in s that `swj_network_step(network, INFINITY)` would take: the Courant limit, or the
 * time to the next point of a series. `INFINITY` if nothing limits it. Under `SWJ_IMPLICIT` it is
 * the step that would be tried first. The next step reuses the work, which is why `network` is not
 * `const`.
 *
 * Errors: those of `swj_network_step` that concern boundaries and junctions. */
SWJ_API swj_status swj_network_stable_step(swj_network *network, double *dt);

/** The cell that sets the Courant limit; for a face state, the cell next to it. Under
 * `SWJ_IMPLICIT` it is the cell with the largest error in the last step. `*canal` is NULL if there
 * is no limit.
 *
 * Errors: as `swj_network_stable_step`. */
SWJ_API swj_status swj_network_limiting_cell(swj_network *network, swj_canal **canal, size_t *cell);

/** The two cells on one side of a cut through a canal; entry 0 touches the cut. The axes of both
 * parts point the same way. Ranges are those of `swj_state` and `swj_canal_set_bed`. */
typedef struct swj_halo {
    double h[2], v[2], bed[2];
} swj_halo;

/** Reads the two cells at an end. The canal has at least two cells. */
SWJ_API swj_status swj_canal_get_halo(const swj_canal *canal, swj_end end, swj_halo *out);

/** Gives the two cells beyond an end that is not joined, and makes that end `SWJ_COUPLED`. They
 * hold until the next call. The canal has at least two cells.
 *
 * Two parts of one section and equal cell length, friction and lateral inflow, which swap halos
 * before each step and take the same steps, give the result of the uncut canal. */
SWJ_API swj_status swj_canal_set_halo(swj_canal *canal, swj_end end, const swj_halo *halo);

/** A share of a step's work, which the library hands to a `swj_parallel_for`. */
typedef void swj_task(void *work, size_t index);

/** Calls `task(work, i)` once for each i below `count`, in any order and on any threads, and
 * returns when all have finished. */
typedef void swj_parallel_for(void *context, swj_task *task, void *work, size_t count);

/** Lets steps run on the caller's threads. Results keep the same bits. `parallel_for` may be NULL
 * for the calling thread alone, the default; `context` may be NULL. */
SWJ_API swj_status swj_network_set_parallel_for(swj_network *network,
                                                swj_parallel_for *parallel_for, void *context);

/** The instruction sets for which the sweep is compiled. All give
 * [the same bits](installing.md#the-same-bits). */
typedef enum swj_simd {
    SWJ_SIMD_PORTABLE = 0, /* plain C, one cell at a time */
    SWJ_SIMD_SSE2 = 1,
    SWJ_SIMD_NEON = 2,
    SWJ_SIMD_AVX2 = 3,
    SWJ_SIMD_AVX512 = 4
} swj_simd;

/** Forces an instruction set, which this build and this CPU must have. The default is the widest
 * that they have. */
SWJ_API swj_status swj_network_set_simd(swj_network *network, swj_simd simd);

/** Reads the instruction set in use. */
SWJ_API swj_status swj_network_get_simd(const swj_network *network, swj_simd *out);

/** The size in bytes of a checkpoint of `network` as it is now. 0 if `network` is NULL. */
SWJ_API size_t swj_network_saved_size(const swj_network *network);

/** Writes set-up, state, time series, budget and peaks to the first `swj_network_saved_size` bytes
 * of `buffer`, which holds `size` bytes. The [format](checkpoint.md) is the same on every platform.
 * The progress function, the parallel-for and the instruction set are not saved. */
SWJ_API swj_status swj_network_save(const swj_network *network, void *buffer, size_t size);

/** Creates a network from the checkpoint that starts at `buffer`, which holds `size` bytes. It goes
 * on with the same bits as the network that was saved.
 *
 * Errors: `SWJ_ERR_ARGUMENT` if the checkpoint is short, damaged or of a newer format;
 * `SWJ_ERR_MEMORY`. */
SWJ_API swj_status swj_network_load(const void *buffer, size_t size, swj_network **out);
