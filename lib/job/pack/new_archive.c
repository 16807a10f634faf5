#include "job/pack/new_archive.h"

#include "base/native.h"
#include "view/listing.h"

bool packer_open(struct packer *packer, struct error *error)
{
    const struct pack_request *const request = packer->request;
    const unsigned flags =
        (request->force ? DESTINATION_FORCE : 0U) | (request->preserve ? DESTINATION_DISCREET : 0U);
    if (!destination_open(&packer->destination, request->output, flags, error))
        return false;
    archive_writer_init(&packer->writer, request->style, output_sink(&packer->destination.output),
                        packer->job->workers);
    return true;
}

static void release(struct packer *packer)
{
    name_set_free(&packer->names);
    catalog_writer_free(&packer->catalog);
}

void packer_abandon(struct packer *packer)
{
    release(packer);
    destination_abandon(&packer->destination);
}

static bool end_member(struct packer *packer, enum sequel sequel, struct error *error)
{
    const bool ok =
        archive_end_member(&packer->writer, sequel, member_title(packer->member_name), error);
    packer->member_sizes = packer->writer.latest;
    return ok;
}

bool packer_finish(struct packer *packer, struct error *error)
{
    const bool preserve = packer->request->preserve;
    if (!(packer->has_member || fail(error, packer->destination.output.name, "no files to pack")) ||
        !end_member(packer, preserve ? THEN_CHAINED_ARCHIVE : THEN_NOTHING, error) ||
        (preserve && !catalog_writer_finish(&packer->catalog, &packer->writer, error))) {
        packer_abandon(packer);
        return false;
    }
    listing_notify(packer->job->notify, packer->member_name, packer->member_sizes);
    release(packer);
    return destination_commit(&packer->destination, error);
}

enum file_outcome packer_claim(struct packer *packer, const char *name, const char *subject,
                               struct error *error)
{
    return archive_check_name(packer->request->style, name, subject, error)
               ? packer_claim_link(packer, name, subject, error)
               : FILE_UNREADABLE;
}

enum file_outcome packer_claim_link(struct packer *packer, const char *name, const char *subject,
                                    struct error *error)
{
    struct clash clash;
    clash.kind = CLASH_NONE;
    name = member_title(name);
    if (!packer->request->style.raw &&
        !name_set_claim(&packer->names, name, subject, &clash, error))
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

enum file_outcome packer_write(struct packer *packer, const struct member_input *member,
                               struct error *error)
{
    if (!archive_mark(&packer->writer, &packer->mark, error) ||
        (packer->has_member && !end_member(packer, THEN_MEMBER, error)) ||
        !archive_write_heading(&packer->writer, member, error))
        return FILE_FATAL;
    packer->on_trial = true;
    struct member_input summed = *member;
    packer->content = (struct checksum){0};
    if (packer->request->preserve)
        summed.copy = checksum_sink(&packer->content);
    if (archive_write_content(&packer->writer, &summed, error))
        return FILE_TAKEN;
    return packer->destination.output.failure ? FILE_FATAL : FILE_UNREADABLE;
}

void packer_keep(struct packer *packer, const char *name)
{
    if (packer->has_member)
        listing_notify(packer->job->notify, packer->member_name, packer->member_sizes);
    packer->has_member = true;
    packer->on_trial = false;
    path_put(packer->member_name, 0, name);
}

bool packer_take_back(struct packer *packer)
{
    if (!output_rewind(&packer->destination.output, packer->mark.sent))
        return false;
    packer->on_trial = false;
    archive_rewind(&packer->writer, &packer->mark);
    return true;
}

bool packer_describe(struct packer *packer, struct entry entry, const struct source *source,
                     struct error *error)
{
    if (source) {
        entry.has_member = true;
        entry.size = packer->content.length;
        entry.crc = packer->content.crc;
        entry.start = packer->writer.member_start;
    }
    /* With an ACL, the mode does not tell who may read. */
    if (entry.type != ENTRY_SYMLINK && packer->destination.audience != 0) {
        const bool has_acl = source && native_read_acl(source->fd, NULL, NULL, 0) != 0;
        destination_admit(&packer->destination, has_acl ? 0 : entry.attributes.mode,
                          entry.attributes.group);
    }
    return catalog_writer_add(&packer->catalog, entry, source ? &source->status : NULL, error);
}
