#include "job/packer.h"

#include "view/listing.h"

bool packer_open(struct packer *packer, struct error *error)
{
    const struct pack_request *const request = packer->request;
    if (!destination_open(&packer->destination, request->output, request->force, error))
        return false;
    archive_writer_init(&packer->writer, request->style, output_sink(&packer->destination.output),
                        packer->job->workers);
    return true;
}

void packer_abandon(struct packer *packer)
{
    name_set_free(&packer->names);
    destination_abandon(&packer->destination);
}

static bool end_member(struct packer *packer, bool last, struct error *error)
{
    const bool ok =
        archive_end_member(&packer->writer, last, member_title(packer->member_name), error);
    packer->member_sizes = packer->writer.latest;
    return ok;
}

bool packer_finish(struct packer *packer, struct error *error)
{
    if (!(packer->has_member || fail(error, packer->destination.output.name, "no files to pack")) ||
        !end_member(packer, true, error)) {
        packer_abandon(packer);
        return false;
    }
    listing_notify(packer->job->notify, packer->member_name, packer->member_sizes);
    name_set_free(&packer->names);
    return destination_commit(&packer->destination, error);
}

enum file_outcome packer_claim(struct packer *packer, const char *name, const char *subject,
                               struct error *error)
{
    if (!archive_check_name(packer->request->style, name, subject, error))
        return FILE_UNREADABLE;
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
        (packer->has_member && !end_member(packer, false, error)) ||
        !archive_write_heading(&packer->writer, member, error))
        return FILE_FATAL;
    packer->on_trial = true;
    if (archive_write_content(&packer->writer, member, error))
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
