/* The junction solver alone: deep water meets a fork, under each model. */
#include "check.h"

int main(void) {
    const swj_branch branches[3] = {{.width = 2, .angle = 0, .end = SWJ_DOWNSTREAM},
                                    {.width = 2, .angle = -PI / 6, .end = SWJ_UPSTREAM},
                                    {.width = 2, .angle = PI / 6, .end = SWJ_UPSTREAM}};
    const swj_state canal[3] = {{1.5, 0}, {1, 0}, {1, 0}};
    const char *names[] = {"triangle", "equal level", "equal head", "equal momentum", "mixing"};

    printf("%-15s %-26s   %-26s   %s\n", "model", "face depths (m)", "face velocities (m/s)",
           "energy gain (m^5/s^3)");
    for (int model = SWJ_TRIANGLE; model <= SWJ_MIXING; model++) {
        swj_junction *junction = NULL;
        swj_state face[3];
        swj_junction_report report;
        check(swj_junction_create((swj_model)model, 9.81, branches, 3, &junction));
        check(swj_junction_solve(junction, canal, face, &report));
        printf("%-15s %.6f %.6f %.6f   %.6f %.6f %.6f   %+.4f\n", names[model], face[0].h,
               face[1].h, face[2].h, face[0].v, face[1].v, face[2].v, report.energy_gain);
        swj_junction_destroy(junction);
    }
    return 0;
}
