/* A section with the rules of a river; docs/rivers.md gives them. panels.c cuts it wherever a rule
 * begins or ends, rules.c finds what each panel stores and conveys as the water rises, and
 * flow_table.c makes the table of the water that flows. */
#ifndef SWJ_SECTION_RULES_H
#define SWJ_SECTION_RULES_H

#include "section/survey.h"

enum section_part { LEFT_OVERBANK, MAIN_CHANNEL, RIGHT_OVERBANK, SECTION_PARTS };

/* Ground with one roughness and one set of rules. It is a zone to ground.c and table.c. */
struct panel {
    size_t zone; /* with whose other panels it conveys */
    enum section_part part;
    /* The highest tops of the blocks that cover it, as heights over the bed; or far under it. */
    double levee, ineffective, permanent;
    /* Its water as that reached those tops. */
    double behind_levee;
    struct zone_water under_permanent;
};

/* The water that flows, at the ceiling of one row of the section. */
struct flow_sample {
    double area, top;
    double foot_top; /* at the row's foot */
    struct overbanks overbanks;
};

/* The workspace of one such section. Its owner frees the arrays, also after a failure. */
struct ruled_ground {
    struct ground ground;
    double lowest; /* the height of the lowest ground, which can lie behind a levee */
    struct panel *panel;
    size_t panels;
    double *stop;
    struct zone_water *merged;  /* room for the zones that convey; their index is their part */
    struct flow_sample *sample; /* of each row so far */
    size_t sample_room;
    struct draft flow;
    struct overbanks *overbanks; /* of each row of the flow table */
};

INLINE bool has_rules(const swj_survey *survey) {
    return survey->block_count > 0 || survey->left_bank != survey->right_bank || survey->composite;
}

/* panels.c. Checks the rules of a survey with these points, and cuts its ground. */
swj_status swj_cut_panels(const swj_survey *survey, const struct ground_point *point,
                          struct ruled_ground *ruled);
/* A block with its infinite numbers brought into range, and no stray bytes. */
void swj_copy_block(swj_block *to, const swj_block *from);

/* rules.c */
swj_status swj_tabulate_panels(struct ruled_ground *ruled, struct draft *draft);

/* flow_table.c. From the finished table of the section, and its samples. */
swj_status swj_tabulate_flow(struct ruled_ground *ruled, const swj_section *section);

#endif
