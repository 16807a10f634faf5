#include "codec/decoder.h"

#include "codec/kernels/decode_8bit.h"
#include "codec/kernels/mirror.h"

enum {
    /* How long a member must be, or seem, to repay the building of larger tables. */
    WIDE_TABLE_FROM_BITS = 128 * 1024,
    FIRST_STEP_MAX_BITS = 128 * 1024,
    LONGEST_PAUSE_BITS = 128 * 1024 * 1024,
    /* A span may start at any bit of a chunk's first byte. */
    CHUNK_OVERLAP = LANE_INPUT_MARGIN + 1,
};

_Static_assert(sizeof(struct span) <= CHUNK_SCRATCH_SIZE, "a span is its chunk's scratch");

void decoder_init(struct decoder *decoder, struct source *source, struct crew *crew, bool one_lane)
{
    bit_reader_init(&decoder->bits, source);
    decoder->crew = crew;
    decoder->one_lane = one_lane;
    decoder->table.code.size = 0;
    decoder->trail.piece_count = 0;
    decoder->trail.table = &decoder->table;
}

/* A service symbol occurs once, so the longest code often tells how long the member is. */
static uint64_t likely_bits(const struct code *code)
{
    return UINT64_C(4) << MIN(code->longest, 32);
}

static void build_table(struct decoder *decoder, const struct code *code, uint64_t member_bits)
{
    const bool wide = member_bits >= WIDE_TABLE_FROM_BITS;
    decode_table_init(&decoder->table, code, wide ? WIDE_INDEX_BITS : NARROW_INDEX_BITS);
    if (wide)
        flat_consider(&decoder->table);
}

void decoder_use(struct decoder *decoder, const struct code *code)
{
    /* A code that serves many members says nothing of their lengths. */
    const bool shared = code_equals(code, &decoder->table.code);
    if (!shared)
        build_table(decoder, code, likely_bits(code));
    decoder->first_step = shared ? SPAN_UNIT_BITS - 1 : MIN(likely_bits(code), FIRST_STEP_MAX_BITS);
    decoder->walk_until = decoder->one_lane ? UINT64_MAX : 0;
    decoder->walk_length = 0;
}

bool decoder_next(struct decoder *decoder, unsigned *symbol, struct error *error)
{
    struct bit_reader *const bits = &decoder->bits;
    if (!bit_reader_need(bits, LANE_INPUT_MARGIN, error))
        return false;
    *symbol = decode_symbol(&decoder->table, bits->window, &bits->position);
    if (bit_reader_overran(bits))
        *symbol = END_OF_INPUT;
    return true;
}

/* Some streams never fall into step. Each span wasted on one doubles the pause before the next. */
static bool follow(struct decoder *decoder, const struct span *span, uint64_t input_offset,
                   size_t bits, struct error *error)
{
    if (!trail_follow(&decoder->trail, span, error))
        return false;
    if (decoder->trail.misses <= LANES / 2) {
        decoder->walk_length = 0;
    } else {
        decoder->walk_length = MIN(2 * decoder->walk_length + bits, LONGEST_PAUSE_BITS);
        decoder->walk_until = 8 * input_offset + decoder->trail.position + decoder->walk_length;
    }
    return true;
}

/* One span or walk of at most `limit` bits, within the reader's window. */
static bool decode_window(struct decoder *decoder, uint64_t limit, struct error *error)
{
    struct bit_reader *const reader = &decoder->bits;
    struct trail *const trail = &decoder->trail;
    const size_t left = 8 * (reader->size - LANE_INPUT_MARGIN) - reader->position;
    const size_t room = (size_t)MIN(left, limit);
    const bool pausing = bit_reader_tell(reader) < decoder->walk_until;
    const size_t bits = pausing ? 0 : span_fit(&decoder->table.code, room);

    trail->input = reader->window;
    trail->position = reader->position;
    if (bits > 0)
        span_guess(&decoder->span, &decoder->table, trail->input, trail->position, bits);
    const bool ok = bits > 0 ? follow(decoder, &decoder->span, reader->offset, bits, error)
                             : trail_walk(trail, trail->position + room, error);
    reader->position = trail->position;
    return ok;
}

