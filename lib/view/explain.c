#include "view/explain.h"

#include <inttypes.h>
#include <stdio.h>

#include "format/foreign.h"
#include "format/header.h"
#include "format/trailer.h"
#include "numeric/header.h"
#include "view/explain_member.h"

struct explanation {
    struct dump dump;
    const struct dialect *given;
    bool all;
    struct checksum checksum;
    bool is_chained;
    struct catalog catalog;
};

static void explain_padding(struct dump *dump)
{
    const uint64_t start = dump->position;
    char bits[8] = {0};
    for (char *digit = bits; dump->position % 8 != 0;)
        *digit++ = (char)('0' + dump_take_bit(dump));
    dump_item(dump, start, bits, "-", "padding: %zu bits", strlen(bits));
    if (strchr(bits, '1'))
        dump_remark(dump, "note: the padding is not all zeros, as archiver -c writes it");
}

/* Shows a field of the trailer, whose raw form is bytes in hexadecimal. */
static bool show_bytes(struct dump *dump, size_t size, const char *value, const char *meaning)
{
    uint8_t bytes[TRAILER_MAGIC_SIZE];
    char text[3 * TRAILER_MAGIC_SIZE + 1] = "";
    const size_t got = dump_peek(dump, bytes, size);
    for (size_t i = 0; i < got; i++)
        snprintf(text + strlen(text), 4, "%s%02x", i > 0 ? " " : "", bytes[i]);
    dump_item(dump, dump->position, text, got < size ? "-" : value, "trailer: %s", meaning);
    dump->position += 8 * got;
    return got == size ||
           dump_fail(
               dump, dump->position,
               "the checksum trailer is cut short: found %zu bytes of this field, expected %zu",
               got, size);
}

static bool explain_trailer(struct explanation *explanation)
{
    struct dump *const dump = &explanation->dump;
    uint8_t bytes[TRAILER_SIZE] = {0};
    const uint64_t start = dump->position;
    if (dump_peek(dump, bytes, sizeof bytes) < TRAILER_MAGIC_SIZE || !trailer_has_magic(bytes)) {
        if (explanation->is_chained)
            dump_item(dump, start, "", "-", "trailer");
        return !explanation->is_chained ||
               dump_fail(dump, start, "found no trailer, expected one in a chain");
    }
    if (!source_tap_until(dump->source, start / 8, dump->error))
        return false;
    const struct trailer trailer = trailer_read(bytes);
    const struct checksum actual = explanation->checksum;
    char version[8], length[24], crc[16];
    snprintf(version, sizeof version, "%u", trailer.version);
    snprintf(length, sizeof length, "%" PRIu64, trailer.checksum.length);
    snprintf(crc, sizeof crc, "%08" PRIx32, trailer.checksum.crc);
    explanation->is_chained = trailer.version == TRAILER_MORE;
    return show_bytes(dump, TRAILER_MAGIC_SIZE, "HUFCRC", "magic") &&
           show_bytes(dump, 1, version,
                      explanation->is_chained ? "version; another archive must follow"
                                              : "version") &&
           (trailer_is_known(trailer) ||
            dump_fail(dump, dump->position - 8, "found version %s, expected 1 or 2", version)) &&
           show_bytes(dump, sizeof actual.length, length, "length of the archive") &&
           (trailer.checksum.length == actual.length ||
            dump_fail(dump, dump->position - 64, "found the length %s, expected %" PRIu64, length,
                      actual.length)) &&
           show_bytes(dump, sizeof actual.crc, crc, "CRC-32C") &&
           (trailer.checksum.crc == actual.crc ||
            dump_fail(dump, dump->position - 32, "checksum mismatch: found %s, expected %08" PRIx32,
                      crc, actual.crc));
}

static struct header_verdict detect(struct explanation *explanation, uint8_t bytes[HEADER_MAX_SIZE],
                                    size_t *size)
{
    *size = dump_peek(&explanation->dump, bytes, HEADER_MAX_SIZE);
    return header_detect(explanation->is_chained ? NULL : explanation->given, bytes, *size);
}

