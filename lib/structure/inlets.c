/* Inlet control, after Normann, Houghtalen and Johnston, "Hydraulic Design of Highway Culverts"
 * (FHWA, HDS-5). The constants are those of its appendix A. */
#include "structure/barrel.h"

/* The equations take Q / (A sqrt(D)) in feet and seconds, where gravity is this. An inlet is
 * unsubmerged up to the first value of that, and submerged from the second. */
#define GRAVITY_IN_FEET 32.174
#define UNSUBMERGED_FLOW 3.5
#define SUBMERGED_FLOW 4.0
/* The factors of the barrel's slope. They are for headwaters from half the rise on, and fade under
 * that. Steeper slopes than the last count as that. */
#define SLOPE_CORRECTION (-0.5)
#define MITERED_CORRECTION 0.7
#define STEEPEST_BARREL 0.5

static const struct inlet INLETS[] = {
    {1, 1, 1, false, 0.0098, 2, 0.0398, 0.67},      {1, 2, 1, false, 0.0018, 2, 0.0292, 0.74},
    {1, 3, 1, false, 0.0045, 2, 0.0317, 0.69},      {2, 1, 1, false, 0.0078, 2, 0.0379, 0.69},
    {2, 2, 1, true, 0.021, 1.33, 0.0463, 0.75},     {2, 3, 1, false, 0.034, 1.5, 0.0553, 0.54},
    {3, 1, 1, false, 0.0018, 2.5, 0.03, 0.74},      {3, 2, 1, false, 0.0018, 2.5, 0.0243, 0.83},
    {8, 1, 1, false, 0.026, 1, 0.0347, 0.81},       {8, 2, 1, false, 0.061, 0.75, 0.04, 0.8},
    {8, 3, 1, false, 0.061, 0.75, 0.0423, 0.82},    {9, 1, 2, false, 0.51, 0.667, 0.0309, 0.8},
    {9, 2, 2, false, 0.486, 0.667, 0.0249, 0.83},   {10, 1, 2, false, 0.515, 0.667, 0.0375, 0.79},
    {10, 2, 2, false, 0.495, 0.667, 0.0314, 0.82},  {10, 3, 2, false, 0.486, 0.667, 0.0252, 0.865},
    {11, 1, 2, false, 0.545, 0.667, 0.04505, 0.73}, {11, 2, 2, false, 0.533, 0.667, 0.0425, 0.705},
    {11, 3, 2, false, 0.522, 0.667, 0.0402, 0.68},  {11, 4, 2, false, 0.498, 0.667, 0.0327, 0.75},
    {12, 1, 2, false, 0.497, 0.667, 0.0339, 0.803}, {12, 2, 2, false, 0.493, 0.667, 0.0361, 0.806},
    {12, 3, 2, false, 0.495, 0.667, 0.0386, 0.71},  {13, 1, 2, false, 0.497, 0.667, 0.0302, 0.835},
    {13, 2, 2, false, 0.495, 0.667, 0.0252, 0.881}, {13, 3, 2, false, 0.493, 0.667, 0.0227, 0.887},
    {16, 2, 1, false, 0.0083, 2, 0.0379, 0.69},     {16, 3, 1, false, 0.0145, 1.75, 0.0419, 0.64},
    {16, 5, 1, false, 0.034, 1.5, 0.0496, 0.57},    {29, 1, 1, false, 0.01, 2, 0.0398, 0.67},
    {29, 2, 1, false, 0.0018, 2.5, 0.0292, 0.74},   {29, 3, 1, false, 0.0045, 2, 0.0317, 0.69},
    {30, 1, 1, false, 0.01, 2, 0.0398, 0.67},       {30, 2, 1, false, 0.0018, 2.5, 0.0292, 0.74},
    {30, 3, 1, false, 0.0095, 2, 0.0317, 0.69},     {34, 1, 1, false, 0.0083, 2, 0.0379, 0.69},
    {34, 2, 1, true, 0.03, 1, 0.0463, 0.75},        {34, 3, 1, false, 0.034, 1.5, 0.0496, 0.57},
    {35, 1, 1, false, 0.03, 1.5, 0.0496, 0.57},     {35, 2, 1, false, 0.0088, 2, 0.0368, 0.68},
    {35, 3, 1, false, 0.003, 2, 0.0269, 0.77},      {36, 1, 1, false, 0.03, 1.5, 0.0496, 0.57},
    {36, 2, 1, false, 0.0088, 2, 0.0368, 0.68},     {36, 3, 1, false, 0.003, 2, 0.0269, 0.77},
    {41, 1, 1, false, 0.0083, 2, 0.0379, 0.69},     {41, 2, 1, true, 0.03, 1, 0.0463, 0.75},
    {41, 3, 1, false, 0.034, 1.5, 0.0496, 0.57},    {55, 1, 2, false, 0.534, 0.555, 0.0196, 0.9},
    {55, 2, 2, false, 0.519, 0.64, 0.021, 0.9},     {56, 1, 2, false, 0.536, 0.622, 0.0368, 0.83},
    {56, 2, 2, false, 0.5035, 0.719, 0.0478, 0.8},  {56, 3, 2, false, 0.547, 0.8, 0.0598, 0.75},
    {57, 1, 2, false, 0.475, 0.667, 0.0179, 0.97},  {58, 1, 2, false, 0.56, 0.667, 0.0446, 0.85},
    {58, 2, 2, false, 0.56, 0.667, 0.0378, 0.87},   {59, 1, 2, false, 0.5, 0.667, 0.0446, 0.65},
    {59, 2, 2, false, 0.5, 0.667, 0.0378, 0.71}};

/* Charts 16 to 19 share their constants, and so do 41 to 43. */
const struct inlet *swj_find_inlet(int chart, int scale) {
    chart = chart >= 16 && chart <= 19 ? 16 : chart >= 41 && chart <= 43 ? 41 : chart;
    for (size_t i = 0; i < sizeof INLETS / sizeof *INLETS; i++)
        if (INLETS[i].chart == chart && INLETS[i].scale == scale) return &INLETS[i];
    return NULL;
}

/* Between the two equations, the first goes on, and what the second adds to it fades in. */
double swj_inlet_headwater(const struct barrel *barrel, double g, double discharge, double slope,
                           double least_energy) {
    const struct inlet *inlet = barrel->inlet;
    double flow = discharge / barrel->area * sqrt(GRAVITY_IN_FEET / (g * barrel->rise)),
           critical = least_energy / barrel->rise;
    double correction = (inlet->is_mitered ? MITERED_CORRECTION : SLOPE_CORRECTION) *
                        clamp(slope, -STEEPEST_BARREL, STEEPEST_BARREL);
    double submerged = inlet->c * flow * flow + inlet->y + correction;
    if (flow >= SUBMERGED_FLOW) return submerged * barrel->rise;
    double free = inlet->k * pow(flow, inlet->m);
    if (inlet->form == 1) free += critical + correction * dmin(2 * critical, 1);
    double share = dmax((flow - UNSUBMERGED_FLOW) / (SUBMERGED_FLOW - UNSUBMERGED_FLOW), 0);
    double most = (inlet->c * SUBMERGED_FLOW * SUBMERGED_FLOW + inlet->y + correction);
    return dmin(free + share * (submerged - free), most) * barrel->rise;
}
