/* Likely mistakes in a network that is ready to run. docs/networks.md gives the thresholds. */
#include "network/check.h"

#define HALF_TURN 3.14159265358979323846
/* A step is short if, without this share of the wet length, it could be longer by its inverse. */
#define SMALL_SHARE 0.1

PRINTF_LIKE(2, 3) static void add_words(swj_warning *warning, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    swj_append_text(warning->text, sizeof warning->text, format, arguments);
    va_end(arguments);
}

void swj_add_warning(struct warning_list *list, swj_warning_kind kind, struct place place,
                     const char *format, ...) {
    if (list->count++ >= list->capacity) return;
    swj_warning *w = &list->warnings[list->count - 1];
    const struct junction *junction =
        place.end == NO_END ? NULL : place.canal->end[place.end].junction;
    *w = (swj_warning){kind, place.end, place.canal->index, place.cell,
                       .junction = junction ? junction->index : SIZE_MAX};
    if (junction) add_words(w, "junction %zu: ", junction->index);
    add_words(w, "canal %zu: ", w->canal);
    if (place.end != NO_END) add_words(w, "the %s end ", end_name((swj_end)place.end));
    va_list arguments;
    va_start(arguments, format);
    swj_append_text(w->text, sizeof w->text, format, arguments);
    va_end(arguments);
}

/* ---- Canals ---- */

static void check_boundary(struct warning_list *list, const swj_canal *canal, swj_end end) {
    const struct canal_end *e = &canal->end[end];
    const char *fault = swj_step_fault(canal, end);
    if (fault)
        swj_add_warning(list, SWJ_WARN_IMPOSSIBLE_END, at_end(canal, end), "%s", fault);
    else if (!e->chosen)
        swj_add_warning(list, SWJ_WARN_LOOSE_END, at_end(canal, end),
                        "is neither joined nor given a boundary, so water passes it freely");
    else
        swj_check_boundary_level(list, canal, end);
}

static void check_canal(struct warning_list *list, const swj_canal *canal) {
    for (swj_end end = SWJ_UPSTREAM; end <= SWJ_DOWNSTREAM; end++)
        if (!canal->end[end].junction) check_boundary(list, canal, end);
    swj_check_elevations(list, canal);
    swj_check_coefficients(list, canal);
    swj_check_flood_plains(list, canal);
    swj_check_rules(list, canal);
}

/* ---- Junctions ---- */

/* Beyond a full turn, or a whole number beyond half a turn. */
static bool looks_like_degrees(double angle) {
    return fabs(angle) > 2.001 * HALF_TURN || (fabs(angle) > HALF_TURN && angle == floor(angle));
}

/* Branches within 0.8 degrees, whose cosine is over this, have one heading. */
#define SAME_HEADING 0.9999

/* The usual cause is an angle that points away from the node, where the axis points to it. */
static bool doubles_back(const struct junction *junction) {
    const swj_port *ports = junction->ports;
    if (junction->model != SWJ_MIXING || !is_all_open(junction)) return false;
    for (size_t k = 1; k < junction->count; k++) {
        double sign = away_from(ports[k].end) * away_from(ports->end);
        if (sign * cos(ports[k].angle - ports->angle) < SAME_HEADING) return false;
    }
    return true;
}

static void check_angles(struct warning_list *list, const struct junction *junction) {
    for (const swj_port *port = junction->ports; port < junction->ports + junction->count; port++) {
        if (!looks_like_degrees(port->angle)) continue;
        swj_add_warning(list, SWJ_WARN_ANGLE, at_end(port->canal, port->end),
                        "has the angle %g, which looks like degrees; angles are radians",
                        port->angle);
        return;
    }
    if (doubles_back(junction))
        swj_add_warning(
            list, SWJ_WARN_ANGLE, at_end(junction->ports[1].canal, junction->ports[1].end),
            "lies on top of the other branches; an angle is that of the canal's own axis");
}

/* ---- The whole network ---- */

/* A forest over the canals, in which a part's root is its first canal. */
struct part {
    size_t parent, canals;
    bool coupled; /* it goes on in another network */
};

static size_t part_of(struct part *parts, size_t i) {
    while (parts[i].parent != i) i = parts[i].parent = parts[parts[i].parent].parent;
    return i;
}

static void unite_parts(struct part *parts, size_t a, size_t b) {
    a = part_of(parts, a), b = part_of(parts, b);
    if (a == b) return;
    struct part *kept = &parts[min_size(a, b)], *merged = &parts[a + b - min_size(a, b)];
    kept->canals += merged->canals;
    kept->coupled |= merged->coupled;
    *merged = (struct part){kept->parent, 0, false};
}