/* Follows the trailer of a catalog that starts at that bit, and describes that many bytes. */
static bool check_catalog(struct explanation *explanation, uint64_t start, uint64_t described)
{
    struct dump *const dump = &explanation->dump;
    struct error fault;
    if (catalog_parse(&explanation->catalog, 8 * described, &fault))
        return true;
    dump_item(dump, start, "", "-", "the text of the catalog");
    return dump_fail(dump, start, "the catalog is damaged: %.200s", fault.text);
}

static bool explain_one(struct explanation *explanation)
{
    struct dump *const dump = &explanation->dump;
    uint8_t bytes[HEADER_MAX_SIZE];
    size_t size = 0;
    const struct header_verdict verdict = detect(explanation, bytes, &size);
    if (numeric_has_magic(bytes, size))
        return fail(dump->error, dump->source->name,
                    "this is a numeric stream, which has no members to explain");
    const char *const foreign = verdict.fault == HEADER_SOUND ? NULL : foreign_format(bytes, size);
    dump->dialect = verdict.dialect;
    dump_remark(dump, "archive at byte %" PRIu64 ", dialect %s%s", dump->position / 8,
                dump->dialect->name,
                verdict.fault == HEADER_SOUND || explanation->given
                    ? ""
                    : ", which gets furthest; --dialect chooses another");
    if (foreign)
        dump_remark(dump, "note: this looks like %s", foreign);
    if (verdict.fault == HEADER_SOUND && dump->dialect != &dialects[DIALECT_LSB])
        dump_remark(dump, "note: archiver -c writes the dialect lsb");

    const uint64_t start = dump->position;
    const uint64_t previous_length = explanation->checksum.length;
    catalog_clear(&explanation->catalog);
    explanation->checksum =
        (struct checksum){0, explanation->is_chained ? explanation->checksum.crc : 0};
    source_tap_from(dump->source, dump->position / 8, checksum_sink(&explanation->checksum));
    struct member_context context = {.all = explanation->all,
                                     .may_be_catalog = explanation->is_chained,
                                     .catalog = &explanation->catalog,
                                     .may_be_txt = !explanation->given &&
                                                   dump->dialect == &dialects[DIALECT_LSB]};
    while (!context.was_last)
        if (!explain_member(dump, &context) || !output_check(dump->output, dump->error))
            return false;
    explain_padding(dump);
    return explain_trailer(explanation) &&
           (!context.was_catalog || check_catalog(explanation, start, previous_length));
}

/* Moves over zeros and one line end. False at the end of the input. */
static bool find_another(struct explanation *explanation)
{
    struct dump *const dump = &explanation->dump;
    const uint64_t start = dump->position;
    uint8_t bytes[HEADER_MAX_SIZE];
    size_t size = 0;
    for (bool had_line_end = false;
         detect(explanation, bytes, &size).fault != HEADER_SOUND && size > 0;) {
        const bool is_crlf = size > 1 && bytes[0] == '\r' && bytes[1] == '\n';
        if (bytes[0] != 0 && (had_line_end || !(is_crlf || bytes[0] == '\n')))
            break;
        had_line_end = had_line_end || bytes[0] != 0;
        dump->position += is_crlf ? 16 : 8;
    }
    if (dump->position > start) {
        dump_item(dump, start, "", "-", "filler: %" PRIu64 " bytes", (dump->position - start) / 8);
        dump_remark(dump, "note: archiver -c writes nothing after the padding");
    }
    if (size > 0)
        dump_remark(dump, "note: data follows the end of the archive, and must be another");
    return size > 0;
}

bool explain_archive(struct source *source, const struct dialect *dialect, bool all,
                     struct output *output, struct error *error)
{
    struct explanation explanation = {
        .dump = {.source = source, .output = output, .error = error}, .given = dialect, .all = all};
    output_text(output, "# bit\tbits\tvalue\tmeaning\n");
    bool ok = explain_one(&explanation);
    while (ok && (explanation.is_chained || find_another(&explanation)))
        ok = explain_one(&explanation);
    catalog_clear(&explanation.catalog);
    return ok && !explanation.dump.has_failed;
}