/* What the threads share. Each chunk holds one span. */
struct relay {
    struct decoder *decoder;
    size_t start, bits; /* of the span in every chunk */
    uint64_t reached;   /* the trail's bit in the source */
};

static bool is_whole(const struct relay *relay, const struct chunk *chunk)
{
    return chunk->size == relay->bits / 8 + CHUNK_OVERLAP;
}

static void guess_chunk(void *context, const struct chunk *chunk)
{
    const struct relay *const relay = context;
    if (!is_whole(relay, chunk))
        return;
    if (relay->decoder->bits.mirrored)
        mirror_bytes(chunk->bytes, chunk->size);
    span_guess(chunk->scratch, &relay->decoder->table, chunk->bytes, relay->start, relay->bits);
}

static enum chunk_verdict follow_chunk(void *context, const struct chunk *chunk,
                                       struct error *error)
{
    struct relay *const relay = context;
    struct decoder *const decoder = relay->decoder;
    if (!is_whole(relay, chunk))
        return CHUNK_STOP;
    decoder->trail.input = chunk->bytes;
    decoder->trail.position = (size_t)(relay->reached - 8 * chunk->offset);
    if (!follow(decoder, chunk->scratch, chunk->offset, relay->bits, error))
        return CHUNK_FAILED;
    relay->reached = 8 * chunk->offset + decoder->trail.position;
    return decoder->trail.stopped || relay->reached < decoder->walk_until ? CHUNK_STOP : CHUNK_NEXT;
}

/* Goes on until the trail stops, guesses fail, or less than a chunk of input is left. */
static bool decode_with_crew(struct decoder *decoder, struct error *error)
{
    const uint64_t start = bit_reader_tell(&decoder->bits);
    struct relay relay = {
        .decoder = decoder,
        .start = start % 8,
        .bits = span_fit(&decoder->table.code, (size_t)8 * (CHUNK_MAX_SIZE - CHUNK_OVERLAP)),
        .reached = start,
    };
    const struct crew_job job = {
        .source = decoder->bits.source,
        .offset = start / 8,
        .stride = relay.bits / 8,
        .overlap = CHUNK_OVERLAP,
        .work = guess_chunk,
        .finish = follow_chunk,
        .context = &relay,
    };
    const bool ok = crew_run(decoder->crew, &job, error);
    bit_reader_seek(&decoder->bits, relay.reached);
    return ok;
}

/* Decodes until the trail stops, or too little input is left for the kernel's margin. */
static bool decode_bulk(struct decoder *decoder, struct error *error)
{
    struct bit_reader *const reader = &decoder->bits;
    const uint64_t start = bit_reader_tell(reader);
    uint64_t solo_since = start;
    while (!decoder->trail.stopped) {
        if (!bit_reader_need(reader, LANE_INPUT_MARGIN + 1, error))
            return false;
        if (bit_reader_available(reader) <= LANE_INPUT_MARGIN)
            break;

        const uint64_t now = bit_reader_tell(reader);
        if (decoder->table.index_bits < WIDE_INDEX_BITS && now - start >= WIDE_TABLE_FROM_BITS)
            build_table(decoder, &decoder->table.code, now - start);
        if (decoder->walk_length == 0 && now >= decoder->walk_until &&
            now - solo_since >= 8 * CREW_SOLO_SIZE && crew_threads(decoder->crew) > 1) {
            if (!decode_with_crew(decoder, error))
                return false;
            solo_since = bit_reader_tell(reader);
        } else if (!decode_window(decoder, MAX(decoder->first_step, now - start), error)) {
            return false;
        }
    }
    return true;
}

bool decoder_run(struct decoder *decoder, struct sink sink, uint64_t *size, unsigned *stop,
                 struct error *error)
{
    decoder->trail.sink = sink;
    decoder->trail.size = 0;
    decoder->trail.stopped = false;
    if (!decode_bulk(decoder, error))
        return false;
    *size += decoder->trail.size;

    while (decoder_next(decoder, stop, error)) {
        if (*stop >= BYTE_VALUES)
            return true;
        if (!sink_write(sink, &(uint8_t){(uint8_t)*stop}, 1, error))
            break;
        ++*size;
    }
    return false;
}
