/*
 * Extraction by a catalog, after which nothing outside the target may have changed. The first byte
 * picks the options, and the rest is entries. Each gets a member that agrees with it, unless its
 * owner is 1: then it keeps its own size and CRC. What is no entry stays in the catalog as it is.
 */
#include "archive/catalog/catalog.h"
#include "archive/writer.h"
#include "base/path.h"
#include "fuzz/harness.h"
#include "fuzz/scratch.h"
#include "huffman/lengths.h"
#include "job/unpack/unpacking.h"

static struct archive_writer writer;

static void add_member(const char *name, const void *content, size_t size,
                       struct checksum *checksum)
{
    struct error error;
    uint64_t counts[SYMBOL_COUNT] = {0};
    struct code code;
    struct source source = source_of_memory(content, size, "content");
    histogram_add(counts, content, size);
    member_count_frame(counts, name);
    huffman_code(counts, &code);
    const struct member_input member = {"member", name, &code, &source, checksum_sink(checksum)};
    REQUIRE(archive_write_heading(&writer, &member, &error) &&
            archive_write_content(&writer, &member, &error));
}

/* Even if extraction did go astray, it must stay within the scratch directory. */
static const char *tamed(char to[PATH_SIZE], const char *path, const struct scratch *scratch,
                         int *ascents_left)
{
    for (const char *dots = path; (dots = strstr(dots, "..")); dots += 2)
        --*ascents_left;
    path_put(to, 0, *path == '/' ? scratch->target : "");
    path_put(to, strlen(to), path);
    return *ascents_left >= 0 && strlen(to) <= NAME_MAX_SIZE ? to
           : path_ends_in_slash(path)                        ? "far/"
                                                             : "far";
}

static void add_line(struct buffer *text, const char *line, const struct scratch *scratch,
                     int *ascents_left, bool *has_member)
{
    static char copy[ENTRY_LINE_SIZE], name[PATH_SIZE], target[PATH_SIZE], written[ENTRY_LINE_SIZE];
    struct entry entry;
    if (entry_parse(&entry, memcpy(copy, line, strlen(line) + 1))) {
        buffer_add(text, line, strlen(line));
        buffer_add(text, "\n", 1);
        return;
    }
    entry.name = tamed(name, entry.name, scratch, ascents_left);
    entry.target = tamed(target, entry.target, scratch, ascents_left);
    if (entry.has_member) {
        struct checksum checksum = {0};
        REQUIRE(!*has_member ||
                archive_end_member(&writer, THEN_MEMBER, "member", &(struct error){0}));
        *has_member = true;
        add_member(entry.name, "xxxxxxx", entry.size % 8, &checksum);
        entry.start = writer.member_start;
        entry.size = entry.attributes.owner == 1 ? entry.size : checksum.length;
        entry.crc = entry.attributes.owner == 1 ? entry.crc : checksum.crc;
    }
    buffer_add(text, written, entry_write(written, &entry));
}

static void make_archive(struct buffer *archive, char *lines, const struct scratch *scratch)
{
    struct buffer text = {0};
    struct error error;
    bool has_member = false;
    int ascents_left = SCRATCH_DEPTH - 2;
    archive_writer_init(&writer, (struct archive_style){&dialects[DIALECT_LSB], false, true},
                        buffer_sink(archive), fuzz_job()->workers);
    buffer_add(&text, CATALOG_OPENER "\n", sizeof CATALOG_OPENER);
    for (char *rest = NULL, *line = NULL; (line = strtok_r(lines, "\n", &rest)); lines = NULL)
        add_line(&text, line, scratch, &ascents_left, &has_member);
    buffer_add(&text, CATALOG_END "\n", sizeof CATALOG_END);
    if (!has_member)
        add_member("./", "", 0, &(struct checksum){0});
    REQUIRE(archive_end_member(&writer, THEN_CHAINED_ARCHIVE, "member", &error));
    add_member(CATALOG_NAME, text.bytes, text.size, &(struct checksum){0});
    REQUIRE(archive_end_member(&writer, THEN_NOTHING, "catalog", &error));
    buffer_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2 || size > 8192)
        return 0;
    const struct scratch *const scratch = scratch_reset();
    struct buffer lines = {0};
    struct buffer archive = {0};
    buffer_add(&lines, data + 1, size - 1);
    buffer_add(&lines, "", 1);
    make_archive(&archive, lines.bytes, scratch);
    if (data[0] & 32)
        archive.bytes[(size_t)data[size - 1] * 97 % archive.size] ^= 1;
    const struct unpack_request request = {
        .action = UNPACK_EXTRACT,
        .archive = input_begin(&archive, data[0] & 1),
        .members = &(const char *){"*[bc]*"},
        .member_count = data[0] >> 4 & 1,
        .directory = scratch->target,
        .keep = data[0] & 2,
        .preserve = data[0] & 4,
        .style.salvages = data[0] & 8,
    };
    const uint64_t before = scratch_survey();
    struct error error;
    if (!unpack_archive(&request, fuzz_job(), &error))
        require_text(error.text);
    input_finish();
    REQUIRE(scratch_survey() == before);
    buffer_free(&lines);
    buffer_free(&archive);
    return 0;
}
