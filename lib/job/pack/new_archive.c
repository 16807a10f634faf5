#include "job/pack/new_archive.h"

#include "view/listing.h"

bool new_archive_open(struct new_archive *archive, struct error *error)
{
    const struct pack_request *const request = archive->request;
    const unsigned flags =
        (request->force ? DESTINATION_FORCE : 0U) | (request->preserve ? DESTINATION_DISCREET : 0U);
    if (!destination_open(&archive->destination, request->output, flags, error))
        return false;
    const struct stat *const model = destination_model(&archive->destination);
    archive->cataloguer = (struct cataloguer){
        .request = request,
        .audience = {.owner = model->st_uid,
                     .group = model->st_gid,
                     .classes = archive->destination.is_atomic ? PERMISSION_BITS : 0},
        .warnings.notify = archive->job->notify,
    };
    archive_writer_init(&archive->writer, request->style, output_sink(&archive->destination.output),
                        archive->job->workers);
    return true;
}

static void release(struct new_archive *archive)
{
    name_set_free(&archive->names);
    cataloguer_free(&archive->cataloguer);
}

void new_archive_abandon(struct new_archive *archive)
{
    release(archive);
    destination_abandon(&archive->destination);
}

static bool end_member(struct new_archive *archive, enum after_member next, struct error *error)
{
    const bool ok =
        archive_end_member(&archive->writer, next, member_title(archive->member_name), error);
    archive->member_sizes = archive->writer.latest;
    return ok;
}

bool new_archive_finish(struct new_archive *archive, struct error *error)
{
    const bool preserve = archive->request->preserve;
    if (!end_member(archive, preserve ? THEN_CHAINED_ARCHIVE : THEN_NOTHING, error) ||
        (preserve &&
         !catalog_writer_finish(&archive->cataloguer.writer, &archive->writer, error))) {
        new_archive_abandon(archive);
        return false;
    }
    listing_notify(archive->job->notify, archive->member_name, archive->member_sizes);
    release(archive);
    return destination_commit(&archive->destination, archive->cataloguer.audience.classes, error);
}

enum file_outcome new_archive_claim(struct new_archive *archive, const char *name,
                                    const char *subject, struct error *error)
{
    return archive_check_name(archive->request->style, name, subject, error)
               ? new_archive_claim_link(archive, name, subject, error)
               : FILE_UNREADABLE;
}

enum file_outcome new_archive_claim_link(struct new_archive *archive, const char *name,
                                         const char *subject, struct error *error)
{
    struct clash clash;
    clash.kind = CLASH_NONE;
    name = member_title(name);
    if (!archive->request->style.raw &&
        !name_set_claim(&archive->names, name, subject, &clash, error))
        return FILE_FATAL;
    if (clash.kind == CLASH_NONE)
        return FILE_TAKEN;

    const char *const earlier = *clash.earlier_path ? clash.earlier_path : "an earlier input";
    if (clash.kind == CLASH_SAME_NAME)
        error_set(error, subject, "would be stored as %s, and so would %s", SHOWN(name),
                  SHOWN(earlier));
    else
        error_set(error, subject,
                  "would be stored as %s, and with %s that makes %s both a file and a directory",
                  SHOWN(name), SHOWN(earlier), SHOWN(clash.name));
    error->advice = "-R stores paths as given";
    return FILE_FATAL;
}

enum file_outcome new_archive_write(struct new_archive *archive, const struct member_input *member,
                                    struct error *error)
{
    if (!archive_mark(&archive->writer, &archive->mark, error) ||
        (archive->has_member && !end_member(archive, THEN_MEMBER, error)) ||
        !archive_write_heading(&archive->writer, member, error))
        return FILE_FATAL;
    archive->is_tentative = true;
    struct member_input summed = *member;
    archive->content = (struct checksum){0};
    if (archive->request->preserve)
        summed.copy = checksum_sink(&archive->content);
    if (archive_write_content(&archive->writer, &summed, error))
        return FILE_TAKEN;
    const bool is_fatal = archive->destination.output.failure || archive->writer.content.stuck;
    return is_fatal ? FILE_FATAL : FILE_UNREADABLE;
}

void new_archive_keep(struct new_archive *archive, const char *name)
{
    if (archive->has_member)
        listing_notify(archive->job->notify, archive->member_name, archive->member_sizes);
    archive->has_member = true;
    archive->is_tentative = false;
    path_put(archive->member_name, 0, name);
}

bool new_archive_take_back(struct new_archive *archive)
{
    if (!output_rewind(&archive->destination.output, archive->mark.sent))
        return false;
    archive->is_tentative = false;
    archive_rewind(&archive->writer, &archive->mark);
    return true;
}

void new_archive_locate(const struct new_archive *archive, struct entry *entry)
{
    entry->has_member = true;
    entry->size = archive->content.length;
    entry->crc = archive->content.crc;
    entry->start = archive->writer.member_start;
}
