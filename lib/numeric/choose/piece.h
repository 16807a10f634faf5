/* Finding what some bytes are an array of, and so how to write them as a piece. */
#ifndef NUMERIC_CHOOSE_PIECE_H
#define NUMERIC_CHOOSE_PIECE_H

#include "numeric/arena.h"
#include "numeric/choose/column.h"

struct piece_plan {
    struct layout layout;
    unsigned width; /* of a record: the columns' elements or, in a sole column, those of one step */
    uint32_t cost;  /* for each byte */
    size_t length_to_beat; /* what the bytes would take as they are, if that is allowed */
    struct column_plan columns[NUMERIC_MAX_WIDTH];
};

/* A `width` of 0 is to be found. Any other becomes the size of an element times the columns. */
void piece_choose(struct piece_plan *plan, const uint8_t *bytes, size_t size, unsigned width,
                  struct arena arena);

/* Whether the plan is to code the bytes as they are. */
static inline bool plan_is_plain(const struct piece_plan *plan)
{
    return plan->layout.element_size * plan->layout.columns == 1 &&
           plan->columns[0].prediction.kind == COLUMN_PLAIN;
}

#endif
