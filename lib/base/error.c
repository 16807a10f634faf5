#include "base/error.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

void error_set(struct error *error, const char *subject, const char *format, ...)
{
    size_t used = 0;
    if (subject)
        used = (size_t)snprintf(error->text, sizeof error->text,
                                "%s: ", *subject ? SHOWN(subject) : "''");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text + used, sizeof error->text - used, format, arguments);
    va_end(arguments);
    error->from_upstream = error->is_damage = error->is_out_of_memory = false;
    error->advice = NULL;
}

void error_set_memory(struct error *error)
{
    error_set(error, NULL, "%s", strerror(ENOMEM));
    error->is_out_of_memory = true;
}

void error_append(struct error *error, const char *text)
{
    const size_t used = strlen(error->text);
    snprintf(error->text + used, sizeof error->text - used, "%s", text);
}

void error_locate(struct error *error, const char *file, uint64_t line)
{
    const struct error before = *error;
    snprintf(error->text, sizeof error->text, "%s:%" PRIu64 ": ", SHOWN(file), line);
    error_append(error, before.text);
}

void notify_nobody(enum notice notice, const char *subject, const char *format, ...)
{
    (void)notice, (void)subject, (void)format;
}
