/*
 * Reading members in the order that they are stored, which is all that a pipe allows, and all that
 * an archive without a catalog allows. After damage it searches for a place to go on from.
 */
#ifndef ARCHIVE_READ_IN_ORDER_H
#define ARCHIVE_READ_IN_ORDER_H

#include "archive/catalog/locator.h"
#include "archive/read/member_reader.h"

struct in_order;

/* NULL if memory is short. The arguments must outlive the reader. */
struct in_order *in_order_new(struct source *source, const struct reading_style *style,
                              const struct locator *locator, struct workers *workers,
                              notify_fn *notify);
void in_order_free(struct in_order *reader);

/* Puts a new reader, on a copy of the source, just before the model's current member. */
bool in_order_follow(struct in_order *reader, const struct in_order *model, struct error *error);

/* Finds the first archive, so that input which is none is refused before anything is done. */
bool in_order_start(struct in_order *reader, struct error *error);

struct in_order_event {
    enum {
        EVENT_END,
        EVENT_MEMBER,  /* call in_order_read next */
        EVENT_CATALOG, /* it followed its members */
        EVENT_LOCATED, /* the locator has a catalog for the archive at `offset` */
    } kind;
    struct member member;
    struct trailing_catalog catalog;
    /*
     * Where the member's archive starts, where the trailer before the catalog is, or where the
     * located archive starts.
     */
    uint64_t offset;
};

/* What the event points to lasts until the next call. */
bool in_order_next(struct in_order *reader, struct in_order_event *event, struct error *error);

/* Reads the member's content, that of any members grouped with it, and what follows them. */
bool in_order_read(struct in_order *reader, struct sink sink, struct member_sizes *sizes,
                   struct error *error);

/* Goes on at `offset`, after an archive and its catalog that another reader has been through. */
void in_order_skip_to(struct in_order *reader, uint64_t offset, uint64_t last_member);

struct in_order_status {
    uint64_t offset;
    uint64_t archives, checksums; /* as in struct boundary */
    bool met_damage;
    bool lost_catalog; /* damage was met where a catalog had to be */
    const struct heading *heading;
};

struct in_order_status in_order_status(const struct in_order *reader);

#endif
