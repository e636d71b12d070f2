/* Writing the structures of a checkpoint. */
#include "io/writer.h"
#include "structure/barrel.h"

static void put_culvert(struct writer *w, const swj_culvert_design *c) {
    const double reals[] = {c->span,          c->rise,      c->wall,      c->length,   c->manning,
                            c->entrance_loss, c->exit_loss, c->invert[0], c->invert[1]};
    begin_record(w, "BARRELS ");
    put_word(w, c->shape), put_word(w, (uint64_t)c->barrels);
    put_word(w, (uint64_t)c->chart), put_word(w, (uint64_t)c->scale),
        put_word(w, (uint64_t)c->one_way + 1);
    put_reals(w, reals, sizeof reals / sizeof *reals);
    end_record(w);
}

static void put_bridge(struct writer *w, const swj_bridge_opening *b) {
    begin_record(w, "BRIDGE  ");
    put_reals(w, (const double[]){b->length, b->contraction, b->expansion, b->orifice}, 4);
    put_word(w, b->count);
    for (const swj_opening_point *p = b->points; p < b->points + b->count; p++)
        put_reals(w, (const double[]){p->station, p->bed, p->soffit, p->manning}, 4);
    put_word(w, b->pier_count);
    for (size_t k = 0; k < b->pier_count; k++)
        put_real(w, b->piers[k].station), put_real(w, b->piers[k].width);
    end_record(w);
}

void swj_save_structure(struct writer *w, const struct structure *structure) {
    if (structure->given.kind == SWJ_CULVERT) put_culvert(w, &structure->barrel->culvert);
    if (structure->given.kind == SWJ_BRIDGE) put_bridge(w, &structure->barrel->bridge);
    begin_record(w, "STRUCTUR");
    put_word(w, structure->end);
    put_word(w, structure->given.kind);
    put_word(w, (uint64_t)structure->given.one_way + 1);
    put_real(w, structure->given.crest);
    put_real(w, structure->given.width);
    put_real(w, structure->given.coefficient);
    put_series(w, &structure->setting);
    put_real(w, structure->setting.period);
    put_real(w, structure->start_level);
    put_real(w, structure->stop_level);
    put_word(w, structure->state.last.running);
    put_word(w, structure->state.last.flow);
    put_real(w, structure->state.last.discharge);
    put_sum(w, structure->state.volume);
    end_record(w);
    if (structure->line.count == 0) return;
    begin_record(w, "LINE    ");
    put_word(w, structure->line.count);
    put_reals(w, structure->line.x, 2 * structure->line.count);
    end_record(w);
}

void swj_save_sides(struct writer *w, const swj_network *network) {
    EACH_SIDE_OF(network, canal, s) {
        const swj_side *side = &s->side->given;
        begin_record(w, "SIDE    ");
        put_word(w, side->into ? side->into->index + 1 : 0);
        put_reals(w, (const double[]){side->from, side->to, side->into_from, side->into_to}, 4);
        EACH_PIECE(p, s) put_real(w, p->discharge);
        end_record(w);
    }
    for (size_t i = 0; i < network->canal_count; i++) {
        const struct side_flows *flows = network->canals[i]->side;
        if (!flows) continue;
        begin_record(w, "SIDEFLOW");
        put_sum(w, flows->inflow), put_sum(w, flows->outflow);
        end_record(w);
    }
}