static void check_parts(struct warning_list *list, const swj_network *network, struct part *parts) {
    for (size_t i = 0; i < network->canal_count; i++) {
        const struct canal_end *e = network->canals[i]->end;
        parts[i] = (struct part){i, 1, e[0].kind == SWJ_COUPLED || e[1].kind == SWJ_COUPLED};
    }
    for (size_t i = 0; i < network->junction_count; i++) {
        const swj_port *ports = network->junctions[i]->ports;
        for (size_t k = 1; k < network->junctions[i]->count; k++)
            unite_parts(parts, ports->canal->index, ports[k].canal->index);
    }
    EACH_SIDE_OF(network, canal, s)
    if (s->side->given.into) unite_parts(parts, (*canal)->index, s->side->given.into->index);
    size_t largest = 0;
    for (size_t i = 0; i < network->canal_count; i++)
        if (parts[i].canals > parts[largest].canals) largest = i;
    for (size_t i = 0; i < network->canal_count; i++)
        if (parts[i].canals > 0 && i != largest && !parts[i].coupled)
            swj_add_warning(list, SWJ_WARN_SEPARATE_PART, at_cell(network->canals[i], 0),
                            "nothing joins its part, with %zu of the %zu canals, to canal %zu; "
                            "join it, or run it as a network of its own",
                            parts[i].canals, network->canal_count, largest);
}

/* Waves per second through a cell. Before there is water, only its length can tell. */
static double crossing_rate(const swj_canal *canal, size_t i, bool any_water) {
    double celerity = sqrt(canal->conditions->g * canal->state.h[i]);
    return (any_water ? fabs(canal->state.u[i]) + celerity : 1) / cell_length(canal, i);
}

/* For canals that take the same steps. */
static void check_step(struct warning_list *list, swj_canal *const *canals, size_t count) {
    bool wet = false;
    for (size_t k = 0; k < count; k++)
        for (size_t i = 0; i < canals[k]->cells; i++) wet |= canals[k]->state.h[i] > 0;
    struct place place = {NULL, NO_END, 0};
    double fastest = 0, length = 0, near_fastest = 0, rest = 0;
    for (size_t k = 0; k < count; k++)
        for (size_t i = 0; i < canals[k]->cells; i++) {
            double rate = crossing_rate(canals[k], i, wet);
            if (rate > fastest) fastest = rate, place = at_cell(canals[k], i);
        }
    for (size_t k = 0; k < count; k++)
        for (size_t i = 0; i < canals[k]->cells; i++) {
            double rate = crossing_rate(canals[k], i, wet);
            if (rate > 0) length += cell_length(canals[k], i);
            if (rate > SMALL_SHARE * fastest)
                near_fastest += cell_length(canals[k], i);
            else
                rest = dmax(rest, rate);
        }
    if (place.canal && near_fastest <= SMALL_SHARE * length)
        swj_add_warning(list, SWJ_WARN_SHORT_STEP, place,
                        "cell %zu, %g long and %g deep, sets the step to %.2g of what the rest "
                        "allows; use longer cells there, or check its bed and its water",
                        place.cell, cell_length(place.canal, place.cell),
                        place.canal->state.h[place.cell], rest / fastest);
}

swj_status swj_network_check(const swj_network *network, swj_warning *warnings, size_t capacity,
                             size_t *count) {
    REQUIRE_POINTER(network);
    REQUIRE_POINTER(count);
    if (capacity > 0) REQUIRE_POINTER(warnings);
    size_t canals = network->canal_count;
    struct part *parts = calloc(canals + 1, sizeof *parts);
    if (!parts) return FAIL(SWJ_ERR_MEMORY, "no memory to check %zu canals", canals);
    struct warning_list list = {warnings, capacity, 0};
    for (size_t i = 0; i < canals; i++) check_canal(&list, network->canals[i]);
    for (size_t i = 0; i < network->junction_count; i++) {
        check_angles(&list, network->junctions[i]);
        swj_check_bed_steps(&list, network->junctions[i]);
    }
    check_parts(&list, network, parts);
    free(parts);
    size_t together = network->conditions.local_steps && !network->pieces ? 1 : canals;
    for (size_t i = 0; !network->conditions.implicit && i < canals; i += together)
        check_step(&list, network->canals + i, together);
    *count = list.count;
    return SWJ_OK;
}
