/* What the fuzz targets share. */
#ifndef FUZZ_HARNESS_H
#define FUZZ_HARNESS_H

#include "job/job.h"
#include "support/memory.h"

/* What libFuzzer calls. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A job whose output goes nowhere, and whose messages must be single lines of text. */
const struct job *fuzz_job(void);
void require_text(const char *message);

/* Gives each trailer the length and CRC that it should have, so that what follows is reached. */
void reseal(struct buffer *archive);

/* A path to the bytes, as a file or as a pipe, that lasts until input_finish. */
const char *input_begin(const struct buffer *bytes, bool piped);
void input_finish(void);

#endif
