/* Reading a network. The records of format 2 begin as the parts of format 1 do, so both formats
 * share the readers of these plain parts. */
#include "io/reader.h"

static swj_status get_plain_settings(struct reader *r, swj_network *network) {
    TRY(swj_network_set_gravity(network, get_real(r)));
    TRY(swj_network_set_cfl(network, get_real(r)));
    TRY(swj_network_set_time(network, get_real(r)));
    TRY(swj_network_set_order(network, get_small(r)));
    TRY(swj_network_set_strict(network, get_small(r)));
    network->steps = get_word(r);
    return SWJ_OK;
}

static swj_status get_plain_junction(struct reader *r, swj_network *network) {
    swj_model model = (swj_model)get_small(r);
    size_t count = get_count(r, 3), index = 0;
    TRY(swj_plan_check_size(model, count));
    swj_port ports[SWJ_MAX_BRANCHES];
    for (size_t k = 0; k < count; k++) {
        uint64_t canal = get_word(r);
        ports[k].canal = canal < network->canal_count ? network->canals[canal] : NULL;
        ports[k].end = (swj_end)get_small(r);
        ports[k].angle = get_real(r);
    }
    TRY(swj_network_join(network, model, ports, count, &index));
    network->junctions[index]->state.fallbacks = get_word(r);
    return SWJ_OK;
}

/* It comes after the junctions, since joining ends adds to it. */
static swj_status get_past(struct reader *r, swj_network *network) {
    network->past_inflow = get_sum(r);
    network->past_outflow = get_sum(r);
    return SWJ_OK;
}

static swj_status get_format_1(struct reader *r, swj_network *network) {
    TRY(get_plain_settings(r, network));
    for (size_t left = get_count(r, 1); left > 0; left--) TRY(swj_load_plain_canal(r, network));
    for (size_t left = get_count(r, 1); left > 0; left--) TRY(get_plain_junction(r, network));
    TRY(get_past(r, network));
    if (r->words > 0) note_fault(r, "it goes on past its contents");
    return SWJ_OK;
}

static swj_status get_settings(struct reader *r, swj_network *network) {
    TRY(get_plain_settings(r, network));
    TRY(swj_network_set_local_steps(network, get_flag(r)));
    return swj_network_track_peaks(network, get_flag(r));
}

static swj_status get_scheme(struct reader *r, swj_network *network) {
    struct step_control *control = &network->control;
    TRY(swj_network_set_scheme(network, (swj_scheme)get_small(r)));
    double tolerance = get_real(r);
    if (tolerance != 0) TRY(swj_network_set_tolerance(network, tolerance));
    control->next_dt = get_real(r);
    REQUIRE_WITHIN(control->next_dt, ((struct range){0, VAST}), "the next step");
    control->canal = (size_t)get_word(r) - 1;
    control->cell = (size_t)get_word(r);
    control->iterations = get_word(r);
    control->rejections = get_word(r);
    return SWJ_OK;
}

static swj_status check_limiting_cell(const swj_network *network) {
    const struct step_control *control = &network->control;
    REQUIRE(control->canal == SIZE_MAX || (control->canal < network->canal_count &&
                                           control->cell < network->canals[control->canal]->cells),
            "the cell that limits the step does not exist");
    return SWJ_OK;
}

static swj_status get_trapezoid(struct reader *r, swj_section **out) {
    double given[3];
    get_reals(r, given, 3);
    return swj_section_trapezoid(given[0], given[1], given[2], out);
}

/* The caller frees the blocks. */
static swj_status get_rules(struct reader *r, swj_survey *survey, swj_block **blocks) {
    survey->left_bank = get_real(r), survey->right_bank = get_real(r),
    survey->composite = get_flag(r);
    survey->block_count = get_count(r, 4);
    survey->blocks = *blocks = calloc(survey->block_count + 1, sizeof **blocks);
    if (!*blocks) return FAIL(SWJ_ERR_MEMORY, "no memory for %zu blocks", survey->block_count);
    for (swj_block *b = *blocks; b < *blocks + survey->block_count; b++)
        b->kind = (swj_block_kind)get_small(r), b->from = get_real(r), b->to = get_real(r),
        b->top = get_real(r);
    return SWJ_OK;
}

