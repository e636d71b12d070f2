/* Flood plains that share a zone with their channel.
 *
 * Water that rises onto such a plain adds much perimeter and little area, so the sum of A R^(2/3)
 * over the zones falls. Friction then holds the conveyance of the full channel, on a plateau, until
 * the sum has recovered. The loss is greatest at the top of the plateau. It is measured there
 * against the divided channel method, with vertical lines at the banks. */
#include "network/check.h"
#include "section/survey.h"

/* A loss of this share of the conveyance is more than the usual doubt in Manning's n. Berms and
 * bars cost less: it takes level plains that are together about three times as wide as the channel.
 */
#define FLOOD_PLAIN_LOSS 0.3
/* The area must grow by about this factor along a plateau for so much to be lost. Passing over the
 * others keeps the work small for a survey with many thousands of points. */
#define LEAST_AREA_GROWTH 1.2
/* Under more than this share of the whole depth, a plain flows with its channel as one section. */
#define SUBMERGED_PLAIN 0.5
/* A low-flow channel in a river's bed is under 1 m deep, and under a tenth of the survey's height.
 * The bed beside it is no flood plain. */
#define LOW_FLOW_DEPTH 1.0
#define LOW_FLOW_SHARE 0.1
/* On a plateau, d ln K / d ln A is far below this tilt, apart from rounding. Elsewhere it is
 * near 1. */
#define MOST_PLATEAU_TILT 1e-3
#define PLATEAU_ROUNDING 1e-9

struct flood_plain {
    double bank; /* the depth of the full channel */
    double loss; /* of conveyance, as a share */
};

struct subsection {
    double area, perimeter;
};

static double subsection_conveyance(struct subsection part) {
    return part.area > 0 ? conveyance_of(part.area, part.perimeter, 1) : 0;
}

/* The conveyance that friction uses at the foot of a row. */
static double row_conveyance(const struct section_row *row) {
    return subsection_conveyance((struct subsection){row->area, row->perimeter[TWO_THIRDS][0]});
}

static bool is_on_plateau(const struct section_row *row) {
    double allowed = MOST_PLATEAU_TILT * (row[1].area / row->area - 1) + PLATEAU_ROUNDING;
    return row_conveyance(row + 1) <= (1 + allowed) * row_conveyance(row);
}

/* Adds the water that stands, at a depth, over the part of a strip from one height to under
 * another. */
static void add_water_over(struct subsection *part, const struct strip *strip, double from,
                           double to, double depth) {
    double low = dmax(strip->low, from), high = dmin(strip->high, to);
    if (low > high || low >= to) return;
    double width =
        strip->high == strip->low ? strip->width : (high - low) * strip_side_slope(strip);
    part->area += width * (depth - 0.5 * (low + high));
    part->perimeter += sqrt(width * width + (high - low) * (high - low));
}

/* The conveyance at a depth if, in each zone, the ground from the bank's height up were apart. */
static double divided_conveyance(const swj_section *section, double bank, double depth) {
    const struct strip *strip = section_strips(section), *end = strip + section->strips;
    struct subsection channel = {0, 0}, plain = {0, 0};
    double sum = 0;
    for (; strip < end; strip++) {
        add_water_over(&channel, strip, 0, bank, depth);
        add_water_over(&plain, strip, bank, depth, depth);
        if (strip + 1 < end && strip[1].zone == strip->zone) continue;
        sum += (subsection_conveyance(channel) + subsection_conveyance(plain)) / strip->roughness;
        channel = plain = (struct subsection){0, 0};
    }
    return sum;
}

/* The plain with the greatest loss, among those whose banks are higher than lowest_bank. */
static struct flood_plain worst_flood_plain(const swj_section *section, double lowest_bank) {
    struct flood_plain worst = {0, 0};
    const struct section_row *last = section->row + section->rows - 1;
    for (const struct section_row *top = section->row + 1; top < last; top++) {
        const struct section_row *bank = top;
        while (top < last && is_on_plateau(top)) top++;
        if (bank->depth <= lowest_bank || top->area <= LEAST_AREA_GROWTH * bank->area) continue;
        double loss =
            1 - row_conveyance(top) / divided_conveyance(section, bank->depth, top->depth);
        if (loss > worst.loss) worst = (struct flood_plain){bank->depth, loss};
    }
    return worst;
}

double swj_survey_height(const swj_section *section) {
    const double *elevation = section_survey(section) + section->points;
    double highest = section->bed;
    for (size_t i = 0; i < section->points; i++) highest = dmax(highest, elevation[i]);
    return highest - section->bed;
}

static struct flood_plain flood_plain_at(const swj_canal *canal, const struct station *station) {
    if (station->section->flow) return (struct flood_plain){0, 0};
    double depth = canal->state.h[cell_holding(canal, station->position)];
    double low_flow = dmin(LOW_FLOW_DEPTH * units_per_metre(canal),
                           LOW_FLOW_SHARE * swj_survey_height(station->section));
    return worst_flood_plain(station->section, dmax(low_flow, (1 - SUBMERGED_PLAIN) * depth));
}

/* A canal gets one warning, for its worst section. Without friction, zones play no part. */
void swj_check_flood_plains(struct warning_list *list, const swj_canal *canal) {
    if (canal->friction == 0) return;
    struct flood_plain worst = {0, 0};
    size_t index = 0, count = 0;
    for (size_t i = 0; i < canal->station_count; i++) {
        struct flood_plain plain = flood_plain_at(canal, &canal->stations[i]);
        count += plain.loss > FLOOD_PLAIN_LOSS;
        if (plain.loss > worst.loss) worst = plain, index = i;
    }
    if (count > 0)
        swj_add_warning(list, SWJ_WARN_FLOOD_PLAIN,
                        at_cell(canal, cell_holding(canal, canal->stations[index].position)),
                        "section %zu has a flood plain above the depth %.3g without a zone of its "
                        "own, which costs up to %.0f%% of the conveyance; begin a zone at each "
                        "bank (in %zu of %zu sections)",
                        index, worst.bank, 100 * worst.loss, count, canal->station_count);
}
