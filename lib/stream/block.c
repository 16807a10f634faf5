#include "stream/block.h"

#include "format/trailer.h"

_Static_assert(NUMERIC_OUTPUT_ROOM(CUT_BLOCK_SIZE) <= ENCODED_BLOCK_ROOM, "any attempt fits");

void block_pack(struct packed_block *block, const uint8_t *bytes, size_t size)
{
    piece_encode_block(&block->encoder, bytes, size, block->bytes, TRAILER_SIZE);
    block->count = block->encoder.plan.count;
    block->findings = (struct findings){0};
    memcpy(block->ends, block->encoder.ends, sizeof block->encoder.ends);
}

static void add_piece(struct packed_block *block, const uint8_t *bytes, size_t size, uint64_t place,
                      struct piece_plan *plan)
{
    uint8_t *const to =
        block->count > 0 ? block->ends[block->count - 1] + TRAILER_SIZE : block->bytes;
    block->ends[block->count++] =
        numeric_write(to, bytes, size, place, plan, ARENA_OF(block->arena));
    findings_add_piece(&block->findings, plan, size);
}

/* Data that is no array is cut where its statistics change, as in an ordinary stream. */
static void add_section(struct packed_block *block, const uint8_t *bytes, size_t size,
                        uint64_t place, unsigned width)
{
    struct piece_plan plan;
    piece_choose(&plan, bytes, size, width, ARENA_OF(block->arena));
    if (plan_is_plain(&plan) && size >= (size_t)2 * CUT_UNIT_SIZE) {
        cuts_plan(&block->cuts, bytes, size - size % CUT_UNIT_SIZE, true);
        for (size_t i = 0; i + 1 < block->cuts.count; i++) {
            const size_t cut = block->cuts.pieces[i].size;
            add_piece(block, bytes, cut, place, &plan);
            bytes += cut;
            size -= cut;
            place += cut;
        }
    }
    add_piece(block, bytes, size, place, &plan);
}

void block_pack_numeric(struct packed_block *block, const uint8_t *bytes, size_t size,
                        uint64_t place, unsigned width)
{
    block->count = 0;
    block->findings = (struct findings){0};
    size_t at = 0;
    do {
        const size_t section = section_size(bytes + at, size - at);
        add_section(block, bytes + at, section, place + at, width);
        at += section;
    } while (at < size);
}
