/*
 * Decoding finds the codewords in a row of bits. No codeword is the start of another, so the bits
 * can be cut in only one way. With the code a 0, r 10, b 110, c 1110, d 1111:
 *
 *     01101001110011110110100  is  0 110 10 0 1110 0 1111 0 110 10 0,  or "abracadabra"
 *
 * A canonical code needs no trie for that, only the number of codewords of each length, as
 * decode_rare_symbol shows. It is quicker to look the next few bits up in a table (decode_table.h),
 * where 011010 gives "abr" in one step.
 *
 * Each step must still wait for the one before, which tells it where to start. So several cursors,
 * called lanes, start further on at a guess (speculation.h). A lane that starts at bit 2 above
 * reads 10 10 0 1110, "rrac": wrong at first, but in step with the true codewords from bit 4 on.
 * The joiner (joiner.h) finds such meeting points, and passes on only what follows them. This file
 * decides how far ahead to guess, and when other threads are worth starting.
 */
#include "codec/decode/decoder.h"

#include "codec/kernels/mirror.h"

enum {
    /* How long a member must be, or seem, to repay the building of larger tables. */
    WIDE_TABLE_FROM_BITS = 128 * 1024,
    FIRST_STEP_MAX_BITS = 128 * 1024,
    LONGEST_PAUSE_BITS = 128 * 1024 * 1024,
    /* A speculation may start at any bit of a chunk's first byte. */
    CHUNK_OVERLAP = LANE_INPUT_MARGIN + 1,
};

_Static_assert(sizeof(struct speculation) <= CHUNK_SCRATCH_SIZE,
               "a speculation is its chunk's scratch");

void decoder_init(struct decoder *decoder, struct source *source, struct workers *workers,
                  bool one_lane)
{
    bit_reader_init(&decoder->bits, source);
    decoder->workers = workers;
    decoder->one_lane = one_lane;
    decoder->table.code.size = 0;
}

/* A service symbol occurs once, so the longest code often tells how long the member is. */
static uint64_t likely_bits(const struct code *code)
{
    return UINT64_C(4) << MIN(code->longest, 32);
}

