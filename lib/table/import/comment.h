/*
 * Telling comments from the rows of symbols that start with #. A text that is passed here must have
 * no leading blanks.
 */
#ifndef TABLE_IMPORT_COMMENT_H
#define TABLE_IMPORT_COMMENT_H

#include <stdbool.h>
#include <stdint.h>

/* A spreadsheet may put a comment in quotes. But "#a",5 is a row, and among names so is "# a",5. */
bool is_comment_line(const char *text, bool has_names);

/* Whether it could instead be a string of a literal, or the last line of a cell in quotes. */
bool comment_may_be_string(const char *comment);

/* The first comment that would be a good row of named symbols. Its line is 0 if there is none. */
struct noted_comment {
    uint64_t line;
    char text[48]; /* escaped, and perhaps cut */
};

/* Notes the comment, if it is the first such. */
void comment_note(struct noted_comment *noted, const char *text, uint64_t line);

#endif
