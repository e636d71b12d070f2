/* Coefficients that seem to belong to another law than the one that will use them. */
#include "network/check.h"
#include "section/survey.h"

/* No channel has a Manning's n over the first, or a Chezy's C under the second. */
#define HIGHEST_MANNING 2
#define LOWEST_CHEZY 0.5

/* Tables of Manning's n run from glass to dense brush, in s / m^(1/3). */
#define MANNING_OF_GLASS 0.008
#define MANNING_OF_BRUSH 0.2

/* Cw in Q = Cw b H^1.5 for the ideal broad crest, (2/3)^1.5 sqrt(g), in metres and in feet. */
#define IDEAL_WEIR_SI 1.705
#define IDEAL_WEIR_US 3.087
/* The best ogee crest, with Cw = 4.1 in feet, has the coefficient 1.33. In metres, the usual values
 * of Cw begin at 1.38. */
#define HIGHEST_WEIR_COEFFICIENT 1.35

/* The law of a gate already contracts its jet. An orifice's Cd includes that, and is 0.5 to 0.7 for
 * a sluice gate; this range leaves a margin. Converted, those values are 0.82 or more. */
#define LOWEST_ORIFICE_CD 0.4
#define HIGHEST_ORIFICE_CD 0.75

static void check_friction(struct warning_list *list, const swj_canal *canal) {
    double c = canal->coefficient;
    if (canal->law == SWJ_MANNING && c > HIGHEST_MANNING)
        swj_add_warning(list, SWJ_WARN_FRICTION, at_cell(canal, 0),
                        "the friction coefficient %g looks like Strickler's or Chezy's, not "
                        "Manning's n; give its inverse, or use SWJ_CHEZY",
                        c);
    if (canal->law == SWJ_CHEZY && c < LOWEST_CHEZY)
        swj_add_warning(
            list, SWJ_WARN_FRICTION, at_cell(canal, 0),
            "the friction coefficient %g looks like Manning's n, not Chezy's; use SWJ_MANNING", c);
}

/* ---- Zones ---- */

static double smoothest_zone(const swj_section *section) {
    double least = section->strips ? DBL_MAX : 1;
    for (size_t i = 0; i < section->strips; i++)
        least = dmin(least, section_strips(section)[i].roughness);
    return least;
}

/* The n, in SI units, that resists as the canal's law does at a hydraulic radius of 1 m. */
static double equivalent_manning(const swj_canal *canal) {
    double metre = units_per_metre(canal);
    double n = sqrt(canal_drag(canal) / canal->conditions->g * metre);
    return canal->law == SWJ_MANNING ? n / sqrt(cbrt(metre)) : n;
}

/* A zone's roughness multiplies the canal's n. A small one can be a true factor, as for a lining in
 * a rough valley, but then the product is still the n of some surface. */
static void check_zones(struct warning_list *list, const swj_canal *canal) {
    double n = equivalent_manning(canal);
    if (n > MANNING_OF_BRUSH) return;
    for (size_t i = 0; i < canal->station_count; i++) {
        const struct station *station = &canal->stations[i];
        double zone = smoothest_zone(station->section);
        if (zone > MANNING_OF_BRUSH || zone * n >= MANNING_OF_GLASS) continue;
        swj_add_warning(
            list, SWJ_WARN_ZONE_ROUGHNESS, at_cell(canal, cell_holding(canal, station->position)),
            "section %zu has a zone of roughness %g, which looks like Manning's n, but %s; set "
            "SWJ_MANNING with n = 1 (in feet, 1 / 1.486)",
            i, zone,
            n > 0 ? "it multiplies the canal's own coefficient, and next to no friction is left"
                  : "the canal has no friction for it to multiply");
        return;
    }
}

/* ---- Structures ---- */

static void check_discharge_coefficient(struct warning_list *list, const swj_canal *canal,
                                        size_t index) {
    const struct structure *structure = &canal->structures[index];
    if (structure->given.kind != SWJ_WEIR && structure->given.kind != SWJ_GATE) return;
    struct place place = structure->side ? at_cell(canal, structure->side->piece->cell[0])
                                         : at_end(canal, (swj_end)structure->end);
    bool gate = structure->given.kind == SWJ_GATE;
    double c = structure->given.coefficient;
    /* No gate passes more than a jet that does not contract at all. */
    if (c > (gate ? 1 / GATE_CONTRACTION : HIGHEST_WEIR_COEFFICIENT))
        swj_add_warning(list, SWJ_WARN_DISCHARGE_COEFFICIENT, place,
                        "has structure %zu with the coefficient %g, which looks like Cw in Q = Cw "
                        "b H^1.5 and passes %.0f%% more than the ideal %s; give %.3g if it is in "
                        "SI units, or %.3g if in US units",
                        index, c, 100 * (c - 1), gate ? "gate" : "weir", c / IDEAL_WEIR_SI,
                        c / IDEAL_WEIR_US);
    else if (gate && c >= LOWEST_ORIFICE_CD && c <= HIGHEST_ORIFICE_CD)
        swj_add_warning(list, SWJ_WARN_DISCHARGE_COEFFICIENT, place,
                        "has structure %zu with the coefficient %g, which looks like an orifice's "
                        "Cd; the gate's law already contracts the jet to %g, so about 40%% too "
                        "little passes; give %.3g",
                        index, c, GATE_CONTRACTION, c / GATE_CONTRACTION);
}

void swj_check_coefficients(struct warning_list *list, const swj_canal *canal) {
    check_friction(list, canal);
    check_zones(list, canal);
    for (size_t i = 0; i < canal->structure_count; i++) check_discharge_coefficient(list, canal, i);
}
