/*
 * Lists of files, members and patterns. Files are looked up, and none is opened. The first byte
 * picks how.
 */
#include "fuzz/harness.h"
#include "job/select/file_list.h"
#include "job/select/selection.h"

static enum file_outcome check_name(void *exclusions, const struct listed_file *file,
                                    struct error *error)
{
    struct selection selection;
    REQUIRE(strlen(file->name) <= 4096 && selection_init(&selection, &file->path, 1, error));
    selection_preview(&selection, file->path);
    REQUIRE(selection_takes(&selection, file->path) || *file->path == '/' || *file->path == '.');
    selection_free(&selection);
    exclusions_match(exclusions, "docs/a.txt");
    return FILE_TAKEN;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;
    const struct buffer list = {(char *)data + 1, size - 1, 0};
    struct exclusions exclusions = {0};
    struct error error;
    if (!exclusions_read(&exclusions, input_begin(&list, false), &error))
        require_text(error.text);
    struct selection members;
    REQUIRE(selection_init(&members, NULL, 0, &error));
    if (!selection_read(&members, input_begin(&list, false), data[0] & 1, &error))
        require_text(error.text);
    selection_preview(&members, "docs/a.txt");
    REQUIRE(members.requests.size > 0 || !selection_takes(&members, "docs/a.txt"));
    selection_takes(&members, "docs/b.txt");
    selection_free(&members);
    const struct file_list files = {.list = input_begin(&list, false),
                                    .list_has_nuls = data[0] & 1,
                                    .relative = data[0] & 2,
                                    .keeps_links = data[0] & 4,
                                    .keep_going = !(data[0] & 8)};
    if (!file_list_visit(&files, check_name, &exclusions, fuzz_job(), &(bool){false}, &error))
        require_text(error.text);
    exclusions_free(&exclusions);
    return 0;
}
