/* Reading the options that several tools share. A wrong use ends the process. */
#ifndef COMMON_REQUESTS_H
#define COMMON_REQUESTS_H

#include "common/options.h"
#include "format/dialect.h"
#include "job/select/file_list.h"

/* The operands with -r, -R, -T, -0, -n and --keep-going. */
struct file_list requested_files(const struct command *command);

/* What --exclude and its relatives leave out. This lasts until release_requests. */
const struct exclusions *requested_exclusions(const struct command *command, bool data_is_standard);
void release_requests(void);

/* NULL if --dialect was not given. */
const struct dialect *requested_dialect(const struct command *command);

/* 0 stands for the default. */
unsigned requested_threads(const struct command *command);

bool requested_xattrs(const struct command *command);

/* For --reproducible: the time in SOURCE_DATE_EPOCH, or 0. */
int64_t requested_latest_time(const struct command *command);

/* Allows the kernels that HUFF_KERNEL names, or else all. */
void allow_requested_kernels(void);

/* Refuses an option whose value is "-" when the data is standard input too. */
void claim_standard_input(const struct command *command, enum option_id option, bool data_needs_it);

#endif