static swj_status get_survey(struct reader *r, size_t points, bool ruled, swj_section **out) {
    double *ground = NULL;
    swj_block *blocks = NULL;
    TRY(swj_get_array(r, 2 * points, &ground));
    size_t zone_count = get_count(r, 2);
    swj_zone *zones = calloc(zone_count + 1, sizeof *zones);
    for (size_t k = 0; zones && k < zone_count; k++) {
        zones[k].from = get_real(r);
        zones[k].roughness = get_real(r);
    }
    swj_survey survey = {ground, ground + points, points, zones, .zone_count = zone_count};
    swj_status status = SWJ_OK;
    if (!zones) status = FAIL(SWJ_ERR_MEMORY, "no memory for %zu zones", zone_count);
    if (status == SWJ_OK && ruled) status = get_rules(r, &survey, &blocks);
    if (status == SWJ_OK) status = swj_section_create(&survey, out);
    free(blocks), free(zones), free(ground);
    return status;
}

/* The reader is a user of each section until the canals are. */
static swj_status get_section(struct reader *r, bool ruled, struct section_pool *pool) {
    const swj_section **list = swj_list_grow(r->sections, r->section_count);
    if (!list) return FAIL(SWJ_ERR_MEMORY, "no memory to list section %zu", r->section_count);
    r->sections = list;
    swj_section *section = NULL;
    size_t points = get_count(r, 2);
    TRY(points ? get_survey(r, points, ruled, &section) : get_trapezoid(r, &section));
    const swj_section *kept = swj_pool_acquire(pool, section);
    swj_section_destroy(section);
    if (!kept) return FAIL(SWJ_ERR_MEMORY, "no memory for section %zu", r->section_count);
    list[r->section_count++] = kept;
    return SWJ_OK;
}

static swj_status get_junction(struct reader *r, swj_network *network) {
    TRY(get_plain_junction(r, network));
    struct junction *junction = network->junctions[network->junction_count - 1];
    TRY(swj_load_series(r, swj_junction_series(junction)));
    TRY(swj_load_period(r, swj_junction_series(junction)));
    junction->state.inflow = get_sum(r);
    junction->state.outflow = get_sum(r);
    return SWJ_OK;
}

/* Junctions come last, because structures decide what their models can take. */
static swj_status get_format_2(struct reader *r, swj_network *network) {
    if (!swj_record_open(r, "NETWORK ")) return swj_record_refuse(r);
    TRY(swj_record_close(r, get_settings(r, network)));
    if (swj_record_open(r, "SCHEME  ")) TRY(swj_record_close(r, get_scheme(r, network)));
    for (bool ruled; (ruled = swj_record_open(r, "RULED   ")) || swj_record_open(r, "SECTION ");)
        TRY(swj_record_close(r, get_section(r, ruled, &network->conditions.pool)));
    for (bool found = true; found;) TRY(swj_load_canal(r, network, &found));
    TRY(swj_load_sides(r, network));
    while (swj_record_open(r, "JUNCTION")) TRY(swj_record_close(r, get_junction(r, network)));
    TRY(check_limiting_cell(network));
    if (!swj_record_open(r, "PAST    ")) return swj_record_refuse(r);
    TRY(swj_record_close(r, get_past(r, network)));
    swj_records_skip_optional(r);
    return r->words > 0 ? swj_record_refuse(r) : SWJ_OK;
}

static swj_status explain_refusal(const struct reader *r) {
    if (!r->unknown_tag) {
        if (r->fault) swj_set_error("%s", r->fault);
        swj_locate_error("the checkpoint is damaged: ");
        return SWJ_ERR_ARGUMENT;
    }
    char tag[WORD + 1] = {0};
    for (size_t i = 0; i < WORD; i++)
        tag[i] =
            (char)(r->unknown_tag[i] >= ' ' && r->unknown_tag[i] <= '~' ? r->unknown_tag[i] : '?');
    return FAIL(SWJ_ERR_ARGUMENT,
                "the checkpoint is damaged: it has an unexpected record \"%s\"; or it is newer "
                "than libswj %s",
                tag, swj_version());
}

swj_status swj_network_load(const void *buffer, size_t size, swj_network **out) {
    REQUIRE_POINTER(buffer);
    REQUIRE_POINTER(out);
    struct reader r;
    uint64_t format = 0;
    swj_network *network = NULL;
    TRY(swj_reader_open(buffer, size, &r, &format));
    TRY(swj_network_create(&network));
    swj_status status = format == 1 ? get_format_1(&r, network) : get_format_2(&r, network);
    while (r.section_count-- > 0)
        swj_pool_release(&network->conditions.pool, r.sections[r.section_count]);
    free(r.sections), free(r.centre);
    if (status == SWJ_OK && !r.fault) {
        *out = network;
        return SWJ_OK;
    }
    swj_network_destroy(network);
    return status == SWJ_ERR_MEMORY ? status : explain_refusal(&r);
}
