/* Explaining one member. It walks the trie bit by bit, so it shares nothing with the decoder. */
#ifndef VIEW_EXPLAIN_MEMBER_H
#define VIEW_EXPLAIN_MEMBER_H

#include "archive/catalog/catalog.h"
#include "view/dump.h"

/* What carries over from one member of an archive to the next. */
struct member_context {
    bool all;
    bool may_be_txt;
    bool was_last;
    bool may_be_catalog;     /* the next member starts an archive that is chained to another */
    struct catalog *catalog; /* takes the content of such a member, if it has the catalog's name */
    bool was_catalog;
};

bool explain_member(struct dump *dump, struct member_context *context);

#endif
