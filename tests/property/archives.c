#include "archive/writer.h"
#include "codec/encode/histogram.h"
#include "huffman/lengths.h"
#include "plain/reader.h"
#include "property/properties.h"
#include "property/samples.h"
#include "support/transcript.h"

static void add_member(struct archive_writer *writer, const char *name, size_t size, bool last)
{
    struct buffer content = {0};
    sample_message(sample_code(size % 2 ? SHAPE_TEXT : SHAPE_SKEWED), size, &content);
    uint64_t counts[SYMBOL_COUNT] = {[FILENAME_END] = 1, [ONE_MORE_FILE] = 1, [ARCHIVE_END] = 1};
    histogram_add(counts, (const uint8_t *)name, strlen(name));
    histogram_add(counts, buffer_bytes(&content), size);
    uint16_t lengths[SYMBOL_COUNT];
    struct code code;
    huffman_lengths(counts, lengths);
    code_from_lengths(&code, lengths);

    struct source source;
    struct error error;
    REQUIRE(source_init(&source, file_holding(content.bytes, size), name, 0, &error));
    const struct member_input member = {name, name, &code, &source, SINK_NOWHERE};
    REQUIRE(archive_write_heading(writer, &member, &error) &&
            archive_write_content(writer, &member, &error) && !writer->content.stuck);
    REQUIRE(archive_end_member(writer, last ? THEN_NOTHING : THEN_MEMBER, name, &error));
    source_free(&source);
    buffer_free(&content);
}

/* Appends an archive of one to three members, and checks that it is sound. */
static void add_archive(struct buffer *archive, const struct dialect *dialect, bool checksum,
                        size_t largest)
{
    static const char *const names[] = {"a.txt", "dir/b.txt", "c.txt"};
    static struct archive_writer writer;
    struct workers *const workers = workers_new(1);
    archive_writer_init(&writer, (struct archive_style){dialect, false, checksum},
                        buffer_sink(archive), workers);
    for (unsigned left = 1 + random_below(COUNT_OF(names)); left-- > 0;)
        add_member(&writer, names[left], random_below(4) ? random_below(largest) : 0, left == 0);
    workers_free(workers);

    struct buffer transcript = {0};
    REQUIRE(plain_transcribe(buffer_bytes(archive), archive->size, dialect, &transcript));
    buffer_free(&transcript);
}

static bool is_sound(const struct buffer *archive, size_t size)
{
    struct buffer transcript = {0};
    const bool sound =
        transcribe(buffer_bytes(archive), size, &(const struct dialect *){NULL}, &transcript);
    buffer_free(&transcript);
    return sound;
}

static void flip(struct buffer *archive, size_t bit)
{
    buffer_bytes(archive)[bit / 8] ^= (uint8_t)(1 << bit % 8);
}

void bit_flips_are_caught(void)
{
    for (unsigned round = 0; round < 2 * DIALECT_TXT; round++) {
        struct buffer archive = {0};
        add_archive(&archive, &dialects[round % DIALECT_TXT], true, 60);
        if (round % 3 == 0)
            add_archive(&archive, &dialects[round % DIALECT_TXT], true, 10);
        REQUIRE(is_sound(&archive, archive.size));
        for (size_t bit = 0; bit < 8 * archive.size; bit++) {
            DESCRIBE("round %u, bit %zu of %zu", round, bit, 8 * archive.size);
            flip(&archive, bit);
            REQUIRE(!is_sound(&archive, archive.size));
            flip(&archive, bit);
        }
        buffer_free(&archive);
    }
}

void prefixes_are_caught(void)
{
    for (unsigned round = 0; round < 3 * DIALECT_TXT; round++) {
        struct buffer archive = {0};
        add_archive(&archive, &dialects[round % DIALECT_TXT], false, round < 2 ? 3000 : 200);
        for (size_t size = 0; size <= archive.size; size++) {
            DESCRIBE("round %u, %zu bytes of %zu", round, size, archive.size);
            REQUIRE(is_sound(&archive, size) == (size == archive.size));
        }
        buffer_free(&archive);
    }
}

void damage_matches_plain(void)
{
    for (unsigned round = 0; round < 8 * DIALECT_COUNT; round++) {
        const struct dialect *const dialect = &dialects[round % DIALECT_COUNT];
        struct buffer archive = {0};
        for (unsigned joined = 1 + random_below(2); joined > 0; joined--)
            add_archive(&archive, dialect, random_below(2), round % 3 ? 100 : 9000);
        for (unsigned flips = 0; flips < 12; flips++) {
            DESCRIBE("round %u, after %u flips", round, flips);
            hold_against_plain(buffer_bytes(&archive), archive.size, dialect);
            flip(&archive, random_below(8 * archive.size));
        }
        buffer_free(&archive);
    }
}
