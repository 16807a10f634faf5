/*
 * Writing a member's content to a file that takes its name only when the member has been read. Once
 * an archive proves to have many files, small new ones are handed to a second thread.
 */
#ifndef JOB_UNPACK_FILE_WRITER_H
#define JOB_UNPACK_FILE_WRITER_H

#include "archive/read/reader.h"
#include "job/job.h"
#include "job/unpack/request.h"

#define DIRECTORY_IN_THE_WAY "a directory is in the way"

/* Where a file or a link is to go, and what is there now. */
struct place {
    const char *path; /* below the target; its last component is the name */
    int directory;
    bool is_taken;
    struct stat old;
};

/* Removes an empty directory from the place. False, after a report, if a directory stays there. */
bool place_clear(const struct place *place, notify_fn *notify);

struct new_file {
    const struct place *place;
    bool is_private;
    const struct entry *entry; /* gives the file its attributes; or NULL */
};

struct file_writer;

/* NULL if memory is short. */
struct file_writer *file_writer_new(const struct unpack_request *request,
                                    struct restoring restoring, const struct job *job);

/* Finishes the files that are left, and reports any failure. The writer may be NULL. */
void file_writer_free(struct file_writer *writer);

/*
 * Reads the reader's current member into the file, and sets `*is_made` if the file could be made.
 * If not, that has been reported. False if the archive is damaged, or writing this or an earlier
 * file fails.
 */
bool file_writer_write(struct file_writer *writer, const struct new_file *file,
                       struct archive_reader *reader, bool *is_made, struct error *error);

/* Returns once the second thread has tried every file. */
void file_writer_wait(struct file_writer *writer);

/* The same, and then makes the files that the thread could not. False if writing one fails. */
bool file_writer_finish(struct file_writer *writer, struct error *error);

#endif
