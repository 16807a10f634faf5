#include "stream/block.h"

#include "format/trailer.h"
#include "stream/sample.h"

_Static_assert(NUMERIC_OUTPUT_ROOM(CUT_BLOCK_SIZE) <= ENCODED_BLOCK_ROOM, "any attempt fits");

void block_pack(struct packed_block *block, const uint8_t *bytes, size_t size)
{
    piece_encode_block(&block->encoder, bytes, size, block->bytes, TRAILER_SIZE);
    block->count = block->encoder.plan.count;
    block->findings = (struct findings){0};
    memcpy(block->ends, block->encoder.ends, sizeof block->encoder.ends);
}

static uint8_t *next_piece(struct packed_block *block)
{
    return block->count > 0 ? block->ends[block->count - 1] + TRAILER_SIZE : block->bytes;
}

/* Data that is no array is counted, and cut where its statistics change, as in an ordinary stream.
 */
static void add_bytes(struct packed_block *block, const uint8_t *bytes, size_t size, uint64_t place,
                      bool may_sample)
{
    struct census census = {.is_sampled = may_sample && size >= CUT_UNIT_SIZE};
    const struct cut_plan *const cuts = &block->cuts;
    cuts_plan(&block->cuts, bytes, census.is_sampled ? size - size % CUT_UNIT_SIZE : size,
              census.is_sampled);
    for (size_t i = 0, at = 0; i < cuts->count; at += cuts->pieces[i++].size, block->count++) {
        for (unsigned value = 0; value < BYTE_VALUES; value++)
            census.counts[value] = census.is_sampled ? cuts->pieces[i].counts[value] / SAMPLE_SHARE
                                                     : cuts->pieces[i].counts[value];
        block->ends[block->count] = numeric_write_bytes(
            next_piece(block), bytes + at, i + 1 < cuts->count ? cuts->pieces[i].size : size - at,
            place + at, &census, ARENA_OF(block->arena));
    }
    findings_add_bytes(&block->findings, size);
}

/* False if the samples misled, and the data is better taken for no array after all. */
static bool add_array(struct packed_block *block, const uint8_t *bytes, size_t size, uint64_t place,
                      struct piece_plan *plan)
{
    uint8_t *const start = next_piece(block);
    uint8_t *const end = numeric_write(start, bytes, size, place, plan, ARENA_OF(block->arena));
    if ((size_t)(end - start) > plan->length_to_beat)
        return false;
    block->ends[block->count++] = end;
    findings_add_piece(&block->findings, plan, size);
    return true;
}

void block_pack_numeric(struct packed_block *block, const uint8_t *bytes, size_t size,
                        uint64_t place, unsigned width)
{
    /* The short end of an input is not worth sampling. */
    const bool may_sample = size == CUT_BLOCK_SIZE;
    block->count = 0;
    block->findings = (struct findings){0};
    do {
        struct piece_plan plan;
        const size_t section = section_size(bytes, size);
        piece_choose(&plan, bytes, section, width, ARENA_OF(block->arena));
        if (plan_is_plain(&plan) || !add_array(block, bytes, section, place, &plan))
            add_bytes(block, bytes, section, place, may_sample);
        bytes += section;
        size -= section;
        place += section;
    } while (size > 0);
}
