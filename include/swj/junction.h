/** ## A junction on its own */

/** The most branches that a junction can have. */
#define SWJ_MAX_BRANCHES 32

/** The two ends of a canal's axis, x = 0 and x = length. Water may flow either way. */
typedef enum swj_end { SWJ_UPSTREAM = 0, SWJ_DOWNSTREAM = 1 } swj_end;

/** What couples the branches, besides the conservation of mass. All models but `SWJ_MIXING` need
 * wet, subcritical branches. See [Choosing a junction model](models.md). */
typedef enum swj_model {
    SWJ_TRIANGLE = 0,       /* the paper's; three branches, or two in line */
    SWJ_EQUAL_LEVEL = 1,    /* bed + h */
    SWJ_EQUAL_HEAD = 2,     /* bed + h + v^2/2g */
    SWJ_EQUAL_MOMENTUM = 3, /* h v^2 + g h^2/2, which the paper calls "equal energy" */
    SWJ_MIXING = 4          /* any branches in any flow; recommended for real work */
} swj_model;

/** One canal where it meets a junction. The paper's junction is `{2 s1, 0, 0, SWJ_DOWNSTREAM}`,
 * `{2 s2, phi, 0, SWJ_UPSTREAM}`, `{2 s3, theta, 0, SWJ_UPSTREAM}`. */
typedef struct swj_branch {
    double width; /* full width in m, 1e-9 to 1e12 */
    double angle; /* direction of the canal's own axis, counter-clockwise from +x; within 1e6 */
    double bed;   /* elevation in m, within 1e9 */
    swj_end end;  /* the end that touches the junction */
} swj_branch;

/** A junction's model and geometry. It never changes once created. */
typedef struct swj_junction swj_junction;

/** How water flows through the face of a branch. */
typedef enum swj_regime {
    SWJ_DRY = 0,
    SWJ_SUBCRITICAL = 1,
    SWJ_CHOKED = 2,       /* at critical depth, into or out of the node */
    SWJ_SUPERCRITICAL = 3 /* into the node as the canal brings it, or on out of it as a jet */
} swj_regime;

/** How a solve went. `energy_gain` is the energy flux out of the node less that into it, per unit
 * density: the sum of Q (g (bed + h) + v²/2), with Q the discharge away from the node. */
typedef struct swj_junction_report {
    swj_model model;                     /* the model that gave the answer */
    int iterations;                      /* Newton iterations, continuation included */
    double residual;                     /* of the model's equations, without dimension */
    double energy_gain;                  /* m^5/s^3; negative for a loss */
    swj_regime regime[SWJ_MAX_BRANCHES]; /* of each branch */
    double reserved[8];
} swj_junction_report;

/** The paper's triangle. Corner k is where the walls of the two branches other than k meet: P23,
 * P13 and P12 for the paper's junction.
 *
 * `ill_conditioned` warns that a small error in an angle changes the flow much. It is set when
 * `reach` exceeds 5, and also when two opposite branches differ in width, since the least turn of
 * either then sends their corner to infinity. */
typedef struct swj_triangle_info {
    double x[3], y[3];   /* corners in m, from the node */
    double reach;        /* distance of the farthest corner, in widths of the widest branch */
    int ill_conditioned; /* 0 or 1 */
    double reserved[4];
} swj_triangle_info;

/** Creates a junction of `count` branches, 2 to `SWJ_MAX_BRANCHES`, in any order. `g` is in m/s²,
 * 1e-6 to 1e6.
 *
 * Errors: `SWJ_ERR_MEMORY`; and for `SWJ_TRIANGLE`, `SWJ_ERR_GEOMETRY` if there are more than three
 * branches, two that are not in line, three of which two share a heading that is not opposite to
 * the third, or if the corners lie on one line. */
SWJ_API swj_status swj_junction_create(swj_model model, double g, const swj_branch *branches,
                                       size_t count, swj_junction **out);

/** As `swj_junction_create`. Where `sections[k]` is not NULL, it takes the place of
 * `branches[k].width`, and `branches[k].bed` is the elevation of its lowest point. `sections` may
 * be NULL. The junction keeps its own copies.
 *
 * Errors: also `SWJ_ERR_GEOMETRY` if `SWJ_TRIANGLE` or `SWJ_EQUAL_MOMENTUM` gets a section that is
 * no rectangle. */
SWJ_API swj_status swj_junction_create_with_sections(swj_model model, double g,
                                                     const swj_branch *branches,
                                                     const swj_section *const *sections,
                                                     size_t count, swj_junction **out);

/** Finds the state `face[k]` (the paper's U_k) that the junction imposes on branch k, from the
 * state `canal[k]` next to it (the paper's U*_k). Both arrays have one entry per branch, and may be
 * the same array. `report` may be NULL. Allocates nothing and never switches models; many threads
 * may call it on one junction. A depth from -1e-10 m to 0 is read as dry, whatever its velocity,
 * NaN included: that is what a host's round-off leaves in a dry cell.
 *
 * Errors: `SWJ_ERR_REGIME` if a branch is dry or supercritical, or no subcritical solution exists;
 * `SWJ_ERR_CONVERGENCE` if the solver cannot tell. `SWJ_MIXING` solves every valid input. */
SWJ_API swj_status swj_junction_solve(const swj_junction *junction, const swj_state *canal,
                                      swj_state *face, swj_junction_report *report);

/** The junction for implicit and standard-step hosts. It finds the subcritical faces that carry
 * these discharges when the face of branch `known` has this `depth`, 1e-30 to 1e6 m. There is one
 * `discharge` for each branch, in m³/s along its axis, within 1e15; they balance to a millionth.
 * `swj_junction_solve` gives such faces back unchanged. `report` may be NULL. Allocates nothing,
 * and many threads may call it on one junction.
 *
 * A branch that chokes gets its critical face, and the regime `SWJ_CHOKED`. If it feeds the
 * junction, it falls freely into it. If it takes water, the junction must stand higher than `depth`
 * allows: `residual` is then the head that is lacking, over `depth`, and a call without a `report`
 * fails.
 *
 * Errors: `SWJ_ERR_REGIME` if the known face is supercritical, or the model has no solution. */
SWJ_API swj_status swj_junction_solve_steady(const swj_junction *junction, const double *discharge,
                                             size_t known, double depth, swj_state *face,
                                             swj_junction_report *report);

/** Reads the triangle of a three-branch `SWJ_TRIANGLE` junction.
 *
 * Errors: `SWJ_ERR_GEOMETRY` for any other junction. */
SWJ_API swj_status swj_junction_get_triangle(const swj_junction *junction, swj_triangle_info *out);

/** Frees `junction`, which may be NULL. */
SWJ_API void swj_junction_destroy(swj_junction *junction);