void decoder_use(struct decoder *decoder, const struct code *code, uint64_t bits)
{
    const uint64_t expected = bits > 0 ? bits : likely_bits(code);
    /* A code that serves many members says nothing of their lengths. */
    const bool shared = code_equals(code, &decoder->table.code);
    if (!shared)
        decode_table_init(&decoder->table, code,
                          decoder->one_lane                  ? FOR_SCALAR_LANES
                          : expected >= WIDE_TABLE_FROM_BITS ? FOR_LONG_RUN
                                                             : FOR_SHORT_RUN);
    decoder->first_step = bits > 0 ? bits + 8
                          : shared ? SPECULATION_UNIT_BITS - 1
                                   : MIN(expected, FIRST_STEP_MAX_BITS);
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

/*
 * Some streams never fall into step. Each speculation wasted on one doubles the pause before the
 * next.
 */
static bool join(struct decoder *decoder, const struct speculation *speculation,
                 uint64_t input_offset, size_t bits, struct error *error)
{
    if (!joiner_join(&decoder->joiner, speculation, error))
        return false;
    if (decoder->joiner.misses <= speculation->count / 2) {
        decoder->walk_length = 0;
    } else {
        decoder->walk_length = MIN(2 * decoder->walk_length + bits, LONGEST_PAUSE_BITS);
        decoder->walk_until = 8 * input_offset + decoder->joiner.position + decoder->walk_length;
    }
    return true;
}

/* One speculation or walk of at most `limit` bits, within the reader's window. */
static bool decode_window(struct decoder *decoder, uint64_t limit, struct error *error)
{
    struct bit_reader *const reader = &decoder->bits;
    struct joiner *const joiner = &decoder->joiner;
    const size_t left = 8 * (reader->size - LANE_INPUT_MARGIN) - reader->position;
    const size_t room = (size_t)MIN(left, limit);
    /* The kernel for 8-bit codewords gains nothing from lanes, only from other threads. */
    const bool pausing =
        decoder->table.mostly_8bit || bit_reader_tell(reader) < decoder->walk_until;
    const size_t bits = pausing ? 0 : speculation_fit(&decoder->table, room);

    joiner->input = reader->window;
    joiner->position = reader->position;
    if (bits > 0)
        speculation_run(&decoder->speculation, &decoder->table, joiner->input, joiner->position,
                        bits);
    const bool ok = bits > 0 ? join(decoder, &decoder->speculation, reader->offset, bits, error)
                             : joiner_decode(joiner, joiner->position + room, error);
    reader->position = joiner->position;
    return ok;
}

/* What the threads share. Each chunk holds one speculation. */
struct parallel {
    struct decoder *decoder;
    size_t start, bits; /* of the speculation in every chunk */
    uint64_t reached;   /* the joiner's bit in the source */
};

static bool is_whole(const struct parallel *parallel, const struct chunk *chunk)
{
    return chunk->size == parallel->bits / 8 + CHUNK_OVERLAP;
}

static void guess_chunk(void *context, const struct chunk *chunk)
{
    const struct parallel *const parallel = context;
    if (!is_whole(parallel, chunk))
        return;
    if (parallel->decoder->bits.mirrored)
        mirror_bytes(chunk->bytes, chunk->size);
    speculation_run(chunk->scratch, &parallel->decoder->table, chunk->bytes, parallel->start,
                    parallel->bits);
}

static enum chunk_verdict join_chunk(void *context, const struct chunk *chunk, struct error *error)
{
    struct parallel *const parallel = context;
    struct decoder *const decoder = parallel->decoder;
    if (!is_whole(parallel, chunk))
        return CHUNK_STOP;
    decoder->joiner.input = chunk->bytes;
    decoder->joiner.position = (size_t)(parallel->reached - 8 * chunk->offset);
    if (!join(decoder, chunk->scratch, chunk->offset, parallel->bits, error))
        return CHUNK_FAILED;
    parallel->reached = 8 * chunk->offset + decoder->joiner.position;
    return decoder->joiner.stopped || parallel->reached < decoder->walk_until ? CHUNK_STOP
                                                                              : CHUNK_NEXT;
}

/* Goes on until the joiner stops, guesses fail, or less than a chunk of input is left. */
static bool decode_with_workers(struct decoder *decoder, struct error *error)
{
    const uint64_t start = bit_reader_tell(&decoder->bits);
    struct parallel parallel = {
        .decoder = decoder,
        .start = start % 8,
        .bits = speculation_fit(&decoder->table, (size_t)8 * (CHUNK_MAX_SIZE - CHUNK_OVERLAP)),
        .reached = start,
    };
    const struct chunk_job job = {
        .source = decoder->bits.source,
        .offset = start / 8,
        .stride = parallel.bits / 8,
        .overlap = CHUNK_OVERLAP,
        .work = guess_chunk,
        .finish = join_chunk,
        .context = &parallel,
    };
    const bool ok = workers_run(decoder->workers, &job, error);
    bit_reader_seek(&decoder->bits, parallel.reached);
    return ok;
}

/* Decodes until the joiner stops, or too little input is left for the kernel's margin. */
static bool decode_bulk(struct decoder *decoder, struct error *error)
{
    struct bit_reader *const reader = &decoder->bits;
    const uint64_t start = bit_reader_tell(reader);
    uint64_t solo_since = start;
    while (!decoder->joiner.stopped) {
        if (!bit_reader_need(reader, LANE_INPUT_MARGIN + 1, error))
            return false;
        if (bit_reader_available(reader) <= LANE_INPUT_MARGIN)
            break;

        const uint64_t now = bit_reader_tell(reader);
        const bool suits_vectors =
            decoder->table.mostly_8bit ||
            (decoder->table.vector.window_count > 0 && decoder->walk_length == 0);
        if (!suits_vectors && !decoder->table.has_large_entries &&
            decoder->table.index_bits < WIDE_INDEX_BITS && now - start >= WIDE_TABLE_FROM_BITS)
            decode_table_init(&decoder->table, &decoder->table.code, FOR_SCALAR_LANES);
        if (decoder->walk_length == 0 && now >= decoder->walk_until &&
            now - solo_since >= 8 * WORKERS_SOLO_SIZE && workers_count(decoder->workers) > 1) {
            if (!decode_with_workers(decoder, error))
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
    joiner_begin(&decoder->joiner, &decoder->table, sink);
    if (!decode_bulk(decoder, error))
        return false;
    *size += decoder->joiner.size;

    while (decoder_next(decoder, stop, error)) {
        if (*stop >= BYTE_VALUES)
            return true;
        if (!sink_write(sink, &(uint8_t){(uint8_t)*stop}, 1, error))
            break;
        ++*size;
    }
    return false;
}
