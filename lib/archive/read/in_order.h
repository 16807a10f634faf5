/*
 * Reading members in the order that they are stored, which is all that a pipe allows, and all that
 * an archive without a catalog allows. A stream is handed to the stream reader, and counts as one
 * member. After damage it searches for a place to go on from.
 */
#ifndef ARCHIVE_READ_IN_ORDER_H
#define ARCHIVE_READ_IN_ORDER_H

#include "archive/read/by_catalog.h"

struct in_order;

/* NULL if memory is short. The arguments must outlive the reader. */
struct in_order *in_order_new(struct source *source, const struct reading_style *style,
                              const struct input_map *map, struct by_catalog *backups,
                              struct workers *workers, notify_fn *notify);
void in_order_free(struct in_order *reader);

/* Finds the first archive, so that input which is none is refused before anything is done. */
bool in_order_start(struct in_order *reader, struct error *error);

/* Starts instead at a member that another reader has come to in the same input. */
bool in_order_start_at(struct in_order *reader, const struct member *member, struct error *error);

struct in_order_event {
    enum {
        EVENT_END,
        EVENT_MEMBER,  /* call in_order_read next */
        EVENT_CATALOG, /* it followed its members */
        EVENT_BACKUP,  /* `backups` has claimed what comes next; call in_order_skip_backup next */
    } kind;
    struct member member;
    struct trailing_catalog catalog;
};

/* What the event points to lasts until the next call. */
bool in_order_next(struct in_order *reader, struct in_order_event *event, struct error *error);

/* Reads the member's content, that of any members joined to it, and what follows them. */
bool in_order_read(struct in_order *reader, struct sink sink, struct member_sizes *sizes,
                   struct error *error);

/* Goes on at `end`, after a backup that another reader has been through. */
void in_order_skip_backup(struct in_order *reader, uint64_t end, uint64_t last_member);

struct in_order_status {
    uint64_t offset;
    uint64_t archives, checksums; /* as in struct boundary */
    bool met_damage, is_in_stream;
    const struct heading *heading;
};

struct in_order_status in_order_status(const struct in_order *reader);

#endif
