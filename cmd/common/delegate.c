#include "common/delegate.h"

#include <stdlib.h>
#include <unistd.h>

#include "common/tool.h"
#include "process/locate.h"

void delegate(struct stage *stage, const char *self, const char *tool,
              const struct command *command, const enum option_id *options)
{
    struct error error;
    if (!locate_program(stage->path, tool, self, &error))
        exit(tool_finish(false, &error));
    const char **next =
        calloc(2 * (OPT_COUNT + command->use_count) + command->operand_count + 3, sizeof *next);
    if (!next || setenv(PARENT_VARIABLE, "archiver", true) != 0)
        exit(tool_finish(fail_memory(&error), &error));

    stage->pid = 0;
    stage->input_fd = STDIN_FILENO;
    stage->arguments = next;
    *next++ = tool;
    for (; *options; options++) {
        const struct option_spec *const spec = &option_specs[*options];
        for (const struct option_use *use = command->uses; use < command->uses + command->use_count;
             use++) {
            if (use->option == *options) {
                *next++ = spec->name;
                *next++ = use->value;
            }
        }
        if (!given(command, *options) || option_accumulates(*options))
            continue;
        *next++ = spec->name;
        if (spec->value_name)
            *next++ = command->values[*options];
    }
    *next++ = "--";
    for (size_t i = 0; i < command->operand_count; i++)
        *next++ = command->operands[i];
}
