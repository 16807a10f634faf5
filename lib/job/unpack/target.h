/* What the parts of extraction share, and finding a member's place below the target directory. */
#ifndef JOB_UNPACK_TARGET_H
#define JOB_UNPACK_TARGET_H

#include "archive/read/reader.h"
#include "files/backups.h"
#include "files/file_queue.h"
#include "io/output.h"
#include "job/unpack/directories.h"

struct extraction {
    struct archive_reader *reader;
    const struct source *archive;
    struct workers *workers;
    notify_fn *notify;
    bool keep; /* existing files */
    bool salvages;
    struct restoring restoring;
    bool is_doubtful; /* there has been damage, and no catalog says where */
    bool is_private;  /* what is made now is its owner's alone, until its mode is known */
    bool had_late;    /* the latest member was late */

    struct hash_table
        files; /* by path: for each member, its file's signature, or 0 if it got none */
    struct directories directories;
    uint64_t new_files;
    struct file_queue *queue; /* or NULL */
    bool queue_has_failed;
    struct backups backups;
    struct hash_table stand_ins; /* from a hard link's missing target to an offset in their paths */
    struct temp_buffer stand_in_paths;

    struct tree target;
    char path[PATH_SIZE]; /* of the current member, below the target */
    struct output file;
};

/* Where the current path is, and what has it so far. */
struct place {
    int directory; /* lasts until the target is entered elsewhere */
    const char *name;
    bool is_taken;
    struct stat old;
};

/* The `make` function of the target, whose context is the extraction. */
bool placement_make_directory(void *extraction, int parent, const char *name, const char *path);

/* Reports a failure about the current path. */
void placement_report(const struct extraction *extraction, const char *cause);

/* Enters the current path as a directory, making it if need be. Reports a failure, as -1. */
int placement_enter(struct extraction *extraction);

/* Whether a file or a link may be put at the current path. If not, that has been reported. */
bool placement_find(struct extraction *extraction, struct place *place);

/* A number, never 0, that tells a file which this run made, with that content, from any other. */
uint64_t placement_signature(uint64_t identity, uint64_t size, uint32_t crc);

/* Whether the file at `path` is one that this run made, and has the member's content. */
bool placement_recall(struct extraction *extraction, const char *path, const struct member *member,
                      struct place *place);

#endif
