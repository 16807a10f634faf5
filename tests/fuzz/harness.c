#include "fuzz/harness.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/cpu.h"
#include "codec/kernels/crc32c.h"
#include "format/trailer.h"

void require_text(const char *message)
{
    for (; *message; message++)
        REQUIRE((uint8_t)*message >= ' ');
}

static void check_notice(enum notice notice, const char *subject, const char *format, ...)
{
    (void)notice, (void)subject;
    char text[4 * SHOWN_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    require_text(text);
}

const struct job *fuzz_job(void)
{
    static struct output output;
    static struct job job = {.output = &output, .notify = check_notice};
    if (!job.workers) {
        output_init(&output, open("/dev/null", O_WRONLY), "nowhere");
        job.workers = workers_new(2);
        REQUIRE(job.workers && cpu_allow(NULL, &(struct error){0}));
    }
    return &job;
}

void reseal(struct buffer *archive)
{
    uint8_t *const bytes = buffer_bytes(archive);
    uint32_t crc = 0;
    for (size_t start = 0; start < archive->size;) {
        const size_t length = trailer_find(bytes + start, archive->size - start);
        uint8_t *const at = bytes + start + length;
        if (start + length + TRAILER_SIZE > archive->size)
            break;
        const struct trailer trailer = {trailer_read(at).version,
                                        {length, crc32c(crc, bytes + start, length)}};
        trailer_write(at, trailer);
        crc = trailer.version == TRAILER_MORE ? trailer.checksum.crc : 0;
        start += length + TRAILER_SIZE;
    }
}

static int open_pipe = -1;

const char *input_begin(const struct buffer *bytes, bool piped)
{
    static char path[32];
    open_pipe = piped ? pipe_holding(bytes) : -1;
    snprintf(path, sizeof path, "/dev/fd/%d",
             piped ? open_pipe : file_holding(bytes->bytes, bytes->size));
    return path;
}

void input_finish(void)
{
    if (open_pipe >= 0)
        pipe_finish(open_pipe);
}
