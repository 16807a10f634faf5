/* Finding what some bytes are an array of, and so how to write them as a piece. */
#ifndef NUMERIC_CHOOSE_PIECE_H
#define NUMERIC_CHOOSE_PIECE_H

#include "numeric/arena.h"
#include "numeric/choose/column.h"

struct piece_plan {
    struct layout layout;
    unsigned width; /* of a record, which a sole column can have too, as the length of its step */
    uint32_t cost;  /* for each byte */
    size_t length_to_beat; /* a longer piece is worse than coding the bytes as they are */
    struct column_plan columns[NUMERIC_MAX_WIDTH];
};

/*
 * A `width` other than 0 is the user's word on the size of a record. The size of an element will
 * then divide it. The data may still show that records are a multiple or a divisor of it.
 */
void piece_choose(struct piece_plan *plan, const uint8_t *bytes, size_t size, unsigned width,
                  struct arena arena);

/* Makes the plan one for coding the bytes as they are. `width` is only for telling the user. */
void plan_make_plain(struct piece_plan *plan, unsigned width);

/* Whether the plan is to code the bytes as they are. */
static inline bool plan_is_plain(const struct piece_plan *plan)
{
    return plan->width == 1 && plan->columns[0].prediction.kind == COLUMN_PLAIN;
}

#endif
