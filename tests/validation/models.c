/* Each junction model's error against two-dimensional flow: a table, or with an argument the cases
 * as CSV. */
#include "support/cases_2d.h"

int main(int argc, char **argv) {
    (void)argv;
    const char *names[] = {"SWJ_TRIANGLE", "SWJ_EQUAL_LEVEL", "SWJ_EQUAL_HEAD",
                           "SWJ_EQUAL_MOMENTUM", "SWJ_MIXING"};
    static struct case_2d cases[CASES_2D];
    read_cases_2d(cases);
    puts(argc > 1 ? "model,name,case,error in percent"
                  : "| Model | Solved, of 60 | Mean error | Worst |\n| --- | --- | --- | --- |");
    for (swj_model model = SWJ_TRIANGLE; model <= SWJ_MIXING; model++) {
        struct score score = score_2d(model, cases);
        if (argc == 1)
            printf("| `%s` | %d | %.1f%% | %.1f%% |\n", names[model], score.solved,
                   100 * score.mean, 100 * score.worst);
        for (int i = 0; argc > 1 && i < CASES_2D; i++) {
            double error = error_2d(model, &cases[i]);
            if (error >= 0) printf("%d,%s,%d,%.3f\n", (int)model, names[model], i, 100 * error);
        }
    }
    return 0;
}
