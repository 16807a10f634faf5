/* Comparing the bytes that come to a sink with those of an open file. */
#ifndef JOB_DIFF_CONTENT_H
#define JOB_DIFF_CONTENT_H

#include "io/sink.h"

enum { CONTENT_BUFFER_SIZE = 128 * 1024 };

/* The descriptor must be -1 before the first use. */
struct content_check {
    int fd; /* -1 once the outcome is known */
    bool differs;
    int failure;         /* the errno of a read that failed, or 0 */
    size_t used, filled; /* of the buffer */
    uint8_t buffer[CONTENT_BUFFER_SIZE];
};

/* Takes the descriptor over. The sink never fails, so that the member is still read to its end. */
struct sink content_check_begin(struct content_check *check, int fd);

/* Settles the outcome, in which a file that has more bytes differs, and closes the file. */
void content_check_end(struct content_check *check);

/* Closes the file, if it is still open. */
void content_check_abandon(struct content_check *check);

#endif
