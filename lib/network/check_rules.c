/* Rules of sections and subreaches that the explicit scheme cannot honour. */
#include "network/check.h"

/* A velocity head that is too small by less than this factor is not named. */
#define NAMED_ALPHA 1.1

/* The largest factor by which the rules raise the velocity head, within the survey. */
static double greatest_alpha(const swj_section *section) {
    double height = swj_survey_height(section), greatest = 1;
    for (size_t i = 1; section->flow && i < section->rows && section->row[i].depth <= height; i++) {
        double ratio = section->row[i].area /
                       section_water_at(flow_table(section), section->row[i].depth).area;
        greatest = dmax(greatest, ratio * ratio);
    }
    return greatest;
}

/* A canal gets one warning for each kind of rule, at the first section that has it. */
void swj_check_rules(struct warning_list *list, const swj_canal *canal) {
    const char *const what[] = {"has banks or ineffective areas that raise its velocity head",
                                "has losses for contraction or expansion below it",
                                "has overbanks below it that are not as long as the channel"};
    bool named[] = {false, false, false};
    for (size_t i = 0; canal->has_rules && !canal->conditions->implicit && i < canal->station_count;
         i++) {
        const struct station *s = &canal->stations[i];
        bool has[] = {!named[0] && greatest_alpha(s->section) > NAMED_ALPHA,
                      s->subreach.contraction + s->subreach.expansion > 0, false};
        for (const double *length = s->subreach.overbank_length;
             length < s->subreach.overbank_length + 2; length++)
            has[2] |= *length > 0 &&
                      fabs(*length - (s[1].position - s->position)) > SOLVER_NOISE * *length;
        for (size_t k = 0; k < sizeof what / sizeof *what; k++) {
            if (named[k] || !has[k]) continue;
            named[k] = true;
            swj_add_warning(
                list, SWJ_WARN_IGNORED_RULE, at_cell(canal, cell_holding(canal, s->position)),
                "section %zu %s, which the explicit scheme ignores; use SWJ_IMPLICIT", i, what[k]);
        }
    }
}
