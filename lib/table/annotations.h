/*
 * The #huff- lines in which huff-freq tells huff-pack more about a file. huff-table hands them on.
 */
#ifndef TABLE_ANNOTATIONS_H
#define TABLE_ANNOTATIONS_H

#include "archive/catalog/entry.h"
#include "base/path.h"
#include "files/snapshot.h"
#include "io/output.h"

#define OMITTED_LINE "#huff-omitted"

struct annotations {
    bool is_seen;
    struct snapshot seen;

    /*
     * For a file that -r found: how much of its path is the root's, and which directory that was.
     */
    uint64_t root_size, root_identity;

    /* For a catalog. A directory's table may have no rows, and a symlink's has none. */
    enum entry_type type;
    struct attributes attributes;

    /* For a file from a list; otherwise the line is 0. */
    uint64_t list_line;
    char list[PATH_SIZE];

    char target[PATH_SIZE]; /* of a symlink */
};

static inline void annotations_clear(struct annotations *annotations)
{
    annotations->is_seen = false;
    annotations->type = ENTRY_NONE;
    annotations->root_size = annotations->list_line = 0;
    annotations->list[0] = annotations->target[0] = '\0';
}

void annotations_write(struct output *output, const struct annotations *annotations);

/* Whether a line starts with the word of an annotation. */
bool is_annotation(const char *text);

/* Takes such a line, changing it. False if it is malformed. */
bool annotations_parse(struct annotations *annotations, char *text);

#endif
